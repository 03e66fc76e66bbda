import type { Clock } from "../clock.ts";
import type { Block } from "./block.ts";
import { createFilter, type Filter } from "./filter.ts";
import type { Line } from "./records/line.ts";
import { lastLines } from "./scan.ts";

/** Input is searched for errors while it stays within both of these in each period, so that it is never held up. */
const SEARCH = { periodMs: 200, bytes: 8_000_000, ms: 60 };

interface Held {
  readonly line: Line;
  /** Set while it is on the panel. */
  endsAt?: number;
}

/** Keeps an error on the panel for a while. One more may wait its turn, and a later one takes its place. */
export class ErrorHold {
  #held: Held[] = [];
  readonly #errors?: Filter;
  #period = { start: -Infinity, bytes: 0, ms: 0, followsFlood: false };

  /** Without `isEnabled` nothing is ever held. */
  constructor(private readonly clock: Clock, isEnabled: boolean, filter?: Filter) {
    const errors = isEnabled ? createFilter({ level: "error" }) : undefined;
    this.#errors = errors && {
      prefilter: errors.prefilter,
      inTime: filter?.inTime,
      accepts: (line) => !line.isContinuation && errors.accepts(line) && (filter?.accepts(line) ?? true),
    };
  }

  search(block: Block): void {
    if (!this.#errors) return;
    const start = this.clock.now();
    if (start - this.#period.start >= SEARCH.periodMs) {
      const followsFlood = this.#period.bytes > SEARCH.bytes && start - this.#period.start < 2 * SEARCH.periodMs;
      this.#period = { start, bytes: 0, ms: 0, followsFlood };
    }
    const period = this.#period;
    period.bytes += block.bytes.length;
    if (period.followsFlood || period.bytes > SEARCH.bytes || period.ms > SEARCH.ms) return;
    this.#expire();
    // With one error held already, only the latest can be the next.
    const wanted = this.#held.length > 0 ? 1 : Infinity;
    for (const line of lastLines(block, { filter: this.#errors, lines: wanted }).lines) {
      this.#held[Math.min(1, this.#held.length)] = { line };
    }
    period.ms += this.clock.now() - start;
  }

  /** The error that must be on the panel now. */
  current(): Line | undefined {
    this.#expire();
    return this.#held[0]?.line;
  }

  /** Starts the time of the errors that were just drawn, and returns how long the current one has left. */
  drawn(isShown: (line: Line) => boolean, holdMsOf: (line: Line) => number): number {
    const now = this.clock.now();
    for (const held of this.#held) {
      held.endsAt = isShown(held.line) ? held.endsAt ?? now + holdMsOf(held.line) : undefined;
    }
    return this.#held[0] ? (this.#held[0].endsAt ?? now + holdMsOf(this.#held[0].line)) - now : 0;
  }

  clear(): void {
    this.#held = [];
  }

  #expire(): void {
    const now = this.clock.now();
    this.#held = this.#held.filter(({ endsAt }) => endsAt === undefined || now < endsAt);
  }
}
