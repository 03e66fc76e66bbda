// A page's content as a state file has it. This is stored data: what was once written must stay readable.
import { ALL_DOTS } from "../fonts/dots.ts";
import { SCRIPT_FIELDS, SCRIPT_GLYPHS, SCRIPT_LINE_CHARACTERS, SHORTEST_TICKER_STEP_MS } from "../limits.ts";
import { isDark, newBitmap } from "../models/bitmap.ts";
import { BLANK, type Cell, TRANSPARENT } from "../models/content.ts";
import { CURSOR_STYLES } from "../models/glass.ts";
import type { ModelSpec } from "../models/model.ts";
import { asChoice, asCount, asList, asNumber, asObject, asText, ifGiven, InvalidData } from "../untrusted.ts";
import { newContent, type PageContent, type Place, type Region, type Ticker } from "./page_content.ts";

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

function regionFromData(data: unknown, { rows, columns }: ModelSpec): Region {
  const { row, column, width } = asObject(data);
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
  if (ticker.cells.length <= ticker.region.width) throw new InvalidData("a ticker's text is too short");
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

/** It leaves out how far the tickers have got, so that their moving is no change. */
export function contentToData(content: PageContent, { columns }: ModelSpec): unknown {
  const { bitmap, tickers, position, hasWrapped, cursor, brightness, off, definitions } = content;
  const standing = content.cells.slice();
  for (const { region: { row, column, width } } of tickers) {
    const start = row * columns + column;
    standing.fill(BLANK, start, start + width);
  }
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
  const readPlace = (place: unknown) => placeFromData(place, model);
  return {
    cells: ofLength(asList(cells), blank.cells).map(cellFromData),
    bitmap: newBitmap(blank.bitmap, ifGiven(bitmap, (data) => ofLength(bitmapFromData(data), blank.bitmap.bytes))),
    tickers: asList(tickers, blank.cells.length).map((ticker) => tickerFromData(ticker, model)),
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
