// What a till display remembers, and how that appears on its glass.
import type { CodePage } from "../../fonts/code_pages.ts";
import { ALL_DOTS, CELL_WIDTH, type Dots, withoutUnderline } from "../../fonts/dots.ts";
import type { NationalSet } from "../../fonts/national_sets.ts";
import { cursorAt, DARK_CELL, type Glass, type GlassCell, NO_BITMAP } from "../glass.ts";
import { romGlyph, standardCharset } from "./fonts.ts";

export const SIZE = { rows: 2, columns: 20 };
export const CELLS = SIZE.rows * SIZE.columns;
export const SPACE = 0x20;
export const BRIGHTNESS_STEPS = [20, 40, 60, 100];
export const WINDOWS = 4;
export const MARQUEE_CHARACTERS = 39;
export const BLINK = { steady: 0x00, dark: 0xff, stepMs: 50 };
export const SELECT = { printer: 1, display: 2, both: 3 };
export const UNDEFINED_GLYPH = -1;

/** The longest command that is acted on: a definition of every glyph. */
const SEQUENCE_BYTES = 5 + 0x100 * (1 + CELL_WIDTH);
/** Of the marquee and of the clock. */
const STEP_MS = 1000;
const DAY_SECONDS = 24 * 3600;
/** As many as there are marks for a glyph that is no letter. */
const GLYPH_MARKS = 8;

export type Mode = "overwrite" | "vertical" | "horizontal";

/** Written cells keep their dots through any change of font, so each holds how it came by them. */
export interface WrittenCell extends GlassCell {
  readonly code: number;
  readonly set: NationalSet;
  readonly page: CodePage;
  readonly userDots: Dots;
  readonly isReversed: boolean;
}

/** Columns and rows from 0, the last ones included. */
export interface Area {
  readonly left: number;
  readonly top: number;
  readonly right: number;
  readonly bottom: number;
}

export const WHOLE_GLASS: Area = { left: 0, top: 0, right: SIZE.columns - 1, bottom: SIZE.rows - 1 };
export const NO_WINDOW: Area = { left: 0, top: 0, right: -1, bottom: -1 };

export const BLANK_CELL: WrittenCell = {
  ...DARK_CELL,
  code: SPACE,
  set: "USA",
  page: "PC437",
  userDots: UNDEFINED_GLYPH,
  isReversed: false,
};

export interface State {
  cells: WrittenCell[];
  row: number;
  column: number;
  /** In horizontal mode the last column has been written, so the next character slides the row first. */
  isFull: boolean;
  mode: Mode;
  windows: Area[];
  showsCursor: boolean;
  brightness: number;
  blink: number;
  isReversed: boolean;
  selected: number;
  set: NationalSet;
  page: CodePage;
  /** Dots by code. */
  glyphs: Dots[];
  usesGlyphs: boolean;
  /** The row of the latest string, while in string mode. */
  stringRow: number | null;
  marquee: Uint8Array;
  marqueeLength: number;
  marqueeSince: number;
  /** When the clock read 00:00:00. */
  midnight: number | null;
  showsClock: boolean;
  now: number;
  /** The command that is coming in. Bytes past the buffer's end are only counted. */
  sequence: Uint8Array;
  sequenceLength: number;
}

/** A hidden cursor and a selected display are assumed. */
export function powerOn(): State {
  return {
    cells: Array(CELLS).fill(BLANK_CELL),
    row: 0,
    column: 0,
    isFull: false,
    mode: "overwrite",
    windows: Array(WINDOWS).fill(NO_WINDOW),
    showsCursor: false,
    brightness: 100,
    blink: BLINK.steady,
    isReversed: false,
    selected: SELECT.display,
    set: "USA",
    page: "PC437",
    glyphs: Array(0x100).fill(UNDEFINED_GLYPH),
    usesGlyphs: false,
    stringRow: null,
    marquee: new Uint8Array(MARQUEE_CHARACTERS),
    marqueeLength: 0,
    marqueeSince: 0,
    midnight: null,
    showsClock: false,
    now: 0,
    sequence: new Uint8Array(SEQUENCE_BYTES),
    sequenceLength: 0,
  };
}

/** What a code would look like if it were written now. */
export function cellOf({ set, page, glyphs, usesGlyphs, isReversed }: State, code: number): WrittenCell {
  const userDots = usesGlyphs ? glyphs[code] : UNDEFINED_GLYPH;
  const { text, dots } = userDots === UNDEFINED_GLYPH
    ? romGlyph(set, page, code)
    : standardCharset().userGlyph(userDots, code % GLYPH_MARKS);
  const shape = isReversed ? withoutUnderline(ALL_DOTS) - dots : dots;
  return { text, shape, blinks: false, code, set, page, userDots, isReversed };
}

/** A microsecond of slack, so that the very moment of a step counts as after it despite rounding. */
function stepsSince(since: number, now: number): number {
  return Math.max(0, Math.floor((now - since + 0.001) / STEP_MS));
}

export function tick(state: State, now: number): number {
  state.now = now;
  const since = state.marqueeLength > 0 ? state.marqueeSince : state.showsClock ? state.midnight : null;
  return since === null ? Infinity : since + (stepsSince(since, now) + 1) * STEP_MS;
}

/** Hours, minutes and seconds. */
export function timeOfDay({ midnight, now }: State): number[] {
  const seconds = stepsSince(midnight ?? now, now) % DAY_SECONDS;
  return [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60, seconds % 60];
}

/** The text enters from the right, and enters again once it has left. */
function marqueeRow(state: State): WrittenCell[] {
  const entered = stepsSince(state.marqueeSince, state.now) % (state.marqueeLength + SIZE.columns) + 1;
  return Array.from({ length: SIZE.columns }, (_, column) => {
    const at = entered - SIZE.columns + column;
    return at >= 0 && at < state.marqueeLength ? cellOf(state, state.marquee[at]) : BLANK_CELL;
  });
}

function clockCells(state: State): GlassCell[] {
  const time = timeOfDay(state).map((part) => String(part).padStart(2, "0")).join(":");
  return [...time].map((text) => ({ text, shape: romGlyph("USA", "PC437", text.charCodeAt(0)).dots, blinks: false }));
}

export function glassOf(state: State): Omit<Glass, "model"> {
  const cells: GlassCell[] = [...state.cells];
  const clock = state.showsClock ? clockCells(state) : [];
  if (state.marqueeLength > 0) cells.splice(0, SIZE.columns, ...marqueeRow(state));
  cells.splice(CELLS - clock.length, clock.length, ...clock);
  const on = state.blink !== BLINK.dark;
  const blinks = on && state.blink !== BLINK.steady;
  return {
    on,
    brightness: state.brightness,
    ...blinks && { phaseMs: state.blink * BLINK.stepMs },
    // The manuals do not give the cursor's shape, and the glass has no underline.
    cursor: cursorAt(state.row * SIZE.columns + state.column, SIZE.columns, state.showsCursor ? "block" : "off"),
    cells: cells.map(({ text, shape }) => on ? { text, shape, blinks } : DARK_CELL),
    bitmap: NO_BITMAP,
  };
}
