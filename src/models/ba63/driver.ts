// The models' fonts differ above ASCII, and so does their scrolling. So the driver sends the USA set, clear, go-to and
// ASCII, and nothing else.
import { Charset } from "../../fonts/charset.ts";
import { FIRST_CODE, glyphOf } from "../../fonts/national_sets.ts";
import { cellsOf, type Content } from "../content.ts";
import type { Bus, Driver } from "../model.ts";
import { chooseGlyphs, dotMatrixText } from "../user_glyphs.ts";
import { BLANK_CELL, COLUMNS, ESC, FONT, positionOf, type State, textOf } from "./emulator.ts";

const LAST_ASCII = 0x7e;
/** Rewriting this many cells that are right costs no more than going round them. */
const GO_TO_BYTES = 6;

let charset: Charset | undefined;

export function asciiCharset(): Charset {
  const codes = () => Array.from({ length: LAST_ASCII + 1 - FIRST_CODE }, (_, index) => FIRST_CODE + index);
  return charset ??= new Charset(new Map(codes().map((code) => [code, glyphOf(String.fromCharCode(code))])));
}

function escape(bus: Bus<State>, sequence: string): void {
  bus.data(ESC, ...[...sequence].map((text) => text.charCodeAt(0)));
}

const useFont = (bus: Bus<State>, font: number) => escape(bus, `R${String.fromCharCode(font)}`);
const clear = (bus: Bus<State>) => escape(bus, "[2J");
const goTo = (bus: Bus<State>, index: number) =>
  escape(bus, `[${Math.floor(index / COLUMNS) + 1};${index % COLUMNS + 1}H`);

/** The first may go to finish someone else's command, and then leave an R. */
function makePlain(bus: Bus<State>): void {
  while (bus.state.sequence !== null || bus.state.font !== FONT.USA) useFont(bus, FONT.USA);
}

function paint(bus: Bus<State>, content: Content, { clears }: { clears: boolean }): void {
  const { state } = bus;
  const cells = cellsOf(content.off ? { rows: [] } : content, { rows: state.rows, columns: COLUMNS });
  const codes = chooseGlyphs(cells, asciiCharset(), 0) as number[];
  makePlain(bus);
  if (clears) clear(bus);
  // Each run starts with a go-to, so that a lost byte spoils no later one.
  let next = -Infinity;
  for (let index = 0; index < codes.length && !bus.isBeaten; index++) {
    if (index % COLUMNS === 0) next = -Infinity;
    if (textOf(state, state.cells[index]) === String.fromCharCode(codes[index])) continue;
    if (index - next > GO_TO_BYTES) {
      goTo(bus, index);
      next = index;
    }
    while (next <= index) bus.data(codes[next++]);
  }
  if (content.position !== undefined && content.position !== positionOf(state)) goTo(bus, content.position);
}

/** It leaves ASCII only where someone else's bytes had. */
function restore(bus: Bus<State>, target: State): void {
  let font = FONT.USA;
  let next = -1;
  useFont(bus, font);
  useFont(bus, font);
  clear(bus);
  for (const [index, cell] of target.cells.entries()) {
    if (cell === BLANK_CELL) continue;
    if (cell.font !== font) useFont(bus, cell.font);
    if (index !== next || index % COLUMNS === 0) goTo(bus, index);
    bus.data(cell.code);
    font = cell.font;
    next = index + 1;
  }
  if (target.font !== font) useFont(bus, target.font);
  goTo(bus, positionOf(target));
  if (target.sequence !== null) escape(bus, target.sequence);
}

export const driver: Driver<State> = {
  ...dotMatrixText(asciiCharset, 0),
  initialise(bus) {
    makePlain(bus);
    clear(bus);
    goTo(bus, 0);
  },
  routes: (_, content) => [false, true].map((clears) => (bus) => paint(bus, content, { clears })),
  restore,
};
