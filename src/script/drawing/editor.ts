import {
  type Area,
  type CellRun,
  clear,
  isArea,
  type PageContent,
  type Region,
  type Ticker,
} from "../../layers/page_content.ts";
import { type Bitmap, newBitmap, setDot } from "../../models/bitmap.ts";
import { rasterise } from "../../models/bitmap_text.ts";
import { BLANK, type Cell, inRows } from "../../models/content.ts";
import type { ModelSpec } from "../../models/model.ts";
import { type Pattern, shows, tickerPattern } from "./areas.ts";
import { areaOf, overlap } from "./places.ts";
import {
  advance,
  endMotion,
  inSight,
  movesAt,
  type NewTicker,
  overflowOf,
  type Scrolled,
  startTicker,
} from "./tickers.ts";

/** Draws on a page's content. Whatever is drawn ends the tickers and clocks under it. */
export class ContentEditor {
  /** Those that the glass had when a frame began, which a `clear` in it does not rewind. */
  tickersBeforeFrame: readonly Ticker[] = [];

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
      if (isArea(region)) {
        texts.push(" ", ...cells.map(({ text }) => text));
        continue;
      }
      const start = region.row * columns + region.column;
      texts.fill("", start, start + region.width);
      texts[start] = cells.map(({ text }) => text).join("");
    }
    const rows = inRows(texts.splice(0, this.content.cells.length), columns);
    return [...rows, texts].map((row) => row.join("")).join(" ").replace(/ +/g, " ").trim();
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
    this.#endMotionIn(region);
    this.#write(region, [cell], 0, areaOf(region));
    this.content.hasWrapped = this.content.position % columns === 0;
  }

  /** Replaces all that is in a region, and leaves the writing position where it is. */
  replace(region: Region, cells: readonly Cell[], indent = 0): void {
    this.#endMotionIn(region);
    if (isArea(region)) this.#paint(region, tickerPattern(region, cells));
    else this.#write(region, cells, indent);
  }

  /** The same, with one picture of a marquee. */
  replaceScrolled(text: Scrolled): void {
    this.#endMotionIn(text.region);
    this.#drawScrolled(text);
  }

  /** Replaces all dots of an area. */
  paint(area: Area, pattern: Pattern): void {
    this.#endMotionIn(area);
    this.#paint(area, pattern);
  }

  startTicker(ticker: NewTicker, now: number): void {
    if (overflowOf(ticker.region, ticker.cells) <= 0) return this.replace(ticker.region, ticker.cells);
    const earlier = [...this.content.tickers, ...this.tickersBeforeFrame];
    this.#drawScrolled(startTicker(this.content, ticker, now, earlier));
  }

  advanceTickers(now: number): void {
    for (const ticker of this.content.tickers.filter((each) => movesAt(each) <= now)) {
      advance(ticker, now);
      this.#drawScrolled(ticker);
    }
  }

  rewindTickers(now: number): void {
    for (const ticker of this.content.tickers) {
      ticker.step = 0;
      ticker.glided = 0;
      ticker.dueAt = now + ticker.stepMs;
      this.#drawScrolled(ticker);
    }
  }

  /** Lights the dots that are set in a bitmap. */
  light(dots: Bitmap): void {
    endMotion(this.content, ({ region }) => this.#touches(dots, region));
    const { bytes } = this.content.bitmap;
    for (let index = 0; index < bytes.length; index++) bytes[index] |= dots.bytes[index];
  }

  /** Darkens them, in text too. */
  darken(dots: Bitmap): void {
    endMotion(this.content, ({ region }) => this.#touches(dots, region));
    this.#change(dots, (byte, mask) => byte & ~mask);
  }

  /** Turns them over, in text too. */
  invert(dots: Bitmap): void {
    endMotion(this.content, ({ region }) => this.#touches(dots, region));
    this.#change(dots, (byte, mask) => byte ^ mask);
  }

  /** Text that the mask touches becomes dots, so that part of a character can change. */
  #change(mask: Bitmap, change: (byte: number, mask: number, index: number) => number): void {
    const { cells, bitmap: { bytes } } = this.content;
    const touched = cells.map((cell, index) => this.#touches(mask, this.#regionOf(index)) ? cell : undefined);
    const text = rasterise({ rows: inRows(touched.map((cell) => cell ?? BLANK), this.model.columns) }, newBitmap(mask));
    this.content.cells = cells.map((cell, index) => touched[index] ? BLANK : cell);
    for (let index = 0; index < bytes.length; index++) {
      bytes[index] = change(bytes[index] | text.bytes[index], mask.bytes[index], index);
    }
  }

  #paint(area: Area, pattern: Pattern): void {
    const mask = newBitmap(this.content.bitmap);
    const dots = newBitmap(mask);
    for (let y = 0; y < area.height; y++) {
      for (let x = 0; x < area.width; x++) {
        setDot(mask, area.x + x, area.y + y);
        if (pattern(x, y)) setDot(dots, area.x + x, area.y + y);
      }
    }
    this.#change(mask, (byte, mask, index) => byte & ~mask | dots.bytes[index]);
  }

  #drawScrolled(text: Scrolled): void {
    const { region } = text;
    const { cells, dotsGone } = inSight(text);
    if (!isArea(region)) return this.#write(region, cells);
    const isLit = tickerPattern(region, cells);
    this.#paint(region, (x, y) => isLit(x + dotsGone, y));
  }

  #endMotionIn(region: Region): void {
    endMotion(this.content, (ticker) => overlap(ticker.region, region));
  }

  #regionOf(index: number): CellRun {
    const { columns } = this.model;
    return { row: Math.floor(index / columns), column: index % columns, width: 1 };
  }

  #touches(dots: Bitmap, region: Region): boolean {
    return !shows(dots, areaOf(region, this.model), () => false);
  }

  /** It darkens the dots of `cleared` too. */
  #write(region: CellRun, cells: readonly Cell[], indent = 0, cleared = areaOf(region, this.model)): void {
    const first = region.row * this.model.columns + region.column;
    for (let index = 0; index < region.width; index++) {
      this.content.cells[first + index] = cells[index - indent] ?? BLANK;
    }
    const { width, bytes } = this.content.bitmap;
    const start = region.row * width + cleared.x;
    bytes.fill(0, start, start + cleared.width);
  }

  #scrollUp(): void {
    const { columns, rows } = this.model;
    endMotion(this.content, () => true);
    this.content.cells.copyWithin(0, columns);
    this.content.bitmap.bytes.copyWithin(0, this.content.bitmap.width);
    this.#write({ row: rows - 1, column: 0, width: columns }, []);
  }
}
