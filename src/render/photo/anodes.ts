// Where each piece of phosphor is on the real glass, in millimetres.
import { CELL_HEIGHT, CELL_WIDTH, dotRow } from "../../fonts/dots.ts";
import { SEGMENT_NAMES } from "../../fonts/segments.ts";
import { hasDot } from "../../models/bitmap.ts";
import { type Glass, litShapes, type Phase } from "../../models/glass.ts";
import { bitmapFor, type ModelSpec } from "../../models/model.ts";

export type Point = readonly [number, number];
/** A convex outline, clockwise. */
export type Outline = readonly Point[];

export interface Anode {
  readonly outline: Outline;
  readonly at: Point;
}

export interface Tube {
  readonly width: number;
  readonly height: number;
  /** The size of the finest detail, by which the glow is scaled. */
  readonly grain: number;
  readonly anodes: readonly Anode[];
  /** Sets a byte for each anode: 1 if it is lit. */
  light(glass: Glass, phase: Phase, lit: Uint8Array): void;
}

function rectangle(width: number, height: number): Outline {
  return [[0, 0], [width, 0], [width, height], [0, height]];
}

function times<T>(count: number, make: (index: number) => T): T[] {
  return Array.from({ length: count }, (_, index) => make(index));
}

function measured(grain: number, anodes: Anode[], light: Tube["light"]): Tube {
  let width = 0;
  let height = 0;
  for (const { outline, at } of anodes) {
    for (const point of outline) {
      width = Math.max(width, at[0] + point[0]);
      height = Math.max(height, at[1] + point[1]);
    }
  }
  return { width, height, grain, anodes, light };
}

/** For a tube of cells that each have an anode for each of `masks`, lit by any of its bits in the cell's shape. */
function lightCells(model: ModelSpec, masks: readonly number[], partOf = (shape: number, _anode: number) => shape) {
  return (glass: Glass, phase: Phase, lit: Uint8Array) =>
    litShapes(glass, model, phase).forEach((shape, cell) => {
      for (let anode = 0; anode < masks.length; anode++) {
        lit[cell * masks.length + anode] = partOf(shape, anode) & masks[anode] ? 1 : 0;
      }
    });
}

function graphicTube(model: ModelSpec): Tube {
  const { dot, dotPitch } = model.geometry;
  const { width, height } = model.bitmapSize!;
  const outline = rectangle(...dot);
  const anodes = times<Anode>(width * height, (index) => ({
    outline,
    at: [index % width * dotPitch[0], Math.floor(index / width) * dotPitch[1]],
  }));
  return measured(dotPitch[0], anodes, (glass, _, lit) => {
    const bitmap = bitmapFor(model, glass);
    for (let y = 0, index = 0; y < height; y++) {
      for (let x = 0; x < width; x++) lit[index++] = hasDot(bitmap, x, y) ? 1 : 0;
    }
  });
}

function characterTube(model: ModelSpec): Tube {
  const { dot, dotPitch, cellPitch, underlineTop } = model.geometry;
  const outline = rectangle(...dot);
  const tops = [...times(CELL_HEIGHT - 1, (y) => y * dotPitch[1]), ...underlineTop ? [underlineTop] : []];
  const perCell = tops.length * CELL_WIDTH;
  const anodes = times<Anode>(model.rows * model.columns * perCell, (index) => {
    const cell = Math.floor(index / perCell);
    const place = index % perCell;
    const x = cell % model.columns * cellPitch[0] + place % CELL_WIDTH * dotPitch[0];
    return { outline, at: [x, Math.floor(cell / model.columns) * cellPitch[1] + tops[Math.floor(place / CELL_WIDTH)]] };
  });
  // The underline's dots are wired together.
  const masks = times(perCell, (place) => place < (CELL_HEIGHT - 1) * CELL_WIDTH ? 0x10 >> place % CELL_WIDTH : 0x1f);
  return measured(
    dotPitch[0],
    anodes,
    lightCells(model, masks, (dots, place) => dotRow(dots, Math.floor(place / CELL_WIDTH))),
  );
}

const STROKE = 0.56;
const SEGMENT_GAP = 0.11;
const SLANT = 0.1;

/** The outlines of one digit's segments, by name, leaning as the real ones do. */
function segmentOutlines([fullWidth, height]: Point): Outline[] {
  const width = fullWidth - SLANT * height / 2;
  const half = STROKE / 2;
  const left = half;
  const centre = width / 2;
  const right = width - half;
  const top = half;
  const middle = height / 2;
  const bottom = height - half;
  const inset = half + SEGMENT_GAP;
  // A bar with pointed ends, from one joint to the next.
  const bar = ([x1, y1]: Point, [x2, y2]: Point, trimStart = 0, trimEnd = 0): Outline => {
    const length = Math.hypot(x2 - x1, y2 - y1);
    const dx = (x2 - x1) / length;
    const dy = (y2 - y1) / length;
    const at = (along: number, aside: number): Point => [x1 + dx * along - dy * aside, y1 + dy * along + dx * aside];
    const from = SEGMENT_GAP + trimStart;
    const to = length - SEGMENT_GAP - trimEnd;
    return [
      at(from, 0),
      at(from + half, -half),
      at(to - half, -half),
      at(to, 0),
      at(to - half, half),
      at(from + half, half),
    ];
  };
  // A diagonal fills its quarter from corner to corner.
  const diagonal = (outerX: number, outerY: number): Outline => {
    const sx = Math.sign(centre - outerX);
    const sy = Math.sign(middle - outerY);
    const x1 = outerX + sx * inset;
    const y1 = outerY + sy * inset;
    const x2 = centre - sx * inset;
    const y2 = middle - sy * inset;
    const wide = sx * STROKE * 0.55;
    const tall = sy * STROKE * 1.25;
    const points: Point[] = [[x1, y1], [x1 + wide, y1], [x2, y2 - tall], [x2, y2], [x2 - wide, y2], [x1, y1 + tall]];
    return sx * sy > 0 ? points : points.reverse();
  };
  const pointX = width + 1;
  const pointY = bottom - 0.1;
  const outlines: Record<string, Outline> = {
    a: bar([left, top], [right, top]),
    b: bar([right, top], [right, middle]),
    c: bar([right, middle], [right, bottom]),
    d: bar([left, bottom], [right, bottom]),
    e: bar([left, middle], [left, bottom]),
    f: bar([left, top], [left, middle]),
    g: bar([left, middle], [centre, middle]),
    G: bar([centre, middle], [right, middle]),
    h: diagonal(left, top),
    i: bar([centre, top], [centre, middle], half),
    j: diagonal(right, top),
    k: diagonal(left, bottom),
    l: bar([centre, middle], [centre, bottom], 0, half),
    m: diagonal(right, bottom),
    ".": Array.from(
      { length: 12 },
      (_, step) => [pointX + 0.45 * Math.cos(step * Math.PI / 6), pointY + 0.45 * Math.sin(step * Math.PI / 6)],
    ),
    ",": [[pointX - 0.15, pointY + 0.6], [pointX + 0.42, pointY + 0.5], [pointX - 0.3, pointY + 1.7], [
      pointX - 0.5,
      pointY + 1.6,
    ]],
  };
  return [...SEGMENT_NAMES].map((name) => outlines[name].map(([x, y]): Point => [x + SLANT * (height - y), y]));
}

function segmentTube(model: ModelSpec): Tube {
  const outlines = segmentOutlines(model.geometry.dot);
  const anodes = times(
    model.columns,
    (digit) => outlines.map((outline): Anode => ({ outline, at: [digit * model.geometry.cellPitch[0], 0] })),
  );
  return measured(2 * STROKE, anodes.flat(), lightCells(model, outlines.map((_, bit) => 1 << bit)));
}

const tubes = new Map<ModelSpec, Tube>();

export function tubeOf(model: ModelSpec): Tube {
  const build = { graphic: graphicTube, characters: characterTube, segments: segmentTube }[model.kind];
  if (!tubes.has(model)) tubes.set(model, build(model));
  return tubes.get(model)!;
}
