// Text of any script on a grid.
import { printable } from "../errors.ts";
import type { CellGrid } from "../render/blocks/cell_grid.ts";

/** Writes a line of any text within the screen, and returns the column after it. */
export type WriteText = (x: number, y: number, text: string, ink: number, background?: number) => number;

let widths: { segmenter: Intl.Segmenter; widthOf(grapheme: string): number } | undefined;
let loading: Promise<void> | undefined;

/** The tables of widths cost time and memory that plain ASCII need not pay. */
export function loadWidths(): Promise<void> {
  return loading ??= import("string-width").then(({ default: widthOf }) => {
    widths = { segmenter: new Intl.Segmenter(), widthOf };
  });
}

/**
 * Writes within the grid, and returns the column after the text. If that takes the widths and they are not loaded,
 * it writes only the ASCII at the start, and calls `retry` when they are.
 */
export function writeText(
  grid: CellGrid,
  at: { x: number; y: number; ink: number; background?: number },
  text: string,
  retry: () => void,
): number {
  const { y, ink, background } = at;
  // No grapheme worth showing is longer than this, and a line can be thousands of screens wide.
  const visible = printable(text.slice(0, 8 * grid.columns));
  const ascii = /^[ -~]*/.exec(visible)![0];
  if (ascii !== visible && !widths) loadWidths().then(retry);
  if (ascii === visible || !widths) return grid.write(at.x, y, ascii.slice(0, grid.columns), ink, background);
  let { x } = at;
  for (const { segment } of widths.segmenter.segment(visible)) {
    const width = widths.widthOf(segment);
    if (x + width > grid.columns) return grid.columns;
    for (let cell = 0; cell < width; cell++) grid.put(x++, y, cell === 0 ? segment : "", ink, background);
  }
  return x;
}

/** Cuts text into rows of a width. Until the widths are loaded, which writing it does, each unit counts as a cell. */
export function splitToWidth(text: string, columns: number): string[] {
  const known = /^[ -~]*$/.test(text) ? undefined : widths;
  const rows = [""];
  let used = 0;
  for (const piece of known ? Array.from(known.segmenter.segment(text), ({ segment }) => segment) : text) {
    const width = known?.widthOf(piece) ?? 1;
    if (used > 0 && used + width > columns) {
      rows.push("");
      used = 0;
    }
    rows[rows.length - 1] += piece;
    used += width;
  }
  return rows;
}

export function widthOf(text: string): number {
  return widths?.widthOf(text) ?? text.length;
}
