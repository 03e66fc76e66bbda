// The families of Unicode characters that divide a terminal cell into pixels.
import type { Style } from "../styles.ts";

export interface Mosaic {
  /** Pixels in a cell. */
  readonly across: number;
  readonly down: number;
  /** The character for each pattern: a bit a pixel, row by row from the top left. */
  readonly characters: readonly string[];
  /** Whether its pixels are small dots, not solid blocks. */
  readonly isDotted?: boolean;
  /** Set to draw the upper pixel as the background: many fonts draw half blocks a hair short at the top. */
  readonly topAsBackground?: boolean;
  readonly splits: readonly Split[];
}

/** A way to cut a cell in two solid parts: across, down, or round the corner of an unlit character. */
interface Split {
  readonly pattern: number;
  readonly character: string;
  /** The product of the two parts' sizes. */
  readonly evenness: number;
}

/** Unicode numbers sextants and octants in pattern order, leaving out those that older characters already draw. */
function numbered(first: number, count: number, older: Record<number, string>): string[] {
  let next = first;
  return Array.from({ length: count }, (_, pattern) => older[pattern] ?? String.fromCodePoint(next++));
}

// deno-fmt-ignore
const OLDER_OCTANTS: Record<number, string> = {
  0x00: " ", 0x01: "\u{1cea8}", 0x02: "\u{1ceab}", 0x03: "\u{1fb82}", 0x05: "▘", 0x0a: "▝", 0x0f: "▀",
  0x14: "\u{1fbe6}", 0x28: "\u{1fbe7}", 0x3f: "\u{1fb85}", 0x40: "\u{1cea3}", 0x50: "▖", 0x55: "▌", 0x5a: "▞",
  0x5f: "▛", 0x80: "\u{1cea0}", 0xa0: "▗", 0xa5: "▚", 0xaa: "▐", 0xaf: "▜", 0xc0: "▂", 0xf0: "▄", 0xf5: "▙",
  0xfa: "▟", 0xfc: "▆", 0xff: "█",
};

/** Braille numbers its dots down the columns, with the fourth row added last. */
const BRAILLE_BITS = [0x01, 0x08, 0x02, 0x10, 0x04, 0x20, 0x40, 0x80];

function braille(pattern: number): string {
  const dots = BRAILLE_BITS.reduce((sum, bit, pixel) => pattern >> pixel & 1 ? sum | bit : sum, 0);
  return dots === 0 ? " " : String.fromCodePoint(0x2800 + dots);
}

export type ArtStyle = Exclude<Style, "auto" | "text">;

function solid(across: number, down: number, characters: readonly string[], patterns: readonly number[]): Mosaic {
  const splits = patterns.map((pattern) => {
    const size = pattern.toString(2).replaceAll("0", "").length;
    return { pattern, character: characters[pattern], evenness: size * (across * down - size) };
  });
  return { across, down, characters, splits };
}

/** Its splits are all among the older characters, which any font has. */
const OCTANT = solid(2, 4, numbered(0x1cd00, 256, OLDER_OCTANTS), [0xaa, 0xf0]);

export const MOSAICS: Record<ArtStyle, Mosaic> = {
  half: { ...solid(1, 2, [..." ▀▄█"], [0b10]), topAsBackground: true },
  quadrant: solid(2, 2, [..." ▘▝▀▖▌▞▛▗▚▐▜▄▙▟█"], [0b1010, 0b1100, 0b1110, 0b1011]),
  sextant: solid(2, 3, numbered(0x1fb00, 64, { 0: " ", 21: "▌", 42: "▐", 63: "█" }), [
    0b101010,
    0b111100,
    0b110000,
    0b111110,
  ]),
  octant: OCTANT,
  braille: { ...OCTANT, characters: Array.from({ length: 256 }, (_, bits) => braille(bits)), isDotted: true },
};
