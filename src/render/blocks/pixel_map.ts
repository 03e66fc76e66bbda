// Lays a module's dots or segments out on a grid of pixels.
import { CELL_HEIGHT, CELL_WIDTH, dotRow } from "../../fonts/dots.ts";
import { hasDot } from "../../models/bitmap.ts";
import { type Glass, litShapes, type Phase } from "../../models/glass.ts";
import { bitmapFor, type ModelSpec } from "../../models/model.ts";
import { DESCENT, digitPixels, type DigitSize } from "./segment_shapes.ts";

/** Calls back for each pixel of something. */
export type Plot = (x: number, y: number) => void;

export interface PixelMap {
  readonly width: number;
  readonly height: number;
  /** Set if each row is folded in two: where the second halves start. */
  readonly folds?: readonly { readonly x: number; readonly y: number }[];
  /** Where it is folded: the same with all the first halves above all the second, which keeps a picture in one piece. */
  readonly forPictures?: PixelMap;
  /** Plots every pixel that can light. */
  phosphor(plot: Plot): void;
  /** Plots the pixels that are lit. */
  light(glass: Glass, phase: Phase, plot: Plot): void;
}

export interface Spacing {
  /** From one character to the next, and one row to the next. */
  readonly across: number;
  readonly down: number;
  /** Set if each row is folded in two: from its first half to its second. */
  readonly fold?: number;
  /** How far the second half is set in. */
  readonly indent?: number;
  readonly isForPictures?: boolean;
}

function cellOrigins(
  model: ModelSpec,
  { across, down, fold = 0, indent = 0, isForPictures }: Spacing,
): [number, number][] {
  const perLine = fold ? model.columns / 2 : model.columns;
  return Array.from({ length: model.rows * model.columns }, (_, cell) => {
    const row = Math.floor(cell / model.columns);
    const half = Math.floor(cell % model.columns / perLine);
    const top = isForPictures ? half * (down + fold) + row * fold : row * (down + fold) + half * fold;
    return [cell % perLine * across + half * indent, top];
  });
}

export function characterPixelMap(model: ModelSpec, spacing: Spacing): PixelMap {
  const origins = cellOrigins(model, spacing);
  const [lastX, lastY] = origins.at(-1)!;
  const plotCell = (cell: number, rowAt: (y: number) => number, plot: Plot) => {
    const [left, top] = origins[cell];
    for (let y = 0; y < CELL_HEIGHT; y++) {
      const row = rowAt(y);
      for (let x = 0; x < CELL_WIDTH; x++) if (row & 0x10 >> x) plot(left + x, top + y);
    }
  };
  const secondHalves = origins.filter((_, cell) => cell % model.columns === model.columns / 2).map(([x, y]) => ({
    x,
    y,
  }));
  const { fold, isForPictures } = spacing;
  return {
    width: lastX + CELL_WIDTH,
    height: lastY + CELL_HEIGHT,
    folds: fold ? secondHalves.slice(0, isForPictures ? 1 : undefined) : undefined,
    forPictures: fold && !isForPictures ? characterPixelMap(model, { ...spacing, isForPictures: true }) : undefined,
    // The unlit underline is left out: without a gap above it, it would only make the cell look too tall.
    phosphor: (plot) => origins.forEach((_, cell) => plotCell(cell, (y) => y < CELL_HEIGHT - 1 ? 0x1f : 0, plot)),
    light: (glass, phase, plot) =>
      litShapes(glass, model, phase).forEach((dots, cell) => plotCell(cell, (y) => dotRow(dots, y), plot)),
  };
}

export function segmentPixelMap(model: ModelSpec, size: DigitSize): PixelMap {
  const pixels = digitPixels(size);
  const height = size.height + DESCENT;
  const origins = cellOrigins(model, { across: size.pitch, down: 0 });
  const [lastX, lastY] = origins.at(-1)!;
  const plotDigit = (cell: number, segments: number, plot: Plot) =>
    pixels.forEach((owners, index) => {
      if (owners & segments) {
        plot(origins[cell][0] + index % size.pitch, origins[cell][1] + Math.floor(index / size.pitch));
      }
    });
  return {
    width: lastX + size.width + 1,
    height: lastY + height,
    phosphor: (plot) => origins.forEach((_, cell) => plotDigit(cell, 0xffff, plot)),
    light: (glass, phase, plot) => litShapes(glass, model, phase).forEach((lit, cell) => plotDigit(cell, lit, plot)),
  };
}

export function graphicPixelMap(model: ModelSpec): PixelMap {
  const { width, height } = model.bitmapSize!;
  const plotWhere = (isLit: (x: number, y: number) => boolean, plot: Plot) => {
    for (let y = 0; y < height; y++) {
      for (let x = 0; x < width; x++) if (isLit(x, y)) plot(x, y);
    }
  };
  return {
    width,
    height,
    phosphor: (plot) => plotWhere(() => true, plot),
    light(glass, _, plot) {
      const bitmap = bitmapFor(model, glass);
      plotWhere((x, y) => hasDot(bitmap, x, y), plot);
    },
  };
}
