// One screenful: the panel, the status line, and whatever a command adds.
import type { Glass, Phase } from "../models/glass.ts";
import { findModule } from "../models/registry.ts";
import { Canvas, type Size } from "../render/blocks/frame.ts";
import { INK } from "../render/blocks/inks.ts";
import { type Frame, type Look, Panel, toAscii } from "../render/blocks/panel.ts";
import type { Controls } from "./controls.ts";
import { drawStatus, type StatusItem } from "./status_line.ts";
import { type WriteText, writeText } from "./text.ts";

export interface Shot {
  readonly glass: Glass;
  readonly phase: Phase;
  readonly status: readonly StatusItem[];
  readonly hints: readonly string[];
  readonly help?: Controls["help"];
  readonly page?: Controls["page"];
}

/** A prompt above, and the status line and a prompt below. */
const ROWS_AROUND = 3;
/** The least that the console keeps for its lines and the status line. */
const PAGE_ROWS = 6;

export class Scene {
  #panel?: { key: string; panel: Panel };

  /** `redraw` is called when a scene that was composed could now be composed better. */
  constructor(private readonly look: Look, private readonly redraw: () => void) {}

  compose(shot: Shot, screen: Size): Frame {
    const { canvas: picture, palette } = this.#panelFor(shot, screen).draw(shot.glass, shot.phase);
    const wanted = Math.max(picture.rows, shot.help?.length ?? 0) + 1;
    const canvas = new Canvas(screen.columns, shot.page ? screen.rows : Math.min(screen.rows, wanted));
    const write: WriteText = (x, y, text, ink) =>
      writeText(canvas, { x, y, ink }, this.look.asciiOnly ? toAscii(text) : text, this.redraw);
    const last = canvas.rows - 1;
    canvas.paste(picture);
    shot.page?.(write, picture.rows, { columns: canvas.columns, rows: Math.max(0, last - picture.rows) });
    shot.help?.forEach(([key, meaning], index, all) => {
      const y = Math.max(0, last - all.length) + index;
      write(0, y, " ".repeat(canvas.columns), INK.terminal);
      write(1, y, key, INK.accent);
      write(14, y, meaning, INK.terminal);
    });
    if (last >= picture.rows) drawStatus(write, last, shot, { panel: picture.columns, screen: screen.columns });
    return { canvas, palette };
  }

  #panelFor({ glass, page }: Shot, { columns, rows }: Size): Panel {
    const key = `${glass.model} ${columns} ${rows} ${Boolean(page)}`;
    if (this.#panel?.key === key) return this.#panel.panel;
    const fit = (room: number) => new Panel(findModule(glass.model), this.look, { columns, rows: Math.max(1, room) });
    const heights = page ? [Math.ceil(rows * 0.55), rows - PAGE_ROWS] : [rows - ROWS_AROUND];
    let panel = fit(heights[0]);
    if (!panel.layout.art && heights[1] > heights[0]) panel = fit(heights[1]);
    this.#panel = { key, panel };
    return panel;
  }
}
