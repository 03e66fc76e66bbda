// The log formats that are recognised. To add one, add a row to FORMATS and a sample to its test.
import { cleanLine } from "../../text/clean.ts";
import type { Clue } from "./clues.ts";
import { ALARMING_PRIORITIES, LEVEL_NAME, levelInText, levelNamed, levelOfLetter, levelOfPriority } from "./levels.ts";
import type { LogRecord } from "./record.ts";
import { ALARMING_NUMBERS, parseJson, parseLogfmt } from "./structured.ts";

interface Format {
  readonly name: string;
  parse(line: string): LogRecord | undefined;
  /** One of these is in every line of this format that is a warning or worse without saying so in words. */
  readonly alarms?: readonly Clue[];
  /** Set if its messages often hold a record of another format. */
  readonly wraps?: boolean;
}

type Groups = Record<string, string | undefined>;

/** A format given by a pattern with the groups `time`, `level`, `source` and `message`, or with groups of its own. */
function pattern(source: string, adjust?: (groups: Groups) => Partial<LogRecord> | undefined): Format["parse"] {
  const expression = new RegExp(`^${source}$`, "s");
  return (line) => {
    const groups: Groups | undefined = expression.exec(line)?.groups;
    const adjusted = groups && (adjust ? adjust(groups) : {});
    if (!groups || !adjusted) return undefined;
    const { time, source, level, letter, priority, message = "" } = groups;
    const named = priority
      ? levelOfPriority(Number(priority))
      : letter
      ? levelOfLetter(letter)
      : levelNamed(level ?? "");
    return { time, source, level: named, message, ...adjusted };
  };
}

const r = String.raw;
const MONTH = "(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)";
const CLOCK = r`\d\d?:\d\d:\d\d(?:[.,:]\d+)?`;
const ZONE = r`(?: ?(?:Z|UTC|GMT|[+-]\d\d(?::?\d\d)?)\b)?`;
const DATE = r`(?:\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.](?:\d\d?|${MONTH})[-/.](?:\d{4}|\d\d))`;
const STAMP = r`${DATE}(?:T|_|,? +)${CLOCK}(?: [AP]M)?${ZONE}`;
const BSD_STAMP = r`${MONTH} +\d\d? ${CLOCK}`;
const PRIORITY = r`(?:<(?<priority>\d{1,3})>)?`;
const PROGRAM = r`(?<source>[^\s:[]+(?: [^\s:[]+(?=\[))?)(?:\[\d*\])?:(?: +|$)`;
const REST = "(?<message>.*)";

/** rsyslog writes a tab or line end inside a message as its octal code. */
const unescapeSyslog = ({ message = "" }: Groups) => ({ message: message.replace(/(?:#01[125])+/g, " ") });

const LEADING_LEVEL = new RegExp(
  r`^(?:[-|] +)?(?:\[ *(${LEVEL_NAME}) *\]:?|(${LEVEL_NAME})(:?))(?: +(?:[-|:] +)?|$)`,
  "i",
);

/** Takes off a level that opens the message, unless it reads as the first word of a sentence. */
function takeLevel({ message = "" }: Groups): Partial<LogRecord> {
  const [found, bracketed, bare, colon] = LEADING_LEVEL.exec(message) ?? [];
  if (!found || (bare && !colon && bare !== bare.toUpperCase() && bare !== bare.toLowerCase())) return {};
  const level = levelNamed(bracketed ?? bare);
  const isWord = bare && !colon && bare === bare.toLowerCase();
  return isWord ? { level } : { level, message: message.slice(found.length) };
}

function describeRequest({ request = "", status }: Groups): Partial<LogRecord> {
  const level = Number(status) >= 500 ? "error" : Number(status) >= 400 ? "warn" : "info";
  return { level, message: `${request.replace(/ HTTP\/[\d.]+$/, "")} ${status}` };
}

/** The first that matches is used. */
export const FORMATS: readonly Format[] = [
  { name: "JSON", parse: parseJson, alarms: ALARMING_NUMBERS, wraps: true },
  {
    name: "syslog",
    parse: pattern(r`${PRIORITY}(?<time>${BSD_STAMP}) \S*[^\s:] (?:${PROGRAM})?${REST}`, unescapeSyslog),
    alarms: ALARMING_PRIORITIES,
    wraps: true,
  },
  {
    name: "syslog with ISO time",
    parse: pattern(
      r`${PRIORITY}(?<time>\d{4}-\d\d-\d\dT${CLOCK}${ZONE}) (?<host>\w[\w.-]*) ${PROGRAM}${REST}`,
      (groups) => levelNamed(groups.host!) ? undefined : unescapeSyslog(groups),
    ),
    wraps: true,
  },
  {
    name: "syslog, RFC 5424",
    parse: pattern(
      r`<(?<priority>\d{1,3})>1 (?<time>\S+) \S+ (?:-|(?<source>\S+)) \S+ \S+ (?:-|(?:\[(?:[^\]\\]|\\.)*\])+)(?: |$)${REST}`,
    ),
  },
  {
    name: "nginx error log",
    parse: pattern(r`(?<time>\d{4}/\d\d/\d\d ${CLOCK}) \[(?<level>\w+)\] \d+#\d+: (?:\*\d+ )?${REST}`),
  },
  {
    name: "Apache error log",
    parse: pattern(
      r`\[(?<time>\w{3} ${BSD_STAMP} \d{4})\] \[(?:[\w-]*:)?(?<level>[a-z]+)\d?\] (?:\[(?:pid|client|remote) [^\]]*\] )*${REST}`,
    ),
  },
  {
    name: "access log",
    parse: pattern(
      r`(?:\S+ ){3,4}\[(?<time>\d\d/\w{3}/\d{4}[: ][^\]]+)\] "(?<request>(?:[^"\\]|\\.)*)" (?<status>[1-5]\d\d)\b.*`,
      describeRequest,
    ),
    alarms: [r`" 4\d\d`, r`" 5\d\d`],
  },
  {
    name: "logcat",
    parse: pattern(
      r`(?<time>(?:\d{4}-)?\d\d-\d\d ${CLOCK}) +\d+ +\d+ (?<letter>[VDIWEF]) (?<source>.{0,100}?) *:(?: |$)${REST}`,
    ),
    alarms: [" W ", " E ", " F "],
  },
  {
    name: "logcat, brief and time",
    parse: pattern(
      r`(?:(?<time>\d\d-\d\d ${CLOCK}) )?(?<letter>[VDIWEF])/(?<source>[^(]{0,100}?) *\( *\d+\):(?: |$)${REST}`,
    ),
    alarms: [..."WEF"].flatMap((letter) => [`\n${letter}/`, ` ${letter}/`, `"${letter}/`]),
  },
  { name: "dmesg", parse: pattern(r`${PRIORITY}\[ *(?<time>\d+\.\d{3,}|\w{3} ${BSD_STAMP} \d{4})\] ${REST}`) },
  {
    name: "date and time",
    parse: pattern(r`\[?(?<time>${STAMP}|${BSD_STAMP})\]?[:,]? +(?:[-|] +)?${REST}`, takeLevel),
    wraps: true,
  },
  { name: "logfmt", parse: parseLogfmt, alarms: ALARMING_NUMBERS },
];

/** Every format has a number or named fields. This spares most messages a second trip through the table. */
const COULD_BE_RECORD = /^\{|[\d=]/;

/** Docker's JSON can hold a syslog line that holds logfmt. */
const NESTING = 3;

function recognise(line: string, depth: number): LogRecord | undefined {
  if (!COULD_BE_RECORD.test(line)) return undefined;
  for (const format of FORMATS) {
    const record = format.parse(line);
    if (!record) continue;
    // Unquoting can bring back what cleaning the line took out.
    const message = cleanLine(record.message);
    if (message === "") return { level: record.level, message: line };
    const inner = format.wraps && depth < NESTING && message !== line ? recognise(message, depth + 1) : undefined;
    return {
      time: record.time ?? inner?.time,
      level: inner?.level ?? record.level,
      source: cleanLine(record.source ?? inner?.source ?? "") || undefined,
      message: inner?.message ?? message,
    };
  }
}

/** The fields of a cleaned line. One in no known format is all message. */
export function parseRecord(line: string): LogRecord {
  const record = recognise(line, 1) ?? { message: line };
  return record.level ? record : { ...record, level: levelInText(record.message) };
}
