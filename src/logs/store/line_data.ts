// A line as JSON carries it. Its record is left out, since the text gives that again.
import { LINE_BYTES } from "../../limits.ts";
import { asCount, asDate, asList, oneOf, optional, textOf } from "../../untrusted.ts";
import { alertEntry, type Entry, KINDS, type Line, lineOf, verdictEntry } from "./line.ts";
import { parseRecord } from "../records/formats.ts";
import { type Level, LEVELS } from "../records/levels.ts";
import { mayHaveHost, withoutHost } from "../records/line.ts";

const asLabel = optional(textOf(1024));
const asText = textOf(LINE_BYTES);
const asKind = oneOf(KINDS);
const asLevel = optional(oneOf(LEVELS));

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

/** Throws `InvalidData`. */
export function lineFromData(data: unknown): Line {
  const [sequence, time, kind, level, repeats, isOld, label, text, keepsHost] = asList(data);
  const entry = entryOf(asKind(kind), asText(text), asLevel(level), keepsHost === 1);
  const origin = { label: asLabel(label), time: asDate(time), isOld: isOld === 1 };
  return lineOf(entry, origin, asCount(sequence), asCount(repeats));
}
