// Grids to escape sequences: whole, or only what differs from the grid before.
import type { CellGrid, Size } from "./blocks/cell_grid.ts";
import { INK } from "./blocks/inks.ts";
import type { Palette } from "./blocks/palette.ts";
import type { Picture, PictureSender } from "./picture.ts";

const CSI = "\x1b[";

/** Synchronised output holds the screen until the grid is whole, and without autowrap no width can break a row. */
const BEGIN_UPDATE = `${CSI}?2026h${CSI}?7l`;
const END_UPDATE = `${CSI}?7h${CSI}?2026l`;

const SAVE_CURSOR = "\x1b7";
const RESTORE_CURSOR = "\x1b8";
const END_STRING = "\x1b\\";

/** Sends a picture at a cell of the grid. Terminals differ in where that leaves the cursor, so it is put back. */
export function atCell(column: number, row: number, picture: string): string {
  return `${SAVE_CURSOR}${row ? `${CSI}${row}B` : ""}${column ? `${CSI}${column}C` : ""}${picture}${RESTORE_CURSOR}`;
}

/** What brings a terminal back to normal when only this much of a grid has reached it. */
export function closingOf(sent: string): string {
  const start = sent.lastIndexOf(SAVE_CURSOR);
  if (start <= sent.lastIndexOf(RESTORE_CURSOR)) return `${CSI}0m${END_UPDATE}`;
  const lastChunk = sent.includes("\x1b_", start) ? `\x1b_Gq=2,m=0${END_STRING}` : "";
  return END_STRING + lastChunk + RESTORE_CURSOR + END_UPDATE;
}

/** ASCII, boxes, blocks and braille: every terminal agrees on their width. After any other, the column is set afresh. */
function hasSureWidth(character: string): boolean {
  const code = character.charCodeAt(0);
  return character.length === 1 && (code < 0x7f || (code >= 0x2500 && code <= 0x259f) || code >> 8 === 0x28);
}

/** Writes cells, changing colour only when it must. */
class Pen {
  #foreground: string;
  #background: string;

  constructor(private readonly palette: Palette) {
    this.#foreground = palette.foreground[INK.terminal];
    this.#background = palette.background[INK.terminal];
  }

  cell(grid: CellGrid, index: number): string {
    const character = grid.characters[index];
    // A space shows no foreground, and a full block next to no background.
    const foreground = character === " " ? this.#foreground : this.palette.foreground[grid.foreground[index]];
    const background = character === "█" && this.#background !== this.palette.background[INK.terminal]
      ? this.#background
      : this.palette.background[grid.background[index]];
    return this.#change(foreground, background) + character;
  }

  reset(): string {
    return this.#change(this.palette.foreground[INK.terminal], this.palette.background[INK.terminal]) && `${CSI}0m`;
  }

  #change(foreground: string, background: string): string {
    const sameFront = foreground === this.#foreground;
    const sameBack = background === this.#background;
    this.#foreground = foreground;
    this.#background = background;
    if (sameFront) return sameBack ? "" : `${CSI}${background}m`;
    return sameBack ? `${CSI}${foreground}m` : `${CSI}${foreground};${background}m`;
  }
}

function isBlank(grid: CellGrid, index: number): boolean {
  return grid.characters[index] === " " && grid.background[index] === INK.terminal;
}

function widthOfRow(grid: CellGrid, row: number): number {
  let width = grid.columns;
  while (width > 0 && isBlank(grid, row * grid.columns + width - 1)) width--;
  return width;
}

/** A grid as lines of text, for output that is not drawn in place. */
export function gridLines(grid: CellGrid): string[] {
  const pen = new Pen(grid.palette);
  return Array.from({ length: grid.rows }, (_, row) => {
    const start = row * grid.columns;
    const end = start + widthOfRow(grid, row);
    let line = "";
    for (let index = start; index < end; index++) line += pen.cell(grid, index);
    return line + pen.reset();
  });
}

function looksSame(a: CellGrid, b: CellGrid, index: number): boolean {
  const character = a.characters[index];
  return character === b.characters[index] &&
    (character === " " ||
      a.palette.foreground[a.foreground[index]] === b.palette.foreground[b.foreground[index]]) &&
    (character === "█" ||
      a.palette.background[a.background[index]] === b.palette.background[b.background[index]]);
}

function paintChanges(grid: CellGrid, isUnchanged: (index: number) => boolean): string {
  const pen = new Pen(grid.palette);
  let output = "";
  let penRow = 0;
  let penColumn = 0;
  for (let row = 0, index = 0; row < grid.rows; row++) {
    for (let column = 0; column < grid.columns; column++, index++) {
      const character = grid.characters[index];
      if (character === "" || isUnchanged(index)) continue;
      if (row !== penRow) output += `${CSI}${row - penRow === 1 ? "" : row - penRow}B`;
      if (column !== penColumn) output += column === 0 ? "\r" : `${CSI}${column + 1}G`;
      output += pen.cell(grid, index);
      penRow = row;
      penColumn = hasSureWidth(character) ? column + 1 : -1;
    }
  }
  return output && output + pen.reset() + (penRow > 0 ? `${CSI}${penRow}A\r` : "\r");
}

function isSameShape(a: Picture | undefined, b: Picture | undefined): boolean {
  return a?.width === b?.width && a?.height === b?.height && a?.graphics === b?.graphics;
}

/**
 * Draws grids in place from the cursor's line down. Between grids the cursor rests at the top left, which is the one
 * spot that a terminal keeps track of when a resize rewraps its lines.
 */
export class Painter {
  #shown?: CellGrid;
  #sender?: PictureSender;
  /** How far each row has been written to since it was erased. A terminal counts even spaces when it rewraps. */
  #widths: number[] = [];

  /** What turns the last grid into this one, after printing any lines `above` it. Empty if nothing changed. */
  paint(grid: CellGrid, above: readonly string[] = []): string {
    const shown = this.#shown;
    const { columns, rows, picture } = grid;
    this.#shown = grid;
    const isPatch = shown?.columns === columns && shown.rows === rows && isSameShape(shown.picture, picture) &&
      above.length === 0;
    this.#widths = Array.from(
      { length: rows },
      (_, row) => Math.max(widthOfRow(grid, row), isPatch ? this.#widths[row] : 0),
    );
    if (isPatch) {
      const changes = paintChanges(grid, (index) => looksSame(shown, grid, index)) + this.#send(picture);
      return changes && BEGIN_UPDATE + changes + END_UPDATE;
    }
    // Erasing from the very top left would make tmux copy the screen into its history, so the first line goes by itself.
    const erase = `${this.removePicture(grid)}\r${CSI}2K${CSI}C${CSI}J\r`;
    const makeRoom = rows > 1 ? `${"\n".repeat(rows - 1)}${CSI}${rows - 1}A` : "";
    return BEGIN_UPDATE + erase + above.map((line) => `${CSI}?7h${line}${CSI}?7l\r\n`).join("") + makeRoom +
      paintChanges(grid, (index) => isBlank(grid, index)) + this.#send(picture) + END_UPDATE;
  }

  /**
   * How many rows xterm.js adds when it rewraps the last grid to a width. It works upwards, moves the cursor down by
   * what it has added, and spares a row on which the cursor then is.
   */
  rowsAddedAt(columns: number): number {
    const addTo = (added: number, width: number, row: number) =>
      row === added ? added : added + Math.max(0, Math.ceil(width / columns) - 1);
    return this.#shown ? this.#widths.reduceRight(addTo, 0) : 0;
  }

  removePicture(next?: Size): string {
    const text = this.#sender?.remove(next) ?? "";
    this.#sender = undefined;
    return text;
  }

  /** What to send after the last grid, so that its picture lasts. */
  finish(): string {
    return this.#sender?.finish() ?? "";
  }

  #send(picture: Picture | undefined): string {
    return picture ? (this.#sender ??= picture.newSender()).send(picture) : "";
  }

  /** Makes the next grid a whole one, for when the screen can no longer be trusted. */
  forget(): void {
    this.#shown = undefined;
  }

  /** Moves to the line below the grid, which stays on screen. */
  leave(): string {
    const rows = this.#shown?.rows ?? 0;
    this.forget();
    this.#sender = undefined;
    return rows === 0 ? "" : `${rows > 1 ? `${CSI}${rows - 1}B` : ""}\r\n`;
  }
}
