// The files that --save writes, each as the parts of its content.
import type { Glass } from "../models/glass.ts";
import { findModel } from "../models/registry.ts";
import type { TimedGlass } from "./animation.ts";
import { Painter } from "./ansi.ts";
import { type Look, Panel } from "./blocks/panel.ts";
import { Camera } from "./photo/camera.ts";
import { FINE_TONES } from "./photo/tones.ts";
import { toPng } from "./png.ts";

const GIF_WIDTH = 1000;
/** The terminal that a cast is drawn for, at the most. */
const CAST_ROOM = { columns: 140, rows: 40 };
const UNUSED_INDEX = 255;
/** A GIF frame that is left in place for the next to be drawn over. */
const KEEP_FRAME = 1;
/** A GIF counts a delay in 16 bits of hundredths. */
const LONGEST_DELAY_MS = 0xffff * 10;

export async function encodePng(glass: Glass, { theme }: Look): Promise<Iterable<Uint8Array>> {
  return [await toPng(glass, { theme })];
}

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

export async function encodeGif(timedGlasses: readonly TimedGlass[], { theme }: Look): Promise<Iterable<Uint8Array>> {
  // Deno loads the package's CommonJS build, and the bundler its ES module.
  const gifenc = await import("gifenc") as unknown as GifLibrary & { default: GifLibrary };
  const gif = (gifenc.GIFEncoder ?? gifenc.default.GIFEncoder!)({ auto: false });
  const models = new Set(timedGlasses.map(({ glass }) => glass.model));
  const cameras = new Map([...models].map((model) => [model, new Camera(findModel(model), GIF_WIDTH)]));
  const height = Math.max(...[...cameras.values()].map((camera) => camera.height));
  const shown = new Uint8Array(GIF_WIDTH * height).fill(UNUSED_INDEX);

  function* parts() {
    gif.writeHeader();
    for (const [index, { glass, phase, startMs, endMs }] of timedGlasses.entries()) {
      const camera = cameras.get(glass.model)!;
      const frame = new Uint8Array(shown.length);
      frame.set(camera.photograph(glass, phase), (height - camera.height >> 1) * GIF_WIDTH);
      // What has not changed is left transparent, which compresses to almost nothing.
      for (let pixel = 0; pixel < frame.length; pixel++) {
        if (frame[pixel] === shown[pixel]) frame[pixel] = UNUSED_INDEX;
        else shown[pixel] = frame[pixel];
      }
      gif.writeFrame(frame, GIF_WIDTH, height, {
        first: index === 0,
        palette: index === 0 ? [...FINE_TONES.palette(theme), [0, 0, 0]] : undefined,
        delay: Math.min(LONGEST_DELAY_MS, endMs - startMs),
        transparent: index > 0,
        transparentIndex: UNUSED_INDEX,
        dispose: KEEP_FRAME,
      });
      if (index === timedGlasses.length - 1) gif.finish();
      yield gif.bytes();
      gif.reset();
    }
  }
  return parts();
}

/** asciicast version 2. */
export function* encodeCast(timedGlasses: readonly TimedGlass[], look: Look): Iterable<Uint8Array> {
  const models = new Set(timedGlasses.map(({ glass }) => glass.model));
  const panels = new Map([...models].map((model) => [model, new Panel(findModel(model), look, CAST_ROOM)]));
  const most = (side: "columns" | "rows") => Math.max(...[...panels.values()].map(({ fit }) => fit[side]));
  const line = (value: unknown) => new TextEncoder().encode(`${JSON.stringify(value)}\n`);
  const painter = new Painter();
  yield line({ version: 2, width: most("columns"), height: most("rows") + 1, env: { TERM: "xterm-256color" } });
  yield line([0, "o", "\x1b[?25l"]);
  for (const { glass, phase, startMs } of timedGlasses) {
    const output = painter.paint(panels.get(glass.model)!.draw(glass, phase));
    if (output) yield line([startMs / 1000, "o", output]);
  }
  yield line([timedGlasses.at(-1)!.endMs / 1000, "o", `${painter.leave()}\x1b[?25h`]);
}
