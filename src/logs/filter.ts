import { VfdError } from "../errors.ts";
import { PATTERN_MS } from "../limits.ts";
import { type Finder, patternFinder, warningFinder } from "./flood/prefilter.ts";
import { isAtLeast, type Level } from "./records/levels.ts";
import type { Line } from "./records/line.ts";

/** The fault is the pattern's, and not that of the input which was being read. */
export class RunawayError extends VfdError {}

export interface Filter {
  /** A stack frame is taken with the line that it belongs to. */
  accepts(line: Line): boolean;
  /** If given, it finds something in every record that is accepted, so the rest of a flood can be skipped. */
  readonly prefilter?: Finder;
  /** Set if a pattern can run away. */
  readonly inTime?: <T>(task: () => T) => T | undefined;
}

/** Runs a task, and breaks it off after a time. Nothing if it had to. */
export type TimeLimit = <T>(ms: number, task: () => T) => { result: T } | undefined;

export interface FilterOptions {
  readonly level?: Level;
  /** A line must match one of these, and none of those. */
  readonly grep?: readonly RegExp[];
  readonly exclude?: readonly RegExp[];
  /** Needed if a pattern can run away. */
  readonly timeLimit?: TimeLimit;
  /** If given, it hears when one does, and that input is skipped. Otherwise the error is thrown. */
  readonly onRunaway?: (error: VfdError) => void;
}

/** The filter in a few characters, for the status line. Nothing if every line passes. */
export function describeFilter({ level, grep = [], exclude = [] }: FilterOptions): string | undefined {
  return [...level ? [`${level}+`] : [], ...grep, ...exclude.map((pattern) => `not ${pattern}`)].join(" ") || undefined;
}

/** Nothing if every line passes. */
export function createFilter(options: FilterOptions): Filter | undefined {
  const { level, grep = [], exclude = [], timeLimit, onRunaway } = options;
  if (!describeFilter(options)) return undefined;
  /** The pattern that was tried last, which is the one to blame. */
  let running: RegExp | undefined;
  let failure: VfdError | undefined;

  const matches = (patterns: readonly RegExp[], text: string) =>
    patterns.some((pattern) => (running = pattern).test(text));

  return {
    prefilter: patternFinder(grep, (pattern) => running = pattern) ??
      (level && isAtLeast(level, "warn") ? warningFinder : undefined),
    accepts(line) {
      const { text } = line.owner ?? line;
      return (grep.length === 0 || matches(grep, text)) && !matches(exclude, text) &&
        (!level || isAtLeast(line.level, level));
    },
    inTime: timeLimit && ((task) => {
      const done = failure ? undefined : timeLimit(PATTERN_MS, task);
      if (done) return done.result;
      const error = failure ?? new RunawayError(
        `the pattern '${running?.source}' takes too long on this input`,
        "Take out a repeat that is inside another, as in (a+)*, or that can match the same text as its neighbour.",
      );
      if (!onRunaway) throw failure = error;
      onRunaway(error);
    }),
  };
}

/** Runs a task that filters, and that can be run again. Nothing if a pattern makes it take too long. */
export function inTime<T>(filter: Filter | undefined, task: () => T): T | undefined {
  return filter?.inTime ? filter.inTime(task) : task();
}
