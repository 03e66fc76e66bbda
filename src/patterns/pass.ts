// One pass over a text for several tables of patterns.
import type { Automaton } from "./automaton.ts";
import type { Pattern } from "./graph.ts";

export interface Table<Item = unknown> {
  readonly items: readonly Item[];
  /** Asked only when an automaton is built. An item that has no pattern is always named. */
  patternOf(item: Item): Pattern | undefined;
}

/** The items of each table that can match. */
type Named = readonly (readonly unknown[])[];

export class Pass {
  readonly #tables: Table[] = [];
  #automaton?: Automaton<Named>;
  /** The tables are asked about one text in turn. That is quickest with the very same string. */
  #lastText = "";
  #lastNamed: Named = [];

  /** Gives its number. */
  add(table: Table): number {
    return this.#tables.push(table) - 1;
  }

  /** Nothing if no automaton knows that table. */
  candidates(tableNumber: number, text: string): readonly unknown[] | undefined {
    if (this.#automaton && text !== this.#lastText) {
      this.#lastNamed = this.#automaton.run(text);
      this.#lastText = text;
    }
    return this.#lastNamed[tableNumber];
  }

  async useAutomaton(isUsed: boolean): Promise<void> {
    const { Automaton } = await import("./automaton.ts");
    const tables = [...this.#tables];
    const patterns = tables.flatMap(({ items, patternOf }) => items.map((item) => patternOf(item)));
    this.#automaton = isUsed ? new Automaton(patterns, (indexes) => itemsAt(indexes, tables)) : undefined;
    this.#lastNamed = this.#automaton?.run(this.#lastText) ?? [];
  }
}

/** The indexes count through all the tables. */
function itemsAt(indexes: readonly number[], tables: readonly Table[]): Named {
  let index = 0;
  return tables.map(({ items }) => items.filter(() => indexes.includes(index++)));
}
