import { encodeBriefly } from "../../text/encoding.ts";

/**
 * A regular expression's source whose first three characters stand for themselves, escaped where they must be. One that
 * starts with a small letter matches in any case.
 */
export type Clue = string;

/** Prepares to search a text. The result gives an offset within the next clue from an offset on, or -1. */
export type FindClue = (text: string) => (from: number) => number;

const HASH_BITS = 17;
/** Three characters of eight bits, each without the bit that makes a letter small. */
const FOLDED = 0xdfdfdf;

function hash(three: number): number {
  return Math.imul(three & FOLDED, 0x9e3779b1) >>> 32 - HASH_BITS;
}

/** A byte for each character, since bytes are read several times faster than a string. Valid until the next call. */
function asBytes(text: string): DataView {
  const bytes = encodeBriefly(text);
  return new DataView((bytes.length > text.length ? encodeBriefly(text.replace(/[\x80-\uffff]/g, "?")) : bytes).buffer);
}

/** The next offset, of every second one, at which or after which a clue might start. */
function nextStart(bytes: DataView, starts: Uint16Array, from: number, end: number): number {
  let at = from;
  for (; at < end; at += 2) {
    const four = bytes.getInt32(at, true);
    if (starts[hash(four)] | starts[hash(four >>> 8)]) break;
  }
  return at;
}

/** Looks for all the clues in one pass, by a table of their starts. One expression of them all is five times slower. */
export function clueFinder(clues: readonly Clue[]): FindClue {
  const groups = Map.groupBy(new Set(clues), (clue) => hash(asBytes(clue.replace(/\\(\W)/g, "$1")).getInt32(0, true)));
  /** For each start, which of the patterns has the clues that begin so, counting from 1. */
  const starts = new Uint16Array(2 ** HASH_BITS);
  const patterns = [...groups].map(([start, group], index) => {
    starts[start] = index + 1;
    return new RegExp(group.map((clue) => /^[a-z]/.test(clue) ? `(?i:${clue})` : clue).join("|"), "y");
  });
  return (text) => {
    const bytes = asBytes(text);
    const isClueAt = (at: number) => {
      const group = starts[hash(bytes.getInt32(at, true))];
      if (group === 0) return false;
      patterns[group - 1].lastIndex = at;
      return patterns[group - 1].test(text);
    };
    return (from) => {
      for (let at = from; (at = nextStart(bytes, starts, at, text.length)) < text.length; at += 2) {
        if (isClueAt(at)) return at + 1;
        if (isClueAt(at + 1)) return at + 2;
      }
      return -1;
    };
  };
}
