// The dots of a graphic module: bands of eight rows, a byte a column, bit 0 on top.

export const BITMAP_WIDTH = 128;
export const BITMAP_HEIGHT = 64;
export const BAND_HEIGHT = 8;
export const BANDS = BITMAP_HEIGHT / BAND_HEIGHT;
export const BITMAP_BYTES = BITMAP_WIDTH * BANDS;

/** Text on a bitmap takes a band a row, and a 5-dot cell and a gap a column. */
export const TEXT_PITCH = 6;

export function hasDot(bitmap: Uint8Array, x: number, y: number): boolean {
  return (bitmap[(y >> 3) * BITMAP_WIDTH + x] >> (y & 7) & 1) === 1;
}

/** Lights a dot, if it is on the glass. */
export function setDot(bitmap: Uint8Array, x: number, y: number): void {
  if (x >= 0 && x < BITMAP_WIDTH && y >= 0 && y < BITMAP_HEIGHT) bitmap[(y >> 3) * BITMAP_WIDTH + x] |= 1 << (y & 7);
}
