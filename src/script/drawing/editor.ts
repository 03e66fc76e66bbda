import { clear, type PageContent, type Region, type Ticker } from "../../layers/page_content.ts";
import { type Bitmap, newBitmap, TEXT_PITCH } from "../../models/bitmap.ts";
import { rasterise } from "../../models/bitmap_text.ts";
import { BLANK, type Cell, inRows } from "../../models/content.ts";
import type { ModelSpec } from "../../models/model.ts";
import { bytesOf, overlap } from "./places.ts";
import { advance, endTickers, type NewTicker, startTicker, visibleCells } from "./tickers.ts";

/** Draws on a page's content. Whatever is drawn ends the tickers under it. */
export class ContentEditor {
  constructor(private readonly model: ModelSpec, readonly content: PageContent) {}

  /** Equal for content that looks the same. */
  get signature(): string {
    const { cells, cursor, position, brightness, off, tickers, bitmap } = this.content;
    const looks = cells.map((cell) => cell.isTransparent ? 0 : [cell.text, cell.dots, cell.blinks]);
    const tickerCells = tickers.map((ticker) => ticker.cells);
    return JSON.stringify([looks, cursor !== "off" && [cursor, position], brightness, off, tickerCells]) +
      bitmap.bytes.toHex();
  }

  /** All of its text in one line, that of tickers whole. */
  get text(): string {
    const { columns } = this.model;
    const texts = this.content.cells.map(({ text }) => text);
    for (const { region, cells } of this.content.tickers) {
      const start = region.row * columns + region.column;
      texts.fill("", start, start + region.width);
      texts[start] = cells.map(({ text }) => text).join("");
    }
    return inRows(texts, columns).map((row) => row.join("")).join(" ").replace(/ +/g, " ").trim();
  }

  /** The cells that show or will show outside a region. */
  cellsBeside(region?: Region): Cell[] {
    const isBeside = (other: Region) => !region || !overlap(region, other);
    const standing = this.content.cells.filter((_, index) => isBeside(this.#regionOf(index)));
    return standing.concat(this.content.tickers.flatMap((ticker) => isBeside(ticker.region) ? ticker.cells : []));
  }

  clear(): void {
    clear(this.content);
  }

  stopBlinking(): void {
    this.content.cells = this.content.cells.map((cell) => cell.blinks ? { ...cell, blinks: false } : cell);
  }

  moveTo(row: number, column: number): void {
    this.content.position = row * this.model.columns + column;
    this.content.hasWrapped = false;
  }

  /** Writes at the writing position, going on to the next row. Past the last cell, text is cut. */
  put(cell: Cell): void {
    const { columns, rows } = this.model;
    const row = Math.floor((this.content.position - Number(this.content.hasWrapped)) / columns);
    if (cell.text === "\r") return this.moveTo(Math.min(row, rows - 1), 0);
    if (cell.text === "\n") {
      if (row + 1 >= rows) this.#scrollUp();
      return this.moveTo(Math.min(row + 1, rows - 1), 0);
    }
    if (this.content.position >= this.content.cells.length) return;
    const region = this.#regionOf(this.content.position++);
    this.#endTickersIn(region);
    this.#write(region, [cell], 0, false);
    this.content.hasWrapped = this.content.position % columns === 0;
  }

  /** Replaces all that is in a region, and leaves the writing position where it is. */
  replace(region: Region, cells: readonly Cell[], indent = 0): void {
    this.#endTickersIn(region);
    this.#write(region, cells, indent);
  }

  startTicker(ticker: NewTicker, now: number): void {
    if (ticker.cells.length <= ticker.region.width) this.replace(ticker.region, ticker.cells);
    else this.#drawTicker(startTicker(this.content, ticker, now));
  }

  advanceTickers(now: number): void {
    for (const ticker of this.content.tickers.filter(({ dueAt }) => dueAt <= now)) {
      advance(ticker, now);
      this.#drawTicker(ticker);
    }
  }

  rewindTickers(now: number): void {
    for (const ticker of this.content.tickers) {
      ticker.step = 0;
      ticker.dueAt = now + ticker.stepMs;
      this.#drawTicker(ticker);
    }
  }

  /** Lights the dots that are set in a bitmap. */
  light(dots: Bitmap): void {
    endTickers(this.content, ({ region }) => this.#touches(dots, region));
    const { bytes } = this.content.bitmap;
    for (let index = 0; index < bytes.length; index++) bytes[index] |= dots.bytes[index];
  }

  /** Darkens them, in text too. */
  darken(dots: Bitmap): void {
    endTickers(this.content, ({ region }) => this.#touches(dots, region));
    const touched = this.content.cells.map((cell, index) => this.#touches(dots, this.#regionOf(index)) ? cell : BLANK);
    const text = rasterise({ rows: inRows(touched, this.model.columns) }, newBitmap(dots));
    this.content.cells = this.content.cells.map((cell, index) => touched[index] === cell ? BLANK : cell);
    const { bytes } = this.content.bitmap;
    for (let index = 0; index < bytes.length; index++) {
      bytes[index] = (bytes[index] | text.bytes[index]) & ~dots.bytes[index];
    }
  }

  #drawTicker(ticker: Ticker): void {
    this.#write(ticker.region, visibleCells(ticker));
  }

  #endTickersIn(region: Region): void {
    endTickers(this.content, (ticker) => overlap(ticker.region, region));
  }

  #regionOf(index: number): Region {
    const { columns } = this.model;
    return { row: Math.floor(index / columns), column: index % columns, width: 1 };
  }

  #touches(dots: Bitmap, region: Region): boolean {
    return dots.bytes.subarray(...bytesOf(region, this.model)).some((byte) => byte !== 0);
  }

  #write(region: Region, cells: readonly Cell[], indent = 0, takesMargin = true): void {
    const first = region.row * this.model.columns + region.column;
    for (let index = 0; index < region.width; index++) {
      this.content.cells[first + index] = cells[index - indent] ?? BLANK;
    }
    if (this.model.kind !== "graphic") return;
    const [start, end] = bytesOf(region, this.model);
    this.content.bitmap.bytes.fill(0, start, takesMargin ? end : start + region.width * TEXT_PITCH);
  }

  #scrollUp(): void {
    const { columns, rows } = this.model;
    this.content.tickers = [];
    this.content.cells.copyWithin(0, columns);
    this.content.bitmap.bytes.copyWithin(0, this.content.bitmap.width);
    this.#write({ row: rows - 1, column: 0, width: columns }, []);
  }
}
