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
}

const pattern = (rows: string): Cell => ({ text: "#", dots: parseDots(rows) });
const FULL = { text: "█", dots: parseDots("1F1F1F1F1F1F1F") };

// # is a full cell, ^ a bar at the top, _ a bar at the bottom, and = both.
// deno-fmt-ignore
const WIDE: BigFont["shapes"] = {
  0: ["#^#", "#_#"], 1: ["^# ", "_#_"], 2: ["==#", "#__"], 3: ["==#", "__#"], 4: ["#_#", "  #"],
  5: ["#==", "__#"], 6: ["#==", "#_#"], 7: ["^^#", "  #"], 8: ["#=#", "#_#"], 9: ["#=#", "__#"], "-": ["__", "  "],
};

// A digit is two cells wide, with r, c and l for two corners and a bracket at its left. Its right side is full cells,
// since a thin stroke would fall apart at the gap between the rows.
// deno-fmt-ignore
const MEDIUM: BigFont["shapes"] = {
  0: ["r#", "l#"], 1: [" #", " #"], 2: ["=#", "l_"], 3: ["=#", "_#"], 4: ["l#", " #"],
  5: ["c=", "_#"], 6: ["c=", "l#"], 7: ["^#", " #"], 8: ["c#", "l#"], 9: ["c#", "_#"], "-": ["_", " "],
};

const WIDE_PIECES = {
  "#": FULL,
  "^": pattern("1F1F0000000000"),
  "_": pattern("00000000001F1F"),
  "=": pattern("1F1F0000001F1F"),
};

const MEDIUM_PIECES = {
  ...WIDE_PIECES,
  r: pattern("1F1F1818181818"),
  c: pattern("1F1F1818181F1F"),
  l: pattern("18181818181F1F"),
};

/** The widest first. With fewer than four slots, or one cell to a digit, plain text is easier to read. */
const FONTS: readonly BigFont[] = [
  { shapes: WIDE, pieces: WIDE_PIECES },
  { shapes: MEDIUM, pieces: MEDIUM_PIECES },
];

/** A time of day with seconds, and what may follow it. */
const WITH_SECONDS = /(?<=\d:\d\d):\d\d(?![\d:])/;

/** The dot of a colon, and what does for it where the module has none. */
const DOTS: readonly Cell[] = [{ text: "･" }, { text: "." }];

function setIn({ shapes, pieces }: BigFont, cells: readonly Cell[], dot: Cell): Rows {
  const rows: Rows = [[], []];
  const isBig = (cell?: Cell) => cell !== undefined && cell.dots === undefined && Object.hasOwn(shapes, cell.text);
  cells.forEach((cell, index) => {
    // Anything else keeps its size, and stands on the lower row.
    const small = cell.text === ":" ? [[dot], [dot]] : [[BLANK], [cell]];
    const shape = isBig(cell) ? shapes[cell.text].map((keys) => [...keys].map((key) => pieces[key] ?? BLANK)) : small;
    const gap = isBig(cell) && isBig(cells[index + 1]) ? [BLANK] : [];
    rows.forEach((row, y) => row.push(...shape[y], ...gap));
  });
  return rows;
}

/** The largest digits that fit and that the module can draw. Nothing if there are none. */
export function bigRows(cells: readonly Cell[], columns: number, { driver }: ModelSpec): Rows | undefined {
  if (cells.length > columns || !cells.some(({ text }) => /\d|^[:-]$/.test(text))) return undefined;
  const secondsAt = cells.map(({ text }) => text[0]).join("").search(WITH_SECONDS);
  // If all of a time does not fit, its seconds keep their plain size.
  for (const bigCount of secondsAt < 0 ? [cells.length] : [cells.length, secondsAt]) {
    const small = cells.slice(bigCount).map((cell, index) => index === 0 ? BLANK : cell);
    for (const font of FONTS) {
      // All of a font must be drawable, or a clock would change its font as its digits change.
      const dot = DOTS.find((candidate) => driver.canDraw([...Object.values(font.pieces), candidate]));
      if (!dot) continue;
      const [upper, lower] = setIn(font, cells.slice(0, bigCount), dot);
      if (upper.length + small.length <= columns) return [[...upper, ...small.map(() => BLANK)], [...lower, ...small]];
    }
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
