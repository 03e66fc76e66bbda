// Names the regular expressions of a table that can match a text, in one pass over it, as RE2's Set does.
// It may name too many and never too few, so whoever asks still tries each, and gets the same result sooner.
import type { Automaton } from "./automaton.ts";

import type { Pattern } from "./graph.ts";

/** Building costs a tenth of a second, which pays only after so many texts. */
const TEXTS_BEFORE_BUILDING = 30_000;

const sets = new Set<PatternSet<unknown>>();

/** For tests, which must reach both ways. */
export async function useAutomata(areUsed: boolean): Promise<void> {
  for (const set of sets) await set.useAutomaton(areUsed);
}

export class PatternSet<Item> {
  #automaton?: Automaton<Item>;
  #textsUntilBuilding = TEXTS_BEFORE_BUILDING;

  /** `patternOf` is asked only once it is worth it. An item that has no pattern is always named. */
  constructor(
    private readonly items: readonly Item[],
    private readonly patternOf: (item: Item) => Pattern | undefined,
  ) {
    sets.add(this as PatternSet<unknown>);
  }

  /** In their order. */
  candidates(text: string, start = 0): readonly Item[] {
    if (this.#automaton) return this.#automaton.run(text, start);
    if (--this.#textsUntilBuilding === 0) this.useAutomaton(true);
    return this.items;
  }

  async useAutomaton(isUsed: boolean): Promise<void> {
    const { Automaton } = await import("./automaton.ts");
    this.#textsUntilBuilding = Infinity;
    this.#automaton = isUsed ? new Automaton(this.items, this.items.map(this.patternOf)) : undefined;
  }
}
