// Photographs the glass at its true proportions. Light adds up, so a picture costs only the dots that changed.
import type { Glass, Phase } from "../../models/glass.ts";
import type { ModelSpec } from "../../models/model.ts";
import { type Tube, tubeOf } from "./anodes.ts";
import { BEZEL, buildHousing, type Housing } from "./housing.ts";
import { noise, Plane } from "./raster.ts";
import { Sprites, WEIGHT_STEPS } from "./sprites.ts";
import { FINE_TONES, LEVELS_A_LIGHT, type Tones } from "./tones.ts";

/** Dark glass around the phosphor, in millimetres. */
const MARGIN = { across: 5, down: 4.5 };
/** Room light on unlit phosphor. */
const UNLIT = 0.011;

/** A module with its bezel, and its finest detail, in millimetres. */
export function measure(model: ModelSpec): { width: number; height: number; grain: number } {
  const { width, height, grain } = tubeOf(model);
  return {
    width: width + 2 * (MARGIN.across + BEZEL.side),
    height: height + 2 * MARGIN.down + BEZEL.top + BEZEL.bottom,
    grain,
  };
}

export class Camera {
  readonly height: number;
  readonly #tube: Tube;
  readonly #sprites: Sprites;
  readonly #housing: Housing;
  readonly #light: Plane;
  readonly #haze: Plane;
  readonly #pixels: Uint8Array;
  /** For each row of pixels, the span whose light has changed. */
  readonly #staleFrom: Int32Array;
  readonly #staleTo: Int32Array;
  #lit: Uint8Array;
  #wasLit: Uint8Array;
  #brightness = NaN;

  /** The picture is `width` pixels wide, and as high as the module's shape makes it. */
  constructor(model: ModelSpec, readonly width: number, private readonly tones: Tones = FINE_TONES) {
    const tube = this.#tube = tubeOf(model);
    const size = measure(model);
    const scale = width / size.width;
    const height = this.height = Math.round(size.height * scale);
    const window = {
      left: BEZEL.side * scale,
      top: BEZEL.top * scale,
      width: (tube.width + 2 * MARGIN.across) * scale,
      height: (tube.height + 2 * MARGIN.down) * scale,
    };
    const { hazePitch } = this.#sprites = new Sprites(scale, tube.grain, [
      BEZEL.side + MARGIN.across,
      BEZEL.top + MARGIN.down,
    ]);
    this.#housing = buildHousing(width, height, window, scale, model.partNumber);
    this.#light = new Plane(width, height);
    this.#haze = new Plane(Math.ceil(width / hazePitch) + 1, Math.ceil(height / hazePitch) + 1);
    this.#staleFrom = new Int32Array(height);
    this.#staleTo = new Int32Array(height);
    this.#lit = new Uint8Array(tube.anodes.length);
    this.#wasLit = new Uint8Array(tube.anodes.length);
    const greys = this.#housing.bezel.values;
    const pixels = new Uint8Array(width * height);
    this.#pixels = pixels;
    for (let index = 0; index < greys.length; index++) {
      if (greys[index] >= 0) pixels[index] = tones.shadeOfGrey(greys[index]);
    }
    tube.anodes.forEach((anode, index) => {
      const { plane, left, top } = this.#sprites.phosphor(anode);
      this.#housing.ambient.add(plane, left, top, UNLIT * (0.9 + 0.2 * noise(index, 1)));
    });
  }

  /** Palette indexes, row by row. They are valid until the next photograph. */
  photograph(glass: Glass, phase: Phase): Uint8Array {
    const wasLit = this.#lit;
    const lit = this.#wasLit;
    this.#lit = lit;
    this.#wasLit = wasLit;
    this.#tube.light(glass, phase, lit);
    for (let index = 0; index < lit.length; index++) {
      if (lit[index] !== wasLit[index]) this.#switch(index, lit[index] ? 1 : -1);
    }
    if (glass.brightness !== this.#brightness) this.#markStale(0, 0, this.width, this.height);
    this.#brightness = glass.brightness;
    const hazeRow = new Float32Array(this.#haze.width);
    for (let y = 0; y < this.height; y++) if (this.#staleFrom[y] < this.#staleTo[y]) this.#develop(y, hazeRow);
    this.#staleFrom.fill(this.width);
    this.#staleTo.fill(0);
    return this.#pixels;
  }

  #switch(index: number, sign: number): void {
    // No two dots of a real tube are equally bright.
    const weight = sign * Math.round((0.9 + 0.14 * noise(index)) * WEIGHT_STEPS) / WEIGHT_STEPS;
    const light = this.#sprites.light(this.#tube.anodes[index]);
    const { plane, left, top } = this.#sprites.haze(this.#tube.anodes[index]);
    this.#light.add(light.plane, light.left, light.top, weight);
    this.#haze.add(plane, left, top, weight);
    // The haze reaches furthest, and is interpolated as far as the next point on each side.
    const pitch = this.#sprites.hazePitch;
    this.#markStale((left - 1) * pitch, (top - 1) * pitch, (plane.width + 1) * pitch, (plane.height + 1) * pitch);
  }

  #develop(y: number, hazeRow: Float32Array): void {
    const from = this.#staleFrom[y];
    const to = this.#staleTo[y];
    const pitch = this.#sprites.hazePitch;
    const { values: haze, width: hazeWidth } = this.#haze;
    const above = Math.floor(y / pitch) * hazeWidth;
    const down = y % pitch / pitch;
    for (let point = Math.floor(from / pitch); point <= Math.ceil(to / pitch); point++) {
      hazeRow[point] = haze[above + point] * (1 - down) + haze[above + hazeWidth + point] * down;
    }
    const { bezel: { values: bezel }, ambient: { values: ambient }, clarity: { values: clarity } } = this.#housing;
    const light = this.#light.values;
    const pixels = this.#pixels;
    const { shadeOfLevel } = this.tones;
    const gain = this.#brightness / 100;
    const lastLevel = shadeOfLevel.length - 1;
    const perPitch = 1 / pitch;
    let point = Math.floor(from / pitch);
    let along = from % pitch;
    for (let index = y * this.width + from, end = index + to - from; index < end; index++) {
      if (bezel[index] < 0) {
        const glow = light[index] + hazeRow[point] + (hazeRow[point + 1] - hazeRow[point]) * along * perPitch;
        const level = (ambient[index] + gain * glow * clarity[index]) * LEVELS_A_LIGHT | 0;
        pixels[index] = shadeOfLevel[level < lastLevel ? level : lastLevel];
      }
      if (++along === pitch) along = 0, point++;
    }
  }

  #markStale(left: number, top: number, width: number, height: number): void {
    const from = Math.max(0, left), to = Math.min(this.width, left + width);
    for (let y = Math.max(0, top), end = Math.min(this.height, top + height); y < end; y++) {
      if (from < this.#staleFrom[y]) this.#staleFrom[y] = from;
      if (to > this.#staleTo[y]) this.#staleTo[y] = to;
    }
  }
}
