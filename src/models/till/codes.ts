// The two command sets: the bytes that ask for each effect. Where an effect has several codes, the driver sends the first.
import { SET_NAMES as ALL_SETS } from "../../fonts/national_sets.ts";
import type { Dialect, EffectName } from "./effects.ts";

export interface CommandSet extends Dialect {
  readonly codes: Partial<Record<EffectName, readonly string[]>>;
}

const SET_NAMES = ALL_SETS.slice(0, ALL_SETS.indexOf("Denmark 2") + 1);

function byLetter<T>(entries: [string, T][]): Record<number, T> {
  return Object.fromEntries(entries.map(([letter, value]) => [letter.charCodeAt(0), value]));
}

const SHARED = {
  initialise: ["1B 40"],
  clear: ["0C"],
  clearRow: ["18"],
  select: ["1B 3D"],
  defineGlyphs: ["1B 26"],
  useGlyphs: ["1B 25"],
  deleteGlyph: ["1B 3F"],
};

/** From Partner Tech's CD5220 manual. */
export const CD5220: CommandSet = {
  codes: {
    ...SHARED,
    overwrite: ["1B 11"],
    vertical: ["1B 12"],
    horizontal: ["1B 13"],
    left: ["08", "1B 5B 44"],
    right: ["09", "1B 5B 43"],
    down: ["0A", "1B 5B 42"],
    up: ["1B 5B 41"],
    home: ["0B", "1B 5B 48"],
    rowStart: ["0D", "1B 5B 4C"],
    rowEnd: ["1B 5B 52"],
    bottom: ["1B 5B 4B"],
    goTo: ["1B 6C"],
    cursor: ["1B 5F"],
    brightness: ["1B 2A"],
    nationalSet: ["1B 66"],
    codePage: ["1B 63"],
    upperString: ["1B 51 41"],
    lowerString: ["1B 51 42"],
    marquee: ["1B 51 44"],
    slidingWindow: ["1B 57"],
    saveGlyphs: ["1B 73"],
    loadGlyphs: ["1B 64"],
  },
  sets: byLetter([..."AFGUDWISJNELR"].map((letter, index) => [letter, SET_NAMES[index] ?? "USA"])),
  // The manual calls R Russian and L Slavonic. Which pages those are is assumed.
  pages: byLetter([["A", "PC437"], ["J", "katakana"], ["R", "PC866"], ["L", "PC852"], ["P", "PC858"], [
    "W",
    "Windows-1252",
  ]]),
  glyphCodes: [0x21, 0xff],
  windowsBoundMoves: false,
  movesSlide: false,
};

/** From Epson's DM-D110 specification. */
export const ESC_POS: CommandSet = {
  codes: {
    ...SHARED,
    overwrite: ["1F 01"],
    vertical: ["1F 02"],
    horizontal: ["1F 03"],
    left: ["08"],
    right: ["09"],
    down: ["0A"],
    up: ["1F 0A"],
    home: ["0B"],
    rowStart: ["0D"],
    rowEnd: ["1F 0D"],
    bottom: ["1F 42"],
    goTo: ["1F 24"],
    cursor: ["1F 43"],
    brightness: ["1F 58"],
    nationalSet: ["1B 52"],
    codePage: ["1B 74"],
    window: ["1B 57"],
    blink: ["1F 45"],
    reverse: ["1F 72"],
    setClock: ["1F 54"],
    showClock: ["1F 55"],
    punctuated: ["1F 2E", "1F 2C", "1F 3B"],
    selfTest: ["1F 40"],
    defineMacro: ["1F 3A"],
    runMacro: ["1F 5E"],
    annunciator: ["1F 23"],
    dataTerminalReady: ["1F 76"],
    setUp: ["1F 28"],
  },
  sets: SET_NAMES,
  // deno-fmt-ignore
  pages: {
    0: "PC437", 1: "katakana", 2: "PC850", 3: "PC860", 4: "PC863", 5: "PC865", 16: "Windows-1252", 17: "PC866",
    18: "PC852", 19: "PC858", 254: "blank", 255: "blank",
  },
  glyphCodes: [0x20, 0x7e],
  windowsBoundMoves: true,
  movesSlide: true,
};

export function bytesOfCode(code: string): number[] {
  return code.split(" ").map((digits) => parseInt(digits, 16));
}
