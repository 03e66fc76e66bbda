import { dotsOfCharacter } from "../../fonts/charset.ts";
import { hasDot } from "../../models/bitmap.ts";
import { readRow } from "../../models/bitmap_text.ts";
import { BLANK, type Cell } from "../../models/content.ts";
import type { Glass, GlassCell } from "../../models/glass.ts";
import { bitmapFor, type ModelSpec } from "../../models/model.ts";
import { type Area, type CellRun, isArea, type Region } from "../../layers/page_content.ts";
import { shows, textPattern, tickerPattern } from "./areas.ts";

function cellsIn(
  glass: Glass,
  model: ModelSpec,
  { row, column, width }: CellRun,
): Pick<GlassCell, "text" | "shape">[] {
  const cells = model.kind === "graphic"
    ? readRow(bitmapFor(model, glass), row)
    : glass.cells.slice(row * model.columns);
  return cells.slice(column, column + width);
}

export function differIn(before: Glass, after: Glass, model: ModelSpec, region: Region): boolean {
  if (isArea(region)) {
    const was = bitmapFor(model, before);
    return !shows(bitmapFor(model, after), region, (x, y) => hasDot(was, region.x + x, region.y + y));
  }
  const is = cellsIn(after, model, region);
  return cellsIn(before, model, region).some(({ shape }, index) => shape !== is[index].shape);
}

/** Whether an area has a text, as any statement would have drawn it. */
export function showsText(glass: Glass, model: ModelSpec, area: Area, cells: readonly Cell[]): boolean {
  const aligned = (["row", "center", "right"] as const).map((alignment) => textPattern(area, cells, alignment));
  return [...aligned, tickerPattern(area, cells)].some((pattern) => shows(bitmapFor(model, glass), area, pattern));
}

/** What a region reads, if that is not what was expected. A cell passes by its text or by its dots. */
export function mismatch(
  glass: Glass,
  model: ModelSpec,
  region: CellRun,
  wanted: { text: string; cells: Cell[] },
): string | undefined {
  const cells = cellsIn(glass, model, region);
  const text = cells.map((cell) => cell.text).join("").trimEnd();
  const isSame = wanted.cells.slice(region.width).every((cell) => cell.text === " ") && cells.every((cell, column) => {
    const { text, dots } = wanted.cells[column] ?? BLANK;
    if (model.kind === "segments") return cell.text === text;
    return dots === undefined ? cell.text === text || cell.shape === dotsOfCharacter(text) : cell.shape === dots;
  });
  return isSame || text === wanted.text.normalize("NFC").trimEnd() ? undefined : text;
}
