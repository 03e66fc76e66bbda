import { BAND_HEIGHT, BANDS, BITMAP_WIDTH } from "../bitmap.ts";
import type { Screen } from "../content.ts";
import type { Bench, Driver } from "../model.ts";
import { shapeForDots } from "../user_glyphs.ts";
import { rasterise } from "./console.ts";
import {
  ADDRESS_MODE,
  ALL_GRAPHIC,
  AREA_SET,
  AREAS,
  BRIGHTNESS,
  BRIGHTNESS_STEPS,
  CLEAR,
  GRAM_BANDS,
  HORIZONTAL_SHIFT,
  ON_OFF,
  type State,
  VERTICAL_SHIFT,
  X_ADDRESS,
  Y_ADDRESS,
} from "./emulator.ts";

const CLEAR_ALL = CLEAR.code | CLEAR.G1C | CLEAR.G0C | CLEAR.HM;
const UP = VERTICAL_SHIFT.code | VERTICAL_SHIFT.UD;
const LEFT_TO_RIGHT = ADDRESS_MODE.code | ADDRESS_MODE.IGX;
/** Setting X takes two cycles, so shorter gaps are written through. */
const SEEK_CYCLES = 2;

/** Answers a command that still waits for bytes. */
function finishCommand(bench: Bench<State>): void {
  if (bench.state.pending.length === 1) bench.cmd(0);
  if (bench.state.pending.length === 2) bench.data(ALL_GRAPHIC);
}

function setArea(bench: Bench<State>, area: number, blocks: number): void {
  bench.cmd(AREA_SET, area);
  bench.data(blocks);
}

function scrollUp(bench: Bench<State>, dots: number): void {
  bench.cmd(...Array(dots >> 3).fill(UP | VERTICAL_SHIFT.BY_8), ...Array(dots & 7).fill(UP | VERTICAL_SHIFT.BY_1));
}

function patchBand(bench: Bench<State>, band: number, wanted: Uint8Array): void {
  const { state } = bench;
  wanted.forEach((byte, x) => {
    if (state.gram[band * BITMAP_WIDTH + x] === byte) return;
    if (state.increments !== ADDRESS_MODE.IGX) bench.cmd(LEFT_TO_RIGHT);
    if (state.y !== band) bench.cmd(Y_ADDRESS, band);
    if (state.x > x || x - state.x >= SEEK_CYCLES) bench.cmd(X_ADDRESS, x);
    bench.data(...wanted.subarray(state.x, x + 1));
  });
}

/** `scrolls` is how many rows the picture moves up by the module's own shift, which saves redrawing them. */
function paint(bench: Bench<State>, screen: Screen, bitmap: Uint8Array, route: { clears?: true; scrolls?: number }) {
  const { state } = bench;
  finishCommand(bench);
  if (route.clears) bench.cmd(CLEAR_ALL);
  state.areas.forEach((blocks, area) => blocks !== ALL_GRAPHIC && setArea(bench, area, ALL_GRAPHIC));
  if (state.startX !== 0) bench.cmd(HORIZONTAL_SHIFT, 0);
  scrollUp(bench, -state.startY & 7);
  // New rows are written below the glass before they scroll in.
  const firstBand = state.startY / BAND_HEIGHT + (route.scrolls ?? 0);
  for (let band = 0; band < BANDS; band++) {
    patchBand(bench, (firstBand + band) % GRAM_BANDS, bitmap.subarray(band * BITMAP_WIDTH, (band + 1) * BITMAP_WIDTH));
  }
  scrollUp(bench, (route.scrolls ?? 0) * BAND_HEIGHT);
  const step = screen.brightness ? BRIGHTNESS_STEPS.indexOf(screen.brightness) : state.brightnessStep;
  if (state.brightnessStep !== step) bench.cmd(BRIGHTNESS | step);
  const mode = screen.off ? 0 : ON_OFF.GS;
  if (state.layers !== ON_OFF.L0 || state.mode !== mode) bench.cmd(ON_OFF.code | ON_OFF.L0, mode);
}

/** How far the text has moved up, judged by finding its first row lower on the glass. */
function likelyScrolls(state: State, bitmap: Uint8Array): number[] {
  const firstRow = bitmap.subarray(0, BITMAP_WIDTH);
  return Array.from({ length: BANDS - 1 }, (_, index) => index + 1).filter((rows) => {
    const start = ((state.startY >> 3) + rows) % GRAM_BANDS * BITMAP_WIDTH;
    return firstRow.every((byte, x) => byte === state.gram[start + x]);
  });
}

function restore(bench: Bench<State>, target: State): void {
  // The first may be taken as an argument, and the second may drop an unfinished Area Set.
  bench.cmd(LEFT_TO_RIGHT, LEFT_TO_RIGHT, CLEAR.code | CLEAR.HM);
  scrollUp(bench, target.startY);
  bench.cmd(HORIZONTAL_SHIFT, target.startX);
  const isBlank = target.gram.every((byte) => byte === 0);
  if (isBlank) bench.cmd(CLEAR_ALL & ~CLEAR.HM);
  for (let band = 0; !isBlank && band < GRAM_BANDS; band++) {
    bench.cmd(X_ADDRESS, 0, Y_ADDRESS, band);
    bench.data(...target.gram.subarray(band * BITMAP_WIDTH, (band + 1) * BITMAP_WIDTH));
  }
  target.areas.forEach((blocks, area) => setArea(bench, area, blocks));
  bench.cmd(X_ADDRESS, target.x, Y_ADDRESS, target.y, ADDRESS_MODE.code | target.increments);
  bench.cmd(BRIGHTNESS | target.brightnessStep, ON_OFF.code | target.layers, target.mode, ...target.pending);
}

export const driver: Driver<State> = {
  shape: shapeForDots,
  initialise(bench) {
    finishCommand(bench);
    bench.cmd(CLEAR_ALL);
    for (let area = 0; area < AREAS; area++) setArea(bench, area, ALL_GRAPHIC);
    bench.cmd(ON_OFF.code | ON_OFF.L0, ON_OFF.GS);
    if (bench.state.brightnessStep !== 0) bench.cmd(BRIGHTNESS);
  },
  routes(state, screen) {
    const bitmap = rasterise(screen);
    // A picture is never scrolled: whoever drew it may go on with bus cycles, and expects GRAM where it was.
    const scrolls = screen.bitmap ? [] : likelyScrolls(state, bitmap);
    return [{}, { clears: true as const }, ...scrolls.map((rows) => ({ scrolls: rows }))]
      .map((route) => (bench) => paint(bench, screen, bitmap, route));
  },
  restore,
};
