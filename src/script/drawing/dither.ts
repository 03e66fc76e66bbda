// An image to the dots of a graphic module: scaled to fit, centred and dithered.
import { type Bitmap, type BitmapSize, newBitmap, setDot } from "../../models/bitmap.ts";
import type { Image } from "./image.ts";

/** The mean light of the pixels behind one dot. */
function average(image: Image, x: number, y: number, scale: number): number {
  const span = (dot: number, size: number) => {
    const first = Math.min(size - 1, Math.floor(dot / scale));
    return [first, Math.min(size, Math.max(first + 1, Math.floor((dot + 1) / scale)))];
  };
  const [[left, right], [top, bottom]] = [span(x, image.width), span(y, image.height)];
  let sum = 0;
  for (let row = top; row < bottom; row++) {
    for (let column = left; column < right; column++) sum += image.light(column, row);
  }
  return sum / ((right - left) * (bottom - top));
}

/** Floyd-Steinberg dithering. */
export function fitImage(image: Image, size: BitmapSize): Bitmap {
  const scale = Math.min(size.width / image.width, size.height / image.height);
  const [width, height] = [image.width, image.height].map((length) => Math.max(1, Math.round(length * scale)));
  const bitmap = newBitmap(size);
  let errors = new Float32Array(width + 2);
  for (let y = 0; y < height; y++) {
    const below = new Float32Array(width + 2);
    for (let x = 0; x < width; x++) {
      const light = average(image, x, y, scale) + errors[x + 1];
      if (light >= 0.5) setDot(bitmap, x + (size.width - width >> 1), y + (size.height - height >> 1));
      const error = (light >= 0.5 ? light - 1 : light) / 16;
      errors[x + 2] += 7 * error;
      below[x] += 3 * error;
      below[x + 1] += 5 * error;
      below[x + 2] += error;
    }
    errors = below;
  }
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
