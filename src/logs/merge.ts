// Puts the lines that several files held already into the order of their times.
import type { Origin } from "./line.ts";
import type { ParsedLine } from "./records/line.ts";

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

/** Of equal times the first lane's comes first. `add` may give a promise, to hold the merge up. */
export async function merge(
  lanes: readonly Lane[],
  add: (line: ParsedLine, origin: Origin) => Promise<void> | undefined,
): Promise<void> {
  for (const lane of lanes) await lane.fill();
  let active = lanes.filter(({ isEmpty }) => !isEmpty);
  while (active.length > 0) {
    const lane = active.reduce((first, each) => each.nextTime < first.nextTime ? each : first);
    do {
      const { line, origin } = lane.take();
      const wait = add(line, origin);
      if (wait) await wait;
      if (lane.isEmpty) await lane.fill();
    } while (lane.continues);
    if (lane.isEmpty) active = active.filter((each) => each !== lane);
  }
}
