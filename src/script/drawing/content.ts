import { dotsOfCharacter } from "../../fonts/charset.ts";
import { BITMAP_BYTES, BITMAP_WIDTH, TEXT_PITCH } from "../../models/bitmap.ts";
import { rasterise } from "../../models/bitmap_text.ts";
import { BLANK, type Cell, type Content, inRows, TRANSPARENT } from "../../models/content.ts";
import type { CursorStyle, Glass } from "../../models/glass.ts";
import type { ModelSpec } from "../../models/model.ts";
import { bytesOf, overlap, type Region } from "./places.ts";
import { type Ticker, Tickers } from "./tickers.ts";

/** What scripts want on the glass. Rows and columns count from 0 here. Whatever is drawn ends the tickers under it. */
export class ScriptContent {
  readonly tickers = new Tickers();
  /** The writing position, which is one past the last cell once that has been written. */
  position = 0;
  cursor: CursorStyle = "off";
  brightness?: number;
  off = false;
  #cells: Cell[];
  /** Dots besides the text. Only a graphic module shows them. */
  readonly #bitmap = new Uint8Array(BITMAP_BYTES);
  /** The last character filled its row, so a line feed now has nothing to do. */
  #hasWrapped = false;

  constructor(private readonly model: ModelSpec) {
    this.#cells = Array(model.rows * model.columns).fill(TRANSPARENT);
  }

  /** Equal for content that looks the same. */
  get signature(): string {
    const cursor = this.cursor !== "off" && [this.cursor, this.position];
    const cells = this.#cells.map((cell) => cell === TRANSPARENT ? 0 : [cell.text, cell.dots, cell.blinks]);
    return JSON.stringify([cells, cursor, this.brightness, this.off, this.tickers.cellsBeside()]) +
      this.#bitmap.toHex();
  }

  /** All of its text in one line, that of tickers whole. */
  get text(): string {
    const { columns } = this.model;
    const texts = this.#cells.map(({ text }) => text);
    for (const { region, cells } of this.tickers.running) {
      const start = region.row * columns + region.column;
      texts.fill("", start, start + region.width);
      texts[start] = cells.map(({ text }) => text).join("");
    }
    return inRows(texts, columns).map((row) => row.join("")).join(" ").replace(/ +/g, " ").trim();
  }

  get blinks(): boolean {
    return this.#cells.some((cell) => cell.blinks);
  }

  /** The cells that show or will show outside a region. */
  cellsBeside(region?: Region): Cell[] {
    const standing = this.#cells.filter((_, index) => !region || !overlap(region, this.#regionOf(index)));
    return standing.concat(this.tickers.cellsBeside(region));
  }

  /** Takes over what someone else has drawn. A dark glass tells nothing of its content, so that stays as it was. */
  adopt(glass: Glass): void {
    const { cursor } = glass;
    this.off = !glass.on;
    this.brightness = glass.brightness;
    if (cursor) {
      this.moveTo(cursor.row - 1, cursor.column - 1);
      this.cursor = cursor.style;
    }
    if (!glass.on) return;
    this.#cells = this.#cells.map((_, index) => {
      const cell = glass.cells[index];
      if (!cell) return BLANK;
      const { text, shape, blinks } = cell;
      return shape === dotsOfCharacter(text) ? { text, blinks } : { text, blinks, dots: shape };
    });
    this.#bitmap.set(glass.bitmap);
  }

  /** Leaves nothing but the brightness, so that whatever lies below shows. */
  withdraw(): void {
    this.clear(TRANSPARENT);
    this.cursor = "off";
    this.off = false;
  }

  clear(blank = BLANK): void {
    this.#cells.fill(blank);
    this.#bitmap.fill(0);
    this.tickers.end();
    this.moveTo(0, 0);
  }

  stopBlinking(): void {
    this.#cells = this.#cells.map((cell) => cell.blinks ? { ...cell, blinks: false } : cell);
  }

  moveTo(row: number, column: number): void {
    this.position = row * this.model.columns + column;
    this.#hasWrapped = false;
  }

  /** Writes at the writing position, going on to the next row. Past the last cell, text is cut. */
  put(cell: Cell): void {
    const { columns, rows } = this.model;
    const row = Math.floor((this.position - Number(this.#hasWrapped)) / columns);
    if (cell.text === "\r") return this.moveTo(Math.min(row, rows - 1), 0);
    if (cell.text === "\n") {
      if (row + 1 >= rows) this.#scrollUp();
      return this.moveTo(Math.min(row + 1, rows - 1), 0);
    }
    if (this.position >= this.#cells.length) return;
    const region = this.#regionOf(this.position++);
    this.tickers.endIn(region);
    this.#write(region, [cell], 0, false);
    this.#hasWrapped = this.position % columns === 0;
  }

  /** Replaces all that is in a region, and leaves the writing position where it is. */
  replace(region: Region, cells: readonly Cell[], indent = 0): void {
    this.tickers.endIn(region);
    this.#write(region, cells, indent);
  }

  startTicker(ticker: Ticker, now: number): void {
    if (ticker.cells.length <= ticker.region.width) this.replace(ticker.region, ticker.cells);
    else this.#write(ticker.region, this.tickers.start(ticker, now));
  }

  advanceTickers(now: number): void {
    for (const { region, cells } of this.tickers.advance(now)) this.#write(region, cells);
  }

  /** Lights the dots that are set in a bitmap. */
  light(dots: Uint8Array): void {
    this.tickers.end(({ region }) => this.#touches(dots, region));
    for (let index = 0; index < BITMAP_BYTES; index++) this.#bitmap[index] |= dots[index];
  }

  /** Darkens them, in text too. */
  darken(dots: Uint8Array): void {
    this.tickers.end(({ region }) => this.#touches(dots, region));
    const touched = this.#cells.map((cell, index) => this.#touches(dots, this.#regionOf(index)) ? cell : BLANK);
    const text = rasterise({ rows: inRows(touched, this.model.columns) });
    this.#cells = this.#cells.map((cell, index) => touched[index] === cell ? BLANK : cell);
    for (let index = 0; index < BITMAP_BYTES; index++) {
      this.#bitmap[index] = (this.#bitmap[index] | text[index]) & ~dots[index];
    }
  }

  /** `hidesBlinking` gives the dark half of a blink, for a module that cannot blink by itself. */
  snapshot(hidesBlinking: boolean): Content {
    const { cursor, brightness, off } = this;
    const cells = hidesBlinking ? this.#cells.map((cell) => cell.blinks ? BLANK : cell) : this.#cells;
    const position = Math.min(this.position, cells.length - 1);
    return { rows: inRows(cells, this.model.columns), position, bitmap: this.#bitmap, cursor, brightness, off };
  }

  #regionOf(index: number): Region {
    const { columns } = this.model;
    return { row: Math.floor(index / columns), column: index % columns, width: 1 };
  }

  #touches(dots: Uint8Array, region: Region): boolean {
    return dots.subarray(...bytesOf(region, this.model)).some((byte) => byte !== 0);
  }

  #write(region: Region, cells: readonly Cell[], indent = 0, takesMargin = true): void {
    const first = region.row * this.model.columns + region.column;
    for (let index = 0; index < region.width; index++) this.#cells[first + index] = cells[index - indent] ?? BLANK;
    if (this.model.kind !== "graphic") return;
    const [start, end] = bytesOf(region, this.model);
    this.#bitmap.fill(0, start, takesMargin ? end : start + region.width * TEXT_PITCH);
  }

  #scrollUp(): void {
    const { columns, rows } = this.model;
    this.tickers.end();
    this.#cells.copyWithin(0, columns);
    this.#bitmap.copyWithin(0, BITMAP_WIDTH);
    this.#write({ row: rows - 1, column: 0, width: columns }, []);
  }
}
