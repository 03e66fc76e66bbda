import { CELL_WIDTH, FULL_ROW, packDots, TEXT_HEIGHT } from "../fonts/dots.ts";
import { BLANK, type Cell } from "../models/content.ts";

/** `filled` is from 0 to 1. Each cell's text is the nearest that a segment display can show. */
export function barCells(filled: number, columns: number): Cell[] {
  const length = Math.round(filled * columns * CELL_WIDTH);
  return Array.from({ length: columns }, (_, column) => {
    const width = Math.min(CELL_WIDTH, length - column * CELL_WIDTH);
    if (width <= 0) return BLANK;
    return { text: " ||[██"[width], dots: packDots(Array(TEXT_HEIGHT).fill(FULL_ROW << CELL_WIDTH - width)) };
  });
}
