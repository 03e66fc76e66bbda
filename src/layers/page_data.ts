// A page's content as a state file has it. This is stored data: what was once written must stay readable.
import { ALL_DOTS } from "../fonts/dots.ts";
import { SCRIPT_FIELDS, SCRIPT_GLYPHS, SCRIPT_LINE_CHARACTERS, SHORTEST_TICKER_STEP_MS } from "../limits.ts";
import { type Bitmap, clearDot, copyBitmap, isDark, newBitmap, NO_DOTS } from "../models/bitmap.ts";
import { BLANK, type Cell, TRANSPARENT } from "../models/content.ts";
import { CURSOR_STYLES } from "../models/glass.ts";
import type { ModelSpec } from "../models/model.ts";
import { asChoice, asCount, asList, asNumber, asObject, asText, ifGiven, InvalidData } from "../untrusted.ts";
import {
  type Area,
  columnsIn,
  isArea,
  newContent,
  type PageContent,
  type Place,
  type Region,
  type Ticker,
} from "./page_content.ts";

const CELL_CHARACTERS = 16;

function cellToData({ text, dots, blinks, isOfWord, isTransparent }: Cell): unknown {
  if (isTransparent) return null;
  return dots === undefined && !blinks ? text : { text, dots, blinks, isOfWord };
}

function cellFromData(data: unknown): Cell {
  if (data === null) return TRANSPARENT;
  if (typeof data === "string") return { text: asText(data, CELL_CHARACTERS) };
  const { text, dots, blinks, isOfWord } = asObject(data);
  return {
    text: asText(text, CELL_CHARACTERS),
    dots: ifGiven(dots, asDots),
    blinks: blinks === true,
    isOfWord: isOfWord === true,
  };
}

function asDots(data: unknown): number {
  return asCount(data, ALL_DOTS);
}

function areaFromData(data: unknown, { bitmapSize = NO_DOTS }: ModelSpec): Area {
  const { x, y, width, height } = asObject(data);
  const left = asCount(x, bitmapSize.width);
  const top = asCount(y, bitmapSize.height);
  return {
    x: left,
    y: top,
    width: asCount(width, bitmapSize.width - left),
    height: asCount(height, bitmapSize.height - top),
  };
}

function regionFromData(data: unknown, model: ModelSpec): Region {
  const { rows, columns } = model;
  const { row, column, width, height } = asObject(data);
  if (height !== undefined) return areaFromData(data, model);
  if (width === 0) return { row: asNumber(row, 0), column: asNumber(column, 0), width };
  const start = asCount(column, columns - 1);
  return { row: asCount(row, rows - 1), column: start, width: asCount(width, columns - start) };
}

function placeFromData(data: unknown, model: ModelSpec): Place {
  const { region, scale, values } = asObject(data);
  return {
    region: regionFromData(region, model),
    scale: ifGiven(scale, (ends) => [asNumber(asList(ends)[0]), asNumber(asList(ends)[1])]),
    values: ifGiven(values, (list) => asList(list).map((value) => ifGiven(value, asNumber) ?? NaN)),
  };
}

function tickerFromData(data: unknown, model: ModelSpec): Ticker {
  const { region, cells, stepMs } = asObject(data);
  const ticker = {
    region: regionFromData(region, model),
    cells: asList(cells).map(cellFromData),
    stepMs: Math.max(SHORTEST_TICKER_STEP_MS, asNumber(stepMs)),
  };
  if (ticker.cells.length <= columnsIn(ticker.region)) throw new InvalidData("a ticker's text is too short");
  return { ...ticker, step: 0, dueAt: Infinity };
}

function bitmapFromData(data: unknown): Uint8Array {
  try {
    return Uint8Array.fromBase64(data as string);
  } catch {
    throw new InvalidData("a bitmap was expected");
  }
}

function namedFromData<T>(data: unknown, most: number, read: (value: unknown) => T): Map<string, T> {
  const pairs = asList(data, most).map((pair) => asList(pair));
  return new Map(pairs.map(([name, value]) => [asText(name, SCRIPT_LINE_CHARACTERS), read(value)]));
}

function ofLength<List extends ArrayLike<unknown>>(list: List, { length }: ArrayLike<unknown>): List {
  if (list.length !== length) throw new InvalidData("a page has the wrong size");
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
    fields: [...definitions.fields],
    glyphs: [...definitions.glyphs],
  };
}

/** Throws `InvalidData`. Its tickers have yet to be rewound. */
export function contentFromData(data: unknown, model: ModelSpec): PageContent {
  const { cells, bitmap, tickers, position, hasWrapped, cursor, brightness, off, rows, fields, glyphs } = asObject(
    data,
  );
  const blank = newContent(model);
  // No two overlap, and an area may be one dot.
  const mostTickers = Math.max(blank.cells.length, blank.bitmap.width * blank.bitmap.height);
  const readPlace = (place: unknown) => placeFromData(place, model);
  return {
    cells: ofLength(asList(cells), blank.cells).map(cellFromData),
    bitmap: newBitmap(blank.bitmap, ifGiven(bitmap, (data) => ofLength(bitmapFromData(data), blank.bitmap.bytes))),
    tickers: asList(tickers, mostTickers).map((ticker) => tickerFromData(ticker, model)),
    position: asCount(position, blank.cells.length),
    hasWrapped: hasWrapped === true,
    cursor: asChoice(cursor, CURSOR_STYLES),
    brightness: ifGiven(brightness, (percent) => asNumber(percent, 0)),
    off: off === true,
    definitions: {
      rows: ofLength(asList(rows), blank.definitions.rows).map(readPlace),
      fields: namedFromData(fields, SCRIPT_FIELDS, readPlace),
      glyphs: namedFromData(glyphs, SCRIPT_GLYPHS, asDots),
    },
  };
}
