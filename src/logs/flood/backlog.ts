import { HISTORY_BYTES } from "../../limits.ts";
import type { Block } from "../block.ts";
import type { Filter } from "../filter.ts";
import type { Line } from "../records/line.ts";
import { lastLines, type Search } from "../scan.ts";

/** More than any panel shows. */
export const PANEL_LINES = 16;

const SAMPLES = 8;
const SAMPLE_BYTES = 2048;

interface Half {
  readonly buffer: Uint8Array;
  length: number;
  above?: Line;
  isFlood?: boolean;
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

  /** False for a block of another input, before which the backlog must be cleared. */
  isFor({ label }: Block): boolean {
    return label === this.#label;
  }

  /** False if the newer half has no room. */
  append({ bytes, label, above, isFlood }: Block): boolean {
    const newer = this.#halves[1];
    if (newer.length + bytes.length > HISTORY_BYTES) return false;
    if (newer.length === 0) newer.above = above;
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

  /** Drops the older half, since the newer is a full history. It gives a few of its lines, in case that is all blank. */
  turn(filter?: Filter): Line[] {
    const { lines } = lastLines(this.older, { filter, lines: PANEL_LINES });
    this.#halves.reverse()[1].length = 0;
    return lines;
  }

  clear(): void {
    for (const half of this.#halves) half.length = 0;
  }

  /** Its last lines, and whether they are all that it has. */
  last(search: Search & { lines: number }): { lines: Line[]; isAll: boolean } {
    const newer = lastLines(this.newer, search);
    if (!newer.isAll) return newer;
    const found = newer.lines.filter(({ owner }) => !owner).length;
    const older = lastLines(this.older, { ...search, lines: search.lines - found });
    return { lines: older.lines.concat(newer.lines), isAll: older.isAll };
  }

  #blockOf({ buffer, length, above, isFlood }: Half): Block {
    return { bytes: buffer.subarray(0, length), label: this.#label, above, isFlood };
  }
}
