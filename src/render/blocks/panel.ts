import { readRow } from "../../models/bitmap_text.ts";
import { inRows } from "../../models/content.ts";
import { cursorIndex, cursorMark, type Glass, type GlassCell, type Phase } from "../../models/glass.ts";
import { bitmapFor, type ModelSpec } from "../../models/model.ts";
import type { ColorDepth, Style } from "../styles.ts";
import type { Theme } from "../themes.ts";
import { drawBezel } from "./bezel.ts";
import { type Art, chooseFit, type Fit } from "./fit.ts";
import { drawFoldMarks } from "./fold_marks.ts";
import { CellGrid, type Size } from "./cell_grid.ts";
import { GlowPainter } from "./glow.ts";
import { INK } from "./inks.ts";
import type { ArtStyle } from "./mosaics.ts";
import { buildPalette, type ColourCodes, hasShades, type Palette, withBoldCore } from "./palette.ts";
import type { PixelMap } from "./pixel_map.ts";

export interface Look {
  readonly style: Style;
  readonly theme: Theme;
  readonly color: ColorDepth;
  /** Set where the locale has no UTF-8. */
  readonly asciiOnly?: boolean;
  /** Set on the Linux console, whose fonts have half blocks and square corners, and nothing finer. */
  readonly hasConsoleFont?: boolean;
  /** Sextants and octants, where the terminal draws them itself. Many fonts lack them. */
  readonly ownMosaics?: readonly ArtStyle[];
  readonly codes?: ColourCodes;
}

/** ROM characters whose text does not take exactly one terminal cell. */
const MISFITS = /[千万円⁻\u0304]/;

/** What text looks like where only ASCII can be shown. */
export function toAscii(text: string): string {
  return text.normalize("NFD").replace(/\p{M}/gu, "").replace(/[^ -~]/gu, (other) => "█▒".includes(other) ? "#" : "?");
}

/** The mosaics that a terminal is known to show, the coarsest first. */
export function drawableStyles({ asciiOnly, hasConsoleFont, ownMosaics = [] }: Look): ArtStyle[] {
  return asciiOnly ? [] : hasConsoleFont ? ["half"] : ["half", "quadrant", ...ownMosaics, "braille"];
}

/** A unit, or small seconds. */
const LETTERS_IN_PICTURE = 4;

/** Whether its cells are blocks and patterns, as big digits and a spectrum are, and no text to be read along a row. */
function isPicture({ cells }: Glass): boolean {
  const text = cells.map((cell) => cell.text).join("");
  // A user glyph reads as a circled number.
  return /[█\p{No}]/u.test(text) && (text.match(/[\p{L}\d]/gu)?.length ?? 0) <= LETTERS_IN_PICTURE;
}

/** One model at one size: its bezel and glass as terminal cells. */
export class Panel {
  readonly fit: Fit;
  readonly #glows = new Map<PixelMap, GlowPainter>();
  /** By brightness. */
  readonly #palettes = new Map<number, Palette>();

  constructor(readonly model: ModelSpec, private readonly look: Look, room: Size) {
    this.fit = chooseFit(model, look.style, room, drawableStyles(look));
  }

  draw(glass: Glass, phase: Phase): CellGrid {
    const { color, asciiOnly, hasConsoleFont } = this.look;
    const grid = new CellGrid(this.fit.columns, this.fit.rows, this.#paletteAt(glass.brightness));
    drawBezel(
      grid,
      this.fit,
      this.model.partNumber,
      asciiOnly ? "ascii" : hasShades(color) ? "solid" : hasConsoleFont ? "square" : "lines",
    );
    if (this.fit.art) this.#drawArt(grid, this.fit.art, glass, phase);
    else this.#drawText(grid, glass, phase);
    return grid;
  }

  #drawArt(grid: CellGrid, usual: Art, glass: Glass, phase: Phase): void {
    const { forPictures } = usual.pixelMap;
    const art = forPictures && isPicture(glass) ? { ...usual, pixelMap: forPictures } : usual;
    if (!this.#glows.has(art.pixelMap)) this.#glows.set(art.pixelMap, new GlowPainter(this.fit, art));
    this.#glows.get(art.pixelMap)!.paint(grid, glass, phase, hasShades(this.look.color));
    drawFoldMarks(grid, { ...this.fit, art });
  }

  #paletteAt(brightness: number): Palette {
    if (!this.#palettes.has(brightness)) {
      const { theme, color, codes } = this.look;
      const palette = buildPalette(theme, color, brightness, codes);
      this.#palettes.set(
        brightness,
        this.fit.art?.mosaic.isDotted && hasShades(color) ? withBoldCore(palette) : palette,
      );
    }
    return this.#palettes.get(brightness)!;
  }

  #drawText(grid: CellGrid, glass: Glass, phase: Phase): void {
    const { bezel, glass: size } = this.fit;
    const rows: (readonly Pick<GlassCell, "text">[])[] = this.model.kind === "graphic"
      ? Array.from({ length: this.model.rows }, (_, row) => readRow(bitmapFor(this.model, glass), row))
      : inRows(
        glass.cells.map((cell, index) => ({ text: this.#textOf(cell, index, glass, phase) })),
        this.model.columns,
      );
    // Where rows must go, the lowest with text on it is the newest.
    const used = rows.findLastIndex((cells) => cells.some(({ text }) => text !== " ")) + 1;
    rows.slice(Math.max(0, used - size.rows)).slice(0, size.rows).forEach((cells, y) => {
      const text = " ".repeat(bezel.columns) + cells.map(({ text }) => text).join("");
      const shown = [...(this.look.asciiOnly ? toAscii(text) : text).padEnd(2 * size.columns)].slice(0, size.columns);
      grid.write(bezel.columns, bezel.rows + y, shown.join(""), INK.lit, INK.unlit);
    });
  }

  #textOf({ text, blinks }: GlassCell, index: number, { cursor, on }: Glass, phase: Phase): string {
    if (on && cursor && cursorIndex(cursor, this.model.columns) === index) {
      const mark = cursorMark(cursor, phase);
      if (mark === "block") return "█";
      if (mark === "underline" && text === " ") return "_";
    }
    return blinks && phase === 1 ? " ".repeat(text.length) : MISFITS.test(text) ? "▒" : text;
  }
}
