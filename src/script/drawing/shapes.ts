// What each statement that draws does to the content.
import { type Dots, TEXT_HEIGHT } from "../../fonts/dots.ts";
import { isAscii, transliteratorFor } from "../../fonts/spelling.ts";
import { type CellRun, isArea, type Place, type Region, type Scale } from "../../layers/page_content.ts";
import { MARQUEE_CELLS } from "../../limits.ts";
import { type Bitmap, hasDot } from "../../models/bitmap.ts";
import type { Cell } from "../../models/content.ts";
import { bitmapFor, type ModelSpec } from "../../models/model.ts";
import { MODELS } from "../../models/registry.ts";
import { takenBy } from "../../models/user_glyphs.ts";
import { barCells } from "../../text/bar.ts";
import { wrapLines } from "../../text/wrap.ts";
import { type Alignment, barPattern, indentFor, textPattern, uprightPattern, wrappedPattern } from "./areas.ts";
import { bigRows, drawDoubled } from "./big.ts";
import { fitIcon } from "./dither.ts";
import type { ContentEditor } from "./editor.ts";
import { share, sparkHeights, spectrumHeights, uprightCells } from "./gauges.ts";
import type { Image } from "./pixels.ts";
import { areaOf } from "./places.ts";
import type { Text } from "../language/scanner.ts";

const PER_CENT: Scale = [0, 100];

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

export function drawAligned(editor: ContentEditor, region: Region, cells: readonly Cell[], alignment: Alignment): void {
  if (isArea(region)) editor.paint(region, textPattern(region, cells, alignment));
  else editor.replace(region, cells, indentFor(alignment, region.width - cells.length));
}

/** `cells` may have line feeds. */
export function drawWrapped(editor: ContentEditor, { region, rowCount = 1 }: Place, cells: readonly Cell[]): void {
  if (isArea(region)) return editor.paint(region, wrappedPattern(region, cells));
  const rows = wrapLines(cells, region.width);
  for (let row = 0; row < rowCount; row++) editor.replace({ ...region, row: region.row + row }, rows[row] ?? []);
}

export function drawBar(editor: ContentEditor, model: ModelSpec, { region, scale }: Place, value: number): void {
  const filled = share(value, scale ?? PER_CENT);
  if (isArea(region)) return editor.paint(region, barPattern(region, filled));
  if (model.kind !== "graphic") return editor.replace(region, barCells(filled, region.width));
  const area = areaOf(region, model);
  // A full bar leaves the gap that a character would before the next, and is as high as text.
  const isLit = barPattern(
    { ...area, width: area.width - Number(area.x + area.width < model.bitmapSize!.width) },
    filled,
  );
  editor.paint(area, (x, y) => y < TEXT_HEIGHT && isLit(x, y));
}

/** In dots. */
function heightOf({ region, rowCount = 1 }: Place): number {
  return isArea(region) ? region.height : rowCount * TEXT_HEIGHT;
}

/** A column of cells or of dots for each height. */
function drawUpright(editor: ContentEditor, place: Place, heights: readonly number[], alignment: Alignment): void {
  const { region, rowCount = 1 } = place;
  if (isArea(region)) return editor.paint(region, uprightPattern(region, heights, alignment));
  for (let row = 0; row < rowCount; row++) {
    drawAligned(editor, { ...region, row: region.row + row }, uprightCells(heights, rowCount - 1 - row), alignment);
  }
}

/** `plot` keeps its newest value at the right, and `spark` starts at the left. */
export function drawSparkline(
  editor: ContentEditor,
  place: Place,
  values: readonly number[],
  alignment: Alignment,
): void {
  place.values = values.slice(-place.region.width);
  drawUpright(editor, place, sparkHeights(place.values, place.scale, heightOf(place)), alignment);
}

export function isPastScale({ scale: [empty, full] = PER_CENT }: Place, values: readonly number[]): boolean {
  return values.some((value) => (value - empty) / (full - empty) > 1);
}

/** On a graphic module it is drawn in dots, in a row too. */
export function drawSpectrum(editor: ContentEditor, model: ModelSpec, place: Place, values: readonly number[]): void {
  const filled = values.map((value) => share(value, place.scale ?? PER_CENT));
  const isInDots = model.kind === "graphic";
  const region = isInDots ? areaOf(place.region, model) : place.region;
  const size = { width: region.width, height: heightOf(place) };
  const heights = spectrumHeights(filled, size, isInDots);
  if (!isArea(region)) return drawUpright(editor, place, heights, "center");
  const isLit = uprightPattern(size, heights, "center");
  editor.paint(region, (x, y) => y < size.height && isLit(x, y));
}

/** Its place, and the row below if there is one. */
export function regionsOfBig(region: Region, model: ModelSpec): Region[] {
  return isArea(region) || region.row + 1 >= model.rows ? [region] : [region, { ...region, row: region.row + 1 }];
}

/** False if the text had to keep its plain size. */
export function drawBig(editor: ContentEditor, model: ModelSpec, region: Region, cells: readonly Cell[]): boolean {
  const regions = regionsOfBig(region, model);
  if (regions.length === 1) {
    drawAligned(editor, region, cells, "center");
    return isArea(region);
  }
  const rows = model.kind === "graphic" ? [] : bigRows(cells, region.width, model);
  regions.forEach((each, index) => drawAligned(editor, each, (rows ?? [cells])[index] ?? [], "center"));
  if (model.kind !== "graphic") return rows !== undefined;
  const { x, y, width } = areaOf(region, model);
  const dots = bitmapFor(model);
  drawDoubled(dots, cells, { left: x, right: x + width, top: y });
  editor.light(dots);
  return true;
}

/** Why `drawBig` has kept text at its plain size, and what would draw it. */
export function whyNotBig(model: ModelSpec, region: CellRun, cells: readonly Cell[]): string {
  const canDraw = (other: ModelSpec) =>
    other.kind === "graphic" || (other.rows > 1 && bigRows(cells, other.columns, other) !== undefined);
  if (!canDraw(model)) {
    return `${model.id} cannot draw this big, so it has its plain size; ${MODELS.find(canDraw)!.id} can`;
  }
  const lack = region.row + 1 >= model.rows ? "a row below" : "a wider place";
  return `big needs ${lack}, so the text has its plain size; ${model.id} can draw it in row 1`;
}

export function drawIcon(editor: ContentEditor, model: ModelSpec, region: Region, image: Image): void {
  const area = areaOf(region, model);
  const dots = fitIcon(image, area);
  editor.paint(area, (x, y) => hasDot(dots, x, y));
}

export function drawImage(editor: ContentEditor, dots: Bitmap): void {
  editor.clear();
  editor.light(dots);
}
