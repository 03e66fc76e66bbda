// An image to the dots of a graphic module: scaled to fit, centred and dithered.
import { type Bitmap, type BitmapSize, newBitmap, setDot } from "../../models/bitmap.ts";
import type { Image } from "./pixels.ts";

/** Decides each dot of a picture of this width, row by row, from its light. */
type Dither = (width: number) => (light: number, x: number, y: number) => boolean;

/** Floyd-Steinberg, which is best for a still picture. */
const diffused: Dither = (width) => {
  let errors = new Float32Array(width + 2);
  let below = new Float32Array(width + 2);
  return (own, x) => {
    if (x === 0) {
      errors = below;
      below = new Float32Array(width + 2);
    }
    const light = own + errors[x + 1];
    const error = (light >= 0.5 ? light - 1 : light) / 16;
    errors[x + 2] += 7 * error;
    below[x] += 3 * error;
    below[x + 1] += 5 * error;
    below[x + 2] += error;
    return light >= 0.5;
  };
};

// deno-fmt-ignore
const BAYER = [
  [0, 8, 2, 10],
  [12, 4, 14, 6],
  [3, 11, 1, 9],
  [15, 7, 13, 5],
];

/** Each dot depends on its own light alone, so what stands still in a video does not shimmer. */
export const ordered: Dither = () => (light, x, y) => light > (BAYER[y & 3][x & 3] + 0.5) / 16;

/** For each dot along a side, its first pixel and the one after its last. */
function spansOf(pixels: number, scale: number): (readonly [number, number])[] {
  return Array.from({ length: Math.max(1, Math.round(pixels * scale)) }, (_, dot) => {
    const first = Math.min(pixels - 1, Math.floor(dot / scale));
    return [first, Math.min(pixels, Math.max(first + 1, Math.floor((dot + 1) / scale)))];
  });
}

/** A dot has the mean light of the pixels behind it. */
export function fitImage(image: Image, size: BitmapSize, dither = diffused): Bitmap {
  const scale = Math.min(size.width / image.width, size.height / image.height);
  const across = spansOf(image.width, scale);
  const down = spansOf(image.height, scale);
  const isLit = dither(across.length);
  const bitmap = newBitmap(size);
  const corner = { x: size.width - across.length >> 1, y: size.height - down.length >> 1 };
  down.forEach(([top, bottom], y) =>
    across.forEach(([left, right], x) => {
      let sum = 0;
      for (let row = top; row < bottom; row++) {
        for (let column = left; column < right; column++) sum += image.light(column, row);
      }
      if (isLit(sum / ((right - left) * (bottom - top)), x, y)) setDot(bitmap, corner.x + x, corner.y + y);
    })
  );
  return bitmap;
}

/** The least light that counts as lit. Nothing if the image has more than two tones. */
function litTone(image: Image): number | undefined {
  const tones = new Set<number>();
  for (let y = 0; y < image.height; y++) {
    for (let x = 0; x < image.width; x++) tones.add(image.light(x, y));
  }
  if (tones.size > 2) return undefined;
  return tones.size === 2 ? Math.max(...tones) : 0.5;
}

/** An image of two tones that fits keeps its pixels, magnified by a whole number. Any other is fitted. */
export function fitIcon(image: Image, size: BitmapSize): Bitmap {
  const scale = Math.floor(Math.min(size.width / image.width, size.height / image.height));
  const lit = scale > 0 ? litTone(image) : undefined;
  if (lit === undefined) return fitImage(image, size);
  const bitmap = newBitmap(size);
  const left = size.width - scale * image.width >> 1;
  const top = size.height - scale * image.height >> 1;
  for (let y = 0; y < scale * image.height; y++) {
    for (let x = 0; x < scale * image.width; x++) {
      if (image.light(Math.floor(x / scale), Math.floor(y / scale)) >= lit) setDot(bitmap, left + x, top + y);
    }
  }
  return bitmap;
}
