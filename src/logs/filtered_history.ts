import { HISTORY_LINES } from "../limits.ts";
import { encodeBriefly } from "../text/encoding.ts";
import { Backlog, PANEL_LINES } from "./backlog.ts";
import type { Filter } from "./filter.ts";
import { History } from "./history.ts";
import type { Line } from "./records/line.ts";
import { type Block, lastLines, sift } from "./scan.ts";

const SAMPLES = 8;
const SAMPLE_BYTES = 2048;
/** How far an estimate must exceed what is needed. */
const SURE_MARGIN = 1.3;
const COUNTED_BYTES = 32_768;

/** About how many lines of a block pass a filter, judging by samples from all over it. */
function estimate({ bytes }: Block, filter: Filter): number {
  let [lines, sampled] = [0, 1];
  for (let sample = 0; sample < SAMPLES; sample++) {
    const start = bytes.indexOf(0x0a, Math.floor(bytes.length * sample / SAMPLES)) + 1;
    const part = bytes.subarray(start, bytes.indexOf(0x0a, start + SAMPLE_BYTES) + 1 || bytes.length);
    lines += lastLines({ bytes: part }, { filter }).lines.length;
    sampled += part.length;
  }
  return lines * bytes.length / sampled;
}

/** A history of the lines that pass a filter. Input that is about to be pushed out of it anyway is never filtered. */
export class FilteredHistory implements Pick<History, keyof History> {
  readonly #unfiltered = new Backlog();
  readonly #passed = new History();
  /** Not a number once any input has gone unfiltered. */
  #count = 0;

  constructor(private readonly filter: Filter) {}

  add(block: Block): void {
    const { filter } = this;
    const backlog = this.#unfiltered;
    if (!backlog.isFor(block)) this.#settle();
    if (backlog.append(block)) return;
    if (estimate(backlog.newer, filter) < SURE_MARGIN * HISTORY_LINES) this.#settle();
    else {
      if (backlog.older.bytes.length > 0) this.#count = NaN;
      this.#passed.addLines(lastLines(backlog.older, { filter, lines: PANEL_LINES }).lines);
      backlog.turn();
    }
    if (!backlog.append(block)) this.#settle(block);
  }

  /** Takes lines that have passed already. */
  addLines(lines: readonly Line[]): void {
    this.#settle();
    this.#keep(lines);
  }

  /** How many lines have passed, if that is known. In a flood it is worked out only where that costs little. */
  countPassed(isQuiet: boolean): number | undefined {
    if (Number.isNaN(this.#count) || (!isQuiet && this.#unfiltered.byteCount > COUNTED_BYTES)) return undefined;
    this.#settle();
    return this.#count;
  }

  newest(count: number): Line[] {
    const { lines, isAll } = this.#unfiltered.last({ filter: this.filter, lines: count });
    if (!isAll) return lines;
    this.#unfiltered.clear();
    if (lines.length > 0) this.#keep(lines);
    return this.#passed.newest(count);
  }

  all(): readonly Line[] {
    this.#settle();
    return this.#passed.all();
  }

  #keep(lines: readonly Line[]): void {
    this.#count += lines.length;
    this.#passed.addLines(lines);
  }

  #settle(...more: Block[]): void {
    const { older, newer } = this.#unfiltered;
    for (const block of [older, newer, ...more]) sift(block, this.filter, (lines) => this.#pass(lines, block.label));
    this.#unfiltered.clear();
  }

  /**
   * What passes goes on as bytes: so many objects would all outlive a collection, which is slow and takes memory. But
   * a line that takes its sense from the one above cannot be read again among others.
   */
  #pass(lines: Line[], label?: string): void {
    if (lines.some(({ isDependent }) => isDependent)) return this.#keep(lines.map((line) => line.detach()));
    this.#count += lines.length;
    this.#passed.add({ bytes: encodeBriefly(`${lines.map(({ text }) => text).join("\n")}\n`), label });
  }
}
