import { NORITAKE } from "../../fonts/charset.ts";
import { BAND_HEIGHT, newBitmap } from "../bitmap.ts";
import { rasterise } from "../bitmap_text.ts";
import type { Content } from "../content.ts";
import type { Bus, Driver } from "../model.ts";
import { dotMatrixText } from "../user_glyphs.ts";
import {
  ADDRESS_MODE,
  ALL_GRAPHIC,
  AREA_SET,
  AREAS,
  BANDS,
  BRIGHTNESS,
  BRIGHTNESS_STEPS,
  CLEAR,
  GRAM_BANDS,
  HORIZONTAL_SHIFT,
  ON_OFF,
  SIZE,
  type State,
  VERTICAL_SHIFT,
  WIDTH,
  X_ADDRESS,
  Y_ADDRESS,
} from "./emulator.ts";

const CLEAR_ALL = CLEAR.code | CLEAR.G1C | CLEAR.G0C | CLEAR.HM;
const UP = VERTICAL_SHIFT.code | VERTICAL_SHIFT.UD;
const LEFT_TO_RIGHT = ADDRESS_MODE.code | ADDRESS_MODE.IGX;
/** Setting X takes two cycles, so shorter gaps are written through. */
const SEEK_CYCLES = 2;

/** Routes are tried as soon as they are made, so one buffer does for all. */
const wantedBitmap = newBitmap(SIZE);

/** Answers a command that still waits for bytes. */
function finishCommand(bus: Bus<State>): void {
  if (bus.state.pending.length === 1) bus.cmd(0);
  if (bus.state.pending.length === 2) bus.data(ALL_GRAPHIC);
}

function setArea(bus: Bus<State>, area: number, blocks: number): void {
  bus.cmd(AREA_SET, area);
  bus.data(blocks);
}

function scrollUp(bus: Bus<State>, dots: number): void {
  if (dots > 0) {
    bus.cmd(...Array(dots >> 3).fill(UP | VERTICAL_SHIFT.BY_8), ...Array(dots & 7).fill(UP | VERTICAL_SHIFT.BY_1));
  }
}

/** Brings a band of GRAM to what the bitmap has from an offset on. */
function patchBand(bus: Bus<State>, band: number, bitmap: Uint8Array, start: number): void {
  const { state } = bus;
  const { gram } = state;
  for (let x = 0; x < WIDTH; x++) {
    if (gram[band * WIDTH + x] === bitmap[start + x]) continue;
    if (bus.isBeaten) return;
    if (state.increments !== ADDRESS_MODE.IGX) bus.cmd(LEFT_TO_RIGHT);
    if (state.y !== band) bus.cmd(Y_ADDRESS, band);
    if (state.x > x || x - state.x >= SEEK_CYCLES) bus.cmd(X_ADDRESS, x);
    for (let at = state.x; at <= x; at++) bus.data(bitmap[start + at]);
  }
}

/** `scrolls` is how many rows the picture moves up by the module's own shift, which saves redrawing them. */
function paint(bus: Bus<State>, content: Content, bitmap: Uint8Array, route: { clears?: true; scrolls?: number }) {
  const { state } = bus;
  finishCommand(bus);
  if (route.clears) bus.cmd(CLEAR_ALL);
  state.areas.forEach((blocks, area) => blocks !== ALL_GRAPHIC && setArea(bus, area, ALL_GRAPHIC));
  if (state.startX !== 0) bus.cmd(HORIZONTAL_SHIFT, 0);
  scrollUp(bus, -state.startY & 7);
  // New rows are written below the glass before they scroll in.
  const firstBand = state.startY / BAND_HEIGHT + (route.scrolls ?? 0);
  for (let band = 0; band < BANDS && !bus.isBeaten; band++) {
    patchBand(bus, (firstBand + band) % GRAM_BANDS, bitmap, band * WIDTH);
  }
  scrollUp(bus, (route.scrolls ?? 0) * BAND_HEIGHT);
  const step = content.brightness ? BRIGHTNESS_STEPS.indexOf(content.brightness) : state.brightnessStep;
  if (state.brightnessStep !== step) bus.cmd(BRIGHTNESS | step);
  const mode = content.off ? 0 : ON_OFF.GS;
  if (state.layers !== ON_OFF.L0 || state.mode !== mode) bus.cmd(ON_OFF.code | ON_OFF.L0, mode);
}

/** How far the text has moved up, judged by finding its first row lower on the glass. */
function likelyScrolls(state: State, bitmap: Uint8Array): number[] {
  const firstRow = bitmap.subarray(0, WIDTH);
  return Array.from({ length: BANDS - 1 }, (_, index) => index + 1).filter((rows) => {
    const start = ((state.startY >> 3) + rows) % GRAM_BANDS * WIDTH;
    return firstRow.every((byte, x) => byte === state.gram[start + x]);
  });
}

function restore(bus: Bus<State>, target: State): void {
  // The first may be taken as an argument, and the second may drop an unfinished Area Set.
  bus.cmd(LEFT_TO_RIGHT, LEFT_TO_RIGHT);
  // Scrolling is only relative, and section 9.4 promises a known start only for layers that are cleared.
  bus.cmd(CLEAR_ALL);
  scrollUp(bus, target.startY);
  bus.cmd(HORIZONTAL_SHIFT, target.startX);
  for (let index = 0; index < GRAM_BANDS; index++) {
    // What is in sight comes back first.
    const band = ((target.startY >> 3) + index) % GRAM_BANDS;
    const bytes = target.gram.subarray(band * WIDTH, (band + 1) * WIDTH);
    if (!bytes.some(Boolean)) continue;
    bus.cmd(X_ADDRESS, 0, Y_ADDRESS, band);
    bus.data(...bytes);
  }
  target.areas.forEach((blocks, area) => setArea(bus, area, blocks));
  bus.cmd(X_ADDRESS, target.x, Y_ADDRESS, target.y, ADDRESS_MODE.code | target.increments);
  bus.cmd(BRIGHTNESS | target.brightnessStep, ON_OFF.code | target.layers, target.mode, ...target.pending);
}

export const driver: Driver<State> = {
  ...dotMatrixText(() => NORITAKE, Infinity),
  initialise(bus) {
    finishCommand(bus);
    bus.cmd(CLEAR_ALL);
    for (let area = 0; area < AREAS; area++) setArea(bus, area, ALL_GRAPHIC);
    bus.cmd(ON_OFF.code | ON_OFF.L0, ON_OFF.GS);
    if (bus.state.brightnessStep !== 0) bus.cmd(BRIGHTNESS);
  },
  routes(state, content) {
    const bitmap = rasterise(content, wantedBitmap).bytes;
    // A picture is never scrolled: whoever drew it may go on with bus cycles, and expects GRAM where it was.
    const scrolls = content.bitmap ? [] : likelyScrolls(state, bitmap);
    return [{}, { clears: true as const }, ...scrolls.map((rows) => ({ scrolls: rows }))]
      .map((route) => (bus) => paint(bus, content, bitmap, route));
  },
  restore,
};
