// Regular expressions as one graph of steps. Where a graph cannot be exact it lets more through: \b and most
// look-arounds hold, a back-reference takes any text, a long repeat is endless, a pattern ends at a gap such as `.*`,
// and all that is not ASCII is one symbol.
import { type AST, RegExpParser } from "@eslint-community/regexpp";

/** A sticky one is looked for at the start, and any other anywhere. */
export type Pattern = Pick<RegExp, "source" | "flags">;

/** The symbols are the codes of ASCII, of which the last stands for all later ones too. */
export const OTHER_SYMBOL = 127;
/** A repeat up to this count is spelled out. */
const EXACT_REPEATS = 4;

export type Step =
  /** Takes one symbol, if its place in `takes` is set. */
  | { readonly kind: "symbol"; readonly takes: Uint8Array; readonly next: number }
  | { readonly kind: "choice"; readonly nexts: number[] }
  | { readonly kind: "start" | "end"; readonly next: number }
  | { readonly kind: "match" };

const ANY_SYMBOL = new Uint8Array(OTHER_SYMBOL + 1).fill(1);

const ASCII = String.fromCharCode(...ANY_SYMBOL.keys());
const symbolSets = new Map<string, Uint8Array>();

const isAnchored = ({ elements: [first] }: AST.Alternative) => first?.type === "Assertion" && first.kind === "start";

export class Graph {
  readonly steps: Step[] = [];
  /** For each step, the index of its pattern. */
  readonly owners: number[] = [];
  /** The first step of each pattern, and those of the patterns that may begin anywhere. */
  readonly firsts: number[] = [];
  readonly floating: number[] = [];
  /** Of the pattern that is being added: its last step, and whether it may ignore case. */
  #match = 0;
  #ignoresCase = false;

  constructor(patterns: readonly (Pattern | undefined)[]) {
    for (const pattern of patterns) {
      this.#match = this.#add({ kind: "match" });
      // These flags change what a character or an anchor is, so such a pattern is always named.
      const { source, flags } = pattern && !/[muv]/.test(pattern.flags) ? pattern : { source: "", flags: "y" };
      const { alternatives } = new RegExpParser().parsePattern(source);
      // V8 can let a group's `i` leak into the rest of a pattern, as in `(?= (?!(?i:xx|y))[A-Z])`.
      this.#ignoresCase = flags.includes("i") || /\(\?[ms]*i/.test(source);
      const first = this.#alternatives(alternatives, this.#match);
      this.firsts.push(first);
      if (!flags.includes("y") && !alternatives.every(isAnchored)) this.floating.push(first);
    }
  }

  #add(step: Step): number {
    this.owners.push(this.firsts.length);
    return this.steps.push(step) - 1;
  }

  /** Like the next two, it is given the step that follows, and gives its own first. */
  #alternatives(alternatives: readonly AST.Alternative[], next: number): number {
    const nexts = alternatives.map(({ elements }) =>
      elements.reduceRight((after, element) => this.#element(element, after), next)
    );
    return nexts.length === 1 ? nexts[0] : this.#add({ kind: "choice", nexts });
  }

  #element(element: AST.Element, next: number): number {
    switch (element.type) {
      case "Group":
      case "CapturingGroup":
        return this.#alternatives(element.alternatives, next);
      case "Quantifier":
        if (this.#isGap(element)) return this.#match;
        return this.#repeat(element, (after) => this.#element(element.element, after), next);
      case "Backreference":
        return this.#repeat(
          { min: 0, max: Infinity },
          (after) => this.#add({ kind: "symbol", takes: ANY_SYMBOL, next: after }),
          next,
        );
      case "Assertion":
        if (element.kind === "start" || element.kind === "end") return this.#anchor(element, next);
        // With nothing after it, to look ahead is the same as to go on.
        return element.kind === "lookahead" && !element.negate && next === this.#match
          ? this.#alternatives(element.alternatives, next)
          : next;
      default:
        return this.#add({ kind: "symbol", takes: symbolsOf(element, this.#ignoresCase), next });
    }
  }

  /** One that takes any words. To follow a pattern across it would double the number of states. */
  #isGap({ max, element }: AST.Quantifier): boolean {
    if (max <= EXACT_REPEATS || (element.type !== "CharacterSet" && element.type !== "CharacterClass")) return false;
    const takes = symbolsOf(element, this.#ignoresCase);
    return [..." ez,"].every((character) => takes[character.charCodeAt(0)]);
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
}

/** Each is worked out once, for all graphs. */
function symbolsOf(element: AST.Element, ignoresCase: boolean): Uint8Array {
  const key = `${ignoresCase} ${element.type === "Character" ? element.value : `set ${element.raw}`}`;
  let takes = symbolSets.get(key);
  if (takes) return takes;
  takes = element.type === "Character"
    ? symbolsOfCharacter(element.value, ignoresCase)
    : symbolsOfSet(element.raw, ignoresCase);
  symbolSets.set(key, takes);
  return takes;
}

function symbolsOfCharacter(code: number, ignoresCase: boolean): Uint8Array {
  const takes = new Uint8Array(ANY_SYMBOL.length);
  const character = String.fromCharCode(code);
  const forms = ignoresCase ? [character, character.toLowerCase(), character.toUpperCase()] : [character];
  for (const form of forms) takes[Math.min(form.charCodeAt(0), OTHER_SYMBOL)] = 1;
  return takes;
}

/** The engine itself says which ASCII characters it takes. */
function symbolsOfSet(source: string, ignoresCase: boolean): Uint8Array {
  const takes = new Uint8Array(ANY_SYMBOL.length);
  // A negated class takes less if it ignores case, and most of the pattern may not.
  const pattern = new RegExp(ignoresCase ? `${source}|(?i:${source})` : source, "gs");
  for (const character of ASCII.match(pattern) ?? []) takes[character.charCodeAt(0)] = 1;
  takes[OTHER_SYMBOL] = 1;
  return takes;
}
