// A page's content as a state file has it. This is stored data: what was once written must stay readable.
import { ALL_DOTS } from "../fonts/dots.ts";
import { SCRIPT_FIELDS, SCRIPT_GLYPHS, SCRIPT_LINE_CHARACTERS, SHORTEST_TICKER_STEP_MS } from "../limits.ts";
import { type Bitmap, clearDot, copyBitmap, isDark, newBitmap, NO_DOTS } from "../models/bitmap.ts";
import { BLANK, type Cell, TRANSPARENT } from "../models/content.ts";
import { CURSOR_STYLES } from "../models/glass.ts";
import type { ModelSpec } from "../models/model.ts";
import * as check from "../untrusted.ts";
import {
  columnsIn,
  type Definitions,
  isArea,
  newContent,
  type PageContent,
  type Place,
  type Region,
} from "./page_content.ts";

/** A cell has one character, and perhaps a mark after it. */
function asCellText(data: unknown): string {
  const text = check.textOf(16)(data);
  if (text === "") throw new check.InvalidData("a character was expected");
  return text;
}

const asDots = (data: unknown) => check.asCount(data, ALL_DOTS);
const asRichCell = check.objectOf({
  text: asCellText,
  dots: check.optional(asDots),
  blinks: check.asBoolean,
  isOfWord: check.asBoolean,
});

function cellToData({ text, dots, blinks, isOfWord, isTransparent }: Cell): unknown {
  if (isTransparent) return null;
  return dots === undefined && !blinks ? text : { text, dots, blinks, isOfWord };
}

function asCell(data: unknown): Cell {
  if (data === null) return TRANSPARENT;
  return typeof data === "string" ? { text: asCellText(data) } : asRichCell(data);
}

function regionFromData(data: unknown, { rows, columns, bitmapSize = NO_DOTS }: ModelSpec): Region {
  const { asAmount, asCount } = check;
  const { row, column, x, y, width, height } = check.asObject(data);
  if (height !== undefined) {
    const corner = { x: asCount(x, bitmapSize.width), y: asCount(y, bitmapSize.height) };
    const room = { width: bitmapSize.width - corner.x, height: bitmapSize.height - corner.y };
    return { ...corner, width: asCount(width, room.width), height: asCount(height, room.height) };
  }
  if (width === 0) return { row: asAmount(row), column: asAmount(column), width };
  const start = asCount(column, columns - 1);
  return { row: asCount(row, rows - 1), column: start, width: asCount(width, columns - start) };
}

function asBytes(data: unknown): Uint8Array {
  try {
    return Uint8Array.fromBase64(data as string);
  } catch {
    throw new check.InvalidData("a bitmap was expected");
  }
}

function mapOf<T>(read: check.Reader<T>, most: number): check.Reader<Map<string, T>> {
  const asName = check.textOf(SCRIPT_LINE_CHARACTERS);
  return (data) => new Map(check.listOf(check.asList, most)(data).map(([name, value]) => [asName(name), read(value)]));
}

function ofLength<List extends ArrayLike<unknown>>(list: List, { length }: ArrayLike<unknown>): List {
  if (list.length !== length) throw new check.InvalidData("a page has the wrong size");
  return list;
}

/** The cells and the dots, with nothing where a ticker is. */
function withoutTickers(content: PageContent, columns: number): { cells: Cell[]; bitmap: Bitmap } {
  const cells = content.cells.slice();
  const bitmap = copyBitmap(content.bitmap);
  for (const { region } of content.tickers) {
    if (isArea(region)) {
      for (let y = 0; y < region.height; y++) {
        for (let x = 0; x < region.width; x++) clearDot(bitmap, region.x + x, region.y + y);
      }
    } else {
      const start = region.row * columns + region.column;
      cells.fill(BLANK, start, start + region.width);
    }
  }
  return { cells, bitmap };
}

/** It leaves out how far the tickers have got, so that their moving is no change. */
export function contentToData(content: PageContent, { columns }: ModelSpec): unknown {
  const { tickers, position, hasWrapped, cursor, brightness, off, definitions } = content;
  const { cells: standing, bitmap } = withoutTickers(content, columns);
  return {
    cells: standing.map(cellToData),
    bitmap: isDark(bitmap) ? undefined : bitmap.bytes.toBase64(),
    tickers: tickers.map(({ region, cells, stepMs }) => ({ region, cells: cells.map(cellToData), stepMs })),
    position,
    hasWrapped,
    cursor,
    brightness,
    off,
    rows: definitions.rows,
    ranges: [...definitions.ranges],
    fields: [...definitions.fields],
    glyphs: [...definitions.glyphs],
  } satisfies Record<Exclude<keyof PageContent, "definitions"> | keyof Definitions, unknown>;
}

/** Throws `InvalidData`. Its tickers have yet to be rewound. */
export function contentFromData(data: unknown, model: ModelSpec): PageContent {
  const { asAmount, asBoolean, asList, asNumber, listOf, objectOf, optional } = check;
  const blank = newContent(model);
  const region = (data: unknown) => regionFromData(data, model);
  const asPlace = objectOf<Place>({
    region,
    rowCount: optional((count) => check.asCount(count, model.rows)),
    scale: optional((ends) => [asNumber(asList(ends)[0]), asNumber(asList(ends)[1])]),
    values: optional(listOf((value) => optional(asNumber)(value) ?? NaN)),
  });
  const asTicker = (data: unknown) => {
    const ticker = objectOf({ region, cells: listOf(asCell), stepMs: asNumber })(data);
    if (ticker.cells.length <= columnsIn(ticker.region)) throw new check.InvalidData("a ticker's text is too short");
    return { ...ticker, stepMs: Math.max(SHORTEST_TICKER_STEP_MS, ticker.stepMs), step: 0, glided: 0, dueAt: Infinity };
  };
  const asDefinitions = objectOf<Definitions>({
    rows: (rows) => ofLength(listOf(asPlace)(rows), blank.definitions.rows),
    ranges: (ranges) => mapOf(asPlace, model.rows ** 2)(ranges ?? []),
    fields: mapOf(asPlace, SCRIPT_FIELDS),
    glyphs: mapOf(asDots, SCRIPT_GLYPHS),
  });
  return objectOf<PageContent>({
    cells: (cells) => ofLength(listOf(asCell)(cells), blank.cells),
    bitmap: (bytes) =>
      newBitmap(blank.bitmap, ofLength(optional(asBytes)(bytes) ?? blank.bitmap.bytes, blank.bitmap.bytes)),
    // No two overlap, and an area may be one dot.
    tickers: listOf(asTicker, Math.max(blank.cells.length, blank.bitmap.width * blank.bitmap.height)),
    position: (position) => check.asCount(position, blank.cells.length),
    hasWrapped: asBoolean,
    cursor: check.oneOf(CURSOR_STYLES),
    brightness: optional(asAmount),
    off: asBoolean,
    definitions: () => asDefinitions(data),
  })(data);
}
