// The names that rotation gives to the old copies of a log.

const COMPRESSED = String.raw`(?:\.(?:gz|xz|bz2|zst|lz4|zip))?$`;
/** The last number of an address is none. */
const NUMBERED = new RegExp(String.raw`(?:(?<!\.\d+)\.\d{1,3}|\.old|\.bak|~)${COMPRESSED}`, "i");
const DATED = new RegExp(String.raw`(?:[-._]\d{4}-?\d\d-?\d\d[\d._T-]*)?${COMPRESSED}`);

/** The name that it would have been rotated from. Nothing if it has no such ending. */
export function originalName(name: string): string | undefined {
  const original = name.replace(NUMBERED.test(name) ? NUMBERED : DATED, "");
  return original === name ? undefined : original;
}

/** A dated name is that of a live log, unless the undated one is beside it. */
export function isRotatedCopy(name: string, neighbours: ReadonlySet<string>): boolean {
  return NUMBERED.test(name) || neighbours.has(originalName(name) ?? "");
}
