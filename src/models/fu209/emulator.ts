// The FU209SCPB-T22A, datasheet section 7.
// Not emulated: pin timing and the T0 test pin.
import { hex } from "../../bus.ts";
import { segmentsOf } from "../../fonts/segments.ts";
import { cursorAt, NO_BITMAP } from "../glass.ts";
import { type Context, type Controller, type Instruction, unknownInstruction } from "../model.ts";
import { prepare, type Readable, READS } from "../status_port.ts";
import { SPACE, textOf } from "./codes.ts";

export const SIZE = { rows: 1, columns: 20 };
const LAST = SIZE.columns - 1;

// deno-fmt-ignore
export const CODE = {
  BS: 0x08, HT: 0x09, LF: 0x0a, VT: 0x0b, FF: 0x0c, CR: 0x0d, SO: 0x0e, SI: 0x0f,
  DC1: 0x11, DC2: 0x12, DC3: 0x13, ESC: 0x1b,
};

const READ_CELL = 0x80;

export interface State extends Readable {
  cells: Uint8Array;
  blinks: boolean[];
  column: number;
  /** The last column has been written and the cursor has not moved since, so DC3 shifts before the next character. */
  isFull: boolean;
  endOfLine: "DC1" | "DC2" | "DC3";
  inBlinkField: boolean;
  showsCursor: boolean;
  awaitsColumn: boolean;
}

type Row = Instruction<State>;

function powerOn(): State {
  return {
    cells: new Uint8Array(SIZE.columns).fill(SPACE),
    blinks: Array(SIZE.columns).fill(false),
    column: 0,
    isFull: false,
    endOfLine: "DC1",
    inBlinkField: false,
    showsCursor: false,
    awaitsColumn: false,
    prepared: 0,
    isPrepared: false,
  };
}

function moveTo(state: State, column: number): void {
  state.column = column;
  state.isFull = false;
}

function moveIfValid(state: State, column: number, context: Context): void {
  if (column <= LAST) moveTo(state, column);
  else context.warn("address-range", `column ${hex(column)} is out of range (00 to ${hex(LAST)})`);
}

function makeRoom(state: State): void {
  if (!state.isFull || state.endOfLine !== "DC3") return;
  state.cells.copyWithin(0, 1)[LAST] = SPACE;
  state.blinks.copyWithin(0, 1)[LAST] = false;
}

function advance(state: State): void {
  if (state.column < LAST || state.endOfLine === "DC1") moveTo(state, (state.column + 1) % SIZE.columns);
  else state.isFull = true;
}

function row(meaning: string, run: Row["run"]): Row {
  return { explain: () => meaning, run };
}

function setting(meaning: string, change: Partial<State>): Row {
  return row(meaning, (state) => void Object.assign(state, change));
}

/** Control codes, table 1. */
const CONTROLS: Record<number, Row> = {
  [CODE.BS]: row("BS: move left", (state) => moveTo(state, Math.max(0, state.column - 1))),
  [CODE.HT]: row("HT: move right", (state) => {
    makeRoom(state);
    advance(state);
  }),
  [CODE.LF]: row("LF: clear", (state) => {
    state.cells.fill(SPACE);
    state.blinks.fill(false);
  }),
  [CODE.VT]: setting("VT: start a blink field", { inBlinkField: true }),
  [CODE.FF]: setting("FF: end the blink field", { inBlinkField: false }),
  [CODE.CR]: row("CR: go to column 1", (state) => moveTo(state, 0)),
  [CODE.SO]: setting("SO: hide the cursor", { showsCursor: false }),
  [CODE.SI]: setting("SI: show the cursor", { showsCursor: true }),
  [CODE.DC1]: setting("DC1: return to column 1 at the end", { endOfLine: "DC1" }),
  [CODE.DC2]: setting("DC2: overwrite the last column at the end", { endOfLine: "DC2" }),
  [CODE.DC3]: setting("DC3: scroll left at the end", { endOfLine: "DC3" }),
  [CODE.ESC]: row("ESC: a column follows", (state, _, context) => {
    state.awaitsColumn = true;
    context.suspect("cut-short", "the input ends after ESC, which takes a column");
  }),
};

const CHARACTER: Row = {
  explain: (state, byte) => `write "${textOf(byte)}" at column ${state.column + 1}`,
  run(state, byte) {
    makeRoom(state);
    state.cells[state.column] = byte;
    state.blinks[state.column] = state.inBlinkField;
    advance(state);
  },
};

const SET_COLUMN: Row = {
  explain: (_, byte) => byte <= LAST ? `set the cursor: column ${byte + 1}` : "column out of range: ignored",
  run: moveIfValid,
};

const COLUMN_AFTER_ESC: Row = {
  ...SET_COLUMN,
  run(state, byte, context) {
    state.awaitsColumn = false;
    context.dismiss("cut-short");
    moveIfValid(state, byte, context);
  },
};

const PREPARE_CELL: Row = {
  explain: (_, byte) => `prepare to read column ${byte - READ_CELL + 1}`,
  run: (state, byte) => prepare(state, state.cells[byte - READ_CELL]),
};

/** Commands besides the two ranges of columns, table 2. */
const COMMANDS: Record<number, Row> = {
  0x40: row("reset", (state, _, context) => {
    Object.assign(state, powerOn());
    context.dismiss("cut-short");
  }),
  0x41: row("prepare to read the cursor position", (state) => prepare(state, state.column)),
  0x42: row("prepare to read at the cursor", (state) => prepare(state, state.cells[state.column])),
  0x43: row("prepare to read at the cursor, and move right", (state) => {
    prepare(state, state.cells[state.column]);
    advance(state);
  }),
};

const UNKNOWN_CONTROL = unknownInstruction<State>("control code");
const UNKNOWN_COMMAND = unknownInstruction<State>("command");

export const controller: Controller<State> = {
  powerOn,
  decode(state, cycle) {
    if (cycle.type === "read") return READS[cycle.register];
    const { register, byte } = cycle;
    if (register === "data") {
      if (state.awaitsColumn) return COLUMN_AFTER_ESC;
      return byte >= SPACE ? CHARACTER : CONTROLS[byte] ?? UNKNOWN_CONTROL;
    }
    if (byte >= READ_CELL && byte <= READ_CELL + LAST) return PREPARE_CELL;
    return byte < 0x40 ? SET_COLUMN : COMMANDS[byte] ?? UNKNOWN_COMMAND;
  },
  glass: (state) => ({
    on: true,
    brightness: 100,
    cursor: cursorAt(state.column, SIZE.columns, state.showsCursor ? "blink" : "off"),
    cells: Array.from(state.cells, (code, column) => {
      const text = textOf(code);
      return { text, shape: segmentsOf(text), blinks: state.blinks[column] };
    }),
    bitmap: NO_BITMAP,
  }),
};
