// Sparklines and spectra as cells. Each cell's text is the nearest that a segment display can show.
import { FULL_ROW, packDots, TEXT_HEIGHT } from "../../fonts/dots.ts";
import type { BitmapSize } from "../../models/bitmap.ts";
import { BLANK, type Cell } from "../../models/content.ts";
import type { Scale } from "../../layers/page_content.ts";

/** From 0 to 1. A missing value is 0. */
export function share(value: number, [empty, full]: Scale): number {
  return Math.min(1, Math.max(0, (value - empty) / (full - empty))) || 0;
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

/** The height in dots of each of so many columns that a spectrum takes. With `hasGaps`, a wide bar ends in a gap. */
export function spectrumHeights(filled: readonly number[], size: BitmapSize, hasGaps: boolean): number[] {
  const count = Math.min(filled.length, size.width);
  const barWidth = Math.floor(size.width / count);
  const startOf = (bar: number) => Math.floor(bar * filled.length / count);
  return Array.from({ length: count * barWidth }, (_, column) => {
    if (hasGaps && barWidth > 1 && column % barWidth === barWidth - 1) return 0;
    const bar = Math.floor(column / barWidth);
    return Math.round(Math.max(...filled.slice(startOf(bar), startOf(bar + 1))) * size.height);
  });
}

/** By how many of its rows are lit, from the bottom. */
const UPRIGHT_CELLS = [..." __===██"].map((text, height): Cell => {
  const dots = packDots(Array.from({ length: TEXT_HEIGHT }, (_, y) => y < TEXT_HEIGHT - height ? 0 : FULL_ROW));
  return height === 0 ? BLANK : { text, dots };
});

/** One row of upright gauges, a cell for each, that has so many rows below it. */
export function uprightCells(heights: readonly number[], rowsBelow: number): Cell[] {
  return heights.map((height) => UPRIGHT_CELLS[Math.max(0, Math.min(TEXT_HEIGHT, height - rowsBelow * TEXT_HEIGHT))]);
}
