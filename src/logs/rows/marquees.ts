// Where the rows that scroll have got to. Lines that differ only in their numbers are a series, and scroll as one.
import type { Clock } from "../../clock.ts";
import { MARQUEE_REST_STEPS, MARQUEE_STEP_MS, marqueeOffset, marqueeSteps } from "../../text/marquee.ts";
import { Tempo } from "./tempo.ts";

interface Marquee {
  step: number;
  /** That of the longest line of the series. */
  overflow: number;
  /** It does not start to scroll while other series come closer together than this. */
  leastGapMs: number;
}

export interface Scrolling extends Omit<Marquee, "step"> {
  readonly series: string;
}

export function seriesOf(text: string): string {
  return text.replace(/ *\d+(?:[.,:]\d+)*/g, "0");
}

export class Marquees {
  #bySeries = new Map<string, Marquee>();
  #newestSeries?: string;
  readonly #tempo = new Tempo();

  constructor(private readonly clock: Clock) {}

  get isEmpty(): boolean {
    return this.#bySeries.size === 0;
  }

  /** A line that goes on with the newest series interrupts nobody's reading. */
  noteNewest(series: string): void {
    if (series !== this.#newestSeries) this.#tempo.noteRow(this.clock.now());
    this.#newestSeries = series;
  }

  /** Takes the rows that are to scroll from now on. A series that was scrolling goes on from where it is. */
  keep(rows: readonly Scrolling[]): void {
    const before = this.#bySeries;
    this.#bySeries = new Map();
    for (const [series, members] of Map.groupBy(rows, ({ series }) => series)) {
      const overflow = Math.max(...members.map((member) => member.overflow));
      const leastGapMs = Math.min(...members.map((member) => member.leastGapMs));
      const step = Math.min(before.get(series)?.step ?? 0, marqueeSteps(overflow) - 1);
      this.#bySeries.set(series, { step, overflow, leastGapMs });
    }
  }

  rewind(): void {
    for (const marquee of this.#bySeries.values()) marquee.step = 0;
  }

  step(): void {
    for (const marquee of this.#bySeries.values()) {
      const waits = marquee.step === MARQUEE_REST_STEPS &&
        this.#tempo.isFasterThan(marquee.leastGapMs, this.clock.now());
      if (!waits) marquee.step = (marquee.step + 1) % marqueeSteps(marquee.overflow);
    }
  }

  /** How many cells have gone off the left edge. */
  offsetOf(series: string): number {
    const marquee = this.#bySeries.get(series);
    return marquee ? marqueeOffset(marquee.step, marquee.overflow) : 0;
  }

  passLeftMs(series: string): number {
    const marquee = this.#bySeries.get(series);
    return marquee ? (marqueeSteps(marquee.overflow) - 1 - marquee.step) * MARQUEE_STEP_MS : 0;
  }
}
