// The glass as something to print: art, text, JSON or PBM.
import { UsageError } from "../errors.ts";
import { CELL_HEIGHT, CELL_WIDTH } from "../fonts/dots.ts";
import { inRows } from "../models/content.ts";
import { checkGlass, type Glass } from "../models/glass.ts";
import type { Model } from "../models/model.ts";
import { findModel } from "../models/registry.ts";
import { characterPixelMap, graphicPixelMap } from "./blocks/pixel_map.ts";

export function checkHasDots(model: Model): void {
  if (model.kind !== "segments") return;
  throw new UsageError(`${model.id} has segments, not dots, so it has no PBM form`, "Use text, json or art.");
}

/**
 * Which dots are lit, row by row. Character cells are 5 by 8, edge to edge, the eighth row being the underline.
 * Throws for `fu209`, which has segments.
 */
export function toDots(glass: Glass): boolean[][] {
  checkGlass("toDots", glass);
  const model = findModel(glass.model);
  checkHasDots(model);
  const pixelMap = model.kind === "graphic"
    ? graphicPixelMap(model)
    : characterPixelMap(model, { across: CELL_WIDTH, down: CELL_HEIGHT });
  const dots = Array.from({ length: pixelMap.height }, () => Array<boolean>(pixelMap.width).fill(false));
  pixelMap.light(glass, 0, (x, y) => void (dots[y][x] = true));
  return dots;
}

/** The text of each row, padded to full width. A graphic module has no characters and gives its dots as half blocks. */
export function toText(glass: Glass): string[] {
  checkGlass("toText", glass);
  const model = findModel(glass.model);
  if (model.kind !== "graphic") {
    return inRows(glass.cells.map(({ text }) => text), model.columns).map((row) => row.join(""));
  }
  return inRows(toDots(glass), 2).map(([upper, lower]) =>
    upper.map((lit, x) => " ▀▄█"[Number(lit) + 2 * Number(lower[x])]).join("")
  );
}

export function toJson(glass: Glass, reads: readonly number[]): string {
  const { model, on, brightness, cursor } = glass;
  const { columns } = findModel(model);
  const blinking = glass.cells.flatMap(({ blinks }, index) =>
    blinks ? [[Math.floor(index / columns) + 1, index % columns + 1]] : []
  );
  return JSON.stringify({ model, on, brightness, rows: toText(glass), cursor, blinking, reads });
}

/** Plain PBM allows no longer lines. */
const PBM_LINE = 70;

export function toPbm(glass: Glass): string[] {
  const dots = toDots(glass);
  const lines = dots.flatMap((row) => inRows(row.map(Number), PBM_LINE).map((bits) => bits.join("")));
  return ["P1", `${dots[0].length} ${dots.length}`, ...lines];
}
