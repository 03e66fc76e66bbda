// All that a console needs of a log besides its lines, as plain data.
import * as v from "../../valibot.ts";
import { COUNT, DATE, FLAG, optional, textOf } from "../../schemas.ts";
import { LONG_MODES } from "../rows/layout.ts";

export const TITLE = textOf(200);

export const LOG_SUMMARY = v.object({
  /** That of the store. */
  id: TITLE,
  counts: v.object({
    /** Lines read, whether or not they passed the filter, and how many of them were in a file when it was opened. */
    lines: COUNT,
    oldLines: COUNT,
    passed: COUNT,
    errors: COUNT,
    /** False once any input has gone unread, so that there may have been more. */
    isExact: v.boolean(),
  }),
  /** How many of the first lines are from a state file. Nothing if there was none. */
  restoredLines: optional(COUNT),
  quietSince: DATE,
  /** The command that began last, of those that are running. */
  running: optional(v.object({ name: TITLE, since: DATE, isRepeated: FLAG })),
  /** The filter in a few characters. */
  filter: optional(TITLE),
  layout: v.object({ long: v.picklist(LONG_MODES), full: FLAG, count: FLAG, age: FLAG }),
});
export type LogSummary = v.InferOutput<typeof LOG_SUMMARY>;
export type Counts = LogSummary["counts"];
