// The console's search: plain text, in any letter case.
import { readableParts } from "../../logs/rows/history_text.ts";
import { fullText, type Line } from "../../logs/store/line.ts";

const searchedTexts = new WeakMap<Line, string>();

/** Either form can be searched, whichever is shown. */
function searchedText(line: Line): string {
  if (!searchedTexts.has(line)) {
    const { date, text } = readableParts(line);
    searchedTexts.set(line, `${date} ${line.record.isJson ? text : ""}\n${fullText(line)}`);
  }
  return searchedTexts.get(line)!;
}

const startsRecord = ({ kind }: Line) => kind !== "frame" && kind !== "continuation";

export class Search {
  readonly #pattern: RegExp;

  constructor(readonly text: string) {
    this.#pattern = new RegExp(RegExp.escape(text), "giu");
  }

  readonly isIn = (line: Line): boolean => searchedText(line).search(this.#pattern) >= 0;

  /** The records that have it, each with all of its frames. */
  filter(lines: readonly Line[]): Line[] {
    const records: Line[][] = [];
    for (const line of lines) {
      if (startsRecord(line) || records.length === 0) records.push([line]);
      else records.at(-1)!.push(line);
    }
    return records.filter((record) => record.some(this.isIn)).flat();
  }

  /** Where in a text each match starts and ends. */
  spansIn(text: string): [number, number][] {
    return [...text.matchAll(this.#pattern)].map(({ 0: found, index }) => [index, index + found.length]);
  }
}
