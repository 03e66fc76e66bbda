// Runs a graph of patterns over a text with one look into a table for each character. The table grows as texts need it.
import { AUTOMATON_STATES } from "../limits.ts";
import { Graph, NOT_ASCII, type Pattern } from "./graph.ts";

const SYMBOLS = NOT_ASCII + 1;
const UNKNOWN = 0;
const FIRST = 1;

/** Where the patterns can have got to. One that has matched stays so, and has no other steps. */
interface State<Item> {
  readonly steps: readonly number[];
  /** Whether any further character could change what is named. */
  readonly isOpen: boolean;
  /** What is named if the text ends here. */
  named?: readonly Item[];
}

export class Automaton<Item> {
  readonly #graph: Graph;
  /** A pattern that may begin anywhere is at these steps before every character, so no state lists them. */
  readonly #floating: readonly number[];
  /** By state and symbol, the next state. The system gives it memory only as it is used. */
  readonly #table = new Uint16Array(AUTOMATON_STATES * SYMBOLS);
  readonly #states: State<Item>[];
  readonly #numbers = new Map<string, number>();
  /** By symbol, where it takes the floating steps. */
  readonly #begun: number[][] = [];

  constructor(private readonly items: readonly Item[], patterns: readonly (Pattern | undefined)[]) {
    this.#graph = new Graph(patterns);
    this.#floating = this.#reach(this.#graph.floating);
    // This one stands for any that there is no room for.
    this.#states = [{ steps: [], isOpen: false, named: items }];
    this.#states.push(this.#newState(this.#reach(this.#graph.firsts, ["start"])));
  }

  run(text: string, start: number): readonly Item[] {
    const table = this.#table;
    let number = FIRST;
    for (let at = start; at < text.length; at++) {
      const code = text.charCodeAt(at);
      const symbol = code < NOT_ASCII ? code : NOT_ASCII;
      const next = table[number * SYMBOLS + symbol];
      if (next !== UNKNOWN) number = next;
      else if (this.#states[number].isOpen) number = this.#learn(number, symbol);
      else break;
    }
    const state = this.#states[number];
    return state.named ??= this.#namedAtEnd(state, number === FIRST);
  }

  #learn(from: number, symbol: number): number {
    if (this.#states.length === AUTOMATON_STATES) return UNKNOWN;
    const begun = this.#begun[symbol] ??= this.#take(this.#floating, symbol);
    const state = this.#newState(this.#reach(this.#take(this.#states[from].steps, symbol).concat(begun)));
    const key = state.steps.join();
    if (!this.#numbers.has(key)) this.#numbers.set(key, this.#states.push(state) - 1);
    return this.#table[from * SYMBOLS + symbol] = this.#numbers.get(key)!;
  }

  #take(steps: readonly number[], symbol: number): number[] {
    const nexts: number[] = [];
    for (const index of steps) {
      const step = this.#graph.steps[index];
      if (step.kind === "match") nexts.push(index);
      else if (step.kind === "symbol" && step.takes[symbol]) nexts.push(step.next);
    }
    return nexts;
  }

  /** The steps that wait for something, after all choices and the anchors that hold. */
  #reach(steps: readonly number[], anchors: readonly ("start" | "end")[] = []): number[] {
    const seen = new Set(steps);
    const waiting: number[] = [];
    for (const index of seen) {
      const step = this.#graph.steps[index];
      if (step.kind === "choice") { for (const next of step.nexts) seen.add(next); }
      else if ((step.kind === "start" || step.kind === "end") && anchors.includes(step.kind)) seen.add(step.next);
      else if (step.kind !== "start") waiting.push(index);
    }
    return waiting;
  }

  #matchedIn(steps: readonly number[]): Set<number> {
    return new Set(steps.filter((index) => this.#isMatch(index)).map((index) => this.#graph.owners[index]));
  }

  #isMatch(index: number): boolean {
    return this.#graph.steps[index].kind === "match";
  }

  #newState(reached: readonly number[]): State<Item> {
    const matched = this.#matchedIn(reached);
    const isUndecided = (index: number) => !matched.has(this.#graph.owners[index]);
    const steps = reached.filter((index) => this.#isMatch(index) || isUndecided(index)).sort((a, b) => a - b);
    return { steps, isOpen: steps.some(isUndecided) || this.#floating.some(isUndecided) };
  }

  #namedAtEnd({ steps }: State<Item>, isAtStart: boolean): Item[] {
    const matched = this.#matchedIn(this.#reach([...steps, ...this.#floating], isAtStart ? ["start", "end"] : ["end"]));
    return this.items.filter((_, index) => matched.has(index));
  }
}
