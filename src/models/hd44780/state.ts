// The memory and registers of the HD44780-like controller, and how they appear on the glass.
import type { Charset } from "../../fonts/charset.ts";
import { CELL_HEIGHT, type Dots, FULL_ROW, packDots, withoutUnderline } from "../../fonts/dots.ts";
import { cursorAt, type CursorStyle, DARK_CELL, type Glass, NO_BITMAP } from "../glass.ts";

export const SLOTS = 8;
export const DD_RAM_SIZE = 80;
export const LINE_SIZE = 40;
const SECOND_LINE = 0x40;
export const SPACE = 0x20;
export const BRIGHTNESS_STEPS = [100, 75, 50, 25];

/** Instruction codes, and their bits under the datasheet's names. */
export const CLEAR = 0x01;
export const HOME = 0x02;
export const ENTRY_MODE = { code: 0x04, ID: 0x02, S: 0x01 };
export const DISPLAY = { code: 0x08, D: 0x04, C: 0x02, B: 0x01 };
export const SHIFT = { code: 0x10, SC: 0x08, RL: 0x04 };
export const FUNCTION_SET = { code: 0x20, IF: 0x10, N: 0x08, BR: 0x03 };
export const CG_ADDRESS = 0x40;
export const DD_ADDRESS = 0x80;

/** By the C and B bits. */
export const CURSORS: readonly CursorStyle[] = ["off", "block", "underline", "both"];

const UNDERLINE_BIT = 0x10;

/** What sets one of these modules apart from the others. */
export interface Chip {
  /** A third and a fourth row show the second halves of the two lines of DD RAM. */
  readonly rows: number;
  readonly columns: number;
  readonly hasUnderline: boolean;
  readonly charset: Charset;
  /** Brightness comes in the data byte after Function Set, or in Function Set's own low bits. */
  readonly brightnessIn: "next-byte" | "function-set";
  readonly hasOneLineMode: boolean;
  /** The PT6314's flag always reads 0, though a host should still give Clear its time. */
  readonly hasBusyFlag: boolean;
  /** Whether its datasheet gives the time that Clear takes. */
  readonly statesClearTime: boolean;
}

export interface State {
  ddRam: Uint8Array;
  cgRam: Uint8Array;
  /** An index into whichever RAM `inCgRam` selects. */
  counter: number;
  inCgRam: boolean;
  /** What the next data read returns. Setting the address or reading loads it; writing leaves it stale. */
  dataRegister: number;
  /** How far the text has moved left. */
  shift: number;
  increments: boolean;
  shiftsOnWrite: boolean;
  on: boolean;
  cursor: CursorStyle;
  twoLines: boolean;
  brightnessStep: number;
  awaitsBrightness: boolean;
  fourBit: boolean;
  /** On the 4-bit bus, the byte whose second half is still to come. */
  halfByte: number | null;
}

/** CU16029 section 8.2. CG RAM is undefined on a real module, and blank here. */
export function powerOn(): State {
  return {
    ddRam: new Uint8Array(DD_RAM_SIZE).fill(SPACE),
    cgRam: new Uint8Array(SLOTS * CELL_HEIGHT),
    counter: 0,
    inCgRam: false,
    dataRegister: SPACE,
    shift: 0,
    increments: true,
    shiftsOnWrite: false,
    on: false,
    cursor: "off",
    twoLines: true,
    brightnessStep: 0,
    awaitsBrightness: false,
    fourBit: false,
    halfByte: null,
  };
}

export function selectedRam(state: State): Uint8Array {
  return state.inCgRam ? state.cgRam : state.ddRam;
}

/** The DD RAM address of an index. */
export function addressOf(state: State, index: number): number {
  return state.twoLines && index >= LINE_SIZE ? index - LINE_SIZE + SECOND_LINE : index;
}

export function counterAddress(state: State): number {
  return state.inCgRam ? state.counter : addressOf(state, state.counter);
}

/** The DD RAM index of an address. One in a gap gives the start of the next line. */
export function indexOf(state: State, address: number): number {
  const index = state.twoLines
    ? (address < SECOND_LINE ? Math.min(address, LINE_SIZE) : address - SECOND_LINE + LINE_SIZE)
    : address;
  return index < DD_RAM_SIZE ? index : 0;
}

/** The DD RAM index behind each cell of the glass. One-line mode has none for the second row. */
export function visibleIndexes(state: State, { rows, columns }: Chip): number[] {
  const lineSize = state.twoLines ? LINE_SIZE : DD_RAM_SIZE;
  const indexes: number[] = [];
  for (let row = 0; row < (state.twoLines ? rows : 1); row++) {
    const start = (row >> 1) * columns + state.shift;
    for (let column = 0; column < columns; column++) indexes.push(row % 2 * LINE_SIZE + (start + column) % lineSize);
  }
  return indexes;
}

/** Each planned cell asks for a slot's dots, and a new array for each would be most of the work. */
const slotRows = new Uint8Array(CELL_HEIGHT);

export function slotDots({ cgRam }: State, slot: number): Dots {
  for (let y = 0; y < CELL_HEIGHT; y++) slotRows[y] = cgRam[slot * CELL_HEIGHT + y];
  slotRows[CELL_HEIGHT - 1] = slotRows[CELL_HEIGHT - 1] & UNDERLINE_BIT ? FULL_ROW : 0;
  return packDots(slotRows);
}

/** Codes 08-0F repeat 00-07. */
export function slotOf(code: number): number | undefined {
  return code < 2 * SLOTS ? code % SLOTS : undefined;
}

export function glassOf(state: State, chip: Chip): Omit<Glass, "model"> {
  const { charset, rows, columns, hasUnderline } = chip;
  const indexes = visibleIndexes(state, chip);
  const userDots = (slot: number) => hasUnderline ? slotDots(state, slot) : withoutUnderline(slotDots(state, slot));
  const cursor = hasUnderline ? state.cursor : CURSORS[CURSORS.indexOf(state.cursor) & DISPLAY.B];
  const cells = Array.from({ length: rows * columns }, (_, cell) => {
    if (!state.on || cell >= indexes.length) return DARK_CELL;
    const code = state.ddRam[indexes[cell]];
    const slot = slotOf(code);
    const { text, dots } = slot === undefined ? charset.glyph(code) : charset.userGlyph(userDots(slot), slot);
    return { text, shape: dots, blinks: false };
  });
  const cursorCell = state.inCgRam ? -1 : indexes.indexOf(state.counter);
  return {
    on: state.on,
    brightness: BRIGHTNESS_STEPS[state.brightnessStep],
    cursor: cursorCell < 0 ? null : cursorAt(cursorCell, columns, cursor),
    cells,
    bitmap: NO_BITMAP,
  };
}
