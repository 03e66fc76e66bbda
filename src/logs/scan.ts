// Finds lines in blocks of bytes, doing as little as it can for the lines that nobody will see.
import { cleanLine } from "../text/clean.ts";
import { decodeText } from "../text/encoding.ts";
import type { Filter } from "./filter.ts";
import type { FindClue } from "./records/clues.ts";
import { Line } from "./records/line.ts";

const LF = 0x0a;
const FIRST_WINDOW = 2048;
const LARGEST_WINDOW = 65_536;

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

/** The raw lines of a block that a filter might accept. */
function candidates(block: string, findClue?: FindClue): string[] {
  if (!findClue) return block.split("\n");
  let text = block.replaceAll("\t", " ").replaceAll("\xa0", " ").replaceAll("\u202f", " ").replaceAll("\r\n", "\n");
  if (text.includes("\x1b")) text = text.replace(COLOURS, "");
  if (DISGUISES.some((disguise) => text.includes(disguise))) return block.split("\n");
  // A clue may start with the line feed before its line, which the first line lacks.
  let end = text.indexOf("\n");
  const lines = [text.slice(0, end)];
  const nextClue = findClue(text);
  for (let at; (at = nextClue(end)) >= 0;) {
    end = text.indexOf("\n", Math.max(at, end + 1));
    if (end < 0) break;
    lines.push(text.slice(text.lastIndexOf("\n", end - 1) + 1, end));
  }
  return lines;
}

/** A slice of a string keeps the whole of it alive. This makes a copy that stands alone. */
function detach(text: string): string {
  return (" " + text).slice(1);
}

export interface Search {
  readonly filter?: Filter;
  readonly label?: string;
  /** The search stops at this many lines, or this many characters. */
  readonly lines?: number;
  readonly characters?: number;
}

/** The last lines of a block that are not blank and pass the filter, and whether they are all that there are. */
export function lastLines(block: Uint8Array, search: Search): { lines: Line[]; isAll: boolean } {
  const { filter, label, lines: wanted = Infinity } = search;
  let { characters = Infinity } = search;
  const found: Line[] = [];
  for (let end = block.length, size = FIRST_WINDOW; end > 0; size = Math.min(2 * size, LARGEST_WINDOW)) {
    const start = end > size ? block.lastIndexOf(LF, end - size) + 1 : 0;
    const raw = candidates(decodeText(block.subarray(start, end)), filter?.findClue);
    for (let index = raw.length - 1; index >= 0; index--) {
      const text = cleanLine(raw[index]);
      if (text === "" || (filter && !filter.accepts(new Line(text)))) continue;
      if (found.length >= wanted || characters <= 0) return { lines: found.reverse(), isAll: false };
      found.push(new Line(detach(text), label));
      characters -= text.length;
    }
    end = start;
  }
  return { lines: found.reverse(), isAll: true };
}

/** Gives the lines of a block that pass a filter, a few at a time and in order. */
export function sift(block: Uint8Array, filter: Filter, take: (lines: string[]) => void): void {
  for (let start = 0, end; start < block.length; start = end) {
    end = block.indexOf(LF, start + LARGEST_WINDOW) + 1 || block.length;
    const lines = candidates(decodeText(block.subarray(start, end)), filter.findClue).map(cleanLine)
      .filter((text) => text !== "" && filter.accepts(new Line(text)));
    if (lines.length > 0) take(lines);
  }
}
