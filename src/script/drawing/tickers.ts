// Text that keeps scrolling in its place while a script goes on.
import { columnsIn, type PageContent, type Region, type Ticker } from "../../layers/page_content.ts";
import type { Cell } from "../../models/content.ts";
import { marqueeOffset, marqueeSteps } from "../../text/marquee.ts";
import { isSameRegion, overlap } from "./places.ts";

export type NewTicker = Omit<Ticker, "step" | "dueAt">;

function isSame(a: NewTicker, b: NewTicker): boolean {
  return isSameRegion(a.region, b.region) && a.cells.length === b.cells.length &&
    a.cells.every(({ text, dots }, index) => text === b.cells[index].text && dots === b.cells[index].dots);
}

/** How many characters of a text do not fit. */
export function overflowOf(region: Region, cells: readonly Cell[]): number {
  return cells.length - columnsIn(region);
}

/** An area may show part of one character more than fits. */
export function visibleCells({ cells, region, step }: Pick<Ticker, "cells" | "region" | "step">): Cell[] {
  const offset = marqueeOffset(step, overflowOf(region, cells));
  return cells.slice(offset, offset + columnsIn(region) + 1);
}

export function passLeftMs({ cells, region, step, stepMs }: Ticker): number {
  return (marqueeSteps(overflowOf(region, cells)) - 1 - step) * stepMs;
}

export function endTickers(content: PageContent, isOver: (ticker: Ticker) => boolean): void {
  if (content.tickers.length > 0) content.tickers = content.tickers.filter((ticker) => !isOver(ticker));
}

/** The same text in the same place goes on from where it is. */
export function startTicker(content: PageContent, wanted: NewTicker, now: number): Ticker {
  const { step = 0, dueAt = Infinity } = content.tickers.find((other) => isSame(other, wanted)) ?? {};
  const ticker = { ...wanted, step, dueAt: Math.min(dueAt, now + wanted.stepMs) };
  endTickers(content, ({ region }) => overlap(region, wanted.region));
  content.tickers.push(ticker);
  return ticker;
}

/** Moves it on by one step, however late it is. */
export function advance(ticker: Ticker, now: number): void {
  ticker.step++;
  ticker.dueAt = (now - ticker.dueAt < ticker.stepMs / 2 ? ticker.dueAt : now) + ticker.stepMs;
}
