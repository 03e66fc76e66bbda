// Bars and sparklines as cells. Each cell's text is the nearest that a segment display can show.
import { CELL_WIDTH, FULL_ROW, packDots } from "../../fonts/dots.ts";
import { BLANK, type Cell } from "../../models/content.ts";
import { type Scale, TEXT_HEIGHT } from "../../layers/page_content.ts";

/** From 0 to 1. A missing value is 0. */
export function share(value: number, [empty, full]: Scale): number {
  return Math.min(1, Math.max(0, (value - empty) / (full - empty))) || 0;
}

export function barCells(filled: number, columns: number): Cell[] {
  const length = Math.round(filled * columns * CELL_WIDTH);
  return Array.from({ length: columns }, (_, column) => {
    const width = Math.min(CELL_WIDTH, length - column * CELL_WIDTH);
    if (width <= 0) return BLANK;
    return { text: " ||[██"[width], dots: packDots(Array(TEXT_HEIGHT).fill(FULL_ROW << CELL_WIDTH - width)) };
  });
}

/** Each value in dots. Without a scale, it runs from zero, or from the least if that is negative, to the most. */
export function sparkHeights(values: readonly number[], scale: Scale | undefined, fullHeight: number): number[] {
  const known = values.filter(Number.isFinite);
  const range = scale ?? [Math.min(0, ...known), Math.max(...known)];
  // Anything above the floor shows, however small.
  return values.map((value) => share(value, range)).map((filled) =>
    filled && Math.max(1, Math.round(filled * fullHeight))
  );
}

/** A cell for each value. */
export function sparkCells(values: readonly number[], scale?: Scale): Cell[] {
  return sparkHeights(values, scale, TEXT_HEIGHT).map((height) => {
    const dots = packDots(Array.from({ length: TEXT_HEIGHT }, (_, y) => y < TEXT_HEIGHT - height ? 0 : FULL_ROW));
    return height === 0 ? BLANK : { text: " __===██"[height], dots };
  });
}
