// The library is called from JavaScript too, where no compiler has checked what it is given.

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

/** Checks that options are an object, and the type of each that is given. */
export function checkOptions(name: string, options: object, types: Record<string, string>): void {
  if (typeof options !== "object" || !options) throw wrongArgument(`${name}: options`, "an object", options);
  for (const [key, type] of Object.entries(types)) {
    const value = (options as Record<string, unknown>)[key];
    if (value != null && typeof value !== type) throw wrongArgument(`${name}: ${key}`, `a ${type}`, value);
  }
}
