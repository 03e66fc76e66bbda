// The interpreter of Wincor Nixdorf's BA63 and BA66.
// Not emulated: the reply to an enquiry, the self test, and the half second of all dots at power-on.
import { hex } from "../../bus.ts";
import type { CodePage } from "../../fonts/code_pages.ts";
import { characterIn, FIRST_CODE, glyphOf, SET_NAMES } from "../../fonts/national_sets.ts";
import { cursorAt, NO_BITMAP } from "../glass.ts";
import { type Context, type Controller, type Instruction, unknownInstruction } from "../model.ts";

export const COLUMNS = 20;
export const ESC = 0x1b;
export const FONT = { USA: 0x00, Germany: 0x02 };
const LAST_SET = 0x0c;
/** The sets from this one on have à in place of the á that other makers have. */
const FIRST_WITH_GRAVE = 0x0b;
// deno-fmt-ignore
const PAGES: Readonly<Record<number, CodePage>> = {
  0x29: "PC866", 0x30: "PC437", 0x31: "PC850", 0x32: "PC852", 0x33: "PC857", 0x34: "PC858", 0x35: "PC866",
  0x36: "PC737", 0x37: "PC862", 0x38: "IBM813", 0x63: "katakana",
};
/** A national set has page 437 above it, less these. */
const LINE_DRAWING = { first: 0xb3, last: 0xda };
const BA66_ARROWS: Readonly<Record<number, string>> = { 0xd2: "↑", 0xd3: "↓" };
const FINAL_BYTE = { first: 0x40, last: 0x7e };
/** Far more than any sequence that means something has. */
const SEQUENCE_CHARACTERS = 32;

/** A character keeps its shape through any change of font. */
export interface WrittenCell {
  readonly font: number;
  readonly code: number;
}

export interface State {
  readonly rows: number;
  cells: WrittenCell[];
  row: number;
  column: number;
  /** The n of `ESC R n`. */
  font: number;
  /** What has come after ESC, while a command is not complete. */
  sequence: string | null;
}

export const BLANK_CELL: WrittenCell = { font: FONT.USA, code: FIRST_CODE };

type Row = Instruction<State>;

/** Nothing where the font has no character. */
export function textOf({ rows }: State, { font, code }: WrittenCell): string | undefined {
  if (font in PAGES) return characterIn("USA", PAGES[font], code);
  if (code >= LINE_DRAWING.first && code <= LINE_DRAWING.last) return rows > 2 ? BA66_ARROWS[code] : undefined;
  const text = characterIn(SET_NAMES[font], "PC437", code);
  return font >= FIRST_WITH_GRAVE && code === 0x40 ? "à" : text;
}

export function positionOf({ row, column }: State): number {
  return row * COLUMNS + column;
}

function moveDown(state: State): void {
  if (state.row + 1 < state.rows) state.row++;
  else state.cells = [...state.cells.slice(COLUMNS), ...Array(COLUMNS).fill(BLANK_CELL)];
}

const control = (meaning: string, run: Row["run"]): Row => ({ explain: () => meaning, run });

const CONTROLS: Readonly<Record<number, Row>> = {
  0x08: control("move left", (state) => void (state.column = Math.max(0, state.column - 1))),
  0x0a: control("move down, scrolling from the last row", moveDown),
  0x0d: control("go to column 1", (state) => void (state.column = 0)),
  [ESC]: control("a command follows", (state, _, context) => {
    state.sequence = "";
    context.suspect("cut-short", "the input ends in the middle of a command");
  }),
};

const CHARACTER: Row = {
  explain(state, code) {
    const text = textOf(state, { font: state.font, code });
    if (text === undefined) return "no character in this set: ignored";
    return `write "${text}" at row ${state.row + 1}, column ${state.column + 1}`;
  },
  run(state, code, context) {
    const cell = { font: state.font, code };
    if (textOf(state, cell) === undefined) {
      return context.warn("unknown-command", `no character has the code ${hex(code)}`);
    }
    state.cells[positionOf(state)] = cell;
    state.column = Math.min(COLUMNS - 1, state.column + 1);
  },
};

interface Command {
  /** Matches all that follows ESC, with no leading zeros in its numbers. */
  readonly pattern: RegExp;
  /** Nothing if its argument is bad. */
  explain(args: string[], state: State): string | undefined;
  run?(args: string[], state: State): void;
}

/** Counted from 0. Nothing and 0 mean the first, and too much the last. */
const placeIn = (count: number, digits = "") => Math.min(count, Math.max(1, Number(digits))) - 1;

function fontName(font: number): string | undefined {
  return font <= LAST_SET ? `national set: ${SET_NAMES[font]}` : PAGES[font] && `code page: ${PAGES[font]}`;
}

const COMMANDS: readonly Command[] = [
  { pattern: /^\[2J$/, explain: () => "clear; the cursor stays", run: (_, { cells }) => void cells.fill(BLANK_CELL) },
  {
    pattern: /^\[(\d*)(?:;(\d*))?H$/,
    explain: ([row, column], { rows }) => `go to row ${placeIn(rows, row) + 1}, column ${placeIn(COLUMNS, column) + 1}`,
    run([row, column], state) {
      state.row = placeIn(state.rows, row);
      state.column = placeIn(COLUMNS, column);
    },
  },
  {
    pattern: /^\[0K$/,
    explain: () => "erase to the end of the row",
    run: (_, state) => void state.cells.fill(BLANK_CELL, positionOf(state), (state.row + 1) * COLUMNS),
  },
  {
    pattern: /^R(.)$/s,
    explain: ([font]) => fontName(font.charCodeAt(0)),
    run: ([font], state) => void (state.font = font.charCodeAt(0)),
  },
  { pattern: /^\[0c$/, explain: () => "ask for the display's type (not emulated: no reply)" },
  { pattern: /^\[\?[\d;]*c$/, explain: () => "self test (not emulated: skipped)" },
];

function isWhole(sequence: string): boolean {
  if (sequence[0] === "R") return sequence.length === 2;
  const last = sequence.charCodeAt(sequence.length - 1);
  return sequence[0] !== "[" || (sequence.length > 1 && last >= FINAL_BYTE.first && last <= FINAL_BYTE.last);
}

/** Numbers of any length stay short: they lose their leading zeros, and digits that could not matter. */
function sequenceWith({ sequence }: State, byte: number): string {
  const start = sequence!.slice(0, SEQUENCE_CHARACTERS);
  return (start + String.fromCharCode(byte)).replace(/(?<!\d)0(?=\d$)|(?<=\d{3})\d$/, "");
}

function commandFor(sequence: string, state: State) {
  const command = COMMANDS.find(({ pattern }) => pattern.test(sequence));
  if (!command) return undefined;
  const args = command.pattern.exec(sequence)!.slice(1);
  const meaning = command.explain(args, state);
  return meaning === undefined ? undefined : { meaning, run: () => command.run?.(args, state) };
}

function unknownText(sequence: string): string {
  return `unknown command ${[ESC, ...[...sequence].map((text) => text.charCodeAt(0))].map(hex).join(" ")}`;
}

function finish(state: State, sequence: string, context: Context): void {
  state.sequence = null;
  context.dismiss("cut-short");
  const command = commandFor(sequence, state);
  if (command) command.run();
  else context.warn("unknown-command", unknownText(sequence));
}

const SEQUENCE_BYTE: Row = {
  explain(state, byte) {
    const sequence = sequenceWith(state, byte);
    if (!isWhole(sequence)) return "more follows";
    return commandFor(sequence, state)?.meaning ?? `${unknownText(sequence)}: ignored`;
  },
  run(state, byte, context) {
    const sequence = sequenceWith(state, byte);
    if (isWhole(sequence)) finish(state, sequence, context);
    else state.sequence = sequence;
  },
};

const UNKNOWN_CONTROL = unknownInstruction<State>("control code");
const NO_REGISTER = unknownInstruction<State>("command");
const NO_READ: Row = { explain: () => "read: this display has no such cycle", run: () => 0 };

export function createController(rows: number): Controller<State> {
  return {
    powerOn: () => ({
      rows,
      cells: Array(rows * COLUMNS).fill(BLANK_CELL),
      row: 0,
      column: 0,
      font: FONT.Germany,
      sequence: null,
    }),
    decode({ sequence }, cycle) {
      if (cycle.type === "read") return NO_READ;
      if (cycle.register === "cmd") return NO_REGISTER;
      if (sequence !== null) return SEQUENCE_BYTE;
      return cycle.byte >= FIRST_CODE ? CHARACTER : CONTROLS[cycle.byte] ?? UNKNOWN_CONTROL;
    },
    glass: (state) => ({
      on: true,
      brightness: 100,
      cursor: cursorAt(positionOf(state), COLUMNS, "off"),
      cells: state.cells.map((cell) => {
        const { text, dots } = glyphOf(textOf(state, cell)!);
        return { text, shape: dots, blinks: false };
      }),
      bitmap: NO_BITMAP,
    }),
  };
}
