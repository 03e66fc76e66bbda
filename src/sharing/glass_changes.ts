// Changes of the glass as lines of text, and back. Nothing that is decoded is trusted.
import { ALL_DOTS } from "../fonts/dots.ts";
import {
  type Cursor,
  CURSOR_STYLES,
  cursorAt,
  cursorIndex,
  DARK_CELL,
  type Glass,
  type GlassCell,
  isSameCell,
  isSameCursor,
} from "../models/glass.ts";
import { bitmapFor, type ModelSpec } from "../models/model.ts";
import { findModel } from "../models/registry.ts";
import { damaged } from "./protocol.ts";

const RADIX = 36;
const ALL_SEGMENTS = 0xffff;
const PHASE_MS = { least: 50, most: 60_000 };
/** Unchanged bytes are cheaper to send than to skip, up to this many. */
const BITMAP_GAP = 3;
/** What a cell may print as: nothing that a terminal would act on. */
const CELL_TEXT = /^[\p{L}\p{N}\p{P}\p{S} ][.,¹\u0304]?$/u;

/** What both ends assume before a model's first update. */
export function darkGlass(model: ModelSpec): Glass {
  const { id, kind, rows, columns } = model;
  return {
    model: id,
    on: false,
    brightness: 100,
    cursor: null,
    cells: kind === "graphic" ? [] : Array(rows * columns).fill(DARK_CELL),
    bitmap: bitmapFor(model).bytes,
  };
}

function encodeCell(index: number, { text, shape, blinks }: GlassCell): string {
  const codes = [...text].map((character) => character.codePointAt(0)!);
  return (blinks ? "b" : "c") + [index, shape, ...codes].map((number) => number.toString(RADIX)).join(",");
}

function encodeCursor(cursor: Cursor | null, columns: number): string {
  return cursor ? `p${cursorIndex(cursor, columns).toString(RADIX)},${CURSOR_STYLES.indexOf(cursor.style)}` : "p";
}

function encodeBitmap(from: Uint8Array, to: Uint8Array): string[] {
  const runs: [number, number][] = [];
  to.forEach((byte, index) => {
    if (byte === from[index]) return;
    const last = runs.at(-1);
    if (last && index - last[1] <= BITMAP_GAP) last[1] = index + 1;
    else runs.push([index, index + 1]);
  });
  return runs.map(([start, end]) => `d${start.toString(RADIX)},${to.subarray(start, end).toHex()}`);
}

/** The changes from one glass to another of the same model. Empty if there are none. */
export function encodeChanges(from: Glass, to: Glass): string {
  const changes = to.cells.flatMap((cell, index) => isSameCell(cell, from.cells[index]) ? [] : encodeCell(index, cell));
  if (from.on !== to.on || from.brightness !== to.brightness) {
    changes.push(`s${Number(to.on)},${Math.floor(to.brightness).toString(RADIX)}`);
  }
  if (from.phaseMs !== to.phaseMs) changes.push(`r${(to.phaseMs ?? 0).toString(RADIX)}`);
  if (!isSameCursor(from.cursor, to.cursor)) changes.push(encodeCursor(to.cursor, findModel(to.model).columns));
  return [...changes, ...encodeBitmap(from.bitmap, to.bitmap)].join(" ");
}

function numberUpTo(most: number, digits: string | undefined): number {
  const number = /^[\da-z]{1,8}$/.test(digits ?? "") ? parseInt(digits!, RADIX) : NaN;
  if (!(number <= most)) throw damaged("a number out of range");
  return number;
}

/** The glass after the changes. Throws, changing nothing, if any of them is invalid. */
export function applyChanges(from: Glass, changes: string): Glass {
  const { kind, columns, brightnessSteps } = findModel(from.model);
  const glass = { ...from, cells: [...from.cells], bitmap: from.bitmap.slice() };
  const lastCell = glass.cells.length - 1;
  for (const change of changes.split(" ").filter(Boolean)) {
    const [first, second, ...rest] = change.slice(1).split(",");
    if (change[0] === "c" || change[0] === "b") {
      const text = String.fromCodePoint(...rest.slice(0, 3).map((code) => numberUpTo(0x10ffff, code)));
      if (!CELL_TEXT.test(text)) throw damaged("a cell that is not a character");
      const shape = numberUpTo(kind === "segments" ? ALL_SEGMENTS : ALL_DOTS, second);
      glass.cells[numberUpTo(lastCell, first)] = { text, shape, blinks: change[0] === "b" };
    } else if (change[0] === "d") {
      if (!/^(?:[\da-f]{2})+$/.test(second ?? "")) throw damaged("bad dots");
      glass.bitmap.set(Uint8Array.fromHex(second), numberUpTo(glass.bitmap.length - second.length / 2, first));
    } else if (change[0] === "s") {
      glass.on = numberUpTo(1, first) === 1;
      const percent = numberUpTo(100, second);
      const step = brightnessSteps.find((each) => Math.floor(each) === percent);
      if (step === undefined) throw damaged("a brightness that the module lacks");
      glass.brightness = step;
    } else if (change[0] === "r") {
      glass.phaseMs = numberUpTo(PHASE_MS.most, first);
      if (glass.phaseMs < PHASE_MS.least) delete glass.phaseMs;
    } else if (change === "p") glass.cursor = null;
    else if (change[0] === "p") {
      const style = CURSOR_STYLES[numberUpTo(CURSOR_STYLES.length - 1, second)];
      glass.cursor = cursorAt(numberUpTo(lastCell, first), columns, style);
    } else throw damaged("an unknown change");
  }
  return glass;
}
