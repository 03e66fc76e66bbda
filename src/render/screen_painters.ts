import { gridLines, Painter } from "./ansi.ts";
import type { CellGrid } from "./blocks/cell_grid.ts";

const CURSOR = { hide: "\x1b[?25l", show: "\x1b[?25h" };
const FULL_SCREEN = { enter: "\x1b[?1049h\x1b[H", leave: "\x1b[?1049l" };

/** Turns grids into what one kind of terminal is sent. */
export interface ScreenPainter {
  readonly redrawMs: number;
  paint(grid: CellGrid, above: string[], isFullScreen: boolean): string;
  /** How many rows xterm.js adds when it rewraps what was painted to a width. */
  rowsAddedAt(columns: number): number;
  forget(): void;
  /** What to send after the last grid, and then to leave. */
  finish(): string;
  leave(): string;
}

/** A dumb terminal gets each picture below the last. */
export class ScrollingPainter implements ScreenPainter {
  readonly redrawMs = 1000;
  #shown = "";

  paint(grid: CellGrid, above: string[]): string {
    const picture = gridLines(grid).filter(Boolean).join("\n");
    const lines = [...above.splice(0), ...picture === this.#shown ? [] : [picture]];
    this.#shown = picture;
    return lines.map((line) => `${line}\n`).join("");
  }

  rowsAddedAt = () => 0;
  forget(): void {}
  finish = () => "";
  leave = () => "";
}

/** Draws under the prompt, or on the whole screen. */
export class InPlacePainter implements ScreenPainter {
  /** Well under a sixtieth of a second, since timers are late and a video's pictures come unevenly. */
  readonly redrawMs = 10;
  readonly #inline = new Painter();
  /** Nothing while the cursor shows. */
  #active?: Painter;

  paint(grid: CellGrid, above: string[], isFullScreen: boolean): string {
    let prefix = this.#active ? "" : CURSOR.hide;
    this.#active ??= this.#inline;
    if (isFullScreen === (this.#active === this.#inline)) {
      prefix += this.#active.removePicture() + (isFullScreen ? FULL_SCREEN.enter : FULL_SCREEN.leave);
      this.#active = isFullScreen ? new Painter() : this.#inline;
      this.#inline.forget();
    }
    return prefix + this.#active.paint(grid, isFullScreen ? [] : above.splice(0));
  }

  rowsAddedAt(columns: number): number {
    return this.#active === this.#inline ? this.#inline.rowsAddedAt(columns) : 0;
  }

  forget(): void {
    this.#active?.forget();
  }

  finish(): string {
    return this.#inline.finish();
  }

  leave(): string {
    const active = this.#active;
    this.#active = undefined;
    if (!active) return "";
    return (active === this.#inline ? active.leave() : active.removePicture() + FULL_SCREEN.leave) + CURSOR.show;
  }
}
