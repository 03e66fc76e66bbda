import type { LayoutOptions } from "../rows/layout.ts";
import type { Counts } from "./store.ts";

/** All that a console needs of a log besides its lines, as plain data. */
export interface LogSummary {
  /** That of the store. */
  readonly id: string;
  readonly counts: Readonly<Counts>;
  readonly quietSince: number;
  /** The command that began last, of those that are running. */
  readonly running?: { readonly name: string; readonly since: number };
  /** The filter in a few characters. */
  readonly filter?: string;
  readonly layout: Omit<LayoutOptions, "holdMs">;
}
