// The five national fonts, and the scattered bit order of a user font.
import { Charset, dotsOfCharacter } from "../../fonts/charset.ts";
import { CELL_HEIGHT, CELL_WIDTH, type Dots, FULL_ROW, isLit, packDots } from "../../fonts/dots.ts";
import { type Glyph, NORITAKE_ROM } from "../../fonts/rom.ts";

export interface Font {
  /** The control code that selects it. */
  readonly code: number;
  readonly mnemonic: string;
  readonly name: string;
  readonly charset: () => Charset;
}

const NATIONAL_CODES = [0x23, 0x5b, 0x5c, 0x5d, 0x5e, 0x7b, 0x7c, 0x7d, 0x7e];

function buildCharset(national: string): Charset {
  const rom = new Map<number, Glyph>();
  for (let code = 0x20; code <= 0x7e; code++) {
    const text = national[NATIONAL_CODES.indexOf(code)] ?? String.fromCharCode(code);
    rom.set(code, { text, dots: dotsOfCharacter(text)! });
  }
  for (let code = 0xa1; code <= 0xdf; code++) rom.set(code, NORITAKE_ROM.get(code)!);
  return new Charset(rom);
}

function font(code: number, mnemonic: string, name: string, national: string): Font {
  let charset: Charset | undefined;
  return { code, mnemonic, name, charset: () => charset ??= buildCharset(national) };
}

/** Section 8.1 (13) to (17). The first is selected at power-on. */
export const FONTS: readonly Font[] = [
  font(0x1a, "SUB", "English", "#[\\]^{|}~"),
  font(0x1c, "FS", "Danish", "#ÆØÅ^æøå~"),
  font(0x1d, "GS", "General European", "£[\\]^{|}~"),
  font(0x1e, "RS", "Swedish", "#ÄÖÅÜäöåü"),
  font(0x1f, "US", "German", "#ÄÖÜ^äöüß"),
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
