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
