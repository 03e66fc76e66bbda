// Records made of named values: JSON lines and logfmt.
import type { PrefilterEntry } from "./grammar.ts";
import { type Level, levelNamed, levelOfLetter, levelOfPriority, LEVELS, NOTHING_WRONG } from "./levels.ts";

export interface Structured {
  readonly level?: Level;
  readonly source?: string;
  readonly message: string;
  /** The error and the other short values, to follow the message. */
  readonly details: string;
  /** Set if the message is a line that some other program wrote. */
  readonly isCarrier: boolean;
}

/** The usual names, in small letters and the likeliest first. */
// deno-fmt-ignore
const KEYS = {
  message: [
    "msg", "message", "@m", "@message", "renderedmessage", "short_message", "formattedmessage", "log", "textpayload",
    "@mt", "messagetemplate", "body", "body.stringvalue", "event", "m",
  ],
  level: [
    "level", "level_name", "levelname", "level.name", "log.level", "loglevel", "log_level", "lvl", "severity", "severitytext",
    "severity_text", "error_severity", "@l", "@level", "priority", "levelno", "severitynumber", "severity_number", "l", "s",
  ],
  source: [
    "syslog_identifier", "_comm", "logger", "logger_name", "loggername", "log.logger", "sourcecontext", "category", "@module",
    "component", "target", "channel", "name", "service", "service.name", "app", "c",
  ],
  error: ["err", "error", "exception", "err.message", "error.message", "exception.message", "thrown.message", "@x"],
};

/** Objects that only group a record's own values: tracing's, loguru's, Google Cloud's, Serilog's and others'. */
const ENVELOPES = new Set(
  "fields @fields record jsonpayload properties context extra attr attributes state data".split(" "),
);
/** What a header would hold, and what only a machine reads. */
const HEADER_KEY = new RegExp(
  String
    .raw`^[_@{]|^(?:t|v|ts|date|host|hostname|pid|tid|stream|caller|asctime|eventid|insertid|endofbatch|levelno)$|` +
    String
      .raw`^(?:t|time|level|log|logger|ecs|process|thread|source|spans?|instant|err|error|exception|thrown|kubernetes)[._]|` +
    String.raw`^(?:thread|process|logger)(?:name|id|priority|fqcn)?$|^stack(?:_?trace)?$|\.headers\.|` +
    String.raw`^(?:observed|date)?time(?:stamp|millis|unixnano)?$|(?:trace|span|request|req|correlation)[_.]?id$`,
);
/** Keys that are header only in the company of another, and otherwise say what the message is about. */
const HEADER_KEYS_BY_COMPANY: [string, RegExp][] = [
  ["line", /^(?:file|line|func|function|module|elapsed|text)(?:$|\.)/],
  ["lineno", /^(?:filename|pathname|lineno|funcname|module|created|msecs|relativecreated)$/],
  ["line_number", /^(?:filename|line_number)$/],
  ["t.$date", /^(?:id|ctx|svc)$/],
  ["short_message", /^version$/],
];
/** `name` is the logger's in bunyan, pino and Python, and anybody's elsewhere. */
const NAMES_ITS_LOGGER = ["hostname", "levelname", "level.name", "v"];
const CARRIED = ["log", "textpayload"];

const NESTING = 3;
const MOST_VALUES = 200;
/** A longer value is left to the console. */
const DETAIL_CHARACTERS = 60;

/** Found wherever a number or a letter gives a level from `warn` up, in JSON, quoted JSON or logfmt. */
export const VALUE_PREFILTER: readonly PrefilterEntry[] = [
  ...["level", "lvl", "severity", "priority"].map((key) =>
    [key, /(?i:_?n(?:o|umber))\\*"?(?: *: *|=)|(?:\\*"? *: *|=)\\*"?(?:0|[1-489]\b|[4-9]\d|\d{3}|[WEFC]\b)/] as const
  ),
  ...['"s"', '"l"', '"@l', '"s\\', '"l\\'].map((key) => [key, /"? *: *\\*"?[\dWEFC]/] as const),
];

interface Value {
  /** As it was written, without its envelope. */
  readonly name: string;
  readonly value: string | number | boolean;
}

/** By name in small letters. */
type Values = Map<string, Value>;

function flatten(object: object, values: Values, path = "", depth = 1): Values {
  const nested: [string, object][] = [];
  for (const [key, item] of Object.entries(object)) {
    const name = path + key;
    // journald writes a message that holds control characters as an array of bytes.
    const value = name === "MESSAGE" && Array.isArray(item)
      ? new TextDecoder().decode(Uint8Array.from(item, (byte) => Number.isInteger(byte) ? byte : 0))
      : item;
    if (value === null || Array.isArray(value) || values.size >= MOST_VALUES) continue;
    if (typeof value === "object") nested.push([name, value]);
    else if (!values.has(name.toLowerCase())) values.set(name.toLowerCase(), { name, value });
  }
  for (const [name, value] of depth < NESTING ? nested : []) {
    flatten(value, values, ENVELOPES.has(name.toLowerCase()) ? "" : `${name}.`, depth + 1);
  }
  return values;
}

/** Each logger has a scale of its own, which the key or the size of the number gives away. */
function levelOfNumber(key: string, number: number): Level | undefined {
  const step = (index: number) => LEVELS[Math.max(0, Math.min(LEVELS.length - 1, Math.floor(index)))];
  if (!(number >= 0)) return undefined;
  if (key === "levelno") return step(number / 10);
  if (key.startsWith("severity") && key.endsWith("number")) return step((number - 1) / 4);
  if (number >= 1000) return step(number / 10_000);
  if (number >= 100) return step(number / 100);
  return number < 10 ? levelOfPriority(number) : step(number / 10 - 1);
}

/** A name wins over a number. */
function levelIn(values: Values): Level | undefined {
  let numbered: Level | undefined;
  for (const key of KEYS.level) {
    const found = values.get(key);
    if (!found) continue;
    const text = String(found.value);
    const named = levelNamed(text) ??
      (key.length > 1 || values.has("msg") ? levelOfLetter(text.replace(/^D\d$/, "D")) : undefined);
    if (named) return named;
    // A task can have a priority too, but only journald's is in capitals.
    const isLevel = key.length > 1 && (key !== "priority" || found.name === "PRIORITY");
    if (isLevel && /^\d+$/.test(text)) numbered ??= levelOfNumber(key, Number(text));
  }
  // Serilog leaves its usual level out.
  return numbered ?? (values.has("@t") ? "info" : undefined);
}

/** Serilog's `{Name}`, `{@Name}` and `{Name:format}`, and PSR-3's `{name}`. What is filled in is noted as used. */
function fillTemplate(template: string, values: Values, used: Set<string>): string {
  return template.replace(/\{\{|\}\}|\{[@$]?([\w.]{1,64})(?:[,:][^{}]{0,32})?\}/g, (hole, name?: string) => {
    if (name === undefined) return values.has("@mt") || values.has("messagetemplate") ? hole[0] : hole;
    const found = values.get(name.toLowerCase());
    if (found) used.add(name.toLowerCase());
    return found ? String(found.value).slice(0, 4 * DETAIL_CHARACTERS) : hole;
  });
}

const NO_ERROR = new RegExp(`^${NOTHING_WRONG}`);
const SHOWN_ELSEWHERE = new Set([
  ...KEYS.level.filter((key) => key !== "priority"),
  ...KEYS.error,
  "@mt",
  "messagetemplate",
]);

function otherValues(values: Values, used: ReadonlySet<string>): string {
  let others = "";
  for (const [key, { name, value }] of values) {
    const text = String(value);
    if (used.has(key) || SHOWN_ELSEWHERE.has(key) || text === "" || text.length > DETAIL_CHARACTERS) continue;
    if (HEADER_KEY.test(key) || HEADER_KEYS_BY_COMPANY.some(([other, keys]) => values.has(other) && keys.test(key))) {
      continue;
    }
    others += ` ${name}=${text.includes(" ") ? `"${text}"` : text}`;
  }
  return others;
}

function describe(values: Values): Structured | undefined {
  const keyOf = (keys: string[]) => keys.find((key) => typeof values.get(key)?.value === "string");
  const textOf = (key?: string) => key === undefined ? undefined : String(values.get(key)!.value);
  const level = levelIn(values);
  const messageKey = keyOf(KEYS.message) ?? ["msg", "message"].find((key) => values.has(key));
  if (messageKey === undefined && !level) return undefined;

  const sourceKey = keyOf(
    KEYS.source.filter((key) => key !== "name" || NAMES_ITS_LOGGER.some((other) => values.has(other))),
  );
  const used = new Set([sourceKey ?? "", messageKey ?? ""]);
  const isJournal = values.get("message")?.name === "MESSAGE";
  const isCarrier = isJournal || CARRIED.includes(messageKey!);
  const written = textOf(messageKey) ?? "";
  const message = isCarrier || !written.includes("{") ? written : fillTemplate(written, values, used);
  // An exception's own text goes on with its stack.
  const error = textOf(keyOf(KEYS.error))?.split("\n", 1)[0] ?? "";
  let details = NO_ERROR.test(error) || message.includes(error) ? "" : `${message && ":"} ${error}`;
  const hasError = details !== "";
  if (!isCarrier) details += otherValues(values, used);
  return { level: level ?? (hasError ? "error" : undefined), source: textOf(sourceKey), message, details, isCarrier };
}

function parseJson(line: string): Values | undefined {
  try {
    return flatten(JSON.parse(line), new Map());
  } catch {
    return undefined;
  }
}

const PAIR = /([\w.@/-]+)=("(?:[^"\\]|\\.)*"|[^\s"]*)(?: +|$)/y;

function unquote(value: string): string {
  if (!value.startsWith('"')) return value;
  try {
    return JSON.parse(value.replaceAll("\\x", "\\u00"));
  } catch {
    return value.slice(1, -1);
  }
}

function parseLogfmt(line: string): Values | undefined {
  let values: Values | undefined;
  for (PAIR.lastIndex = 0; PAIR.lastIndex < line.length;) {
    const pair = PAIR.exec(line);
    if (!pair) return undefined;
    values ??= new Map();
    if (values.size < MOST_VALUES) values.set(pair[1].toLowerCase(), { name: pair[1], value: unquote(pair[2]) });
  }
  return values && values.size > 1 ? values : undefined;
}

/** Nothing unless the line is JSON or logfmt with a message or a level. */
export function parseStructured(line: string): Structured | undefined {
  // `data:` is how journalctl -o json-sse starts a line.
  const values = line.endsWith("}") && /^(?:data: )?\{/.test(line)
    ? parseJson(line.slice(line.indexOf("{")))
    : parseLogfmt(line);
  return values && describe(values);
}
