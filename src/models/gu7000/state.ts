// All that a GU-7000 remembers. Across, it counts dots, and down, bands of eight.
import type { CodePage } from "../../fonts/code_pages.ts";
import type { NationalSet } from "../../fonts/national_sets.ts";
import { BAND_HEIGHT, type BitmapSize } from "../bitmap.ts";

export const MEMORY_BYTES = 1024;
export const USER_WINDOWS = 4;
const USER_GLYPHS = 16;
export const WIDE_GLYPH = 7;
export const BRIGHTNESS_STEPS = [12.5, 25, 37.5, 50, 62.5, 75, 87.5, 100];
/** The sheet's T, which it gives as 10 to 20 ms. */
export const STEP_MS = 14;
const LONGEST_COMMAND = 16;

export const MODES = ["overwrite", "vertical", "horizontal"] as const;
export const MIXTURES = ["replace", "OR", "AND", "XOR"] as const;
/** What the glass can be made to show in place of its memory. */
export type Look = "normal" | "dark" | "inverted" | "lit";

/** The right and the bottom are just outside it. */
export interface Area {
  readonly left: number;
  readonly top: number;
  readonly right: number;
  readonly bottom: number;
}

/** A window's own settings. Those of the current one are in the state itself. */
export interface Window extends Area {
  readonly x: number;
  readonly y: number;
  readonly mode: typeof MODES[number];
}

export interface UserGlyph {
  /** 0 where the slot is free. */
  readonly code: number;
  readonly width: number;
  readonly columns: readonly number[];
}

/** Normal for one time, and then another look for another. */
export interface Blink {
  readonly since: number;
  readonly look: Look;
  readonly normalMs: number;
  readonly otherMs: number;
}

/** A command that is taking its time. Memory and the origin are already as they will be after it. */
export type Delay =
  & { readonly since: number; readonly endsAt: number }
  & (
    | { readonly kind: "wait" }
    | { readonly kind: "blink"; readonly blink: Blink }
    | { readonly kind: "scroll"; readonly stepMs: number; readonly from: number; readonly bytes: number }
    | {
      readonly kind: "slide";
      readonly stepMs: number;
      readonly dots: number;
      readonly row: Area;
      readonly from: Uint8Array;
    }
  );

export interface State {
  /** The shown dots. */
  readonly size: BitmapSize;
  /** Column by column, a byte a band, bit 7 on top. */
  memory: Uint8Array;
  /** The byte at the top left of the glass. */
  origin: number;
  x: number;
  y: number;
  mode: Window["mode"];
  window: number;
  /** The first is the base window, whose area depends on `screen`. */
  windows: Window[];
  screen: "shown" | "hidden" | "all";
  /** Of characters, 0 to 3. */
  width: number;
  magnifyX: number;
  magnifyY: number;
  slideSpeed: number;
  isReversed: boolean;
  mixture: typeof MIXTURES[number];
  set: NationalSet;
  page: CodePage;
  glyphs: UserGlyph[];
  usesGlyphs: boolean;
  brightness: number;
  isOn: boolean;
  /** When the cursor was switched on, if it is. */
  cursorSince: number | null;
  /** One that goes on behind later commands. */
  blink: Blink | null;
  saver: Blink | null;
  delay: Delay | null;
  now: number;
  /** The bytes so far of a command that is not complete. */
  sequence: Uint8Array;
  sequenceLength: number;
  /** The size of the image that is coming, and how many of its bytes have. */
  image: { readonly width: number; readonly bands: number } | null;
  imageBytes: number;
  /** How many bytes 00 in a row have come between commands. */
  zeros: number;
}

export const NO_WINDOW: Window = { left: 0, top: 0, right: 0, bottom: 0, x: 0, y: 0, mode: "overwrite" };
export const NO_GLYPH: UserGlyph = { code: 0, width: 0, columns: Array(WIDE_GLYPH).fill(0) };

export function powerOn(size: BitmapSize): State {
  return {
    size,
    memory: new Uint8Array(MEMORY_BYTES),
    origin: 0,
    x: 0,
    y: 0,
    mode: "overwrite",
    window: 0,
    windows: Array(1 + USER_WINDOWS).fill(NO_WINDOW),
    screen: "shown",
    width: 1,
    magnifyX: 1,
    magnifyY: 1,
    slideSpeed: 0,
    isReversed: false,
    mixture: "replace",
    set: "USA",
    page: "PC437",
    glyphs: Array(USER_GLYPHS).fill(NO_GLYPH),
    usesGlyphs: false,
    brightness: 100,
    isOn: true,
    cursorSince: null,
    blink: null,
    saver: null,
    delay: null,
    now: 0,
    sequence: new Uint8Array(LONGEST_COMMAND),
    sequenceLength: 0,
    image: null,
    imageBytes: 0,
    zeros: 0,
  };
}

export function bandsOf({ size }: State): number {
  return size.height / BAND_HEIGHT;
}

export function memoryWidth(state: State): number {
  return MEMORY_BYTES / bandsOf(state);
}

/** What writing keeps to. */
export function areaOf(state: State, window = state.window): Area {
  if (window > 0) return state.windows[window];
  const { screen, size } = state;
  const left = screen === "hidden" ? size.width : 0;
  const right = screen === "shown" ? size.width : memoryWidth(state);
  return { left, top: 0, right, bottom: bandsOf(state) };
}

/** A byte with its top dot at the other end, since vfd's bitmaps have bit 0 on top. */
export function flipped(byte: number): number {
  let result = 0;
  for (let bit = 0; bit < BAND_HEIGHT; bit++) result |= (byte >> bit & 1) << (7 - bit);
  return result;
}
