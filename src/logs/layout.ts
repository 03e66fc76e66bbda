// Lines to rows of the panel.
import { ALERT } from "../fonts/drawn.ts";
import type { Transliterate } from "../fonts/spelling.ts";
import { MARQUEE_CELLS } from "../limits.ts";
import { type Cell, inRows } from "../models/content.ts";
import type { ModelSpec } from "../models/model.ts";
import { marqueeOffset, marqueeSteps } from "../text/marquee.ts";
import type { Line } from "./records/line.ts";

export const LONG_MODES = ["marquee", "wrap", "cut"] as const;
export type LongMode = typeof LONG_MODES[number];

export interface LayoutOptions {
  readonly long: LongMode;
  /** Shows lines as they are, not just their message. */
  readonly full?: boolean;
}

/** A line in the module's cells. */
export interface Shaped {
  /** Equal for lines that look the same. */
  readonly key: string;
  /** Stays in place while the text scrolls. */
  readonly marker: Cell[];
  readonly cells: Cell[];
}

export class Layout {
  constructor(private readonly model: ModelSpec, private readonly options: LayoutOptions) {}

  textOf(line: Line): string {
    return this.options.full ? line.full : line.brief;
  }

  shape(line: Line, toAscii: Transliterate): Shaped {
    const { driver, hasBlinkFields } = this.model;
    const key = this.textOf(line);
    const marker = line.isError
      ? driver.shape(ALERT, toAscii).map((cell) => ({ ...cell, blinks: hasBlinkFields }))
      : [];
    const isTooLong = this.options.long !== "wrap" && key.length > MARQUEE_CELLS;
    return { key, marker, cells: driver.shape(isTooLong ? `${key.slice(0, MARQUEE_CELLS - 3)}...` : key, toAscii) };
  }

  /** How many steps one pass of its marquee takes: none if it stands still. */
  stepsOf(line: Shaped): number {
    return this.options.long === "marquee" ? marqueeSteps(this.#overflow(line)) : 0;
  }

  /** The rows that a line takes, at a step of its marquee. */
  rowsOf(line: Shaped, step: number): Cell[][] {
    const { columns } = this.model;
    if (this.options.long === "wrap") return inRows([...line.marker, ...line.cells], columns);
    const offset = this.options.long === "marquee" ? marqueeOffset(step, this.#overflow(line)) : 0;
    return [[...line.marker, ...line.cells.slice(offset, offset + columns - line.marker.length)]];
  }

  #overflow({ marker, cells }: Shaped): number {
    return marker.length + cells.length - this.model.columns;
  }
}
