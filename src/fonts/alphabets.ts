// Cyrillic and Greek: the letters that are drawn, and those that look just like Latin ones.
import { type Dots, parseDots } from "./dots.ts";

interface Alphabet {
  /** Letters that no ROM has. */
  readonly drawn: Record<string, string>;
  /** Letters, each followed by the Latin one that has the same dots. */
  readonly lookalikes: string;
  /** A word this short may as well be a formula, as `Δv` is. */
  readonly shortestWord: number;
}

// deno-fmt-ignore
const CYRILLIC: Alphabet = {
  drawn: {
    "Б": "1F10101E11111E", "Г": "1F101010101010", "Д": "060A0A0A0A1F11", "Ж": "1515150E151515", "З": "0E11010601110E",
    "И": "11111315191111", "Й": "0A041113151911", "Л": "07090909090911", "П": "1F111111111111", "У": "1111110F01110E",
    "Ф": "040E1515150E04", "Ц": "12121212121F01", "Ч": "1111110F010101", "Ш": "1515151515151F", "Щ": "15151515151F01",
    "Ъ": "1808080E09090E", "Ы": "11111119151519", "Ь": "1010101C12121C", "Э": "0E11010701110E", "Ю": "1215151D151512",
    "Я": "0F11110F050911", "Є": "0E11101C10110E", "Ґ": "011F1010101010", "Ў": "0A0411110F010E", "Ђ": "1F08080E090902",
    "Љ": "0C141416151516", "Њ": "1414141E151516", "Ћ": "1F08080E090909", "Џ": "11111111111F04", "Ѓ": "02041F10101010",
    "Ќ": "020411121C1211",
    "б": "0708101E11110E", "в": "00001E111E111E", "г": "00001F10101010", "д": "0000060A0A1F11", "ж": "000015150E1515",
    "з": "00001E0106011E", "и": "00001113151911", "й": "0E001113151911", "к": "00001214181412", "л": "00000709090911",
    "м": "0000111B151111", "н": "000011111F1111", "п": "00001F11111111", "т": "00001F04040404", "ф": "00040E15150E04",
    "ц": "00001212121F01", "ч": "000011110F0101", "ш": "0000151515151F", "щ": "00001515151F01", "ъ": "000018080E090E",
    "ы": "00001111191519", "ь": "000010101E111E", "э": "00000E1107110E", "ю": "000012151D1512", "я": "00000F110F0911",
    "є": "00000E111C110E", "ґ": "00011F10101010", "ў": "110E11110F010E", "ђ": "081E080E090902", "љ": "00000C14161516",
    "њ": "000014141E1516", "ћ": "081E080E090909", "џ": "00001111111F04", "ѓ": "0204001F101010", "ќ": "02041214181412",
  },
  lookalikes: "АA ВB ЕE КK МM НH ОO РP СC ТT ХX ІI ЈJ ЅS ЁË ЇÏ аa еe оo рp сc уy хx іi јj ѕs ёë їï",
  shortestWord: 2,
};

// deno-fmt-ignore
const GREEK: Alphabet = {
  drawn: {
    "Γ": "1F111010101010", "Δ": "04040A0A11111F", "Θ": "0E11111F11110E", "Λ": "04040A0A111111", "Ξ": "1F00000E00001F",
    "Π": "1F0A0A0A0A0A0A", "Φ": "0E040E150E040E", "Ψ": "1515150E040404",
    "γ": "000011110A0404", "δ": "0E10080E11110E", "ζ": "1F020408100E01", "η": "00001619111101", "ι": "00000808080A04",
    "κ": "0000090A0C0A09", "λ": "0804040A0A1111", "ξ": "0F100E10100E01", "ς": "00000F100E0106", "τ": "00001F04040403",
    "υ": "0000121111110E", "φ": "00001615150E04", "χ": "00110A040A1111", "ψ": "00041515150E04", "ω": "00000A1115150A",
    "ά": "0204091512120D", "έ": "02040E100C110E", "ή": "02041619111101", "ί": "02040008080A04", "ύ": "0204121111110E",
    "ώ": "02040A1115150A", "ϊ": "14000808080A04", "ϋ": "0A00121111110E",
  },
  lookalikes: "ΑA ΒB ΕE ΖZ ΗH ΙI ΚK ΜM ΝN ΟO ΡP ΤT ΥY ΧX οo νv όó",
  shortestWord: 3,
};

const ALPHABETS = [CYRILLIC, GREEK].map((alphabet) => {
  const pairs = alphabet.lookalikes.split(" ");
  return {
    ...alphabet,
    toLatin: new Map(pairs.map(([own, latin]) => [own, latin])),
    fromLatin: new Map(pairs.map(([own, latin]) => [latin, own])),
  };
});

const LETTERS = "\u0386\u0388-\u052f\u1f00-\u1ffc";

/** Splits a text so that every second piece is a Cyrillic or Greek word. */
export const FOREIGN_WORD = new RegExp(`([${LETTERS}][${LETTERS}\\u0300-\\u036f]*)`);

export function drawnLetters(): [string, Dots][] {
  return ALPHABETS.flatMap(({ drawn }) =>
    Object.entries(drawn).map(([text, rows]): [string, Dots] => [text, parseDots(rows)])
  );
}

export function latinLookalike(letter: string): string | undefined {
  return ALPHABETS[0].toLatin.get(letter) ?? ALPHABETS[1].toLatin.get(letter);
}

/** A word read from the glass, with its look-alikes put back into the alphabet that its other letters are from. */
export function inOwnAlphabet(letters: readonly string[]): readonly string[] {
  const isOwn = (letter: string) => FOREIGN_WORD.test(letter);
  const first = letters.find(isOwn);
  const { fromLatin, shortestWord } = ALPHABETS[first !== undefined && first >= "\u0400" ? 0 : 1];
  const isWord = first && letters.length >= shortestWord &&
    letters.every((letter) => isOwn(letter) || fromLatin.has(letter));
  return isWord ? letters.map((letter) => fromLatin.get(letter) ?? letter) : letters;
}
