// The names that rotation gives to the old copies of a log.

const COMPRESSED = /\.(?:gz|xz|bz2|zst|lz4|zip)$/i;
const YEAR = String.raw`(?:19|20)\d\d`;
/** As `dateformat` can write it: eight digits or more, or a year with a month, a week or a day before or after it. */
const DATE = String.raw`[-._](?:\d{8}|${YEAR}[-._]?W?\d\d|(?:\d\d[-._]){1,2}${YEAR})(?:[._T-]?\d+)*`;
/** The last number of an address is none. */
const NUMBERED = /(?:(?<!\.\d+)\.\d{1,3}|\.old|\.bak|~)$/i;
const ENDING = new RegExp(`${NUMBERED.source}|${DATE}$`, "i");
/** As in `app.1.log`. Live logs have such names too. */
const BEFORE_EXTENSION = new RegExp(String.raw`(?:\.\d{1,3}|${DATE})(?=\.[a-z]+$)`, "i");

export const isCompressed = (name: string) => COMPRESSED.test(name);

function hasRotatedEnding(name: string): boolean {
  return ENDING.test(name);
}

/** The names that it may have been rotated from. Java's live log ends in `.0`. */
export function originalNames(name: string): string[] {
  const unpacked = name.replace(COMPRESSED, "");
  const original = unpacked.replace(hasRotatedEnding(unpacked) ? ENDING : BEFORE_EXTENSION, "");
  return original === name ? [] : [original, `${original}.0`].filter((each) => each !== name);
}

/** A dated name, or one that ends in `.0`, is that of a live log, unless the plain one is beside it. */
export function isRotatedCopy(name: string, neighbours: ReadonlySet<string>): boolean {
  const unpacked = name.replace(COMPRESSED, "");
  if (NUMBERED.test(unpacked) && !name.endsWith(".0")) return true;
  if (unpacked !== name && hasRotatedEnding(unpacked)) return true;
  const original = unpacked.replace(ENDING, "");
  return original !== name && neighbours.has(original);
}
