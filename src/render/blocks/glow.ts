// Draws lit pixels and their halo as mosaic characters.
import type { Glass, Phase } from "../../models/glass.ts";
import type { Art, Fit } from "./fit.ts";
import type { Frame } from "./frame.ts";
import { HALO_STEPS, INK } from "./inks.ts";

/** The halo reaches two pixels each way. The weights sum to 16, so a blurred pixel is at most 256. */
const [CENTRE, NEAR, FAR] = [6, 4, 1];
const PADDING = 2;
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
/** Braille's dots are small, and a strong halo would drown them. */
const DOTTED_HALO = haloCurve([0, 1, 2], 45);

export class GlowPainter {
  readonly #stride: number;
  readonly #origin: number;
  readonly #phosphor: Uint8Array;
  readonly #lit: Uint8Array;
  readonly #across: Uint8Array;
  readonly #blurred: Uint16Array;

  constructor(private readonly fit: Fit, private readonly art: Art, private readonly isGraphic: boolean) {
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
  }

  /** A cell has two colours: lit pixels take the foreground, and the rest share what is left. */
  #paintCell(frame: Frame, cell: number, first: number, hasShades: boolean): void {
    const { across, down, characters, isDotted } = this.art.mosaic;
    const halo = isDotted ? DOTTED_HALO : this.isGraphic ? GRAPHIC_HALO : FINE_HALO;
    let lit = 0, unlit = 0, darkCount = 0, unlitCount = 0, light = 0;
    for (let y = 0, bit = 1; y < down; y++) {
      for (let at = first + y * this.#stride, end = at + across; at < end; at++, bit <<= 1) {
        if (this.#lit[at]) lit |= bit;
        else {
          darkCount++;
          light += this.#blurred[at];
          if (this.#phosphor[at]) unlit |= bit, unlitCount++;
        }
      }
    }
    const step = darkCount === 0 ? halo[256] : halo[light / darkCount | 0];
    let pattern = lit;
    let foreground: number = INK.lit;
    let background = (2 * unlitCount > darkCount ? INK.unlit : INK.glass) + step;
    if (hasShades && halo === FINE_HALO) {
      if (across === 1) {
        // Many fonts draw blocks a hair short at the top, so the upper pixel is always the background.
        [foreground, background] = [this.#shadeAt(first + this.#stride), this.#shadeAt(first)];
        pattern = foreground === background ? 0 : LOWER_HALF;
      } else if (lit === 0 && unlitCount > 0 && unlitCount < darkCount) {
        [pattern, foreground, background] = [unlit, INK.unlit + step, INK.glass + step];
      }
    }
    frame.characters[cell] = characters[pattern];
    frame.foreground[cell] = foreground;
    frame.background[cell] = hasShades ? background : INK.glass;
  }

  #shadeAt(pixel: number): number {
    if (this.#lit[pixel]) return INK.lit;
    return (this.#phosphor[pixel] ? INK.unlit : INK.glass) + FINE_HALO[this.#blurred[pixel]];
  }
}
