// This folder is what lets a flood go by without each line being parsed. Ordinary input never depends on it.
//
// It may find too much, since whatever it finds is parsed. It must never miss:
// - a line whose level is `warn` or worse (`warningFinder`);
// - a line that is indented or a stack frame, whatever carries it (`mayContinue`);
// - a line that a --grep pattern matches (`patternFinder`).
// What it looks for stands beside the grammar, in `prefilter` fields, and the tests run every sample both ways.
import { encodeToScratch } from "../../text/encoding.ts";
import { formatPrefilter } from "../records/formats.ts";
import type { PrefilterEntry } from "../records/grammar.ts";
import { phrasePrefilter } from "../records/phrases.ts";
import { endsOf, FRAME_SHAPES } from "../records/traces.ts";

/** Prepares to search a text. The result gives an offset within the next find from an offset on, or -1. */
export type Finder = (text: string) => (from: number) => number;

/** The first three of four ASCII characters. Few pages of a table this large are ever written, so it takes little memory. */
const THREE = 0x7f7f7f;

/** A byte for each character, since bytes are read several times faster than a string. Valid until the next call. */
function asBytes(text: string): DataView {
  const bytes = encodeToScratch(text);
  return new DataView(
    (bytes.length > text.length ? encodeToScratch(text.replace(/[\x80-\uffff]/g, "?")) : bytes).buffer,
  );
}

/** The next offset, of every second one, at which or after which an entry might start. */
function nextStart(bytes: DataView, starts: Uint16Array, from: number, end: number): number {
  let at = from;
  for (; at < end; at += 2) {
    const four = bytes.getInt32(at, true);
    if (starts[four & THREE] | starts[four >>> 8 & THREE]) break;
  }
  return at;
}

/** An entry as a regular expression's source, under each way that it can start. */
function compile(entry: PrefilterEntry): { start: number; source: string }[] {
  const [text, then] = Array.isArray(entry) ? entry : [entry];
  if (typeof text !== "string" || !/^[\n -~]{3,}$/.test(text) || /\\[(.[]/.test(text)) {
    throw new Error(`the prefilter entry ${entry} must start with three or more ASCII characters, as plain text`);
  }
  const literal = text.replace(/[^\w\s]/g, "\\$&");
  const isExact = /[A-Z]/.test(text);
  const source = (isExact ? literal : `(?i:${literal})`) + (then ? `(?:${then.source})` : "");
  const spellings = [...text.slice(0, 3)].reduce(
    (starts, each) => starts.flatMap((start) => [start + each, start + (isExact ? each : each.toUpperCase())]),
    [""],
  );
  return [...new Set(spellings)].map((start) => ({ start: asBytes(start).getInt32(0, true) & THREE, source }));
}

/** Looks for all the entries in one pass, by a table of their starts. One expression of them all is five times slower. */
export function entryFinder(entries: readonly PrefilterEntry[]): Finder {
  /** For each start, which of the patterns has the entries that begin so, counting from 1. */
  const starts = new Uint16Array(THREE + 1);
  const patterns = [...Map.groupBy(entries.flatMap(compile), ({ start }) => start)].map(([start, group], index) => {
    starts[start] = index + 1;
    return new RegExp([...new Set(group.map(({ source }) => source))].join("|"), "y");
  });
  return (text) => {
    const bytes = asBytes(text);
    const isEntryAt = (at: number) => {
      const group = starts[bytes.getInt32(at, true) & THREE];
      if (group === 0) return false;
      patterns[group - 1].lastIndex = at;
      return patterns[group - 1].test(text);
    };
    return (from) => {
      for (let at = from; (at = nextStart(bytes, starts, at, text.length)) < text.length; at += 2) {
        if (isEntryAt(at)) return at + 1;
        if (isEntryAt(at + 1)) return at + 2;
      }
      return -1;
    };
  };
}

let builtFinder: Finder | undefined;

export const warningFinder: Finder = (text) =>
  (builtFinder ??= entryFinder([...formatPrefilter(), ...phrasePrefilter()]))(text);

/** Syntax that could match a line end, look past one or depend on trailing spaces, and so needs each line by itself. */
const NEEDS_OWN_LINE = /\[\^|\(\?[<!=s]|\$|\\[sDWnxucpPB0-9]/;

/** Nothing if the patterns cannot be tried on many lines at once. `onTry` hears of each before it runs. */
export function patternFinder(patterns: readonly RegExp[], onTry: (pattern: RegExp) => void): Finder | undefined {
  if (patterns.length === 0 || patterns.some(({ source }) => NEEDS_OWN_LINE.test(source))) return undefined;
  const searches = patterns.map(({ source, flags }) => new RegExp(source, `${flags}gm`));
  return (text) => {
    const found = searches.map(() => -1);
    return (from) => {
      searches.forEach((search, index) => {
        if (found[index] > from) return;
        onTry(patterns[index]);
        search.lastIndex = from;
        found[index] = search.test(text) ? search.lastIndex : Infinity;
      });
      const first = Math.min(...found);
      return first < Infinity ? first : -1;
    };
  };
}

/** Spaces or a compiler's line number at the start, spaces after a carrier's prefix, and a tab as rsyslog or JSON has it. */
const INDENT = /^ |^\d+ \|| {2}(?!\d )|#011|\\t|"(?:log|textPayload|MESSAGE)" ?: ?" /;

let continuation: RegExp | undefined;

export function mayContinue(line: string): boolean {
  continuation ??= new RegExp(
    [INDENT, ...FRAME_SHAPES.flatMap(({ prefilter }) => prefilter ?? [])].map(({ source }) => source).join("|"),
  );
  return continuation.test(endsOf(line));
}
