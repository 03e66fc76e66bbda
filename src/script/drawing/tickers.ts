// Text that keeps scrolling in its place while a script goes on.
import type { Cell } from "../../models/content.ts";
import { marqueeOffset, marqueeSteps } from "../../text/marquee.ts";
import { overlap, type Region } from "./places.ts";

export interface Ticker {
  readonly region: Region;
  readonly cells: readonly Cell[];
  readonly stepMs: number;
  /** The script that it ends with. */
  readonly owner: object;
}

interface Running extends Ticker {
  step: number;
  dueAt: number;
}

function isSame(a: Ticker, b: Ticker): boolean {
  return a.region.row === b.region.row && a.region.column === b.region.column && a.region.width === b.region.width &&
    a.cells.length === b.cells.length &&
    a.cells.every(({ text, dots }, index) => text === b.cells[index].text && dots === b.cells[index].dots);
}

function visibleCells({ cells, region: { width }, step }: Running): Cell[] {
  const offset = marqueeOffset(step, cells.length - width);
  return cells.slice(offset, offset + width);
}

/** No two overlap, so there are never more of them than cells. */
export class Tickers {
  #running: Running[] = [];

  get running(): readonly Ticker[] {
    return this.#running;
  }

  get isEmpty(): boolean {
    return this.#running.length === 0;
  }

  get nextDueAt(): number {
    return Math.min(...this.#running.map(({ dueAt }) => dueAt));
  }

  get passLeftMs(): number {
    const left = ({ cells, region, step, stepMs }: Running) =>
      (marqueeSteps(cells.length - region.width) - 1 - step) * stepMs;
    return Math.max(0, ...this.#running.map(left));
  }

  hasUnmoved(owner: object): boolean {
    return this.#running.some((ticker) => ticker.owner === owner && ticker.step === 0);
  }

  /** All the cells that tickers will show, but for those of tickers that overlap a region. */
  cellsBeside(region?: Region): Cell[] {
    return this.#running.flatMap((ticker) => region && overlap(ticker.region, region) ? [] : ticker.cells);
  }

  /** Gives the cells to show now. The same text in the same place goes on from where it is. */
  start(ticker: Ticker, now: number): Cell[] {
    const { step = 0, dueAt = Infinity } = this.#running.find((other) => isSame(other, ticker)) ?? {};
    const running = { ...ticker, step, dueAt: Math.min(dueAt, now + ticker.stepMs) };
    this.endIn(ticker.region);
    this.#running.push(running);
    return visibleCells(running);
  }

  /** Moves on those that are due by one step, however late they are, and gives what each shows. */
  advance(now: number): { region: Region; cells: Cell[] }[] {
    return this.#running.filter(({ dueAt }) => dueAt <= now).map((ticker) => {
      ticker.step++;
      ticker.dueAt = (now - ticker.dueAt < ticker.stepMs / 2 ? ticker.dueAt : now) + ticker.stepMs;
      return { region: ticker.region, cells: visibleCells(ticker) };
    });
  }

  endIn(region: Region): void {
    if (!this.isEmpty) this.end((ticker) => overlap(ticker.region, region));
  }

  end(isOver: (ticker: Ticker) => boolean = () => true): void {
    this.#running = this.#running.filter((ticker) => !isOver(ticker));
  }
}
