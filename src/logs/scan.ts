// Reads a block from its end, a window at a time, so that lines which nobody will see are never decoded.
import { HISTORY_LINES, RECORD_LINES } from "../limits.ts";
import { decodeText } from "../text/encoding.ts";
import { type Block, linesIn, startsRecord } from "./block.ts";
import { type Filter, inTime } from "./filter.ts";
import { candidatesIn } from "./flood/search.ts";
import type { Line } from "./records/line.ts";

const LF = 0x0a;
/** Timing a pattern costs as much as searching 10 kB, so its windows are larger. */
const WINDOW_BYTES = { first: 2048, largest: 65_536, timed: 262_144 };

/** The lines of a part of a block that are not blank and pass the filter. */
function read(block: Block, start: number, end: number, filter?: Filter): Line[] {
  const text = decodeText(block.bytes.subarray(start, end));
  const origin = start === 0 ? block : { ...block, above: undefined };
  const lines = block.isFlood && filter?.prefilter
    ? candidatesIn(text, origin, filter.prefilter)
    : linesIn(text, origin);
  return filter ? lines.filter(filter.accepts) : lines;
}

/** Where the record starts that has a byte in it. */
function recordStart({ bytes, isFlood }: Block, offset: number): number {
  let end = bytes.indexOf(LF, offset);
  for (let lines = 0;; lines++) {
    const start = end > 0 ? bytes.lastIndexOf(LF, end - 1) + 1 : 0;
    if (start === 0 || lines === RECORD_LINES || startsRecord(decodeText(bytes.subarray(start, end)), isFlood)) {
      return start;
    }
    end = start - 1;
  }
}

/** The line that the next block of the same input will have above it. */
export function lastLine(block: Block): Line | undefined {
  const { length } = block.bytes;
  return length > 0 && read(block, recordStart(block, length - 1), length).at(-1) || block.above;
}

export interface Search {
  readonly filter?: Filter;
  /** The search stops at this many lines, not counting stack frames, or at this many characters. */
  readonly lines?: number;
  readonly characters?: number;
}

/** The lines of a block that are not blank and pass the filter, a window at a time and the last window first. */
export function* windowsOf(block: Block, filter?: Filter): Generator<Line[]> {
  const largest = filter?.inTime ? WINDOW_BYTES.timed : WINDOW_BYTES.largest;
  for (let end = block.bytes.length, size = WINDOW_BYTES.first; end > 0; size = Math.min(2 * size, largest)) {
    const start = end > size ? recordStart(block, end - size) : 0;
    const lines = inTime(filter, () => read(block, start, end, filter));
    if (!lines) return;
    yield lines;
    end = start;
  }
}

/** The last of those lines, and whether they are all that there are. */
export function lastLines(block: Block, wish: Search): { lines: Line[]; isAll: boolean } {
  let { lines: wanted = Infinity, characters = Infinity } = wish;
  const found: Line[] = [];
  for (const lines of windowsOf(block, wish.filter)) {
    for (const line of lines.reverse()) {
      if (wanted <= 0 || characters <= 0 || found.length >= HISTORY_LINES && wanted < Infinity) {
        return { lines: found.reverse(), isAll: false };
      }
      found.push(line.detach());
      characters -= line.text.length;
      if (!line.owner) wanted--;
    }
  }
  return { lines: found.reverse(), isAll: true };
}
