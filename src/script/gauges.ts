// Bars and sparklines as cells. Each cell's text is the nearest that a segment display can show.
import { CELL_WIDTH, FULL_ROW, packDots } from "../fonts/dots.ts";
import { BLANK, type Cell } from "../models/content.ts";

/** The rows of a cell above its underline. */
const HEIGHT = 7;

export function share(percent: number): number {
  return Math.min(1, Math.max(0, percent / 100));
}

export function barCells(percent: number, columns: number): Cell[] {
  const length = Math.round(share(percent) * columns * CELL_WIDTH);
  return Array.from({ length: columns }, (_, column) => {
    const width = Math.min(CELL_WIDTH, length - column * CELL_WIDTH);
    if (width <= 0) return BLANK;
    return { text: " ||[██"[width], dots: packDots(Array(HEIGHT).fill(FULL_ROW << CELL_WIDTH - width)) };
  });
}

/** A cell for each of the last values that fit, scaled from zero, or from the least if that is negative, to the most. */
export function sparkCells(values: readonly number[], columns: number): Cell[] {
  const shown = values.slice(-columns);
  const floor = Math.min(0, ...shown);
  const range = Math.max(...shown) - floor;
  return shown.map((value) => {
    // Anything above the floor shows, however small.
    const height = value > floor ? Math.max(1, Math.round((value - floor) / range * HEIGHT)) : 0;
    const dots = packDots(Array.from({ length: HEIGHT }, (_, y) => y < HEIGHT - height ? 0 : FULL_ROW));
    return height === 0 ? BLANK : { text: " __===██"[height], dots };
  });
}
