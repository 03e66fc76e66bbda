// Chooses the style, folding and border with which a module best fits a terminal.
import { CELL_WIDTH } from "../../fonts/dots.ts";
import type { ModelSpec } from "../../models/model.ts";
import type { Style } from "../styles.ts";
import type { Size } from "./cell_grid.ts";
import { type ArtStyle, type Mosaic, MOSAICS } from "./mosaics.ts";
import { characterPixelMap, graphicPixelMap, type PixelMap, segmentPixelMap } from "./pixel_map.ts";
import type { DigitSize } from "./segment_shapes.ts";

export interface Art {
  readonly mosaic: Mosaic;
  readonly pixelMap: PixelMap;
  /** Where the pixel map starts on the glass, in pixels. */
  readonly left: number;
  readonly top: number;
}

export interface Fit extends Size {
  /** Left out for the `text` style. */
  readonly art?: Art;
  /** The glass in cells. */
  readonly glass: Size;
  /** The bezel's thickness in cells: at each side, and above and below. */
  readonly bezel: Size;
}

/** What `auto` tries, the best first. A graphic module's dots are square, and so are an octant's. */
const PREFERENCES: Record<ModelSpec["kind"], readonly ArtStyle[]> = {
  characters: ["half", "sextant", "quadrant", "octant", "braille"],
  graphic: ["half", "octant", "sextant", "quadrant", "braille"],
  // Half blocks are too coarse for the gaps and diagonals that make segments look like segments.
  segments: ["quadrant", "octant", "sextant", "braille", "half"],
};

/** Rows are folded in two only where they would not fit a standard terminal. */
const STANDARD_COLUMNS = 80;

/** From the most generous: cells of glass beside the pixel map, in which the glow fades, and cells of bezel. */
const SIDES = [[4, 2], [3, 2], [2, 2], [1, 2], [1, 1], [0, 0]];
/** Pixels of glass above and below it. */
const HEADROOMS = [4, 3, 2, 1, 0];

const BORDERS = HEADROOMS.flatMap((headroom) =>
  SIDES.map(([margin, columns]) => ({ margin, headroom, bezel: { columns, rows: 1 } }))
);

/** 64 dots take 22 rows of sextants, which leaves a standard terminal room for a bezel only at the sides. */
const SIDES_ONLY = { margin: 1, headroom: 0, bezel: { columns: 3, rows: 0 } };

/** By a mosaic's height, the roomiest first. A row's halves lie much closer than two rows, so that they read as one. */
const FOLDS: Record<number, readonly { fold: number; down: number }[]> = {
  2: [{ fold: 8, down: 13 }, { fold: 8, down: 12 }],
  3: [{ fold: 9, down: 15 }, { fold: 9, down: 12 }],
  4: [{ fold: 8, down: 16 }, { fold: 8, down: 12 }],
};

/** In pixels. It leaves room for an arrow, and shows that the second half is no row of its own. */
const FOLD_INDENT = 12;

const SQUARE_PIXEL_DIGITS: DigitSize[] = [
  { width: 9, height: 15, pitch: 12 },
  { width: 7, height: 13, pitch: 9 },
  { width: 5, height: 11, pitch: 7 },
];

const TALL_PIXEL_DIGITS: DigitSize[] = [
  { width: 13, height: 13, pitch: 18 },
  { width: 11, height: 11, pitch: 14 },
  { width: 7, height: 9, pitch: 10 },
  { width: 5, height: 9, pitch: 7 },
];

/** The narrowest terminal that shows a character module's rows whole. */
export function unfoldedColumns(model: ModelSpec): number {
  return model.columns * (CELL_WIDTH + 1) / 2;
}

/** Rows start at the same place in a cell where they can, so that a letter looks the same in each. */
function rowPitch(model: ModelSpec, mosaic: Mosaic): number {
  // Four rows of quadrants at that pitch would touch the bezel of a standard terminal.
  if (mosaic === MOSAICS.quadrant && model.rows > 2) return 9;
  return mosaic.down === 2 ? 10 : mosaic.down * 3;
}

/** The pixel maps of a model in one mosaic, the largest first. */
function pixelMaps(model: ModelSpec, mosaic: Mosaic, folds: boolean): PixelMap[] {
  if (model.kind === "graphic") return folds ? [] : [graphicPixelMap(model)];
  if (model.kind === "segments") {
    const sizes = mosaic.across === mosaic.down ? TALL_PIXEL_DIGITS : SQUARE_PIXEL_DIGITS;
    return folds ? [] : sizes.map((size) => segmentPixelMap(model, size));
  }
  const across = CELL_WIDTH + 1;
  const down = rowPitch(model, mosaic);
  if (!folds) return [characterPixelMap(model, { across, down })];
  const isWide = unfoldedColumns(model) > STANDARD_COLUMNS;
  const foldedWith = (indent: number) =>
    FOLDS[mosaic.down].map((spacing) => characterPixelMap(model, { across, indent, ...spacing }));
  return isWide ? [FOLD_INDENT, 0].flatMap(foldedWith) : [];
}

function withBezel(glass: Size, bezel: Size, art?: Art): Fit {
  return { art, glass, bezel, columns: glass.columns + 2 * bezel.columns, rows: glass.rows + 2 * bezel.rows };
}

function* artFits(model: ModelSpec, styles: readonly ArtStyle[]): Generator<Fit> {
  for (const folds of [false, true]) {
    for (const mosaic of styles.map((style) => MOSAICS[style])) {
      for (const pixelMap of pixelMaps(model, mosaic, folds)) {
        const borders = model.kind === "graphic" && mosaic === MOSAICS.sextant ? [...BORDERS, SIDES_ONLY] : BORDERS;
        for (const { margin, headroom, bezel } of borders) {
          // A character's last row is its underline, which is nearly always dark and so serves as margin.
          const below = model.kind === "graphic" ? headroom : Math.max(0, headroom - 1);
          // Where a cell is many pixels high, glyphs that straddle cells would smear their halo.
          const isAligned = model.kind === "graphic" || mosaic.down > 2;
          const top = isAligned ? Math.round(headroom / mosaic.down) * mosaic.down : headroom;
          const glass = {
            columns: Math.ceil(pixelMap.width / mosaic.across) + 2 * margin,
            rows: Math.ceil((top + pixelMap.height + below) / mosaic.down),
          };
          yield withBezel(glass, bezel, { mosaic, pixelMap, left: margin * mosaic.across, top });
        }
      }
    }
  }
}

function textFit(model: ModelSpec, room: Size): Fit {
  // Each point or comma of a segment digit takes a column of its own.
  const columns = model.kind === "segments"
    ? Math.min(2 * model.columns, Math.max(model.columns, room.columns - 4))
    : model.columns;
  const inBezel = withBezel({ columns: columns + 2, rows: model.rows }, { columns: 1, rows: 1 });
  if (fits(inBezel, room)) return inBezel;
  const glass = { columns: Math.min(columns, room.columns), rows: Math.min(model.rows, room.rows) };
  return withBezel(glass, { columns: 0, rows: 0 });
}

export function isFolded({ art }: Fit): boolean {
  return art?.pixelMap.folds !== undefined;
}

function fits(size: Size, room: Size): boolean {
  return size.columns <= room.columns && size.rows <= room.rows;
}

/** The best fit within `room`. A style that does not fit gives way to `auto`, and that to `text`. */
export function chooseFit(model: ModelSpec, style: Style, room: Size, drawable: readonly ArtStyle[]): Fit {
  if (style === "text") return textFit(model, room);
  const auto = PREFERENCES[model.kind].filter((choice) => drawable.includes(choice));
  for (const fit of artFits(model, style === "auto" ? auto : [style])) if (fits(fit, room)) return fit;
  return chooseFit(model, style === "auto" ? "text" : "auto", room, drawable);
}
