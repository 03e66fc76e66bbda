// The statements of the language, and how each is written.
import { cmd, type Cycle, data, RESET } from "../bus.ts";
import { listChoices } from "../errors.ts";
import { CELL_HEIGHT, type Dots, FULL_ROW, packDots } from "../fonts/dots.ts";
import { CURSOR_STYLES, type CursorStyle } from "../models/glass.ts";
import type { ModelSpec } from "../models/model.ts";
import { lookUpModel, MODEL_IDS } from "../models/registry.ts";
import type { Location } from "./errors.ts";
import type { Figure } from "./figures.ts";
import type { PlaceName, Region, Scale } from "./places.ts";
import type { Scanner, Text } from "./scanner.ts";

export type Alignment = "row" | "center" | "right";
type TextInPlace = Alignment | "marquee" | "ticker" | "big";

export type Action =
  | { kind: "model"; model: ModelSpec }
  | { kind: "clear" | "on" | "off" | "end" | "wait" }
  | { kind: "at"; row: number; column: number }
  | { kind: "print" | "blink" | "type"; text: Text }
  | { kind: "field"; name: string; region: Region }
  | { kind: TextInPlace; place: PlaceName; text: Text }
  | { kind: "expect"; place: PlaceName; text: Text }
  | { kind: "scale"; place: PlaceName; scale: Scale }
  | { kind: "speed" | "sleep"; ms: number }
  | { kind: "bar" | "plot"; place: PlaceName; value: number }
  | { kind: "spark"; place: PlaceName; values: number[] }
  | { kind: "glyph"; name: string; dots: Dots }
  | { kind: "brightness"; percent: number }
  | { kind: "cursor"; style: CursorStyle }
  | { kind: Figure; numbers: number[] }
  | { kind: "image"; file: string }
  | { kind: "repeat"; times: number; body: Statement[] }
  | { kind: "cycles"; cycles: Cycle[] };

export type Statement = Action & { readonly location: Location };

interface Syntax {
  /** The arguments, as the reference writes them. */
  readonly takes: string;
  parse(scanner: Scanner): Action;
}

function row(scanner: Scanner): number {
  return scanner.integer("ROW", 1);
}

const FIELD_NAME = /^\p{L}[\p{L}\p{N}_.-]{0,63}$/u;

function place(scanner: Scanner): PlaceName {
  if (!/\p{L}/u.test(scanner.peek())) return scanner.integer(scanner.hasMore() ? "ROW" : "PLACE", 1);
  return { field: scanner.word("PLACE").normalize("NFC").toLowerCase(), location: scanner.location };
}

function oneOrMore<T>(scanner: Scanner, read: () => T): T[] {
  const items = [read()];
  while (scanner.hasMore()) items.push(read());
  return items;
}

const bare = (kind: "clear" | "on" | "off" | "end" | "wait"): Syntax => ({ takes: "", parse: () => ({ kind }) });

const atPosition = (kind: "print" | "blink" | "type"): Syntax => ({
  takes: "TEXT",
  parse: (scanner) => ({ kind, text: scanner.text() }),
});

const inPlace = (kind: TextInPlace | "expect"): Syntax => ({
  takes: "PLACE TEXT",
  parse: (scanner) => ({ kind, place: place(scanner), text: scanner.text() }),
});

const gauge = (kind: "bar" | "plot"): Syntax => ({
  takes: "PLACE NUMBER",
  parse: (scanner) => ({ kind, place: place(scanner), value: scanner.value() }),
});

const timed = (kind: "speed" | "sleep"): Syntax => ({
  takes: "DURATION",
  parse: (scanner) => ({ kind, ms: scanner.duration(kind === "sleep" ? "s" : "") }),
});

const figure = (kind: Figure, takes: string): Syntax => ({
  takes,
  parse: (scanner) => ({
    kind,
    numbers: takes.split(" ").map((name) => scanner.integer(name, "WH".includes(name) ? 0 : undefined)),
  }),
});

function parseField(scanner: Scanner): Action {
  const name = scanner.word("NAME").normalize("NFC").toLowerCase();
  if (!FIELD_NAME.test(name)) {
    scanner.fail("a field's name is a letter and then letters, digits, ., - and _, 64 at most");
  }
  const [row, column, width] = ["ROW", "COL", "WIDTH"].map((what) => scanner.integer(what, 1));
  return { kind: "field", name, region: { row: row - 1, column: column - 1, width } };
}

function parseScale(scanner: Scanner): Action {
  const action = {
    kind: "scale",
    place: place(scanner),
    scale: [scanner.number("MIN"), scanner.number("MAX")],
  } as const;
  return action.scale[0] === action.scale[1] ? scanner.fail("MIN and MAX must differ") : action;
}

function parseModel(scanner: Scanner): Action {
  const name = scanner.word("NAME");
  return {
    kind: "model",
    model: lookUpModel(name) ?? scanner.fail(`unknown model "${name}"`, `Choose ${listChoices(MODEL_IDS)}.`),
  };
}

/** Five marks, or two hex digits. `#` may be a mark here, since no comment looks like a row of dots. */
const DOT_ROW = /(?:[.#xo*@_01-]{5}|(?:0x)?[01]?[\da-f])(?=\s|$)/iy;

function parseGlyph(scanner: Scanner): Action {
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
  // The modules light the underline as a whole.
  return {
    kind: "glyph",
    name,
    dots: packDots(rows.map((bits, y) => y === CELL_HEIGHT - 1 && bits ? FULL_ROW : bits)),
  };
}

function parseBrightness(scanner: Scanner): Action {
  const percent = scanner.number("PERCENT");
  return percent >= 0 && percent <= 100
    ? { kind: "brightness", percent }
    : scanner.fail("PERCENT must be from 0 to 100");
}

function parseCursor(scanner: Scanner): Action {
  if (scanner.accept(/(?:none|hidden)\b/iy)) return { kind: "cursor", style: "off" };
  return { kind: "cursor", style: scanner.choice("cursor style", CURSOR_STYLES) };
}

function parseImage(scanner: Scanner): Action {
  const file = scanner.peek() === '"' ? scanner.quoted().join("") : scanner.accept(/[^#]+/y)?.trimEnd();
  return { kind: "image", file: file || scanner.fail("FILE is missing") };
}

function parseData(scanner: Scanner): Action {
  const bytes = oneOrMore(
    scanner,
    () =>
      scanner.peek() === '"' ? [...scanner.quoted(true).join("")].map((text) => text.charCodeAt(0)) : scanner.bytes(),
  );
  return { kind: "cycles", cycles: bytes.flat().map(data) };
}

export const SYNTAX: ReadonlyMap<string, Syntax> = new Map(Object.entries<Syntax>({
  model: { takes: "NAME", parse: parseModel },
  clear: bare("clear"),
  at: { takes: "ROW COL", parse: (scanner) => ({ kind: "at", row: row(scanner), column: scanner.integer("COL", 1) }) },
  print: atPosition("print"),
  blink: atPosition("blink"),
  type: atPosition("type"),
  field: { takes: "NAME ROW COL WIDTH", parse: parseField },
  row: inPlace("row"),
  center: inPlace("center"),
  right: inPlace("right"),
  big: inPlace("big"),
  marquee: inPlace("marquee"),
  ticker: inPlace("ticker"),
  speed: timed("speed"),
  bar: gauge("bar"),
  spark: {
    takes: "PLACE NUMBER...",
    parse: (scanner) => ({ kind: "spark", place: place(scanner), values: oneOrMore(scanner, () => scanner.value()) }),
  },
  plot: gauge("plot"),
  scale: { takes: "PLACE MIN MAX", parse: parseScale },
  glyph: { takes: "NAME DOTS...", parse: parseGlyph },
  brightness: { takes: "PERCENT", parse: parseBrightness },
  cursor: { takes: "STYLE", parse: parseCursor },
  on: bare("on"),
  off: bare("off"),
  dot: figure("dot", "X Y"),
  line: figure("line", "X1 Y1 X2 Y2"),
  box: figure("box", "X Y W H"),
  fill: figure("fill", "X Y W H"),
  erase: figure("erase", "X Y W H"),
  image: { takes: "FILE", parse: parseImage },
  sleep: timed("sleep"),
  wait: bare("wait"),
  repeat: {
    takes: "N, or repeat forever",
    parse: (scanner) => ({
      kind: "repeat",
      times: scanner.accept(/forever\b/iy) ? Infinity : scanner.integer("N", 0),
      body: [],
    }),
  },
  end: bare("end"),
  expect: inPlace("expect"),
  cmd: {
    takes: "XX...",
    parse: (scanner) => ({ kind: "cycles", cycles: oneOrMore(scanner, () => scanner.bytes()).flat().map(cmd) }),
  },
  data: { takes: 'XX..., or data "TEXT"', parse: parseData },
  read: {
    takes: "cmd, or read data",
    parse: (scanner) => ({
      kind: "cycles",
      cycles: [{ type: "read", register: scanner.choice("register", ["cmd", "data"]) }],
    }),
  },
  reset: { takes: "", parse: () => ({ kind: "cycles", cycles: [RESET] }) },
}));
