// Input waits here as bytes, and is parsed in short slices of time, so that a flood holds up neither its producer nor the panel.
import { Alarm, type Clock } from "../clock.ts";
import { PIECE_BYTES, QUEUE_BYTES } from "../limits.ts";

const LF = 0x0a;
const PARSE_SLICE_MS = 2;

/** Whole lines of one input. */
interface Block {
  bytes: Uint8Array<ArrayBuffer>;
  parse(piece: Uint8Array): void;
}

export class InputQueue {
  readonly #blocks: Block[] = [];
  /** Bytes since the start: those that have come, and those that have been parsed or skipped. */
  #pushed = 0;
  #taken = 0;
  readonly #waiters = new Set<{ readonly untilTaken: number; resolve(): void }>();
  readonly #nextSlice: Alarm;

  /** With `onSkip`, the oldest input is skipped when the queue overflows. Without, producers must wait for `ready`. */
  constructor(private readonly clock: Clock, private readonly onSkip?: () => void) {
    this.#nextSlice = new Alarm(clock, () => this.#parseSlice());
  }

  /** Takes a copy of whole lines, which `parse` will get a piece at a time. */
  push(lines: Uint8Array, parse: Block["parse"]): void {
    this.#blocks.push({ bytes: new Uint8Array(lines), parse });
    this.#pushed += lines.length;
    while (this.onSkip && this.#length > QUEUE_BYTES) this.#take(this.#length - QUEUE_BYTES, this.onSkip);
    if (!this.#nextSlice.isSet) this.#parseSlice();
  }

  /** Resolves when there is room. Nothing if there is. */
  ready(): Promise<void> | undefined {
    return this.#whenTaken(this.#pushed - QUEUE_BYTES);
  }

  /** Resolves when what has come so far is through, whatever follows it. */
  drained(): Promise<void> | undefined {
    return this.#whenTaken(this.#pushed);
  }

  get #length(): number {
    return this.#pushed - this.#taken;
  }

  #whenTaken(untilTaken: number): Promise<void> | undefined {
    if (this.#taken < untilTaken) return new Promise((resolve) => this.#waiters.add({ untilTaken, resolve }));
  }

  #parseSlice(): void {
    const endsAt = this.clock.now() + PARSE_SLICE_MS;
    while (this.#length > 0 && this.clock.now() < endsAt) this.#take(PIECE_BYTES, this.#blocks[0].parse);
    if (this.#length > 0) this.#nextSlice.set(0);
    for (const waiter of this.#waiters) {
      if (this.#taken < waiter.untilTaken) continue;
      this.#waiters.delete(waiter);
      waiter.resolve();
    }
  }

  /** Takes so many bytes and the rest of their line from the oldest block, or else all of that. */
  #take(length: number, use: Block["parse"]): void {
    const [block] = this.#blocks;
    const { bytes } = block;
    const end = bytes.indexOf(LF, length - 1) + 1 || bytes.length;
    this.#taken += end;
    block.bytes = bytes.subarray(end);
    const isSpent = end === bytes.length;
    if (isSpent) this.#blocks.shift();
    use(bytes.subarray(0, end));
    // This frees it at once, where a collection might not come before a flood had left gigabytes.
    if (isSpent) bytes.buffer.transfer(0);
  }
}
