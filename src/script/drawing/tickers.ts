// Text that keeps scrolling in its place while a script goes on.
import {
  columnsIn,
  isArea,
  type PageContent,
  type Region,
  scaleByHeight,
  type Ticker,
} from "../../layers/page_content.ts";
import { SHORTEST_TICKER_STEP_MS } from "../../limits.ts";
import { TEXT_PITCH } from "../../models/bitmap.ts";
import type { Cell } from "../../models/content.ts";
import { marqueeOffset, marqueeSteps } from "../../text/marquee.ts";
import { isSameRegion, overlap } from "./places.ts";

export type NewTicker = Omit<Ticker, "step" | "glided" | "dueAt">;
/** Scrolling text at one moment. */
export type Scrolled = Omit<Ticker, "dueAt">;

function isSame(a: NewTicker, b: NewTicker): boolean {
  return isSameRegion(a.region, b.region) && a.cells.length === b.cells.length &&
    a.cells.every(({ text, dots }, index) => text === b.cells[index].text && dots === b.cells[index].dots);
}

/** How many characters of a text do not fit. */
export function overflowOf(region: Region, cells: readonly Cell[]): number {
  return cells.length - columnsIn(region);
}

function offsetAt({ cells, region, step }: Omit<Scrolled, "glided">, later = 0): number {
  return marqueeOffset(step + later, overflowOf(region, cells));
}

const dotsACharacter = (region: Region) => isArea(region) ? TEXT_PITCH * scaleByHeight(region) : 1;

/** How many pictures a step is shown in. In an area text glides by dots, except where it rests or starts again. */
export function picturesIn(text: Omit<Scrolled, "glided">): number {
  if (offsetAt(text, 1) <= offsetAt(text)) return 1;
  return Math.max(1, Math.min(dotsACharacter(text.region), Math.floor(text.stepMs / SHORTEST_TICKER_STEP_MS)));
}

/** The cells in sight, and how many dots of the first have left. An area may show part of one more at each end. */
export function inSight(text: Scrolled): { readonly cells: Cell[]; readonly dotsGone: number } {
  const offset = offsetAt(text);
  const cells = text.cells.slice(offset, offset + columnsIn(text.region) + 2);
  return { cells, dotsGone: Math.round(dotsACharacter(text.region) * text.glided / picturesIn(text)) };
}

/** When its next picture is. */
export function movesAt(ticker: Ticker): number {
  const pictures = picturesIn(ticker);
  return ticker.dueAt - ticker.stepMs * (pictures - 1 - ticker.glided) / pictures;
}

export function passLeftMs({ cells, region, step, stepMs }: Ticker): number {
  return (marqueeSteps(overflowOf(region, cells)) - 1 - step) * stepMs;
}

/** Ends tickers and clocks. What they have drawn stays. */
export function endMotion(content: PageContent, isOver: (moving: Pick<Ticker, "region" | "script">) => boolean): void {
  if (content.tickers.length > 0) content.tickers = content.tickers.filter((ticker) => !isOver(ticker));
  if (content.clocks.length === 0) return;
  content.clocks = content.clocks.filter(({ regions, script }) =>
    !regions.some((region) => isOver({ region, script }))
  );
}

/** It goes on from where one of `earlier` is, if that has the same text in the same place. */
export function startTicker(content: PageContent, wanted: NewTicker, now: number, earlier: readonly Ticker[]): Ticker {
  const { step = 0, glided = 0, dueAt = Infinity } = earlier.find((other) => isSame(other, wanted)) ?? {};
  const ticker = { ...wanted, step, glided, dueAt: Math.min(dueAt, now + wanted.stepMs) };
  ticker.glided = Math.min(glided, picturesIn(ticker) - 1);
  endMotion(content, ({ region }) => overlap(region, wanted.region));
  content.tickers.push(ticker);
  return ticker;
}

/** However late it is, it skips only the pictures between steps. */
export function advance(ticker: Ticker, now: number): void {
  ticker.glided++;
  if (ticker.dueAt <= now) {
    ticker.step++;
    ticker.glided = 0;
    ticker.dueAt = (now - ticker.dueAt < ticker.stepMs / 2 ? ticker.dueAt : now) + ticker.stepMs;
  }
  while (movesAt(ticker) <= now) ticker.glided++;
}
