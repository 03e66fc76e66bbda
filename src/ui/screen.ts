// One screenful: the panel, the status line, and whatever a command adds.
import type { Glass, Phase } from "../models/glass.ts";
import { findModel } from "../models/registry.ts";
import { Frame, type Size } from "../render/blocks/frame.ts";
import { INK } from "../render/blocks/inks.ts";
import { type Look, Panel, toAscii } from "../render/blocks/panel.ts";
import type { Controls } from "./controls.ts";
import { drawStatus, type StatusItem } from "./status_line.ts";
import { type WriteText, writeText } from "./text.ts";

export interface ScreenState {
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

export class Screen {
  #panel?: { key: string; panel: Panel };

  /** `redraw` is called when a screen that was composed could now be composed better. */
  constructor(private readonly look: Look, private readonly redraw: () => void) {}

  compose(state: ScreenState, size: Size): Frame {
    const drawn = this.#panelFor(state, size).draw(state.glass, state.phase);
    const wanted = Math.max(drawn.rows, state.help?.length ?? 0) + 1;
    const frame = new Frame(size.columns, state.page ? size.rows : Math.min(size.rows, wanted), drawn.palette);
    const write: WriteText = (x, y, text, ink) =>
      writeText(frame, { x, y, ink }, this.look.asciiOnly ? toAscii(text) : text, this.redraw);
    const last = frame.rows - 1;
    frame.paste(drawn);
    state.page?.(write, drawn.rows, { columns: frame.columns, rows: Math.max(0, last - drawn.rows) });
    state.help?.slice(0, last).forEach(([key, meaning], index, all) => {
      const y = last - all.length + index;
      write(0, y, " ".repeat(frame.columns), INK.terminal);
      write(1, y, key, INK.accent);
      write(14, y, meaning, INK.terminal);
    });
    if (last >= drawn.rows) drawStatus(write, last, state, { panel: drawn.columns, screen: size.columns });
    return frame;
  }

  #panelFor({ glass, page }: ScreenState, { columns, rows }: Size): Panel {
    const key = `${glass.model} ${columns} ${rows} ${Boolean(page)}`;
    if (this.#panel?.key === key) return this.#panel.panel;
    const panelIn = (room: number) =>
      new Panel(findModel(glass.model), this.look, { columns, rows: Math.max(1, room) });
    const heights = page ? [Math.ceil(rows * 0.55), rows - PAGE_ROWS] : [rows - ROWS_AROUND];
    let panel = panelIn(heights[0]);
    if (!panel.fit.art && heights[1] > heights[0]) panel = panelIn(heights[1]);
    this.#panel = { key, panel };
    return panel;
  }
}
