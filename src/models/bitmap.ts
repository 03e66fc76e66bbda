// The dots of a graphic module.

export const BAND_HEIGHT = 8;
/** Text on a bitmap takes a band a row, and a 5-dot cell and a gap a column. */
export const TEXT_PITCH = 6;

/** In dots. */
export interface BitmapSize {
  readonly width: number;
  readonly height: number;
}

export interface Bitmap extends BitmapSize {
  /** Bands of eight rows, a byte a column, bit 0 on top. */
  readonly bytes: Uint8Array;
}

/** That of a module which is not graphic. */
export const NO_DOTS: BitmapSize = { width: 0, height: 0 };

/** Dark, unless bytes are given. */
export function newBitmap(
  { width, height }: BitmapSize,
  bytes: Uint8Array = new Uint8Array(width * Math.ceil(height / BAND_HEIGHT)),
): Bitmap {
  return { width, height, bytes };
}

export function copyBitmap(bitmap: Bitmap): Bitmap {
  return newBitmap(bitmap, bitmap.bytes.slice());
}

export function isDark({ bytes }: Bitmap): boolean {
  return !bytes.some(Boolean);
}

export function hasDot({ width, bytes }: Bitmap, x: number, y: number): boolean {
  return (bytes[(y >> 3) * width + x] >> (y & 7) & 1) === 1;
}

export function clearDot({ width, bytes }: Bitmap, x: number, y: number): void {
  bytes[(y >> 3) * width + x] &= ~(1 << (y & 7));
}

/** Lights a dot, if it is on the glass. */
export function setDot({ width, height, bytes }: Bitmap, x: number, y: number): void {
  if (x >= 0 && x < width && y >= 0 && y < height) bytes[(y >> 3) * width + x] |= 1 << (y & 7);
}
