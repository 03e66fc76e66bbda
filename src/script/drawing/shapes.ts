// What each statement that draws does to the content.
import type { Dots } from "../../fonts/dots.ts";
import { isAscii, transliteratorFor } from "../../fonts/spelling.ts";
import type { Place, Region } from "../../layers/page_content.ts";
import { MARQUEE_CELLS } from "../../limits.ts";
import { BAND_HEIGHT } from "../../models/bitmap.ts";
import type { Cell } from "../../models/content.ts";
import { bitmapFor, type ModelSpec } from "../../models/model.ts";
import { takenBy } from "../../models/user_glyphs.ts";
import { bigRows, drawDoubled } from "./big.ts";
import type { ContentEditor } from "./editor.ts";
import { barCells, share, sparkCells } from "./gauges.ts";
import { bytesOf } from "./places.ts";
import type { Text } from "../language/scanner.ts";

export type Alignment = "row" | "center" | "right";

/** Seven dots high, as text is. */
const BAR_COLUMN = 0x7f;

export interface Setting {
  readonly model: ModelSpec;
  readonly glyphs: ReadonlyMap<string, Dots>;
  /** The other cells on the glass, which may have taken slots. */
  beside(): Cell[];
  /** Set if a line feed or carriage return is to become a cell that moves the writing position. */
  readonly keepsLineEnds?: boolean;
}

/** Only text that may need the transliteration tables has to be waited for. */
export function cellsOfText(text: Text, setting: Setting): Cell[] | Promise<Cell[]> {
  const [first] = text;
  const isPlain = text.length === 1 && typeof first === "string" && isAscii(first);
  return isPlain ? setting.model.driver.shape(first, (character) => character) : cellsOfAnyText(text, setting);
}

async function cellsOfAnyText(text: Text, { model, glyphs, beside, keepsLineEnds }: Setting): Promise<Cell[]> {
  const toAscii = await transliteratorFor(text.filter((part) => typeof part === "string").join(""));
  const taken = takenBy(beside());
  return text.flatMap((part): Cell[] => {
    if (typeof part !== "string") return [{ text: "*", dots: glyphs.get(part.glyph) ?? 0 }];
    return part.split(/([\r\n])/).flatMap((piece, index) =>
      keepsLineEnds && index % 2 === 1 ? [{ text: piece }] : model.driver.shape(piece, toAscii, taken)
    );
  });
}

export function tickerCells(cells: Cell[]): Cell[] {
  return cells.length > MARQUEE_CELLS ? [...cells.slice(0, MARQUEE_CELLS - 3), ...Array(3).fill({ text: "." })] : cells;
}

export function drawAligned(
  editor: ContentEditor,
  region: Region,
  cells: readonly Cell[],
  alignment: Alignment,
): void {
  const spare = Math.max(0, region.width - cells.length);
  editor.replace(region, cells, alignment === "row" ? 0 : alignment === "center" ? spare >> 1 : spare);
}

export function drawBar(editor: ContentEditor, model: ModelSpec, { region, scale }: Place, value: number): void {
  const filled = share(value, scale ?? [0, 100]);
  if (model.kind !== "graphic") return editor.replace(region, barCells(filled, region.width));
  const [start, end] = bytesOf(region, model);
  // A full bar leaves the gap that a character would before the next.
  const bar = bitmapFor(model);
  const length = end - start - Number(end % bar.width !== 0);
  bar.bytes.fill(BAR_COLUMN, start, start + Math.round(filled * length));
  editor.replace(region, []);
  editor.light(bar);
}

/** `plot` keeps its newest value at the right, and `spark` starts at the left. */
export function drawSparkline(
  editor: ContentEditor,
  place: Place,
  values: readonly number[],
  alignment: Alignment,
): void {
  place.values = values.slice(-place.region.width);
  drawAligned(editor, place.region, sparkCells(place.values, place.scale), alignment);
}

export function drawBig(editor: ContentEditor, model: ModelSpec, region: Region, cells: readonly Cell[]): void {
  if (region.row + 1 >= model.rows) return drawAligned(editor, region, cells, "center");
  const regions = [region, { ...region, row: region.row + 1 }];
  const rows = model.kind === "graphic" ? [] : bigRows(cells, region.width, model.driver.canDraw) ?? [cells];
  regions.forEach((each, index) => drawAligned(editor, each, rows[index] ?? [], "center"));
  if (model.kind !== "graphic") return;
  const [left, right] = bytesOf({ ...region, row: 0 }, model);
  const dots = bitmapFor(model);
  drawDoubled(dots, cells, { left, right, top: region.row * BAND_HEIGHT });
  editor.light(dots);
}
