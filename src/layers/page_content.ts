// What scripts have put on a page, as plain data. Rows and columns count from 0.
import { dotsOfCharacter } from "../fonts/charset.ts";
import { type Dots, TEXT_HEIGHT } from "../fonts/dots.ts";
import { type Bitmap, copyBitmap, isDark, TEXT_PITCH } from "../models/bitmap.ts";
import { BLANK, type Cell, type Content, inRows, TRANSPARENT } from "../models/content.ts";
import { cursorIndex, type CursorStyle, type Glass } from "../models/glass.ts";
import { bitmapFor, type Model, type ModelSpec } from "../models/model.ts";

/** A run of cells in one row. */
export interface CellRun {
  readonly row: number;
  readonly column: number;
  readonly width: number;
}

/** A rectangle of a graphic module's dots. */
export interface Area {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

export type Region = CellRun | Area;

export function isArea(region: Region | Omit<CellRun, "width">): region is Area {
  return "height" in region;
}

/** The most that an area's height lets its text be magnified. */
export function scaleByHeight({ height }: Area): number {
  return Math.max(1, Math.floor(height / TEXT_HEIGHT));
}

/** How many characters of a ticker it shows whole. The gap after the last needs no room. */
export function columnsIn(region: Region): number {
  if (!isArea(region)) return region.width;
  const scale = scaleByHeight(region);
  return Math.max(1, Math.floor((region.width + scale) / (TEXT_PITCH * scale)));
}

/** The values that a gauge shows as empty and as full. */
export type Scale = readonly [number, number];

export interface Place {
  /** Cut to the glass, and so of no width if it is off it. */
  region: Region;
  /** Of a range of rows of characters. Its region is the first, and upright gauges grow through all. */
  readonly rowCount?: number;
  scale?: Scale;
  /** The values of its sparkline, for `plot` to add to. Not a number is a gap. */
  values?: number[];
}

/** What scripts have defined. A script that is running keeps its own when a later one starts afresh. */
export interface Definitions {
  readonly rows: readonly Place[];
  /** By their first and last row, as in `1-4`. */
  readonly ranges: Map<string, Place>;
  readonly fields: Map<string, Place>;
  readonly glyphs: Map<string, Dots>;
}

export interface Ticker {
  readonly region: Region;
  readonly cells: readonly Cell[];
  readonly stepMs: number;
  /** The number of the script that it ends with, if any. */
  readonly script?: number;
  step: number;
  /** In an area, how many of the pictures between this step and the next it has gone through. */
  glided: number;
  /** When the next step is. */
  dueAt: number;
}

export const CLOCK_STYLES = ["row", "center", "right", "big"] as const;

/** The time of day, which keeps itself current. */
export interface ClockFace {
  /** Its place, and the row below if it takes that too. */
  readonly regions: readonly Region[];
  readonly style: typeof CLOCK_STYLES[number];
  readonly hasSeconds: boolean;
  /** The number of the script that it ends with, if any. */
  readonly script?: number;
  /** As it was last drawn. */
  readonly text?: string;
}

export interface PageContent {
  /** Row by row. */
  cells: Cell[];
  /** Dots besides the text. Only a graphic module has any. */
  bitmap: Bitmap;
  /** No two overlap. */
  tickers: Ticker[];
  clocks: readonly ClockFace[];
  /** The writing position, which is one past the last cell once that has been written. */
  position: number;
  /** The last character filled its row, so a line feed now has nothing to do. */
  hasWrapped: boolean;
  cursor: CursorStyle;
  /** If left out, that of the main page. */
  brightness?: number;
  off: boolean;
  definitions: Definitions;
}

export function newContent(model: ModelSpec): PageContent {
  const { rows, columns } = model;
  return {
    cells: Array(rows * columns).fill(TRANSPARENT),
    bitmap: bitmapFor(model),
    tickers: [],
    clocks: [],
    position: 0,
    hasWrapped: false,
    cursor: "off",
    brightness: undefined,
    off: false,
    definitions: {
      rows: Array.from({ length: rows }, (_, row) => ({ region: { row, column: 0, width: columns } })),
      ranges: new Map(),
      fields: new Map(),
      glyphs: new Map(),
    },
  };
}

/** It shares the definitions. */
export function copyContent(content: PageContent): PageContent {
  const { cells, bitmap, tickers } = content;
  return { ...content, cells: [...cells], bitmap: copyBitmap(bitmap), tickers: tickers.map((each) => ({ ...each })) };
}

export function clear(content: PageContent, blank = BLANK): void {
  content.cells.fill(blank);
  content.bitmap.bytes.fill(0);
  content.tickers = [];
  content.clocks = [];
  content.position = 0;
  content.hasWrapped = false;
}

/** Leaves nothing but the brightness and the definitions, so that whatever lies below shows. */
export function withdraw(content: PageContent): void {
  clear(content, TRANSPARENT);
  content.cursor = "off";
  content.off = false;
}

/** Takes over what bus cycles have drawn. A dark glass tells nothing of its cells, so those stay as they were. */
export function adopt(content: PageContent, glass: Glass, { columns }: Model): void {
  content.off = !glass.on;
  content.brightness = glass.brightness;
  if (glass.cursor) {
    content.position = cursorIndex(glass.cursor, columns);
    content.hasWrapped = false;
    content.cursor = glass.cursor.style;
  }
  if (!glass.on) return;
  content.cells = content.cells.map((_, index) => {
    if (!glass.cells[index]) return BLANK;
    const { text, shape, blinks } = glass.cells[index];
    return shape === dotsOfCharacter(text) ? { text, blinks } : { text, blinks, dots: shape };
  });
  content.bitmap.bytes.set(glass.bitmap);
}

/** `hidesBlinking` gives the dark half of a blink, for a module that cannot blink by itself. */
export function forDriver(content: PageContent, { columns }: Model, hidesBlinking = false): Content {
  const { bitmap, cursor, brightness, off } = content;
  const cells = hidesBlinking ? content.cells.map((cell) => cell.blinks ? BLANK : cell) : content.cells;
  const position = Math.min(content.position, cells.length - 1);
  return { rows: inRows(cells, columns), position, bitmap, cursor, brightness, off };
}

export function hasMarks({ rows, bitmap }: Content): boolean {
  return rows.some((row) => row.some(({ text, dots }) => text !== " " || dots)) ||
    (bitmap !== undefined && !isDark(bitmap));
}
