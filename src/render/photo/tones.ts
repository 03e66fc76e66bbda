// How light becomes the colours of a palette: shades of the phosphor, then greys for the bezel.
import { mix, PHOSPHORS, type Rgb, type Theme } from "../themes.ts";

/** The most light that a shade stands for; a lone dot has about 1. */
const WHITE = 1.3;
const LEVELS = 8192;
const LIGHTEST_GREY = 0.65;

export const LEVELS_A_LIGHT = LEVELS / WHITE;

export class Tones {
  /** The palette's index for each level of light. */
  readonly shadeOfLevel = new Uint8Array(LEVELS);

  /** A `bias` above 1 moves shades from the dots, where steps do not show, to the faint glow, where they do. */
  constructor(private readonly glows: number, private readonly greys: number, private readonly bias = 1) {
    for (let shade = 1; shade < glows; shade++) {
      this.shadeOfLevel.fill(shade, Math.ceil((LEVELS - 1) * ((shade - 0.5) / (glows - 1)) ** (2.2 * bias)));
    }
  }

  /** Most of the bezel is dark, so most of its shades are. */
  shadeOfGrey(grey: number): number {
    return this.glows + Math.round((this.greys - 1) * Math.sqrt(Math.min(1, grey / LIGHTEST_GREY)));
  }

  palette(theme: Theme): Rgb[] {
    const { lit, halo } = PHOSPHORS[theme];
    // Dim light is mostly the room's and so greyer; the brightest overexposes towards white.
    const stops: [number, Rgb][] = [
      [0, [0, 0, 0]],
      [0.13, mix([17, 20, 22], halo, 0.07)],
      [0.34, mix([4, 8, 10], halo, 0.38)],
      [0.66, mix([0, 0, 0], mix(halo, lit, 0.3), 0.85)],
      [0.88, lit],
      [1, mix(lit, [255, 255, 255], 0.6)],
    ];
    const glows = Array.from({ length: this.glows }, (_, shade) => {
      const at = (shade / (this.glows - 1)) ** this.bias;
      const next = Math.max(1, stops.findIndex(([position]) => position >= at));
      const [from, low] = stops[next - 1];
      const [to, high] = stops[next];
      return mix(low, high, (at - from) / (to - from));
    });
    const greys = Array.from(
      { length: this.greys },
      (_, shade) => mix([0, 0, 0], [238, 246, 255], LIGHTEST_GREY * (shade / (this.greys - 1)) ** 2),
    );
    return [...glows, ...greys];
  }
}

/** For files. It leaves a GIF one index for transparency. */
export const FINE_TONES = new Tones(176, 79);
/** For terminals, where each colour costs bytes. */
export const LIVE_TONES = new Tones(32, 32, 2);
