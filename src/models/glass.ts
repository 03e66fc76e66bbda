import { wrongArgument } from "../argument_checks.ts";
import { ALL_DOTS, underlined, withoutUnderline } from "../fonts/dots.ts";
import { segmentMask } from "../fonts/segments.ts";

/** How the writing position shows: `blink` is a blinking underline, and `both` an underline with a blinking block. */
export type CursorStyle = "off" | "underline" | "block" | "blink" | "both";

/** The writing position. */
export interface Cursor {
  /** The row, from 1. */
  readonly row: number;
  /** The column, from 1. */
  readonly column: number;
  /** How it shows. */
  readonly style: CursorStyle;
}

/** One character position on the glass, without the cursor. */
export interface GlassCell {
  /** What it prints as. On `fu209` a point or comma makes it two characters. */
  readonly text: string;
  /** What is lit: five bits a row of dots, the top row lowest, or a bit a segment. */
  readonly shape: number;
  /** Whether the module blinks it. */
  readonly blinks: boolean;
}

/** What a module shows at one moment. */
export interface Glass {
  /** The model's short name. */
  readonly model: string;
  /** Whether the display is switched on. Nothing is lit when it is not. */
  readonly on: boolean;
  /** Per cent of full brightness. */
  readonly brightness: number;
  /** How long each half of a blink lasts, in milliseconds, where a command has set that. */
  readonly phaseMs?: number;
  /** The writing position, or null when it is off the glass. */
  readonly cursor: Cursor | null;
  /** The cells, row by row. Empty on a graphic module. */
  readonly cells: readonly GlassCell[];
  /** A graphic module's dots, which `toDots` lays out: bands of eight rows, a byte a column, bit 0 on top. Empty on the others. */
  readonly bitmap: Uint8Array;
}

/** The two halves of a blink. A still picture shows the first, in which all text is readable. */
export type Phase = 0 | 1;

export const CURSOR_STYLES: readonly CursorStyle[] = ["off", "underline", "block", "blink", "both"];
export const DARK_CELL: GlassCell = { text: " ", shape: 0, blinks: false };
export const NO_BITMAP: Uint8Array = new Uint8Array(0);

const UNDERSCORE = segmentMask("d");

export function cursorAt(index: number, columns: number, style: CursorStyle): Cursor {
  return { row: Math.floor(index / columns) + 1, column: index % columns + 1, style };
}

export function cursorIndex({ row, column }: Cursor, columns: number): number {
  return (row - 1) * columns + column - 1;
}

/** Each half of a blink: the model's own, unless the glass has been given another. */
export function phaseMs({ blinkHz }: { blinkHz: number }, glass?: Glass): number {
  return glass?.phaseMs ?? 500 / blinkHz;
}

/** What a cursor lights in one phase. A block covers any underline. */
export function cursorMark({ style }: Cursor, phase: Phase): "block" | "underline" | undefined {
  if (phase === 1 && (style === "block" || style === "both")) return "block";
  return style === "underline" || style === "both" || (style === "blink" && phase === 0) ? "underline" : undefined;
}

/** Whether the two phases differ, so that a viewer needs a timer. */
export function isBlinking({ on, cursor, cells }: Glass): boolean {
  const cursorBlinks = cursor !== null && cursor.style !== "off" && cursor.style !== "underline";
  return on && (cursorBlinks || cells.some((cell) => cell.blinks));
}

/** Each cell's shape in one phase of the blink, with the cursor drawn in. */
export function litShapes(
  glass: Glass,
  layout: { kind: string; columns: number; geometry: { underlineTop?: number } },
  phase: Phase,
): number[] {
  const shapes = glass.cells.map((cell) => cell.blinks && phase === 1 ? 0 : cell.shape);
  if (!glass.cursor || !glass.on) return shapes;
  const index = cursorIndex(glass.cursor, layout.columns);
  const mark = cursorMark(glass.cursor, phase);
  if (mark === "block") shapes[index] = layout.geometry.underlineTop ? ALL_DOTS : withoutUnderline(ALL_DOTS);
  if (mark === "underline") {
    shapes[index] = layout.kind === "segments" ? shapes[index] ^ UNDERSCORE : underlined(shapes[index]);
  }
  return shapes;
}

export function isSameCell(a: GlassCell, b: GlassCell): boolean {
  return a.shape === b.shape && a.text === b.text && a.blinks === b.blinks;
}

export function isSameCursor(a: Cursor | null, b: Cursor | null): boolean {
  return a?.row === b?.row && a?.column === b?.column && a?.style === b?.style;
}

export function isSameGlass(a: Glass, b: Glass): boolean {
  return a.model === b.model && a.on === b.on && a.brightness === b.brightness && a.phaseMs === b.phaseMs &&
    isSameCursor(a.cursor, b.cursor) &&
    a.cells.every((cell, index) => isSameCell(cell, b.cells[index])) &&
    a.bitmap.every((byte, index) => byte === b.bitmap[index]);
}

/** The same, but that a hidden cursor's place is nothing that anyone sees. */
export function looksSame(a: Glass, b: Glass): boolean {
  const asSeen = (glass: Glass): Glass => glass.cursor?.style === "off" ? { ...glass, cursor: null } : glass;
  return isSameGlass(asSeen(a), asSeen(b));
}

export function checkGlass(name: string, glass: Glass): void {
  if (typeof glass?.model !== "string") {
    throw wrongArgument(`${name}: glass`, "what an emulator's glass() gives", glass);
  }
}
