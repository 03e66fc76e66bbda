import { checkChoice, checkOptions } from "../argument_checks.ts";
import { checkGlass, type Glass } from "../models/glass.ts";
import { findModel } from "../models/registry.ts";
import { type Theme, THEMES } from "./themes.ts";

const PNG_WIDTH = 1600;

/** How `toPng` draws. */
export interface PngOptions {
  /** The default is `green`. */
  readonly theme?: Theme;
}

/** The glass as a photograph, 1,600 pixels wide, in the bytes of a PNG file. */
export async function toPng(glass: Glass, options: PngOptions = {}): Promise<Uint8Array> {
  checkGlass("toPng", glass);
  checkOptions("toPng", options, {});
  const { theme = "green" } = options;
  checkChoice("toPng: theme", theme, THEMES);
  return await encodePng(glass, theme);
}

export async function encodePng(glass: Glass, theme: Theme, width = PNG_WIDTH): Promise<Uint8Array> {
  const [{ encode }, { Camera }, { FINE_TONES }] = await Promise.all([
    import("fast-png"),
    import("./photo/camera.ts"),
    import("./photo/tones.ts"),
  ]);
  const camera = new Camera(findModel(glass.model), width);
  const palette = FINE_TONES.palette(theme);
  const data = new Uint8Array(3 * camera.width * camera.height);
  camera.photograph(glass, 0).forEach((index, pixel) => data.set(palette[index], 3 * pixel));
  return encode({ width: camera.width, height: camera.height, data, channels: 3 });
}
