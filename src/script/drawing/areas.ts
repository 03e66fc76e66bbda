// What text and gauges look like in an area. Each is a test of one dot, counted from the area's corner.
import { CELL_HEIGHT, CELL_WIDTH, isLit, TEXT_HEIGHT } from "../../fonts/dots.ts";
import { type Area, columnsIn, scaleByHeight } from "../../layers/page_content.ts";
import { type Bitmap, type BitmapSize, hasDot, TEXT_PITCH } from "../../models/bitmap.ts";
import { dotsOfCell } from "../../models/bitmap_text.ts";
import type { Cell } from "../../models/content.ts";
import { wrapLines } from "../../text/wrap.ts";

export type Pattern = (x: number, y: number) => boolean;
export type Alignment = "row" | "center" | "right";

/** How much of the room that is left over goes before something. */
export function indentFor(alignment: Alignment, spare: number): number {
  if (alignment === "row" || spare <= 0) return 0;
  return alignment === "center" ? spare >> 1 : spare;
}

/** The gap after the last character needs no room. */
const widthOf = (cells: readonly Cell[]) => cells.length * TEXT_PITCH - 1;

function magnified(area: Area, cells: readonly Cell[], alignment: Alignment, scale: number): Pattern {
  const left = indentFor(alignment, area.width - scale * widthOf(cells));
  const top = indentFor("center", area.height - scale * TEXT_HEIGHT);
  const glyphs = cells.slice(0, area.width + 1).map(dotsOfCell);
  return (x, y) => {
    const across = Math.floor((x - left) / scale);
    const down = Math.floor((y - top) / scale);
    const dots = glyphs[Math.floor(across / TEXT_PITCH)];
    const isInGlyph = across % TEXT_PITCH < CELL_WIDTH && down >= 0 && down < CELL_HEIGHT;
    return dots !== undefined && isInGlyph && isLit(dots, across % TEXT_PITCH, down);
  };
}

/** As large as fits. */
export function textPattern(area: Area, cells: readonly Cell[], alignment: Alignment): Pattern {
  const scale = Math.min(scaleByHeight(area), Math.floor(area.width / widthOf(cells)));
  return magnified(area, cells, alignment, Math.max(1, scale));
}

/** As large as the height allows, however long it is. */
export function tickerPattern(area: Area, cells: readonly Cell[]): Pattern {
  return magnified(area, cells, "row", scaleByHeight(area));
}

/** At its plain size, in as many whole lines as fit. They lie as far apart as rows do. */
export function wrappedPattern(area: Area, cells: readonly Cell[]): Pattern {
  const line = { ...area, height: TEXT_HEIGHT };
  const count = Math.max(1, Math.floor((area.height + CELL_HEIGHT - TEXT_HEIGHT) / CELL_HEIGHT));
  const patterns = wrapLines(cells, columnsIn(line)).slice(0, count).map((row) => magnified(line, row, "row", 1));
  return (x, y) => patterns[Math.floor(y / CELL_HEIGHT)]?.(x, y % CELL_HEIGHT) ?? false;
}

/** `filled` is from 0 to 1. */
export function barPattern({ width }: Area, filled: number): Pattern {
  return (x) => x < Math.round(filled * width);
}

export function uprightPattern(
  { width, height }: BitmapSize,
  heights: readonly number[],
  alignment: Alignment,
): Pattern {
  const left = indentFor(alignment, width - heights.length);
  return (x, y) => height - y <= (heights[x - left] ?? 0);
}

/** Whether an area of a bitmap has just these dots. */
export function shows(bitmap: Bitmap, { x: left, y: top, width, height }: Area, pattern: Pattern): boolean {
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) if (hasDot(bitmap, left + x, top + y) !== pattern(x, y)) return false;
  }
  return true;
}
