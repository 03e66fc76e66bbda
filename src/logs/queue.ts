// Input waits here as bytes, and is parsed in short slices of time, so that a flood holds up neither its producer, nor
// the other inputs, nor the panel.
import { Alarm, type Clock } from "../clock.ts";
import { ALL_QUEUES_BYTES, PIECE_BYTES, QUEUE_BYTES } from "../limits.ts";

const LF = 0x0a;
const PARSE_SLICE_MS = 2;

interface Block {
  /** Whole lines. */
  bytes: Uint8Array<ArrayBuffer>;
  parse(piece: Uint8Array): void;
}

/** One input's. */
export class InputQueue {
  readonly #blocks: Block[] = [];
  /** Bytes since the start: those that have come, and those that have been parsed or skipped. */
  #pushed = 0;
  #taken = 0;
  readonly #waiters = new Set<{ readonly untilTaken: number; resolve(): void }>();

  /** With `onSkip`, its oldest lines are skipped when it overflows. Without, its producer must wait for `ready`. */
  constructor(private readonly scheduler: Scheduler, readonly onSkip?: () => void) {}

  get length(): number {
    return this.#pushed - this.#taken;
  }

  /** Takes a copy of whole lines, which `parse` will get a piece at a time. */
  push(lines: Uint8Array, parse: Block["parse"]): void {
    this.#blocks.push({ bytes: new Uint8Array(lines), parse });
    this.#pushed += lines.length;
    this.skip(this.length - QUEUE_BYTES);
    this.scheduler.serve(this);
  }

  /** Resolves when there is room. Nothing if there is. */
  ready(): Promise<void> | undefined {
    return this.#whenTaken(this.#pushed - (this.scheduler.excess > 0 ? 0 : QUEUE_BYTES));
  }

  /** Resolves when what has come so far is through, whatever follows it. */
  drained(): Promise<void> | undefined {
    return this.#whenTaken(this.#pushed);
  }

  parsePiece(): void {
    this.#take(PIECE_BYTES, this.#blocks[0].parse);
  }

  /** Drops at least so many of its oldest bytes, if it may. */
  skip(bytes: number): void {
    const kept = Math.max(0, this.length - bytes);
    while (this.onSkip && this.length > kept) this.#take(this.length - kept, this.onSkip);
  }

  #whenTaken(untilTaken: number): Promise<void> | undefined {
    if (this.#taken < untilTaken) return new Promise((resolve) => this.#waiters.add({ untilTaken, resolve }));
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
    for (const waiter of this.#waiters) {
      if (this.#taken < waiter.untilTaken) continue;
      this.#waiters.delete(waiter);
      waiter.resolve();
    }
  }
}

/** Serves queues in rotation, a piece at a time. */
export class Scheduler {
  /** The next is the first. */
  readonly #waiting = new Set<InputQueue>();
  readonly #nextSlice: Alarm;

  constructor(private readonly clock: Clock) {
    this.#nextSlice = new Alarm(clock, () => this.#parseSlice());
  }

  /** By how much all of them together are over their limit. */
  get excess(): number {
    return this.#waiting.values().reduce((sum, { length }) => sum + length, -ALL_QUEUES_BYTES);
  }

  serve(queue: InputQueue): void {
    this.#waiting.add(queue);
    // The longest pays, so an input that does not flood never does.
    while (queue.onSkip && this.excess > 0) {
      const longest = this.#waiting.values().reduce((a, b) => b.length > a.length ? b : a);
      longest.skip(Math.min(this.excess, longest.length / 2));
    }
    if (!this.#nextSlice.isSet) this.#parseSlice();
  }

  /** Resolves when what has come to any of them so far is through. */
  async drained(): Promise<void> {
    await Promise.all(this.#waiting.values().map((queue) => queue.drained()));
  }

  #parseSlice(): void {
    const endsAt = this.clock.now() + PARSE_SLICE_MS;
    for (const queue of this.#waiting) {
      if (this.clock.now() >= endsAt) return this.#nextSlice.set(0);
      if (queue.length > 0) queue.parsePiece();
      this.#waiting.delete(queue);
      if (queue.length > 0) this.#waiting.add(queue);
    }
  }
}
