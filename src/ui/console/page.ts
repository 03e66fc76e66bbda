// The lines below the panel, while the console is open.
import { gapBefore } from "../../logs/store/history.ts";
import { fullText, type Line } from "../../logs/store/line.ts";
import { readableText } from "../../logs/rows/listing.ts";
import type { Level } from "../../logs/records/levels.ts";
import { INK } from "../../render/blocks/inks.ts";
import type { WriteText } from "../text.ts";
import { counted } from "./status.ts";

const LEVEL_INKS: Record<Level, number> = {
  trace: INK.faint,
  debug: INK.faint,
  info: INK.terminal,
  warn: INK.warning,
  error: INK.error,
  fatal: INK.error,
};

const SIDEWAYS_STEP = 20;

export class ConsolePage {
  /** As it was last drawn. */
  height = 8;
  search = "";
  #form: "readable" | "full" = "readable";
  #sideways = 0;
  readonly #searchTexts = new WeakMap<Line, string>();

  toggleForm(): void {
    this.#form = this.#form === "full" ? "readable" : "full";
  }

  /** In steps to the right. */
  scroll(steps: number): void {
    this.#sideways = Math.max(0, this.#sideways + steps * SIDEWAYS_STEP);
  }

  /** A copy of the lines that have the search's text, in any case. */
  matching(lines: readonly Line[]): Line[] {
    const search = this.search.toLowerCase();
    return lines.filter((line) => search === "" || this.#searchTextOf(line).includes(search));
  }

  /** How many lines from the start fill the page. */
  linesOnFirstPage(lines: readonly Line[]): number {
    let count = 0;
    for (let rows = 0; count < lines.length; count++) {
      rows += this.#gapAt(lines, count) > 0 ? 2 : 1;
      if (rows > this.height) break;
    }
    return Math.max(1, count);
  }

  /** Draws the lines before `end`, as far back as there is room. */
  draw(write: WriteText, top: number, lines: readonly Line[], end = lines.length): void {
    const rows: { text: string; ink: number }[] = [];
    for (let index = end - 1; index >= 0 && rows.length < this.height; index--) {
      const line = lines[index];
      const text = this.#form === "full" ? fullText(line) : readableText(line);
      rows.push({ text: text.slice(this.#sideways).toWellFormed(), ink: LEVEL_INKS[line.level ?? "info"] });
      const gap = this.#gapAt(lines, index);
      if (gap > 0) rows.push({ text: `-- ${counted(gap, "line")} skipped --`, ink: INK.faint });
    }
    rows.slice(0, this.height).reverse().forEach(({ text, ink }, row) => write(0, top + row, text, ink));
  }

  #gapAt(lines: readonly Line[], index: number): number {
    return index > 0 && this.search === "" ? gapBefore(lines[index], lines[index - 1].sequence) : 0;
  }

  /** Either form can be searched, whichever is shown. */
  #searchTextOf(line: Line): string {
    let text = this.#searchTexts.get(line);
    if (text === undefined) {
      text = (line.record.isJson ? `${readableText(line)}\n${fullText(line)}` : readableText(line)).toLowerCase();
      this.#searchTexts.set(line, text);
    }
    return text;
  }
}
