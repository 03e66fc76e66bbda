// A page's content as a state file has it. This is stored data: what was once written must stay readable.
import * as v from "../valibot.ts";
import { ALL_DOTS } from "../fonts/dots.ts";
import { SCRIPT_FIELDS, SCRIPT_GLYPHS, SCRIPT_LINE_CHARACTERS, SHORTEST_TICKER_STEP_MS } from "../limits.ts";
import { type Bitmap, clearDot, copyBitmap, isDark, newBitmap, NO_DOTS, TEXT_PITCH } from "../models/bitmap.ts";
import { BLANK, type Cell, TRANSPARENT } from "../models/content.ts";
import { CURSOR_STYLES } from "../models/glass.ts";
import type { ModelSpec } from "../models/model.ts";
import { AMOUNT, COUNT, countUpTo, FLAG, listOf, NUMBER, optional, type Schema, textOf } from "../schemas.ts";
import {
  CLOCK_STYLES,
  columnsIn,
  type Definitions,
  isArea,
  newContent,
  type PageContent,
  type Region,
} from "./page_content.ts";

/** A cell has one character, and perhaps a mark after it. */
const CELL_TEXT = v.pipe(textOf(16), v.nonEmpty("a character was expected"));
const DOTS = countUpTo(ALL_DOTS);

const CELL: Schema<Cell> = v.union([
  v.pipe(v.null(), v.transform(() => TRANSPARENT)),
  v.pipe(CELL_TEXT, v.transform((text) => ({ text }))),
  v.object({ text: CELL_TEXT, dots: optional(DOTS), blinks: FLAG, isOfWord: FLAG }),
]);

function cellToData({ text, dots, blinks, isOfWord, isTransparent }: Cell): unknown {
  if (isTransparent) return null;
  return dots === undefined && !blinks ? text : { text, dots, blinks, isOfWord };
}

function regionSchema({ rows, columns, bitmapSize = NO_DOTS }: ModelSpec): Schema<Region> {
  const area = v.object({ x: COUNT, y: COUNT, width: COUNT, height: COUNT });
  const cellRun = v.object({ row: COUNT, column: COUNT, width: COUNT });
  const isOnGlass = (region: Region) =>
    isArea(region)
      ? region.x + region.width <= bitmapSize.width && region.y + region.height <= bitmapSize.height
      : region.width === 0 || (region.row < rows && region.column + region.width <= columns);
  return v.pipe(v.union([area, cellRun]), v.check(isOnGlass, "a place is off the glass"));
}

function mapOf<Value>(schema: Schema<Value>, most: number): Schema<Map<string, Value>> {
  const pairs = listOf(v.tuple([textOf(SCRIPT_LINE_CHARACTERS), schema]), most);
  return v.pipe(pairs, v.transform((entries) => new Map(entries)));
}

/** The cells and the dots, with nothing where a ticker or a clock is. */
function withoutMotion(content: PageContent, columns: number): { cells: Cell[]; bitmap: Bitmap } {
  const cells = content.cells.slice();
  const bitmap = copyBitmap(content.bitmap);
  const clockRegions = content.clocks.flatMap(({ regions }) => regions);
  for (const region of content.tickers.map((ticker) => ticker.region).concat(clockRegions)) {
    if (isArea(region)) {
      for (let y = 0; y < region.height; y++) {
        for (let x = 0; x < region.width; x++) clearDot(bitmap, region.x + x, region.y + y);
      }
    } else {
      const start = region.row * columns + region.column;
      cells.fill(BLANK, start, start + region.width);
      const right = region.column + region.width;
      const band = bitmap.bytes.subarray(region.row * bitmap.width, (region.row + 1) * bitmap.width);
      band.fill(0, region.column * TEXT_PITCH, right < columns ? right * TEXT_PITCH : undefined);
    }
  }
  return { cells, bitmap };
}

/** It leaves out how far the tickers and clocks have got, so that their moving is no change. */
export function contentToData(content: PageContent, { columns }: ModelSpec): unknown {
  const { tickers, clocks, position, hasWrapped, cursor, brightness, off, definitions } = content;
  const { cells: standing, bitmap } = withoutMotion(content, columns);
  return {
    cells: standing.map(cellToData),
    bitmap: isDark(bitmap) ? undefined : bitmap.bytes.toBase64(),
    tickers: tickers.map(({ region, cells, stepMs }) => ({ region, cells: cells.map(cellToData), stepMs })),
    clocks: clocks.map(({ regions, style, hasSeconds }) => ({ regions, style, hasSeconds })),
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

/** Its tickers have yet to be rewound. */
export function contentSchema(model: ModelSpec): Schema<PageContent> {
  const blank = newContent(model);
  const wrongSize = "a page has the wrong size";
  const region = regionSchema(model);
  const place = v.object({
    region,
    rowCount: optional(countUpTo(model.rows)),
    scale: optional(v.tuple([NUMBER, NUMBER])),
    values: optional(v.array(v.pipe(optional(NUMBER), v.transform((value) => value ?? NaN)))),
  });
  const ticker = v.pipe(
    v.object({
      region,
      cells: v.array(CELL),
      stepMs: v.pipe(NUMBER, v.toMinValue<number, number>(SHORTEST_TICKER_STEP_MS)),
    }),
    v.check(({ cells, region }) => cells.length > columnsIn(region), "a ticker's text is too short"),
    v.transform((saved) => ({ ...saved, step: 0, glided: 0, dueAt: Infinity })),
  );
  const clock = v.object({
    regions: v.pipe(listOf(region, 2), v.nonEmpty("a clock needs a place")),
    style: v.picklist(CLOCK_STYLES),
    hasSeconds: v.boolean(),
  });
  // No two overlap, and an area may be one dot.
  const mostMoving = Math.max(blank.cells.length, blank.bitmap.width * blank.bitmap.height);
  const bytes = v.pipe(
    v.string(),
    v.base64("a bitmap was expected"),
    v.transform((text) => Uint8Array.fromBase64(text)),
    v.length(blank.bitmap.bytes.length, wrongSize),
  );
  return v.pipe(
    v.object({
      cells: v.pipe(v.array(CELL), v.length(blank.cells.length, wrongSize)),
      bitmap: v.pipe(optional(bytes), v.transform((saved) => newBitmap(blank.bitmap, saved))),
      tickers: listOf(ticker, mostMoving),
      clocks: v.optional(listOf(clock, mostMoving), []),
      position: countUpTo(blank.cells.length),
      hasWrapped: v.boolean(),
      cursor: v.picklist(CURSOR_STYLES),
      brightness: optional(AMOUNT),
      off: v.boolean(),
      rows: v.pipe(v.array(place), v.length(model.rows, wrongSize)),
      ranges: v.optional(mapOf(place, model.rows ** 2), []),
      fields: mapOf(place, SCRIPT_FIELDS),
      glyphs: mapOf(DOTS, SCRIPT_GLYPHS),
    }),
    v.transform(({ rows, ranges, fields, glyphs, ...rest }) => ({
      ...rest,
      definitions: { rows, ranges, fields, glyphs },
    })),
  );
}
