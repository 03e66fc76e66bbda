// The national variants of ASCII that serial displays share.
import { CODE_PAGES, type CodePage, dotsInPage } from "./code_pages.ts";
import type { Glyph } from "./rom.ts";

export const FIRST_CODE = 0x20;
export const FIRST_OF_PAGE = 0x80;
const DELETE = 0x7f;
const NATIONAL_CODES = [0x23, 0x24, 0x40, 0x5b, 0x5c, 0x5d, 0x5e, 0x60, 0x7b, 0x7c, 0x7d, 0x7e];

/** In the order of their ESC/POS numbers. A full stop keeps ASCII. */
const NATIONAL_SETS = {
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
  "Spain 2": "..á¡Ñ¿é.íñóú",
  "Latin America": "..á¡Ñ¿éüíñóú",
  "Korea": "....₩.......",
};

export type NationalSet = keyof typeof NATIONAL_SETS;

export const SET_NAMES = Object.keys(NATIONAL_SETS) as NationalSet[];

export function characterIn(set: NationalSet, page: CodePage, code: number): string {
  if (code >= FIRST_OF_PAGE) return CODE_PAGES[page][code - FIRST_OF_PAGE];
  const national = NATIONAL_SETS[set][NATIONAL_CODES.indexOf(code)] ?? ".";
  if (national !== ".") return national;
  return code === DELETE ? " " : String.fromCharCode(code);
}

const glyphs = new Map<string, Glyph>();

/** A character of a set or a page, in vfd's own dots. */
export function glyphOf(text: string): Glyph {
  if (!glyphs.has(text)) glyphs.set(text, { text, dots: dotsInPage(text) });
  return glyphs.get(text)!;
}
