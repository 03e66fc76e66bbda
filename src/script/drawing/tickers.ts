// Text that keeps scrolling in its place while a script goes on.
import type { PageContent, Ticker } from "../../layers/page_content.ts";
import type { Cell } from "../../models/content.ts";
import { marqueeOffset, marqueeSteps } from "../../text/marquee.ts";
import { overlap } from "./places.ts";

export type NewTicker = Omit<Ticker, "step" | "dueAt">;

function isSame(a: NewTicker, b: NewTicker): boolean {
  return a.region.row === b.region.row && a.region.column === b.region.column && a.region.width === b.region.width &&
    a.cells.length === b.cells.length &&
    a.cells.every(({ text, dots }, index) => text === b.cells[index].text && dots === b.cells[index].dots);
}

export function visibleCells({ cells, region: { width }, step }: Ticker): Cell[] {
  const offset = marqueeOffset(step, cells.length - width);
  return cells.slice(offset, offset + width);
}

export function passLeftMs({ cells, region, step, stepMs }: Ticker): number {
  return (marqueeSteps(cells.length - region.width) - 1 - step) * stepMs;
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
