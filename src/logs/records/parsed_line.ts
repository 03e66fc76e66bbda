// What a line is, given the one above it.
import { parseRecord } from "./formats.ts";
import { isAtLeast, type Level } from "./levels.ts";
import { levelInText } from "./phrases/level_in_text.ts";
import { isTracebackHeading, type LogRecord } from "./record.ts";
import { readStackFrame, type TraceState } from "./traces.ts";

export interface ParsedLine {
  /** The line, cleaned. */
  readonly text: string;
  readonly record: LogRecord;
  /**
   * All but the first belong to the record above. A continuation is indented, and has the level that was stated there. A
   * `trace` line is one of a stack trace that is worth a row: a traceback's heading, or an exception.
   */
  readonly kind: "record" | "continuation" | "trace" | "frame";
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

/** Java and others write this below the message that they log. */
const NAMED_EXCEPTION = /^[\w$.]*(?:Exception|Error)(?:: |$)/;
const CAUSE = /^(?:Caused by|Suppressed): /;

/** One that states a level is a record of its own, unless the journal gave it that. */
function mayGoOnWithTrace(record: LogRecord): boolean {
  if (record.level !== undefined && !record.isJson) return false;
  return isTracebackHeading(record) || CAUSE.test(record.message) || NAMED_EXCEPTION.test(record.message);
}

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
  return mayBeInTrace(record) || mayHaveHost(record) || mayGoOnWithTrace(record) ||
    (mayBeException(record) && mayBeInTrace(above()));
}

/** The level that an indented record takes from the last line that was no frame, if both have one source. */
function inheritedLevel({ indent, source }: LogRecord, above: LineInContext): Level | undefined {
  if (!indent || (source !== undefined && source !== above.record.source)) return undefined;
  return above.kind === "continuation" || above.kind === "trace" ? above.level : above.record.level;
}

function endsTraceback(record: LogRecord, { trace, owner }: LineInContext): boolean {
  if (trace !== "source" || !isAtLeast(owner?.level, "error")) return false;
  const { source } = owner!.record;
  // Where the traceback has no source, the exception's name may have passed for one.
  return mayBeException(record) && (source === undefined || source === record.source);
}

function goesOnWithTrace(record: LogRecord, above: LineInContext): boolean {
  if (!isAtLeast(above.level, "error")) return false;
  if (endsTraceback(record, above)) return true;
  if (!mayGoOnWithTrace(record)) return false;
  // A header that no carrier has added makes it an event of its own.
  const { source, time } = record;
  if (source === undefined ? time !== undefined && !record.isJson : source !== above.record.source) return false;
  if (CAUSE.test(record.message)) return above.kind === "frame";
  if (isTracebackHeading(record)) return above.trace === "chain" || above.kind === "record";
  return above.kind === "record" && above.record.level !== undefined;
}

/** A test runner quotes the code round a failure, indented or after a mark. */
const CODE = /^(?:> +)?(?:(?:except|raise|def|class|with|assert|catch|throw|return|if|elif|for|print)\b|# |\/\/ |\} )/;

function isQuotedCode({ indent, message }: LogRecord): boolean {
  return (Boolean(indent) || message.startsWith(">  ")) && CODE.test(message);
}

function ownLevel(record: LogRecord): Level | undefined {
  return record.level ?? (isQuotedCode(record) ? undefined : levelInText(record.message)) ?? record.defaultLevel;
}

/** `above` is the line before it in the same input. */
export function parseLine(text: string, above?: LineInContext, record = parseRecord(text)): LineInContext {
  if (above && mayHaveHost(record) && sharesHost(record, above)) record = withoutHost(record);
  const trace = readStackFrame(record, above?.trace);
  const owner = above?.owner ?? above;
  if (owner && trace) return { text, record, kind: "frame", level: owner.level, trace, owner };
  if (above && goesOnWithTrace(record, above)) return { text, record, kind: "trace", level: above.level };
  const inherited = owner && inheritedLevel(record, owner);
  if (inherited) return { text, record, kind: "continuation", level: inherited };
  return { text, record, kind: "record", level: ownLevel(record), trace };
}
