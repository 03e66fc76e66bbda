// Reads a block from its end, a window at a time, so that lines which nobody will see are never decoded.
import { COUNTED_REPEATS, HISTORY_LINES, RECORD_LINES } from "../limits.ts";
import { decodeText } from "../text/encoding.ts";
import { type Block, linesIn, startsRecord } from "./block.ts";
import { type Filter, inTime } from "./filter.ts";
import { candidatesIn } from "./flood/search.ts";
import type { Line } from "./records/line.ts";
import type { Run } from "./repeats.ts";

const LF = 0x0a;
/** V8 maps fresh memory for each string of 128 kB or more, which is slow. */
const WINDOW_BYTES = { first: 2048, largest: 65_536 };
/** Timing a pattern costs as much as searching 10 kB, so it is timed over several windows. */
const TIMED_BYTES = 4 * WINDOW_BYTES.largest;

type Span = readonly [start: number, end: number];

/** The lines of a part of a block that are not blank and pass the filter. */
function read(block: Block, [start, end]: Span, filter?: Filter): Line[] {
  // The last match of any expression keeps its text alive. A window that so outlives a collection makes the heap grow.
  /^/.test("");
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
  return length > 0 && read(block, [recordStart(block, length - 1), length]).at(-1) || block.above;
}

const lineEnd = ({ bytes }: Block, offset: number) => bytes.indexOf(LF, offset) + 1;

/** The first line of the record that has a byte in it, if that passes the filter. */
function lineAt(block: Block, offset: number, filter?: Filter): Line | undefined {
  return inTime(filter, () => read(block, [recordStart(block, offset), lineEnd(block, offset)], filter))?.[0];
}

/** The line of which a block is nothing but repeats, judging by samples. */
export function onlyLineIn(block: Block, filter?: Filter): Line | undefined {
  const [last] = lastLines(block, { filter, lines: 1 }).lines;
  const isRepeat = (offset: number) => lineAt(block, offset, filter)?.saysSameAs(last) ?? true;
  return last && [0, block.bytes.length >> 1].every(isRepeat) ? last : undefined;
}

/** Where the lines start that repeat one and go on to an offset, judging by samples. */
function runStart(block: Block, end: number, line: Line, filter?: Filter): number {
  const isRepeat = (offset: number) => lineAt(block, offset, filter)?.saysSameAs(line) ?? true;
  let [other, repeat] = [end - 1, end];
  for (let stride = WINDOW_BYTES.first; repeat > 0 && isRepeat(other); stride *= 2) {
    [other, repeat] = [Math.max(0, other - stride), other];
  }
  while (repeat - other > 1) {
    const middle = other + repeat >> 1;
    if (isRepeat(middle)) repeat = middle;
    else other = middle;
  }
  return repeat && lineEnd(block, other);
}

export interface Search {
  readonly filter?: Filter;
  /** The search stops at this many lines, not counting stack frames, or at this many characters. */
  readonly lines?: number;
  readonly characters?: number;
  /** If given, repeats count as one line, and no more of them are kept than a row can tell of. */
  readonly run?: Run;
}

export interface Found {
  readonly lines: Line[];
  /** Whether the search got to the start. */
  readonly isAll: boolean;
  readonly lacksRepeats: boolean;
}

const largestSpan = (filter?: Filter) => filter?.inTime ? TIMED_BYTES : WINDOW_BYTES.largest;

/** Cuts a span between records, into parts of about a size. */
function split(block: Block, [first, last]: Span, size: number): Span[] {
  const spans: Span[] = [];
  for (let end = last; end > first; end = spans[0][0]) {
    spans.unshift([end - size > first ? Math.max(first, recordStart(block, end - size)) : first, end]);
  }
  return spans;
}

/** Ever larger spans, the last first. A long run of repeats is jumped over. */
function* spansFromEnd(block: Block, { filter, run }: Search): Generator<Span> {
  const largest = largestSpan(filter);
  for (let end = block.bytes.length, size = WINDOW_BYTES.first; end > 0; size = Math.min(2 * size, largest)) {
    if (run?.isLong && (end = runStart(block, end, run.line!, filter)) === 0) return;
    const start = end > size ? recordStart(block, end - size) : 0;
    yield [start, end];
    end = start;
  }
}

/** It ends early if a pattern runs away. */
function* readSpans(block: Block, spans: Iterable<Span>, filter?: Filter): Generator<Line[]> {
  for (const span of spans) {
    const lines = filter?.inTime
      ? filter.inTime(() => split(block, span, WINDOW_BYTES.largest).flatMap((window) => read(block, window, filter)))
      : read(block, span, filter);
    if (!lines) return;
    yield lines;
  }
}

/** The lines of a block that are not blank and pass the filter, a few at a time. */
export function linesInOrder(block: Block, filter?: Filter): Generator<Line[]> {
  return readSpans(block, split(block, [0, block.bytes.length], largestSpan(filter)), filter);
}

/** The last of those lines, from one block or from several that follow one another. */
export function lastLines(blocks: Block | readonly Block[], wish: Search): Found {
  let { lines: wanted = Infinity, characters = Infinity } = wish;
  const found: Line[] = [];
  let [toLastRow, lacksRepeats] = [0, false];
  for (const block of [blocks].flat().reverse()) {
    for (const lines of readSpans(block, spansFromEnd(block, wish), wish.filter)) {
      for (const line of lines.reverse()) {
        const repeats = wish.run ? wish.run.add(line) ?? 0 : 1;
        if (wanted <= 0 && repeats === 1 || characters <= 0 || found.length >= HISTORY_LINES && wanted < Infinity) {
          return { lines: found.reverse(), isAll: false, lacksRepeats };
        }
        found.push(line);
        characters -= line.text.length;
        if (!line.owner && repeats === 1) wanted--;
        if (repeats > COUNTED_REPEATS + 1) {
          for (const { text } of found.splice(toLastRow)) characters += text.length;
          lacksRepeats = true;
        } else if (repeats > 0) toLastRow = found.length;
      }
    }
  }
  return { lines: found.reverse(), isAll: true, lacksRepeats };
}
