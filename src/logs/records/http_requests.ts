// The lines that web servers write for each request.
import { PrefilteredRegExp } from "../../patterns/pattern_set.ts";
import { levelOfStatus } from "./levels.ts";
import type { LogRecord } from "./record.ts";

const r = String.raw;

export const METHODS = ["GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS"];
const METHOD = `(?:${METHODS.join("|")})`;
const STATUS = r`(?<status>[1-5]\d\d)\b`;
const CLIENT = r`(?:[\d.:,a-f[\]]+ (?:- )*)?`;

/** The common and combined formats, in which a scanner's request can hold anything, and Gin's. */
const ACCESS_LOG = new RegExp(
  r`^(?:\S+ ){3,4}\[(?<time>\d\d/\w{3}/\d{4}[: ][^\]]+)\] "(?<request>(?:[^"\\]|\\.)*)" ${STATUS}|` +
    r`^\[GIN\] (?<time>[^|]+)\| ${STATUS} \|[^|]+\|[^|]+\| (?<request>${METHOD} +"[^"]*")$`,
);

/** What application servers write after a header of their own. */
const AFTER_HEADER = [
  r`^${CLIENT}"(?<request>(?:HTTP )?${METHOD} [^"]*)" (?:status: )?${STATUS}`,
  r`^(?<request>${METHOD} /\S*) ${STATUS}(?<rest>.*)`,
  r`^(?:\S+ ){1,5}(?:[-+]?\d+/){4}[-+]?\d+ ${STATUS} [^"]*"(?<request>${METHOD} [^"]*)"`, // HAProxy
  r`^(?:\S+ +){0,3}[A-Z_]+/${STATUS} \d+ (?<request>(?:${METHOD}|CONNECT) \S+)`, // Squid
  r`^${STATUS} (?<request>${METHOD} /\S*)(?<rest>.*)`,
].map((source) => new RegExp(source));

export function requestLine(request: string, status: string | number, rest = "", time?: string): LogRecord {
  return { time, level: levelOfStatus(Number(status)), message: `${request} ${status}${rest}` };
}

function describe(match: RegExpExecArray | null): LogRecord | undefined {
  if (!match) return undefined;
  const { request, status, rest, time } = match.groups!;
  const brief = request.replace(/^HTTP | HTTP\/[\d.]+$/g, "").replace(/^(\w+) +"(.*)"$/, "$1 $2");
  return requestLine(brief, status, rest, time);
}

export function parseAccessLog(line: string): LogRecord | undefined {
  return line.includes('"') ? describe(ACCESS_LOG.exec(line)) : undefined;
}

const HAS_METHOD = new PrefilteredRegExp("anywhere", new RegExp(`(?:${METHOD}|CONNECT) `));

export function parseRequest(message: string): LogRecord | undefined {
  if (!HAS_METHOD.test(message)) return undefined;
  for (const pattern of AFTER_HEADER) {
    const record = describe(pattern.exec(message));
    if (record) return record;
  }
}

const REQUEST_LINE = new RegExp(r`^(${METHOD} \S+)( [1-5]\d\d)(?= |:|$)`);

/** The status in a request's message, with the space before it. */
export function findStatus(message: string): { index: number; text: string } | undefined {
  const match = REQUEST_LINE.exec(message);
  return match ? { index: match[1].length, text: match[2] } : undefined;
}
