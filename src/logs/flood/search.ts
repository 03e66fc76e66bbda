// Parses only the records of a flood in which a prefilter finds something.
import { linesIn, type Origin, startsRecord } from "../block.ts";
import type { Line } from "../records/line.ts";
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

/** Where the record round an offset starts, no earlier than `least`. */
function recordStart(text: string, offset: number, least: number): number {
  for (let end = text.indexOf("\n", offset);;) {
    const start = end > 0 ? text.lastIndexOf("\n", end - 1) + 1 : 0;
    if (start <= least || startsRecord(text.slice(start, end), true)) return start;
    end = start - 1;
  }
}

/** Where the next record starts: a frame passes with its record, and an indented line may by its level. */
function recordEnd(text: string, offset: number): number {
  for (let start = text.indexOf("\n", offset) + 1;;) {
    const end = text.indexOf("\n", start);
    if (end < 0 || startsRecord(text.slice(start, end), true)) return start;
    start = end + 1;
  }
}

/** The lines that may pass a filter, from text that ends in a line feed. */
export function candidatesIn(raw: string, origin: Origin, finder: Finder): Line[] {
  const text = searchable(raw);
  if (text === undefined) return linesIn(raw, origin);
  const [findFrom, lines] = [finder(text), [] as Line[]];
  // The first record is always taken: it may belong to the line above, and an entry may start with a line feed.
  for (let [found, end] = [0, 0]; found >= 0 && end < text.length; found = findFrom(end - 1)) {
    const offset = Math.min(Math.max(found, end), text.length - 1);
    const start = recordStart(text, offset, end);
    end = recordEnd(text, offset);
    for (const line of linesIn(text.slice(start, end), start === 0 ? origin : { ...origin, above: undefined })) {
      lines.push(line);
    }
  }
  return lines;
}
