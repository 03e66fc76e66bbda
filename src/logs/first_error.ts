// Finds the first error of an input, for a sender whose display may miss it.
import type { Clock } from "../clock.ts";
import { linesOf } from "../text/encoding.ts";
import { Filter } from "./filter.ts";
import { startsError } from "./store/line.ts";
import { LogParser } from "./parser.ts";
import { InputQueue, Scheduler } from "./queue.ts";

export class FirstError {
  /** After a skip, no error is known to be the first. */
  #state: "looking" | "skipped" | { readonly text: string } = "looking";
  readonly #parser = new LogParser(new Filter({ level: "error" }));
  readonly #queue: InputQueue;

  constructor(clock: Clock) {
    this.#queue = new InputQueue(
      new Scheduler(clock),
      () => this.#state = this.#state === "looking" ? "skipped" : this.#state,
    );
  }

  get text(): string | undefined {
    return typeof this.#state === "object" ? this.#state.text : undefined;
  }

  /** Takes whole lines. */
  push(lines: Uint8Array): void {
    if (this.#state === "looking") this.#queue.push(lines, (piece) => this.#search(piece));
  }

  drained(): Promise<void> | undefined {
    return this.#queue.drained();
  }

  #search(piece: Uint8Array): void {
    const error = this.#state === "looking" && this.#parser.parse(linesOf(piece))!.find(startsError);
    if (error) this.#state = { text: error.text };
  }
}
