import { cmd } from "../../bus.ts";
import type { Dots } from "../../fonts/dots.ts";
import { type Cell, cellsOf, type Content } from "../content.ts";
import type { Bus, Driver, Step } from "../model.ts";
import { type Choice, chooseGlyphs, dotMatrixText, fillSlots, needsSlots, slotsNeeded } from "../user_glyphs.ts";
import { CELLS, CODE, CURSOR_CODES, SIZE, SLOTS, SOFTWARE_RESET, SPACE, type State } from "./emulator.ts";
import { encodePattern, FONTS, PATTERN_BYTES } from "./fonts.ts";

/** Codes that the ROM leaves blank, so that defining them hides nothing. */
const SPARE_CODES = Array.from({ length: 32 }, (_, index) => 0x80 + index);

interface Wanted {
  readonly font: number;
  readonly choices: Choice[];
  readonly usesSlots: boolean;
}

function define(bus: Bus<State>, code: number, dots: Dots): void {
  bus.data(CODE.ESC, code, ...encodePattern(dots));
}

function spareCode({ userFonts }: State): number {
  return SPARE_CODES.find((code) => userFonts.every((font) => font.code !== code))!;
}

/** Frees the codes that the driver needs from definitions that someone else made. */
function reclaimCodes(bus: Bus<State>, isNeeded: (code: number) => boolean): void {
  const { state } = bus;
  while (state.definition) bus.data(spareCode(state));
  if (state.userFonts.some(({ code }) => code === CODE.ESC)) {
    // Only a reset brings ESC back.
    if (bus.carries(cmd(SOFTWARE_RESET))) bus.cmd(SOFTWARE_RESET);
    return;
  }
  while (state.userFonts.some(({ code }) => code < SPACE || isNeeded(code))) define(bus, spareCode(state), 0);
}

function stopScrolling(bus: Bus<State>): void {
  if (bus.state.scrolls) bus.data(CODE.DC1);
}

/** The fewest control codes that move the cursor, in DC1 mode. */
function walk(from: number, to: number): number[] {
  const starts = [
    { codes: [], position: from },
    { codes: [CODE.CR], position: from - from % SIZE.columns },
    { codes: [CODE.HM], position: 0 },
  ].flatMap((start) => [start, { codes: [...start.codes, CODE.LF], position: start.position + SIZE.columns }]);
  return starts.map(({ codes, position }) => {
    const ahead = (to - position + 2 * CELLS) % CELLS;
    return [...codes, ...(ahead <= CELLS / 2 ? Array(ahead).fill(CODE.HT) : Array(CELLS - ahead).fill(CODE.BS))];
  }).reduce((best, next) => next.length < best.length ? next : best);
}

function seek(bus: Bus<State>, position: number): void {
  if (bus.state.position === position) return;
  if (bus.carries(cmd(position))) return bus.cmd(position);
  stopScrolling(bus);
  bus.data(...walk(bus.state.position, position));
}

/** The national font that needs the fewest user fonts, the present one if it is as good as any. */
function chooseFont(state: State, cells: Cell[]): Wanted {
  const cost = (font: number) => slotsNeeded(cells, FONTS[font].charset());
  const inFont = (font: number) => {
    const choices = chooseGlyphs(cells, FONTS[font].charset(), SLOTS);
    return { font, choices, usesSlots: needsSlots(choices) };
  };
  const present = inFont(state.font);
  if (!present.usesSlots) return present;
  return inFont(
    [state.font, ...FONTS.keys()].map((font) => ({ font, cost: cost(font) })).sort((a, b) => a.cost - b.cost)[0].font,
  );
}

function defineGlyphs(bus: Bus<State>, choices: Choice[]): void {
  const { state } = bus;
  const present = Array.from({ length: SLOTS }, (_, slot) => state.userFonts[slot]?.dots);
  fillSlots(choices, () => present).forEach((dots, slot) => {
    if (dots !== undefined && dots !== present[slot]) {
      define(bus, state.userFonts[slot]?.code ?? spareCode(state), dots);
    }
  });
}

function codeWithDots({ userFonts }: State, dots: Dots): number {
  return userFonts.find((font) => font.dots === dots)?.code ?? SPACE;
}

function paint(bus: Bus<State>, content: Content, { font, choices, usesSlots }: Wanted, opening: Step<State>): void {
  const { state } = bus;
  if (state.definition || state.userFonts.length > 0) reclaimCodes(bus, (code) => choices.includes(code));
  opening(bus);
  if (state.font !== font) bus.data(FONTS[font].code);
  if (usesSlots) defineGlyphs(bus, choices);
  const { cells } = state;
  for (let position = 0; position < CELLS; position++) {
    const choice = choices[position];
    const code = typeof choice === "number" ? choice : codeWithDots(state, choice.dots);
    if (cells[position] === code) continue;
    if (bus.isBeaten) return;
    // DC2 scrolls as soon as the last cell is written.
    if (position === CELLS - 1) stopScrolling(bus);
    seek(bus, position);
    bus.data(code);
  }
  if (content.position !== undefined) seek(bus, content.position);
  const cursor = content.off ? "off" : content.cursor ?? "off";
  if (state.cursor !== cursor) bus.data(CURSOR_CODES[cursor]!);
}

function scrollUp(bus: Bus<State>): void {
  const { scrolls, position } = bus.state;
  if (position < SIZE.columns) bus.data(CODE.LF);
  if (scrolls) bus.data(CODE.LF);
  else bus.data(CODE.DC2, CODE.LF, CODE.DC1);
}

const OPENINGS: Step<State>[] = [() => {}, (bus) => bus.data(CODE.CLR), scrollUp];

function restore(bus: Bus<State>, target: State): void {
  // Finishes any definition that was cut short.
  bus.data(...Array(PATTERN_BYTES + 1).fill(CODE.DC1));
  // Three definitions evict any two, even if one of the three was among them.
  const unused = SPARE_CODES.filter((code) =>
    !target.cells.includes(code) && target.userFonts.every((font) => font.code !== code)
  );
  for (const code of unused.slice(-SLOTS - 1)) define(bus, code, 0);
  bus.data(CODE.DC1, FONTS[target.font].code, CURSOR_CODES[target.cursor]!, CODE.HM);
  const oldestFirst = [...target.userFonts.slice(target.oldestSlot), ...target.userFonts.slice(0, target.oldestSlot)];
  for (const { code, dots } of oldestFirst) define(bus, code, dots);
  const isCharacter = (code: number) => code >= SPACE || target.userFonts.some((font) => font.code === code);
  const codes = [...target.cells].map((code) => isCharacter(code) ? code : SPACE);
  // Writing on past the end walks the cursor home without a control code, any of which may be a user font.
  bus.data(...codes, ...codes.slice(0, target.position));
  if (target.scrolls && !isCharacter(CODE.DC2)) bus.data(CODE.DC2);
  if (target.flickerless && !isCharacter(CODE.SCN)) bus.data(CODE.SCN);
  if (target.definition) bus.data(CODE.ESC, ...target.definition);
}

export const driver: Driver<State> = {
  ...dotMatrixText(FONTS[0].charset, SLOTS),
  initialise(bus) {
    reclaimCodes(bus, () => false);
    bus.data(CODE.DC1, CODE.DC5, FONTS[0].code, CODE.CLR);
  },
  routes(state, content) {
    const cells = cellsOf(content.off ? { rows: [] } : content, SIZE);
    const wanted = chooseFont(state, cells);
    return OPENINGS.map((opening) => (bus) => paint(bus, content, wanted, opening));
  },
  restore,
};
