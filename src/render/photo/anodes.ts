// Where each piece of phosphor is on the real glass, in millimetres.
import { CELL_HEIGHT, CELL_WIDTH, dotRow, isLit } from "../../fonts/dots.ts";
import { SEGMENT_NAMES } from "../../fonts/segments.ts";
import { BITMAP_HEIGHT, BITMAP_WIDTH, hasDot } from "../../models/bitmap.ts";
import { type Glass, litShapes, type Phase } from "../../models/glass.ts";
import type { ModelSpec } from "../../models/model.ts";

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
  /** Whether each anode is lit. */
  lit(glass: Glass, phase: Phase): boolean[];
}

function rectangle(width: number, height: number): Outline {
  return [[0, 0], [width, 0], [width, height], [0, height]];
}

function times<T>(count: number, make: (index: number) => T | T[]): T[] {
  return Array.from({ length: count }, (_, index) => make(index)).flat() as T[];
}

function measured(grain: number, anodes: Anode[], lit: Tube["lit"]): Tube {
  const extent = (axis: number) =>
    anodes.reduce((most, { outline, at }) => Math.max(most, ...outline.map((point) => at[axis] + point[axis])), 0);
  return { width: extent(0), height: extent(1), grain, anodes, lit };
}

function graphicTube({ geometry: { dot, dotPitch } }: ModelSpec): Tube {
  const outline = rectangle(...dot);
  const place = (index: number) => [index % BITMAP_WIDTH, Math.floor(index / BITMAP_WIDTH)] as const;
  const anodes = times<Anode>(BITMAP_WIDTH * BITMAP_HEIGHT, (index) => {
    const [x, y] = place(index);
    return { outline, at: [x * dotPitch[0], y * dotPitch[1]] };
  });
  return measured(dotPitch[0], anodes, ({ bitmap }) => anodes.map((_, index) => hasDot(bitmap, ...place(index))));
}

const CHARACTER_DOTS = CELL_WIDTH * (CELL_HEIGHT - 1);

function characterTube(model: ModelSpec): Tube {
  const { dot, dotPitch, cellPitch, underlineTop = 0 } = model.geometry;
  const outline = rectangle(...dot);
  const dotAt = (index: number) => [index % CELL_WIDTH, Math.floor(index / CELL_WIDTH)] as const;
  const anodes = times<Anode>(model.rows * model.columns, (cell) => {
    const [left, top] = [cell % model.columns * cellPitch[0], Math.floor(cell / model.columns) * cellPitch[1]];
    return times<Anode>(CHARACTER_DOTS + CELL_WIDTH, (index) => {
      const [x, y] = dotAt(index);
      return { outline, at: [left + x * dotPitch[0], top + (index < CHARACTER_DOTS ? y * dotPitch[1] : underlineTop)] };
    });
  });
  const litDots = (dots: number) =>
    times(
      CHARACTER_DOTS + CELL_WIDTH,
      (index) => index < CHARACTER_DOTS ? isLit(dots, ...dotAt(index)) : dotRow(dots, CELL_HEIGHT - 1) !== 0,
    );
  return measured(dotPitch[0], anodes, (glass, phase) => litShapes(glass, model, phase).flatMap(litDots));
}

const STROKE = 0.56;
const SEGMENT_GAP = 0.11;
const SLANT = 0.1;

/** The outlines of one digit's segments, by name, leaning as the real ones do. */
function segmentOutlines([fullWidth, height]: Point): Outline[] {
  const width = fullWidth - SLANT * height / 2;
  const half = STROKE / 2;
  const [left, centre, right] = [half, width / 2, width - half];
  const [top, middle, bottom] = [half, height / 2, height - half];
  const inset = half + SEGMENT_GAP;
  // A bar with pointed ends, from one joint to the next.
  const bar = ([x1, y1]: Point, [x2, y2]: Point, trimStart = 0, trimEnd = 0): Outline => {
    const length = Math.hypot(x2 - x1, y2 - y1);
    const [dx, dy] = [(x2 - x1) / length, (y2 - y1) / length];
    const at = (along: number, aside: number): Point => [x1 + dx * along - dy * aside, y1 + dy * along + dx * aside];
    const [from, to] = [SEGMENT_GAP + trimStart, length - SEGMENT_GAP - trimEnd];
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
    const [sx, sy] = [Math.sign(centre - outerX), Math.sign(middle - outerY)];
    const [x1, y1, x2, y2] = [outerX + sx * inset, outerY + sy * inset, centre - sx * inset, middle - sy * inset];
    const [wide, tall] = [sx * STROKE * 0.55, sy * STROKE * 1.25];
    const points: Point[] = [[x1, y1], [x1 + wide, y1], [x2, y2 - tall], [x2, y2], [x2 - wide, y2], [x1, y1 + tall]];
    return sx * sy > 0 ? points : points.reverse();
  };
  const [pointX, pointY] = [width + 1, bottom - 0.1];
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
  const anodes = times<Anode>(
    model.columns,
    (digit) => outlines.map((outline): Anode => ({ outline, at: [digit * model.geometry.cellPitch[0], 0] })),
  );
  const litSegments = (mask: number) => outlines.map((_, bit) => Boolean(mask >> bit & 1));
  return measured(2 * STROKE, anodes, (glass, phase) => litShapes(glass, model, phase).flatMap(litSegments));
}

export function tubeOf(model: ModelSpec): Tube {
  return { graphic: graphicTube, characters: characterTube, segments: segmentTube }[model.kind](model);
}
