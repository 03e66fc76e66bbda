// Text two rows high: digits built from cells on a character module, and any text on a bitmap.
import { dotsOfCharacter } from "../../fonts/charset.ts";
import { CELL_HEIGHT, CELL_WIDTH, type Dots, isLit, parseDots } from "../../fonts/dots.ts";
import { type Bitmap, setDot, TEXT_PITCH } from "../../models/bitmap.ts";
import { BLANK, type Cell } from "../../models/content.ts";
import type { ModelSpec } from "../../models/model.ts";

/** The upper and the lower row. */
type Rows = [Cell[], Cell[]];

interface BigFont {
  /** Each character as its upper and its lower row, written in keys of `pieces`. */
  readonly shapes: Record<string, readonly [string, string]>;
  readonly pieces: Record<string, Cell>;
  /** Whether two digits have a blank cell between them. */
  readonly isSpaced: boolean;
}

const pattern = (rows: string): Cell => ({ text: "#", dots: parseDots(rows) });
const FULL = { text: "█", dots: parseDots("1F1F1F1F1F1F1F") };

// # is a full cell, ^ a bar at the top, _ a bar at the bottom, and = both.
// deno-fmt-ignore
const WIDE: BigFont["shapes"] = {
  0: ["#^#", "#_#"], 1: ["^# ", "_#_"], 2: ["==#", "#__"], 3: ["==#", "__#"], 4: ["#_#", "  #"],
  5: ["#==", "__#"], 6: ["#==", "#_#"], 7: ["^^#", "  #"], 8: ["#=#", "#_#"], 9: ["#=#", "__#"], "-": ["__", "  "],
};

// A digit is two cells wide: r, c and l are corners and a bracket at the left, and 7, d, j and i at the right.
// deno-fmt-ignore
const MEDIUM: BigFont["shapes"] = {
  0: ["r7", "lj"], 1: [" i", " i"], 2: ["=d", "l_"], 3: ["=d", "_j"], 4: ["lj", " i"],
  5: ["c=", "_j"], 6: ["c=", "lj"], 7: ["r7", " i"], 8: ["cd", "lj"], 9: ["cd", "_j"], "-": ["_", " "],
};

const WIDE_PIECES = {
  "#": FULL,
  "^": pattern("1F1F0000000000"),
  "_": pattern("00000000001F1F"),
  "=": pattern("1F1F0000001F1F"),
};

const MEDIUM_PIECES = {
  r: pattern("070C0C0C0C0C0C"),
  c: pattern("070C0C0C0C0C07"),
  l: pattern("0C0C0C0C0C0C07"),
  7: pattern("1C060606060606"),
  d: pattern("1C06060606061C"),
  j: pattern("0606060606061C"),
  i: pattern("06060606060606"),
  "=": pattern("1F00000000001F"),
  _: { text: "_" },
};

/** The widest first. With fewer than four slots, or one cell to a digit, plain text is easier to read. */
const FONTS: readonly BigFont[] = [
  { shapes: WIDE, pieces: WIDE_PIECES, isSpaced: true },
  { shapes: MEDIUM, pieces: MEDIUM_PIECES, isSpaced: true },
  { shapes: MEDIUM, pieces: MEDIUM_PIECES, isSpaced: false },
];

/** In dots. Where cells lie further apart, only a blank one shows where a digit ends. */
const CLOSE_CELL_PITCH = 7.5;

/** The dot of a colon, and what does for it where the module has none. */
const DOTS: readonly Cell[] = [{ text: "･" }, { text: "." }];

function setIn({ shapes, pieces, isSpaced }: BigFont, cells: readonly Cell[], dot: Cell): Rows {
  const rows: Rows = [[], []];
  const isBig = (cell?: Cell) => cell !== undefined && cell.dots === undefined && Object.hasOwn(shapes, cell.text);
  cells.forEach((cell, index) => {
    // Anything else keeps its size, and stands on the lower row.
    const small = cell.text === ":" ? [[dot], [dot]] : [[BLANK], [cell]];
    const shape = isBig(cell) ? shapes[cell.text].map((keys) => [...keys].map((key) => pieces[key] ?? BLANK)) : small;
    const gap = isSpaced && isBig(cell) && isBig(cells[index + 1]) ? [BLANK] : [];
    rows.forEach((row, y) => row.push(...shape[y], ...gap));
  });
  return rows;
}

/** The largest digits that fit and that the module can draw. Nothing if there are none. */
export function bigRows(
  cells: readonly Cell[],
  columns: number,
  { driver, geometry }: ModelSpec,
): Rows | undefined {
  if (cells.length > columns || !cells.some(({ text }) => /\d|^[:-]$/.test(text))) return undefined;
  const hasCloseCells = geometry.cellPitch[0] / geometry.dotPitch[0] <= CLOSE_CELL_PITCH;
  for (const font of FONTS.filter(({ isSpaced }) => isSpaced || hasCloseCells)) {
    // All of a font must be drawable, or a clock would change its font as its digits change.
    const pieces = Object.values(font.pieces);
    const dot = DOTS.find((candidate) => driver.canDraw([...pieces, candidate]));
    const rows = dot && setIn(font, cells, dot);
    if (rows && rows[0].length <= columns) return rows;
  }
}

/** A dot of a glyph at twice its size. Where two neighbours agree across a corner, the corner is theirs. */
function isLitDoubled(dots: Dots, x: number, y: number): boolean {
  const at = (across: number, down: number) => {
    const column = (x >> 1) + across;
    const row = (y >> 1) + down;
    return column >= 0 && column < CELL_WIDTH && row >= 0 && row < CELL_HEIGHT && isLit(dots, column, row);
  };
  const dx = x & 1 ? 1 : -1;
  const dy = y & 1 ? 1 : -1;
  return at(0, 0) || (at(dx, 0) && at(0, dy) && !at(dx, dy));
}

/** Draws text centred between two edges, twice as high, and twice as wide if that fits. */
export function drawDoubled(
  bitmap: Bitmap,
  cells: readonly Cell[],
  { left, right, top }: { left: number; right: number; top: number },
): void {
  const widthAt = (size: number) => (cells.length * TEXT_PITCH - 1) * size;
  const size = widthAt(2) <= right - left ? 2 : 1;
  const start = left + Math.max(0, right - left - widthAt(size) >> 1);
  cells.forEach((cell, index) => {
    const dots = cell.dots ?? dotsOfCharacter(cell.text) ?? 0;
    const first = start + index * TEXT_PITCH * size;
    for (let x = 0; x < CELL_WIDTH * size && first + x < right; x++) {
      for (let y = 0; y < 2 * CELL_HEIGHT; y++) {
        if (size === 2 ? isLitDoubled(dots, x, y) : isLit(dots, x, y >> 1)) setDot(bitmap, first + x, top + y);
      }
    }
  });
}
