import type { Fit } from "./fit.ts";
import type { CellGrid } from "./cell_grid.ts";
import { INK } from "./inks.ts";

/** Solid where there are shades of grey, a line drawing where there are not, and ASCII without UTF-8. */
export type Finish = "solid" | "lines" | "square" | "ascii";

/** Top left, top, top right, side, bottom left, bottom, bottom right. */
const OUTLINES = { lines: "╭─╮│╰─╯", square: "┌─┐│└─┘", ascii: "+-+|+-+" };

function drawSolid(grid: CellGrid, { columns, rows, bezel }: Fit): void {
  if (bezel.rows > 0) grid.write(0, 0, "▄".repeat(columns), INK.bezel);
  grid.background.fill(INK.bezel, bezel.rows * columns);
  if (bezel.columns < 2) return;
  for (const x of [1, columns - 2]) grid.put(x, rows - 1, "•", INK.screw, INK.bezel);
}

function drawOutline(grid: CellGrid, { columns, rows, bezel }: Fit, parts: string): void {
  const edge = (y: number, [left, middle, right]: string) =>
    grid.write(0, y, bezel.columns ? left + middle.repeat(columns - 2) + right : middle.repeat(columns), INK.bezel);
  edge(0, parts.slice(0, 3));
  edge(rows - 1, parts.slice(4));
  for (let y = 1; y < rows - 1; y++) {
    grid.background.fill(INK.glass, y * columns, (y + 1) * columns);
    for (const x of [0, columns - 1]) grid.put(x, y, parts[3], INK.bezel);
  }
}

/** Draws the bezel, with the part number in its lower edge. The glass is drawn over its middle afterwards. */
export function drawBezel(grid: CellGrid, fit: Fit, partNumber: string, finish: Finish): void {
  if (finish === "solid" && fit.bezel.columns + fit.bezel.rows > 0) drawSolid(grid, fit);
  if (fit.bezel.rows === 0) return;
  if (finish !== "solid") drawOutline(grid, fit, OUTLINES[finish]);
  const label = fit.columns >= partNumber.length + 8 ? ` ${partNumber} ` : partNumber;
  const x = Math.max(1, fit.columns - label.length - 3);
  grid.write(x, fit.rows - 1, label, INK.engraving, finish === "solid" ? INK.bezel : INK.terminal);
}
