import { HISTORY_BYTES, HISTORY_LINES } from "../limits.ts";
import { Backlog, PANEL_LINES } from "./backlog.ts";
import type { Line } from "./records/line.ts";
import { type Block, lastLines } from "./scan.ts";

/** The end of some lines, long enough to hold `count` that are not stack frames. */
export function withFrames(lines: readonly Line[], count: number): Line[] {
  let start = lines.length;
  for (let found = 0; start > 0 && found < count; start--) if (!lines[start - 1].owner) found++;
  return lines.slice(start);
}

/** The latest lines. New input waits as bytes and becomes lines only when someone asks, so a flood costs one copy. */
export class History {
  readonly #backlog = new Backlog();
  readonly #lines: Line[] = [];
  #characters = 0;
  #serial = 0;

  add(block: Block): void {
    const backlog = this.#backlog;
    if (!backlog.isFor(block)) this.#settle();
    if (backlog.append(block)) return;
    // The newer half is a full history by itself. A few older lines are kept in case it is all blank.
    this.#keep(lastLines(backlog.older, { lines: PANEL_LINES }).lines);
    backlog.turn();
    if (!backlog.append(block)) this.addLines(lastLines(block, { lines: HISTORY_LINES }).lines);
  }

  addLines(lines: readonly Line[]): void {
    this.#settle();
    this.#keep(lines);
  }

  /** The last few lines, oldest first, with their stack frames besides. */
  newest(count: number): Line[] {
    const { lines, isAll } = this.#backlog.last({ lines: count });
    if (!isAll) return lines;
    this.#backlog.clear();
    this.#keep(lines);
    return withFrames(this.#lines, count);
  }

  /** Every line that is kept, oldest first. */
  all(): readonly Line[] {
    this.#settle();
    return this.#lines;
  }

  #settle(): void {
    this.#keep(this.#backlog.last({ lines: HISTORY_LINES, characters: HISTORY_BYTES }).lines);
    this.#backlog.clear();
  }

  #keep(lines: readonly Line[]): void {
    for (const line of lines) {
      line.serial = ++this.#serial;
      this.#characters += line.text.length;
      this.#lines.push(line);
    }
    let dropped = 0;
    while (this.#lines.length - dropped > HISTORY_LINES || this.#characters > HISTORY_BYTES) {
      this.#characters -= this.#lines[dropped++].text.length;
    }
    if (dropped > 0) this.#lines.splice(0, dropped);
  }
}
