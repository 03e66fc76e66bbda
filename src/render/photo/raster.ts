// Fields of light: filling outlines with smooth edges, and blurring.
import type { Outline, Point } from "./anodes.ts";

export class Plane {
  readonly values: Float32Array;

  constructor(readonly width: number, readonly height: number) {
    this.values = new Float32Array(width * height);
  }

  /** Adds another field, scaled, with its top left at a pixel of this one. What falls outside is lost. */
  add(other: Plane, left: number, top: number, weight: number): void {
    const first = Math.max(0, -left), last = Math.min(other.width, this.width - left);
    const to = this.values, from = other.values;
    for (let y = Math.max(0, -top), end = Math.min(other.height, this.height - top); y < end; y++) {
      const source = y * other.width, target = (top + y) * this.width + left;
      for (let x = first; x < last; x++) to[target + x] += weight * from[source + x];
    }
  }

  rounded(stepsInOne: number): this {
    this.values.set(this.values.map((value) => Math.round(value * stepsInOne) / stepsInOne));
    return this;
  }

  /** Three box blurs, which together are close to a Gaussian. */
  blurred(sigma: number): Plane {
    const radius = Math.max(1, Math.round(sigma - 0.5));
    let values = this.values;
    for (let pass = 0; pass < 3; pass++) {
      values = boxBlurAndTurn(boxBlurAndTurn(values, this.width, this.height, radius), this.height, this.width, radius);
    }
    const result = new Plane(this.width, this.height);
    result.values.set(values);
    return result;
  }
}

/** Blurs each row and writes it as a column, so that two calls blur both ways. */
function boxBlurAndTurn(values: Float32Array, width: number, height: number, radius: number): Float32Array {
  const result = new Float32Array(values.length);
  for (let y = 0; y < height; y++) {
    let sum = 0;
    for (let x = -radius; x < width; x++) {
      if (x + radius < width) sum += values[y * width + x + radius];
      if (x > radius) sum -= values[y * width + x - radius - 1];
      if (x >= 0) result[x * height + y] = sum / (2 * radius + 1);
    }
  }
  return result;
}

/** How much of each pixel a convex outline covers. `softness` is the width of its edge in pixels. */
export function fillOutline(plane: Plane, outline: Outline, softness: number): void {
  const edges = outline.map(([x, y], index) => {
    const [nextX, nextY]: Point = outline[(index + 1) % outline.length];
    const length = Math.hypot(nextX - x, nextY - y);
    return { x, y, inwardX: (y - nextY) / length, inwardY: (nextX - x) / length };
  });
  for (let y = 0; y < plane.height; y++) {
    for (let x = 0; x < plane.width; x++) {
      let cover = 1;
      for (const edge of edges) {
        const depth = (x + 0.5 - edge.x) * edge.inwardX + (y + 0.5 - edge.y) * edge.inwardY;
        cover *= Math.min(1, Math.max(0, 0.5 + depth / softness));
        if (cover === 0) break;
      }
      plane.values[y * plane.width + x] = cover;
    }
  }
}

/** From 0 to 1, the same each time for the same whole numbers. */
export function noise(a: number, b = 0): number {
  let hash = Math.imul(a, 0x9e3779b1) ^ Math.imul(b + 1, 0x85ebca77);
  hash = Math.imul(hash ^ hash >>> 15, 0x2c1b3c6d);
  hash = Math.imul(hash ^ hash >>> 12, 0x297a2d39);
  return (hash ^ hash >>> 15) / 2 ** 32 + 0.5;
}
