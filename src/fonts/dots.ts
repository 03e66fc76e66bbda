/**
 * The dots of one 5x8 character cell, packed into a number so that patterns compare with `===`.
 * Each row takes five bits, the top row lowest. The eighth row is the underline.
 */
export type Dots = number;

export const CELL_WIDTH = 5;
export const CELL_HEIGHT = 8;
/** The rows of a character above its underline. */
export const TEXT_HEIGHT = CELL_HEIGHT - 1;
export const FULL_ROW = 0x1f;

const ROW_WEIGHTS = Array.from({ length: CELL_HEIGHT }, (_, y) => 2 ** (CELL_WIDTH * y));

/** Packs rows given top first, with bit 4 on the left. */
export function packDots(rows: ArrayLike<number>): Dots {
  let dots = 0;
  for (let y = 0; y < rows.length; y++) dots += (rows[y] & FULL_ROW) * ROW_WEIGHTS[y];
  return dots;
}

/** Packs rows written as two hex digits each. */
export function parseDots(rows: string): Dots {
  let dots = 0;
  for (let y = 0; 2 * y < rows.length; y++) dots += parseInt(rows.slice(2 * y, 2 * y + 2), 16) * ROW_WEIGHTS[y];
  return dots;
}

export function dotRow(dots: Dots, y: number): number {
  return Math.floor(dots / ROW_WEIGHTS[y]) & FULL_ROW;
}

export function dotRows(dots: Dots): number[] {
  return ROW_WEIGHTS.map((_, y) => dotRow(dots, y));
}

export function isLit(dots: Dots, x: number, y: number): boolean {
  return (dotRow(dots, y) & (0x10 >> x)) !== 0;
}

export function underlined(dots: Dots): Dots {
  return packDots(dotRows(dots).with(CELL_HEIGHT - 1, FULL_ROW));
}

export function withoutUnderline(dots: Dots): Dots {
  return dots % ROW_WEIGHTS[CELL_HEIGHT - 1];
}

/** How many dots differ between two cells. */
export function dotDistance(a: Dots, b: Dots): number {
  let count = 0;
  for (let y = 0; y < CELL_HEIGHT; y++) {
    for (let bits = dotRow(a, y) ^ dotRow(b, y); bits; bits &= bits - 1) count++;
  }
  return count;
}

export const ALL_DOTS: Dots = packDots(Array(CELL_HEIGHT).fill(FULL_ROW));
