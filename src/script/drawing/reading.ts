import { dotsOfCharacter } from "../../fonts/charset.ts";
import { readRow } from "../../models/bitmap_text.ts";
import { BLANK, type Cell } from "../../models/content.ts";
import type { Glass, GlassCell } from "../../models/glass.ts";
import { bitmapFor, type ModelSpec } from "../../models/model.ts";
import type { Region } from "../../layers/page_content.ts";

export function cellsIn(
  glass: Glass,
  model: ModelSpec,
  { row, column, width }: Region,
): Pick<GlassCell, "text" | "shape">[] {
  const cells = model.kind === "graphic"
    ? readRow(bitmapFor(model, glass), row)
    : glass.cells.slice(row * model.columns);
  return cells.slice(column, column + width);
}

/** What a region reads, if that is not what was expected. A cell passes by its text or by its dots. */
export function mismatch(
  glass: Glass,
  model: ModelSpec,
  region: Region,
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
