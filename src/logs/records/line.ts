// What a line is, given the one above it.
import { parseRecord } from "./formats.ts";
import type { Level } from "./levels.ts";
import { levelInText } from "./phrases.ts";
import type { LogRecord } from "./record.ts";
import { readFrame, type TraceState } from "./traces.ts";

export interface ParsedLine {
  /** The line, cleaned. */
  readonly text: string;
  readonly record: LogRecord;
  /** A stack frame belongs to the line above. A continuation is indented, and has the level that was stated above. */
  readonly kind: "record" | "continuation" | "frame";
  readonly level?: Level;
}

/** With what the next line needs to know of it. */
export interface LineInContext extends ParsedLine {
  /** Set on a frame: the line that it belongs to. */
  readonly owner?: LineInContext;
  readonly trace?: TraceState;
}

/** If not, the line is read the same whatever is above it. */
export function dependsOnAbove(record: LogRecord): boolean {
  return Boolean(record.indent) || readFrame(record, "any") !== undefined;
}

/** The level that an indented record takes from the last line that was no frame, if both have one source. */
function inheritedLevel({ indent, source }: LogRecord, above: LineInContext): Level | undefined {
  if (!indent || (source !== undefined && source !== above.record.source)) return undefined;
  return above.kind === "continuation" ? above.level : above.record.level;
}

/** `above` is the line before it in the same input. */
export function parseLine(text: string, above?: LineInContext, record = parseRecord(text)): LineInContext {
  const trace = readFrame(record, above?.trace);
  const owner = above?.owner ?? above;
  if (owner && trace) return { text, record, kind: "frame", level: owner.level, trace, owner };
  const inherited = owner && inheritedLevel(record, owner);
  if (inherited) return { text, record, kind: "continuation", level: inherited };
  return { text, record, kind: "record", level: record.level ?? levelInText(record.message), trace };
}
