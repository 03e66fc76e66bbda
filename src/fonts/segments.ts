// The 14-segment font. The datasheet's own shapes are lost, so these are the project's.
//
//    ---a---
//   |\  |  /|
//   f h i j b
//   |  \|/  |
//    -g- -G-
//   |  /|\  |
//   e k l m c
//   |/  |  \|
//    ---d---  . ,

/** A bit for each segment, in this order. */
export const SEGMENT_NAMES = "abcdefgGhijklm.,";

export function segmentMask(names: string): number {
  return [...names].reduce((mask, name) => mask | 1 << SEGMENT_NAMES.indexOf(name), 0);
}

/** The comma is the point with a tail. */
// deno-fmt-ignore
const SHAPES: Record<string, string> = {
  " ": "", "!": "i.", '"': "fi", "#": "bcdgGil", "$": "acdfgGil", "%": "cfjk", "&": "adeghjm", "'": "i",
  "(": "jm", ")": "hk", "*": "gGhijklm", "+": "gGil", ",": ".,", "-": "gG", ".": ".", "/": "jk",
  "0": "abcdefjk", "1": "bcj", "2": "abdegG", "3": "abcdG", "4": "bcfgG", "5": "acdfgG", "6": "acdefgG", "7": "abc",
  "8": "abcdefgG", "9": "abcdfgG", ":": "il", ";": "ik", "<": "djk", "=": "dgG", ">": "dhm", "?": "abGl",
  "@": "abdefGi", "A": "abcefgG", "B": "abcdGil", "C": "adef", "D": "abcdil", "E": "adefg", "F": "aefg", "G": "acdefG",
  "H": "bcefgG", "I": "adil", "J": "bcde", "K": "efgjm", "L": "def", "M": "bcefhj", "N": "bcefhm", "O": "abcdef",
  "P": "abefgG", "Q": "abcdefm", "R": "abefgGm", "S": "acdGh", "T": "ail", "U": "bcdef", "V": "efjk", "W": "bcefkm",
  "X": "hjkm", "Y": "hjl", "Z": "adjk", "[": "adefgj", "\\": "hm", "]": "abcd", "^": "km", "_": "d",
  "`": "h", "{": "gjm", "|": "ef", "}": "Ghk", "~": "a", "█": "abcdefgGhijklm",
};

/** The segments of a character, which may be followed by its point or comma. */
export function segmentsOf(text: string): number {
  return segmentMask([...text].map((character) => SHAPES[character] ?? "").join(""));
}
