// Lines, boxes and rectangles on a bitmap. Only the part on the glass is walked, so far-off ends cost nothing.
import { type Bitmap, type BitmapSize, newBitmap, setDot } from "../../models/bitmap.ts";

export function drawLine(bitmap: Bitmap, [x1, y1, x2, y2]: readonly number[]): void {
  const isSteep = Math.abs(y2 - y1) > Math.abs(x2 - x1);
  const [from, to, acrossFrom, acrossTo] = isSteep ? [y1, y2, x1, x2] : [x1, x2, y1, y2];
  const last = Math.min(Math.max(from, to), (isSteep ? bitmap.height : bitmap.width) - 1);
  for (let along = Math.max(0, Math.min(from, to)); along <= last; along++) {
    const across = Math.round(acrossFrom + (acrossTo - acrossFrom) * (along - from) / (to - from || 1));
    if (isSteep) setDot(bitmap, across, along);
    else setDot(bitmap, along, across);
  }
}

export function drawBox(bitmap: Bitmap, [left, top, width, height]: readonly number[]): void {
  if (width === 0 || height === 0) return;
  const right = left + width - 1;
  const bottom = top + height - 1;
  for (const y of [top, bottom]) drawLine(bitmap, [left, y, right, y]);
  for (const x of [left, right]) drawLine(bitmap, [x, top, x, bottom]);
}

export function fillRectangle(bitmap: Bitmap, [left, top, width, height]: readonly number[]): void {
  for (let y = Math.max(0, top); y < Math.min(bitmap.height, top + height) && width > 0; y++) {
    drawLine(bitmap, [left, y, left + width - 1, y]);
  }
}

export type Figure = (bitmap: Bitmap, numbers: readonly number[]) => void;

export const drawDot: Figure = (bitmap, [x, y]) => setDot(bitmap, x, y);

export function dotsOfFigure(figure: Figure, numbers: readonly number[], size: BitmapSize): Bitmap {
  const bitmap = newBitmap(size);
  figure(bitmap, numbers);
  return bitmap;
}
