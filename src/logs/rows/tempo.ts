/** Rows that come closer together than this are one burst. */
const BURST_MS = 250;
const GAPS_KEPT = 5;
/** Rows are still expected for this many times the longest recent gap, and this long for each gap that was seen. */
const PATIENCE = { gaps: 1.5, msEach: 2000 };

/** Judges from how rows have been coming whether the next is about to. */
export class Tempo {
  #lastAt = -Infinity;
  #gaps: number[] = [];

  noteRow(now: number): void {
    if (now - this.#lastAt >= BURST_MS) this.#gaps = [now - this.#lastAt, ...this.#gaps].slice(0, GAPS_KEPT);
    this.#lastAt = now;
  }

  /** Whether rows are coming less than `ms` apart. */
  isFasterThan(ms: number, now: number): boolean {
    const recent = this.#gaps.slice(0, [...this.#gaps, Infinity].findIndex((gap) => gap >= ms));
    return now - this.#lastAt < Math.min(PATIENCE.gaps * Math.max(0, ...recent), PATIENCE.msEach * recent.length);
  }
}
