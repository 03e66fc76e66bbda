import type { Picture } from "../picture.ts";
import { INK } from "./inks.ts";
import type { Palette } from "./palette.ts";

export interface Size {
  readonly columns: number;
  readonly rows: number;
}

/** Terminal cells, and the colours that their inks stand for. The cell after a wide character holds the empty string. */
export class CellGrid implements Size {
  readonly characters: string[];
  readonly foreground: Uint8Array;
  readonly background: Uint8Array;
  /** The cells under it are blank. */
  picture?: Picture;

  constructor(readonly columns: number, readonly rows: number, readonly palette: Palette) {
    this.characters = Array(columns * rows).fill(" ");
    this.foreground = new Uint8Array(columns * rows);
    this.background = new Uint8Array(columns * rows);
  }

  /** Sets one cell, if it is on the grid. */
  put(x: number, y: number, character: string, foreground: number, background: number = INK.terminal): void {
    if (x < 0 || x >= this.columns || y < 0 || y >= this.rows) return;
    const index = y * this.columns + x;
    this.characters[index] = character;
    this.foreground[index] = foreground;
    this.background[index] = background;
  }

  /** Writes text whose characters are each one cell wide, and returns the column after it. */
  write(x: number, y: number, text: string, foreground: number, background?: number): number {
    for (const character of text) this.put(x++, y, character, foreground, background);
    return x;
  }

  /** Cuts the picture off above a row, which is needed for text. */
  cropPicture(row: number): void {
    if (!this.picture) return;
    const height = Math.min(this.picture.height, row * this.picture.graphics.cell.height);
    this.picture = height > 0 ? { ...this.picture, height } : undefined;
  }

  /** Copies another grid into the top left corner. */
  paste(source: CellGrid): void {
    this.picture = source.picture;
    for (let y = 0, index = 0; y < source.rows; y++) {
      for (let x = 0; x < source.columns; x++, index++) {
        this.put(x, y, source.characters[index], source.foreground[index], source.background[index]);
      }
    }
  }
}
