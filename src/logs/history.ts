import { COUNTED_REPEATS, HISTORY_CHARACTERS, HISTORY_LINES } from "../limits.ts";
import type { Line } from "./line.ts";

/** The latest lines, oldest first. */
export class History {
  readonly #lines: Line[] = [];
  #characters = 0;

  get lines(): readonly Line[] {
    return this.#lines;
  }

  add(lines: readonly Line[]): void {
    for (const line of lines) {
      // Past what a row can tell of, the newest repeat replaces the one before, and so pushes out nothing else.
      if (line.repeats > COUNTED_REPEATS + 1) this.#dropLastRepeat();
      this.#lines.push(line);
      this.#characters += line.text.length;
    }
    let dropped = 0;
    while (this.#lines.length - dropped > HISTORY_LINES || this.#characters > HISTORY_CHARACTERS) {
      this.#characters -= this.#lines[dropped++].text.length;
    }
    this.#lines.splice(0, dropped);
  }

  /** Its frames go with it. */
  #dropLastRepeat(): void {
    for (let line; (line = this.#lines.pop());) {
      this.#characters -= line.text.length;
      if (line.repeats > 1) return;
    }
  }
}
