import { VfdError } from "../errors.ts";
import { PATTERN_MS } from "../limits.ts";
import { isAtLeast, type Level } from "./records/levels.ts";

/** Runs a task, perhaps more than once, and breaks it off after a time. Nothing if it had to. */
export type TimeLimit = <T>(ms: number, task: () => T) => { result: T } | undefined;

export interface FilterOptions {
  readonly level?: Level;
  /** A line must match one of these, and none of those. */
  readonly grep?: readonly RegExp[];
  readonly exclude?: readonly RegExp[];
  /** A line that matches one of these is an error. */
  readonly errors?: readonly RegExp[];
  /** Needed if a pattern can run away. `onRunaway` hears when one does. */
  readonly timeLimit?: TimeLimit;
  readonly onRunaway?: (error: VfdError) => void;
}

export class Filter {
  /** In a few characters, for the status line. Nothing if every line passes. */
  readonly description?: string;
  /** The pattern that was tried last, which is the one to blame. */
  #running?: RegExp;

  constructor(private readonly options: FilterOptions) {
    const { level, grep = [], exclude = [] } = options;
    const parts = [...level ? [`${level}+`] : [], ...grep, ...exclude.map((pattern) => `not ${pattern}`)];
    this.description = parts.join(" ") || undefined;
  }

  passesLevel(level: Level | undefined): boolean {
    return !this.options.level || isAtLeast(level, this.options.level);
  }

  /** Whether the patterns take each text. Nothing if one of them runs away. */
  matchAll(texts: readonly string[]): boolean[] | undefined {
    return this.#testAll(texts, (text) => this.#isWanted(text) && !this.#isExcluded(text));
  }

  /** The same, for texts that stand or fall together: whether each is asked for, and whether it is ruled out. */
  judgeAll(texts: readonly string[]): { isWanted: boolean; isExcluded: boolean }[] | undefined {
    return this.#testAll(texts, (text) => ({ isWanted: this.#isWanted(text), isExcluded: this.#isExcluded(text) }));
  }

  /** The same for the patterns of errors. Without any, the list is empty. */
  findErrors(texts: readonly string[]): boolean[] | undefined {
    const { errors = [] } = this.options;
    return errors.length === 0 ? [] : this.#testAll(texts, (text) => this.#isIn(text, errors));
  }

  #testAll<Result>(texts: readonly string[], matches: (text: string) => Result): Result[] | undefined {
    const { timeLimit, onRunaway } = this.options;
    if (!timeLimit) return texts.map(matches);
    const done = timeLimit(PATTERN_MS, () => texts.map(matches));
    if (done) return done.result;
    onRunaway?.(
      new VfdError(
        `the pattern '${this.#running?.source}' takes too long on this input`,
        "Take out a repeat that is inside another, as in (a+)*, or that can match the same text as its neighbour.",
      ),
    );
  }

  #isWanted(text: string): boolean {
    const { grep } = this.options;
    return !grep?.length || this.#isIn(text, grep);
  }

  #isExcluded(text: string): boolean {
    const { exclude } = this.options;
    return exclude !== undefined && this.#isIn(text, exclude);
  }

  #isIn(text: string, patterns: readonly RegExp[]): boolean {
    for (const pattern of patterns) {
      this.#running = pattern;
      if (pattern.test(text)) return true;
    }
    return false;
  }
}
