// The lines below the panel, while the console is open.
import type { Level } from "../../logs/records/levels.ts";
import { readableParts } from "../../logs/rows/history_text.ts";
import { gapBefore } from "../../logs/store/history.ts";
import type { Line } from "../../logs/store/line.ts";
import { inRows } from "../../models/content.ts";
import type { Size } from "../../render/blocks/cell_grid.ts";
import { INK } from "../../render/blocks/inks.ts";
import { splitToWidth, widthOf, type WriteText } from "../text.ts";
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
  isFull = false;
  wraps = false;
  #sideways = 0;
  #labelColumns = 0;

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
    if (lines.length === 0 && this.search) write(1, top, `No line has "${this.search.text}".`, INK.warning);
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
    const gap = index > 0 && !this.search ? gapBefore(lines[index], lines[index - 1].sequence) : 0;
    const gapRows = gap > 0 ? [{ text: `-- ${counted(gap, "line")} skipped --`, ink: INK.faint, spans: [] }] : [];
    return inRows([...gapRows, ...this.#rowsOf(lines[index], isMarked)], Math.max(1, this.size.rows));
  }

  #rowsOf(line: Line, isMarked: boolean): Row[] {
    const { date, text: readable } = readableParts(line);
    const label = (line.label ?? "").slice(-LABEL_COLUMNS).toWellFormed();
    const columns = [
      ...this.isFull ? [] : [line.kind === "frame" ? " ".repeat(date.length) : date],
      ...this.#labelColumns > 0 ? [label + " ".repeat(Math.max(0, this.#labelColumns - widthOf(label)))] : [],
    ];
    // The mark has a column in every line, so that it does not change where a line wraps.
    const head = `${columns.join(" ")}${isMarked ? ">" : " "}`;
    const text = head + (this.isFull ? line.text : readable);
    const spans = [...isMarked ? [[0, head.length] as const] : [], ...this.search?.spansIn(text) ?? []];
    let start = this.#sideways;
    return (this.wraps ? splitToWidth(text, this.size.columns) : [text.slice(start).toWellFormed()]).map((piece) => {
      const ownSpans = spans.map(([from, to]) => [from - start, to - start] as const);
      start += piece.length;
      return { text: piece, ink: LEVEL_INKS[line.level ?? "info"], spans: ownSpans };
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
