import { CELL_HEIGHT } from "../../fonts/dots.ts";
import type { Fit } from "./fit.ts";
import type { CellGrid } from "./cell_grid.ts";
import { INK } from "./inks.ts";

const ARROW = "└──>";

/** Leads the eye from the first half of each folded row into its second. */
export function drawFoldMarks(grid: CellGrid, { art, bezel }: Fit): void {
  for (const { x, y } of art?.pixelMap.folds ?? []) {
    const { left, top, mosaic: { across, down } } = art!;
    if (x / across <= ARROW.length) return;
    const column = bezel.columns + Math.floor((left + x) / across) - ARROW.length - 1;
    const rowOf = (pixel: number) => bezel.rows + Math.floor((top + pixel) / down);
    const first = rowOf(y + down - 1);
    const last = rowOf(y + CELL_HEIGHT / 2 - 1);
    for (let row = first; row <= last; row++) {
      grid.write(column, row, row < last ? "│" : ARROW, INK.engraving, INK.glass);
    }
  }
}
