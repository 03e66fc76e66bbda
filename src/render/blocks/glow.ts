// Draws lit pixels and their glow as mosaic characters, of which each has only two colours.
import type { Glass, Phase } from "../../models/glass.ts";
import { apparentBrightness } from "../themes.ts";
import type { Art, Fit } from "./fit.ts";
import type { CellGrid } from "./cell_grid.ts";
import { INK, SHADES, UNLIT_SHADE } from "./inks.ts";
import { LightField } from "./light.ts";

/** The lower, the sooner the glow saturates. Without that a lone dot would have none, beside a solid block's. */
const SATURATION = 0.33;
/** Braille's dots are small, and the glow of solid ones would drown them. */
const DOTTED_GLOW = 0.7;
/** Two parts of a cell that differ by fewer shades look alike, and one colour takes half the bytes. */
const VISIBLE_SHADES = 2;

const ALL_PIXELS = ~0;

export class GlowPainter {
  readonly #width: number;
  readonly #field: LightField;
  readonly #phosphor: Uint8Array;
  readonly #lit: Uint8Array;
  /** The shade of each pixel of the cell that is being drawn. */
  readonly #shades: Float32Array;

  constructor(private readonly fit: Fit, private readonly art: Art) {
    const { mosaic } = art;
    const height = fit.glass.rows * mosaic.down;
    this.#width = fit.glass.columns * mosaic.across;
    this.#field = new LightField(this.#width, height, mosaic);
    this.#phosphor = new Uint8Array(this.#width * height);
    this.#lit = new Uint8Array(this.#width * height);
    this.#shades = new Float32Array(mosaic.across * mosaic.down);
    art.pixelMap.phosphor(this.#plotter(this.#phosphor));
  }

  /** Without shades only the lit pixels are drawn. */
  paint(grid: CellGrid, glass: Glass, phase: Phase, hasShades: boolean): void {
    const { bezel, glass: size } = this.fit;
    const { mosaic, pixelMap } = this.art;
    pixelMap.light(glass, phase, this.#plotter(this.#lit.fill(0)));
    const light = this.#field.scatter(this.#lit);
    const strength = apparentBrightness(glass.brightness) * (mosaic.isDotted ? DOTTED_GLOW : 1);
    const brightestGlow = strength * (SHADES - 1 - UNLIT_SHADE);
    for (let row = 0; row < size.rows; row++) {
      for (let column = 0; column < size.columns; column++) {
        const lit = this.#readCell(row * mosaic.down * this.#width + column * mosaic.across, light, brightestGlow);
        const x = bezel.columns + column;
        const y = bezel.rows + row;
        if (!hasShades) grid.put(x, y, mosaic.characters[lit], INK.lit, INK.glass);
        else if (lit === 0) this.#paintDark(grid, x, y);
        else this.#paintLit(grid, x, y, lit);
      }
    }
  }

  #plotter(pixels: Uint8Array): (x: number, y: number) => void {
    const start = this.art.top * this.#width + this.art.left;
    return (x, y) => void (pixels[start + y * this.#width + x] = 1);
  }

  /** Fills in the cell's shades, and gives the pattern of its lit pixels. */
  #readCell(first: number, light: Float32Array, brightestGlow: number): number {
    const { across, down } = this.art.mosaic;
    let lit = 0;
    for (let y = 0; y < down; y++) {
      for (let x = 0; x < across; x++) {
        const at = first + y * this.#width + x;
        const glow = (1 + SATURATION) * light[at] / (light[at] + SATURATION);
        this.#shades[y * across + x] = UNLIT_SHADE * this.#phosphor[at] + brightestGlow * glow;
        lit |= this.#lit[at] << y * across + x;
      }
    }
    return lit;
  }

  /** The mean shade of the cell's pixels that are in a pattern. */
  #shadeOf(pattern: number): number {
    let sum = 0;
    let count = 0;
    for (let pixel = 0; pixel < this.#shades.length; pixel++) {
      if (!(pattern >> pixel & 1)) continue;
      sum += this.#shades[pixel];
      count++;
    }
    return sum / Math.max(1, count);
  }

  #paintLit(grid: CellGrid, x: number, y: number, lit: number): void {
    const { characters, isDotted, topAsBackground } = this.art.mosaic;
    // The glass shows between braille's dots, lit or not.
    const rest = inkOf(this.#shadeOf(isDotted ? ALL_PIXELS : ~lit));
    if (topAsBackground && lit & 1) grid.put(x, y, characters[characters.length - 1 - lit], rest, INK.lit);
    else grid.put(x, y, characters[lit], isDotted ? INK.core : INK.lit, rest);
  }

  /** A cell with no lit pixel has both colours for the glow, and is split in the way that is nearest the truth. */
  #paintDark(grid: CellGrid, x: number, y: number): void {
    const whole = inkOf(this.#shadeOf(ALL_PIXELS));
    grid.put(x, y, " ", whole, whole);
    let best = 0;
    for (const { pattern, character, evenness } of this.art.mosaic.splits) {
      const inside = this.#shadeOf(pattern);
      const outside = this.#shadeOf(~pattern);
      const errorSaved = evenness * (inside - outside) ** 2;
      if (Math.abs(inside - outside) < VISIBLE_SHADES || errorSaved <= best) continue;
      best = errorSaved;
      grid.put(x, y, character, inkOf(inside), inkOf(outside));
    }
  }
}

function inkOf(shade: number): number {
  return INK.glass + Math.round(shade);
}
