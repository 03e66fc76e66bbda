// The library is called from JavaScript too, where no compiler has checked what it is given.
import { listChoices } from "./errors.ts";

function describe(value: unknown): string {
  if (typeof value === "string") return `the string ${JSON.stringify(value.slice(0, 40))}`;
  if (Array.isArray(value)) return `the array ${value.length > 0 ? `[${describe(value[0])}, ...]` : "[]"}`;
  if (typeof value === "function") return "a function";
  return typeof value === "object" && value ? `an object (${value.constructor?.name})` : String(value);
}

/** `name` is the function's and the argument's, as in `write: bytes`. */
export function wrongArgument(name: string, wanted: string, value: unknown): TypeError {
  return new TypeError(`${name} must be ${wanted}, not ${describe(value)}`);
}

export function checkBytes(name: string, bytes: Uint8Array): void {
  const isNumbers = Array.isArray(bytes) && bytes.every((byte) => typeof byte === "number");
  if (!isNumbers && !(ArrayBuffer.isView(bytes) && "length" in bytes)) throw wrongArgument(name, "a Uint8Array", bytes);
}

export function checkChoice(name: string, value: unknown, choices: readonly unknown[]): void {
  if (!choices.includes(value)) throw wrongArgument(name, `one of ${choices.join(", ")}`, value);
}

/** The type of an option, its choices, or the range of a number. */
type Wanted = "function" | "boolean" | "number" | readonly string[] | NumberRange;

interface NumberRange {
  readonly least: number;
  readonly most?: number;
  readonly isWhole?: boolean;
}

function checkValue(name: string, value: unknown, wanted: Wanted): void {
  if (typeof wanted === "string") {
    const type: string = typeof value;
    if (type !== wanted) throw wrongArgument(name, `a ${wanted}`, value);
  } else if ("least" in wanted) {
    const { least, most = Infinity, isWhole } = wanted;
    const fits = typeof value === "number" && value >= least && value <= most && (!isWhole || Number.isInteger(value));
    const range = `a ${isWhole ? "whole " : ""}number from ${least}${most < Infinity ? ` to ${most}` : ""}`;
    if (!fits) throw wrongArgument(name, range, value);
  } else checkChoice(name, value, wanted);
}

/** Checks that options are an object, and that each one that is given is known, and has a value that it can take. */
export function checkOptions<Options extends object>(
  name: string,
  options: Options,
  known: Record<keyof Options, Wanted>,
): void {
  if (typeof options !== "object" || !options) throw wrongArgument(`${name}: options`, "an object", options);
  for (const [key, value] of Object.entries(options)) {
    if (value === undefined) continue;
    if (!Object.hasOwn(known, key)) {
      throw new TypeError(`${name}: there is no option "${key}"; it takes ${listChoices(Object.keys(known))}`);
    }
    const wanted = known[key as keyof Options];
    // Null has always stood for a default, except among choices.
    if (value !== null || Array.isArray(wanted)) checkValue(`${name}: ${key}`, value, wanted);
  }
}
