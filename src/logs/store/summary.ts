// All that a console needs of a log besides its lines, as plain data.
import { asBoolean, asCount, asDate, asFlag, objectOf, oneOf, optional, textOf } from "../../untrusted.ts";
import { LONG_MODES } from "../rows/layout.ts";

export const asTitle = textOf(200);

const asCounts = objectOf({
  /** Lines read, whether or not they passed the filter, and how many of them were in a file when it was opened. */
  lines: asCount,
  oldLines: asCount,
  passed: asCount,
  errors: asCount,
  /** False once any input has gone unread, so that there may have been more. */
  isExact: asBoolean,
});
export type Counts = ReturnType<typeof asCounts>;

export const asLogSummary = objectOf({
  /** That of the store. */
  id: asTitle,
  counts: asCounts,
  quietSince: asDate,
  /** The command that began last, of those that are running. */
  running: optional(objectOf({ name: asTitle, since: asDate })),
  /** The filter in a few characters. */
  filter: optional(asTitle),
  layout: objectOf({ long: oneOf(LONG_MODES), full: asFlag, count: asFlag, age: asFlag }),
});
export type LogSummary = ReturnType<typeof asLogSummary>;
