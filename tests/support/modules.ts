// Talking to emulators, scripts and logs in the test's own process, on a clock that the test moves.
import * as fc from "fast-check";
import { cmd, data, Emulator, toDots, toText } from "../../mod.ts";
import { VirtualClock } from "../../src/clock.ts";
import { Display } from "../../src/display.ts";
import { Layers } from "../../src/layers/layers.ts";
import { Filter } from "../../src/logs/filter.ts";
import { Log } from "../../src/logs/log.ts";
import { LogParser } from "../../src/logs/log_parser.ts";
import { readRow } from "../../src/models/bitmap_text.ts";
import { bitmapFor } from "../../src/models/model.ts";
import { findModel, MODEL_IDS } from "../../src/models/registry.ts";
import { Runner } from "../../src/script/runner.ts";
import { readStatements } from "../../src/script/source.ts";
import { bytesOf, latin1, trimmed } from "./process.ts";

export { MODEL_IDS };
export const SEEDED = { seed: 20_261_220, numRuns: 100 };

export const rowsOf = (glass) => trimmed(toText(glass));
/** The rows as they read, on a graphic module too. */
export function textRows(glass) {
  const model = findModel(glass.model);
  if (model.kind !== "graphic") return toText(glass);
  const textOf = (_, row) => readRow(bitmapFor(model, glass), row).map(({ text }) => text).join("");
  return Array.from({ length: model.rows }, textOf);
}
export const litDots = (glass) => toDots(glass).flatMap((row, y) => row.flatMap((lit, x) => lit ? [[x, y]] : []));

/** A module at power-on. `cmd` and `data` take hex, and `text` one byte a character. */
export function powerOn(model) {
  let time = 0;
  const warnings = [];
  const emulator = new Emulator(model, { now: () => time, onWarning: ({ kind }) => warnings.push(kind) });
  const writer = (make) => (bytes) => {
    for (const byte of bytes.split(" ")) emulator.execute(make(parseInt(byte, 16)));
    return module;
  };
  const module = {
    emulator,
    warnings,
    cmd: writer(cmd),
    data: writer(data),
    text: (text) => (emulator.write(latin1(text)), module),
    wait: (ms) => (time += ms, module),
    read: (register) => emulator.execute({ type: "read", register }),
    glass: () => emulator.glass(),
    rows: () => rowsOf(emulator.glass()),
    dots: () => litDots(emulator.glass()),
    position: () => emulator.glass().cursor && [emulator.glass().cursor.row, emulator.glass().cursor.column],
  };
  return module;
}

export const rowsAfter = (model, text) => powerOn(model).text(text).rows();

/** Bytes that mean something to one module or another come up more often. */
export const anyByte = fc.oneof(
  fc.integer({ min: 0, max: 255 }),
  fc.integer({ min: 0, max: 0x1f }),
  fc.constantFrom(0x1b, 0x0c, 0x28, 0x38, 0x24, 0x40, 0x62, 0x64, 0x84, 0xfe, 0xff),
);

export const anyWrite = fc.oneof(anyByte.map(cmd), anyByte.map(data), anyByte.map(data));

export const anyCycle = fc.oneof(
  { weight: 60, arbitrary: anyWrite },
  { weight: 4, arbitrary: fc.constantFrom("cmd", "data").map((register) => ({ type: "read", register })) },
  { weight: 1, arbitrary: fc.constant({ type: "reset" }) },
);

export const manyOf = (arbitrary, maxLength = 150) => fc.array(arbitrary, { maxLength, size: "max" });

export function inPieces(bytes, size) {
  return Array.from(
    { length: Math.ceil(bytes.length / size) },
    (_, index) => bytes.slice(index * size, (index + 1) * size),
  );
}

/** Virtual time that behaves as real time does: waiting ends only when the test advances the clock. */
export class ManualClock {
  isVirtual = false;
  #time = new VirtualClock();
  now = () => this.#time.now();
  #setByMs = 0;
  #onSet = new Set();
  date = () => this.#time.date() + this.#setByMs;

  /** As a machine's time is set. */
  setDate(date) {
    this.#setByMs += date - this.date();
    for (const ring of [...this.#onSet]) ring();
  }

  onDate = (date, callback) => {
    const cancel = () => (stop(), this.#onSet.delete(ring));
    const ring = () => (cancel(), callback());
    const stop = this.after(date - this.date(), ring);
    this.#onSet.add(ring);
    return cancel;
  };

  after = (ms, callback) => this.#time.after(ms, callback);
  until = (time) =>
    time <= this.now() ? Promise.resolve() : new Promise((resolve) => this.after(time - this.now(), resolve));

  async advance(ms, stepMs = 1) {
    for (const end = this.now() + ms;; await this.#time.until(Math.min(end, this.now() + stepMs))) {
      await new Promise((resolve) => setImmediate(resolve));
      if (this.now() >= end) return;
    }
  }
}

export function newDisplay(model, options = {}) {
  const warnings = [];
  const display = new Display(findModel(model), {
    clock: new VirtualClock(),
    onMisuse: (text) => warnings.push(text),
    ...options,
  });
  const layers = new Layers(display, options);
  return Object.assign(display, { warnings, layers, main: layers.main });
}

/** Runs a script on a display, or on a new one of the named model. */
export async function play(target, script, { files = {}, page, ...more } = {}) {
  const display = typeof target === "string" ? newDisplay(target) : target;
  const options = {
    ...more,
    notify: (text) => display.warnings.push(text),
    readFile: (path) => Promise.resolve(files[path]),
    findVideo: (path) => ({
      isPipe: !(files[path] instanceof Uint8Array),
      chunks: () => files[path].next ? files[path] : [files[path]],
    }),
  };
  const runner = new Runner(page ?? display.main, page ? { ...options, keeps: true } : options);
  await runner.run(readStatements([bytesOf(script)], { name: "test.vfd", glyphs: runner.glyphs.keys() }, more.onError));
  return display;
}

/** The lines of a text that pass a filter. */
export const parseText = (text, filter = {}) => new LogParser(new Filter(filter)).parse(text.split("\n"));

export function newLog(model, options = {}, displayOptions = {}) {
  const { clock = new ManualClock() } = displayOptions;
  const display = newDisplay(model, { ...displayOptions, clock });
  display.main.initialise();
  const log = new Log(display.layers, { long: "marquee", ...options });
  const feed = log.open({ name: "test.log" }, { mayReplay: true });
  const after = async (ms, stepMs = ms > 60_000 ? 1000 : 5) => {
    await clock.advance(ms, stepMs);
    return rowsOf(display.glass());
  };
  return {
    after,
    clock,
    display,
    log,
    feed,
    /** Adds text, and gives the rows a frame later. */
    add(content) {
      feed.push(bytesOf(content));
      return after(40);
    },
  };
}
