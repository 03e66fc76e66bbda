import type { Size } from "../render/blocks/cell_grid.ts";
import type { StatusItem } from "./status_line.ts";
import type { WriteText } from "./text.ts";

/** What a command adds to the panel. */
export interface Controls {
  status(): StatusItem[];
  /** The keys for the status line, the most useful first. */
  hints?(): string[];
  /** Each key and what it does, for the list of keys. */
  readonly help?: readonly (readonly [string, string])[];
  /** True if it used the key. */
  key?(key: string): boolean;
  /** Set while it wants the whole screen: fills the rows below the panel. */
  page?: (write: WriteText, top: number, size: Size) => void;
}
