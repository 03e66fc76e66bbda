// Spells any text in the characters that a module can show.
import { FOREIGN_WORD, latinLookalike } from "./alphabets.ts";
import { ANY_SYMBOL, formsOfSymbol } from "./symbols.ts";

/** Turns one character into ASCII; the result is empty when it knows none. */
export type Transliterate = (character: string) => string;

/** Characters that the ROM has under another name. */
// deno-fmt-ignore
const ALIASES: Record<string, string> = {
  "°": "ﾟ", "µ": "μ", "∑": "Σ", "·": "･", "Ð": "Đ",
  "\u3099": "ﾞ", "\u309a": "ﾟ", "゛": "ﾞ", "゜": "ﾟ",
};

const HIRAGANA_TO_KATAKANA = 0x60;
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

/** What a module can show. */
export interface Repertoire {
  has(character: string): boolean;
  /** Asked for each Cyrillic or Greek word whose letters it has: whether there are slots for all of them. */
  covers(letters: string[]): boolean;
}

let emoji: RegExp | undefined;

/** An emoji can be many code points: joined, with a skin tone, or a flag's two letters. The first stands for them all. */
function simplifyEmoji(text: string): string {
  if (!/[\u200d\ud83c]/.test(text)) return text;
  emoji ??=
    /(?<=\p{Extended_Pictographic}\ufe0f?)(?:\p{Emoji_Modifier}|\ufe0f|\u200d\p{Extended_Pictographic})+|(?<flag>\p{Regional_Indicator}{1,2})/gu;
  return text.replace(emoji, (_, flag) => flag ? ANY_SYMBOL : "");
}

function transliterate(character: string, toAscii: Transliterate): string[] {
  if (isInvisible(character)) return [];
  const ascii = toAscii(character).replace(/[^ -~]/g, "");
  // The tables give an emoji's or a sign's name, and braille's dots by number.
  const isName = /^:.+:$/.test(ascii) ||
    (ascii.length > 1 && /[\u2600-\u28ff\u2b00-\u2bff\u{1f000}-\u{1faff}]/u.test(character));
  return [...isName || /[\u2801-\u28ff]/.test(character) ? ANY_SYMBOL : ascii || "?"];
}

function asKatakana(character: string): string {
  return /[ぁ-ゖ]/.test(character) ? String.fromCharCode(character.charCodeAt(0) + HIRAGANA_TO_KATAKANA) : character;
}

/** The tables read kanji as Mandarin, which is wrong in a text that has kana. */
function withoutKanji(text: string, { has }: Repertoire): string {
  if (!/[ぁ-ゖァ-ヺｦ-ﾝ]/.test(text)) return text;
  return text.replace(/\p{Script=Han}/gu, (kanji) => has(kanji) ? kanji : "?");
}

function spellCharacter(character: string, { has }: Repertoire, toAscii: Transliterate): string[] {
  if (has(character)) return [character];
  if (/[\s\u2800]/.test(character) && character !== "\ufeff") return [" "];
  const form = formsOfSymbol(character).find(has);
  if (form) return [form];
  // Decomposing splits a voiced katakana into the two cells that the ROM has for it.
  const renamed = [...asKatakana(character).normalize("NFD")].map(aliasOf);
  if (renamed.every((part): part is string => part !== undefined && has(part))) return renamed;
  return transliterate(character, toAscii);
}

/** A word is drawn whole or transliterated whole, since a mixture can be read by nobody. */
function spellWord(word: string, repertoire: Repertoire, toAscii: Transliterate): string[] {
  const characters = [...word].filter((character) => !isInvisible(character));
  const letters = characters.map((letter) =>
    [letter, letter.normalize("NFD")[0]].map((form) => latinLookalike(form) ?? form).find(repertoire.has)
  );
  const isDrawn = letters.every((letter) => letter !== undefined) && repertoire.covers(letters);
  if (isDrawn) return letters;
  // A sign such as ь has no Latin letter, and is better left out than asked about.
  return characters.flatMap((letter) => toAscii(letter) ? transliterate(letter, toAscii) : []);
}

export function isAscii(text: string): boolean {
  return PRINTABLE_ASCII.test(text);
}

/** One string a cell: the character itself where the module has it, else a transliteration, else `?`. */
export function spell(text: string, repertoire: Repertoire, toAscii: Transliterate): string[] {
  if (isAscii(text)) return text.split("");
  return simplifyEmoji(withoutKanji(text.normalize("NFC"), repertoire)).split(FOREIGN_WORD).flatMap((piece, index) =>
    index % 2 === 1
      ? spellWord(piece, repertoire, toAscii)
      : [...piece].flatMap((character) => spellCharacter(character, repertoire, toAscii))
  );
}

/** Loads the transliteration tables only if the text may need them: they cost a tenth of the start-up time. */
export async function transliteratorFor(text: string): Promise<Transliterate> {
  return isAscii(text) ? (character) => character : (await import("./any_ascii.ts")).anyAscii;
}
