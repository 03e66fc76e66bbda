// Parses only the records of a flood in which a prefilter finds something.
import { linesIn, type Origin, startsRecord } from "../block.ts";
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

/** Where the next record starts: a frame passes with its record, and an indented line may by its level. */
function recordEnd(text: string, line: number): number {
  for (let start = text.indexOf("\n", line) + 1;;) {
    const end = text.indexOf("\n", start);
    if (end < 0 || startsRecord(text.slice(start, end), true)) return start;
    start = end + 1;
  }
}

/** The lines that may pass a filter, from text that ends in a line feed. */
export function candidatesIn(raw: string, origin: Origin, finder: Finder): Line[] {
  const text = searchable(raw);
  if (text === undefined) return linesIn(raw, origin);
  // The first record may belong to the line above, and an entry may start with a line feed.
  const takesFirst = origin.above !== undefined || finder(`\n${text.slice(0, text.indexOf("\n") + 1)}`)(0) >= 0;
  const [findFrom, candidates, alone] = [finder(text), [] as Line[], { ...origin, above: undefined }];
  const read = (start: number, end: number) =>
    linesIn(copyOf(text.slice(start, end - 1)), start === 0 ? origin : alone);
  for (
    let [found, done] = [takesFirst ? 0 : findFrom(0), 0];
    found >= 0 && done < text.length;
    found = findFrom(done - 1)
  ) {
    const start = lineStart(text, Math.min(Math.max(found, done), text.length - 1));
    const end = recordEnd(text, start);
    const lines = read(start, end);
    const isWhole = start === done || lines[0]?.isDependent === false;
    for (const line of isWhole ? lines : read(recordStart(text, start, done), end)) candidates.push(line);
    done = end;
  }
  return candidates;
}
