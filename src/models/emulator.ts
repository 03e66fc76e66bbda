// The library's view of a module: an emulator, and a driver for it.
import { checkBytes, checkOptions, wrongArgument } from "../argument_checks.ts";
import { type Carries, CARRIES_ALL, checkCycle, type Cycle } from "../bus.ts";
import { anyAscii } from "../fonts/any_ascii.ts";
import type { Dots } from "../fonts/dots.ts";
import { EmulatorCore } from "./emulator_core.ts";
import type { Glass } from "./glass.ts";
import type { Model, WarningKind } from "./model.ts";
import { planContent } from "./planner.ts";
import { findModel, MODELS } from "./registry.ts";

/** A misuse that would puzzle someone at a real module. */
export interface Warning {
  /** Which kind. Each is reported once. */
  readonly kind: WarningKind;
  /** What happened, in a line. */
  readonly message: string;
}

/** How an emulator keeps time and reports misuse. */
export interface EmulatorOptions {
  /** The time in milliseconds, for busy flags and a till display's marquee and clock. Without it the module is always ready, and still. */
  readonly now?: () => number;
  /**
   * Makes a write during a busy time of the datasheet's a misuse of the kind `busy`. The module is switched on as the
   * emulator is made, and may be busy after that too. Without `now`, the time is the real one.
   */
  readonly timing?: boolean;
  /** Called for the first misuse of each kind. */
  readonly onWarning?: (warning: Warning) => void;
}

/** How a driver may reach the module. */
export interface DriveOptions {
  /** Whether a cycle can be sent. Where commands cannot, `cu40026` and `fu209` are moved with control codes. */
  readonly carries?: Carries;
}

export function factsOf({ id, partNumber, summary, kind, rows, columns }: Model): Model {
  return Object.freeze({ id, partNumber, summary, kind, rows, columns });
}

/** Every model that can be emulated, the default first. */
export const models: readonly Model[] = MODELS.map(factsOf);

/**
 * One module's command interpreter, starting in its power-on state.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { cmd, Emulator, toText } from "vfd";
 *
 * const module = new Emulator("cu16029");
 * module.execute(cmd(0x0c));
 * module.write(new TextEncoder().encode("Hello"));
 * assert.equal(toText(module.glass())[0], "Hello           ");
 * ```
 */
export class Emulator {
  /** The facts about the module. */
  readonly model: Model;
  readonly #core: EmulatorCore;
  readonly #now: () => number;

  /** Takes a short name or a part number, in any letter case, and throws if there is no such model. */
  constructor(model: string, options: EmulatorOptions = {}) {
    checkOptions("Emulator", options, { now: "function", timing: "boolean", onWarning: "function" });
    const spec = findModel(model);
    this.model = factsOf(spec);
    this.#now = options.now ?? (options.timing ? () => performance.now() : () => Infinity);
    this.#core = new EmulatorCore(spec, ({ kind, message }) => options.onWarning?.({ kind, message }));
    this.#core.checksTiming = Boolean(options.timing);
    if (options.timing) this.#atPresent(() => this.#core.startUp("power-on"));
  }

  /** Carries out one cycle, even during busy time. A read returns its byte. */
  execute(cycle: Cycle): number | undefined {
    checkCycle("execute: cycle", cycle);
    return this.#atPresent(() => this.#core.execute(cycle));
  }

  /** Writes bytes to the data register, which is much faster than a cycle at a time. */
  write(bytes: Uint8Array): void {
    checkBytes("write: bytes", bytes);
    this.#atPresent(() => this.#core.writeData(bytes));
  }

  /** What a cycle would mean, in the datasheet's terms, if it came next. */
  explain(cycle: Cycle): string {
    checkCycle("explain: cycle", cycle);
    return this.#atPresent(() => this.#core.explain(cycle));
  }

  /**
   * Drives the module from its present state to show these rows of text, and returns the cycles that it took: send them
   * to a real module to make it show the same. Rows that are too long are cut.
   *
   * @example
   * ```ts
   * import assert from "node:assert/strict";
   * import { cmd, data, Emulator } from "vfd";
   *
   * const module = new Emulator("m0216");
   * module.show(["12:00"]);
   * assert.deepEqual(module.show(["12:01"]), [cmd(0x84), data(0x31)]);
   * ```
   */
  show(rows: readonly string[], options: DriveOptions = {}): Cycle[] {
    if (!Array.isArray(rows) || rows.some((row) => typeof row !== "string")) {
      throw wrongArgument("show: rows", "an array of strings", rows);
    }
    checkOptions("show", options, { carries: "function" });
    const { driver } = this.#core.model;
    const taken = new Set<Dots>();
    const content = { rows: rows.map((row) => driver.shape(row, anyAscii, taken)) };
    const cycles = planContent(this.#core, content, options.carries ?? CARRIES_ALL);
    this.#core.tick(this.#now());
    for (const cycle of cycles) this.#core.execute(cycle);
    return cycles;
  }

  /** What the module shows now. Later cycles do not change it. */
  glass(): Glass {
    return this.#atPresent(() => this.#core.glass());
  }

  /** Says that no more cycles follow, and reports what that leaves wrong, such as a command cut short. */
  end(): void {
    this.#core.end();
  }

  #atPresent<T>(task: () => T): T {
    const now = this.#now();
    this.#core.tick(now);
    return this.#core.timed(now, task);
  }
}
