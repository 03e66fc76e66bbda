import { COUNTED_REPEATS, HISTORY_BYTES, HISTORY_LINES } from "../limits.ts";
import { encodeToScratch } from "../text/encoding.ts";
import type { Block } from "./block.ts";
import type { Filter } from "./filter.ts";
import { Backlog } from "./flood/backlog.ts";
import type { Line } from "./records/line.ts";
import { type HasRow, Run } from "./repeats.ts";
import { lastLines, linesInOrder } from "./scan.ts";

/** The end of some lines, long enough to hold `count` that are neither stack frames nor repeated. */
export function withFrames(lines: readonly Line[], count: number): Line[] {
  let start = lines.length;
  for (let [found, isRepeated] = [0, false]; start > 0 && found < count; start--) {
    const { owner, repeats } = lines[start - 1];
    if (owner) continue;
    if (!isRepeated) found++;
    isRepeated = repeats > 1;
  }
  return lines.slice(start);
}

const FULL = { lines: HISTORY_LINES, characters: HISTORY_BYTES };
/** How far an estimate must exceed a full history. */
const SURE_MARGIN = 1.3;
/** In a flood, no more than this is read just to count it. */
const COUNTED_BYTES = 32_768;

/**
 * The latest lines that pass a filter. Input goes through three stages, each only when someone asks or it has no room:
 * bytes, bytes that have passed, and lines. So what would be pushed out anyway costs one copy.
 */
export class History {
  readonly #unfiltered = new Backlog();
  readonly #passed = new Backlog();
  readonly #lines: Line[] = [];
  #characters = 0;
  #serial = 0;
  /** How many lines have passed. Unknown once any input has gone unfiltered. */
  #count?: number = 0;

  readonly #run?: Run;

  /** With `hasRow`, repeats are counted. */
  constructor(private readonly filter?: Filter, private readonly hasRow?: HasRow) {
    this.#run = this.#newRun();
  }

  add(block: Block): void {
    const [backlog, { filter }] = [this.#unfiltered, this];
    if (!filter) return this.#addPassed(block);
    if (!backlog.isFor(block)) this.#applyFilter();
    if (backlog.append(block)) return;
    if (backlog.estimate(filter) < SURE_MARGIN * HISTORY_LINES) this.#applyFilter();
    else {
      if (backlog.older.bytes.length > 0) this.#count = undefined;
      this.#readPassed();
      this.#keep(backlog.turn(filter, this.hasRow));
    }
    if (!backlog.append(block)) this.#applyFilter(block);
  }

  /** Takes lines that have passed already. */
  addLines(lines: readonly Line[]): void {
    this.#applyFilter();
    this.#keepCounted(lines);
  }

  /** How many lines have passed, if that is known. In a flood it is worked out only where that costs little. */
  countPassed(isQuiet: boolean): number | undefined {
    if (this.#count === undefined || (!isQuiet && this.#unfiltered.byteCount > COUNTED_BYTES)) return undefined;
    this.#applyFilter();
    return this.#count;
  }

  /** The last few lines, oldest first, with their stack frames besides. With `asRows`, repeats count as one. */
  newest(count: number, asRows = false): Line[] {
    const search = () => ({ lines: count, run: asRows ? this.#newRun() : undefined });
    const fresh = this.#unfiltered.last({ ...search(), filter: this.filter });
    if (!fresh.isAll) return this.withRepeats(fresh.lines);
    this.#unfiltered.clear();
    if (fresh.lacksRepeats) this.#count = undefined;
    if (fresh.lines.length > 0) this.#keepCounted(fresh.lines);
    const { lines, isAll } = this.#passed.last(search());
    if (!isAll) return this.withRepeats(lines);
    this.#passed.clear();
    this.#keep(lines);
    return withFrames(this.#lines, count);
  }

  /** Counts the repeats among lines that are not kept here. */
  withRepeats(lines: Line[]): Line[] {
    const run = this.#newRun();
    for (const line of lines) line.repeats = run?.add(line) ?? 1;
    return lines;
  }

  /** Every line that is kept, oldest first. */
  all(): readonly Line[] {
    this.#applyFilter();
    this.#readPassed();
    return this.#lines;
  }

  /**
   * What passes goes on as text: so many objects would all outlive a collection, which is slow and takes memory. But a
   * line that takes its sense from the one above cannot be read again among others.
   */
  #applyFilter(...more: Block[]): void {
    const { older, newer } = this.#unfiltered;
    for (const block of [older, newer, ...more]) {
      for (const lines of linesInOrder(block, this.filter)) {
        if (lines.some(({ isDependent }) => isDependent)) this.#keepCounted(lines);
        else if (lines.length > 0) {
          if (this.#count !== undefined) this.#count += lines.length;
          const bytes = encodeToScratch([...lines.map(({ text }) => text), ""].join("\n"));
          // Where repeats are counted, not all are kept.
          this.#addPassed({ ...block, bytes, above: undefined }, this.hasRow ? 0 : lines.length);
        }
      }
    }
    this.#unfiltered.clear();
  }

  #addPassed(block: Block, keptLines?: number): void {
    const backlog = this.#passed;
    if (!backlog.isFor(block)) this.#readPassed();
    if (backlog.append(block, keptLines)) return;
    this.#keep(backlog.turn(undefined, this.hasRow));
    if (backlog.append(block, keptLines)) return;
    this.#readPassed();
    this.#keep(lastLines(block, { ...FULL, run: this.#newRun() }).lines);
  }

  #readPassed(): void {
    this.#keep(this.#passed.last({ ...FULL, run: this.#newRun() }).lines);
    this.#passed.clear();
  }

  #keepCounted(lines: readonly Line[]): void {
    if (this.#count !== undefined) this.#count += lines.length;
    this.#readPassed();
    this.#keep(lines);
  }

  #keep(lines: readonly Line[]): void {
    for (const line of lines) {
      const before = this.#run?.line;
      line.repeats = this.#run?.add(line) ?? 1;
      // Past what a row can tell of, the newest repeat takes the place of the one before.
      if (line.repeats > COUNTED_REPEATS + 1) this.#drop(this.#lines.lastIndexOf(before!), Infinity);
      line.detach().serial = ++this.#serial;
      this.#characters += line.text.length;
      this.#lines.push(line);
    }
    let dropped = 0;
    for (let left = this.#characters; this.#lines.length - dropped > HISTORY_LINES || left > HISTORY_BYTES;) {
      left -= this.#lines[dropped++].text.length;
    }
    this.#drop(0, dropped);
  }

  #drop(start: number, count: number): void {
    for (const { text } of this.#lines.splice(start, count)) this.#characters -= text.length;
  }

  #newRun(): Run | undefined {
    return this.hasRow && new Run(this.hasRow);
  }
}
