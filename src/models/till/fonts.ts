// A till display's characters: a national set over ASCII, a code page above it, and user glyphs.
import { Charset } from "../../fonts/charset.ts";
import { CODE_PAGES, type CodePage, dotsInPage } from "../../fonts/code_pages.ts";
import { CELL_WIDTH, type Dots, isLit, packDots } from "../../fonts/dots.ts";
import type { Glyph } from "../../fonts/rom.ts";

const NATIONAL_CODES = [0x23, 0x24, 0x40, 0x5b, 0x5c, 0x5d, 0x5e, 0x60, 0x7b, 0x7c, 0x7d, 0x7e];

/** In the order of their ESC/POS numbers. A full stop keeps ASCII. */
export const NATIONAL_SETS = {
  "USA": "............",
  "France": "..à°ç§..éùè¨",
  "Germany": "..§ÄÖÜ..äöüß",
  "UK": "£...........",
  "Denmark": "...ÆØÅ..æøå.",
  "Sweden": ".¤ÉÄÖÅÜéäöåü",
  "Italy": "...°.é.ùàòèì",
  "Spain": "₧..¡Ñ¿..¨ñ..",
  "Japan": "....¥.......",
  "Norway": ".¤ÉÆØÅÜéæøåü",
  "Denmark 2": "..ÉÆØÅÜéæøåü",
};

export type NationalSet = keyof typeof NATIONAL_SETS;

const [FIRST_CODE, DELETE, FIRST_OF_PAGE] = [0x20, 0x7f, 0x80];
const GLYPH_ROWS = 7;
const TOP_BIT = 0x40;

const glyphs = new Map<string, Glyph>();

export function romGlyph(set: NationalSet, page: CodePage, code: number): Glyph {
  const national = NATIONAL_SETS[set][NATIONAL_CODES.indexOf(code)] ?? ".";
  const ascii = code === DELETE ? " " : String.fromCharCode(code);
  const text = code >= FIRST_OF_PAGE ? CODE_PAGES[page][code - FIRST_OF_PAGE] : national === "." ? ascii : national;
  if (!glyphs.has(text)) glyphs.set(text, { text, dots: dotsInPage(text) });
  return glyphs.get(text)!;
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
