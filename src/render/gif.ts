// deno-lint-ignore no-import-prefix -- whoever imports the library by its path has no import map
import * as gifenc from "npm:gifenc@1.0.3";
import { wrongArgument } from "../argument_checks.ts";
import { checkGlass, type Glass } from "../models/glass.ts";
import { findModel } from "../models/registry.ts";
import { Animation, type TimedGlass } from "./animation.ts";
import { Camera } from "./photo/camera.ts";
import type { Box } from "./photo/housing.ts";
import { FINE_TONES } from "./photo/tones.ts";
import { checkPictureOptions, type PngOptions } from "./png.ts";

const GIF_WIDTH = 1000;
const UNUSED_INDEX = 255;
/** A picture that is left in place for the next to be drawn over. */
const KEEP_PICTURE = 1;
/** A GIF counts a delay in 16 bits of hundredths. */
const LONGEST_DELAY_MS = 0xffff * 10;
/** Where a picture after the first has its left and top, which the library always leaves at zero. */
const CORNER_OFFSET = 9;
/**
 * Each dot changes the haze far round it a little. So a picture this brief has only every third of the glow's 176 shades,
 * and leaves a pixel that is out by less than that, which cannot be seen in motion.
 */
const IN_MOTION = { ms: 100, shadeStep: 3 };

interface GifEncoder {
  writeFrame(pixels: Uint8Array, width: number, height: number, options: object): void;
  writeHeader(): void;
  finish(): void;
  bytes(): Uint8Array;
  reset(): void;
}

interface GifLibrary {
  readonly GIFEncoder?: (options: object) => GifEncoder;
}

/** Brings `shown` up to date, and gives the box that has changed. What has not is transparent in it. */
function takeChanges(
  shown: Uint8Array,
  wanted: Uint8Array,
  width: number,
  shadeStep: number,
): Box & { pixels: Uint8Array } {
  const changes = new Uint8Array(shown.length).fill(UNUSED_INDEX);
  let left = Infinity;
  let top = Infinity;
  let right = 0;
  let bottom = 0;
  for (let pixel = 0; pixel < shown.length; pixel++) {
    if (Math.abs(wanted[pixel] - shown[pixel]) < shadeStep) continue;
    shown[pixel] = changes[pixel] = Math.round(wanted[pixel] / shadeStep) * shadeStep;
    left = Math.min(left, pixel % width);
    right = Math.max(right, pixel % width);
    bottom = Math.floor(pixel / width);
    top = Math.min(top, bottom);
  }
  // A picture has at least one pixel.
  left = Math.min(left, right);
  top = Math.min(top, bottom);
  const box = { left, top, width: right + 1 - left, height: bottom + 1 - top };
  const pixels = new Uint8Array(box.width * box.height);
  for (let y = top; y <= bottom; y++) {
    pixels.set(changes.subarray(y * width + left, y * width + right + 1), (y - top) * box.width);
  }
  return { ...box, pixels };
}

export function encodeGif(timedGlasses: readonly TimedGlass[], options: PngOptions): Iterable<Uint8Array> {
  const theme = options.theme ?? "green";
  const width = options.width ?? GIF_WIDTH;
  // Deno loads the package's CommonJS build, and the bundler its ES module.
  const library = gifenc as unknown as GifLibrary & { default: GifLibrary };
  const gif = (library.GIFEncoder ?? library.default.GIFEncoder!)({ auto: false });
  const models = new Set(timedGlasses.map(({ glass }) => glass.model));
  const cameras = new Map([...models].map((model) => [model, new Camera(findModel(model), width)]));
  const height = Math.max(...[...cameras.values()].map((camera) => camera.height));
  const shown = new Uint8Array(width * height).fill(UNUSED_INDEX);

  function* parts() {
    gif.writeHeader();
    for (const [index, { glass, phase, startMs, endMs }] of timedGlasses.entries()) {
      const camera = cameras.get(glass.model)!;
      const picture = new Uint8Array(shown.length);
      picture.set(camera.photograph(glass, phase), (height - camera.height >> 1) * width);
      const isBrief = endMs - startMs <= IN_MOTION.ms && glass.model === timedGlasses[index - 1]?.glass.model;
      const changes = takeChanges(shown, picture, width, isBrief ? IN_MOTION.shadeStep : 1);
      gif.writeFrame(changes.pixels, changes.width, changes.height, {
        first: index === 0,
        palette: index === 0 ? [...FINE_TONES.palette(theme), [0, 0, 0]] : undefined,
        delay: Math.min(LONGEST_DELAY_MS, endMs - startMs),
        transparent: index > 0,
        transparentIndex: UNUSED_INDEX,
        dispose: KEEP_PICTURE,
      });
      if (index === timedGlasses.length - 1) gif.finish();
      const bytes = gif.bytes();
      if (index > 0) {
        const corner = new DataView(bytes.buffer, bytes.byteOffset + CORNER_OFFSET);
        corner.setUint16(0, changes.left, true);
        corner.setUint16(2, changes.top, true);
      }
      yield bytes;
      gif.reset();
    }
  }
  return parts();
}

/** A glass, and when it is shown. A `Step` is one. */
export interface GifStep {
  /** In milliseconds. */
  readonly ms: number;
  /** What is shown from then on. */
  readonly glass: Glass;
}

/**
 * The steps of a `Player` as the bytes of an animated GIF, the same as `vfd run --save` writes. The steps of several
 * calls may be joined: where `ms` falls back, it counts from the step before. Throws past 10 minutes or 6,000 pictures.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Player, toGif } from "vfd";
 *
 * const steps = await new Player("cu16029").run("type Hello");
 * const gif = toGif(steps, { width: 320 });
 * assert.equal(new TextDecoder().decode(gif.subarray(0, 6)), "GIF89a");
 * ```
 */
export function toGif(steps: readonly GifStep[], options: PngOptions = {}): Uint8Array {
  if (!Array.isArray(steps) || steps.length === 0) throw wrongArgument("toGif: steps", "an array with a step", steps);
  checkPictureOptions("toGif", options);
  let startMs = 0;
  let lastMs = 0;
  const animation = new Animation({ now: () => startMs + lastMs }, (limit) => {
    throw new RangeError(`toGif: the steps are past a GIF's limit of ${limit}`);
  });
  for (const step of steps) {
    if (!Number.isFinite(step?.ms)) throw wrongArgument("toGif: the ms of each step", "a number", step?.ms);
    checkGlass("toGif", step.glass);
    if (step.ms < lastMs) startMs += lastMs;
    lastMs = step.ms;
    animation.add(() => step.glass);
  }
  const parts = [...encodeGif(animation.timedGlasses(), options)];
  const gif = new Uint8Array(parts.reduce((sum, { length }) => sum + length, 0));
  let offset = 0;
  for (const part of parts) {
    gif.set(part, offset);
    offset += part.length;
  }
  return gif;
}
