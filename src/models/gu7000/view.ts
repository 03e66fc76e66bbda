// What a GU-7000's glass shows of its memory at one moment.
import { newBitmap } from "../bitmap.ts";
import type { Glass } from "../glass.ts";
import { bandsOf, type Blink, flipped, type Look, MEMORY_BYTES, memoryWidth, type State } from "./state.ts";
import { shift } from "./writing.ts";

const CURSOR_PHASE_MS = 500;

const LOOKS: Record<Look, (byte: number) => number> = {
  normal: (byte) => byte,
  dark: () => 0,
  inverted: (byte) => ~byte,
  lit: () => 0xff,
};

/** How something looks now, and until when. */
function phaseOf(blink: Blink | null, now: number): { look: Look; endsAt: number } {
  if (!blink || blink.look === "normal" || blink.otherMs === 0) return { look: "normal", endsAt: Infinity };
  const { since, look, normalMs, otherMs } = blink;
  if (normalMs === 0) return { look, endsAt: Infinity };
  const start = since + stepsSince(since, normalMs + otherMs, now) * (normalMs + otherMs);
  const changesAt = start + normalMs;
  return now < changesAt ? { look: "normal", endsAt: changesAt } : { look, endsAt: changesAt + otherMs };
}

/** Rounding must not leave a step undone at the very time that was given for it. */
function stepsSince(since: number, stepMs: number, now: number): number {
  const steps = Math.max(0, Math.floor((now - since) / stepMs));
  return since + (steps + 1) * stepMs <= now + 1e-6 ? steps + 1 : steps;
}

function cursorBlink({ cursorSince: since }: State): Blink | null {
  return since === null ? null : { since, look: "inverted", normalMs: CURSOR_PHASE_MS, otherMs: CURSOR_PHASE_MS };
}

function glassBlink({ saver, delay, blink }: State): Blink | null {
  return saver ?? (delay?.kind === "blink" ? delay.blink : blink);
}

export function tick(state: State, now: number): number {
  state.now = now;
  if (state.delay && state.delay.endsAt <= now) state.delay = null;
  const { delay } = state;
  if (!state.isOn) return Infinity;
  const stepsAt = delay && "stepMs" in delay
    ? delay.since + (stepsSince(delay.since, delay.stepMs, now) + 1) * delay.stepMs
    : Infinity;
  return Math.min(stepsAt, phaseOf(glassBlink(state), now).endsAt, phaseOf(cursorBlink(state), now).endsAt);
}

/** Memory and the origin, as far as a slide or a scroll has got. */
function shownMemory(state: State): { memory: Uint8Array; origin: number } {
  const { delay, now } = state;
  const memory = (delay?.kind === "slide" ? delay.from : state.memory).slice();
  if (!delay || !("stepMs" in delay)) return { memory, origin: state.origin };
  const steps = stepsSince(delay.since, delay.stepMs, now);
  if (delay.kind === "scroll") return { memory, origin: delay.from + steps * delay.bytes };
  shift(memory, bandsOf(state), delay.row, { left: steps * delay.dots });
  return { memory, origin: state.origin };
}

export function glassOf(state: State): Omit<Glass, "model"> {
  const { size, isOn, brightness, now } = state;
  const { bytes } = newBitmap(size);
  const bands = bandsOf(state);
  const { memory, origin } = shownMemory(state);
  const showsCursor = phaseOf(cursorBlink(state), now).look === "inverted" && state.x < memoryWidth(state);
  if (showsCursor) memory[state.x * bands + state.y] ^= 0xff;
  const look = LOOKS[isOn ? phaseOf(glassBlink(state), now).look : "dark"];
  for (let x = 0; x < size.width; x++) {
    for (let band = 0; band < bands; band++) {
      bytes[band * size.width + x] = look(flipped(memory[(origin + x * bands + band) % MEMORY_BYTES]));
    }
  }
  return { on: isOn, brightness, cursor: null, cells: [], bitmap: bytes };
}
