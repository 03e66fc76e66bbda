/**
 * Emulators, drivers and a terminal renderer for vacuum fluorescent display modules. It needs no permissions.
 *
 * An {@link Emulator} takes bus cycles and gives the {@link Glass}. Its `show` method is the driver: it works out the
 * cycles that put text there. {@link toArt}, {@link toText}, {@link toDots} and {@link toPng} draw a glass. An
 * {@link Encoder} turns cycles into bytes for a port, and a {@link Decoder} turns such bytes into cycles. A
 * {@link Player} runs the scripts of `vfd run`, and {@link toGif} makes an animation of its steps.
 *
 * @example
 * ```ts
 * import { Emulator, toArt } from "vfd";
 *
 * const module = new Emulator("cu16029");
 * module.show(["Hello, world", "27°C"]);
 * console.log(toArt(module.glass(), { theme: "amber" }));
 * ```
 *
 * @module
 */
export { type Carries, cmd, type Cycle, data, type Register } from "./src/bus.ts";
export { type DriveOptions, Emulator, type EmulatorOptions, models, type Warning } from "./src/models/emulator.ts";
export type { Cursor, CursorStyle, Glass, GlassCell } from "./src/models/glass.ts";
export type { Model, WarningKind } from "./src/models/model.ts";
export { type ArtOptions, toArt } from "./src/render/blocks/art.ts";
export { toDots, toText } from "./src/render/print_forms.ts";
export type { ColorDepth, Style } from "./src/render/styles.ts";
export type { Theme } from "./src/render/themes.ts";
export { type PngOptions, toPng } from "./src/render/png.ts";
export { type GifStep, toGif } from "./src/render/gif.ts";
export { Player } from "./src/script/player.ts";
export type { PlayerOptions, Step } from "./src/script/player_types.ts";
export { Decoder, type DecoderOptions, Encoder, type EncoderOptions, type Packet } from "./src/wires/codec.ts";
