// What a module must supply: its facts, its controller and its driver.
import { type Carries, type Cycle, hex } from "../bus.ts";
import type { Dots } from "../fonts/dots.ts";
import type { Transliterate } from "../fonts/spelling.ts";
import { type Bitmap, type BitmapSize, newBitmap, NO_DOTS } from "./bitmap.ts";
import type { Cell, Content } from "./content.ts";
import type { CursorStyle, Glass } from "./glass.ts";

/** The facts about one display module. */
export interface Model {
  /** The short name, such as `cu40026`. */
  readonly id: string;
  /** The maker's full part number. */
  readonly partNumber: string;
  /** What it is, in a few words. */
  readonly summary: string;
  /** What the glass is made of: 5x8 character cells, 14-segment digits, or one field of dots. */
  readonly kind: "characters" | "segments" | "graphic";
  /** Rows of text. */
  readonly rows: number;
  /** Characters in a row. */
  readonly columns: number;
}

/** A way to misuse a module. */
export type WarningKind = "unknown-command" | "address-range" | "display-off" | "area-unset" | "cut-short" | "busy";

/** What an instruction can ask of the emulator that runs it. */
export interface Context {
  isBusy(): boolean;
  warn(kind: WarningKind, message: string): void;
  /** Notes a misuse that counts only if it is not dismissed before the input ends. */
  suspect(kind: WarningKind, message: string): void;
  dismiss(kind: WarningKind): void;
}

/** One row of a datasheet's command table. */
export interface Instruction<State> {
  /** Its meaning, given the state before it runs. */
  explain(state: State, byte: number): string;
  /** The longest that the module stays busy, given the state before it runs. */
  busyUs?(state: State, byte: number): number;
  /** Unless this says otherwise, that time is the datasheet's, and others may be held to it. */
  isBusyTimeAssumed?(state: State, byte: number): boolean;
  /** Carries it out. A read returns its byte. */
  run(state: State, byte: number, context: Context): number | void;
}

/**
 * A table of instructions. Its state is plain data, so that a driver can try cycles on a copy: values, byte arrays, and
 * objects or arrays of things that are never changed in place.
 */
export interface Controller<State> {
  powerOn(): State;
  decode(state: State, cycle: Exclude<Cycle, { type: "reset" }>): Instruction<State>;
  /**
   * A fast path for data bytes from `start` on. It does just what their rows would, for as far as it can, and says where
   * it stopped and the longest busy time on the way.
   */
  writeText?(state: State, bytes: Uint8Array, start: number): { end: number; busyUs: number };
  /** For a module that moves by itself: tells it the time in milliseconds. It answers when its glass next changes. */
  tick?(state: State, now: number): number;
  /**
   * For a module whose commands can take time, and hold up later bytes: when the one ends that has just begun. A `tick`
   * at that time completes it.
   */
  delaysUntil?(state: State): number | undefined;
  /** For a module with several steps: puts one of them into a state, and changes nothing else. */
  setBrightness?(state: State, percent: number): void;
  glass(state: State): Omit<Glass, "model">;
}

/** Where a driver works: cycles sent here act on `state` at once. */
export interface Bus<State> {
  readonly state: State;
  readonly carries: Carries;
  /** Set once a route is no shorter than one that was tried before, so that it may as well stop. */
  readonly isBeaten: boolean;
  cmd(...bytes: number[]): void;
  data(...bytes: number[]): void;
}

/** Declared as a method so that modules with different states fit in one registry. */
export type Step<State> = { step(bus: Bus<State>): void }["step"];

export interface Driver<State> {
  /**
   * Text as the cells that this module will show for it. `taken` has the dots of the letters that other texts on the
   * glass need slots for, and gains this one's.
   */
  shape(text: string, toAscii: Transliterate, taken?: Set<Dots>): Cell[];
  /** Whether it can show all of these cells at once, exactly. */
  canDraw(cells: readonly Cell[]): boolean;
  /** The datasheet's start-up sequence, leaving the display on and blank. */
  initialise(bus: Bus<State>): void;
  /** Ways to get from the present state to the content. The one with the fewest cycles is used. */
  routes(state: State, content: Content): Step<State>[];
  /** Puts a module into the target state without knowing its own, so it must not read `bus.state`. */
  restore(bus: Bus<State>, target: State): void;
}

/** Sizes in millimetres, as [across, down]. On a segment module a "dot" is a whole digit. */
export interface Geometry {
  readonly dot: readonly [number, number];
  readonly dotPitch: readonly [number, number];
  readonly cellPitch: readonly [number, number];
  /** From a cell's top to its underline's top. Left out where there is no underline. */
  readonly underlineTop?: number;
}

export interface SerialFacts {
  /** The wires that can drive it, the default first. */
  readonly wires: readonly string[];
  /** The module's own UART, which the `plain` wire reaches. Its first rate and its parity are the factory's. */
  readonly uart?: { readonly bauds: readonly number[]; readonly bitsPerByte: number; readonly parity?: "even" | "odd" };
  /** From the start of a reset until the module takes cycles again. */
  readonly resetMs: number;
  /** How many bytes it holds while it is busy, if it has a receive buffer. */
  readonly bufferBytes?: number;
  /** What to allow for each parallel write where the datasheet gives no busy times. */
  readonly unstatedBusyUs?: number;
}

export interface TestStep {
  readonly content: Content;
  readonly showMs: number;
}

/** A model with all that the project needs to emulate, drive and draw it. */
export interface ModelSpec<State = unknown> extends Model {
  readonly geometry: Geometry;
  /** Only a graphic module has one. */
  readonly bitmapSize?: BitmapSize;
  readonly blinkHz: number;
  readonly brightnessSteps: readonly number[];
  readonly cursorStyles: readonly CursorStyle[];
  readonly hasBlinkFields: boolean;
  readonly hasOffSwitch: boolean;
  /** How long it takes no input after power-on or a reset, where the datasheet says. */
  readonly startUpMs?: number;
  readonly serial: SerialFacts;
  readonly controller: Controller<State>;
  readonly driver: Driver<State>;
  selfTest(): TestStep[];
}

/** A bitmap of a model's size: dark, or with the dots of a glass. */
export function bitmapFor({ bitmapSize = NO_DOTS }: ModelSpec, glass?: Glass): Bitmap {
  return newBitmap(bitmapSize, glass?.bitmap);
}

/** The row for every byte that a datasheet does not define. */
export function unknownInstruction<State>(noun: string): Instruction<State> {
  return {
    explain: () => `unknown ${noun}: ignored`,
    run: (_, byte, context) => context.warn("unknown-command", `unknown ${noun} ${hex(byte)}`),
  };
}
