// Text on the graphic glass: 21 by 8 characters in the 5x7 font.
import { characterWithDots, dotsOfCharacter } from "../fonts/charset.ts";
import { CELL_HEIGHT, CELL_WIDTH, dotRow, type Dots, packDots } from "../fonts/dots.ts";
import { readInContext } from "../fonts/reading.ts";
import { BANDS, BITMAP_BYTES, BITMAP_WIDTH, hasDot, setDot, TEXT_PITCH } from "./bitmap.ts";
import { cellsOf, type Content } from "./content.ts";

export const SIZE = { rows: BANDS, columns: Math.floor(BITMAP_WIDTH / TEXT_PITCH) };

/** The content's text and dots as one bitmap. */
export function rasterise(content: Content): Uint8Array {
  const bitmap = content.bitmap?.slice() ?? new Uint8Array(BITMAP_BYTES);
  cellsOf(content, SIZE).forEach((cell, index) => {
    const dots = cell.dots ?? dotsOfCharacter(cell.text) ?? dotsOfCharacter("?")!;
    const left = index % SIZE.columns * TEXT_PITCH;
    const top = Math.floor(index / SIZE.columns) * CELL_HEIGHT;
    for (let y = 0; dots !== 0 && y < CELL_HEIGHT; y++) {
      const row = dotRow(dots, y);
      for (let x = 0; x < CELL_WIDTH; x++) if (row & 0x10 >> x) setDot(bitmap, left + x, top + y);
    }
  });
  return bitmap;
}

/** Reads a row of text back from its dots. A cell that holds no character reads as `▒`. */
export function readRow(bitmap: Uint8Array, row: number): readonly { text: string; shape: Dots }[] {
  const cells = Array.from({ length: SIZE.columns }, (_, column) => {
    const rows = Array.from({ length: CELL_HEIGHT }, (_, y) => {
      let bits = 0;
      for (let x = 0; x < CELL_WIDTH; x++) {
        if (hasDot(bitmap, column * TEXT_PITCH + x, row * CELL_HEIGHT + y)) bits |= 0x10 >> x;
      }
      return bits;
    });
    const shape = packDots(rows);
    return { text: characterWithDots(shape) ?? "▒", shape };
  });
  return readInContext(cells, SIZE.columns);
}
