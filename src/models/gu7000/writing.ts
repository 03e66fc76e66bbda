// How characters, images and cursor moves change a GU-7000's memory.
import { CELL_WIDTH, type Dots } from "../../fonts/dots.ts";
import { BAND_HEIGHT } from "../bitmap.ts";
import { columnsOf } from "../bitmap_text.ts";
import { romGlyph } from "./rom.ts";
import { type Area, areaOf, bandsOf, flipped, type State, STEP_MS, WIDE_GLYPH } from "./state.ts";

const PROPORTIONAL_BLANK = [0, 0];

const hasLeftGap = ({ width }: State) => width % 2 === 1;
const isProportional = ({ width }: State) => width >= 2;
const cellColumns = (state: State) => CELL_WIDTH + 1 + Number(hasLeftGap(state));

export function cellWidth(state: State): number {
  return cellColumns(state) * state.magnifyX;
}

/** Writes one byte through the reverse and the mixture, if it is within the area. */
export function writeDots(state: State, x: number, y: number, byte: number): void {
  const { right, bottom } = areaOf(state);
  if (x >= right || y >= bottom) return;
  const { memory, mixture } = state;
  const at = x * bandsOf(state) + y;
  const dots = state.isReversed ? ~byte : byte;
  if (mixture === "OR") memory[at] |= dots;
  else if (mixture === "AND") memory[at] &= dots;
  else if (mixture === "XOR") memory[at] ^= dots;
  else memory[at] = dots;
}

/** Moves an area's dots left and up, leaving dark. Moving them all the way clears it. */
export function shift(memory: Uint8Array, bands: number, area: Area, by: { left?: number; up?: number }): void {
  const { left = 0, up = 0 } = by;
  for (let x = area.left; x < area.right; x++) {
    for (let y = area.top; y < area.bottom; y++) {
      const isWithin = x + left < area.right && y + up < area.bottom;
      memory[x * bands + y] = isWithin ? memory[(x + left) * bands + y + up] : 0;
    }
  }
}

export function erase(state: State, area: Area): void {
  shift(state.memory, bandsOf(state), area, { left: Infinity });
}

export function goHome(state: State): void {
  const { left, top } = areaOf(state);
  state.x = left;
  state.y = top;
}

function cursorRow(state: State): Area {
  const { left, right, bottom } = areaOf(state);
  return { left, right, top: state.y, bottom: Math.min(bottom, state.y + state.magnifyY) };
}

export function moveDown(state: State): void {
  const area = areaOf(state);
  if (state.mode === "horizontal") return;
  if (state.y + 2 * state.magnifyY <= area.bottom) state.y += state.magnifyY;
  else if (state.mode === "overwrite") goHome(state);
  else shift(state.memory, bandsOf(state), area, { up: state.magnifyY });
}

export function moveLeft(state: State): void {
  const { left, top, right } = areaOf(state);
  const cell = cellWidth(state);
  if (state.x - cell >= left) state.x -= cell;
  else if (state.mode !== "horizontal" && state.y - state.magnifyY >= top) {
    state.x = Math.max(left, right - cell);
    state.y -= state.magnifyY;
  }
}

/** How many dots something so wide lacks at the cursor. */
function lacking(state: State, width: number): number {
  return Math.max(0, state.x + width - areaOf(state).right);
}

/** How the row slides to make room for something so wide. Nothing where that takes no time. */
function slideFor(state: State, width: number): { stepMs: number; dots: number; ms: number } | undefined {
  const { mode, slideSpeed } = state;
  if (mode !== "horizontal" || slideSpeed === 0 || lacking(state, width) === 0) return undefined;
  const dots = slideSpeed === 1 ? 2 : 1;
  const stepMs = Math.max(1, slideSpeed - 1) * STEP_MS;
  return { stepMs, dots, ms: Math.ceil(lacking(state, width) / dots) * stepMs };
}

export function slideMs(state: State, width: number): number {
  return slideFor(state, width)?.ms ?? 0;
}

/** The move to the right from where something so wide does not fit. */
function makeRoom(state: State, width: number): void {
  const row = cursorRow(state);
  if (state.mode !== "horizontal") {
    state.x = row.left;
    return moveDown(state);
  }
  const slide = slideFor(state, width);
  if (slide) {
    const { stepMs, dots, ms } = slide;
    const from = state.memory.slice();
    state.delay = { kind: "slide", since: state.now, endsAt: state.now + ms, stepMs, dots, row, from };
  }
  shift(state.memory, bandsOf(state), row, { left: lacking(state, width) });
  state.x = Math.max(row.left, row.right - width);
}

export function moveRight(state: State): void {
  const cell = cellWidth(state);
  if (lacking(state, cell) > 0) makeRoom(state, cell);
  else state.x += cell;
}

function withoutDarkEnds(columns: readonly number[]): readonly number[] {
  const first = columns.findIndex(Boolean);
  return first < 0 ? PROPORTIONAL_BLANK : columns.slice(first, columns.findLastIndex(Boolean) + 1);
}

export function userGlyph({ usesGlyphs, glyphs }: State, code: number) {
  return usesGlyphs ? glyphs.find((glyph) => glyph.code === code) : undefined;
}

const columnsInRom = new Map<Dots, readonly number[]>();

function romColumns(dots: Dots): readonly number[] {
  let columns = columnsInRom.get(dots);
  if (!columns) columnsInRom.set(dots, columns = columnsOf(dots).map(flipped));
  return columns;
}

/** A character's columns with its gaps, before magnifying. */
export function characterColumns(state: State, code: number): readonly number[] {
  const own = userGlyph(state, code);
  if (own?.width === WIDE_GLYPH) return own.columns.slice(0, cellColumns(state));
  const glyph = own?.columns.slice(0, CELL_WIDTH) ?? romColumns(romGlyph(state.set, state.page, code).dots);
  const columns = hasLeftGap(state) ? [0] : [];
  for (const column of isProportional(state) ? withoutDarkEnds(glyph) : glyph) columns.push(column);
  columns.push(0);
  return columns;
}

/** One band of a column that is magnified to so many. */
function stretched(column: number, band: number, bands: number): number {
  if (bands === 1) return column;
  let byte = 0;
  for (let y = 0; y < BAND_HEIGHT; y++) {
    if (column & 0x80 >> Math.floor((band * BAND_HEIGHT + y) / bands)) byte |= 0x80 >> y;
  }
  return byte;
}

export function writeCharacter(state: State, code: number): void {
  const { magnifyX, magnifyY } = state;
  const columns = characterColumns(state, code);
  const width = columns.length * magnifyX;
  if (lacking(state, width) > 0) {
    if (state.mode !== "horizontal") erase(state, { ...cursorRow(state), left: state.x });
    makeRoom(state, width);
  }
  for (let x = 0; x < width; x++) {
    const column = columns[Math.floor(x / magnifyX)];
    for (let band = 0; band < magnifyY; band++) {
      writeDots(state, state.x + x, state.y + band, stretched(column, band, magnifyY));
    }
  }
  state.x = Math.min(areaOf(state).right, state.x + width);
}
