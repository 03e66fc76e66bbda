// Input waits here as bytes, and is parsed in short slices of time, so that a flood holds up neither its producer, nor
// the other inputs, nor the panel.
import { ByteQueue } from "../byte_queue.ts";
import { Alarm, type Clock } from "../clock.ts";
import { ALL_QUEUES_BYTES, PIECE_BYTES, QUEUE_BYTES } from "../limits.ts";
import { expectManyTexts } from "../patterns/pattern_set.ts";

const PARSE_SLICE_MS = 2;
/** With so much waiting, it pays to build the parser's automata at once. */
const MANY_LINES_BYTES = 2 * 1024 * 1024;
/** A socket or a pipe is emptied only while nothing else goes on, so the parsing pauses during a flood. */
const PAUSE = { ms: 1, everyMs: 16 };
/** An input floods if it brings its queue past this size, and is taken to go on for this long. */
const FLOOD = { bytes: 128 * 1024, ms: 100 };

type Parse = (piece: Uint8Array) => void;

/** One input's. */
export class InputQueue {
  readonly #bytes = new ByteQueue<Parse>();
  readonly #waiters = new Set<{ readonly untilTaken: number; resolve(): void }>();

  /** With `onSkip`, its oldest lines are skipped when it overflows. Without, its producer must wait for `ready`. */
  constructor(private readonly scheduler: Scheduler, readonly onSkip?: () => void) {}

  get length(): number {
    return this.#bytes.length;
  }

  /** Takes a copy of whole lines, which `parse` will get a piece at a time. */
  push(lines: Uint8Array, parse: Parse): void {
    this.#bytes.push(lines, parse);
    if (this.length > MANY_LINES_BYTES) expectManyTexts();
    this.skip(this.length - QUEUE_BYTES);
    this.scheduler.serve(this);
  }

  /** Resolves when there is room. Nothing if there is. */
  ready(): Promise<void> | undefined {
    return this.#whenTaken(this.#bytes.end - (this.scheduler.excess > 0 ? 0 : QUEUE_BYTES));
  }

  /** Resolves when what has come so far is through, whatever follows it. */
  drained(): Promise<void> | undefined {
    return this.#whenTaken(this.#bytes.end);
  }

  parsePiece(): void {
    this.#bytes.take(PIECE_BYTES, (piece, parse) => parse(piece));
    this.#wakeWaiters();
  }

  /** Drops at least so many of its oldest bytes, if it may. */
  skip(bytes: number): void {
    if (!this.onSkip || !this.#bytes.cutTo(Math.max(0, this.length - bytes))) return;
    this.onSkip();
    this.#wakeWaiters();
  }

  #whenTaken(untilTaken: number): Promise<void> | undefined {
    if (this.#bytes.start < untilTaken) return new Promise((resolve) => this.#waiters.add({ untilTaken, resolve }));
  }

  #wakeWaiters(): void {
    for (const waiter of this.#waiters) {
      if (this.#bytes.start < waiter.untilTaken) continue;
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
  #pausedAt = 0;
  #floodEndsAt = 0;

  constructor(private readonly clock: Clock) {
    this.#nextSlice = new Alarm(clock, () => this.#parseSlice());
  }

  /** By how much all of them together are over their limit. */
  get excess(): number {
    return this.#waiting.values().reduce((sum, { length }) => sum + length, -ALL_QUEUES_BYTES);
  }

  serve(queue: InputQueue): void {
    this.#waiting.add(queue);
    if (queue.onSkip && queue.length > FLOOD.bytes) this.#floodEndsAt = this.clock.now() + FLOOD.ms;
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
      if (this.clock.now() >= endsAt) return this.#setNextSlice();
      if (queue.length > 0) queue.parsePiece();
      this.#waiting.delete(queue);
      if (queue.length > 0) this.#waiting.add(queue);
    }
  }

  #setNextSlice(): void {
    const now = this.clock.now();
    const pauses = now < this.#floodEndsAt && now - this.#pausedAt > PAUSE.everyMs;
    if (pauses) this.#pausedAt = now;
    this.#nextSlice.set(pauses ? PAUSE.ms : 0);
  }
}
