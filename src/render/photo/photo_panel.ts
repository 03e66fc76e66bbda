import type { Glass, Phase } from "../../models/glass.ts";
import type { ModelSpec } from "../../models/model.ts";
import { CellGrid, type Size } from "../blocks/cell_grid.ts";
import { buildPalette, type Palette } from "../blocks/palette.ts";
import type { Look } from "../blocks/panel.ts";
import type { Graphics, PictureSender } from "../picture.ts";
import type { Rgb } from "../themes.ts";
import { Camera, measure } from "./camera.ts";
import { LIVE_TONES } from "./tones.ts";

/** From one dot to the next: the most in cells, past which a picture only gets dearer, and the least in pixels. */
const DOT_PITCH = { mostCells: 0.7, leastPixels: 1.8 };
/** Across. xterm drops a wider picture, and would forget one half of a split one. */
const MOST_PIXELS = { xterm: 1000, other: 2000 };

/** The panel for a model in a room, or nothing if its dots would run together there. */
export type PhotoMaker = (model: ModelSpec, look: Look, room: Size) => PhotoPanel | undefined;

/** One model at one size, as the camera's picture. */
export class PhotoPanel {
  readonly #camera: Camera;
  readonly #colours: Rgb[];
  readonly #inks: Palette;

  constructor(
    model: ModelSpec,
    { theme, color, codes }: Look,
    private readonly columns: number,
    private readonly graphics: Graphics,
    private readonly newSender: () => PictureSender,
  ) {
    this.#camera = new Camera(model, columns * graphics.cell.width, LIVE_TONES);
    this.#colours = LIVE_TONES.palette(theme);
    this.#inks = buildPalette(theme, color, 100, codes);
  }

  draw(glass: Glass, phase: Phase): CellGrid {
    const { graphics, newSender } = this;
    const { width, height } = this.#camera;
    const grid = new CellGrid(this.columns, Math.ceil(height / graphics.cell.height), this.#inks);
    const indexes = this.#camera.photograph(glass, phase);
    grid.picture = { width, height, indexes, palette: this.#colours, graphics, newSender };
    return grid;
  }
}

/** Loads the protocol that the terminal speaks. */
export async function photoMaker(graphics: Graphics): Promise<PhotoMaker> {
  const Sender = graphics.protocol === "kitty"
    ? (await import("./kitty.ts")).KittySender
    : (await import("./sixel.ts")).SixelSender;
  return (model, look, room) => {
    const { cell } = graphics;
    const { width, height, grain } = measure(model);
    const mostPixels = graphics.mayBeXterm ? MOST_PIXELS.xterm : MOST_PIXELS.other;
    const columns = Math.floor(Math.min(
      room.columns,
      room.rows * cell.height * width / height / cell.width,
      width / grain * DOT_PITCH.mostCells,
      mostPixels / cell.width,
    ));
    if (columns * cell.width / width * grain < DOT_PITCH.leastPixels) return undefined;
    return new PhotoPanel(model, look, columns, graphics, () => new Sender());
  };
}
