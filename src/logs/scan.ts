// Finds lines in blocks of bytes, doing as little as it can for the lines that nobody will see.
import { HISTORY_LINES, RECORD_LINES } from "../limits.ts";
import { cleanLine } from "../text/clean.ts";
import { decodeText } from "../text/encoding.ts";
import { type Filter, inTime } from "./filter.ts";
import { Line } from "./records/line.ts";

const LF = 0x0a;
const FIRST_WINDOW = 2048;
const LARGEST_WINDOW = 65_536;
/** Watching the time costs as much as a sixth of a window. */
const WINDOWS_A_WATCH = 4;

/** Counts line feeds four bytes at a time. */
export function countLines(bytes: Uint8Array): number {
  const head = Math.min(bytes.length, -bytes.byteOffset & 3);
  const wordCount = (bytes.length - head) >> 2;
  let count = 0;
  if (wordCount > 0) {
    const words = new Int32Array(bytes.buffer, bytes.byteOffset + head, wordCount);
    for (let index = 0; index < wordCount;) {
      // Each byte of `tally` counts the other bytes in its own lane, so it is emptied before it can overflow.
      const [start, end] = [index, Math.min(wordCount, index + 255)];
      let tally = 0;
      for (; index < end; index++) {
        const word = words[index] ^ 0x0a0a0a0a;
        tally = tally + (((word & 0x7f7f7f7f) + 0x7f7f7f7f | word) >>> 7 & 0x01010101) | 0;
      }
      count += 4 * (end - start) - (tally & 0xff) - (tally >>> 8 & 0xff) - (tally >>> 16 & 0xff) - (tally >>> 24);
    }
  }
  for (let index = 0; index < head; index++) if (bytes[index] === LF) count++;
  for (let index = head + 4 * wordCount; index < bytes.length; index++) if (bytes[index] === LF) count++;
  return count;
}

// deno-lint-ignore no-control-regex
const COLOURS = /\x1b\[[\d;]*[mK]/g;
/** What cleaning takes out of real logs besides colours. It could hide a clue from a search of the raw text. */
const DISGUISES = ["\x1b", "#033", "\r", "\0", "\b", "\ufeff", "\x9b"];

/** Whole lines of one input. */
export interface Block {
  readonly bytes: Uint8Array;
  /** Names its file where there are several. */
  readonly label?: string;
  /** The line before the first, to which that may belong. */
  readonly above?: Line;
}

function linesIn(text: string, { label, above }: Omit<Block, "bytes">): Line[] {
  const lines: Line[] = [];
  for (const raw of text.split("\n")) {
    const clean = cleanLine(raw);
    if (clean !== "") lines.push(above = new Line(clean, label, above));
  }
  return lines;
}

/** The text as cleaning would leave it, if that can be had at a stroke. */
function searchable(raw: string): string | undefined {
  let text = raw.replaceAll("\t", " ").replaceAll("\xa0", " ").replaceAll("\u202f", " ").replaceAll("\r\n", "\n");
  if (text.includes("\x1b")) text = text.replace(COLOURS, "");
  return DISGUISES.some((disguise) => text.includes(disguise)) ? undefined : text;
}

function dependsOnAbove(raw: string): boolean {
  const text = cleanLine(raw);
  return text === "" || new Line(text).isDependent;
}

/** The lines that pass a filter, found by looking only at those with a clue and at what may belong to them. */
function search(text: string, { findClue, accepts }: Filter, context: Omit<Block, "bytes">): Line[] {
  const passed: Line[] = [];
  const nextClue = findClue!(text);
  const startOf = (at: number) => at > 0 ? text.lastIndexOf("\n", at - 1) + 1 : 0;
  /** Where the lines that have been looked at end, and the last of them. */
  let [seen, last] = [0, context.above];
  const look = (start: number, end: number) => {
    const lines = linesIn(text.slice(start, end), { label: context.label, above: start === seen ? last : undefined });
    return { lines, end: end + 1 };
  };
  const take = ({ lines, end }: ReturnType<typeof look>) => {
    for (const line of lines) if (accepts(last = line)) passed.push(line);
    seen = end;
  };

  // The first line is always looked at: a clue may start with the line feed before it.
  for (let at = 0; at >= 0; at = nextClue(seen - 1)) {
    let start = startOf(at = Math.max(at, seen));
    const end = text.indexOf("\n", at);
    if (end < 0) break;
    let found = look(start, end);
    if (start > seen && (found.lines[0]?.isDependent ?? true)) {
      for (let below = start; (start = startOf(below - 1)) > seen && dependsOnAbove(text.slice(start, below - 1));) {
        below = start;
      }
      found = look(start, end);
    }
    take(found);
    // A frame passes with its record, and an indented line may by its level.
    for (let next; (next = text.indexOf("\n", seen)) >= 0; take(found)) {
      found = look(seen, next);
      if (found.lines[0]?.isDependent === false) break;
    }
  }
  return passed;
}

/** The lines of a part of a block that are not blank and pass the filter. */
function read(block: Block, start: number, end: number, filter?: Filter): Line[] {
  const raw = decodeText(block.bytes.subarray(start, end));
  const context = start === 0 ? block : { label: block.label };
  const text = filter?.findClue && searchable(raw);
  if (text !== undefined) return search(text, filter!, context);
  const lines = linesIn(raw, context);
  return filter ? lines.filter(filter.accepts) : lines;
}

/** Where the record starts that has a byte in it. Reading from there needs nothing from further up. */
function recordStart(bytes: Uint8Array, offset: number): number {
  let end = bytes.indexOf(LF, offset);
  for (let lines = 0;; lines++) {
    const start = end > 0 ? bytes.lastIndexOf(LF, end - 1) + 1 : 0;
    if (start === 0 || lines === RECORD_LINES || !dependsOnAbove(decodeText(bytes.subarray(start, end)))) return start;
    end = start - 1;
  }
}

/** The line that the next block of the same input will have above it. */
export function lastLine(block: Block): Line | undefined {
  const { bytes, above, label } = block;
  if (bytes.length === 0) return above;
  // A flood asks for every block, and most lines stand by themselves.
  const start = bytes.length > 1 ? bytes.lastIndexOf(LF, bytes.length - 2) + 1 : 0;
  const [alone] = start > 0 ? linesIn(decodeText(bytes.subarray(start)), { label }) : [];
  if (alone?.isDependent === false) return alone;
  return read(block, recordStart(bytes, bytes.length - 1), bytes.length).at(-1) ?? above;
}

export interface Search {
  readonly filter?: Filter;
  /** The search stops at this many lines, not counting stack frames, or at this many characters. */
  readonly lines?: number;
  readonly characters?: number;
}

/** The last lines of a block that are not blank and pass the filter, and whether they are all that there are. */
export function lastLines(block: Block, wish: Search): { lines: Line[]; isAll: boolean } {
  const { filter } = wish;
  let { lines: wanted = Infinity, characters = Infinity } = wish;
  const found: Line[] = [];
  for (let end = block.bytes.length, size = FIRST_WINDOW; end > 0; size = Math.min(2 * size, LARGEST_WINDOW)) {
    const start = end > size ? recordStart(block.bytes, end - size) : 0;
    for (const line of inTime(filter, () => read(block, start, end, filter)).reverse()) {
      if (wanted <= 0 || characters <= 0 || found.length >= HISTORY_LINES && wanted < Infinity) {
        return { lines: found.reverse(), isAll: false };
      }
      found.push(line.detach());
      characters -= line.text.length;
      if (!line.owner) wanted--;
    }
    end = start;
  }
  return { lines: found.reverse(), isAll: true };
}

/** Gives the lines of a block that pass a filter, a few at a time and in order. */
export function sift(block: Block, filter: Filter, take: (lines: Line[]) => void): void {
  const { bytes } = block;
  const windowEnd = (start: number) => {
    if (start + LARGEST_WINDOW >= bytes.length) return bytes.length;
    const end = recordStart(bytes, start + LARGEST_WINDOW);
    return end > start ? end : bytes.indexOf(LF, start + LARGEST_WINDOW) + 1;
  };
  for (let start = 0; start < bytes.length;) {
    const ends = [windowEnd(start)];
    while (filter.inTime && ends.length < WINDOWS_A_WATCH && ends.at(-1)! < bytes.length) {
      ends.push(windowEnd(ends.at(-1)!));
    }
    const lines = inTime(
      filter,
      () => ends.flatMap((end, index) => read(block, ends[index - 1] ?? start, end, filter)),
    );
    if (lines.length > 0) take(lines);
    start = ends.at(-1)!;
  }
}
