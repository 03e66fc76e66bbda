// What the status line says of a log.
import { Alarm, type Clock } from "../../clock.ts";
import { formatAge } from "../../logs/rows/ages.ts";
import { dateOf } from "../../logs/rows/history_text.ts";
import { gapBefore } from "../../logs/store/history.ts";
import type { Line } from "../../logs/store/line.ts";
import type { LogSummary } from "../../logs/store/summary.ts";
import { INK } from "../../render/blocks/inks.ts";
import { PRIORITY, type StatusItem } from "../status_line.ts";
import type { LogSource } from "./log_source.ts";

const RATE_MS = 1000;
const FILTER_CHARACTERS = 24;

export function grouped(number: number): string {
  return String(number).replace(/\B(?=(\d{3})+$)/g, ",");
}

/** Such as `1 error`, or `1,200+ errors` where there may have been more. */
export function counted(count: number, noun: string, isExact = true): string {
  return `${grouped(count)}${isExact ? "" : "+"} ${noun}${count === 1 && isExact ? "" : "s"}`;
}

function shortened(text: string): string {
  return text.length > FILTER_CHARACTERS ? `${text.slice(0, FILTER_CHARACTERS - 3).toWellFormed()}...` : text;
}

/** `quietMs` is left out once the input has ended. */
export function countItems({ counts, filter }: LogSummary, between: StatusItem[], quietMs = 0): StatusItem[] {
  const { lines, errors, passed, isExact } = counts;
  const items: StatusItem[] = [{ text: counted(lines, "line", isExact) }, ...between];
  if (errors > 0 || !isExact) {
    items.push({ text: counted(errors, "error", isExact), ink: errors > 0 ? INK.error : INK.faint });
  }
  const quiet = formatAge(quietMs);
  if (quiet) items.push({ text: `quiet ${quiet}` });
  if (filter) {
    items.push({ text: `${grouped(passed)}${isExact ? "" : "+"} passed ${shortened(filter)}`, ink: INK.accent });
  }
  return items;
}

/** How far back a search goes, if lines have left the history or were never read. */
export function searchScope(lines: readonly Line[], { counts, restoredLines }: LogSummary): string | undefined {
  const afterGap = lines.findLastIndex((line, index) => gapBefore(line, lines[index - 1]?.sequence ?? 0) > 0);
  if (lines.length === 0 || (afterGap < 0 && counts.isExact && restoredLines === undefined)) return undefined;
  const first = Math.max(0, afterGap);
  return `Searched ${counted(lines.length - first, "line")}, back to ${dateOf(lines[first])}. For the rest: vfd --grep`;
}

/** Lines a second, those that were in a file aside. It has no timer while nothing comes. */
export class RateMeter {
  #rate = 0;
  #counted: number;
  readonly #alarm: Alarm;

  constructor(private readonly source: LogSource, clock: Clock, private readonly redraw: () => void) {
    this.#alarm = new Alarm(clock, () => this.#measure());
    this.#counted = this.#newLines();
  }

  item(): StatusItem {
    return { text: `${grouped(this.#rate)}/s`, priority: PRIORITY.rate };
  }

  start(): void {
    if (!this.#alarm.isSet) this.#alarm.set(RATE_MS);
  }

  /** Takes it that all lines so far came earlier. */
  reset(): void {
    this.#alarm.clear();
    this.#rate = 0;
    this.#counted = this.#newLines();
  }

  #newLines(): number {
    const { lines = 0, oldLines = 0 } = this.source.summary()?.counts ?? {};
    return lines - oldLines;
  }

  #measure(): void {
    const count = this.#newLines();
    this.#rate = Math.round(Math.max(0, count - this.#counted) * 1000 / RATE_MS);
    this.#counted = count;
    if (this.#rate > 0) this.start();
    this.redraw();
  }
}
