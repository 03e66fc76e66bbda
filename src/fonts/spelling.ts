// Spells any text in the characters that a module can show.

/** Turns one character into ASCII; the result is empty when it knows none. */
export type Transliterate = (character: string) => string;

/** Characters that the ROM has under another name. */
// deno-fmt-ignore
const ALIASES: Record<string, string> = {
  "°": "ﾟ", "µ": "μ", "∑": "Σ", "·": "･", "•": "●", "►": "▶", "◄": "◀", "Ð": "Đ", "✔": "✓", "✘": "✗",
  "\u3099": "ﾞ", "\u309a": "ﾟ", "゛": "ﾞ", "゜": "ﾟ",
};

const HALF_WIDTH_FIRST = 0xff61;
const HALF_WIDTH_LAST = 0xff9d;
const PRINTABLE_ASCII = /^[ -~]*$/;

let aliases: Map<string, string> | undefined;

function aliasOf(character: string): string | undefined {
  if (!aliases) {
    aliases = new Map(Object.entries(ALIASES));
    for (let code = HALF_WIDTH_FIRST; code <= HALF_WIDTH_LAST; code++) {
      const halfWidth = String.fromCharCode(code);
      aliases.set(halfWidth.normalize("NFKC"), halfWidth);
    }
  }
  return aliases.get(character);
}

function isInvisible(character: string): boolean {
  return /[\p{M}\p{Cf}\p{Default_Ignorable_Code_Point}]/u.test(character);
}

function spellCharacter(character: string, has: (character: string) => boolean, toAscii: Transliterate): string[] {
  if (has(character)) return [character];
  if (/\s/.test(character) && character !== "\ufeff") return [" "];
  // Decomposing splits a voiced katakana into the two cells that the ROM has for it.
  const renamed = [...character.normalize("NFD")].map(aliasOf);
  if (renamed.every((part): part is string => part !== undefined && has(part))) return renamed;
  if (isInvisible(character)) return [];
  return [...toAscii(character).replace(/[^ -~]/g, "") || "?"];
}

/** One string a cell: the character itself where the module has it, else a transliteration, else `?`. */
export function spell(text: string, has: (character: string) => boolean, toAscii: Transliterate): string[] {
  if (PRINTABLE_ASCII.test(text)) return text.split("");
  return [...text.normalize("NFC")].flatMap((character) => spellCharacter(character, has, toAscii));
}

/** Loads the transliteration tables only if the text may need them: they cost a tenth of the start-up time. */
export async function transliteratorFor(text: string): Promise<Transliterate> {
  return PRINTABLE_ASCII.test(text) ? (character) => character : (await import("./any_ascii.ts")).anyAscii;
}
