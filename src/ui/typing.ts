import { LINE_BYTES } from "../limits.ts";
import { INK } from "../render/blocks/inks.ts";
import type { Controls } from "./controls.ts";
import { editLine } from "./keys.ts";
import type { StatusItem } from "./status_line.ts";

/** How much of a long line the status line shows. */
const SHOWN_CHARACTERS = 40;

/** Input typed at the panel itself, for when nothing is piped in. It is a stream of lines, which Ctrl-D ends. */
export class Typing implements Controls {
  readonly input: ReadableStream<Uint8Array>;
  #lines!: ReadableStreamDefaultController<Uint8Array>;
  #line = "";
  #hasEnded = false;

  constructor(private readonly onEdit?: (line: string) => void) {
    this.input = new ReadableStream({
      start: (controller) => void (this.#lines = controller),
      cancel: () => void (this.#hasEnded = true),
    });
  }

  status(): StatusItem[] {
    return this.#hasEnded
      ? []
      : [{ text: `> ${this.#line.slice(-SHOWN_CHARACTERS).toWellFormed()}_`, ink: INK.accent }];
  }

  hints(): string[] {
    return ["Ctrl-D ends"];
  }

  key(key: string): boolean {
    if (this.#hasEnded) return false;
    const isSent = key === "enter" || key === "ctrl-d";
    if (isSent) this.#lines.enqueue(new TextEncoder().encode(key === "enter" ? `${this.#line}\n` : this.#line));
    this.#line = isSent ? "" : editLine(this.#line, key, LINE_BYTES) ?? this.#line;
    this.onEdit?.(this.#line);
    this.#hasEnded = key === "ctrl-d";
    if (this.#hasEnded) this.#lines.close();
    return true;
  }
}
