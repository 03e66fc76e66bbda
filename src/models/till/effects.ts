// All that a till display can be told to do, whichever command set tells it.
import { hex } from "../../bus.ts";
import type { CodePage } from "../../fonts/code_pages.ts";
import { CELL_WIDTH } from "../../fonts/dots.ts";
import type { NationalSet } from "../../fonts/national_sets.ts";
import { areaOf, type CursorRules, erase, moveDown, moveRight, moveTo, write } from "./cursor.ts";
import { decodeColumns } from "./fonts.ts";
import {
  type Area,
  BLANK_CELL,
  BLINK,
  BRIGHTNESS_STEPS,
  cellOf,
  MARQUEE_CHARACTERS,
  type Mode,
  NO_WINDOW,
  powerOn,
  SELECT,
  SIZE,
  SPACE,
  type State,
  UNDEFINED_GLYPH,
  WHOLE_GLASS,
  WINDOWS,
} from "./state.ts";

/** What the effects need to know of a command set. */
export interface Dialect extends CursorRules {
  readonly sets: Readonly<Record<number, NationalSet>>;
  readonly pages: Readonly<Record<number, CodePage>>;
  /** The first and the last code that can be a user glyph. */
  readonly glyphCodes: readonly [number, number];
}

export interface Effect {
  readonly name: string;
  /** How many bytes follow the code. One that cannot tell yet says more than it has. */
  readonly takes?: number | ((args: Uint8Array) => number);
  /** A command with a bad argument is dropped. */
  accepts?(args: Uint8Array, dialect: Dialect): boolean;
  detail?(args: Uint8Array, dialect: Dialect): string;
  /** Left out where it is not emulated. */
  run?(state: State, args: Uint8Array, dialect: Dialect): void;
  readonly worksInStringMode?: boolean;
  readonly busyUs?: number;
}

export const CR = 0x0d;
export const MACRO_BYTES = 80;
const MACRO_END = [0x1f, 0x3a];
/** Far more than a row. A string that is still longer has lost its end. */
const STRING_BYTES = 255;

const within = (value: number, least: number, most: number) => value >= least && value <= most;
/** On, off and select may be given as ASCII digits. */
const digit = (byte: number) => within(byte, 0x30, 0x39) ? byte - 0x30 : byte;
const isOnGlass = (x: number, y: number) => within(x, 1, SIZE.columns) && within(y, 1, SIZE.rows);

function mode(mode: Mode): Effect {
  return { name: `${mode} mode`, run: (state) => void Object.assign(state, { mode, isFull: false }) };
}

function jump(name: string, to: (area: Area, row: number) => [number, number]): Effect {
  return { name, run: (state, _, dialect) => moveTo(state, ...to(areaOf(state, dialect), state.row)) };
}

function clearing(name: string, part: (area: Area, row: number) => Area): Effect {
  return {
    name,
    worksInStringMode: true,
    run(state, _, dialect) {
      const area = areaOf(state, dialect);
      const cleared = part(area, state.row);
      erase(state, cleared);
      moveTo(state, cleared.left, cleared.top);
      state.stringRow = null;
      if (cleared === area) state.showsClock = false;
    },
  };
}

function toggle(name: string, flag: "showsCursor" | "usesGlyphs" | "isReversed"): Effect {
  return {
    name,
    takes: 1,
    accepts: ([n]) => digit(n) <= 1,
    detail: ([n]) => digit(n) ? "on" : "off",
    run: (state, [n]) => void (state[flag] = digit(n) === 1),
  };
}

/** Text up to a carriage return. Any other control ends it too, as a bad argument. */
function text(name: string, show: (state: State, codes: Uint8Array) => void): Effect {
  return {
    name,
    worksInStringMode: true,
    takes: (args) => args.length + Number(!(args.at(-1)! < SPACE) && args.length <= STRING_BYTES),
    accepts: (args) => args.at(-1) === CR,
    detail: (args) => `${args.length - 1} characters`,
    run: (state, args) => show(state, args.subarray(0, -1)),
  };
}

function stringOn(row: number): Effect {
  return text(`string on row ${row + 1}`, (state, codes) => {
    for (let column = 0; column < SIZE.columns; column++) {
      state.cells[row * SIZE.columns + column] = column < codes.length ? cellOf(state, codes[column]) : BLANK_CELL;
    }
    state.stringRow = row;
  });
}

/** Where each glyph of a definition starts, and where the last one ends. A bad width ends the list. */
function glyphStarts(args: Uint8Array): number[] {
  const starts = [3];
  for (let code = args[1], at = 3; code <= args[2] && at <= args.length; code++) {
    starts.push(at += 1 + (args[at] <= CELL_WIDTH ? args[at] : 0));
    if (args[starts.at(-2)!] > CELL_WIDTH) break;
  }
  return starts;
}

function isGlyphRange([size, first, last]: Uint8Array): boolean {
  return size === 1 && within(first, SPACE, last);
}

function setWindow(state: State, index: number, area: Area): void {
  const overlaps = (other: Area, at: number) =>
    at !== index && other.left <= area.right && area.left <= other.right && other.top <= area.bottom &&
    area.top <= other.bottom;
  if (!state.windows.some(overlaps)) state.windows[index] = area;
  state.isFull = false;
}

function startClock(state: State, midnight: number): void {
  moveTo(state, 0, 0);
  state.midnight = midnight;
  state.showsClock = true;
}

const table = {
  initialise: {
    name: "initialise",
    // The manuals give no time for it, so this is a guess on the safe side.
    busyUs: 50_000,
    run: (state) => void Object.assign(state, powerOn(), { now: state.now }),
  },
  overwrite: mode("overwrite"),
  vertical: mode("vertical"),
  horizontal: mode("horizontal"),
  left: { name: "move left", run: (state, _, dialect) => moveRight(state, dialect, -1) },
  right: { name: "move right", run: (state, _, dialect) => moveRight(state, dialect, 1) },
  down: { name: "move down", run: (state, _, dialect) => moveDown(state, areaOf(state, dialect), 1) },
  up: { name: "move up", run: (state, _, dialect) => moveDown(state, areaOf(state, dialect), -1) },
  home: jump("go home", ({ left, top }) => [left, top]),
  rowStart: jump("go to the start of the row", ({ left }, row) => [left, row]),
  rowEnd: jump("go to the end of the row", ({ right }, row) => [right, row]),
  bottom: jump("go to the end of the last row", ({ right, bottom }) => [right, bottom]),
  goTo: {
    name: "go to",
    takes: 2,
    accepts: ([x, y]) => isOnGlass(x, y),
    detail: ([x, y]) => `row ${y}, column ${x}`,
    run: (state, [x, y]) => moveTo(state, x - 1, y - 1),
  },
  clear: clearing("clear and go home", (area) => area),
  clearRow: clearing("clear the row", (area, row) => ({ ...area, top: row, bottom: row })),
  cursor: toggle("cursor", "showsCursor"),
  brightness: {
    name: "brightness",
    takes: 1,
    accepts: ([n]) => within(n, 1, BRIGHTNESS_STEPS.length),
    detail: ([n]) => `${BRIGHTNESS_STEPS[n - 1]}%`,
    run: (state, [n]) => void (state.brightness = BRIGHTNESS_STEPS[n - 1]),
  },
  select: {
    name: "select",
    takes: 1,
    accepts: ([n]) => within(digit(n), SELECT.printer, SELECT.both),
    detail: ([n]) => Object.keys(SELECT)[digit(n) - 1],
    run: (state, [n]) => void (state.selected = digit(n)),
  },
  defineGlyphs: {
    name: "define glyphs",
    takes: (args) => args.length >= 3 && isGlyphRange(args) ? glyphStarts(args).at(-1)! : 3,
    accepts: (args, { glyphCodes: [first, last] }) =>
      isGlyphRange(args) && args[1] >= first && args[2] <= last && args[glyphStarts(args).at(-2)!] <= CELL_WIDTH,
    detail: ([, first, last]) => `codes ${hex(first)} to ${hex(last)}`,
    run(state, args) {
      const starts = glyphStarts(args);
      starts.slice(1).forEach((end, index) =>
        state.glyphs[args[1] + index] = decodeColumns(args.subarray(starts[index] + 1, end))
      );
    },
  },
  useGlyphs: toggle("user glyphs", "usesGlyphs"),
  deleteGlyph: {
    name: "delete a glyph",
    takes: 1,
    accepts: ([code], { glyphCodes }) => within(code, ...glyphCodes),
    detail: ([code]) => `code ${hex(code)}`,
    run: (state, [code]) => void (state.glyphs[code] = UNDEFINED_GLYPH),
  },
  nationalSet: {
    name: "national set",
    takes: 1,
    accepts: ([n], { sets }) => n in sets,
    detail: ([n], { sets }) => sets[n],
    run: (state, [n], { sets }) => void (state.set = sets[n]),
  },
  codePage: {
    name: "code page",
    takes: 1,
    accepts: ([n], { pages }) => n in pages,
    detail: ([n], { pages }) => pages[n],
    run: (state, [n], { pages }) => void (state.page = pages[n]),
  },

  upperString: stringOn(0),
  lowerString: stringOn(1),
  marquee: text("marquee on row 1", (state, codes) => {
    erase(state, { ...WHOLE_GLASS, bottom: 0 });
    moveTo(state, 0, 0);
    state.marqueeLength = Math.min(codes.length, MARQUEE_CHARACTERS);
    state.marquee.set(codes.subarray(0, MARQUEE_CHARACTERS));
    state.marqueeSince = state.now;
  }),
  slidingWindow: {
    name: "horizontal window",
    takes: 4,
    // The manuals count columns from 1, but some drivers from 0.
    accepts: ([s, x1, x2, y]) => digit(s) === 0 || (digit(s) === 1 && x1 <= x2 && isOnGlass(x2 || 1, y)),
    detail: ([s, x1, x2, y]) => digit(s) ? `row ${y}, columns ${x1 || 1} to ${x2 || 1}` : "cancelled",
    run: (state, [s, x1, x2, y]) =>
      setWindow(
        state,
        0,
        digit(s) ? { left: (x1 || 1) - 1, top: y - 1, right: (x2 || 1) - 1, bottom: y - 1 } : NO_WINDOW,
      ),
  },
  saveGlyphs: { name: "save the glyphs in the EEPROM", takes: 1 },
  loadGlyphs: { name: "load the glyphs from the EEPROM", takes: 1 },

  window: {
    name: "window",
    takes: (args) => digit(args[1]) === 1 ? 6 : 2,
    accepts: ([n, s, x1, y1, x2, y2]) =>
      within(n, 1, WINDOWS) && (digit(s) === 0 || (isOnGlass(x1, y1) && isOnGlass(x2, y2) && x1 <= x2 && y1 <= y2)),
    detail: ([n, s, x1, y1, x2, y2]) =>
      `${n} ${digit(s) ? `is rows ${y1} to ${y2}, columns ${x1} to ${x2}` : "cancelled"}`,
    run: (state, [n, s, x1, y1, x2, y2]) =>
      setWindow(state, n - 1, digit(s) ? { left: x1 - 1, top: y1 - 1, right: x2 - 1, bottom: y2 - 1 } : NO_WINDOW),
  },
  blink: {
    name: "blink",
    takes: 1,
    detail: ([n]) => n === BLINK.steady ? "steady" : n === BLINK.dark ? "dark" : `${n * BLINK.stepMs} ms on and off`,
    run: (state, [n]) => void (state.blink = n),
  },
  reverse: toggle("reverse", "isReversed"),
  setClock: {
    name: "clear and run the clock",
    takes: 2,
    accepts: ([hours, minutes]) => hours < 24 && minutes < 60,
    detail: ([hours, minutes]) => `from ${hours}:${String(minutes).padStart(2, "0")}`,
    run(state, [hours, minutes]) {
      erase(state, WHOLE_GLASS);
      startClock(state, state.now - (hours * 60 + minutes) * 60_000);
    },
  },
  showClock: { name: "show the clock and go home", run: (state) => startClock(state, state.midnight ?? state.now) },
  punctuated: {
    name: "write a character, without the point or comma that this glass lacks",
    takes: 1,
    accepts: ([code]) => code >= SPACE,
    detail: ([code]) => `code ${hex(code)}`,
    run: (state, [code], dialect) => write(state, dialect, code),
  },
  selfTest: { name: "self test" },
  defineMacro: {
    name: "define a macro",
    takes: (args) =>
      MACRO_END.every((byte, index) => args.at(index - MACRO_END.length) === byte)
        ? args.length
        : MACRO_BYTES + MACRO_END.length,
  },
  runMacro: { name: "run the macro", takes: 2 },
  annunciator: { name: "annunciator", takes: 2 },
  dataTerminalReady: { name: "signal on DTR", takes: 1 },
  setUp: {
    name: "set-up",
    // Its function is a letter. Anything else is noise, which must not swallow up to 64 KB.
    takes: ([letter, low = 0, high = 0]) => /[a-z]/i.test(String.fromCharCode(letter)) ? 3 + low + 256 * high : 1,
    accepts: (args) => args.length > 1,
  },
} satisfies Record<string, Effect>;

export type EffectName = keyof typeof table;

export const EFFECTS: Record<EffectName, Effect> = table;
