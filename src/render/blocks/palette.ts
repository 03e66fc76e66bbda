// Every colour that is drawn in a terminal, as escape sequence parameters made once.
import type { ColorDepth } from "../styles.ts";
import { apparentBrightness, mix, PHOSPHORS, type Rgb, type Theme } from "../themes.ts";
import { INK, SHADES, UNLIT_SHADE } from "./inks.ts";

export interface Palette {
  /** SGR parameters by ink. */
  readonly foreground: readonly string[];
  readonly background: readonly string[];
}

/** The standard colours in the order of their codes. */
const BASIC_NAMES = ["black", "red", "green", "yellow", "blue", "magenta", "cyan", "white"] as const;
type BasicName = `${typeof BASIC_NAMES[number]}${"" | "Bright"}`;

/** One of 16 million, of 256, or of 16. Those last are only ever drawn on black. */
type Colour = { rgb: Rgb } | { index: number } | { name: BasicName };

/** A colour's SGR parameters. */
export type ColourCodes = (colour: Colour) => { foreground: string; background: string };

/** The command asks chalk. The library cannot: loading chalk reads the environment, which needs a permission. */
const standardCodes: ColourCodes = (colour) => {
  if ("name" in colour) {
    const code = BASIC_NAMES.findIndex((name) => colour.name.startsWith(name)) +
      (colour.name.endsWith("Bright") ? 90 : 30);
    return { foreground: String(code), background: "40" };
  }
  const value = "rgb" in colour ? `2;${colour.rgb.join(";")}` : `5;${colour.index}`;
  return { foreground: `38;${value}`, background: `48;${value}` };
};

const BLACK: Rgb = [0, 0, 0];
const FIRST_GREY = 232;
const CUBE_LEVELS = [0, 95, 135, 175, 215, 255];

/** How far the brightest glow goes towards the halo's colour. */
const GLOW = 0.62;
/** How many of the 256's greys are used. A lighter glow would look like smoke. */
const GREYS = 8;

/** From 0 for unlit phosphor to 1. The shades lie closest in the dark, where the eye would see a step. */
function glowOf(shade: number): number {
  const along = (shade - UNLIT_SHADE) / (SHADES - 1 - UNLIT_SHADE);
  return along * (1 + along) / 2;
}

function colours(theme: Theme, brightness: number): Rgb[] {
  const { lit, halo } = PHOSPHORS[theme];
  const light = apparentBrightness(brightness);
  const glass = mix([3, 5, 6], halo, 0.015);
  const unlit = mix([8, 9, 10], halo, 0.05);
  const shade = (_: unknown, step: number) =>
    step < UNLIT_SHADE ? mix(glass, unlit, step / UNLIT_SHADE) : mix(unlit, halo, GLOW * glowOf(step));
  return [
    BLACK,
    // A dim dot loses its white core before it loses its colour.
    mix(unlit, mix(halo, lit, light), light),
    [40, 42, 49],
    [150, 154, 164],
    [92, 96, 106],
    [124, 130, 136],
    // These are written on the terminal's own background, which may be white.
    [196, 136, 0],
    [240, 80, 70],
    mix(halo, BLACK, 0.3),
    mix(unlit, mix(lit, [255, 255, 255], 0.55 * light), light),
    ...Array.from({ length: SHADES }, shade),
  ];
}

/** The darkest colours of the 256 are few, and one of the wrong hue looks worse than a grey. */
function keepsHue(colour: Rgb, candidate: number[]): boolean {
  const hue = ([red, green, blue]: readonly number[]) =>
    Math.atan2(Math.sqrt(3) * (green - blue), 2 * red - green - blue);
  return new Set(candidate).size === 1 || Math.cos(hue(colour) - hue(candidate)) > Math.cos(Math.PI / 8);
}

/** chalk's own rounding turns every dark shade into a bright one, so find the nearest of the 256 here. */
function nearest256(colour: Rgb): number {
  let best = { index: 0, distance: Infinity };
  for (let index = 16; index < 256; index++) {
    const cube = [36, 6, 1].map((weight) => CUBE_LEVELS[Math.floor((index - 16) / weight) % 6]);
    const candidate = index < FIRST_GREY ? cube : Array(3).fill(8 + 10 * (index - FIRST_GREY));
    const distance = Math.hypot(...candidate.map((value, channel) => value - colour[channel]));
    if (distance < best.distance && keepsHue(colour, candidate)) best = { index, distance };
  }
  return best.index;
}

/** No green of the 256 is dark enough for a glow. The first grey is the glass, and the second unlit phosphor. */
function greyOf(shade: number): number {
  return FIRST_GREY + Math.round(shade < UNLIT_SHADE ? shade / UNLIT_SHADE : 1 + (GREYS - 2) * glowOf(shade));
}

/** Sixteen colours have no shades to spare for a glow. */
function basicColours(theme: Theme, brightness: number): BasicName[] {
  const { basic } = PHOSPHORS[theme];
  const lit = brightness > 50 ? `${basic}Bright` as const : basic;
  const grey = "blackBright" as const;
  return [
    "black",
    lit,
    grey,
    "white",
    grey,
    grey,
    "yellow",
    "redBright",
    basic,
    lit,
    ...Array(SHADES).fill("black"),
  ];
}

function inksAt(depth: ColorDepth, theme: Theme, brightness: number): Colour[] {
  if (depth === "16") return basicColours(theme, brightness).map((name) => ({ name }));
  const rgbs = colours(theme, brightness);
  if (depth !== "256") return rgbs.map((rgb) => ({ rgb }));
  return rgbs.map((rgb, ink) => ({ index: ink < INK.glass ? nearest256(rgb) : greyOf(ink - INK.glass) }));
}

export function buildPalette(theme: Theme, depth: ColorDepth, brightness: number, codesOf = standardCodes): Palette {
  const codes = inksAt(depth, theme, brightness).map((colour, ink) => {
    if (depth === "none") return { foreground: "", background: "" };
    return ink === INK.terminal ? { foreground: "39", background: "49" } : codesOf(colour);
  });
  return {
    foreground: codes.map(({ foreground }) => foreground),
    background: codes.map(({ background }) => background),
  };
}

/** Braille's dots are small, and a bold font's are larger. */
export function withBoldCore({ foreground, background }: Palette): Palette {
  return { foreground: foreground.map((code, ink) => `${ink === INK.core ? 1 : 22};${code}`), background };
}

export function hasShades(depth: ColorDepth): boolean {
  return depth === "truecolor" || depth === "256";
}
