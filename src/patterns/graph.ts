// Regular expressions as one graph of steps. Where a graph cannot be exact it lets more through: a look-around and \b
// always hold, a back-reference takes any text, a long repeat is endless, and all that is not ASCII is one symbol.
import { type AST, RegExpParser } from "@eslint-community/regexpp";

/** A sticky one is looked for at the start that is given, and any other anywhere. */
export type Pattern = Pick<RegExp, "source" | "flags">;

/** The symbols are the codes of ASCII, and then this. */
export const NOT_ASCII = 128;
/** A repeat up to this count is spelled out. */
const EXACT_REPEATS = 4;

export type Step =
  /** Takes one symbol, if its place in `takes` is set. */
  | { readonly kind: "symbol"; readonly takes: Uint8Array; readonly next: number }
  | { readonly kind: "choice"; readonly nexts: number[] }
  | { readonly kind: "start" | "end"; readonly next: number }
  | { readonly kind: "match" };

const ANY_SYMBOL = new Uint8Array(NOT_ASCII + 1).fill(1);

export class Graph {
  readonly steps: Step[] = [];
  /** For each step, the index of its pattern. */
  readonly owners: number[] = [];
  /** The first step of each pattern, and those of the patterns that may begin anywhere. */
  readonly firsts: number[] = [];
  readonly floating: number[] = [];
  readonly #symbolSets = new Map<string, Uint8Array>();

  constructor(patterns: readonly (Pattern | undefined)[]) {
    for (const pattern of patterns) {
      const match = this.#add({ kind: "match" });
      // These flags change what a character or an anchor is, so such a pattern is always named.
      const { source, flags } = pattern && !/[muv]/.test(pattern.flags) ? pattern : { source: "", flags: "y" };
      const { alternatives } = new RegExpParser().parsePattern(source);
      const first = this.#alternatives(alternatives, match, flags.includes("i"));
      this.firsts.push(first);
      if (!flags.includes("y")) this.floating.push(first);
    }
  }

  #add(step: Step): number {
    this.owners.push(this.firsts.length);
    return this.steps.push(step) - 1;
  }

  /** Like the next two, it is given the step that follows, and gives its own first. */
  #alternatives(alternatives: readonly AST.Alternative[], next: number, ignoresCase: boolean): number {
    const nexts = alternatives.map(({ elements }) =>
      elements.reduceRight((after, element) => this.#element(element, after, ignoresCase), next)
    );
    return nexts.length === 1 ? nexts[0] : this.#add({ kind: "choice", nexts });
  }

  #element(element: AST.Element, next: number, ignoresCase: boolean): number {
    switch (element.type) {
      case "Group":
        return this.#alternatives(
          element.alternatives,
          next,
          ignoresCase || Boolean(element.modifiers?.add.ignoreCase),
        );
      case "CapturingGroup":
        return this.#alternatives(element.alternatives, next, ignoresCase);
      case "Quantifier":
        return this.#repeat(element, (after) => this.#element(element.element, after, ignoresCase), next);
      case "Backreference":
        return this.#repeat(
          { min: 0, max: Infinity },
          (after) => this.#add({ kind: "symbol", takes: ANY_SYMBOL, next: after }),
          next,
        );
      case "Assertion":
        return element.kind === "start" || element.kind === "end" ? this.#anchor(element, next) : next;
      default:
        return this.#add({ kind: "symbol", takes: this.#symbolsOf(element, ignoresCase), next });
    }
  }

  #repeat({ min, max }: { min: number; max: number }, once: (next: number) => number, next: number): number {
    let first = next;
    if (max > EXACT_REPEATS) {
      const nexts = [next];
      first = this.#add({ kind: "choice", nexts });
      nexts.push(once(first));
    } else {
      for (let count = min; count < max; count++) first = this.#add({ kind: "choice", nexts: [once(first), next] });
    }
    for (let count = 0; count < Math.min(min, EXACT_REPEATS); count++) first = once(first);
    return first;
  }

  /** In a group with `m` it holds at any line, and so is taken to hold anywhere. */
  #anchor(anchor: AST.EdgeAssertion, next: number): number {
    for (let node = anchor as AST.Node | null; node; node = node.parent) {
      if (node.type === "Group" && node.modifiers?.add.multiline) return next;
    }
    return this.#add({ kind: anchor.kind, next });
  }

  /** The engine itself says which ASCII characters it takes. */
  #symbolsOf(element: AST.Element, ignoresCase: boolean): Uint8Array {
    const isCharacter = element.type === "Character";
    const source = isCharacter ? `\\u${element.value.toString(16).padStart(4, "0")}` : element.raw;
    const key = `${ignoresCase} ${source}`;
    let takes = this.#symbolSets.get(key);
    if (takes) return takes;
    // A negated class takes less if it ignores case, and a group may have switched that off again.
    const patterns = (ignoresCase ? ["s", "is"] : ["s"]).map((flags) => new RegExp(source, flags));
    takes = ANY_SYMBOL.map((_, code) => Number(patterns.some((pattern) => pattern.test(String.fromCharCode(code)))));
    takes[NOT_ASCII] = Number(!isCharacter || element.value >= NOT_ASCII);
    this.#symbolSets.set(key, takes);
    return takes;
  }
}
