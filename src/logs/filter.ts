import { VfdError } from "../errors.ts";
import { PATTERN_MS } from "../limits.ts";
import { clueFinder, type FindClue } from "./records/clues.ts";
import { alarmingClues } from "./records/formats.ts";
import { isAtLeast, type Level } from "./records/levels.ts";
import type { Line } from "./records/line.ts";
import { phraseClues } from "./records/phrases.ts";

export interface Filter {
  /** A stack frame is taken with the line that it belongs to. */
  accepts(line: Line): boolean;
  /** If given, every record that is accepted has a clue in it, so the rest can be skipped a block at a time. */
  readonly findClue?: FindClue;
  /** Set if a pattern can run away. */
  readonly inTime?: <T>(task: () => T) => T;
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
}

/** Syntax that could match a line end, look past one or depend on trailing spaces, and so needs each line by itself. */
const NEEDS_OWN_LINE = /\[\^|\(\?[<!=s]|\$|\\[sDWnxucpPB0-9]/;

let alarmFinder: FindClue | undefined;

/** The filter in a few characters, for the status line. Nothing if every line passes. */
export function describeFilter({ level, grep = [], exclude = [] }: FilterOptions): string | undefined {
  return [...level ? [`${level}+`] : [], ...grep, ...exclude.map((pattern) => `not ${pattern}`)].join(" ") || undefined;
}

/** Nothing if every line passes. */
export function createFilter(options: FilterOptions): Filter | undefined {
  const { level, grep = [], exclude = [], timeLimit } = options;
  if (!describeFilter(options)) return undefined;
  /** The pattern that was tried last, which is the one to blame. */
  let running: RegExp | undefined;
  let failure: VfdError | undefined;

  const matches = (patterns: readonly RegExp[], text: string) =>
    patterns.some((pattern) => (running = pattern).test(text));

  function finder(): FindClue | undefined {
    if (grep.length === 0 || grep.some(({ source }) => NEEDS_OWN_LINE.test(source))) {
      const isAlarming = level && isAtLeast(level, "warn");
      return isAlarming
        ? (text) => (alarmFinder ??= clueFinder([...alarmingClues(), ...phraseClues()]))(text)
        : undefined;
    }
    const searches = grep.map(({ source, flags }) => new RegExp(source, `${flags}gm`));
    return (text) => {
      const found = searches.map(() => -1);
      return (from) => {
        searches.forEach((search, index) => {
          if (found[index] > from) return;
          running = grep[index];
          search.lastIndex = from;
          found[index] = search.test(text) ? search.lastIndex : Infinity;
        });
        const first = Math.min(...found);
        return first < Infinity ? first : -1;
      };
    };
  }

  return {
    findClue: finder(),
    accepts(line) {
      const { text } = line.owner ?? line;
      return (grep.length === 0 || matches(grep, text)) && !matches(exclude, text) &&
        (!level || isAtLeast(line.level, level));
    },
    inTime: timeLimit && ((task) => {
      const done = failure ? undefined : timeLimit(PATTERN_MS, task);
      if (done) return done.result;
      throw failure ??= new VfdError(
        `the pattern '${running?.source}' takes too long on this input`,
        "Take out a repeat that is inside another, as in (a+)*, or that can match the same text as its neighbour.",
      );
    }),
  };
}

/** Runs a task that filters, and that can be run again. Throws if a pattern makes it take too long. */
export function inTime<T>(filter: Filter | undefined, task: () => T): T {
  return filter?.inTime ? filter.inTime(task) : task();
}
