import { clueFinder, type FindClue } from "./records/clues.ts";
import { FORMATS } from "./records/formats.ts";
import { ALARMING_WORDS, isAtLeast, type Level } from "./records/levels.ts";
import type { Line } from "./records/line.ts";

export interface Filter {
  accepts(line: Line): boolean;
  /** If given, every line that is accepted has a clue in it, so the rest can be skipped a block at a time. */
  readonly findClue?: FindClue;
}

export interface FilterOptions {
  readonly level?: Level;
  /** A line must match one of these, and none of those. */
  readonly grep?: readonly RegExp[];
  readonly exclude?: readonly RegExp[];
}

/** Syntax that could match a line end, look past one or depend on trailing spaces, and so needs each line by itself. */
const NEEDS_OWN_LINE = /\[\^|\(\?[<!=]|\$|\\[sDWnxucpPB0-9]/;

function finderFor({ level, grep = [] }: FilterOptions): FindClue | undefined {
  if (grep.length > 0 && !grep.some(({ source, flags }) => flags !== "" || NEEDS_OWN_LINE.test(source))) {
    const any = new RegExp(grep.map(({ source }) => source).join("|"), "gm");
    return (text) => (from) => {
      any.lastIndex = from;
      return any.test(text) ? any.lastIndex : -1;
    };
  }
  if (!level || !isAtLeast(level, "warn")) return undefined;
  return clueFinder([...new Set([...ALARMING_WORDS, ...FORMATS.flatMap(({ alarms }) => alarms ?? [])])]);
}

/** Nothing if every line passes. */
export function createFilter(options: FilterOptions): Filter | undefined {
  const { level, grep = [], exclude = [] } = options;
  if (!level && grep.length === 0 && exclude.length === 0) return undefined;
  return {
    findClue: finderFor(options),
    accepts: (line) =>
      (grep.length === 0 || grep.some((pattern) => pattern.test(line.text))) &&
      !exclude.some((pattern) => pattern.test(line.text)) &&
      (!level || isAtLeast(line.record.level, level)),
  };
}
