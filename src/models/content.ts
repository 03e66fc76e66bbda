import type { Dots } from "../fonts/dots.ts";
import type { CursorStyle } from "./glass.ts";

/** One wanted character. With `dots` it is a pattern, and `text` is what shows where patterns cannot. */
export interface Cell {
  readonly text: string;
  readonly dots?: Dots;
  readonly blinks?: boolean;
  /** Set on a letter of a word that must be drawn whole, and so has first claim on a slot. */
  readonly isOfWord?: boolean;
}

/** What a driver is asked to show. */
export interface Content {
  /** Missing rows and cells are blank, and extra ones are cut. */
  readonly rows: readonly (readonly Cell[])[];
  /** Dots to light besides the text, laid out as in `Glass`. */
  readonly bitmap?: Uint8Array;
  /** The cell, counted row by row from 0, at which to leave the writing position. Anywhere if left out. */
  readonly position?: number;
  /** One of the module's own styles. Hidden if left out. */
  readonly cursor?: CursorStyle;
  /** One of the module's own steps. Unchanged if left out. */
  readonly brightness?: number;
  readonly off?: boolean;
}

export const BLANK: Cell = { text: " " };

/** Exactly `rows` times `columns` cells, row by row. */
export function cellsOf(content: Content, size: { rows: number; columns: number }): Cell[] {
  return Array.from(
    { length: size.rows * size.columns },
    (_, index) => content.rows[Math.floor(index / size.columns)]?.[index % size.columns] ?? BLANK,
  );
}

/** Splits a run of cells into rows. */
export function inRows<T>(cells: readonly T[], columns: number): T[][] {
  return Array.from(
    { length: Math.ceil(cells.length / columns) },
    (_, row) => cells.slice(row * columns, (row + 1) * columns),
  );
}

export function plainCells(characters: Iterable<string>): Cell[] {
  return Array.from(characters, (text) => ({ text }));
}
