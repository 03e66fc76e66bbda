// Unicode to character codes and dots, and back.
import type { Dots } from "./dots.ts";
import { drawnGlyphs } from "./drawn.ts";
import { type Glyph, NORITAKE_ROM, type Rom } from "./rom.ts";

/** ROM letters that only resemble the text that stands for them. */
const LOOKALIKES = new Set(["Œ", "Ⱡ", "₧"]);

/** A ROM that can be searched by text and by dots. Where it has a character twice, the lower code is used. */
export class Charset {
  readonly #byText = new Map<string, number>();
  readonly #byDots = new Map<Dots, number>();
  /** The same as `#byText` for ASCII, which is nearly all that is ever asked for. */
  readonly #byAscii: (number | undefined)[];

  constructor(readonly rom: Rom) {
    rom.forEach(({ text, dots }, code) => {
      if (!this.#byText.has(text) && !LOOKALIKES.has(text)) this.#byText.set(text, code);
      if (!this.#byDots.has(dots)) this.#byDots.set(dots, code);
    });
    this.#byAscii = Array.from({ length: 0x80 }, (_, code) => this.#byText.get(String.fromCharCode(code)));
  }

  codeOf(text: string): number | undefined {
    if (text.length === 1 && text.charCodeAt(0) < 0x80) return this.#byAscii[text.charCodeAt(0)];
    return this.#byText.get(text);
  }

  codeWithDots(dots: Dots): number | undefined {
    return this.#byDots.get(dots);
  }

  /** Codes that the ROM leaves out are blank. */
  glyph(code: number): Glyph {
    return this.rom.get(code) ?? { text: " ", dots: 0 };
  }

  /** The same ROM less some codes, for a wire that cannot carry them. */
  without(isUnusable: (code: number) => boolean): Charset {
    if (![...this.rom.keys()].some(isUnusable)) return this;
    return new Charset(new Map([...this.rom].filter(([code]) => !isUnusable(code))));
  }

  /**
   * What a user-defined glyph prints as: the letter whose dots it has, or else its slot.
   * A symbol counts as a letter only where this ROM lacks it, since then a driver drew it.
   */
  userGlyph(dots: Dots, slot: number): Glyph {
    const text = characterWithDots(dots);
    const isNamed = text !== undefined && (/[\p{Lu}\p{Ll}\p{Lo}]/u.test(text) || this.codeOf(text) === undefined);
    return { text: isNamed ? text : "⓪①②③④⑤⑥⑦"[slot], dots };
  }
}

export const NORITAKE: Charset = new Charset(NORITAKE_ROM);

/** The dots of any character that can be drawn in a cell. */
export function dotsOfCharacter(character: string): Dots | undefined {
  const code = NORITAKE.codeOf(character);
  return code === undefined ? drawnGlyphs().get(character) : NORITAKE.glyph(code).dots;
}

let drawnByDots: Map<Dots, string> | undefined;

export function characterWithDots(dots: Dots): string | undefined {
  const code = NORITAKE.codeWithDots(dots);
  if (code !== undefined) return NORITAKE.glyph(code).text;
  drawnByDots ??= new Map([...drawnGlyphs()].map(([text, glyph]) => [glyph, text]));
  return drawnByDots.get(dots);
}
