import type { Clock } from "../clock.ts";

/** Further behind than this, as after a suspension or on a slow port, a script goes on from now and does not rush. */
const CATCH_UP_MS = 1000;

/** A script's own time. Each sleep ends at a planned moment, so the time that statements take does not add up. */
export class Timeline {
  /** Its start, and the sum of its sleeps. */
  time: number;
  #planned: number;
  /** The real moment at which the module will have had all the time that the script gave it. */
  #rested = 0;

  constructor(private readonly clock: Clock, private readonly signal?: AbortSignal) {
    this.time = this.#planned = clock.now();
  }

  /** Counts from now, after time spent waiting for input. */
  restart(): void {
    this.#planned = this.clock.now();
  }

  sleep(ms: number): Promise<void> {
    if (this.clock.now() - this.#planned > CATCH_UP_MS) this.restart();
    this.time += ms;
    this.#planned += ms;
    this.#rested += ms;
    return this.clock.until(this.#planned, this.signal);
  }

  noteWrite(): void {
    this.#rested = this.clock.now();
  }

  /** Catching up shortens sleeps, which must not make a busy flag read differently. */
  beforeRead(): Promise<void> {
    return this.clock.until(this.#rested, this.signal);
  }
}
