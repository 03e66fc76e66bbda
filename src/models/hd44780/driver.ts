import { cmd, data } from "../../bus.ts";
import { CELL_HEIGHT, dotRows, type Dots, FULL_ROW } from "../../fonts/dots.ts";
import { cellsOf, type Screen } from "../content.ts";
import type { Bench, Driver } from "../model.ts";
import { type Choice, chooseGlyphs, fillSlots, shapeForDots } from "../user_glyphs.ts";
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
  SIZE,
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

function setFunction(bench: Bench<State>, chip: Chip, mode: Pick<State, "twoLines" | "brightnessStep">): void {
  bench.cmd(functionSet(chip, mode));
  if (chip.brightnessIn === "next-byte") bench.data(mode.brightnessStep);
}

function displayControl({ on, cursor }: Pick<State, "on" | "cursor">): number {
  return DISPLAY.code | (on ? DISPLAY.D : 0) | CURSORS.indexOf(cursor);
}

/** Repeats Function Set, which reaches the 8-bit bus from either half of a byte on the 4-bit one. */
function leaveFourBit(bench: Bench<State>, chip: Chip): void {
  while (bench.state.fourBit) bench.cmd(functionSet(chip, bench.state));
}

function seek(bench: Bench<State>, index: number, inCgRam: boolean): void {
  const { state } = bench;
  // The module takes a data byte straight after Function Set as brightness, so set the address first.
  if (state.counter === index && state.inCgRam === inCgRam && !state.awaitsBrightness) return;
  bench.cmd(inCgRam ? CG_ADDRESS | index : DD_ADDRESS | addressOf(state, index));
}

function write(bench: Bench<State>, index: number, byte: number, inCgRam: boolean): void {
  if (!bench.state.increments || bench.state.shiftsOnWrite) bench.cmd(LEFT_TO_RIGHT);
  seek(bench, index, inCgRam);
  bench.data(byte);
}

function defineGlyph(bench: Bench<State>, slot: number, dots: Dots): void {
  const present = dotRows(slotDots(bench.state, slot));
  dotRows(dots).forEach((row, y) => {
    if (row !== present[y]) write(bench, slot * CELL_HEIGHT + y, row, true);
  });
}

function paintCells(bench: Bench<State>, choices: Choice[]): void {
  const { state } = bench;
  const slots = fillSlots(choices, Array.from({ length: SLOTS }, (_, slot) => slotDots(state, slot)));
  slots.forEach((dots, slot) => dots !== undefined && defineGlyph(bench, slot, dots));
  const indexes = visibleIndexes(state);
  const codes = choices.map((choice) => "code" in choice ? choice.code : slots.indexOf(choice.dots));
  const isWrong = (cell: number) => (slotOf(state.ddRam[indexes[cell]]) ?? state.ddRam[indexes[cell]]) !== codes[cell];
  for (let cell = 0; cell < codes.length; cell++) {
    // Rewriting one right cell costs the same cycle as jumping it, and fewer bytes on a backpack's wire.
    const bridgesGap = !state.inCgRam && state.counter === indexes[cell] && indexes[cell + 1] === indexes[cell] + 1 &&
      !state.awaitsBrightness && isWrong(cell + 1);
    if (isWrong(cell) || bridgesGap) write(bench, indexes[cell], codes[cell], false);
  }
}

function paint(bench: Bench<State>, chip: Chip, screen: Screen, clears: boolean): void {
  const { state } = bench;
  const brightnessStep = screen.brightness ? BRIGHTNESS_STEPS.indexOf(screen.brightness) : state.brightnessStep;
  leaveFourBit(bench, chip);
  if (!state.twoLines || state.brightnessStep !== brightnessStep) {
    setFunction(bench, chip, { twoLines: true, brightnessStep });
  }
  if (clears) bench.cmd(CLEAR);
  const charset = chip.charset.without((code) => !bench.carries(data(code)));
  paintCells(bench, chooseGlyphs(cellsOf(screen, SIZE), charset, SLOTS));
  if (screen.position !== undefined) seek(bench, visibleIndexes(state)[screen.position], false);
  const control = displayControl({ on: !screen.off, cursor: screen.cursor ?? "off" });
  if (control !== displayControl(state)) bench.cmd(control);
}

function restore(bench: Bench<State>, chip: Chip, target: State): void {
  const eightBit = functionSet(chip, target);
  bench.cmd(eightBit, eightBit, eightBit);
  setFunction(bench, chip, target);
  // Home undoes a shift without the flash of Clear.
  bench.cmd(bench.carries(cmd(HOME)) ? HOME : CLEAR, LEFT_TO_RIGHT, CG_ADDRESS);
  bench.data(...target.cgRam.map((row) => row & FULL_ROW));
  bench.cmd(DD_ADDRESS);
  bench.data(...target.ddRam.map((code) => bench.carries(data(code)) ? code : SPACE));
  const goesRight = target.shift > DD_RAM_SIZE / 2;
  const shift = SHIFT.code | SHIFT.SC | (goesRight ? SHIFT.RL : 0);
  bench.cmd(...Array(goesRight ? DD_RAM_SIZE - target.shift : target.shift).fill(shift));
  bench.cmd(
    ENTRY_MODE.code | (target.increments ? ENTRY_MODE.ID : 0) | (target.shiftsOnWrite ? ENTRY_MODE.S : 0),
    displayControl(target),
    (target.inCgRam ? CG_ADDRESS : DD_ADDRESS) | counterAddress(target),
  );
  if (target.fourBit) {
    bench.cmd(eightBit & ~FUNCTION_SET.IF);
    const control = displayControl(target);
    if (!target.awaitsBrightness) bench.cmd(control & 0xf0, control << 4);
    if (target.halfByte !== null) bench.cmd(target.halfByte & 0xf0);
  } else if (target.awaitsBrightness) bench.cmd(eightBit);
}

export function createDriver(chip: Chip): Driver<State> {
  return {
    shape: shapeForDots,
    initialise(bench) {
      leaveFourBit(bench, chip);
      setFunction(bench, chip, { twoLines: true, brightnessStep: 0 });
      bench.cmd(displayControl({ on: true, cursor: "off" }), CLEAR, LEFT_TO_RIGHT);
    },
    routes: (_, screen) => [false, true].map((clears) => (bench) => paint(bench, chip, screen, clears)),
    restore: (bench, target) => restore(bench, chip, target),
  };
}
