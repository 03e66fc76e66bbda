// The console's search: plain text, in any letter case.
import { dateOf, stackOf } from "../../logs/rows/history_text.ts";
import { fullText, type Line, startsRecord } from "../../logs/store/line.ts";

const searchedTexts = new WeakMap<Line, string>();

/** Either form can be searched, whichever is shown. */
function searchedText(line: Line): string {
  let text = searchedTexts.get(line);
  if (text !== undefined) return text;
  const { source, message } = line.record;
  text = [fullText(line), `${line.level ?? ""} ${source ? `${source}: ` : ""}${message}`, ...stackOf(line)].join("\n");
  searchedTexts.set(line, text);
  return text;
}

export class Search {
  readonly #pattern: RegExp;
  /** Working out every line's date takes long. */
  readonly #mayBeDate: boolean;

  constructor(readonly text: string) {
    this.#pattern = new RegExp(RegExp.escape(text), "giu");
    this.#mayBeDate = /^[\d: -]*\d[:-][\d: -]*$/.test(text);
  }

  readonly isIn = (line: Line): boolean =>
    this.indexIn(searchedText(line)) >= 0 || (this.#mayBeDate && dateOf(line).includes(this.text));

  indexIn(text: string): number {
    return text.search(this.#pattern);
  }

  /** The records that have it, each with all of its lines. Those of several files may be mixed. */
  filter(lines: readonly Line[]): Line[] {
    const current = new Map<string | undefined, { isFound: boolean }>();
    const records = lines.map((line) => {
      const record = (!startsRecord(line) && current.get(line.label)) || { isFound: false };
      current.set(line.label, record);
      record.isFound ||= this.isIn(line);
      return record;
    });
    return lines.filter((_, index) => records[index].isFound);
  }

  /** Where in a text each match starts and ends. */
  spansIn(text: string): [number, number][] {
    return [...text.matchAll(this.#pattern)].map(({ 0: found, index }) => [index, index + found.length]);
  }
}
