// Draws lit pixels and their halo as mosaic characters.
import type { Glass, Phase } from "../../models/glass.ts";
import type { Art, Fit } from "./fit.ts";
import type { Frame } from "./frame.ts";
import { HALO_STEPS, INK } from "./inks.ts";

/** The halo reaches two pixels each way. The weights sum to 16, so a blurred pixel is at most 256. */
const [CENTRE, NEAR, FAR] = [6, 4, 1];
const PADDING = 2;
/** How far a wide halo is spread along its row, in pixels. Further costs fewer bytes. */
const SPREAD = { characters: 5, graphic: 9 };
const LOWER_HALF = 0b10;

/** A halo step for each blurred value. It saturates, or a lone dot would have no halo beside a solid block's. */
function haloCurve(steps: readonly number[], scale: number): Uint8Array {
  return Uint8Array.from(
    { length: 257 },
    (_, light) => steps[Math.round((steps.length - 1) * (1 - Math.exp(-light / scale)))],
  );
}

const FINE_HALO = haloCurve(Array.from({ length: HALO_STEPS }, (_, step) => step), 75);
/** Each change of shade costs 20 bytes, and a graphic frame has thousands of cells. */
const GRAPHIC_HALO = haloCurve([0, 1, 3, 5], 45);
/** For cells two pixels wide, whose halo is spread over several letters and so is never far from its average. */
const WIDE_HALO = haloCurve([0, 2, 3, 5], 60);
/** The step at which the halo outshines unlit phosphor. */
const HIDES_UNLIT = 2;

export class GlowPainter {
  readonly #halo: Uint8Array;
  readonly #stride: number;
  readonly #origin: number;
  readonly #phosphor: Uint8Array;
  readonly #lit: Uint8Array;
  readonly #across: Uint8Array;
  readonly #blurred: Uint16Array;

  constructor(private readonly fit: Fit, private readonly art: Art, private readonly isGraphic: boolean) {
    this.#halo = art.mosaic.across > 1 ? WIDE_HALO : isGraphic ? GRAPHIC_HALO : FINE_HALO;
    this.#stride = fit.glass.columns * art.mosaic.across + 2 * PADDING;
    this.#origin = PADDING * this.#stride + PADDING;
    const pixels = this.#stride * (fit.glass.rows * art.mosaic.down + 2 * PADDING);
    this.#phosphor = new Uint8Array(pixels);
    this.#lit = new Uint8Array(pixels);
    this.#across = new Uint8Array(pixels);
    this.#blurred = new Uint16Array(pixels);
    art.pixelMap.phosphor(this.#plotter(this.#phosphor));
  }

  /** Without shades only the lit pixels are drawn. */
  paint(frame: Frame, glass: Glass, phase: Phase, hasShades: boolean): void {
    const { bezel, glass: size } = this.fit;
    const { across, down } = this.art.mosaic;
    this.art.pixelMap.light(glass, phase, this.#plotter(this.#lit.fill(0)));
    if (hasShades) this.#blur();
    for (let row = 0; row < size.rows; row++) {
      for (let column = 0; column < size.columns; column++) {
        const first = this.#origin + row * down * this.#stride + column * across;
        this.#paintCell(frame, (bezel.rows + row) * frame.columns + bezel.columns + column, first, hasShades);
      }
    }
  }

  #plotter(pixels: Uint8Array): (x: number, y: number) => void {
    const stride = this.#stride;
    const start = this.#origin + this.art.top * stride + this.art.left;
    return (x, y) => void (pixels[start + y * stride + x] = 1);
  }

  #blur(): void {
    const pass = (from: Uint8Array, to: Uint8Array | Uint16Array, step: number) => {
      for (let at = 2 * step; at < from.length - 2 * step; at++) {
        to[at] = CENTRE * from[at] + NEAR * (from[at - step] + from[at + step]) +
          FAR * (from[at - 2 * step] + from[at + 2 * step]);
      }
    };
    pass(this.#lit, this.#across, 1);
    pass(this.#across, this.#blurred, this.#stride);
    if (this.#halo === WIDE_HALO) this.#spread();
  }

  /** A cell has one colour for all its dark pixels, so a halo that followed each stroke would show as blotches. */
  #spread(): void {
    const reach = this.isGraphic ? SPREAD.graphic : SPREAD.characters;
    const [stride, blurred, row] = [this.#stride, this.#blurred, new Uint16Array(this.#stride + 2 * reach)];
    for (let start = 0; start < blurred.length; start += stride) {
      row.set(blurred.subarray(start, start + stride), reach);
      for (let x = 0; x < stride; x++) {
        let sum = 0;
        for (let away = 1 - reach; away < reach; away++) sum += row[reach + x + away] * (reach - Math.abs(away));
        blurred[start + x] = sum / reach ** 2;
      }
    }
  }

  /** A cell has two colours: lit pixels take the foreground, and the rest share what is left. */
  #paintCell(frame: Frame, cell: number, first: number, hasShades: boolean): void {
    const { across, down, characters, isDotted } = this.art.mosaic;
    const halo = this.#halo;
    let lit = 0, unlit = 0, litCount = 0, unlitCount = 0, light = 0;
    for (let y = 0, bit = 1; y < down; y++) {
      for (let at = first + y * this.#stride, end = at + across; at < end; at++, bit <<= 1) {
        light += this.#blurred[at];
        if (this.#lit[at]) lit |= bit, litCount++;
        else if (this.#phosphor[at]) unlit |= bit, unlitCount++;
      }
    }
    const step = halo[light / (across * down) | 0];
    let pattern = lit;
    let foreground: number = isDotted ? INK.core : INK.lit;
    let background = INK.glass + step;
    if (!hasShades) background = INK.glass;
    else if (halo === FINE_HALO) {
      // Many fonts draw blocks a hair short at the top, so the upper pixel is always the background.
      [foreground, background] = [this.#shadeAt(first + this.#stride), this.#shadeAt(first)];
      pattern = foreground === background ? 0 : LOWER_HALF;
    } else if (this.isGraphic || isDotted) {
      background = (2 * (litCount + unlitCount) > across * down ? INK.unlit : INK.glass) +
        (isDotted ? step >> 1 : step);
    } else if (lit !== 0) background = INK.glass + Math.max(step, HIDES_UNLIT);
    else if (step < HIDES_UNLIT && unlitCount === across * down) background = INK.unlit;
    else if (step < HIDES_UNLIT) [pattern, foreground] = [unlit, INK.unlit];
    frame.characters[cell] = characters[pattern];
    frame.foreground[cell] = foreground;
    frame.background[cell] = background;
  }

  #shadeAt(pixel: number): number {
    if (this.#lit[pixel]) return INK.lit;
    return (this.#phosphor[pixel] ? INK.unlit : INK.glass) + FINE_HALO[this.#blurred[pixel]];
  }
}
