// What makes a well-formed statement unfit for one module or wire, found before it runs.
import { type Cycle, formatCycle } from "../bus.ts";
import { rethrowBug, type VfdError } from "../errors.ts";
import type { ModelSpec } from "../models/model.ts";
import { MODELS } from "../models/registry.ts";
import type { Wire } from "../wires/wire.ts";
import type { Image } from "./drawing/pixels.ts";
import { checkRoomForField, unknownField } from "./drawing/places.ts";
import { isFieldName, type PlaceName } from "./language/arguments.ts";
import { type Location, type OnError, passOn, ScriptError } from "./language/script_error.ts";
import type { Parsed, Syntax } from "./language/parser.ts";

/** What a statement needs of its target. */
export interface Needs {
  readonly graphic?: boolean;
  readonly place?: PlaceName;
  readonly newField?: string;
  readonly image?: string;
  readonly video?: string;
  /** Time to pass, which it cannot have in a frame. */
  readonly time?: boolean;
  /** The whole module, and a wire that carries these. */
  readonly cycles?: readonly Cycle[];
}

type Statement = Parsed<Syntax & { needs?(args: unknown): Needs }>;

export interface VideoSource {
  /** Set if its frames come in their own time. */
  readonly isPipe: boolean;
  chunks(): AsyncIterable<Uint8Array>;
}

export interface Target {
  readonly model: ModelSpec;
  /** The way to a real module, if there is one. */
  readonly wire?: Wire;
  /** Set for a named page or an alert. */
  readonly isOffMainPage?: boolean;
  /** The fields that are there before the script starts. */
  readonly fields?: readonly string[];
  readFile(path: string): Promise<Uint8Array>;
  /** It opens nothing yet, but throws if this script may not play that, or it is not there. */
  findVideo(path: string): VideoSource;
  /** Hears of each image or video that the script names, and throws if the run would overwrite it. */
  protect?(path: string): void;
}

export async function loadImage(file: string, location: Location, target: Target): Promise<Image> {
  const { decodeImage } = await import("./drawing/image.ts");
  try {
    return await decodeImage(await target.readFile(file));
  } catch (error) {
    rethrowBug(error);
    throw new ScriptError(location, `cannot show ${file}: ${error.message}`, error.hint, 1);
  }
}

export function cannotPlay(file: string, error: VfdError): [problem: string, hint?: string] {
  return [`cannot play ${file === "-" ? "standard input" : file}: ${error.message}`, error.hint];
}

export function findVideo(file: string, location: Location, target: Target): VideoSource {
  try {
    return target.findVideo(file);
  } catch (error) {
    rethrowBug(error);
    const [problem, hint] = cannotPlay(file, error);
    throw new ScriptError(location, problem, hint, error.exitStatus);
  }
}

/** Throws the first error in the script, without running any of it. */
export async function checkWhole(
  statements: AsyncIterable<Statement> | Iterable<Statement>,
  target: Target,
): Promise<void> {
  const checker = new Checker(target, true);
  for await (const statement of statements) await checker.check(statement);
}

export class Checker {
  #hasBegun = false;
  readonly #fields: Set<string>;

  /** `isAhead` is for a check of a whole file before it runs. Fields and images are otherwise looked for as it does. */
  constructor(private readonly target: Target, private readonly isAhead: boolean) {
    this.#fields = new Set(target.fields);
  }

  /** With `onError`, what is unfit inside a block is taken out of it. */
  check(statement: Statement, onError?: OnError, isInFrame = false): Promise<unknown> | undefined {
    const { keyword, row, args, location, body } = statement;
    if (row.stands === "first") return;
    const isFirst = !this.#hasBegun;
    this.#hasBegun = true;
    const needs = row.needs?.(args) ?? {};
    if (isInFrame && (needs.time || needs.cycles)) {
      const why = needs.time ? "takes time" : "is a bus statement";
      throw new ScriptError(
        location,
        `${keyword} ${why}, and so cannot be in a frame`,
        "Put it after the frame's end.",
      );
    }
    if (body) return this.#checkBody(body, onError, isInFrame || keyword === "frame");
    const file = needs.image ?? needs.video;
    if (file) this.target.protect?.(file);
    if (needs.graphic) this.#checkGraphic(statement);
    if (needs.cycles) this.#checkBus(needs.cycles, statement, isFirst);
    if (!this.isAhead) return;
    this.#checkFields(needs, location);
    if (needs.video) findVideo(needs.video, location, this.target);
    if (needs.image) return loadImage(needs.image, location, this.target);
  }

  async #checkBody(body: Statement[], onError: OnError | undefined, isInFrame: boolean): Promise<void> {
    for (const inner of body.splice(0)) {
      try {
        await this.check(inner, onError, isInFrame);
        body.push(inner);
      } catch (error) {
        passOn(error, onError);
      }
    }
  }

  #checkGraphic({ keyword, location }: Statement): void {
    const { model } = this.target;
    if (model.kind === "graphic") return;
    const hint = `Run it with -m ${MODELS.find((other) => other.kind === "graphic")!.id}.`;
    throw new ScriptError(location, `${keyword} needs a graphic module, and ${model.id} has ${model.kind}`, hint);
  }

  #checkFields({ newField, place }: Needs, location: Location): void {
    const fields = this.#fields;
    if (newField) {
      checkRoomForField(newField, fields, location);
      fields.add(newField);
    }
    if (isFieldName(place) && !fields.has(place.field)) throw unknownField(place, fields);
  }

  #checkBus(cycles: readonly Cycle[], statement: Statement, isFirst: boolean): void {
    const { wire, isOffMainPage } = this.target;
    if (isOffMainPage) {
      const problem =
        `${statement.keyword} is a bus statement, which needs the whole module, and not a page or an alert`;
      throw new ScriptError(statement.location, problem, "Send it without --page and --alert.");
    }
    if (!wire) return;
    // Every recording opens with a reset. On any wire, commands can bring the module to that same state.
    const unfit = cycles.find((cycle) => !wire.encode(cycle) && !(isFirst && cycle.type === "reset"));
    if (!unfit) return;
    const cure = unfit.type === "read"
      ? "Run it without --serial and --wire."
      : "The bridge wire carries any write and reset.";
    const message = `the ${wire.name} wire cannot carry "${formatCycle(unfit)}"`;
    throw new ScriptError(statement.location, message, `It has no ${wire.limits}. ${cure}`);
  }
}
