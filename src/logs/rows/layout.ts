// Lines to rows of the panel.
import type { Clock } from "../../clock.ts";
import type { Dots } from "../../fonts/dots.ts";
import type { Transliterate } from "../../fonts/spelling.ts";
import { ALERT } from "../../fonts/symbols.ts";
import { COUNTED_REPEATS, LONGEST_HOLD_MS, MARQUEE_CELLS } from "../../limits.ts";
import { BLANK, type Cell } from "../../models/content.ts";
import type { ModelSpec } from "../../models/model.ts";
import { barCells } from "../../text/bar.ts";
import { MARQUEE_REST_STEPS, MARQUEE_STEP_MS, marqueeSteps } from "../../text/marquee.ts";
import { wrap } from "../../text/wrap.ts";
import { formatAge } from "./ages.ts";
import { briefOf } from "./brief.ts";
import { fullText, isError, type Line } from "../store/line.ts";
import { findStatus } from "../records/http_requests.ts";
import { seriesOf } from "./marquees.ts";

export const LONG_MODES = ["auto", "marquee", "wrap", "cut"] as const;
export type LongMode = typeof LONG_MODES[number];

export interface LayoutOptions {
  readonly long: LongMode;
  /** Shows lines as they are, not just their message. */
  readonly full?: boolean;
  /** How long an error stays. If left out, for one pass of its marquee. */
  readonly holdMs?: number;
  /** Whether rows end in how often they were repeated, and in how old they are. */
  readonly count?: boolean;
  readonly age?: boolean;
}

/** A line in the module's cells. */
export interface Shaped {
  /** Equal for lines that look the same. */
  readonly key: string;
  /** Equal for lines that differ only in their numbers. */
  readonly series: string;
  /** These stay at the two edges while the text scrolls. */
  readonly marker: Cell[];
  readonly suffix: Cell[];
  readonly cells: Cell[];
}

const LEAST_HOLD_MS = 2000;
const PERCENT_COLUMNS = "100% ".length;
/** With fewer, a status would leave no room for its request. */
const LEAST_REQUEST_COLUMNS = 12;

export class Layout {
  /** `height` is how many rows the log has. */
  constructor(
    private readonly model: ModelSpec,
    private readonly clock: Clock,
    readonly height: number,
    readonly options: LayoutOptions,
  ) {}

  /** `suffix` is how many cells are kept for one. */
  textOf(line: Line, suffix = 0): string {
    if (this.#showsBar(line)) return `${line.percent}%`;
    if (this.options.full && line.kind !== "verdict") return fullText(line);
    const { columns } = this.model;
    const marker = Number(isError(line));
    // The message starts in the first half of the row.
    return briefOf(line, Math.ceil(columns / 2) - 1 - marker, columns - marker - suffix);
  }

  countOf({ repeats }: Line): string {
    // A line in full has syslog's own count in its text.
    if (repeats === 1 || (this.options.full && !this.options.count)) return "";
    return repeats > COUNTED_REPEATS ? ` x${COUNTED_REPEATS}+` : ` x${repeats}`;
  }

  /** `taken` is as for a driver's `shape`. */
  shape(line: Line, toAscii: Transliterate, taken?: Set<Dots>): Shaped {
    const { driver, hasBlinkFields, columns } = this.model;
    if (this.#showsBar(line)) {
      const key = this.textOf(line);
      const figure = driver.shape(`${key} `.padStart(PERCENT_COLUMNS), toAscii);
      return {
        key,
        series: seriesOf(key),
        marker: [],
        suffix: [],
        cells: figure.concat(barCells(line.percent! / 100, columns - figure.length)),
      };
    }
    const age = this.options.age && formatAge(this.clock.date() - line.time);
    const figures = this.countOf(line) + (age ? ` ${age}` : "");
    const whole = this.textOf(line, figures.length);
    const { text, status } = this.#withStatusApart(whole, line, figures.length);
    const suffix = driver.shape(status + figures, toAscii);
    const marker = isError(line)
      ? driver.shape(ALERT, toAscii).map((cell) => ({ ...cell, blinks: hasBlinkFields }))
      : [];
    const isTooLong = this.options.long !== "wrap" && text.length > MARQUEE_CELLS;
    const cells = driver.shape(isTooLong ? `${text.slice(0, MARQUEE_CELLS - 3)}...` : text, toAscii, taken);
    const key = figures === "" ? whole : this.textOf(line);
    // The rows of a repeated command are often a table.
    const series = line.run?.isRepeated && !isError(line) ? "" : seriesOf(key);
    return { key, series, marker, suffix, cells };
  }

  /** How long its marquee takes to reach the end and rest there. */
  passMsOf(line: Shaped): number {
    return Math.max(0, marqueeSteps(this.overflowOf(line)) - MARQUEE_REST_STEPS / 2) * MARQUEE_STEP_MS;
  }

  /** How long it must stay to be read. */
  readMsOf(line: Shaped): number {
    return Math.min(LONGEST_HOLD_MS, Math.max(LEAST_HOLD_MS, this.passMsOf(line)));
  }

  /** By how many cells it has to scroll: none if it stands still. */
  overflowOf({ marker, suffix, cells }: Shaped): number {
    const scrolls = this.options.long === "marquee" || this.options.long === "auto";
    return scrolls ? Math.max(0, marker.length + cells.length + suffix.length - this.model.columns) : 0;
  }

  /** The rows that a line takes at the least. With `isPinned` it has only one. */
  rowsOf(line: Shaped, isPinned = false): Cell[][] {
    if (this.options.long !== "wrap") return [this.scrolledRow(line, 0)];
    if (!isPinned) return this.wrappedRows(line);
    return [this.#withSuffix(wrap([...line.marker, ...line.cells], this.model.columns)[0], line)];
  }

  scrolledRow(line: Shaped, offset: number): Cell[] {
    return this.#withSuffix([...line.marker, ...line.cells.slice(offset, offset + this.model.columns)], line);
  }

  wrappedRows(line: Shaped): Cell[][] {
    const room = this.model.columns - line.suffix.length;
    const rows = wrap([...line.marker, ...line.cells], this.model.columns);
    if (rows.length === 0) return rows;
    if (rows.at(-1)!.length > room) rows.push(...wrap(rows.pop()!, room));
    return rows.with(-1, this.#withSuffix(rows.at(-1)!, line));
  }

  #withSuffix(cells: Cell[], { suffix }: Shaped): Cell[] {
    const room = this.model.columns - suffix.length;
    const row = cells.slice(0, room);
    return suffix.length === 0 ? row : [...row, ...Array(room - row.length).fill(BLANK), ...suffix];
  }

  #showsBar(line: Line): boolean {
    return this.options.long === "auto" && line.percent !== undefined && !isError(line);
  }

  /** A request's status that would be past the row's end stays at the right edge. */
  #withStatusApart(text: string, line: Line, figures: number): { text: string; status: string } {
    const { message } = line.record;
    const status = this.options.full || this.options.long === "wrap" ? undefined : findStatus(message);
    if (!status) return { text, status: "" };
    const start = text.length - message.length + status.index;
    const end = start + status.text.length;
    const room = this.model.columns - Number(isError(line)) - figures;
    if (end <= room || room < LEAST_REQUEST_COLUMNS) return { text, status: "" };
    return { text: text.slice(0, start) + text.slice(end), status: status.text };
  }
}
