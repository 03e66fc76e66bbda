import { HISTORY_BYTES, HISTORY_LINES } from "../limits.ts";
import type { Filter } from "./filter.ts";
import type { Line } from "./line.ts";
import { countLines, lastLines } from "./scan.ts";

/** More than any panel shows. */
const PANEL_LINES = 16;

class Backlog {
  readonly #bytes = new Uint8Array(HISTORY_BYTES);
  length = 0;

  get block(): Uint8Array {
    return this.#bytes.subarray(0, this.length);
  }

  /** False if there is no room. */
  append(block: Uint8Array): boolean {
    if (this.length + block.length > HISTORY_BYTES) return false;
    this.#bytes.set(block, this.length);
    this.length += block.length;
    return true;
  }
}

/**
 * The latest lines that pass the filter. New input waits as bytes in two backlogs, and becomes lines only when someone
 * asks, so a flood costs little more than a copy.
 */
export class History {
  /** Lines read, whether or not they passed. */
  count = 0;
  #older = new Backlog();
  #newer = new Backlog();
  #label?: string;
  #lines: Line[] = [];
  #characters = 0;
  #serial = 0;

  constructor(private readonly filter?: Filter) {}

  /** Takes whole lines. */
  add(block: Uint8Array, label?: string): void {
    this.count += countLines(block);
    if (label !== this.#label) this.#settle(HISTORY_LINES);
    this.#label = label;
    if (this.#newer.append(block)) return;
    // Unfiltered, the newer backlog is a full history by itself. A few older lines are kept in case it is all blank.
    if (this.filter) this.#settle(HISTORY_LINES);
    else this.#keep(lastLines(this.#older.block, { label, lines: PANEL_LINES }).lines);
    [this.#older, this.#newer] = [this.#newer, this.#older];
    this.#newer.length = 0;
    if (this.#newer.append(block)) return;
    this.#settle(HISTORY_LINES);
    this.#keep(lastLines(block, { filter: this.filter, label, lines: HISTORY_LINES }).lines);
  }

  /** Takes a line that has been counted and has passed the filter. */
  addLine(line: Line): void {
    this.#settle(HISTORY_LINES);
    this.#keep([line]);
  }

  /** The last few lines, oldest first. */
  newest(count: number): Line[] {
    const { lines, isAll } = this.#search(count);
    if (!isAll) return lines;
    this.#commit(lines);
    return this.#lines.slice(-count);
  }

  /** Every line that is kept, oldest first. */
  all(): readonly Line[] {
    this.#settle(HISTORY_LINES);
    return this.#lines;
  }

  #search(wanted: number): { lines: Line[]; isAll: boolean } {
    const search = { filter: this.filter, label: this.#label, lines: wanted, characters: HISTORY_BYTES };
    const newer = lastLines(this.#newer.block, search);
    if (!newer.isAll) return newer;
    const older = lastLines(this.#older.block, { ...search, lines: wanted - newer.lines.length });
    return { lines: older.lines.concat(newer.lines), isAll: older.isAll };
  }

  #settle(wanted: number): void {
    this.#commit(this.#search(wanted).lines);
  }

  #commit(lines: Line[]): void {
    this.#older.length = this.#newer.length = 0;
    this.#keep(lines);
  }

  #keep(lines: Line[]): void {
    for (const line of lines) {
      line.serial = ++this.#serial;
      this.#characters += line.text.length;
      this.#lines.push(line);
    }
    let dropped = 0;
    while (this.#lines.length - dropped > HISTORY_LINES || this.#characters > HISTORY_BYTES) {
      this.#characters -= this.#lines[dropped++].text.length;
    }
    if (dropped > 0) this.#lines.splice(0, dropped);
  }
}
