import { dotsOfCharacter } from "../fonts/charset.ts";
import { BLANK, type Cell } from "../models/content.ts";
import type { Glass } from "../models/glass.ts";
import { readRow } from "../models/gu128x64/console.ts";
import type { Model } from "../models/model.ts";

/** What a row reads, if that is not what was expected. A cell passes by its text or by its dots. */
export function mismatch(
  glass: Glass,
  model: Model,
  row: number,
  wanted: { text: string; cells: Cell[] },
): string | undefined {
  const cells = model.kind === "graphic"
    ? readRow(glass.bitmap, row)
    : glass.cells.slice(row * model.columns, (row + 1) * model.columns);
  const text = cells.map((cell) => cell.text).join("").trimEnd();
  const isSame = wanted.cells.slice(model.columns).every((cell) => cell.text === " ") && cells.every((cell, column) => {
    const { text, dots } = wanted.cells[column] ?? BLANK;
    if (model.kind === "segments") return cell.text === text;
    return dots === undefined ? cell.text === text || cell.shape === dotsOfCharacter(text) : cell.shape === dots;
  });
  return isSame || text === wanted.text.normalize("NFC").trimEnd() ? undefined : text;
}
