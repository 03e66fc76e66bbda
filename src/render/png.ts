import { checkOptions } from "../argument_checks.ts";
import { PICTURE_WIDTHS } from "../limits.ts";
import { checkGlass, type Glass } from "../models/glass.ts";
import { findModel } from "../models/registry.ts";
import { type Theme, THEMES } from "./themes.ts";

const PNG_WIDTH = 1600;

/** How `toPng` and `toGif` draw. */
export interface PngOptions {
  /** The default is `green`. */
  readonly theme?: Theme;
  /** In pixels, from 64 to 4096. The default is 1,600 for a PNG, and 1,000 for a GIF. */
  readonly width?: number;
}

export function checkPictureOptions(name: string, options: PngOptions): void {
  checkOptions(name, options, { theme: THEMES, width: { ...PICTURE_WIDTHS, isWhole: true } });
}

/** The glass as a photograph, in the bytes of a PNG file. */
export async function toPng(glass: Glass, options: PngOptions = {}): Promise<Uint8Array> {
  checkGlass("toPng", glass);
  checkPictureOptions("toPng", options);
  const [{ encode }, { Camera }, { FINE_TONES }] = await Promise.all([
    import("fast-png"),
    import("./photo/camera.ts"),
    import("./photo/tones.ts"),
  ]);
  const camera = new Camera(findModel(glass.model), options.width ?? PNG_WIDTH);
  const palette = FINE_TONES.palette(options.theme ?? "green");
  const data = new Uint8Array(3 * camera.width * camera.height);
  const indexes = camera.photograph(glass, 0);
  for (let pixel = 0; pixel < indexes.length; pixel++) {
    const colour = palette[indexes[pixel]];
    for (let channel = 0; channel < 3; channel++) data[3 * pixel + channel] = colour[channel];
  }
  return encode({ width: camera.width, height: camera.height, data, channels: 3 });
}
