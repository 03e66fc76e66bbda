// Every colour that is drawn in a terminal, as escape sequence parameters made once.
import { Chalk, type ChalkInstance } from "chalk";
import { HALO_STEPS, INK } from "./inks.ts";
import { apparentBrightness, mix, PHOSPHORS, type Rgb, type Theme } from "./themes.ts";

/** How many colours to use. */
export type ColorDepth = "truecolor" | "256" | "16" | "none";

export interface Palette {
  readonly depth: ColorDepth;
  /** SGR parameters by ink. */
  readonly foreground: readonly string[];
  readonly background: readonly string[];
}

const BLACK: Rgb = [0, 0, 0];
const CUBE_LEVELS = [0, 95, 135, 175, 215, 255];
const CHALK_LEVELS = { none: 0, "16": 1, "256": 2, truecolor: 3 } as const;

function colours(theme: Theme, brightness: number): Rgb[] {
  const { lit, halo } = PHOSPHORS[theme];
  const light = apparentBrightness(brightness);
  const glass = mix([3, 5, 6], halo, 0.02);
  const unlit = mix([12, 15, 16], halo, 0.06);
  const glowing = (base: Rgb) =>
    Array.from({ length: HALO_STEPS }, (_, step) => mix(base, halo, 0.3 * light * step / (HALO_STEPS - 1)));
  return [
    BLACK,
    // A dim dot loses its white core before it loses its colour.
    mix(unlit, mix(halo, lit, light), light),
    [38, 41, 45],
    [150, 156, 162],
    [92, 97, 103],
    [124, 130, 136],
    [240, 190, 70],
    [255, 100, 90],
    lit,
    ...glowing(glass),
    ...glowing(unlit),
  ];
}

/** The darkest colours of the 256 are few, and one of the wrong hue looks worse in a halo than a grey. */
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
    const candidate = index < 232 ? cube : Array(3).fill(8 + 10 * (index - 232));
    const distance = Math.hypot(...candidate.map((value, channel) => value - colour[channel]));
    if (distance < best.distance && keepsHue(colour, candidate)) best = { index, distance };
  }
  return best.index;
}

/** The parameters of the sequence with which chalk opens a style. */
function parametersOf(style: ChalkInstance): string {
  return /\[([\d;]+)m/.exec(style("x"))?.[1] ?? "";
}

/** Sixteen colours have no shades to spare for a glow. */
function basicStyles(chalk: ChalkInstance, theme: Theme, brightness: number): [ChalkInstance, ChalkInstance][] {
  const { basic } = PHOSPHORS[theme];
  const lit = brightness > 50 ? chalk[`${basic}Bright`] : chalk[basic];
  const inks = [
    chalk,
    lit,
    chalk.gray,
    chalk.white,
    chalk.gray,
    chalk.gray,
    chalk.yellow,
    chalk.redBright,
    chalk[basic],
  ];
  return [...inks, ...Array(2 * HALO_STEPS).fill(chalk.black)].map((style) => [style, chalk.bgBlack]);
}

function buildPalette(theme: Theme, depth: ColorDepth, brightness: number): Palette {
  const chalk = new Chalk({ level: CHALK_LEVELS[depth] });
  const styles = depth === "16" ? basicStyles(chalk, theme, brightness) : colours(theme, brightness).map((colour) => {
    if (depth !== "256") return [chalk.rgb(...colour), chalk.bgRgb(...colour)];
    const index = nearest256(colour);
    return [chalk.ansi256(index), chalk.bgAnsi256(index)];
  });
  const side = (index: number, reset: string) =>
    styles.map((pair, ink) => ink === INK.terminal && depth !== "none" ? reset : parametersOf(pair[index]));
  return { depth, foreground: side(0, "39"), background: side(1, "49") };
}

const palettes = new Map<string, Palette>();

export function paletteFor(theme: Theme, depth: ColorDepth, brightness: number): Palette {
  const key = `${theme} ${depth} ${brightness}`;
  if (!palettes.has(key)) palettes.set(key, buildPalette(theme, depth, brightness));
  return palettes.get(key)!;
}

export function hasShades(depth: ColorDepth): boolean {
  return depth === "truecolor" || depth === "256";
}
