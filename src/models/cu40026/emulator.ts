// The CU40026SCPB-S26A, datasheet sections 8 and 13.
// Not emulated: pin timing, the T0 test pin, and the flicker of Quick Write mode.
import { hex } from "../../bus.ts";
import type { Dots } from "../../fonts/dots.ts";
import { cursorAt, type CursorStyle, NO_BITMAP } from "../glass.ts";
import { type Controller, type Instruction, unknownInstruction } from "../model.ts";
import { prepare, type Readable, READS } from "../status_port.ts";
import { decodePattern, FONTS, PATTERN_BYTES } from "./fonts.ts";

export const SIZE = { rows: 2, columns: 40 };
export const CELLS = SIZE.rows * SIZE.columns;
export const SLOTS = 2;
export const SPACE = 0x20;

// deno-fmt-ignore
export const CODE = {
  BS: 0x08, HT: 0x09, LF: 0x0a, HM: 0x0b, CLR: 0x0c, CR: 0x0d, SCN: 0x0e,
  DC1: 0x11, DC2: 0x12, DC3: 0x13, DC4: 0x14, DC5: 0x15, DC6: 0x16, ESC: 0x1b,
};
export const SOFTWARE_RESET = 0x50;
const READ_CURSOR = 0x51;

export const CURSOR_CODES: Partial<Record<CursorStyle, number>> = {
  underline: CODE.DC3,
  block: CODE.DC4,
  off: CODE.DC5,
  blink: CODE.DC6,
};

/** Section 8.5: no input is executed for this long after a reset. */
export const RESET_RECOVERY_MS = 100;
const FLICKERLESS_SLOWDOWN = 15;

export interface UserFont {
  readonly code: number;
  readonly dots: Dots;
}

export interface State extends Readable {
  cells: Uint8Array;
  position: number;
  scrolls: boolean;
  cursor: CursorStyle;
  /** An index into `FONTS`. */
  font: number;
  flickerless: boolean;
  userFonts: UserFont[];
  /** The slot that the next new definition takes. */
  oldestSlot: number;
  /** The bytes received so far after ESC. */
  definition: number[] | null;
}

type Row = Instruction<State>;

function powerOn(): State {
  return {
    cells: new Uint8Array(CELLS).fill(SPACE),
    position: 0,
    scrolls: false,
    cursor: "underline",
    font: 0,
    flickerless: false,
    userFonts: [],
    oldestSlot: 0,
    definition: null,
    prepared: 0,
    isPrepared: false,
  };
}

function scrollUp({ cells }: State): void {
  cells.copyWithin(0, SIZE.columns).fill(SPACE, SIZE.columns);
}

/** Moves forward. Past the end, DC1 wraps to the top line and DC2 scrolls. */
function advance(state: State, cells: number): void {
  state.position += cells;
  if (state.position < CELLS) return;
  if (state.scrolls) scrollUp(state);
  state.position -= state.scrolls ? SIZE.columns : CELLS;
}

function clear(state: State): void {
  state.cells.fill(SPACE);
  state.position = 0;
}

function slotOf({ userFonts }: State, code: number): number {
  return userFonts[0]?.code === code ? 0 : userFonts[1]?.code === code ? 1 : -1;
}

function glyphOf(state: State, code: number) {
  const charset = FONTS[state.font].charset();
  const slot = slotOf(state, code);
  return slot < 0 ? charset.glyph(code) : charset.userGlyph(state.userFonts[slot].dots, slot);
}

function describe(position: number): string {
  const { row, column } = cursorAt(position, SIZE.columns, "off");
  return `row ${row}, column ${column}`;
}

type BusyTime = Pick<Row, "busyUs" | "isBusyTimeAssumed">;

/** Section 13 gives the times for Quick Write mode, some of them longer under DC2, and only a range for Flickerless. */
function busy(us: number, scrollingUs = us): BusyTime {
  return {
    busyUs: (state) => (state.scrolls ? scrollingUs : us) * (state.flickerless ? FLICKERLESS_SLOWDOWN : 1),
    isBusyTimeAssumed: (state) => state.flickerless,
  };
}

function control(meaning: string, time: BusyTime, run: Row["run"]): Row {
  return { explain: () => meaning, ...time, run };
}

function setting(meaning: string, us: number, change: Partial<State>): Row {
  return control(meaning, busy(us), (state) => void Object.assign(state, change));
}

/** Control codes, section 8.1. */
const CONTROLS: Record<number, Row> = {
  [CODE.BS]: control("BS: move left", busy(230), (state) => {
    state.position = (state.position + CELLS - 1) % CELLS;
  }),
  [CODE.HT]: control("HT: move right", busy(300, 600), (state) => advance(state, 1)),
  [CODE.LF]: control("LF: move down", busy(300, 600), (state) => advance(state, SIZE.columns)),
  [CODE.HM]: setting("HM: go home", 230, { position: 0 }),
  [CODE.CLR]: control("CLR: clear and go home", busy(600), clear),
  [CODE.CR]: control("CR: go to the start of the row", busy(230), (state) => {
    state.position -= state.position % SIZE.columns;
  }),
  [CODE.SCN]: setting("SCN: flickerless writing", 230, { flickerless: true }),
  [CODE.DC1]: setting("DC1: wrap to the top at the end", 200, { scrolls: false }),
  [CODE.DC2]: setting("DC2: scroll at the end", 200, { scrolls: true }),
  [CODE.DC3]: setting("DC3: underline cursor", 200, { cursor: "underline" }),
  [CODE.DC4]: setting("DC4: blinking block cursor", 200, { cursor: "block" }),
  [CODE.DC5]: setting("DC5: hide the cursor", 200, { cursor: "off" }),
  [CODE.DC6]: setting("DC6: blinking underline cursor", 200, { cursor: "blink" }),
  [CODE.ESC]: control("ESC: define a user font", busy(180), (state, _, context) => {
    state.definition = [];
    context.suspect("cut-short", "the input ends inside a user font definition (ESC takes six more bytes)");
  }),
  ...Object.fromEntries(
    FONTS.map(({ code, mnemonic, name }, font) => [code, setting(`${mnemonic}: ${name} font`, 180, { font })]),
  ),
};

const UNKNOWN_CONTROL = unknownInstruction<State>("control code");

const CHARACTER: Row = {
  explain: (state, byte) => `write "${glyphOf(state, byte).text}" at ${describe(state.position)}`,
  ...busy(250, 600),
  run(state, byte) {
    state.cells[state.position] = byte;
    advance(state, 1);
  },
};

const DEFINITION_BYTE: Row = {
  explain: ({ definition }, byte) =>
    definition!.length === 0 ? `user font for code ${hex(byte)}` : `user font pattern, byte ${definition!.length}`,
  ...busy(150),
  run(state, byte, context) {
    if (state.definition!.push(byte) <= PATTERN_BYTES) return;
    const [code, ...pattern] = state.definition!;
    let slot = slotOf(state, code);
    if (slot < 0) {
      slot = state.oldestSlot;
      state.oldestSlot = (slot + 1) % SLOTS;
    }
    state.userFonts[slot] = { code, dots: decodePattern(pattern) };
    state.definition = null;
    context.dismiss("cut-short");
  },
};

const SET_CURSOR: Row = {
  explain: (_, byte) => `set the cursor: ${describe(byte)}`,
  ...busy(100),
  run: (state, byte) => void (state.position = byte),
};

const BAD_POSITION: Row = {
  explain: () => "cursor position out of range: ignored",
  run: (_, byte, context) =>
    context.warn("address-range", `unknown command ${hex(byte)}: cursor positions past 4F are out of range`),
};

/** Commands besides the cursor positions, section 8.2. */
const COMMANDS: Record<number, Row> = {
  [SOFTWARE_RESET]: control("software reset", { busyUs: () => RESET_RECOVERY_MS * 1000 }, (state, _, context) => {
    Object.assign(state, powerOn());
    context.dismiss("cut-short");
  }),
  [READ_CURSOR]: control("prepare to read the cursor position", busy(120), (state) => prepare(state, state.position)),
};

export const controller: Controller<State> = {
  powerOn,
  decode(state, cycle) {
    if (cycle.type === "read") return READS[cycle.register];
    const { register, byte } = cycle;
    if (register === "cmd") return byte < CELLS ? SET_CURSOR : COMMANDS[byte] ?? BAD_POSITION;
    if (state.definition) return DEFINITION_BYTE;
    // A control code that has been given a user font is a character from then on.
    return byte >= SPACE || slotOf(state, byte) >= 0 ? CHARACTER : CONTROLS[byte] ?? UNKNOWN_CONTROL;
  },
  writeText(state, bytes, start) {
    const { cells } = state;
    let end = start;
    // The last cell is left to its row, which knows what comes after it.
    const limit = state.definition ? start : Math.min(bytes.length, start + CELLS - 1 - state.position);
    for (const offset = state.position - start; end < limit && bytes[end] >= SPACE; end++) {
      cells[offset + end] = bytes[end];
    }
    state.position += end - start;
    return { end, busyUs: end > start ? CHARACTER.busyUs!(state, SPACE) : 0 };
  },
  glass: (state) => ({
    on: true,
    brightness: 100,
    cursor: cursorAt(state.position, SIZE.columns, state.cursor),
    cells: Array.from(state.cells, (code) => {
      const { text, dots } = glyphOf(state, code);
      return { text, shape: dots, blinks: false };
    }),
    bitmap: NO_BITMAP,
  }),
};
