// A line to its record. Most lines are a header and a message; the formats here are those that need the whole line.
import { PrefilteredRegExp } from "../../patterns/pattern_set.ts";
import { cleanLine } from "../../text/clean.ts";
import { takeContainer } from "./containers.ts";
import { startsWithPart, takeHeader } from "./header.ts";
import { levelOfPriority } from "./levels.ts";
import type { LogRecord } from "./record.ts";
import { parseAccessLog, parseRequest } from "./http_requests.ts";
import { parseStructured } from "./structured.ts";

/** A container's prefix can hold Docker's JSON, which holds a syslog line, which holds logfmt. */
const NESTING = 4;

const RFC_5424 = new PrefilteredRegExp(
  "at the start",
  /^<(\d{1,3})>1 (?:-|(\S+)) \S+ (?:-|(\S+)) \S+ \S+ (?:-|(?:\[(?:[^\]\\]|\\.)*\])+) (?=.)/,
);

/** rsyslog's stand-in for equal lines. */
const REPEATED = new PrefilteredRegExp("at the start", /^message repeated ([1-9]\d{0,8}) times: \[ *(\S.*?) *\]$/);

/** The writer knows its level better than whatever carried its line, and the carrier knows who the writer is. */
function unwrap(outer: Omit<LogRecord, "message">, inner: LogRecord, message = inner.message): LogRecord {
  const source = outer.source ?? inner.source;
  const subjects = outer.subjects?.slice() ?? [];
  if (inner.source && inner.source !== source) subjects.push(`${inner.source}:`);
  if (inner.subjects) subjects.push(...inner.subjects);
  return {
    time: outer.time ?? inner.time,
    isJson: outer.isJson || inner.isJson,
    level: inner.level ?? outer.level,
    defaultLevel: outer.defaultLevel ?? inner.defaultLevel,
    repeats: outer.repeats ?? inner.repeats,
    source,
    subjects,
    message,
    indent: inner.indent,
  };
}

function parseWholeLine(line: string, depth: number): LogRecord | undefined {
  const syslog = RFC_5424.exec(line);
  if (syslog) {
    const outer = { level: levelOfPriority(Number(syslog[1])), time: syslog[2], source: syslog[3] };
    return unwrap(outer, parse(line.slice(syslog[0].length), depth + 1));
  }
  const structured = parseStructured(line);
  if (!structured) return parseAccessLog(line);
  // Unquoting can bring back what cleaning the line took out.
  const { time, isJson, level, defaultLevel, details, isCarrier } = structured;
  const text = cleanLine(structured.message);
  const source = cleanLine(structured.source ?? "") || undefined;
  const inner = isCarrier ? parse(text, depth + 1) : { message: text.trimStart() };
  const message = (inner.message + cleanLine(details)).trimStart() || (isCarrier ? "" : line);
  return unwrap({ time, isJson, level, defaultLevel, source }, inner, message);
}

function hasHeader(line: string): boolean {
  return startsWithPart(line) || takeContainer(line) !== undefined;
}

function parse(line: string, depth: number): LogRecord {
  if (depth > NESTING) return takeHeader(line).record;
  const contained = takeContainer(line);
  if (contained) return unwrap({ time: contained.time, source: contained.service }, parse(contained.inner, depth + 1));
  const whole = parseWholeLine(line, depth);
  if (whole) return whole;

  // rsyslog writes a tab or a line end as its octal code.
  const isEscaped = line.includes("#01") && /^(?:<\d+>)?\S*\s*\S* ?\S*\d\d:\d\d:\d\d/.test(line.slice(0, 40));
  const unescaped = isEscaped ? line.replace(/#01[125]/g, " ").trimEnd() : line;
  const { record, carried } = takeHeader(unescaped);
  const { message } = record;
  const repeated = REPEATED.exec(message);
  if (repeated) {
    const original = unescaped.slice(0, -message.length) + repeated[2];
    return { ...parse(original, depth + 1), repeats: Number(repeated[1]) };
  }
  const request = parseRequest(message);
  if (request) {
    // A request line leaves out the client's address.
    const subjects = record.subjects?.filter((subject) => !/^[\d.]+(?::\d+)?$|^[\da-f]*:[\da-f:]+$/.test(subject));
    return { ...unwrap({ ...record, subjects }, request), level: record.level ?? request.level };
  }
  // Some headers are known only at the start of a line.
  const mayReadOtherwise = carried !== undefined && record.level === undefined &&
    (carried.length !== message.length || hasHeader(carried));
  const alone = mayReadOtherwise ? parse(carried, depth + 1) : undefined;
  if (alone?.level) return unwrap({ time: record.time, source: record.source }, alone);
  const inner = message.length < line.trimStart().length ? parseWholeLine(message, depth + 1) : undefined;
  return inner ? unwrap(record, inner) : record;
}

/** The record of a cleaned line. Its message is empty only where a carrier's prefix stands before a blank line. */
export function parseRecord(line: string): LogRecord {
  return parse(line, 1);
}
