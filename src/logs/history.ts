import { HISTORY_BYTES, HISTORY_LINES } from "../limits.ts";
import type { Block } from "./block.ts";
import type { Filter } from "./filter.ts";
import { Backlog, PANEL_LINES } from "./flood/backlog.ts";
import type { Line } from "./records/line.ts";
import { lastLines } from "./scan.ts";

/** The end of some lines, long enough to hold `count` that are not stack frames. */
export function withFrames(lines: readonly Line[], count: number): Line[] {
  let start = lines.length;
  for (let found = 0; start > 0 && found < count; start--) if (!lines[start - 1].owner) found++;
  return lines.slice(start);
}

const FULL = { lines: HISTORY_LINES, characters: HISTORY_BYTES };
/** How far an estimate must exceed a full history. */
const SURE_MARGIN = 1.3;
/** In a flood, no more than this is read just to count it. */
const COUNTED_BYTES = 32_768;

/**
 * The latest lines that pass a filter. New input waits as bytes and becomes lines only when someone asks, so input that
 * would be pushed out anyway costs one copy.
 */
export class History {
  readonly #backlog = new Backlog();
  readonly #lines: Line[] = [];
  #characters = 0;
  #serial = 0;
  #hasSkipped = false;

  constructor(private readonly filter?: Filter) {}

  add(block: Block): void {
    const [backlog, { filter }] = [this.#backlog, this];
    if (!backlog.isFor(block)) this.#readBacklog();
    if (backlog.append(block)) return;
    if (filter && backlog.estimate(filter) < SURE_MARGIN * HISTORY_LINES) this.#readBacklog();
    else {
      // The newer half is a full history by itself. A few older lines are kept in case it is all blank.
      this.#take(lastLines(backlog.older, { filter, lines: PANEL_LINES }));
      backlog.turn();
    }
    if (backlog.append(block)) return;
    this.#readBacklog();
    this.#take(lastLines(block, { filter, ...FULL }));
  }

  /** Takes lines that have passed already. */
  addLines(lines: readonly Line[]): void {
    this.#readBacklog();
    this.#keep(lines);
  }

  /** How many lines have passed, if that is known. In a flood it is worked out only where that costs little. */
  countPassed(isQuiet: boolean): number | undefined {
    if (this.#hasSkipped || (!isQuiet && this.#backlog.byteCount > COUNTED_BYTES)) return undefined;
    this.#readBacklog();
    return this.#hasSkipped ? undefined : this.#serial;
  }

  /** The last few lines, oldest first, with their stack frames besides. */
  newest(count: number): Line[] {
    const { lines, isAll } = this.#backlog.last({ filter: this.filter, lines: count });
    if (!isAll) return lines;
    this.#backlog.clear();
    this.#keep(lines);
    return withFrames(this.#lines, count);
  }

  /** Every line that is kept, oldest first. */
  all(): readonly Line[] {
    this.#readBacklog();
    return this.#lines;
  }

  #readBacklog(): void {
    this.#take(this.#backlog.last({ filter: this.filter, ...FULL }));
    this.#backlog.clear();
  }

  #take({ lines, isAll }: { lines: Line[]; isAll: boolean }): void {
    this.#hasSkipped ||= !isAll;
    this.#keep(lines);
  }

  #keep(lines: readonly Line[]): void {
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
