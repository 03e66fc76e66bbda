import { Alarm, type Clock } from "./clock.ts";
import { STALL_MS, UNWRITTEN_CHARACTERS } from "./limits.ts";

/** Small enough that a slow reader is not taken for one that has stopped. */
const PIECE_CHARACTERS = 16_384;

interface QueueOptions {
  readonly clock: Clock;
  write(text: string): Promise<void> | void;
  /** Nothing more is written after an error. */
  onError?(error: unknown): void;
  /** If given, `ready` stops waiting for a write that has taken too long. */
  onStall?(): void;
}

/** Text on its way to something that may stop taking it. */
export class OutputQueue {
  #state: "flowing" | "stalled" | "failed" = "flowing";
  readonly #pieces: string[] = [];
  #characters = 0;
  #writing?: Promise<void>;
  #unblock?: PromiseWithResolvers<void>;
  readonly #stall: Alarm;

  constructor(private readonly options: QueueOptions) {
    this.#stall = new Alarm(options.clock, () => {
      this.#state = "stalled";
      this.#unblock?.resolve();
      options.onStall?.();
    });
  }

  /** False if the text was dropped because too much is waiting. */
  push(text: string): boolean {
    if (this.#state === "failed") return true;
    if (this.#characters > UNWRITTEN_CHARACTERS) return false;
    this.#characters += text.length;
    if (this.#pieces.at(-1)?.length! < PIECE_CHARACTERS) this.#pieces[this.#pieces.length - 1] += text;
    else this.#pieces.push(text);
    this.#writing ??= this.#writeAll();
    return true;
  }

  /** What a source waits for. */
  ready(): Promise<void> | undefined {
    return this.#state === "flowing" ? this.#unblock?.promise : undefined;
  }

  drained(): Promise<void> | undefined {
    return this.#writing;
  }

  async #writeAll(): Promise<void> {
    const { write, onError, onStall } = this.options;
    const unblock = this.#unblock = Promise.withResolvers();
    try {
      // Lets the present run of pushes finish.
      await Promise.resolve();
      for (let piece; (piece = this.#pieces.shift()) !== undefined; this.#characters -= piece.length) {
        if (onStall && this.#state === "flowing") this.#stall.set(STALL_MS);
        await write(piece);
      }
      this.#state = "flowing";
    } catch (error) {
      this.#state = "failed";
      onError?.(error);
    }
    this.#stall.clear();
    this.#writing = this.#unblock = undefined;
    unblock.resolve();
  }
}
