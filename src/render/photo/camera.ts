// Photographs the glass at its true proportions. Light adds up, so a frame costs only the dots that changed.
import type { Glass, Phase } from "../../models/glass.ts";
import type { ModelSpec } from "../../models/model.ts";
import { mix, PHOSPHORS, type Rgb, type Theme } from "../themes.ts";
import { type Anode, type Outline, type Tube, tubeOf } from "./anodes.ts";
import { BEZEL, buildHousing, type Housing } from "./housing.ts";
import { fillOutline, noise, Plane } from "./raster.ts";

/** A picture's palette: shades of the phosphor, then greys for the bezel, then one index that is never used. */
const GLOW_SHADES = 176;
const GREY_SHADES = 79;
export const UNUSED_INDEX = GLOW_SHADES + GREY_SHADES;

/** Dark glass around the phosphor, in millimetres. */
const MARGIN = { across: 5, down: 4.5 };
/** Scattering in the glass: each layer's reach, in grains of the tube, and its strength. */
const BLOOM = [{ reach: 0.3, strength: 0.2 }, { reach: 0.9, strength: 0.13 }, { reach: 2.2, strength: 0.11 }];
/** Room light on unlit phosphor. */
const UNLIT = 0.011;
/** The most light that a shade stands for; a lone dot has about 1. */
const WHITE = 1.3;
const SUBPIXELS = 3;
const LEVELS = 8192;

const SHADE_OF_LEVEL = Float32Array.from(
  { length: LEVELS },
  (_, level) => (GLOW_SHADES - 1) * (level / (LEVELS - 1)) ** (1 / 2.2),
);

export function photoPalette(theme: Theme): Rgb[] {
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
  const glow = Array.from({ length: GLOW_SHADES }, (_, shade) => {
    const at = shade / (GLOW_SHADES - 1);
    const next = Math.max(1, stops.findIndex(([position]) => position >= at));
    const [[from, low], [to, high]] = [stops[next - 1], stops[next]];
    return mix(low, high, (at - from) / (to - from));
  });
  const greys = Array.from({ length: GREY_SHADES }, (_, shade) => mix([0, 0, 0], [238, 246, 255], greyOfShade(shade)));
  return [...glow, ...greys, [0, 0, 0]];
}

/** Most of the bezel is dark, so most of its shades are. */
function greyOfShade(shade: number): number {
  return 0.65 * (shade / (GREY_SHADES - 1)) ** 1.5;
}

function shadeOfGrey(grey: number): number {
  return Math.min(GREY_SHADES - 1, Math.round((GREY_SHADES - 1) * (grey / 0.65) ** (1 / 1.5)));
}

interface Sprite {
  readonly phosphor: Plane;
  readonly light: Plane;
}

export class Camera {
  readonly width: number;
  readonly height: number;
  readonly #tube: Tube;
  readonly #scale: number;
  readonly #padding: number;
  readonly #housing: Housing;
  readonly #light: Plane;
  readonly #pixels: Uint8Array;
  readonly #sprites = new Map<Outline, Sprite[]>();
  #lit: boolean[] = [];

  /** The picture is `width` pixels wide, and as high as the module's shape makes it. */
  constructor(model: ModelSpec, width: number) {
    const tube = this.#tube = tubeOf(model);
    const scale = this.#scale = width / (tube.width + 2 * (MARGIN.across + BEZEL.side));
    const window = {
      left: BEZEL.side * scale,
      top: BEZEL.top * scale,
      width: (tube.width + 2 * MARGIN.across) * scale,
      height: (tube.height + 2 * MARGIN.down) * scale,
    };
    this.width = width;
    this.height = Math.round(window.height + (BEZEL.top + BEZEL.bottom) * scale);
    this.#padding = Math.ceil(3 * BLOOM.at(-1)!.reach * tube.grain * scale);
    this.#housing = buildHousing(width, this.height, window, scale, model.partNumber);
    this.#light = new Plane(width, this.height);
    this.#pixels = Uint8Array.from(this.#housing.bezel.values, (grey) => GLOW_SHADES + shadeOfGrey(Math.max(0, grey)));
    tube.anodes.forEach((anode, index) =>
      this.#stamp(this.#housing.ambient, anode, "phosphor", UNLIT * (0.9 + 0.2 * noise(index, 1)))
    );
  }

  /** Palette indexes, row by row. They are valid until the next photograph. */
  photograph(glass: Glass, phase: Phase): Uint8Array {
    const lit = this.#tube.lit(glass, phase);
    this.#tube.anodes.forEach((anode, index) => {
      if (lit[index] === Boolean(this.#lit[index])) return;
      // No two dots of a real tube are equally bright.
      this.#stamp(this.#light, anode, "light", (lit[index] ? 1 : -1) * (0.9 + 0.14 * noise(index)));
    });
    this.#lit = lit;

    const [bezel, ambient, clarity] = [
      this.#housing.bezel.values,
      this.#housing.ambient.values,
      this.#housing.clarity.values,
    ];
    const [light, pixels] = [this.#light.values, this.#pixels];
    const gain = glass.brightness / 100;
    for (let index = 0; index < pixels.length; index++) {
      if (bezel[index] >= 0) continue;
      const level = (ambient[index] + gain * light[index] * clarity[index]) * (LEVELS / WHITE);
      pixels[index] = SHADE_OF_LEVEL[Math.max(0, Math.min(LEVELS - 1, level | 0))] + 0.5;
    }
    return pixels;
  }

  #stamp(plane: Plane, { outline, at }: Anode, layer: keyof Sprite, weight: number): void {
    const x = Math.round((BEZEL.side + MARGIN.across + at[0]) * this.#scale * SUBPIXELS);
    const y = Math.round((BEZEL.top + MARGIN.down + at[1]) * this.#scale * SUBPIXELS);
    if (!this.#sprites.has(outline)) this.#sprites.set(outline, []);
    const sprite = this.#sprites.get(outline)![y % SUBPIXELS * SUBPIXELS + x % SUBPIXELS] ??= this.#buildSprite(
      outline,
      x % SUBPIXELS / SUBPIXELS,
      y % SUBPIXELS / SUBPIXELS,
    );
    plane.add(
      sprite[layer],
      Math.floor(x / SUBPIXELS) - this.#padding,
      Math.floor(y / SUBPIXELS) - this.#padding,
      weight,
    );
  }

  #buildSprite(outline: Outline, shiftX: number, shiftY: number): Sprite {
    const [scale, padding] = [this.#scale, this.#padding];
    const points = outline.map(([x, y]) => [x * scale + padding + shiftX, y * scale + padding + shiftY] as const);
    const [width, height] = [0, 1].map((axis) => Math.ceil(Math.max(...points.map((point) => point[axis]))) + padding);
    const [phosphor, light] = [new Plane(width, height), new Plane(width, height)];
    fillOutline(phosphor, points, Math.max(1, 0.1 * scale));
    light.add(phosphor, 0, 0, 0.9);
    for (const { reach, strength } of BLOOM) {
      light.add(phosphor.blurred(reach * this.#tube.grain * scale), 0, 0, strength);
    }
    return { phosphor, light };
  }
}
