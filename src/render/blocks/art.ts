import { checkOptions } from "../../argument_checks.ts";
import { checkGlass, type Glass } from "../../models/glass.ts";
import { findModel } from "../../models/registry.ts";
import { gridLines } from "../ansi.ts";
import { COLOR_DEPTHS, type ColorDepth, type Style, STYLES } from "../styles.ts";
import { type Theme, THEMES } from "../themes.ts";
import type { Size } from "./cell_grid.ts";
import { type Look, Panel } from "./panel.ts";

/** How `toArt` draws. */
export interface ArtOptions {
  /** The default is `auto`, the best that fits. */
  readonly style?: Style;
  /** The default is `green`. */
  readonly theme?: Theme;
  /** The default is `truecolor`. */
  readonly color?: ColorDepth;
  /** The width to fit. The default is 80 for `auto`, and whatever any other style needs. */
  readonly columns?: number;
  /** The height to fit, by default any. */
  readonly rows?: number;
}

/** The panel of a model, as it is printed. */
export function printedPanel(model: string, look: Look, room: Partial<Size>): Panel {
  const { columns = look.style === "auto" ? 80 : Infinity, rows = Infinity } = room;
  return new Panel(findModel(model), look, { columns, rows });
}

export function artLines(glass: Glass, look: Look, room: Partial<Size>): string[] {
  return gridLines(printedPanel(glass.model, look, room).draw(glass, 0));
}

/** The glass in its bezel as Unicode block art, ready to print in a terminal. */
export function toArt(glass: Glass, options: ArtOptions = {}): string {
  checkGlass("toArt", glass);
  checkOptions("toArt", options, {
    style: STYLES,
    theme: THEMES,
    color: COLOR_DEPTHS,
    columns: { least: 0 },
    rows: { least: 0 },
  });
  const { style = "auto", theme = "green", color = "truecolor" } = options;
  return artLines(glass, { style, theme, color }, options).join("\n");
}
