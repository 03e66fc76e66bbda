// A line as JSON carries it. Its record is left out, since the text gives that again.
import * as v from "../../valibot.ts";
import { LINE_BYTES } from "../../limits.ts";
import { COUNT, DATE, optional, textOf } from "../../schemas.ts";
import { alertEntry, type Entry, KINDS, type Line, lineOf, verdictEntry } from "./line.ts";
import { parseRecord } from "../records/formats.ts";
import { type Level, LEVELS } from "../records/levels.ts";
import { mayHaveHost, withoutHost } from "../records/parsed_line.ts";

export function lineToData({ sequence, time, kind, level, repeats, isOld, label, text, record }: Line): unknown[] {
  // Only the line above shows whether the first word of a source is a host.
  const keepsHost = mayHaveHost(record) ? [1] : [];
  return [sequence, Math.round(time), kind, level, repeats, Number(isOld ?? false), label, text, ...keepsHost];
}

function entryOf(kind: Entry["kind"], text: string, level: Level | undefined, keepsHost: boolean): Entry {
  if (kind === "alert") return alertEntry(text, level);
  if (kind === "verdict") return verdictEntry(text, level);
  const record = parseRecord(text);
  return { text, record: mayHaveHost(record) && !keepsHost ? withoutHost(record) : record, kind, level };
}

export const LEVEL = optional(v.picklist(LEVELS));
const LABEL = optional(textOf(1024));

export const LINE = v.pipe(
  v.tuple([COUNT, DATE, v.picklist(KINDS), LEVEL, COUNT, COUNT, LABEL, textOf(LINE_BYTES), optional(COUNT)]),
  v.transform(([sequence, time, kind, level, repeats, isOld, label, text, keepsHost]) =>
    lineOf(entryOf(kind, text, level, keepsHost === 1), { label, time, isOld: isOld === 1 }, sequence, repeats)
  ),
);
