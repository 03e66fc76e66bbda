import { HISTORY_BYTES, HISTORY_LINES } from "../../limits.ts";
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

/** Bytes of whole lines, up to a full history. */
class Half {
  readonly #buffer = new Uint8Array(HISTORY_BYTES);
  /** Its lines are all given the time of the last. */
  block: Block = { bytes: this.#buffer.subarray(0, 0) };
  /** When the first came. */
  since = 0;
  #keptLines = 0;

  get length(): number {
    return this.block.bytes.length;
  }

  append(block: Block, keptLines: number): boolean {
    const [{ length }, { above, isFlood }] = [this, this.block];
    if (length + block.bytes.length > HISTORY_BYTES || this.#keptLines >= HISTORY_LINES) return false;
    this.#buffer.set(block.bytes, length);
    this.#keptLines += keptLines;
    const bytes = this.#buffer.subarray(0, length + block.bytes.length);
    if (length === 0) this.since = block.arrivedAt ?? 0;
    this.block = length === 0 ? { ...block, bytes } : { ...block, bytes, above, isFlood: isFlood || block.isFlood };
    return true;
  }

  clear(): void {
    this.block = { bytes: this.#buffer.subarray(0, 0) };
    this.#keptLines = 0;
  }
}

/** Whole lines of one input that nobody has looked at yet, as bytes in two halves that take turns. */
export class Backlog {
  #older = new Half();
  #newer = new Half();
  /** Set if the older half is nothing but this line. */
  #repeated?: Line;

  get older(): Block {
    return this.#older.block;
  }

  get newer(): Block {
    return this.#newer.block;
  }

  get byteCount(): number {
    return this.#older.length + this.#newer.length;
  }

  /** False for a block of another input or time, before which the backlog must be cleared. */
  isFor({ label, arrivedAt = 0 }: Block): boolean {
    const { length, since, block } = this.#newer;
    return length === 0 || (label === block.label && Math.abs(arrivedAt - since) < SAME_ARRIVAL_MS);
  }

  /**
   * False if the newer half is a full history. `keptLines` says how many of the block's lines a history is known to
   * keep, which lets it be full in less memory.
   */
  append(block: Block, keptLines = 0): boolean {
    return this.#newer.append(block, keptLines);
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

  /** Drops the older half, and gives those of its lines that a panel may still need. With `hasRow`, repeats are counted. */
  turn(filter?: Filter, hasRow?: HasRow): Line[] {
    const repeated = hasRow && onlyLineIn(this.newer, filter);
    const search = { filter, lines: PANEL_LINES };
    let needed: Line[] = [];
    if (!repeated) {
      const isNearlyBlank = lastLines(this.newer, search).isAll;
      if (isNearlyBlank) needed = lastLines(this.older, search).lines;
    } else if (!this.#repeated?.saysSameAs(repeated)) {
      // The newer half is one row, and the rows above it are those from before its run began.
      needed = lastLines(this.older, { ...search, run: Run.endless(hasRow, repeated) }).lines;
    }
    this.#repeated = repeated;
    [this.#older, this.#newer] = [this.#newer, this.#older];
    this.#newer.clear();
    return needed;
  }

  clear(): void {
    this.#older.clear();
    this.#newer.clear();
    this.#repeated = undefined;
  }

  last(search: Search): Found {
    return lastLines([this.older, this.newer], search);
  }
}
