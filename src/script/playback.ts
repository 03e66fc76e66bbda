// A display on a virtual clock, whose cycles are gathered into the steps of a `Player`.
import { checkBytes } from "../argument_checks.ts";
import type { Cycle } from "../bus.ts";
import { VirtualClock } from "../clock.ts";
import { Display } from "../display.ts";
import { VfdError } from "../errors.ts";
import { Layers } from "../layers/layers.ts";
import { ANIMATION_MS, PLAYER_CYCLES, PLAYER_STEPS } from "../limits.ts";
import type { ModelSpec } from "../models/model.ts";
import { checkWhole } from "./checker.ts";
import { Canvas } from "./drawing/canvas.ts";
import type { PlayerOptions, Step } from "./player_types.ts";
import { Runner } from "./runner.ts";
import { parseScript } from "./script_text.ts";

export class Playback {
  readonly display: Display;
  readonly #clock = new VirtualClock();
  readonly #layers: Layers;
  /** Made at the first script that is fit to run, and again after one that was stopped at a limit. */
  #runner?: Runner;
  #stop = new AbortController();
  #options: PlayerOptions = {};
  #startedAt = 0;
  #steps: Step[] = [];
  /** Those that are in no step yet. After a script has failed, a real module still needs them. */
  #cycles: Cycle[] = [];
  #cycleCount = 0;

  constructor(model: ModelSpec) {
    this.display = new Display(model, {
      clock: this.#clock,
      carries: (cycle) => this.#options.carries?.(cycle) ?? true,
      onMisuse: this.#warn,
    });
    this.#layers = new Layers(this.display);
    this.display.attach({ cycle: (cycle) => this.#cycles.push(cycle), flush: () => this.#noteStep() });
  }

  async run(script: string, options: PlayerOptions): Promise<Step[]> {
    const { display, display: { model } } = this;
    const { fields, glyphs } = this.#layers.main.content.definitions;
    this.#options = options;
    const statements = parseScript(script, { name: "script", glyphs: glyphs.keys() });
    await checkWhole(statements, { ...this.#files, model, fields: [...fields.keys()] });
    this.#startedAt = this.#clock.now();
    this.#clock.startFromRealDate();
    display.seenUntil = this.#startedAt + ANIMATION_MS;
    try {
      await this.#goOn().run(statements);
      await this.#clock.until(this.#layers.main.delayedUntil);
      this.#stop.signal.throwIfAborted();
      if (this.#cycles.length > 0 || this.#ms > (this.#steps.at(-1)?.ms ?? 0)) this.#noteStep();
      return this.#steps;
    } catch (error) {
      this.#cycles = this.#steps.flatMap(({ cycles }) => cycles).concat(this.#cycles);
      throw error;
    } finally {
      this.#steps = [];
      this.#cycleCount = 0;
    }
  }

  get #ms(): number {
    // Sums of fractions of a millisecond leave a little over.
    return Math.round(1000 * (this.#clock.now() - this.#startedAt)) / 1000;
  }

  readonly #warn = (message: string) => this.#options.onWarning?.({ message });

  readonly #readFile = async (path: string): Promise<Uint8Array> => {
    const { readFile } = this.#options;
    if (!readFile) throw new VfdError("the player has no readFile option");
    let bytes: Uint8Array;
    try {
      bytes = await readFile(path);
    } catch (error) {
      throw new VfdError(error instanceof Error ? error.message : String(error));
    }
    checkBytes("readFile: its result", bytes);
    return new Uint8Array(bytes);
  };

  readonly #files = {
    readFile: this.#readFile,
    findVideo: (path: string) => ({ isPipe: false, chunks: () => this.#chunksOf(path) }),
  };

  async *#chunksOf(path: string): AsyncGenerator<Uint8Array> {
    yield await this.#readFile(path);
  }

  #goOn(): Runner {
    const { main } = this.#layers;
    if (!this.#runner) Canvas.of(main).startAfresh();
    if (!this.#runner || this.#stop.signal.aborted) {
      this.#stop = new AbortController();
      this.#runner = new Runner(main, { ...this.#files, notify: this.#warn, signal: this.#stop.signal, keeps: true });
    }
    this.#runner.canvas.resume();
    return this.#runner;
  }

  #noteStep(): void {
    const ms = this.#ms;
    const cycles = this.#steps.at(-1)?.ms === ms ? this.#steps.pop()!.cycles : [];
    this.#cycleCount += this.#cycles.length;
    for (const cycle of this.#cycles.splice(0)) cycles.push(cycle);
    this.#steps.push({ ms, glass: this.display.glass(), cycles });
    if (this.#steps.length <= PLAYER_STEPS && this.#cycleCount <= PLAYER_CYCLES) return;
    this.#stop.abort(
      new RangeError(`run: a script can have at most ${PLAYER_STEPS} steps and ${PLAYER_CYCLES} cycles`),
    );
  }
}
