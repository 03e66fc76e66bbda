import { dotsOfCharacter } from "../fonts/charset.ts";
import { BITMAP_BYTES, BITMAP_WIDTH, TEXT_PITCH } from "../models/bitmap.ts";
import { BLANK, type Cell, type Content, inRows } from "../models/content.ts";
import type { CursorStyle, Glass } from "../models/glass.ts";
import type { ModelSpec } from "../models/model.ts";

/** What a script wants on the glass. Rows and columns count from 0 here. */
export class ScriptContent {
  cells: Cell[];
  /** Dots besides the text. Only the graphic module shows them. */
  bitmap: Uint8Array = new Uint8Array(BITMAP_BYTES);
  /** The writing position, which is one past the last cell once that has been written. */
  position = 0;
  cursor: CursorStyle = "off";
  brightness?: number;
  off = false;
  /** The last character filled its row, so a line feed now has nothing to do. */
  #hasWrapped = false;

  constructor(private readonly model: ModelSpec) {
    this.cells = Array(model.rows * model.columns).fill(BLANK);
  }

  get blinks(): boolean {
    return this.cells.some((cell) => cell.blinks);
  }

  /** Takes over what someone else has drawn. A dark glass tells nothing of its content, so that stays as it was. */
  adopt(glass: Glass): void {
    const { cursor } = glass;
    this.off = !glass.on;
    this.brightness = glass.brightness;
    if (cursor) {
      this.moveTo(cursor.row - 1, cursor.column - 1);
      this.cursor = cursor.style;
    }
    if (!glass.on) return;
    this.cells = this.cells.map((_, index) => {
      const cell = glass.cells[index];
      if (!cell) return BLANK;
      const { text, shape, blinks } = cell;
      return shape === dotsOfCharacter(text) ? { text, blinks } : { text, blinks, dots: shape };
    });
    this.bitmap.set(glass.bitmap);
  }

  clear(): void {
    this.cells.fill(BLANK);
    this.bitmap.fill(0);
    this.moveTo(0, 0);
  }

  moveTo(row: number, column: number): void {
    this.position = row * this.model.columns + column;
    this.#hasWrapped = false;
  }

  /** Writes at the writing position, going on to the next row. Past the last cell, text is cut. */
  put(cell: Cell): void {
    const { columns, rows } = this.model;
    const row = Math.floor((this.position - Number(this.#hasWrapped)) / columns);
    if (cell.text === "\r") return this.moveTo(Math.min(row, rows - 1), 0);
    if (cell.text === "\n") {
      if (row + 1 >= rows) this.#scrollUp();
      return this.moveTo(Math.min(row + 1, rows - 1), 0);
    }
    if (this.position >= this.cells.length) return;
    const left = Math.floor(this.position / columns) * BITMAP_WIDTH + this.position % columns * TEXT_PITCH;
    this.bitmap.fill(0, left, left + TEXT_PITCH);
    this.cells[this.position++] = cell;
    this.#hasWrapped = this.position % columns === 0;
  }

  /** Replaces a whole row, and leaves the writing position where it is. */
  setRow(row: number, cells: readonly Cell[], indent = 0): void {
    const { columns } = this.model;
    for (let column = 0; column < columns; column++) {
      this.cells[row * columns + column] = cells[column - indent] ?? BLANK;
    }
    this.bitmap.fill(0, row * BITMAP_WIDTH, (row + 1) * BITMAP_WIDTH);
  }

  /** `hidesBlinking` gives the dark half of a blink, for a module that cannot blink by itself. */
  snapshot(hidesBlinking: boolean): Content {
    const { cells, bitmap, cursor, brightness, off } = this;
    return {
      rows: inRows(hidesBlinking ? cells.map((cell) => cell.blinks ? BLANK : cell) : cells, this.model.columns),
      position: Math.min(this.position, cells.length - 1),
      bitmap,
      cursor,
      brightness,
      off,
    };
  }

  #scrollUp(): void {
    const { columns, rows } = this.model;
    this.cells.copyWithin(0, columns);
    this.bitmap.copyWithin(0, BITMAP_WIDTH);
    this.setRow(rows - 1, []);
  }
}
