// What makes a well-formed statement unfit for one module or wire, found before it runs.
import { formatCycle } from "../bus.ts";
import { VfdError } from "../errors.ts";
import type { ModelSpec } from "../models/model.ts";
import { MODELS } from "../models/registry.ts";
import type { Wire } from "../wires/wire.ts";
import { type OnError, passOn, ScriptError } from "./errors.ts";
import { isFigure } from "./figures.ts";
import { checkRoomForField, unknownField } from "./places.ts";
import type { Statement } from "./statements.ts";

export interface Target {
  readonly model: ModelSpec;
  /** The way to a real module, if there is one. */
  readonly wire?: Wire;
  /** The fields that are there before the script starts. */
  readonly fields?: readonly string[];
  readFile(path: string): Promise<Uint8Array>;
  /** Hears of each image that the script names, and throws if the run would overwrite it. */
  protect?(path: string): void;
}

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
  readonly #fields: Set<string>;

  /** `isAhead` is for a check of a whole file before it runs. Fields and images are otherwise looked for as it does. */
  constructor(private readonly target: Target, private readonly isAhead: boolean) {
    this.#fields = new Set(target.fields);
  }

  /** With `onError`, what is unfit inside a repeat is taken out of it. */
  check(statement: Statement, onError?: OnError): Promise<unknown> | undefined {
    if (statement.kind === "model") return;
    const isFirst = !this.#hasBegun;
    this.#hasBegun = true;
    if (statement.kind === "image") this.target.protect?.(statement.file);
    if (statement.kind === "image" || isFigure(statement.kind)) this.#checkGraphic(statement);
    if (statement.kind === "cycles") this.#checkWire(statement, isFirst);
    if (this.isAhead) this.#checkFields(statement);
    if (statement.kind === "image" && this.isAhead) return loadImage(statement, this.target);
    if (statement.kind === "repeat") return this.#checkBody(statement.body, onError);
  }

  async #checkBody(body: Statement[], onError?: OnError): Promise<void> {
    for (const inner of body.splice(0)) {
      try {
        await this.check(inner, onError);
        body.push(inner);
      } catch (error) {
        passOn(error, onError);
      }
    }
  }

  #checkGraphic({ kind, location }: Statement): void {
    const { model } = this.target;
    if (model.kind === "graphic") return;
    const hint = `Run it with -m ${MODELS.find((other) => other.kind === "graphic")!.id}.`;
    throw new ScriptError(location, `${kind} needs a graphic module, and ${model.id} has ${model.kind}`, hint);
  }

  #checkFields(statement: Statement): void {
    const fields = this.#fields;
    if (statement.kind === "field") {
      checkRoomForField(statement.name, fields, statement.location);
      fields.add(statement.name);
    }
    const place = "place" in statement ? statement.place : 0;
    if (typeof place !== "number" && !fields.has(place.field)) throw unknownField(place, fields);
  }

  #checkWire(statement: Statement & { kind: "cycles" }, isFirst: boolean): void {
    const { wire } = this.target;
    if (!wire) return;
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
