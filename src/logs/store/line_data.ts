// A line as JSON carries it. Its record is left out, since the text gives that again.
import { LINE_BYTES } from "../../limits.ts";
import { asChoice, asCount, asDate, asList, asText, ifGiven } from "../../untrusted.ts";
import { alertEntry, type Entry, KINDS, type Line, lineOf, verdictEntry } from "./line.ts";
import { parseRecord } from "../records/formats.ts";
import { type Level, LEVELS } from "../records/levels.ts";
import { mayHaveHost, withoutHost } from "../records/line.ts";

const LABEL_CHARACTERS = 1024;

export function lineToData({ sequence, time, kind, level, repeats, isOld, label, text, record }: Line): unknown[] {
  // Only the line above shows whether the first word of a source is a host.
  const keepsHost = mayHaveHost(record) ? [1] : [];
  return [sequence, Math.round(time), kind, level, repeats, Number(isOld ?? false), label, text, ...keepsHost];
}

function entryOf(kind: Entry["kind"], text: string, level: Level | undefined, keepsHost: boolean): Entry {
  if (kind === "alert") return alertEntry(text);
  if (kind === "verdict") return verdictEntry(text, level);
  const record = parseRecord(text);
  return { text, record: mayHaveHost(record) && !keepsHost ? withoutHost(record) : record, kind, level };
}

/** Throws `InvalidData`. */
export function lineFromData(data: unknown): Line {
  const [sequence, time, kindData, level, repeats, isOld, label, textData, keepsHost] = asList(data);
  const text = asText(textData, LINE_BYTES);
  const kind = asChoice(kindData, KINDS);
  const entry = entryOf(kind, text, ifGiven(level, (name) => asChoice(name, LEVELS)), keepsHost === 1);
  const origin = {
    label: ifGiven(label, (name) => asText(name, LABEL_CHARACTERS)),
    time: asDate(time),
    isOld: isOld === 1,
  };
  return lineOf(entry, origin, asCount(sequence), asCount(repeats));
}
