import { FORMATS } from "./formats.ts";
import { ALARMING_WORDS, isAtLeast, type Level } from "./levels.ts";
import type { Line } from "./line.ts";

export interface Filter {
  accepts(line: Line): boolean;
  /** If given, every line that is accepted matches one of these, so the rest can be skipped a block at a time. */
  readonly clues?: readonly RegExp[];
}

export interface FilterOptions {
  readonly level?: Level;
  /** A line must match one of these, and none of those. */
  readonly grep?: readonly RegExp[];
  readonly exclude?: readonly RegExp[];
}

/** Syntax that could match a line end, look past one or depend on trailing spaces, and so needs each line by itself. */
const NEEDS_OWN_LINE = /\[\^|\(\?[<!=]|\$|\\[sDWnxucpPB0-9]/;

function forBlocks(pattern: RegExp): RegExp {
  return new RegExp(pattern.source, `${pattern.flags.replace("m", "")}gm`);
}

function cluesFor({ level, grep = [] }: FilterOptions): RegExp[] | undefined {
  if (grep.length > 0 && !grep.some(({ source }) => NEEDS_OWN_LINE.test(source))) return grep.map(forBlocks);
  if (!level || !isAtLeast(level, "warn")) return undefined;
  return [...ALARMING_WORDS, ...new Set(FORMATS.flatMap(({ alarm }) => alarm ?? []))].map(forBlocks);
}

/** Nothing if every line passes. */
export function createFilter(options: FilterOptions): Filter | undefined {
  const { level, grep = [], exclude = [] } = options;
  if (!level && grep.length === 0 && exclude.length === 0) return undefined;
  return {
    clues: cluesFor(options),
    accepts: (line) =>
      (grep.length === 0 || grep.some((pattern) => pattern.test(line.text))) &&
      !exclude.some((pattern) => pattern.test(line.text)) &&
      (!level || isAtLeast(line.fields.level, level)),
  };
}
