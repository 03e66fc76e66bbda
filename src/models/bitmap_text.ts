// Text on a graphic glass, in the 5x7 font.
import { characterWithDots, dotsOfCharacter } from "../fonts/charset.ts";
import { CELL_HEIGHT, CELL_WIDTH, dotRows, type Dots, packDots } from "../fonts/dots.ts";
import { readInContext } from "../fonts/recognition.ts";
import { BAND_HEIGHT, type Bitmap, type BitmapSize, hasDot, TEXT_PITCH } from "./bitmap.ts";
import type { Cell, Content } from "./content.ts";

export function textSizeOf({ width, height }: BitmapSize): { rows: number; columns: number } {
  return { rows: height / BAND_HEIGHT, columns: Math.floor(width / TEXT_PITCH) };
}

/** Glyphs as the bytes of their columns. A script can make any number of them, so this is emptied now and then. */
const columnsByDots = new Map<Dots, number[]>();
const GLYPHS_KEPT = 2048;

export function columnsOf(dots: Dots): number[] {
  let columns = columnsByDots.get(dots);
  if (columns) return columns;
  if (columnsByDots.size === GLYPHS_KEPT) columnsByDots.clear();
  columns = Array.from(
    { length: CELL_WIDTH },
    (_, x) => dotRows(dots).reduce((byte, row, y) => row & 0x10 >> x ? byte | 1 << y : byte, 0),
  );
  columnsByDots.set(dots, columns);
  return columns;
}

export function dotsOfCell({ text, dots }: Cell): Dots {
  return dots ?? dotsOfCharacter(text) ?? dotsOfCharacter("?")!;
}

/** Replaces a bitmap's dots with the content's text and dots. */
export function rasterise(content: Content, bitmap: Bitmap): Bitmap {
  const { width, bytes } = bitmap;
  const size = textSizeOf(bitmap);
  if (content.bitmap) bytes.set(content.bitmap.bytes);
  else bytes.fill(0);
  for (let row = 0; row < Math.min(size.rows, content.rows.length); row++) {
    const cells = content.rows[row];
    for (let column = 0; column < Math.min(size.columns, cells.length); column++) {
      const cell = cells[column];
      if (cell.text === " " && cell.dots === undefined) continue;
      const columns = columnsOf(dotsOfCell(cell));
      for (let x = 0; x < CELL_WIDTH; x++) bytes[row * width + column * TEXT_PITCH + x] |= columns[x];
    }
  }
  return bitmap;
}

/** Reads a row of text back from its dots. A cell that holds no character reads as `▒`. */
export function readRow(bitmap: Bitmap, row: number): readonly { text: string; shape: Dots }[] {
  const { columns } = textSizeOf(bitmap);
  const cells = Array.from({ length: columns }, (_, column) => {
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
  return readInContext(cells, columns);
}
