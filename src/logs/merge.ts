// Puts the lines that several files held already into the order of their times.
import type { Origin } from "./store/line.ts";
import type { ParsedLine } from "./records/parsed_line.ts";

const BATCH_LINES = 256;

interface Waiting {
  readonly line: ParsedLine;
  readonly origin: Origin;
}

/** One file's lines, which keep their order whatever their times. */
export class Lane {
  /** The next is the last. */
  #waiting: Waiting[] = [];
  #hasEnded = false;
  /** When the next line was written. Lines above the first that has a time go with that one. */
  nextTime = Infinity;

  /** `readMore` resolves when the next piece has been added, with false if that was the last. */
  constructor(private readonly readMore: () => Promise<boolean>) {}

  get isEmpty(): boolean {
    return this.#waiting.length === 0;
  }

  /** Whether the next line belongs to the one before. */
  get continues(): boolean {
    return !this.isEmpty && this.#waiting.at(-1)!.line.kind !== "record";
  }

  add(lines: readonly ParsedLine[], origin: Origin): void {
    this.#waiting = lines.map((line) => ({ line, origin })).reverse().concat(this.#waiting);
    this.nextTime = this.#waiting.findLast(({ line }) => line.writtenAt !== undefined)?.line.writtenAt ?? origin.time;
  }

  async fill(): Promise<void> {
    while (this.isEmpty && !this.#hasEnded) this.#hasEnded = !await this.readMore();
  }

  take(): Waiting {
    const next = this.#waiting.pop()!;
    this.nextTime = this.#waiting.at(-1)?.line.writtenAt ?? this.nextTime;
    return next;
  }
}

/** Gives the lines in batches. Of equal times the first lane's comes first. */
export async function* merge(lanes: readonly Lane[]): AsyncGenerator<Waiting[]> {
  // The lane whose line is next is the last.
  const ranked: { lane: Lane; index: number }[] = [];
  const rank = (lane: Lane, index: number) => {
    let low = 0;
    for (let high = ranked.length; low < high;) {
      const middle = (low + high) >> 1;
      const other = ranked[middle];
      if ((other.lane.nextTime - lane.nextTime || other.index - index) > 0) low = middle + 1;
      else high = middle;
    }
    if (!lane.isEmpty) ranked.splice(low, 0, { lane, index });
  };
  for (const [index, lane] of lanes.entries()) {
    await lane.fill();
    rank(lane, index);
  }
  const batch: Waiting[] = [];
  while (ranked.length > 0) {
    const { lane, index } = ranked.pop()!;
    do {
      batch.push(lane.take());
      if (batch.length === BATCH_LINES) yield batch.splice(0);
      if (lane.isEmpty) await lane.fill();
    } while (lane.continues);
    rank(lane, index);
  }
  yield batch;
}
