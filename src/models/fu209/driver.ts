// DC3 could scroll a marquee with one byte a step, but when it shifts is only deduced, so the driver does not use it.
import { cmd } from "../../bus.ts";
import { ALERT } from "../../fonts/drawn.ts";
import { spell, type Transliterate } from "../../fonts/spelling.ts";
import { type Cell, cellsOf, plainCells, type Screen } from "../content.ts";
import type { Bench, Driver } from "../model.ts";
import { codeOf, textOf } from "./codes.ts";
import { CODE, SIZE, type State } from "./emulator.ts";

const UNKNOWN = codeOf("?")!;

/** Closer than a transliteration, which would spell these out. */
const STAND_INS: Record<string, string> = { [ALERT]: "*", "°": "'" };

function shape(text: string, toAscii: Transliterate): Cell[] {
  const has = (character: string) => codeOf(character) !== undefined;
  const cells: string[] = [];
  for (const letter of spell(text, has, (character) => STAND_INS[character] ?? toAscii(character))) {
    const last = cells.at(-1);
    // A mark after a space or another mark keeps its own cell, so that "..." reads as three.
    const attaches = last !== undefined && !" .,".includes(last) && has(last + letter);
    if (attaches) cells[cells.length - 1] += letter;
    else cells.push(letter.toUpperCase());
  }
  return plainCells(cells);
}

function seek(bench: Bench<State>, column: number): void {
  const { state } = bench;
  if (state.column === column && !state.isFull) return;
  if (bench.carries(cmd(column))) bench.cmd(column);
  else if (column === 0) bench.data(CODE.CR);
  else if (column === state.column + 1) bench.data(CODE.HT);
  else if (column === state.column - 1) bench.data(CODE.BS);
  else bench.data(CODE.ESC, column);
}

/** CR is also a valid column, so it answers a waiting ESC. */
function endEscape(bench: Bench<State>): void {
  if (bench.state.awaitsColumn) bench.data(CODE.CR);
}

function paint(bench: Bench<State>, screen: Screen, clears: boolean): void {
  const { state } = bench;
  endEscape(bench);
  // Sources differ on whether LF moves the cursor; with CR it is right either way.
  if (clears) bench.data(CODE.LF, CODE.CR);
  cellsOf(screen.off ? { rows: [] } : screen, SIZE).forEach(({ text, blinks = false }, column) => {
    const code = codeOf(text) ?? UNKNOWN;
    if (textOf(state.cells[column]) === textOf(code) && state.blinks[column] === blinks) return;
    seek(bench, column);
    if (state.inBlinkField !== blinks) bench.data(blinks ? CODE.VT : CODE.FF);
    bench.data(code);
  });
  if (screen.position !== undefined) {
    if (state.inBlinkField) bench.data(CODE.FF);
    seek(bench, screen.position);
  }
  const showsCursor = !screen.off && screen.cursor === "blink";
  if (state.showsCursor !== showsCursor) bench.data(showsCursor ? CODE.SI : CODE.SO);
}

function restore(bench: Bench<State>, target: State): void {
  bench.data(CODE.CR, CODE.DC2, CODE.FF, CODE.CR);
  const isBlank = target.cells.every((code, column) => textOf(code) === " " && !target.blinks[column]);
  let inBlinkField = false;
  // At 600 baud twenty spaces take a third of a second.
  if (isBlank && !target.isFull) bench.data(CODE.LF, CODE.CR);
  else {
    target.cells.forEach((code, column) => {
      if (target.blinks[column] !== inBlinkField) bench.data(target.blinks[column] ? CODE.VT : CODE.FF);
      inBlinkField = target.blinks[column];
      bench.data(code);
    });
  }
  if (!target.isFull) bench.data(...target.column === 0 ? [CODE.CR] : [CODE.ESC, target.column]);
  if (target.inBlinkField !== inBlinkField) bench.data(target.inBlinkField ? CODE.VT : CODE.FF);
  bench.data(CODE[target.endOfLine], target.showsCursor ? CODE.SI : CODE.SO);
  if (target.awaitsColumn) bench.data(CODE.ESC);
}

export const driver: Driver<State> = {
  shape,
  initialise(bench) {
    endEscape(bench);
    bench.data(CODE.DC1, CODE.SO, CODE.FF, CODE.LF, CODE.CR);
  },
  routes: (_, screen) => [false, true].map((clears) => (bench) => paint(bench, screen, clears)),
  restore,
};
