// The lines below the panel, while the console is open.
import { isAtLeast, type Level } from "../../logs/records/levels.ts";
import { dateOf } from "../../logs/rows/history_text.ts";
import { gapBefore } from "../../logs/store/history.ts";
import { type Line, startsRecord } from "../../logs/store/line.ts";
import { inRows } from "../../models/content.ts";
import type { Size } from "../../render/blocks/cell_grid.ts";
import { INK } from "../../render/blocks/inks.ts";
import { splitToWidth, widthOf, type WriteText } from "../text.ts";
import { readableTexts } from "./line_text.ts";
import type { Position } from "./position.ts";
import type { Search } from "./search.ts";
import { counted } from "./status.ts";

const LEVEL_INKS: Record<Level, number> = {
  trace: INK.faint,
  debug: INK.faint,
  info: INK.terminal,
  warn: INK.warning,
  error: INK.error,
  fatal: INK.error,
};

const SIDEWAYS_STEP = 20;
/** A longer label loses its start. */
const LABEL_COLUMNS = 20;

interface Row {
  readonly text: string;
  readonly ink: number;
  /** The parts of the text that are highlighted. */
  readonly spans: readonly (readonly [number, number])[];
}

export class ConsolePage {
  /** As it was last drawn. */
  size: Size = { columns: 80, rows: 8 };
  search?: Search;
  hasErrorsOnly = false;
  /** Such as `2026-03-03`. Its lines get only their time. */
  today = "";
  isFull = false;
  wraps = false;
  #sideways = 0;
  #labelColumns = 0;

  get isFiltered(): boolean {
    return this.search !== undefined || this.hasErrorsOnly;
  }

  /** A copy of those that it shows. */
  filter(lines: readonly Line[]): Line[] {
    const wanted = lines.filter(({ level }) => !this.hasErrorsOnly || isAtLeast(level, "error"));
    return this.search?.filter(wanted) ?? wanted;
  }

  /** In steps to the right. */
  scroll(steps: number): void {
    this.#sideways = this.wraps ? 0 : Math.max(0, this.#sideways + steps * SIDEWAYS_STEP);
  }

  /** The place that is one line away, or one page of a line that is taller than that. Nothing at the end. */
  step(from: Position, by: 1 | -1): Position | undefined {
    const { lines, index } = from;
    const part = Math.min(from.part, this.#partsAt(from).length - 1) + by;
    if (part >= 0 && part < this.#partsAt(from).length) return { ...from, part };
    return lines[index + by] && { ...from, index: index + by, part: by > 0 ? 0 : Infinity };
  }

  /** As far away as leaves no row unseen. */
  pageFrom(from: Position, by: 1 | -1): Position {
    let at = from;
    for (let rows = 0, next; (next = this.step(at, by)); at = next) {
      rows += this.#rowsAt(by > 0 ? next : at).length;
      if (rows > this.size.rows && at !== from) break;
    }
    return at;
  }

  /** Draws a place and what is round it. */
  draw(write: WriteText, top: number, position: Position, isMarked: boolean): void {
    const { lines, isCentred } = position;
    if (lines.length === 0 && this.isFiltered) {
      const noun = this.hasErrorsOnly ? "error" : "line";
      write(1, top, this.search ? `No ${noun} has "${this.search.text}".` : "No line is an error.", INK.warning);
    }
    if (!lines[position.index]) return;
    this.#labelColumns = Math.min(
      LABEL_COLUMNS,
      lines.reduce((most, { label = "" }) => Math.max(most, label.length), 0),
    );
    const own = this.#rowsAt(position, isMarked);
    const room = this.size.rows - own.length;
    const after = this.#rowsBeyond(position, 1, room);
    const before = this.#rowsBeyond(position, -1, room - Math.min(after.length, isCentred ? room >> 1 : 0));
    const rows = [...before, ...own, ...after].slice(0, this.size.rows);
    rows.forEach((row, y) => drawRow(write, top + y, row));
  }

  /** The nearest so many rows on one side, from the top. */
  #rowsBeyond(from: Position, by: 1 | -1, count: number): Row[] {
    let rows: Row[] = [];
    for (let at = this.step(from, by); at && rows.length < count; at = this.step(at, by)) {
      rows = by > 0 ? [...rows, ...this.#rowsAt(at)] : [...this.#rowsAt(at), ...rows];
    }
    return by > 0 ? rows.slice(0, count) : rows.slice(Math.max(0, rows.length - count));
  }

  #rowsAt(position: Position, isMarked = false): Row[] {
    const parts = this.#partsAt(position, isMarked);
    return parts[Math.min(position.part, parts.length - 1)];
  }

  /** A line's rows, in parts that each fit the page. */
  #partsAt({ lines, index }: Position, isMarked = false): Row[][] {
    const line = lines[index];
    const above: Line | undefined = lines[index - 1];
    const gap = above && !this.isFiltered ? gapBefore(line, above.sequence) : 0;
    const [day] = dateOf(line).split(" ");
    const isNewDay = above && !this.isFull && startsRecord(line) && !dateOf(above).startsWith(day);
    const marks = [...gap > 0 ? [`${counted(gap, "line")} skipped`] : [], ...isNewDay ? [day] : []];
    const markRows = marks.map((text) => ({ text: `-- ${text} --`, ink: INK.faint, spans: [] }));
    return inRows([...markRows, ...this.#rowsOf(line, isMarked)], Math.max(1, this.size.rows));
  }

  #rowsOf(line: Line, isMarked: boolean): Row[] {
    const date = dateOf(line).replace(`${this.today} `, "");
    const label = (line.label ?? "").slice(-LABEL_COLUMNS).toWellFormed();
    const columns = [
      ...this.isFull ? [] : [line.kind === "frame" ? " ".repeat(date.length) : date],
      ...this.#labelColumns > 0 ? [label + " ".repeat(Math.max(0, this.#labelColumns - widthOf(label)))] : [],
    ];
    // The mark has a column in every line, so that it does not change where a line wraps.
    const head = `${columns.join(" ")}${isMarked ? ">" : " "}`;
    const room = this.wraps || this.#sideways > 0 ? Infinity : this.size.columns - head.length;
    const [own, ...stack] = this.isFull ? [line.text] : readableTexts(line, { columns: room, search: this.search });
    const ink = LEVEL_INKS[line.level ?? "info"];
    const frameRows = stack.flatMap((frame) => this.#rowsOfText(" ".repeat(head.length) + frame, ink, 0));
    return [...this.#rowsOfText(head + own, ink, isMarked ? head.length : 0), ...frameRows];
  }

  #rowsOfText(text: string, ink: number, markLength: number): Row[] {
    const spans = [[0, markLength] as const, ...this.search?.spansIn(text) ?? []];
    let start = this.#sideways;
    return (this.wraps ? splitToWidth(text, this.size.columns) : [text.slice(start).toWellFormed()]).map((piece) => {
      const ownSpans = spans.map(([from, to]) => [from - start, to - start] as const);
      start += piece.length;
      return { text: piece, ink, spans: ownSpans };
    });
  }
}

function drawRow(write: WriteText, y: number, { text, ink, spans }: Row): void {
  let x = 0;
  let at = 0;
  for (const [from, to] of spans.filter(([from, to]) => to > 0 && from < text.length)) {
    x = write(x, y, text.slice(at, Math.max(at, from)), ink);
    x = write(x, y, text.slice(Math.max(at, from), to), INK.lit, INK.bezel);
    at = Math.max(at, to);
  }
  write(x, y, text.slice(at), ink);
}
