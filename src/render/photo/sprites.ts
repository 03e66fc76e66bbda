// What one anode adds to a photograph. Each outline is drawn once for each of a few offsets within a pixel.
import type { Anode, Outline, Point } from "./anodes.ts";
import { fillOutline, Plane } from "./raster.ts";

/** Scattering in the glass: each layer's reach, in grains of the tube, and its strength. */
const BLOOM = [{ reach: 0.3, strength: 0.2 }, { reach: 0.9, strength: 0.13 }];
/** The widest layer has no detail, so it is kept on a coarse grid, with this many points to its reach. */
const HAZE = { reach: 2.2, strength: 0.11, points: 2 };
const OFFSETS = 3;

/** With weights and light in such steps every sum is exact, so a dot that goes out leaves no trace. */
export const WEIGHT_STEPS = 2 ** 6;
const LIGHT_STEPS = 2 ** 16;

export interface Sprite {
  readonly plane: Plane;
  readonly left: number;
  readonly top: number;
}

export class Sprites {
  /** Pixels from one point of the haze's grid to the next. */
  readonly hazePitch: number;
  readonly phosphor: (anode: Anode) => Sprite;
  readonly light: (anode: Anode) => Sprite;
  readonly haze: (anode: Anode) => Sprite;

  /** `scale` is pixels a millimetre, and `origin` is where the tube starts, in millimetres. */
  constructor(private readonly scale: number, private readonly grain: number, private readonly origin: Point) {
    const padding = Math.max(3, Math.ceil(2.6 * BLOOM.at(-1)!.reach * grain * scale));
    this.hazePitch = Math.ceil(HAZE.reach * grain * scale / HAZE.points);
    this.phosphor = this.#layer(1, 1, (outline, start) => this.#fill(outline, start, 1));
    this.light = this.#layer(1, padding, (outline, start) => this.#bloom(this.#fill(outline, start, padding)));
    this.haze = this.#layer(this.hazePitch, 3 * HAZE.points, (outline, start) => this.#scatter(outline, start));
  }

  /** Places outlines on a grid of `pitch` pixels. `draw` is told where the outline starts in its plane. */
  #layer(pitch: number, padding: number, draw: (outline: Outline, start: Point) => Plane): (anode: Anode) => Sprite {
    const drawn = new Map<Outline, Plane[]>();
    const steps = this.scale / pitch * OFFSETS;
    return ({ outline, at }) => {
      const x = Math.round((this.origin[0] + at[0]) * steps), y = Math.round((this.origin[1] + at[1]) * steps);
      if (!drawn.has(outline)) drawn.set(outline, []);
      const plane = drawn.get(outline)![y % OFFSETS * OFFSETS + x % OFFSETS] ??= draw(outline, [
        padding + x % OFFSETS / OFFSETS,
        padding + y % OFFSETS / OFFSETS,
      ]);
      return { plane, left: Math.floor(x / OFFSETS) - padding, top: Math.floor(y / OFFSETS) - padding };
    };
  }

  #fill(outline: Outline, start: Point, padding: number): Plane {
    const points = outline.map(([x, y]): Point => [x * this.scale + start[0], y * this.scale + start[1]]);
    const width = Math.ceil(Math.max(...points.map(([x]) => x))) + padding;
    const height = Math.ceil(Math.max(...points.map(([, y]) => y))) + padding;
    const plane = new Plane(width, height);
    fillOutline(plane, points, Math.max(1, 0.1 * this.scale));
    return plane;
  }

  #bloom(phosphor: Plane): Plane {
    const light = new Plane(phosphor.width, phosphor.height);
    light.add(phosphor, 0, 0, 0.9);
    for (const { reach, strength } of BLOOM) {
      light.add(phosphor.blurred(reach * this.grain * this.scale), 0, 0, strength);
    }
    return light.rounded(LIGHT_STEPS);
  }

  /** A Gaussian round each of the outline's pixels, taken at the points of the coarse grid. */
  #scatter(outline: Outline, start: Point): Plane {
    const phosphor = this.#fill(outline, [1, 1], 1);
    const pitch = this.hazePitch;
    const sigma = HAZE.reach * this.grain * this.scale;
    const points = (pixels: number) => Math.ceil(pixels / pitch) + 6 * HAZE.points;
    const haze = new Plane(points(phosphor.width), points(phosphor.height));
    const falloff = (count: number, axis: number, pixel: number) => {
      const line = new Plane(count, 1);
      for (let point = 0; point < count; point++) {
        line.values[point] = Math.exp(-0.5 * (((point - start[axis]) * pitch - pixel + 1) / sigma) ** 2);
      }
      return line;
    };
    const across = Array.from({ length: phosphor.width }, (_, x) => falloff(haze.width, 0, x));
    for (let y = 0; y < phosphor.height; y++) {
      const row = new Plane(haze.width, 1);
      across.forEach((line, x) => {
        const cover = phosphor.values[y * phosphor.width + x];
        if (cover > 0) row.add(line, 0, 0, cover * HAZE.strength / (2 * Math.PI * sigma ** 2));
      });
      falloff(haze.height, 1, y).values.forEach((weight, point) => haze.add(row, 0, point, weight));
    }
    return haze.rounded(LIGHT_STEPS);
  }
}
