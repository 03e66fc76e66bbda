import { HISTORY_LINES } from "../limits.ts";
import { encodeBriefly } from "../text/encoding.ts";
import { Backlog, PANEL_LINES } from "./backlog.ts";
import type { Filter } from "./filter.ts";
import { History } from "./history.ts";
import type { Line } from "./records/line.ts";
import { lastLines, sift } from "./scan.ts";

const SAMPLES = 8;
const SAMPLE_BYTES = 2048;
/** How far an estimate must exceed what is needed. */
const SURE_MARGIN = 1.3;

/** About how many lines of a block pass a filter, judging by samples from all over it. */
function estimate(block: Uint8Array, filter: Filter): number {
  let [lines, bytes] = [0, 1];
  for (let sample = 0; sample < SAMPLES; sample++) {
    const start = block.indexOf(0x0a, Math.floor(block.length * sample / SAMPLES)) + 1;
    const part = block.subarray(start, block.indexOf(0x0a, start + SAMPLE_BYTES) + 1 || block.length);
    lines += lastLines(part, { filter }).lines.length;
    bytes += part.length;
  }
  return lines * block.length / bytes;
}

/** A history of the lines that pass a filter. Input that is about to be pushed out of it anyway is never filtered. */
export class FilteredHistory implements Pick<History, keyof History> {
  readonly #unfiltered = new Backlog();
  readonly #passed = new History();

  constructor(private readonly filter: Filter) {}

  add(block: Uint8Array, label?: string): void {
    const { filter } = this;
    const backlog = this.#unfiltered;
    if (label !== backlog.label) this.#settle();
    backlog.label = label;
    if (backlog.append(block)) return;
    if (estimate(backlog.newer, filter) < SURE_MARGIN * HISTORY_LINES) this.#settle();
    else {
      this.#passed.addLines(lastLines(backlog.older, { filter, label, lines: PANEL_LINES }).lines);
      backlog.turn();
    }
    if (!backlog.append(block)) this.#settle(block);
  }

  /** Takes lines that have passed already. */
  addLines(lines: readonly Line[]): void {
    this.#settle();
    this.#passed.addLines(lines);
  }

  newest(count: number): Line[] {
    const { lines, isAll } = this.#unfiltered.last({ filter: this.filter, lines: count });
    if (!isAll) return lines;
    this.#unfiltered.clear();
    if (lines.length > 0) this.#passed.addLines(lines);
    return this.#passed.newest(count);
  }

  all(): readonly Line[] {
    this.#settle();
    return this.#passed.all();
  }

  /** What passes goes on as bytes: so many objects would all outlive a collection, which is slow and takes memory. */
  #settle(...more: Uint8Array[]): void {
    const { older, newer, label } = this.#unfiltered;
    for (const block of [older, newer, ...more]) {
      sift(block, this.filter, (lines) => this.#passed.add(encodeBriefly(`${lines.join("\n")}\n`), label));
    }
    this.#unfiltered.clear();
  }
}
