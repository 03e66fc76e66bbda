// The arguments that take more than a word to read.
import { listChoices } from "../../errors.ts";
import { CELL_HEIGHT, type Dots, FULL_ROW, packDots } from "../../fonts/dots.ts";
import { CLOCK_STYLES, type ClockFace, type Region } from "../../layers/page_content.ts";
import { CURSOR_STYLES, type CursorStyle } from "../../models/glass.ts";
import type { ModelSpec } from "../../models/model.ts";
import { lookUpModel, MODEL_IDS } from "../../models/registry.ts";
import type { Location } from "./script_error.ts";
import type { Scanner } from "./scanner.ts";

export interface FieldName {
  readonly field: string;
  readonly location: Location;
}

/** A row's number, a range of them, or the name of a field or an area, as a statement has it. */
export type PlaceName = number | { readonly first: number; readonly last: number } | FieldName;

export function isFieldName(name: PlaceName | undefined): name is FieldName {
  return typeof name === "object" && "field" in name;
}

const FIELD_NAME = /^\p{L}[\p{L}\p{N}_.-]{0,63}$/u;

export function readPlace(scanner: Scanner): PlaceName {
  if (/\p{L}/u.test(scanner.peek())) {
    return { field: scanner.word("PLACE").normalize("NFC").toLowerCase(), location: scanner.location };
  }
  const range = scanner.accept(/\d{1,9}-\d{1,9}(?=[\s#]|$)/y);
  if (!range) return scanner.integer(scanner.hasMore() ? "ROW" : "PLACE", 1);
  const [first, last] = range.split("-").map(Number);
  if (first < 1 || last < first) scanner.fail("a range of rows counts from 1 and goes down the glass, as in 1-4");
  return { first, last };
}

export function oneOrMore<T>(scanner: Scanner, read: () => T): T[] {
  const items = [read()];
  while (scanner.hasMore()) items.push(read());
  return items;
}

function readPlaceName(scanner: Scanner, whose: string): string {
  const name = scanner.word("NAME").normalize("NFC").toLowerCase();
  if (!FIELD_NAME.test(name)) {
    scanner.fail(`${whose} name is a letter and then letters, digits, ., - and _, 64 at most`);
  }
  return name;
}

/** Its row and column count from 0. */
export function readField(scanner: Scanner): { name: string; region: Region } {
  const name = readPlaceName(scanner, "a field's");
  const row = scanner.integer("ROW", 1) - 1;
  const column = scanner.integer("COL", 1) - 1;
  return { name, region: { row, column, width: scanner.integer("WIDTH", 1) } };
}

export function readArea(scanner: Scanner): { name: string; region: Region } {
  const name = readPlaceName(scanner, "an area's");
  const x = scanner.integer("X");
  const y = scanner.integer("Y");
  return { name, region: { x, y, width: scanner.integer("W", 1), height: scanner.integer("H", 1) } };
}

export function readClock(scanner: Scanner): Pick<ClockFace, "style" | "hasSeconds"> {
  const word = scanner.hasMore() ? scanner.choice("style", [...CLOCK_STYLES, "seconds"]) : "row";
  if (word === "seconds") return { style: "row", hasSeconds: true };
  return { style: word, hasSeconds: scanner.hasMore() && scanner.choice("word", ["seconds"]) === "seconds" };
}

export function readScale(scanner: Scanner): readonly [number, number] {
  const scale = [scanner.number("MIN"), scanner.number("MAX")] as const;
  return scale[0] === scale[1] ? scanner.fail("MIN and MAX must differ") : scale;
}

export function readModel(scanner: Scanner): ModelSpec {
  const name = scanner.word("NAME");
  return lookUpModel(name) ?? scanner.fail(`unknown model "${name}"`, `Choose ${listChoices(MODEL_IDS)}.`);
}

/** Five marks, or two hex digits. `#` may be a mark here, since no comment looks like a row of dots. */
const DOT_ROW = /(?:[.#xo*@_01-]{5}|(?:0x)?[01]?[\da-f])(?=\s|$)/iy;

export function readGlyph(scanner: Scanner): { name: string; dots: Dots } {
  const name = scanner.word("NAME").toLowerCase();
  if (!/^[\p{L}\p{N}_-]{1,64}$/u.test(name)) scanner.fail("a glyph's name is made of letters, digits, - and _");
  const rows: number[] = [];
  for (let word; rows.length < CELL_HEIGHT && (word = scanner.accept(DOT_ROW));) {
    rows.push(
      word.length === 5
        ? parseInt(word.replace(/./g, (mark) => "._0-".includes(mark) ? "0" : "1"), 2)
        : parseInt(word, 16),
    );
  }
  if (rows.length < CELL_HEIGHT - 1) {
    scanner.fail("a glyph takes 7 or 8 rows", "Write each as five marks, such as .x.x., or in hex from 00 to 1F.");
  }
  scanner.end();
  scanner.defineGlyph(name);
  // The modules light the underline as a whole.
  return { name, dots: packDots(rows.map((bits, y) => y === CELL_HEIGHT - 1 && bits ? FULL_ROW : bits)) };
}

export function readPercent(scanner: Scanner): number {
  const percent = scanner.number("PERCENT");
  return percent >= 0 && percent <= 100 ? percent : scanner.fail("PERCENT must be from 0 to 100");
}

export function readCursorStyle(scanner: Scanner): CursorStyle {
  return scanner.accept(/(?:none|hidden)\b/iy) ? "off" : scanner.choice("cursor style", CURSOR_STYLES);
}

export function readFileName(scanner: Scanner): string {
  const file = scanner.peek() === '"' ? scanner.quoted().join("") : scanner.accept(/[^#]+/y)?.trimEnd();
  return file || scanner.fail("FILE is missing");
}

export function readData(scanner: Scanner): number[] {
  const quoted = () => [...scanner.quoted(true).join("")].map((text) => text.charCodeAt(0));
  return oneOrMore(scanner, () => scanner.peek() === '"' ? quoted() : scanner.bytes()).flat();
}
