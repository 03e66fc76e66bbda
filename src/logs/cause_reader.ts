// Finds the cause of a failure in a command's output, for a sender whose display may miss it.
import type { Clock } from "../clock.ts";
import { PIECE_BYTES } from "../limits.ts";
import { linesOf } from "../text/encoding.ts";
import { Filter } from "./filter.ts";
import { LogParser } from "./log_parser.ts";
import { InputQueue, Scheduler } from "./queue.ts";
import { CauseFinder } from "./store/cause.ts";
import { lineOf, startsError } from "./store/line.ts";

export class CauseReader {
  readonly #finder = new CauseFinder();
  readonly #parser = new LogParser(new Filter({ level: "error" }));
  readonly #queue: InputQueue;

  constructor(private readonly clock: Clock) {
    this.#queue = new InputQueue(new Scheduler(clock), () => {});
  }

  get text(): string | undefined {
    return this.#finder.error?.text ?? this.#finder.lastText;
  }

  /** Takes whole lines. */
  push(lines: Uint8Array): void {
    this.#finder.noteRawLines(linesOf(lines.subarray(-PIECE_BYTES)));
    this.#queue.push(lines, (piece) => this.#search(linesOf(piece)));
  }

  drained(): Promise<void> | undefined {
    return this.#queue.drained();
  }

  #search(rawLines: readonly string[]): void {
    const errors = this.#parser.parse(rawLines)!.filter(startsError);
    for (const error of errors) this.#finder.noteError(lineOf(error, { time: this.clock.date() }));
  }
}
