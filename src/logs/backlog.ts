import { HISTORY_BYTES } from "../limits.ts";
import type { Line } from "./records/line.ts";
import { lastLines, type Search } from "./scan.ts";

/** More than any panel shows. */
export const PANEL_LINES = 16;

/** Whole lines of one input that nobody has looked at yet, as bytes in two halves that take turns. */
export class Backlog {
  label?: string;
  readonly #halves = [new Uint8Array(HISTORY_BYTES), new Uint8Array(HISTORY_BYTES)];
  readonly #lengths = [0, 0];

  get older(): Uint8Array {
    return this.#halves[0].subarray(0, this.#lengths[0]);
  }

  get newer(): Uint8Array {
    return this.#halves[1].subarray(0, this.#lengths[1]);
  }

  /** False if the newer half has no room. */
  append(block: Uint8Array): boolean {
    if (this.#lengths[1] + block.length > HISTORY_BYTES) return false;
    this.#halves[1].set(block, this.#lengths[1]);
    this.#lengths[1] += block.length;
    return true;
  }

  /** Drops the older half to make room. */
  turn(): void {
    this.#halves.reverse();
    this.#lengths.reverse()[1] = 0;
  }

  clear(): void {
    this.#lengths.fill(0);
  }

  /** Its last lines, and whether they are all that it has. */
  last(search: Search & { lines: number }): { lines: Line[]; isAll: boolean } {
    const newer = lastLines(this.newer, { ...search, label: this.label });
    if (!newer.isAll) return newer;
    const older = lastLines(this.older, { ...search, label: this.label, lines: search.lines - newer.lines.length });
    return { lines: older.lines.concat(newer.lines), isAll: older.isAll };
  }
}
