// Runs a graph of patterns over a text with one look into a table for each character. The table grows as texts need it.
import { AUTOMATON_STATES } from "../limits.ts";
import { Graph, OTHER_SYMBOL, type Pattern } from "./graph.ts";
import { type Matches, MatchSets } from "./matches.ts";

// The inner loop is quicker with a file's own constants than with imported ones, and with a shift than a product.
const SYMBOLS = OTHER_SYMBOL + 1;
const SYMBOL_BITS = 32 - Math.clz32(OTHER_SYMBOL);
const UNKNOWN = 0;
/** The state that stands for any that there is no room for. */
const OVERFLOW = 1;
const FIRST = 2;

/** Where the patterns can have got to. It forgets earlier matches, or each would double the number of states. */
interface State<Result> {
  readonly steps: readonly number[];
  /** Whether any further character could make a pattern match. */
  readonly isOpen: boolean;
  /** Those that match on the way in, and those that do if the text ends here. */
  readonly matches: Matches<Result>;
  matchesAtEnd: Matches<Result> | undefined;
}

export class Automaton<Result> {
  readonly #graph: Graph;
  readonly #sets: MatchSets<Result>;
  /** A pattern that may begin anywhere is at these steps before every character, so no state lists them. */
  readonly #floating: readonly number[];
  readonly #floatingAtEnd: readonly number[];
  /** By state and symbol, the next state, negated if it has matches. The system gives it memory only as it is used. */
  readonly #table = new Int16Array(AUTOMATON_STATES * SYMBOLS);
  readonly #states: State<Result>[];
  /** Of the table, by the steps that lead to them. */
  readonly #entries = new Map<string, number>();
  /** By symbol, where it takes the floating steps. */
  readonly #begun: number[][] = [];

  /** `resultOf` gets the indexes of the patterns that can match, in order. */
  constructor(patterns: readonly (Pattern | undefined)[], resultOf: (indexes: readonly number[]) => Result) {
    this.#graph = new Graph(patterns);
    this.#sets = new MatchSets(patterns.length, resultOf);
    this.#floating = this.#reach(this.#graph.floating);
    this.#floatingAtEnd = this.#floating.filter((index) => this.#graph.steps[index].kind === "end");
    const overflow = { steps: [], isOpen: false, matches: this.#sets.all, matchesAtEnd: this.#sets.all };
    this.#states = [overflow, overflow, this.#newState(this.#reach(this.#graph.firsts, ["start"]))];
  }

  run(text: string): Result {
    const table = this.#table;
    const { length } = text;
    let number = FIRST;
    let { matches } = this.#states[FIRST];
    for (let at = 0; at < length; at++) {
      let symbol = 0;
      let entry = UNKNOWN;
      // Nearly all the time is spent here, and a loop that calls nothing is compiled better.
      for (; at < length; at++) {
        symbol = Math.min(text.charCodeAt(at), SYMBOLS - 1);
        entry = table[number << SYMBOL_BITS | symbol];
        if (entry <= UNKNOWN) break;
        number = entry;
      }
      if (at === length || !this.#states[number].isOpen) break;
      number = Math.abs(entry === UNKNOWN ? this.#learn(number, symbol) : entry);
      matches = this.#sets.union(matches, this.#states[number].matches);
    }
    const state = this.#states[number];
    state.matchesAtEnd ??= this.#matchesAtEnd(state, number === FIRST);
    return this.#sets.union(matches, state.matchesAtEnd).result;
  }

  /** Makes an entry of the table. */
  #learn(from: number, symbol: number): number {
    if (this.#states.length === AUTOMATON_STATES) return -OVERFLOW;
    const taken = this.#take(this.#states[from].steps, symbol);
    // Most states go on alike, since a character ends most of what they had begun.
    const entry = this.#entries.getOrInsertComputed(`${symbol}: ${taken}`, () => {
      const begun = this.#begun[symbol] ??= this.#take(this.#floating, symbol);
      const reached = this.#reach(taken.concat(begun)).sort((a, b) => a - b);
      return this.#entries.getOrInsertComputed(reached.join(), () => this.#addState(reached));
    });
    return this.#table[from << SYMBOL_BITS | symbol] = entry;
  }

  #addState(reached: readonly number[]): number {
    const state = this.#newState(reached);
    const number = this.#states.push(state) - 1;
    return state.matches.indexes.length > 0 ? -number : number;
  }

  #take(steps: readonly number[], symbol: number): number[] {
    const nexts: number[] = [];
    for (const index of steps) {
      const step = this.#graph.steps[index];
      if (step.kind === "symbol" && step.takes[symbol]) nexts.push(step.next);
    }
    return nexts;
  }

  /** The steps that wait for something, after all choices and the anchors that hold. */
  #reach(steps: readonly number[], anchors: readonly ("start" | "end")[] = []): number[] {
    const seen = new Set(steps);
    const waiting: number[] = [];
    for (const index of seen) {
      const step = this.#graph.steps[index];
      if (step.kind === "choice") step.nexts.forEach((next) => seen.add(next));
      else if ((step.kind === "start" || step.kind === "end") && anchors.includes(step.kind)) seen.add(step.next);
      else if (step.kind !== "start") waiting.push(index);
    }
    return waiting;
  }

  #matchesIn(steps: readonly number[]): Matches<Result> {
    const matchSteps = steps.filter((index) => this.#graph.steps[index].kind === "match");
    return this.#sets.of(matchSteps.map((index) => this.#graph.owners[index]));
  }

  #newState(reached: readonly number[]): State<Result> {
    const matches = this.#matchesIn(reached);
    const steps = reached.filter((index) => !matches.indexes.includes(this.#graph.owners[index]));
    return { steps, isOpen: steps.length + this.#floating.length > 0, matches, matchesAtEnd: undefined };
  }

  #matchesAtEnd({ steps }: State<Result>, isAtStart: boolean): Matches<Result> {
    return this.#matchesIn(this.#reach([...steps, ...this.#floatingAtEnd], isAtStart ? ["start", "end"] : ["end"]));
  }
}
