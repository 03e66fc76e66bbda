// Pixels in a terminal: what a grid holds, and what either protocol does with it.
import type { Rgb } from "./themes.ts";

export interface Pixels {
  readonly width: number;
  readonly height: number;
}

/** How a terminal shows pictures. */
export interface Graphics {
  readonly protocol: "kitty" | "sixel";
  /** The size of a cell. */
  readonly cell: Pixels;
  /** Set if that size is a guess, so that the terminal has to scale the picture. */
  readonly isCellGuessed?: boolean;
  /** Set unless it has named itself as another terminal. xterm takes only small pictures, and keeps few. */
  readonly mayBeXterm?: boolean;
  /** Set if a picture must be deleted before another takes its place, or the terminal leaks memory. */
  readonly needsDeleting?: boolean;
}

/** A picture at the top left of a grid, a whole number of cells wide. */
export interface Picture extends Pixels {
  /** Indexes into the palette, row by row. */
  readonly indexes: Uint8Array;
  readonly palette: readonly Rgb[];
  readonly graphics: Graphics;
  readonly newSender: () => PictureSender;
}

/** Keeps one place in a terminal showing a picture of one size. The cursor is at its top left before and after. */
export interface PictureSender {
  /** What turns the picture there into this one. */
  send(picture: Picture): string;
  /** Makes the picture last after vfd has gone. */
  finish(): string;
  /** Takes away what erasing the text would leave. `next` is the grid that takes its place. */
  remove(next?: { readonly columns: number; readonly rows: number }): string;
}
