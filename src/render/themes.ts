/** The colour of the phosphor, or of the filter in front of it. */
export type Theme = "green" | "amber" | "blue" | "white";

export type Rgb = readonly [number, number, number];

export interface Phosphor {
  /** A lit dot at full brightness. */
  readonly lit: Rgb;
  /** The light that it scatters in the glass, which is more saturated. */
  readonly halo: Rgb;
  /** The nearest of the 16 standard colours, in its normal intensity. */
  readonly basic: "green" | "yellow" | "cyan" | "white";
}

export const PHOSPHORS: Record<Theme, Phosphor> = {
  // 505 nm lies outside sRGB; this is its hue at the lightness that a camera records.
  green: { lit: [112, 255, 208], halo: [0, 230, 160], basic: "green" },
  amber: { lit: [255, 196, 84], halo: [255, 128, 0], basic: "yellow" },
  blue: { lit: [128, 208, 255], halo: [16, 128, 255], basic: "cyan" },
  white: { lit: [240, 248, 255], halo: [170, 190, 210], basic: "white" },
};

export const THEMES = Object.keys(PHOSPHORS) as Theme[];

export function mix(from: Rgb, to: Rgb, amount: number): Rgb {
  const channel = (index: number) => Math.round(from[index] + (to[index] - from[index]) * amount);
  return [channel(0), channel(1), channel(2)];
}

/** Brightness steps cut the light in proportion, and sRGB values are not proportional to light. */
export function apparentBrightness(percent: number): number {
  return (percent / 100) ** (1 / 2.2);
}
