// Most modules are wired without their busy line. So the driver sends only what keeps up at 38400 baud: go-to and an
// image inside the shown area, brightness and power.
import { NORITAKE } from "../../fonts/charset.ts";
import { newBitmap } from "../bitmap.ts";
import { rasterise } from "../bitmap_text.ts";
import type { Content } from "../content.ts";
import type { Bus, Driver } from "../model.ts";
import { dotMatrixText } from "../user_glyphs.ts";
import { isInCommand } from "./emulator.ts";
import { restore, send, sendArea, setBrightness } from "./restore.ts";
import { type Area, bandsOf, flipped, type State } from "./state.ts";

/** A go-to and an image's header. */
const RUN_BYTES = 15;

/** False after someone else's commands, if they affect how images show. */
function isPlain(state: State): boolean {
  return state.window === 0 && state.origin === 0 && !state.isReversed && state.mixture === "replace" &&
    state.cursorSince === null && !state.blink && !state.saver;
}

function makePlain(bus: Bus<State>): void {
  while (isInCommand(bus.state)) bus.data(0);
  if (!isPlain(bus.state)) send(bus, "initialise");
}

function bytesFor(runs: readonly Area[]): number {
  return runs.reduce((sum, { left, top, right, bottom }) => sum + RUN_BYTES + (right - left) * (bottom - top), 0);
}

/** Images of the same bands that cover all wrong bytes in them. A short gap is cheaper to send than to go round. */
function runsIn(state: State, wanted: Uint8Array, top: number, bottom: number): Area[] {
  const bands = bandsOf(state);
  const runs: Area[] = [];
  for (let x = 0; x < state.size.width; x++) {
    let isWrong = false;
    for (let at = x * bands + top; at < x * bands + bottom; at++) isWrong ||= state.memory[at] !== wanted[at];
    if (!isWrong) continue;
    const joins = runs.length > 0 && (x - runs.at(-1)!.right) * (bottom - top) <= RUN_BYTES;
    runs.push({ left: joins ? runs.pop()!.left : x, top, right: x + 1, bottom });
  }
  return runs;
}

/** The cheapest of all ways to group the bands. */
function cheapestRuns(state: State, wanted: Uint8Array): Area[] {
  const bestAbove: Area[][] = [[]];
  for (let bottom = 1; bottom <= bandsOf(state); bottom++) {
    const ways = bestAbove.map((above, top) => above.concat(runsIn(state, wanted, top, bottom)));
    bestAbove.push(ways.reduce((best, way) => bytesFor(way) < bytesFor(best) ? way : best));
  }
  return bestAbove.at(-1)!;
}

/** The content, laid out as the shown part of memory is. */
function memoryFor(state: State, content: Content): Uint8Array {
  const { width, bytes } = rasterise(content, newBitmap(state.size));
  const bands = bandsOf(state);
  return bytes.map((_, at) => flipped(bytes[at % bands * width + Math.floor(at / bands)]));
}

function paint(bus: Bus<State>, content: Content): void {
  const { state } = bus;
  const { brightness = state.brightness, off = false } = content;
  makePlain(bus);
  if (off && state.isOn) send(bus, "power", 0);
  if (state.brightness !== brightness) setBrightness(bus, brightness);
  const wanted = memoryFor(state, content);
  for (const run of cheapestRuns(state, wanted)) sendArea(bus, run, wanted, bandsOf(state));
  if (!off && !state.isOn) send(bus, "power", 1);
}

/** Whether text that others send would come out as it does at power-on. */
function hasFirstSettings(state: State): boolean {
  return state.mode === "overwrite" && state.screen === "shown" && state.width === 1 && state.magnifyX === 1 &&
    state.magnifyY === 1 && state.set === "USA" && state.page === "PC437" && !state.usesGlyphs;
}

export const driver: Driver<State> = {
  ...dotMatrixText(() => NORITAKE, Infinity),
  initialise(bus) {
    const { state } = bus;
    makePlain(bus);
    if (!hasFirstSettings(state)) send(bus, "initialise");
    paint(bus, { rows: [], brightness: 100 });
    if (state.x > 0 || state.y > 0) send(bus, "goTo", 0, 0);
  },
  routes: (_, content) => [(bus) => paint(bus, content)],
  restore,
};
