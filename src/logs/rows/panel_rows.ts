// The rows of the panel for some lines, before anything scrolls.
import { dotsOfCharacter } from "../../fonts/charset.ts";
import type { Dots } from "../../fonts/dots.ts";
import type { Transliterate } from "../../fonts/spelling.ts";
import { ALERT } from "../../fonts/symbols.ts";
import type { Cell } from "../../models/content.ts";
import { isError, type Line } from "../store/line.ts";
import type { Layout, Shaped } from "./layout.ts";

export interface PanelRow {
  readonly source: Line;
  readonly line: Shaped;
  readonly isFirst: boolean;
  /** `long` if it has the start of a line that can scroll, and `cut` if it has the last that there is room for. */
  readonly fit: "whole" | "long" | "cut";
  readonly cells: Cell[];
}

export interface PanelLines {
  /** Oldest first. */
  readonly lines: readonly Line[];
  /** The held line, which gets the top row if it is not among them. */
  readonly error?: Line;
  /** Rows at the end that are not to show yet. */
  readonly hiddenRows: number;
}

interface Setting {
  readonly layout: Layout;
  readonly toAscii: Transliterate;
  /** As for a driver's `shape`. */
  readonly taken: Set<Dots>;
  /** Set if nothing will scroll any more, so that a long line should show as much as it can. */
  readonly isLast: boolean;
}

export function rowOfError(error: Line, rows: readonly PanelRow[], layout: Layout): number {
  const key = layout.textOf(error);
  return rows.findLastIndex(({ source, line, isFirst }) => isFirst && isError(source) && line.key === key);
}

/** Long lines wrap into the free rows, the newest first. */
function intoFreeRows(rows: readonly PanelRow[], { layout, isLast }: Setting): PanelRow[] {
  let free = layout.height - rows.length;
  const expand = (row: PanelRow): PanelRow[] => {
    if (row.fit === "whole" || free === 0) return [row];
    const wrapped = layout.wrappedRows(row.line);
    const count = Math.min(wrapped.length, free + 1);
    const fit = count === wrapped.length ? "whole" : "cut";
    if (fit === "cut" && !isLast) return [row];
    free -= count - 1;
    return wrapped.slice(0, count).map((cells, index) => ({ ...row, isFirst: index === 0, fit, cells }));
  };
  return rows.toReversed().map(expand).reverse().flat();
}

export function panelRows({ lines, error, hiddenRows }: PanelLines, setting: Setting): PanelRow[] {
  const { layout, layout: { height }, toAscii, taken } = setting;
  if (error || lines.some(isError)) taken.add(dotsOfCharacter(ALERT)!);
  const rowsOf = (source: Line, isPinned?: boolean): PanelRow[] => {
    const line = layout.shape(source, toAscii, taken);
    const fit = layout.overflowOf(line) > 0 ? "long" : "whole";
    return layout.rowsOf(line, isPinned).map((cells, index) => ({ source, line, isFirst: index === 0, fit, cells }));
  };
  let rows: PanelRow[] = [];
  for (let index = lines.length - 1; index >= 0 && rows.length < height + hiddenRows; index--) {
    rows = rowsOf(lines[index]).concat(rows);
  }
  rows = rows.slice(0, rows.length - hiddenRows).slice(-height);
  if (error && rowOfError(error, rows, layout) < 0) {
    rows = [...rowsOf(error, true), ...rows.slice(rows.length < height ? 0 : 1)];
  }
  return layout.options.long === "auto" ? intoFreeRows(rows, setting) : rows;
}
