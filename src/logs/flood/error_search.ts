import { Alarm, type Clock } from "../../clock.ts";
import type { Block } from "../block.ts";
import { createFilter, type Filter } from "../filter.ts";
import type { Line } from "../records/line.ts";
import { lastLines } from "../scan.ts";

/** A flood is searched while it stays within both of these in each period, so that it is never held up. */
const SEARCH = { periodMs: 200, bytes: 8_000_000, ms: 60 };
/** Blocks wait for a pause this long, or a period, by when a flood that is too fast to search has shown it. */
const PAUSE_MS = 30;
/** An alarm that is this late shows that vfd was busy, and not that the input paused. */
const LATE_MS = 5;

/** Frees a copy at once, where a collection might not come for seconds. */
const free = ({ bytes }: Block) => void (bytes.buffer as ArrayBuffer).transfer(0);

/** Finds the errors in a flood that pass a filter. */
export class ErrorSearch {
  /** Whether every block has been searched. */
  isComplete = true;
  readonly #errors: Filter;
  readonly #alarm: Alarm;
  readonly #waiting: Block[] = [];
  #dueAt = 0;
  #pauseEndsAt = 0;
  #period = { start: -Infinity, bytes: 0, ms: 0, followsFlood: false };

  constructor(
    private readonly clock: Clock,
    filter: Filter | undefined,
    private readonly onErrors: (lines: Line[]) => void,
  ) {
    this.#alarm = new Alarm(clock, () => {
      const now = clock.now();
      if (now > this.#pauseEndsAt + LATE_MS && now < this.#dueAt) this.#awaitPause();
      else this.flush();
    });
    this.#errors = {
      prefilter: createFilter({ level: "error" })!.prefilter,
      inTime: filter?.inTime,
      accepts: (line) => line.startsError && (filter?.accepts(line) ?? true),
    };
  }

  get hasWaiting(): boolean {
    return this.#waiting.length > 0;
  }

  add(block: Block): void {
    const [now, { start, bytes, ms }] = [this.clock.now(), this.#period];
    if (now - start >= SEARCH.periodMs) {
      const followsFlood = bytes > SEARCH.bytes && now - start < 2 * SEARCH.periodMs;
      // One block can take longer than a whole period, so what was overspent is carried on.
      const owedMs = Math.max(0, ms - (now - start) / SEARCH.periodMs * SEARCH.ms);
      this.#period = { start: now, bytes: 0, ms: owedMs, followsFlood };
    }
    this.#period.bytes += block.bytes.length;
    if (this.#isOverspent) {
      this.#waiting.splice(0).forEach(free);
      this.isComplete = false;
      return;
    }
    this.#waiting.push({ ...block, bytes: new Uint8Array(block.bytes) });
    if (this.#waiting.length === 1) this.#dueAt = now + SEARCH.periodMs;
    this.#awaitPause();
  }

  /** Searches what is waiting, now. */
  flush(): void {
    this.#alarm.clear();
    for (const block of this.#waiting.splice(0)) {
      if (this.#isOverspent) this.isComplete = false;
      else this.#search(block);
      free(block);
    }
  }

  #search(block: Block): void {
    const start = this.clock.now();
    const { lines } = lastLines(block, { filter: this.#errors });
    this.#period.ms += this.clock.now() - start;
    this.onErrors(lines);
  }

  #awaitPause(): void {
    const now = this.clock.now();
    this.#pauseEndsAt = Math.min(now + PAUSE_MS, this.#dueAt);
    this.#alarm.set(this.#pauseEndsAt - now);
  }

  get #isOverspent(): boolean {
    const { followsFlood, bytes, ms } = this.#period;
    return followsFlood || bytes > SEARCH.bytes || ms > SEARCH.ms;
  }
}
