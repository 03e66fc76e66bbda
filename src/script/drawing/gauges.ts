// Bars and sparklines as cells. Each cell's text is the nearest that a segment display can show.
import { CELL_WIDTH, FULL_ROW, packDots } from "../../fonts/dots.ts";
import { BLANK, type Cell } from "../../models/content.ts";
import type { Scale } from "../../layers/page_content.ts";

/** The rows of a cell above its underline. */
const HEIGHT = 7;

/** From 0 to 1. A missing value is 0. */
export function share(value: number, [empty, full]: Scale): number {
  return Math.min(1, Math.max(0, (value - empty) / (full - empty))) || 0;
}

export function barCells(filled: number, columns: number): Cell[] {
  const length = Math.round(filled * columns * CELL_WIDTH);
  return Array.from({ length: columns }, (_, column) => {
    const width = Math.min(CELL_WIDTH, length - column * CELL_WIDTH);
    if (width <= 0) return BLANK;
    return { text: " ||[██"[width], dots: packDots(Array(HEIGHT).fill(FULL_ROW << CELL_WIDTH - width)) };
  });
}

/** A cell for each value. Without a scale, it runs from zero, or from the least if that is negative, to the most. */
export function sparkCells(values: readonly number[], scale?: Scale): Cell[] {
  const known = values.filter(Number.isFinite);
  const range = scale ?? [Math.min(0, ...known), Math.max(...known)];
  return values.map((value) => {
    const filled = share(value, range);
    // Anything above the floor shows, however small.
    const height = filled > 0 ? Math.max(1, Math.round(filled * HEIGHT)) : 0;
    const dots = packDots(Array.from({ length: HEIGHT }, (_, y) => y < HEIGHT - height ? 0 : FULL_ROW));
    return height === 0 ? BLANK : { text: " __===██"[height], dots };
  });
}
