// A till display's characters: a national set over ASCII, a code page above it, and user glyphs.
import { Charset } from "../../fonts/charset.ts";
import type { CodePage } from "../../fonts/code_pages.ts";
import { CELL_WIDTH, type Dots, isLit, packDots } from "../../fonts/dots.ts";
import { characterIn, FIRST_CODE, glyphOf, type NationalSet } from "../../fonts/national_sets.ts";
import type { Glyph } from "../../fonts/rom.ts";

const GLYPH_ROWS = 7;
const TOP_BIT = 0x40;

export function romGlyph(set: NationalSet, page: CodePage, code: number): Glyph {
  return glyphOf(characterIn(set, page, code));
}

let standard: Charset | undefined;

/** What the display has at power-on, and all that the driver uses. */
export function standardCharset(): Charset {
  const codes = () => Array.from({ length: 0x100 - FIRST_CODE }, (_, index) => FIRST_CODE + index);
  return standard ??= new Charset(new Map(codes().map((code) => [code, romGlyph("USA", "PC437", code)])));
}

/** A byte for each column from the left, with bit 6 on top. Missing columns are dark. */
export function decodeColumns(columns: Uint8Array): Dots {
  const rowAt = (y: number) => columns.reduce((row, column, x) => column & TOP_BIT >> y ? row | 0x10 >> x : row, 0);
  return packDots(Array.from({ length: GLYPH_ROWS }, (_, y) => rowAt(y)));
}

export function encodeColumns(dots: Dots): number[] {
  const rows = Array.from({ length: GLYPH_ROWS }, (_, y) => y);
  return Array.from(
    { length: CELL_WIDTH },
    (_, x) => rows.reduce((byte, y) => isLit(dots, x, y) ? byte | TOP_BIT >> y : byte, 0),
  );
}
