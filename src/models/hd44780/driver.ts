import { type Carries, cmd, data } from "../../bus.ts";
import type { Charset } from "../../fonts/charset.ts";
import { CELL_HEIGHT, dotRows, type Dots, FULL_ROW } from "../../fonts/dots.ts";
import { cellsOf, type Content } from "../content.ts";
import type { Bus, Driver } from "../model.ts";
import { type Choice, chooseGlyphs, dotMatrixText, fillSlots } from "../user_glyphs.ts";
import {
  addressOf,
  BRIGHTNESS_STEPS,
  CG_ADDRESS,
  type Chip,
  CLEAR,
  counterAddress,
  CURSORS,
  DD_ADDRESS,
  DD_RAM_SIZE,
  DISPLAY,
  ENTRY_MODE,
  FUNCTION_SET,
  HOME,
  SHIFT,
  slotDots,
  slotOf,
  SLOTS,
  SPACE,
  type State,
  visibleIndexes,
} from "./state.ts";

const LEFT_TO_RIGHT = ENTRY_MODE.code | ENTRY_MODE.ID;

function functionSet(chip: Chip, { twoLines, brightnessStep }: Pick<State, "twoLines" | "brightnessStep">): number {
  const brightness = chip.brightnessIn === "function-set" ? brightnessStep : 0;
  return FUNCTION_SET.code | FUNCTION_SET.IF | (twoLines ? FUNCTION_SET.N : 0) | brightness;
}

function setFunction(bus: Bus<State>, chip: Chip, mode: Pick<State, "twoLines" | "brightnessStep">): void {
  bus.cmd(functionSet(chip, mode));
  if (chip.brightnessIn === "next-byte") bus.data(mode.brightnessStep);
}

function displayControl({ on, cursor }: Pick<State, "on" | "cursor">): number {
  return DISPLAY.code | (on ? DISPLAY.D : 0) | CURSORS.indexOf(cursor);
}

/** Repeats Function Set, which reaches the 8-bit bus from either half of a byte on the 4-bit one. */
function leaveFourBit(bus: Bus<State>, chip: Chip): void {
  while (bus.state.fourBit) bus.cmd(functionSet(chip, bus.state));
}

function seek(bus: Bus<State>, index: number, inCgRam: boolean): void {
  const { state } = bus;
  // The module takes a data byte straight after Function Set as brightness, so set the address first.
  if (state.counter === index && state.inCgRam === inCgRam && !state.awaitsBrightness) return;
  bus.cmd(inCgRam ? CG_ADDRESS | index : DD_ADDRESS | addressOf(state, index));
}

function write(bus: Bus<State>, index: number, byte: number, inCgRam: boolean): void {
  if (!bus.state.increments || bus.state.shiftsOnWrite) bus.cmd(LEFT_TO_RIGHT);
  seek(bus, index, inCgRam);
  bus.data(byte);
}

function defineGlyph(bus: Bus<State>, slot: number, dots: Dots): void {
  const present = dotRows(slotDots(bus.state, slot));
  dotRows(dots).forEach((row, y) => {
    if (row !== present[y]) write(bus, slot * CELL_HEIGHT + y, row, true);
  });
}

function paintCells(bus: Bus<State>, chip: Chip, choices: Choice[]): void {
  const { state } = bus;
  const slots = fillSlots(choices, () => Array.from({ length: SLOTS }, (_, slot) => slotDots(state, slot)));
  slots.forEach((dots, slot) => dots !== undefined && defineGlyph(bus, slot, dots));
  const indexes = visibleIndexes(state, chip);
  const codes = choices.map((choice) => typeof choice === "number" ? choice : slots.indexOf(choice.dots));
  const isWrong = (cell: number) => (slotOf(state.ddRam[indexes[cell]]) ?? state.ddRam[indexes[cell]]) !== codes[cell];
  for (let cell = 0; cell < codes.length && !bus.isBeaten; cell++) {
    // Rewriting one right cell costs the same cycle as jumping it, and fewer bytes on a backpack's wire.
    const bridgesGap = !state.inCgRam && state.counter === indexes[cell] && indexes[cell + 1] === indexes[cell] + 1 &&
      !state.awaitsBrightness && isWrong(cell + 1);
    if (isWrong(cell) || bridgesGap) write(bus, indexes[cell], codes[cell], false);
  }
}

function paint(
  bus: Bus<State>,
  chip: Chip,
  content: Content,
  choose: (bus: Bus<State>) => Choice[],
  clears: boolean,
): void {
  const { state } = bus;
  const brightnessStep = content.brightness ? BRIGHTNESS_STEPS.indexOf(content.brightness) : state.brightnessStep;
  leaveFourBit(bus, chip);
  if (!state.twoLines || state.brightnessStep !== brightnessStep) {
    setFunction(bus, chip, { twoLines: true, brightnessStep });
  }
  if (clears) bus.cmd(CLEAR);
  paintCells(bus, chip, choose(bus));
  if (content.position !== undefined) seek(bus, visibleIndexes(state, chip)[content.position], false);
  const control = displayControl({ on: !content.off, cursor: content.cursor ?? "off" });
  if (control !== displayControl(state)) bus.cmd(control);
}

function restore(bus: Bus<State>, chip: Chip, target: State): void {
  const eightBit = functionSet(chip, target);
  bus.cmd(eightBit, eightBit, eightBit);
  setFunction(bus, chip, target);
  // Home undoes a shift without the flash of Clear.
  bus.cmd(bus.carries(cmd(HOME)) ? HOME : CLEAR, LEFT_TO_RIGHT, CG_ADDRESS);
  bus.data(...target.cgRam.map((row) => row & FULL_ROW));
  bus.cmd(DD_ADDRESS);
  bus.data(...target.ddRam.map((code) => bus.carries(data(code)) ? code : SPACE));
  const goesRight = target.shift > DD_RAM_SIZE / 2;
  const shift = SHIFT.code | SHIFT.SC | (goesRight ? SHIFT.RL : 0);
  bus.cmd(...Array(goesRight ? DD_RAM_SIZE - target.shift : target.shift).fill(shift));
  bus.cmd(
    ENTRY_MODE.code | (target.increments ? ENTRY_MODE.ID : 0) | (target.shiftsOnWrite ? ENTRY_MODE.S : 0),
    displayControl(target),
    (target.inCgRam ? CG_ADDRESS : DD_ADDRESS) | counterAddress(target),
  );
  if (target.fourBit) {
    bus.cmd(eightBit & ~FUNCTION_SET.IF);
    const control = displayControl(target);
    if (!target.awaitsBrightness) bus.cmd(control & 0xf0, control << 4);
    if (target.halfByte !== null) bus.cmd(target.halfByte & 0xf0);
  } else if (target.awaitsBrightness) bus.cmd(eightBit);
}

export function createDriver(chip: Chip): Driver<State> {
  const charsets = new WeakMap<Carries, Charset>();
  const charsetOn = (carries: Carries) => {
    if (!charsets.has(carries)) charsets.set(carries, chip.charset.without((code) => !carries(data(code))));
    return charsets.get(carries)!;
  };
  return {
    ...dotMatrixText(() => chip.charset, SLOTS),
    initialise(bus) {
      leaveFourBit(bus, chip);
      setFunction(bus, chip, { twoLines: true, brightnessStep: 0 });
      bus.cmd(displayControl({ on: true, cursor: "off" }), CLEAR, LEFT_TO_RIGHT);
    },
    routes(_, content) {
      let choices: Choice[] | undefined;
      const choose = ({ carries }: Bus<State>) =>
        choices ??= chooseGlyphs(cellsOf(content, chip), charsetOn(carries), SLOTS);
      return [false, true].map((clears) => (bus) => paint(bus, chip, content, choose, clears));
    },
    restore: (bus, target) => restore(bus, chip, target),
  };
}
