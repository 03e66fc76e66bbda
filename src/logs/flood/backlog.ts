import { HISTORY_BYTES } from "../../limits.ts";
import type { Block } from "../block.ts";
import type { Filter } from "../filter.ts";
import type { Line } from "../records/line.ts";
import { type HasRow, Run } from "../repeats.ts";
import { type Found, lastLines, onlyLineIn, type Search } from "../scan.ts";

/** More than any panel shows. */
export const PANEL_LINES = 16;

const SAMPLES = 8;
const SAMPLE_BYTES = 2048;
/** Lines that come within this time may be given one time of arrival. */
const SAME_ARRIVAL_MS = 10_000;

interface Half {
  readonly buffer: Uint8Array;
  length: number;
  above?: Line;
  isFlood?: boolean;
  /** When its first and last lines came. All are given the time of the last. */
  since?: number;
  arrivedAt?: number;
  /** Set on the older half if it is nothing but this line. */
  repeated?: Line;
}

/** Whole lines of one input that nobody has looked at yet, as bytes in two halves that take turns. */
export class Backlog {
  #label?: string;
  readonly #halves: Half[] = [0, 1].map(() => ({ buffer: new Uint8Array(HISTORY_BYTES), length: 0 }));

  get older(): Block {
    return this.#blockOf(this.#halves[0]);
  }

  get newer(): Block {
    return this.#blockOf(this.#halves[1]);
  }

  get byteCount(): number {
    return this.#halves[0].length + this.#halves[1].length;
  }

  /** False for a block of another input or time, before which the backlog must be cleared. */
  isFor({ label, arrivedAt = 0 }: Block): boolean {
    const { length, since = 0 } = this.#halves[1];
    return label === this.#label && (length === 0 || Math.abs(arrivedAt - since) < SAME_ARRIVAL_MS);
  }

  /** False if the newer half has no room. */
  append({ bytes, label, above, arrivedAt, isFlood }: Block): boolean {
    const newer = this.#halves[1];
    if (newer.length + bytes.length > HISTORY_BYTES) return false;
    if (newer.length === 0) Object.assign(newer, { above, since: arrivedAt });
    newer.arrivedAt = arrivedAt;
    newer.isFlood = isFlood || (newer.length > 0 && newer.isFlood);
    this.#label = label;
    newer.buffer.set(bytes, newer.length);
    newer.length += bytes.length;
    return true;
  }

  /** About how many lines of the newer half pass a filter, judging by samples from all over it. */
  estimate(filter: Filter): number {
    const { bytes, isFlood } = this.newer;
    let [lines, sampled] = [0, 1];
    for (let sample = 0; sample < SAMPLES; sample++) {
      const start = bytes.indexOf(0x0a, Math.floor(bytes.length * sample / SAMPLES)) + 1;
      const part = bytes.subarray(start, bytes.indexOf(0x0a, start + SAMPLE_BYTES) + 1 || bytes.length);
      lines += lastLines({ bytes: part, isFlood }, { filter }).lines.length;
      sampled += part.length;
    }
    return lines * bytes.length / sampled;
  }

  /**
   * Drops the older half, since the newer is a full history. It gives a few of its lines if that is nearly all blank,
   * or with `hasRow` all one row.
   */
  turn(filter?: Filter, hasRow?: HasRow): Line[] {
    const [before, line] = [
      this.#halves[0].repeated,
      this.#halves[1].repeated = hasRow && onlyLineIn(this.newer, filter),
    ];
    const run = line && Object.assign(new Run(hasRow!), { line, length: Infinity });
    const isNeeded = line ? !before?.saysSameAs(line) : lastLines(this.newer, { filter, lines: PANEL_LINES }).isAll;
    const lines = isNeeded ? lastLines(this.older, { filter, lines: PANEL_LINES, run }).lines : [];
    this.#halves.reverse()[1].length = 0;
    return lines;
  }

  clear(): void {
    for (const half of this.#halves) Object.assign(half, { length: 0, repeated: undefined });
  }

  last(search: Search): Found {
    return lastLines([this.older, this.newer], search);
  }

  #blockOf({ buffer, length, above, arrivedAt, isFlood }: Half): Block {
    return { bytes: buffer.subarray(0, length), label: this.#label, above, arrivedAt, isFlood };
  }
}
