// The 14 segments, point and comma of one digit, as pixels at any size.
import { segmentMask } from "../../fonts/segments.ts";

export interface DigitSize {
  /** Both odd, so that the middle segments have a line of their own. */
  readonly width: number;
  readonly height: number;
  /** From one digit to the next. */
  readonly pitch: number;
}

/** The point and the comma's tail hang a pixel clear of the digit, where they cannot merge with it. */
export const DESCENT = 3;

/** For each pixel of a `pitch` by `height + DESCENT` box, the segments that light it. */
export function digitPixels({ width, height, pitch }: DigitSize): Uint16Array {
  const pixels = new Uint16Array(pitch * (height + DESCENT));
  const fill = (name: string, left: number, top: number, right = left, bottom = top) => {
    for (let y = top; y <= bottom; y++) {
      for (let x = left; x <= right; x++) pixels[y * pitch + x] |= segmentMask(name);
    }
  };
  const right = width - 1;
  const bottom = height - 1;
  const centre = (width - 1) / 2;
  const middle = (height - 1) / 2;
  // Gaps are what makes bars read as segments, but a small digit needs every pixel to be read at all.
  const gap = width >= 9 ? 1 : 0;

  fill("a", gap, 0, right - gap, 0);
  fill("d", gap, bottom, right - gap, bottom);
  fill("g", gap, middle, centre, middle);
  fill("G", centre, middle, right - gap, middle);
  for (const [[upper, lower], x, split] of [["fe", 0, gap], ["il", centre, 0], ["bc", right, gap]] as const) {
    fill(upper, x, gap, x, middle - split);
    fill(lower, x, middle + split, x, bottom - gap);
  }
  for (let y = gap; y <= middle; y++) {
    const x = gap + Math.round((centre - gap) * (y - gap) / (middle - gap));
    fill("h", x, y);
    fill("j", right - x, y);
    fill("k", x, bottom - y);
    fill("m", right - x, bottom - y);
  }
  fill(".", width, bottom + 2, width + gap);
  fill(",", right, bottom + 3, right + gap);
  return pixels;
}
