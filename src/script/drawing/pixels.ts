// What the readers of images share.
import { VfdError } from "../../errors.ts";
import { IMAGE_PIXELS } from "../../limits.ts";

export interface Image {
  readonly width: number;
  readonly height: number;
  /** From 0, dark, to 1, lit. */
  light(x: number, y: number): number;
}

export function checkSize(width: number, height: number): void {
  if (!(width > 0 && height > 0)) throw new VfdError("it has no pixels");
  if (width * height > IMAGE_PIXELS) {
    throw new VfdError(`it is ${width}x${height}, and the limit is ${IMAGE_PIXELS} pixels`, "Scale it down first.");
  }
}

export function luma(red: number, green: number, blue: number): number {
  return 0.299 * red + 0.587 * green + 0.114 * blue;
}
