// One screenful: the panel, the status line, and whatever a command adds.
import type { Glass, Phase } from "../models/glass.ts";
import { findModel, MODELS } from "../models/registry.ts";
import { chooseFit, type Fit, isFolded, unfoldedColumns } from "../render/blocks/fit.ts";
import { CellGrid, type Size } from "../render/blocks/cell_grid.ts";
import { INK } from "../render/blocks/inks.ts";
import { MOSAICS } from "../render/blocks/mosaics.ts";
import { drawableStyles, type Look, Panel, toAscii } from "../render/blocks/panel.ts";
import type { PhotoMaker, PhotoPanel } from "../render/photo/photo_panel.ts";
import type { Style } from "../render/styles.ts";
import type { Controls } from "./controls.ts";
import { drawStatus, PRIORITY, type StatusItem } from "./status_line.ts";
import { type WriteText, writeText } from "./text.ts";

export interface ScreenState {
  readonly glass: Glass;
  readonly phase: Phase;
  /** Set for a photograph, which is drawn where it fits. */
  readonly maker?: PhotoMaker;
  readonly status: readonly StatusItem[];
  readonly hints: readonly string[];
  readonly help?: Controls["help"];
  readonly page?: Controls["page"];
}

/** A prompt above, and the status line and a prompt below. */
const ROWS_AROUND = 3;

/** Where a panel is drawn. */
interface Surroundings {
  readonly model: string;
  readonly size: Size;
  readonly isAboveConsole: boolean;
}

export class Screen {
  style: Style;
  #panel?: { key: string; maker?: PhotoMaker; panel: Panel | PhotoPanel; advice: StatusItem[] };

  /** `redraw` is called when a screen that was composed could now be composed better. */
  constructor(private readonly look: Look, private readonly redraw: () => void) {
    this.style = look.style;
  }

  /** The styles other than `auto` that fit, and look different from it. */
  otherStyles(surroundings: Surroundings): Style[] {
    const mosaicOf = (style: Style) => this.#blockRoom(style, surroundings).fit.art?.mosaic;
    const usual = mosaicOf("auto");
    const drawable = drawableStyles(this.look).filter((style) =>
      MOSAICS[style] !== usual && mosaicOf(style) === MOSAICS[style]
    );
    return usual ? [...drawable, "text"] : [];
  }

  /** How a model would be drawn as block art under the prompt. */
  fitOf(model: string, size: Size): Fit {
    return this.#blockRoom(this.style, { model, size, isAboveConsole: false }).fit;
  }

  compose(state: ScreenState, size: Size): CellGrid {
    const { glass, help = [] } = state;
    // The panel makes room for the list of keys. In the console, the list covers the lines instead.
    const room = { ...size, rows: size.rows - (state.page ? 0 : help.length) };
    const panel = this.#panelFor({ model: glass.model, size: room, isAboveConsole: Boolean(state.page) }, state.maker);
    const drawn = panel.draw(glass, state.phase);
    const wanted = drawn.rows + help.length + 1;
    const grid = new CellGrid(size.columns, state.page ? size.rows : Math.min(size.rows, wanted), drawn.palette);
    const write: WriteText = (x, y, text, ink, background) =>
      writeText(grid, { x, y, ink, background }, this.look.asciiOnly ? toAscii(text) : text, this.redraw);
    const last = grid.rows - 1;
    grid.paste(drawn);
    state.page?.(write, drawn.rows, { columns: grid.columns, rows: Math.max(0, last - drawn.rows) });
    grid.cropPicture(last - help.length);
    help.slice(0, last).forEach(([key, meaning], index, all) => {
      const y = last - all.length + index;
      write(0, y, " ".repeat(grid.columns), INK.terminal);
      write(1, y, key, INK.accent);
      write(14, y, meaning, INK.terminal);
    });
    // The list of keys takes the panel's room only for a moment, so advice on that would mislead.
    const status = [...state.status, ...state.help ? [] : this.#panel!.advice];
    const widths = { panel: drawn.columns, screen: size.columns };
    if (last >= drawn.rows) drawStatus(write, last, { status, hints: state.hints }, widths);
    return grid;
  }

  /** Says what would show a folded panel whole, or one that is plain text for want of room as dots. */
  #adviceOn(panel: Panel | PhotoPanel, surroundings: Surroundings): StatusItem[] {
    if (!(panel instanceof Panel) || this.style === "text" || surroundings.isAboveConsole) return [];
    if (panel.fit.art) {
      const whole = unfoldedColumns(panel.model);
      const isTooNarrow = isFolded(panel.fit) && whole > surroundings.size.columns;
      return isTooNarrow ? [{ text: `${whole} columns show it whole`, priority: PRIORITY.advice }] : [];
    }
    const fitting = MODELS.filter(({ id }) => this.#blockRoom("auto", { ...surroundings, model: id }).fit.art);
    const [largest] = fitting.sort((a, b) => b.rows * b.columns - a.rows * a.columns);
    return largest ? [{ text: `${largest.id} would fit as dots`, priority: PRIORITY.advice }] : [];
  }

  #panelFor(surroundings: Surroundings, maker?: PhotoMaker): Panel | PhotoPanel {
    const key = JSON.stringify([surroundings, this.style]);
    if (this.#panel?.key !== key || this.#panel.maker !== maker) {
      const photos = roomsOf(surroundings).values().map((room) =>
        maker?.(findModel(surroundings.model), this.look, room)
      );
      const panel = photos.find(Boolean) ?? this.#blockPanel(surroundings);
      this.#panel = { key, maker, panel, advice: this.#adviceOn(panel, surroundings) };
    }
    return this.#panel.panel;
  }

  #blockPanel(surroundings: Surroundings): Panel {
    const { style } = this;
    return new Panel(findModel(surroundings.model), { ...this.look, style }, this.#blockRoom(style, surroundings).room);
  }

  /** The room that block art takes, and how it fits there. */
  #blockRoom(style: Style, surroundings: Surroundings): { room: Size; fit: Fit } {
    const [usual, most] = roomsOf(surroundings).map((room) => ({
      room,
      fit: chooseFit(findModel(surroundings.model), style, room, drawableStyles(this.look)),
    }));
    // More room is taken for the sake of any dots at all, of the style that was named, or of solid dots for braille.
    const had = usual.fit.art?.mosaic;
    const gained = most.fit.art?.mosaic;
    const isNamed = (mosaic: unknown) => mosaic === MOSAICS[style as keyof typeof MOSAICS];
    const isBetter = !had || (gained !== had && (isNamed(gained) || had.isDotted));
    return isBetter ? most : usual;
  }
}

/** The room that a panel usually gets, and the most that it can have. */
function roomsOf({ size: { columns, rows }, isAboveConsole }: Surroundings): Size[] {
  // The console's lines get half of the screen, and the status line a row.
  const usual = isAboveConsole ? Math.floor(rows / 2) - 1 : rows - ROWS_AROUND;
  const most = isAboveConsole ? usual : usual + 1;
  return [usual, most].map((height) => ({ columns, rows: Math.max(1, height) }));
}
