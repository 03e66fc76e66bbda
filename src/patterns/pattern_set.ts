// Names the regular expressions of a table that can match a text, in one pass over it, as RE2's Set does.
// It may name too many and never too few, so whoever asks still tries each, and gets the same result sooner.
import { Pass, type Table } from "./pass.ts";

/** Patterns that hold only at the start are decided within a few words, so they have a pass of their own. */
const PASSES = { "at the start": new Pass(), anywhere: new Pass() };

/** Where a set's patterns can match. The wrong one costs time, and changes no result. */
type Place = keyof typeof PASSES;

/** It takes a fifth of a second to build the automata and to fill them, so a short run goes without. */
const QUESTIONS_BEFORE_BUILDING = 250_000;
let questionsLeft = QUESTIONS_BEFORE_BUILDING;

/** Has the automata built at once, unless they have been. */
export function expectManyTexts(): void {
  if (questionsLeft !== Infinity) useAutomata(true);
}

/** Exported for tests, which must reach both ways. */
export async function useAutomata(areUsed: boolean): Promise<void> {
  questionsLeft = Infinity;
  for (const pass of Object.values(PASSES)) await pass.useAutomaton(areUsed);
}

export class PatternSet<Item> {
  readonly #pass: Pass;
  readonly #tableNumber: number;

  constructor(place: Place, private readonly items: readonly Item[], patternOf: Table<Item>["patternOf"]) {
    this.#pass = PASSES[place];
    this.#tableNumber = this.#pass.add({ items, patternOf });
  }

  /** In their order. */
  candidates(text: string): readonly Item[] {
    const named = this.#pass.candidates(this.#tableNumber, text);
    if (named) return named as readonly Item[];
    if (--questionsLeft === 0) expectManyTexts();
    return this.items;
  }
}

/** A set of one. */
export class PrefilteredRegExp {
  readonly #set: PatternSet<RegExp>;

  constructor(place: Place, private readonly regExp: RegExp) {
    this.#set = new PatternSet(place, [regExp], () => regExp);
  }

  mayMatch(text: string): boolean {
    return this.#set.candidates(text).length > 0;
  }

  exec(text: string): RegExpExecArray | null {
    return this.mayMatch(text) ? this.regExp.exec(text) : null;
  }

  test(text: string): boolean {
    return this.mayMatch(text) && this.regExp.test(text);
  }
}
