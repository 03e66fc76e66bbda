import type { Clock } from "../clock.ts";
import { createFilter, type Filter } from "./filter.ts";
import type { Line } from "./line.ts";
import { lastLines } from "./scan.ts";

/** Looking for errors may take this share of the time, and this much at a stretch. Past that a flood goes unsearched. */
const SEARCH_SHARE = 0.03;
const SEARCH_BURST_MS = 60;

interface Held {
  readonly line: Line;
  shownAt?: number;
}

/** Keeps an error on the panel for a while. One more may wait its turn, and a later one takes its place. */
export class ErrorHold {
  #held: Held[] = [];
  readonly #errors?: Filter;
  #allowanceMs = SEARCH_BURST_MS;
  #searchedAt: number;

  constructor(private readonly clock: Clock, private readonly holdMs: number, filter?: Filter) {
    const errors = holdMs === 0 ? undefined : createFilter({ level: "error" });
    this.#errors = errors && { ...errors, accepts: (line) => errors.accepts(line) && (filter?.accepts(line) ?? true) };
    this.#searchedAt = clock.now();
  }

  search(block: Uint8Array, label?: string): void {
    if (!this.#errors) return;
    const start = this.clock.now();
    this.#allowanceMs = Math.min(SEARCH_BURST_MS, this.#allowanceMs + (start - this.#searchedAt) * SEARCH_SHARE);
    this.#searchedAt = start;
    if (this.#allowanceMs <= 0) return;
    this.#expire();
    for (const line of lastLines(block, { filter: this.#errors, label }).lines) {
      this.#held[Math.min(1, this.#held.length)] = { line };
    }
    this.#allowanceMs -= this.clock.now() - start;
  }

  /** The error that must be on the panel now. */
  current(): Line | undefined {
    this.#expire();
    return this.#held[0]?.line;
  }

  /** Starts the time of the errors that were just drawn, and returns how long the current one has left. */
  drawn(isShown: (line: Line) => boolean): number {
    const now = this.clock.now();
    for (const held of this.#held) held.shownAt = isShown(held.line) ? held.shownAt ?? now : undefined;
    return (this.#held[0]?.shownAt ?? now) + this.holdMs - now;
  }

  clear(): void {
    this.#held = [];
  }

  #expire(): void {
    const now = this.clock.now();
    this.#held = this.#held.filter(({ shownAt }) => shownAt === undefined || now < shownAt + this.holdMs);
  }
}
