// The GU-7000's command table.
import { hex } from "../../bus.ts";
import type { CodePage } from "../../fonts/code_pages.ts";
import { CELL_WIDTH } from "../../fonts/dots.ts";
import { FIRST_CODE, SET_NAMES } from "../../fonts/national_sets.ts";
import type { Context } from "../model.ts";
import {
  areaOf,
  bandsOf,
  BRIGHTNESS_STEPS,
  type Look,
  MEMORY_BYTES,
  memoryWidth,
  MIXTURES,
  MODES,
  NO_GLYPH,
  NO_WINDOW,
  powerOn,
  type State,
  STEP_MS,
  USER_WINDOWS,
  WIDE_GLYPH,
} from "./state.ts";
import { cellWidth, erase, goHome, moveDown, moveLeft, moveRight, slideMs } from "./writing.ts";

export interface Argument {
  /** Two bytes come low first. */
  readonly bytes: 1 | 2;
  /** A command is abandoned at its first bad argument. */
  accepts(value: number, earlier: readonly number[], state: State): boolean;
}

export interface Command {
  readonly code: readonly number[];
  readonly name: string;
  readonly takes?: readonly Argument[];
  /** For a command that can do without its last arguments. */
  isWhole?(values: readonly number[]): boolean;
  detail?(values: readonly number[]): string;
  busyMs?(values: readonly number[], state: State): number;
  run(state: State, values: readonly number[], context: Context): void;
}

export const RESET_MS = 100;
/** Assumed: the sheet has no time for these. */
export const SETTLE_MS = 20;
const WAIT_STEP_MS = 500;
const SAVER_PHASE_MS = 2000;

// deno-fmt-ignore
export const PAGES: Readonly<Record<number, CodePage>> = {
  0: "PC437", 1: "katakana", 2: "PC850", 3: "PC860", 4: "PC863", 5: "PC865", 16: "Windows-1252", 17: "PC866",
  18: "PC852", 19: "PC858",
};
export const BLINK_LOOKS: readonly Look[] = ["normal", "dark", "inverted"];
export const SAVER_LOOKS: readonly Look[] = ["dark", "lit", "inverted"];
export const FIRST_SAVER = 2;
const POWER_NAMES = ["off", "on", "saver, all dark", "saver, all lit", "saver, normal and inverted in turn"];
const OFF_ON = ["off", "on"];

const byte = (least: number, most: number): Argument => ({
  bytes: 1,
  accepts: (value) => value >= least && value <= most,
});
const word = (accepts: Argument["accepts"]): Argument => ({ bytes: 2, accepts });
const ANY_BYTE = byte(0, 0xff);
const ANY_WORD = word(() => true);
const ONE = byte(1, 1);
const CHARACTER = byte(FIRST_CODE, 0xff);

/** A command that chooses one of some things by its number. */
function choice(code: number[], name: string, choices: readonly string[], run: (state: State, index: number) => void) {
  return {
    code,
    name,
    takes: [byte(0, choices.length - 1)],
    detail: ([index]) => choices[index],
    run: (state, [index]) => run(state, index),
  } satisfies Command;
}

function goTo(state: State, [across, down]: readonly number[], context: Context): void {
  const whole = { left: 0, top: 0, right: memoryWidth(state), bottom: bandsOf(state) };
  const { left, top, right, bottom } = state.window === 0 ? whole : areaOf(state);
  if (left + across >= right || top + down >= bottom) {
    return context.warn("address-range", `the position ${across}, ${down} is out of range: y counts bands of 8 dots`);
  }
  state.x = left + across;
  state.y = top + down;
  if (state.window === 0 && state.screen !== "all") state.screen = sideOf(state, state.x);
}

function sideOf({ size }: State, x: number): State["screen"] {
  return x < size.width ? "shown" : "hidden";
}

function setScreenMode(state: State, isAll: number): void {
  if (isAll) state.screen = "all";
  else if (state.screen === "all") state.screen = sideOf(state, state.window === 0 ? state.x : state.windows[0].x);
}

function takeSettings(state: State, window: number): void {
  const { x, y, mode } = state.windows[window];
  Object.assign(state, { window, x, y, mode });
}

function selectWindow(state: State, window: number, context: Context): void {
  if (window > 0 && state.windows[window] === NO_WINDOW) {
    return context.warn("address-range", `window ${window} is not defined`);
  }
  const { x, y, mode } = state;
  state.windows[state.window] = { ...state.windows[state.window], x, y, mode };
  takeSettings(state, window);
}

function defineWindow(state: State, [window, defines, x, y, width, bands]: readonly number[]): void {
  const area = { left: x, top: y, right: x + width, bottom: y + bands };
  state.windows[window] = defines ? { ...area, x, y, mode: "overwrite" } : NO_WINDOW;
  if (state.window === window) takeSettings(state, defines ? window : 0);
}

/** After one glyph the command is as if it had begun with the next. */
function defineGlyph(state: State, [, code, last, width, ...given]: readonly number[], context: Context): void {
  const columns = NO_GLYPH.columns.map((_, x) => (given[x] ?? 0) & (width === WIDE_GLYPH ? 0xff : 0xfe));
  const own = state.glyphs.findIndex((glyph) => glyph.code === code);
  const slot = own < 0 ? state.glyphs.indexOf(NO_GLYPH) : own;
  if (slot < 0) context.warn("address-range", `there is no room for glyph ${hex(code)}`);
  else state.glyphs[slot] = { code, width, columns };
  if (code === last) return;
  const rest = [...COMMANDS.defineGlyphs.code, 1, code + 1, last];
  state.sequence.set(rest);
  state.sequenceLength = rest.length;
}

function blink(state: State, [pattern, normal, other, count]: readonly number[], context: Context): void {
  const look = BLINK_LOOKS[pattern];
  if (!look) return context.warn("address-range", "blink has an argument out of range");
  const { now } = state;
  const blink = { since: now, look, normalMs: normal * STEP_MS, otherMs: other * STEP_MS };
  const ms = count * (blink.normalMs + blink.otherMs);
  state.blink = count === 0 && look !== "normal" ? blink : null;
  if (ms > 0) state.delay = { kind: "blink", since: now, endsAt: now + ms, blink };
}

function scroll(state: State, [bytes, count, speed]: readonly number[]): void {
  const { now, origin } = state;
  const stepMs = speed * STEP_MS;
  if (stepMs > 0) {
    state.delay = { kind: "scroll", since: now, endsAt: now + count * stepMs, stepMs, from: origin, bytes };
  }
  state.origin = (origin + count * bytes) % MEMORY_BYTES;
}

function setPower(state: State, setting: number): void {
  const look = SAVER_LOOKS[setting - FIRST_SAVER];
  if (!look) state.isOn = setting === 1;
  else {
    const normalMs = look === "inverted" ? SAVER_PHASE_MS : 0;
    state.saver = { since: state.now, look, normalMs, otherMs: SAVER_PHASE_MS };
  }
}

const mode = (index: number): Command => ({
  code: [0x1f, index + 1],
  name: `${MODES[index]} mode (MD${index + 1})`,
  run: (state) => void (state.mode = MODES[index]),
});

const windowShortcut = (window: number): Command => ({
  code: [0x10 + window],
  name: `select window ${window}`,
  run: (state, _, context) => selectWindow(state, window, context),
});

export const COMMANDS = {
  left: { code: [0x08], name: "move left", run: moveLeft },
  right: { code: [0x09], name: "move right", busyMs: (_, state) => slideMs(state, cellWidth(state)), run: moveRight },
  down: { code: [0x0a], name: "move down", run: moveDown },
  home: { code: [0x0b], name: "go home", run: goHome },
  clear: {
    code: [0x0c],
    name: "clear the area and go home",
    run(state) {
      erase(state, areaOf(state));
      goHome(state);
    },
  },
  carriageReturn: { code: [0x0d], name: "go to the left edge", run: (state) => void (state.x = areaOf(state).left) },
  goTo: {
    code: [0x1f, 0x24],
    name: "go to",
    takes: [ANY_WORD, ANY_WORD],
    detail: ([x, y]) => `dot ${x} of band ${y}`,
    run: goTo,
  },
  cursor: choice([0x1f, 0x43], "cursor", OFF_ON, (state, on) => state.cursorSince = on ? state.now : null),
  initialise: {
    code: [0x1b, 0x40],
    name: "return to the power-on state",
    busyMs: () => RESET_MS,
    run: (state) => void Object.assign(state, powerOn(state.size), { now: state.now }),
  },
  overwrite: mode(0),
  vertical: mode(1),
  horizontal: mode(2),
  slideSpeed: {
    code: [0x1f, 0x73],
    name: "speed of horizontal mode",
    takes: [byte(0, 31)],
    detail: String,
    run: (state, [speed]) => void (state.slideSpeed = speed),
  },
  brightness: {
    code: [0x1f, 0x58],
    name: "brightness",
    takes: [byte(1, BRIGHTNESS_STEPS.length)],
    detail: ([step]) => `${BRIGHTNESS_STEPS[step - 1]}%`,
    busyMs: () => SETTLE_MS,
    run: (state, [step]) => void (state.brightness = BRIGHTNESS_STEPS[step - 1]),
  },
  reverse: choice([0x1f, 0x72], "reverse", OFF_ON, (state, on) => state.isReversed = on === 1),
  mixture: choice([0x1f, 0x77], "mixture", MIXTURES, (state, index) => state.mixture = MIXTURES[index]),
  width: choice(
    [0x1f, 0x28, 0x67, 0x03],
    "character width",
    ["6 dots", "7 dots", "proportional", "proportional, with a gap at each side"],
    (state, width) => state.width = width,
  ),
  magnify: {
    code: [0x1f, 0x28, 0x67, 0x40],
    name: "magnify",
    takes: [byte(1, 4), byte(1, 2)],
    detail: ([x, y]) => `${x} by ${y}`,
    run: (state, [magnifyX, magnifyY]) => void Object.assign(state, { magnifyX, magnifyY }),
  },
  nationalSet: choice([0x1b, 0x52], "national set", SET_NAMES, (state, index) => state.set = SET_NAMES[index]),
  codePage: {
    code: [0x1b, 0x74],
    name: "code page",
    takes: [{ bytes: 1, accepts: (page) => page in PAGES }],
    detail: ([page]) => PAGES[page],
    run: (state, [page]) => void (state.page = PAGES[page]),
  },
  defineGlyphs: {
    code: [0x1b, 0x26],
    name: "define glyph",
    takes: [
      ONE,
      CHARACTER,
      { bytes: 1, accepts: (last, [, first]) => last >= first },
      { bytes: 1, accepts: (width) => width === CELL_WIDTH || width === WIDE_GLYPH },
      ...Array(WIDE_GLYPH).fill(ANY_BYTE),
    ],
    isWhole: ([, , , width, ...columns]) => columns.length === width,
    detail: ([, code]) => hex(code),
    run: (state, values, context): void => defineGlyph(state, values, context),
  },
  useGlyphs: choice([0x1b, 0x25], "user glyphs", OFF_ON, (state, on) => state.usesGlyphs = on === 1),
  deleteGlyph: {
    code: [0x1b, 0x3f],
    name: "delete glyph",
    takes: [ONE, CHARACTER],
    detail: ([, code]) => hex(code),
    run: (state, [, code]) => void (state.glyphs = state.glyphs.map((glyph) => glyph.code === code ? NO_GLYPH : glyph)),
  },
  image: {
    code: [0x1f, 0x28, 0x66, 0x11],
    name: "image",
    takes: [
      word((width, _, state) => width >= 1 && width <= memoryWidth(state)),
      word((bands, _, state) => bands >= 1 && bands <= bandsOf(state)),
      ONE,
    ],
    detail: ([width, bands]) => `${width} dots by ${bands} of 8`,
    run: (state, [width, bands]) => void Object.assign(state, { image: { width, bands }, imageBytes: 0 }),
  },
  defineWindow: {
    code: [0x1f, 0x28, 0x77, 0x02],
    name: "window",
    takes: [
      byte(1, USER_WINDOWS),
      byte(0, 1),
      word((x, _, state) => x < memoryWidth(state)),
      word((y, _, state) => y < bandsOf(state)),
      word((width, [, , x], state) => width >= 1 && x + width <= memoryWidth(state)),
      word((bands, [, , , y], state) => bands >= 1 && y + bands <= bandsOf(state)),
    ],
    isWhole: ([, defines]) => defines === 0,
    detail: ([window, defines, x, y, width, bands]) =>
      defines ? `define ${window} at dot ${x} of band ${y}, ${width} by ${bands}` : `cancel ${window}`,
    run: defineWindow,
  },
  selectWindow: {
    code: [0x1f, 0x28, 0x77, 0x01],
    name: "select window",
    takes: [byte(0, USER_WINDOWS)],
    detail: String,
    run: (state, [window], context) => selectWindow(state, window, context),
  },
  screenMode: choice([0x1f, 0x28, 0x77, 0x10], "screen mode", ["display screen", "all screen"], setScreenMode),
  wait: {
    code: [0x1f, 0x28, 0x61, 0x01],
    name: "wait",
    takes: [ANY_BYTE],
    detail: ([steps]) => `${steps * WAIT_STEP_MS / 1000} s`,
    busyMs: ([steps]) => steps * WAIT_STEP_MS,
    run(state, [steps]) {
      if (steps > 0) state.delay = { kind: "wait", since: state.now, endsAt: state.now + steps * WAIT_STEP_MS };
    },
  },
  scroll: {
    code: [0x1f, 0x28, 0x61, 0x10],
    name: "scroll",
    takes: [word((bytes) => bytes < MEMORY_BYTES), word((count) => count >= 1), ANY_BYTE],
    detail: ([bytes, count, speed]) => `${count} times by ${bytes} bytes, ${speed * STEP_MS} ms each`,
    busyMs: ([, count, speed]) => count * speed * STEP_MS,
    run: scroll,
  },
  blink: {
    code: [0x1f, 0x28, 0x61, 0x11],
    name: "blink",
    takes: Array(4).fill(ANY_BYTE),
    detail: ([pattern, normal, other, count]) =>
      pattern in BLINK_LOOKS
        ? `normal for ${normal * STEP_MS} ms and ${BLINK_LOOKS[pattern]} for ${other * STEP_MS} ms, ` +
          (count ? `${count} times` : "until the next blink")
        : "a bad pattern, so it is dropped",
    busyMs: ([pattern, normal, other, count]) => pattern in BLINK_LOOKS ? count * (normal + other) * STEP_MS : 0,
    run: blink,
  },
  power: { ...choice([0x1f, 0x28, 0x61, 0x40], "power", POWER_NAMES, setPower), busyMs: () => SETTLE_MS },
} satisfies Record<string, Command>;

export function allCommands(): Command[] {
  return [
    ...Object.values(COMMANDS),
    ...Array.from({ length: 1 + USER_WINDOWS }, (_, window) => windowShortcut(window)),
  ];
}

/** A command and its arguments as bytes. */
export function bytesOf({ code, takes = [] }: Command, values: readonly number[]): number[] {
  return [...code, ...values.flatMap((value, index) => takes[index].bytes === 2 ? [value & 0xff, value >> 8] : value)];
}
