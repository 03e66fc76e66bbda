// Brings a GU-7000 in any state to the emulator's. It leaves the safe subset only where someone else's bytes had.
import { SET_NAMES } from "../../fonts/national_sets.ts";
import type { Bus } from "../model.ts";
import { BLINK_LOOKS, bytesOf, COMMANDS, FIRST_SAVER, PAGES, SAVER_LOOKS } from "./commands.ts";
import { FLUSH_ZEROS, imagePlace } from "./emulator.ts";
import {
  type Area,
  areaOf,
  bandsOf,
  BRIGHTNESS_STEPS,
  memoryWidth,
  MIXTURES,
  NO_GLYPH,
  NO_WINDOW,
  powerOn,
  type State,
  STEP_MS,
} from "./state.ts";
import { cellWidth } from "./writing.ts";

export function send(bus: Bus<State>, name: keyof typeof COMMANDS, ...values: number[]): void {
  bus.data(...bytesOf(COMMANDS[name], values));
}

export function setBrightness(bus: Bus<State>, percent: number): void {
  send(bus, "brightness", BRIGHTNESS_STEPS.indexOf(percent) + 1);
}

/** Sends part of a memory that has so many bands. */
export function sendArea(bus: Bus<State>, { left, top, right, bottom }: Area, memory: Uint8Array, bands: number): void {
  send(bus, "goTo", left, top);
  send(bus, "image", right - left, bottom - top, 1);
  for (let x = left; x < right; x++) bus.data(...memory.subarray(x * bands + top, x * bands + bottom));
}

function hasHiddenDots(state: State): boolean {
  return state.memory.subarray(state.size.width * bandsOf(state)).some(Boolean);
}

function restoreMemory(bus: Bus<State>, target: State): void {
  const { memory, origin, size: { width } } = target;
  const bands = bandsOf(target);
  sendArea(bus, { left: 0, top: 0, right: width, bottom: bands }, memory, bands);
  if (hasHiddenDots(target)) {
    sendArea(bus, { left: width, top: 0, right: memoryWidth(target), bottom: bands }, memory, bands);
  }
  if (origin > 0) send(bus, "scroll", origin, 1, 0);
}

/** Only a move can take the cursor to just past its area's right edge. */
function restoreCursor(bus: Bus<State>, target: State, window: number): void {
  const { x, y, mode } = window === target.window ? target : target.windows[window];
  const { left, top, right } = areaOf(target, window);
  const cell = cellWidth(powerOn(target.size));
  const start = x < right ? x : Math.max(left, right - cell);
  if (window === 0) send(bus, "goTo", start, y);
  else send(bus, "goTo", start - left, y - top);
  if (x - start === cell) send(bus, "right");
  if (mode !== "overwrite") send(bus, mode);
}

function restoreWindows(bus: Bus<State>, target: State): void {
  if (target.screen === "all") send(bus, "screenMode", 1);
  // The frame has left the cursor at home, unless there was a hidden one too.
  const { x, y, mode } = target.window === 0 ? target : target.windows[0];
  if (x > 0 || y > 0 || mode !== "overwrite" || hasHiddenDots(target)) restoreCursor(bus, target, 0);
  let current = 0;
  for (const [window, { left, top, right, bottom }] of target.windows.entries()) {
    if (window === 0 || target.windows[window] === NO_WINDOW) continue;
    send(bus, "defineWindow", window, 1, left, top, right - left, bottom - top);
    send(bus, "selectWindow", window);
    restoreCursor(bus, target, window);
    current = window;
  }
  if (current !== target.window) send(bus, "selectWindow", target.window);
}

function restoreSettings(bus: Bus<State>, target: State): void {
  const first = powerOn(target.size);
  const { width, magnifyX, magnifyY, slideSpeed, mixture, set, page, blink } = target;
  for (const { code, width, columns } of target.glyphs.filter((glyph) => glyph !== NO_GLYPH)) {
    send(bus, "defineGlyphs", 1, code, code, width, ...columns.slice(0, width));
  }
  if (target.usesGlyphs) send(bus, "useGlyphs", 1);
  if (set !== first.set) send(bus, "nationalSet", SET_NAMES.indexOf(set));
  if (page !== first.page) send(bus, "codePage", Number(Object.keys(PAGES).find((key) => PAGES[Number(key)] === page)));
  if (width !== first.width) send(bus, "width", width);
  if (magnifyX > 1 || magnifyY > 1) send(bus, "magnify", magnifyX, magnifyY);
  if (slideSpeed > 0) send(bus, "slideSpeed", slideSpeed);
  if (target.isReversed) send(bus, "reverse", 1);
  if (mixture !== first.mixture) send(bus, "mixture", MIXTURES.indexOf(mixture));
  if (target.cursorSince !== null) send(bus, "cursor", 1);
  if (blink) send(bus, "blink", BLINK_LOOKS.indexOf(blink.look), blink.normalMs / STEP_MS, blink.otherMs / STEP_MS, 0);
}

/** What the next byte would end or go on with, and so must come last. */
function restoreUnfinished(bus: Bus<State>, target: State): void {
  const { saver, image, mixture, memory } = target;
  if (saver) send(bus, "power", FIRST_SAVER + SAVER_LOOKS.indexOf(saver.look));
  bus.data(...target.sequence.subarray(0, target.sequenceLength));
  if (!image) return;
  send(bus, "image", image.width, image.bands, 1);
  for (let index = 0; index < target.imageBytes; index++) {
    // Memory has these bytes already, so they must change nothing.
    const [x, y] = imagePlace(target, index);
    const neutral = { replace: memory[x * bandsOf(target) + y] ?? 0, OR: 0, AND: 0xff, XOR: 0 }[mixture];
    bus.data(target.isReversed ? ~neutral : neutral);
  }
}

/** A blink starts again. */
export function restore(bus: Bus<State>, target: State): void {
  bus.data(...new Uint8Array(FLUSH_ZEROS));
  send(bus, "initialise");
  send(bus, "power", Number(target.isOn));
  setBrightness(bus, target.brightness);
  restoreMemory(bus, target);
  restoreWindows(bus, target);
  restoreSettings(bus, target);
  restoreUnfinished(bus, target);
}
