// DC3 could scroll a marquee with one byte a step, but when it shifts is only deduced, so the driver does not use it.
import { cmd } from "../../bus.ts";
import { spell, type Transliterate } from "../../fonts/spelling.ts";
import { ALERT } from "../../fonts/symbols.ts";
import { type Cell, cellsOf, type Content, plainCells } from "../content.ts";
import type { Bus, Driver } from "../model.ts";
import { codeOf, textOf } from "./codes.ts";
import { CODE, SIZE, type State } from "./emulator.ts";

const UNKNOWN = codeOf("?")!;

/** Closer than a transliteration, which would spell these out. */
const STAND_INS: Record<string, string> = { "°": "'" };
/** An exclamation mark is only a stroke and a point here, and would not stand out. */
const ALERT_MARK = "*";

function shape(text: string, toAscii: Transliterate): Cell[] {
  const has = (character: string) => codeOf(character) !== undefined;
  const repertoire = { has: (character: string) => has(character) || /^[a-z]$/.test(character), covers: () => false };
  const cells: string[] = [];
  for (
    const letter of spell(
      text.replaceAll(ALERT, ALERT_MARK),
      repertoire,
      (character) => STAND_INS[character] ?? toAscii(character),
    )
  ) {
    const last = cells.at(-1);
    // A mark after a space or another mark keeps its own cell, so that "..." reads as three.
    const attaches = last !== undefined && (letter === "." || letter === ",") && !" .,".includes(last) &&
      has(last + letter);
    if (attaches) cells[cells.length - 1] += letter;
    else cells.push(letter.toUpperCase());
  }
  return plainCells(cells);
}

function seek(bus: Bus<State>, column: number): void {
  const { state } = bus;
  if (state.column === column && !state.isFull) return;
  if (bus.carries(cmd(column))) bus.cmd(column);
  else if (column === 0) bus.data(CODE.CR);
  else if (column === state.column + 1) bus.data(CODE.HT);
  else if (column === state.column - 1) bus.data(CODE.BS);
  else bus.data(CODE.ESC, column);
}

/** CR is also a valid column, so it answers a waiting ESC. */
function endEscape(bus: Bus<State>): void {
  if (bus.state.awaitsColumn) bus.data(CODE.CR);
}

function paint(bus: Bus<State>, content: Content, clears: boolean): void {
  const { state } = bus;
  endEscape(bus);
  // Sources differ on whether LF moves the cursor; with CR it is right either way.
  if (clears) bus.data(CODE.LF, CODE.CR);
  cellsOf(content.off ? { rows: [] } : content, SIZE).forEach(({ text, blinks = false }, column) => {
    const code = codeOf(text) ?? UNKNOWN;
    if (bus.isBeaten) return;
    if (textOf(state.cells[column]) === textOf(code) && state.blinks[column] === blinks) return;
    seek(bus, column);
    if (state.inBlinkField !== blinks) bus.data(blinks ? CODE.VT : CODE.FF);
    bus.data(code);
  });
  if (content.position !== undefined) {
    if (state.inBlinkField) bus.data(CODE.FF);
    seek(bus, content.position);
  }
  const showsCursor = !content.off && content.cursor === "blink";
  if (state.showsCursor !== showsCursor) bus.data(showsCursor ? CODE.SI : CODE.SO);
}

function restore(bus: Bus<State>, target: State): void {
  bus.data(CODE.CR, CODE.DC2, CODE.FF, CODE.CR);
  const isBlank = target.cells.every((code, column) => textOf(code) === " " && !target.blinks[column]);
  let inBlinkField = false;
  // At 600 baud twenty spaces take a third of a second.
  if (isBlank && !target.isFull) bus.data(CODE.LF, CODE.CR);
  else {
    target.cells.forEach((code, column) => {
      if (target.blinks[column] !== inBlinkField) bus.data(target.blinks[column] ? CODE.VT : CODE.FF);
      inBlinkField = target.blinks[column];
      bus.data(code);
    });
  }
  if (!target.isFull) bus.data(...target.column === 0 ? [CODE.CR] : [CODE.ESC, target.column]);
  if (target.inBlinkField !== inBlinkField) bus.data(target.inBlinkField ? CODE.VT : CODE.FF);
  bus.data(CODE[target.endOfLine], target.showsCursor ? CODE.SI : CODE.SO);
  if (target.awaitsColumn) bus.data(CODE.ESC);
}

export const driver: Driver<State> = {
  shape,
  canDraw: (cells) => cells.every(({ text, dots }) => dots === undefined && codeOf(text) !== undefined),
  initialise(bus) {
    endEscape(bus);
    bus.data(CODE.DC1, CODE.SO, CODE.FF, CODE.LF, CODE.CR);
  },
  routes: (_, content) => [false, true].map((clears) => (bus) => paint(bus, content, clears)),
  restore,
};
