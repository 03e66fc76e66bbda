// What a line is, given the one above it.
import { parseRecord } from "./formats.ts";
import { isAtLeast, type Level } from "./levels.ts";
import { levelInText } from "./phrases/level_in_text.ts";
import type { LogRecord } from "./record.ts";
import { readStackFrame, type TraceState } from "./traces.ts";

export interface ParsedLine {
  /** The line, cleaned. */
  readonly text: string;
  readonly record: LogRecord;
  /** A stack frame belongs to the line above. A continuation is indented, and has the level that was stated above. */
  readonly kind: "record" | "continuation" | "frame";
  readonly level?: Level;
  /** Where it was written before vfd looked: its own time, or else that of the line above, if there is any. */
  writtenAt?: number;
  /** Set if it is a progress bar that was redrawn in place. */
  percent?: number;
  /** Set on the first line after the screen was cleared. */
  clearsGlass?: boolean;
}

/** With what the next line needs to know of it. */
export interface LineInContext extends ParsedLine {
  /** Set on a frame: the line that it belongs to. */
  readonly owner?: LineInContext;
  readonly trace?: TraceState;
}

/** Python ends a traceback with the name of what was raised, which may be any name. */
const EXCEPTION = /^[A-Za-z_][\w.]*(?:: |$)/;

function mayBeException({ level, source, message }: LogRecord): boolean {
  return level === undefined && (EXCEPTION.test(message) || Boolean(source?.includes(".")));
}

/** After a time in syslog's form, two words before a colon are kept as one source, since the first may be no host. */
export function mayHaveHost({ source }: LogRecord): boolean {
  return source !== undefined && source.includes(" ");
}

export function withoutHost(record: LogRecord): LogRecord {
  return { ...record, source: record.source!.slice(record.source!.indexOf(" ") + 1) };
}

/** The line above shows the first word to be a host if it has that word between its time and its own source. */
function sharesHost({ source }: LogRecord, { text, record }: ParsedLine): boolean {
  return text.includes(`${record.time} ${source!.split(" ")[0]} ${record.source}`);
}

/** If not, the line is read the same with nothing above it. */
export function dependsOnAbove(record: LogRecord, above: () => LogRecord): boolean {
  const mayBeInTrace = (each: LogRecord) => Boolean(each.indent) || readStackFrame(each, "any") !== undefined;
  return mayBeInTrace(record) || mayHaveHost(record) || (mayBeException(record) && mayBeInTrace(above()));
}

/** The level that an indented record takes from the last line that was no frame, if both have one source. */
function inheritedLevel({ indent, source }: LogRecord, above: LineInContext): Level | undefined {
  if (!indent || (source !== undefined && source !== above.record.source)) return undefined;
  return above.kind === "continuation" ? above.level : above.record.level;
}

function endsTraceback(record: LogRecord, { trace, owner }: LineInContext): boolean {
  if (trace !== "source" || !isAtLeast(owner?.level, "error")) return false;
  const { source } = owner!.record;
  // Where the traceback has no source, the exception's name may have passed for one.
  return mayBeException(record) && (source === undefined || source === record.source);
}

/** A test runner quotes the code round a failure, indented or after a mark. */
const CODE = /^(?:> +)?(?:(?:except|raise|def|class|with|assert|catch|throw|return|if|elif|for|print)\b|# |\/\/ |\} )/;

function isQuotedCode({ indent, message }: LogRecord): boolean {
  return (Boolean(indent) || message.startsWith(">  ")) && CODE.test(message);
}

function ownLevel(record: LogRecord, above?: LineInContext): Level | undefined {
  if (isQuotedCode(record)) return record.level ?? record.defaultLevel;
  const isException = above !== undefined && endsTraceback(record, above);
  return record.level ?? (isException ? "error" : levelInText(record.message) ?? record.defaultLevel);
}

/** `above` is the line before it in the same input. */
export function parseLine(text: string, above?: LineInContext, record = parseRecord(text)): LineInContext {
  if (above && mayHaveHost(record) && sharesHost(record, above)) record = withoutHost(record);
  const trace = readStackFrame(record, above?.trace);
  const owner = above?.owner ?? above;
  if (owner && trace) return { text, record, kind: "frame", level: owner.level, trace, owner };
  const inherited = owner && inheritedLevel(record, owner);
  if (inherited) return { text, record, kind: "continuation", level: inherited };
  return { text, record, kind: "record", level: ownLevel(record, above), trace };
}
