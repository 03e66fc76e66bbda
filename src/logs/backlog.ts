import { HISTORY_BYTES } from "../limits.ts";
import type { Line } from "./records/line.ts";
import { type Block, lastLines, type Search } from "./scan.ts";

/** More than any panel shows. */
export const PANEL_LINES = 16;

interface Half {
  readonly buffer: Uint8Array;
  length: number;
  above?: Line;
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
  append({ bytes, label, above }: Block): boolean {
    const newer = this.#halves[1];
    if (newer.length + bytes.length > HISTORY_BYTES) return false;
    if (newer.length === 0) newer.above = above;
    this.#label = label;
    newer.buffer.set(bytes, newer.length);
    newer.length += bytes.length;
    return true;
  }

  /** Drops the older half to make room. */
  turn(): void {
    this.#halves.reverse()[1].length = 0;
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

  #blockOf({ buffer, length, above }: Half): Block {
    return { bytes: buffer.subarray(0, length), label: this.#label, above };
  }
}
