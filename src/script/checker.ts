// What makes a well-formed statement unfit for one module or wire, found before it runs.
import { formatCycle } from "../bus.ts";
import { VfdError } from "../errors.ts";
import type { ModelSpec } from "../models/model.ts";
import type { Wire } from "../wires/wire.ts";
import { ScriptError } from "./errors.ts";
import type { Statement } from "./statements.ts";

export interface Target {
  readonly model: ModelSpec;
  /** The way to a real module, if there is one. */
  readonly wire?: Wire;
  readFile(path: string): Promise<Uint8Array>;
}

const GRAPHIC_ONLY = ["dot", "line", "box", "image"];

export async function loadImage(statement: Statement & { kind: "image" }, target: Target): Promise<Uint8Array> {
  const { decodeImage } = await import("./image.ts");
  try {
    return await decodeImage(await target.readFile(statement.file));
  } catch (error) {
    if (!(error instanceof VfdError)) throw error;
    throw new ScriptError(statement.location, `cannot show ${statement.file}: ${error.message}`, error.hint, 1);
  }
}

export class Checker {
  #hasBegun = false;

  /** `opensImages` is for a check of a whole file, ahead of running it. */
  constructor(private readonly target: Target, private readonly opensImages: boolean) {}

  async check(statement: Statement): Promise<void> {
    const { model, wire } = this.target;
    if (statement.kind === "model") return;
    const isFirst = !this.#hasBegun;
    this.#hasBegun = true;
    if (GRAPHIC_ONLY.includes(statement.kind) && model.kind !== "graphic") {
      const message = `${statement.kind} needs a graphic module, and ${model.id} has ${model.kind}`;
      throw new ScriptError(statement.location, message, "Run it with -m gu128x64.");
    }
    if (statement.kind === "image" && this.opensImages) await loadImage(statement, this.target);
    if (statement.kind === "repeat") { for (const inner of statement.body) await this.check(inner); }
    if (statement.kind !== "cycles" || !wire) return;
    // Every recording opens with a reset. On any wire, commands can bring the module to that same state.
    const unfit = statement.cycles.find((cycle) => !wire.encode(cycle) && !(isFirst && cycle.type === "reset"));
    if (!unfit) return;
    const cure = unfit.type === "read"
      ? "Run it without --serial and --wire."
      : "The bridge wire carries any write and reset.";
    const message = `the ${wire.name} wire cannot carry "${formatCycle(unfit)}"`;
    throw new ScriptError(statement.location, message, `It has no ${wire.limits}. ${cure}`);
  }
}
