import type { Dots } from "../fonts/dots.ts";
import type { Bitmap } from "./bitmap.ts";
import type { CursorStyle } from "./glass.ts";

/** One wanted character. With `dots` it is a pattern, and `text` is what shows where patterns cannot. */
export interface Cell {
  readonly text: string;
  readonly dots?: Dots;
  readonly blinks?: boolean;
  /** Set on a letter of a word that must be drawn whole, and so has first claim on a slot. */
  readonly isOfWord?: boolean;
  readonly isTransparent?: boolean;
}

/** What a driver is asked to show. */
export interface Content {
  /** Missing rows and cells are blank, and extra ones are cut. */
  readonly rows: readonly (readonly Cell[])[];
  /** Dots to light besides the text. */
  readonly bitmap?: Bitmap;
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
export function cellsOf({ rows }: Content, size: { rows: number; columns: number }): Cell[] {
  const cells: Cell[] = new Array(size.rows * size.columns);
  for (let row = 0, index = 0; row < size.rows; row++) {
    const wanted = rows[row] ?? [];
    for (let column = 0; column < size.columns; column++) {
      cells[index++] = column < wanted.length ? wanted[column] : BLANK;
    }
  }
  return cells;
}

/** Splits a run of cells into rows. */
export function inRows<T>(cells: readonly T[], columns: number): T[][] {
  const rows: T[][] = [];
  for (let start = 0; start < cells.length; start += columns) rows.push(cells.slice(start, start + columns));
  return rows;
}

const ASCII_CELLS = Array.from({ length: 0x80 }, (_, code): Cell => ({ text: String.fromCharCode(code) }));

/** A string must be ASCII. */
export function plainCells(characters: string | readonly string[]): Cell[] {
  const cells: Cell[] = new Array(characters.length);
  for (let index = 0; index < cells.length; index++) {
    cells[index] = typeof characters === "string"
      ? ASCII_CELLS[characters.charCodeAt(index)]
      : { text: characters[index] };
  }
  return cells;
}

/** A blank through which whatever lies below shows. */
export const TRANSPARENT: Cell = { text: " ", isTransparent: true };
