// Parses only the records of a flood in which a prefilter finds something.
import { lineOf, linesIn, type Origin, startsRecord } from "../block.ts";
import { copyOf, type Line } from "../records/line.ts";
import type { Finder } from "./prefilter.ts";

// deno-lint-ignore no-control-regex
const COLOURS = /\x1b\[[\d;]*[mK]/g;
/** What cleaning takes out of real logs besides colours. It could hide what is looked for. */
const DISGUISES = ["\x1b", "#033", "\r", "\0", "\b", "\ufeff", "\x9b"];

/** The text as cleaning would leave it, if that can be had at a stroke. */
function searchable(raw: string): string | undefined {
  let text = raw.replaceAll("\t", " ").replaceAll("\xa0", " ").replaceAll("\u202f", " ").replaceAll("\r\n", "\n");
  if (text.includes("\x1b")) text = text.replace(COLOURS, "");
  return DISGUISES.some((disguise) => text.includes(disguise)) ? undefined : text;
}

const lineStart = (text: string, offset: number) => offset > 0 ? text.lastIndexOf("\n", offset - 1) + 1 : 0;

/** Where the record starts that goes on at a line, no earlier than `least`. */
function recordStart(text: string, line: number, least: number): number {
  for (let below = line; below > least;) {
    const start = lineStart(text, below - 1);
    if (startsRecord(text.slice(start, below - 1), true)) return start;
    below = start;
  }
  return least;
}

/** The lines that may pass a filter, from text that ends in a line feed. */
export function candidatesIn(raw: string, origin: Origin, finder: Finder): Line[] {
  const text = searchable(raw);
  if (text === undefined) return linesIn(raw, origin);
  const candidates: Line[] = [];
  const lineAt = (start: number, above = start === 0 ? origin.above : undefined) =>
    lineOf(copyOf(text.slice(start, text.indexOf("\n", start))), origin, above);

  /** Takes all of a record, since a frame passes with it and an indented line may by its level. Gives its end. */
  const takeRecord = (start: number, first = lineAt(start)): number => {
    let above = start === 0 ? origin.above : undefined;
    for (let at = start, line = first;; line = lineAt(at, above)) {
      if (at > start && line?.isDependent === false) return at;
      if (line) candidates.push(above = line);
      at = text.indexOf("\n", at) + 1 || text.length;
      if (at === text.length) return at;
    }
  };

  // The first record may belong to the line above, and an entry may start with a line feed.
  const takesFirst = origin.above !== undefined || finder(`\n${text.slice(0, text.indexOf("\n") + 1)}`)(0) >= 0;
  const findFrom = finder(text);
  let done = takesFirst ? takeRecord(0) : 0;
  for (let found; done < text.length && (found = findFrom(Math.max(0, done - 1))) >= 0;) {
    const start = lineStart(text, Math.min(Math.max(found, done), text.length - 1));
    const line = lineAt(start);
    done = line?.isDependent === false ? takeRecord(start, line) : takeRecord(recordStart(text, start, done));
  }
  return candidates;
}
