// The sets of patterns that have matched together. Each is made once, so that to join two is one look into a table.
import { AUTOMATON_STATES } from "../limits.ts";

export interface Matches<Result> {
  readonly id: number;
  /** Of the patterns, in order. */
  readonly indexes: readonly number[];
  readonly result: Result;
  /** By the other's id. */
  readonly unions: Matches<Result>[];
}

export class MatchSets<Result> {
  readonly #byKey = new Map<string, Matches<Result>>();
  readonly #none: Matches<Result>;
  /** It stands for any that there is no room for. */
  readonly all: Matches<Result>;

  constructor(patternCount: number, private readonly resultOf: (indexes: readonly number[]) => Result) {
    this.#none = this.of([]);
    this.all = this.of(Array(patternCount).keys());
  }

  of(patterns: Iterable<number>): Matches<Result> {
    const indexes = [...new Set(patterns)].sort((a, b) => a - b);
    const key = indexes.join();
    let matches = this.#byKey.get(key);
    if (matches || this.#byKey.size === AUTOMATON_STATES) return matches ?? this.all;
    matches = { id: this.#byKey.size, indexes, result: this.resultOf(indexes), unions: [] };
    this.#byKey.set(key, matches);
    return matches;
  }

  union(first: Matches<Result>, second: Matches<Result>): Matches<Result> {
    if (second === this.#none) return first;
    return first.unions[second.id] ??= this.of([...first.indexes, ...second.indexes]);
  }
}
