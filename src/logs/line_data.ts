// A line as JSON carries it. Its record is left out, since the text gives that again.
import { LINE_BYTES } from "../limits.ts";
import { asChoice, asCount, asDate, asList, asText, ifGiven } from "../untrusted.ts";
import { alertEntry, type Entry, KINDS, type Line, lineOf, verdictEntry } from "./line.ts";
import { parseRecord } from "./records/formats.ts";
import { type Level, LEVELS } from "./records/levels.ts";

const LABEL_CHARACTERS = 1024;

export function lineToData({ sequence, time, kind, level, repeats, isOld, label, text }: Line): unknown[] {
  return [sequence, Math.round(time), kind, level, repeats, Number(isOld ?? false), label, text];
}

function entryOf(kind: Entry["kind"], text: string, level?: Level): Entry {
  if (kind === "alert") return alertEntry(text);
  return kind === "verdict" ? verdictEntry(text, level) : { text, record: parseRecord(text), kind, level };
}

/** Throws `InvalidData`. */
export function lineFromData(data: unknown): Line {
  const [sequence, time, kindData, level, repeats, isOld, label, textData] = asList(data);
  const text = asText(textData, LINE_BYTES);
  const kind = asChoice(kindData, KINDS);
  const entry = entryOf(kind, text, ifGiven(level, (name) => asChoice(name, LEVELS)));
  const origin = {
    label: ifGiven(label, (name) => asText(name, LABEL_CHARACTERS)),
    time: asDate(time),
    isOld: isOld === 1,
  };
  return lineOf(entry, origin, asCount(sequence), asCount(repeats));
}
