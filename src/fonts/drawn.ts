// Glyphs that no ROM has, for the user-defined slots. Most are composed from a letter and an accent.
import { drawnLetters } from "./alphabets.ts";
import { type Dots, parseDots } from "./dots.ts";
import { DRAWN_SYMBOLS } from "./symbols.ts";

/** Accents, in the top two rows. */
const ACCENTS: Record<string, string> = {
  "\u0300": "0804", // grave
  "\u0301": "0204", // acute
  "\u0302": "040A", // circumflex
  "\u0303": "0D16", // tilde
  "\u0304": "1F00", // macron
  "\u0306": "110E", // breve
  "\u0307": "0400", // dot
  "\u0308": "0A00", // diaeresis
  "\u030a": "0E0A", // ring
  "\u030b": "0912", // double acute
  "\u030c": "0A04", // caron
};

/** Letters five rows high, to go under an accent. Each capital differs from its small letter. */
// deno-fmt-ignore
const BASES: Record<string, string> = {
  a: "0E010F110F", c: "0E1010110E", e: "0E111F100E", g: "0F110F010E", i: "000C04040E", j: "060202120C",
  n: "1619111111", o: "0E1111110E", r: "1619101010", s: "0E100E011E", u: "111111130D", w: "111115150A",
  y: "11110F010E", z: "1F0204081F",
  A: "0E111F1111", C: "0F1010100F", D: "1E1111111E", E: "1F101E101F", G: "0F1013110F", H: "11111F1111",
  I: "0E0404040E", J: "070202120C", L: "101010101F", N: "1119151311", O: "1F1111111F", R: "1E111E1211",
  S: "0F100E011E", T: "1F04040404", U: "111111110E", W: "1111151B11", Y: "110A040404", Z: "1F010E101F",
};

/** Letters whose mark is not on top, and signs that go with letters. */
// deno-fmt-ignore
const WHOLE: Record<string, string> = {
  "ç": "000E10110E040C", "ş": "0E100E011E040C", "Ş": "0F100E011E040C", "ș": "0E100E011E0004", "Ș": "0F100E011E0004",
  "ţ": "081C080906040C", "Ţ": "1F04040404020C", "ț": "081C0809060004", "Ț": "1F040404040004", "ą": "0E010F110F0203",
  "Ą": "0E111F11110203", "ę": "0E111F100E0406", "Ę": "1F101E101F0406", "į": "04000C040E0406", "Į": "0E0404040E0406",
  "ų": "111111130D0203", "Ų": "111111110E0406", "ķ": "1012141C120004", "Ķ": "11121C12110004", "ļ": "0C0404040E0004",
  "Ļ": "101010101F0004", "ņ": "00161911110004", "Ņ": "11191513110004", "ģ": "04080F110F010E", "Ģ": "0F1013110F0004",
  "ł": "0C04060C04040E", "Ł": "08080A0C18080F", "ľ": "1909080808081C", "Ľ": "1212101010101F", "ĺ": "02040C0404040E",
  "ď": "0505040C14140C", "ť": "09091C08080906", "đ": "0207020E12120E", "Đ": "0E09091D09090E", "ð": "0A040A010F110E",
  "þ": "10101E11111E10", "Þ": "101E1111111E10", "ı": "00000C0404040E", "œ": "00000A1517140B", "Œ": "0F14141714140F",
  "ß": "0C121216111116", "€": "07081E081E0807", "±": "04041F0404001F", "×": "00000A040A0000", "²": "0C0204080E0000",
  "³": "0C020C020C0000", "¿": "0400040810110E", "¡": "04000004040404", "«": "00050A140A0500", "»": "00140A050A1400",
  "Ŭ": "110E001111110E",
};

function composeAll(): Map<string, Dots> {
  const glyphs = new Map(Object.entries({ ...WHOLE, ...DRAWN_SYMBOLS }).map(([text, rows]) => [text, parseDots(rows)]));
  for (const [letter, dots] of drawnLetters()) glyphs.set(letter, dots);
  for (const [base, body] of Object.entries(BASES)) {
    for (const [accent, top] of Object.entries(ACCENTS)) {
      const letter = (base + accent).normalize("NFC");
      if (letter.length === 1 && !glyphs.has(letter)) glyphs.set(letter, parseDots(top + body));
    }
  }
  return glyphs;
}

let drawn: ReadonlyMap<string, Dots> | undefined;

/** Every drawn glyph by its character. Built on first use, since ASCII needs none. */
export function drawnGlyphs(): ReadonlyMap<string, Dots> {
  return drawn ??= composeAll();
}
