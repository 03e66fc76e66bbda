// The five national fonts, and the scattered bit order of a user font.
import { Charset, dotsOfCharacter } from "../../fonts/charset.ts";
import { CELL_HEIGHT, CELL_WIDTH, type Dots, FULL_ROW, isLit, packDots, parseDots } from "../../fonts/dots.ts";
import { type Glyph, NORITAKE_ROM } from "../../fonts/rom.ts";

export interface Font {
  /** The control code that selects it. */
  readonly code: number;
  readonly mnemonic: string;
  readonly name: string;
  readonly charset: () => Charset;
}

const NATIONAL_CODES = [0x23, 0x5b, 0x5c, 0x5d, 0x5e, 0x7b, 0x7c, 0x7d, 0x7e];

/** Where the chart of the sibling CU40026SCPB-S20A differs from the 16x2's ROM. Its å and | cannot be read. */
// deno-fmt-ignore
const CHART: Record<string, string> = {
  "{": "06080810080806", "}": "0C02020102020C", "~": "010E1000000000", "Æ": "0F14141F141417", "Ø": "0E11131519110E",
  "Å": "04000E111F1111", "æ": "00001B051F141B", "ø": "00000E1315190E", "Ä": "11000E111F1111", "Ö": "11000E1111110E",
  "Ü": "1100111111110E", "ü": "000A001111110E", "ß": "0006090E090E10",
};

function buildCharset(national: string): Charset {
  const rom = new Map<number, Glyph>();
  for (let code = 0x20; code <= 0x7e; code++) {
    const text = national[NATIONAL_CODES.indexOf(code)] ?? String.fromCharCode(code);
    rom.set(code, { text, dots: text in CHART ? parseDots(CHART[text]) : dotsOfCharacter(text)! });
  }
  for (let code = 0xa1; code <= 0xdf; code++) rom.set(code, NORITAKE_ROM.get(code)!);
  return new Charset(rom);
}

function font(code: number, mnemonic: string, name: string, national: string): Font {
  let charset: Charset | undefined;
  return { code, mnemonic, name, charset: () => charset ??= buildCharset(national) };
}

/** Section 8.1 (13) to (17), with the characters of that chart. The first is selected at power-on. */
export const FONTS: readonly Font[] = [
  font(0x1a, "SUB", "English", "#[\\]^{|}~"),
  font(0x1c, "FS", "Danish", "£ÆØÅ^æøå~"),
  font(0x1d, "GS", "General European", "£[\\]^{|}~"),
  font(0x1e, "RS", "Swedish", "£ÄÖÅÜäöåü"),
  font(0x1f, "US", "German", "£ÄÖ]Üäöüß"),
];

const UL = 36;

/** Section 8.1 (19): the dot for each bit of the five pattern bytes, D7 first. Dots count from 1; 0 is unused. */
// deno-fmt-ignore
const DOT_OF_BIT = [
  [23, 15, 22, 16, 21, 17, 20, 18],
  [27, 11, 26, 12, 25, 13, 24, 14],
  [31,  9, 30,  0, 29,  0, 28, 10],
  [35,  5, 34,  6, 33,  7, 32,  8],
  [ 0,  3,  0,  2, 19,  1, UL,  4],
];

export const PATTERN_BYTES = DOT_OF_BIT.length;

export function decodePattern(bytes: readonly number[]): Dots {
  const rows = Array(CELL_HEIGHT).fill(0);
  DOT_OF_BIT.forEach((dots, index) =>
    dots.forEach((dot, bit) => {
      if (dot === 0 || !(bytes[index] & 0x80 >> bit)) return;
      rows[Math.floor((dot - 1) / CELL_WIDTH)] |= dot === UL ? FULL_ROW : 0x10 >> (dot - 1) % CELL_WIDTH;
    })
  );
  return packDots(rows);
}

export function encodePattern(pattern: Dots): number[] {
  const has = (dot: number) => dot > 0 && isLit(pattern, (dot - 1) % CELL_WIDTH, Math.floor((dot - 1) / CELL_WIDTH));
  return DOT_OF_BIT.map((dots) => dots.reduce((byte, dot, bit) => has(dot) ? byte | 0x80 >> bit : byte, 0));
}
