// The library's view of scripts. The language is loaded at the first run, so that importing the library stays quick.
import { checkOptions, wrongArgument } from "../argument_checks.ts";
import { factsOf } from "../models/emulator.ts";
import { EmulatorCore } from "../models/emulator_core.ts";
import type { Glass } from "../models/glass.ts";
import type { Model, ModelSpec } from "../models/model.ts";
import { findModel } from "../models/registry.ts";
import type { Playback } from "./playback.ts";
import type { PlayerOptions, Step } from "./player_types.ts";

const OPTIONS = { carries: "function", readFile: "function", onWarning: "function" } as const;

/**
 * Runs scripts in the language of `vfd run`, on a virtual clock. Each call goes on from the glass, the fields, the
 * glyphs and the tickers that the last has left.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Player, toText } from "vfd";
 *
 * const player = new Player("cu16029");
 * await player.run("field load 2 1 8\ncenter 1 Hello");
 * const steps = await player.run("bar load 25\nsleep 1s\nbar load 50");
 * assert.deepEqual(steps.map(({ ms }) => ms), [0, 1000]);
 * assert.deepEqual(toText(player.glass()), ["     Hello      ", "████            "]);
 * ```
 */
export class Player {
  /** The facts about the module. */
  readonly model: Model;
  readonly #spec: ModelSpec;
  readonly #options: PlayerOptions;
  #playback?: Playback;
  #lastRun: Promise<unknown> = Promise.resolve();

  /** Takes a short name or a part number, in any letter case, and throws if there is no such model. */
  constructor(model: string, options: PlayerOptions = {}) {
    checkOptions("Player", options, OPTIONS);
    this.#spec = findModel(model);
    this.#options = options;
    this.model = factsOf(this.#spec);
  }

  /**
   * Runs a script, and gives a step for each moment at which the module is written to or changes. If the script ends with
   * a sleep, a last step without cycles tells when. An endless script ends as it does under `--print`.
   *
   * A script that does not parse rejects with an error that has its `line`, and draws nothing. Calls run in turn.
   * `options` are for this call alone.
   */
  async run(script: string, options: PlayerOptions = {}): Promise<Step[]> {
    if (typeof script !== "string") throw wrongArgument("run: script", "a string", script);
    checkOptions("run", options, OPTIONS);
    const running = this.#lastRun.then(async () => {
      this.#playback ??= new (await import("./playback.ts")).Playback(this.#spec);
      return this.#playback.run(script, { ...this.#options, ...options });
    });
    this.#lastRun = running.catch(() => {});
    return await running;
  }

  /** What the module shows now. Later scripts do not change it. */
  glass(): Glass {
    return (this.#playback?.display ?? new EmulatorCore(this.#spec)).glass();
  }
}
