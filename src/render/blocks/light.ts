// How the light of lit pixels scatters in the glass. It is the same for every mosaic, model and theme.
import type { Mosaic } from "./mosaics.ts";

/**
 * A tight halo and a wide bloom: each a Gaussian, and its share of the light. They are measured in the widths of a
 * terminal cell, since that is how finely a colour can change.
 */
const SCATTER = [{ radius: 1, share: 0.5 }, { radius: 2.4, share: 0.5 }];
/** Past this many radii there is less light than the faintest shade. */
const REACH = 2.5;
/** A terminal cell's height, in widths. */
const CELL_ASPECT = 2;

/** The weights of a Gaussian, which sum to 1. */
function gaussian(radius: number): Float32Array {
  const reach = Math.floor(REACH * radius);
  const weights = Float32Array.from(
    { length: 2 * reach + 1 },
    (_, at) => Math.exp(-(((at - reach) / radius) ** 2) / 2),
  );
  const sum = weights.reduce((sum, weight) => sum + weight);
  return weights.map((weight) => weight / sum);
}

export class LightField {
  readonly #layers: { across: Float32Array; down: Float32Array }[];
  readonly #row: Float32Array;
  readonly #light: Float32Array;

  constructor(private readonly width: number, private readonly height: number, mosaic: Mosaic) {
    this.#layers = SCATTER.map(({ radius, share }) => ({
      across: gaussian(radius * mosaic.across),
      down: gaussian(radius * mosaic.down / CELL_ASPECT).map((weight) => weight * share),
    }));
    this.#row = new Float32Array(width);
    this.#light = new Float32Array(width * height);
  }

  /** The light at each pixel, row by row: 1 where all is lit. It holds until the next call. */
  scatter(lit: Uint8Array): Float32Array {
    this.#light.fill(0);
    for (const { across, down } of this.#layers) {
      for (let y = 0; y < this.height; y++) {
        this.#spreadAcross(lit.subarray(y * this.width, (y + 1) * this.width), across);
        this.#spreadDown(y, down);
      }
    }
    return this.#light;
  }

  #spreadAcross(lit: Uint8Array, weights: Float32Array): void {
    const row = this.#row.fill(0);
    for (let x = 0; x < lit.length; x++) {
      if (!lit[x]) continue;
      const first = x - (weights.length >> 1);
      const end = Math.min(row.length, first + weights.length);
      for (let to = Math.max(0, first); to < end; to++) row[to] += weights[to - first];
    }
  }

  #spreadDown(y: number, weights: Float32Array): void {
    const row = this.#row;
    const light = this.#light;
    const first = y - (weights.length >> 1);
    const end = Math.min(this.height, first + weights.length);
    for (let to = Math.max(0, first); to < end; to++) {
      const weight = weights[to - first];
      const start = to * row.length;
      for (let x = 0; x < row.length; x++) light[start + x] += weight * row[x];
    }
  }
}
