// Records made of named fields: JSON lines and logfmt.
import type { Clue } from "./clues.ts";
import { levelOfValue } from "./levels.ts";
import type { LogRecord } from "./record.ts";

/** The usual names of each field, the likeliest first: pino, bunyan, zap, logrus, slog, journald, Docker and ECS. */
const KEYS = {
  message: ["msg", "message", "MESSAGE", "log", "M", "@m", "event"],
  level: ["level", "lvl", "severity", "PRIORITY", "levelname", "log.level", "L", "@l"],
  source: ["SYSLOG_IDENTIFIER", "_COMM", "name", "logger", "component"],
  time: ["time", "ts", "timestamp", "@timestamp", "__REALTIME_TIMESTAMP", "t", "T", "@t"],
  error: ["err", "error"],
};

/** Found wherever a level is given as a number that means a warning or worse, in JSON, quoted JSON or logfmt. */
export const ALARMING_NUMBERS: readonly Clue[] = KEYS.level.map((key) =>
  String.raw`${key.length < 3 ? `"${key}"` : key.toLowerCase()}(?:\\*"? *: *|=)\\*"?(?:0|[1-489]\b|[4-9]\d|\d{3})`
);

type Values = Record<string, unknown>;

function pick(values: Values, keys: string[]): unknown {
  const key = keys.find((name) => values[name] !== undefined && values[name] !== null);
  return key && values[key];
}

function textOf(value: unknown): string | undefined {
  if (typeof value === "string" || typeof value === "number") return String(value);
  // journald writes a message that holds control characters as an array of bytes.
  if (Array.isArray(value) && value.every(Number.isInteger)) return new TextDecoder().decode(Uint8Array.from(value));
  return typeof value === "object" && value && "message" in value ? textOf(value.message) : undefined;
}

function fieldsOf(values: Values, withoutMessage: () => string): LogRecord | undefined {
  const level = levelOfValue(pick(values, KEYS.level));
  const message = textOf(pick(values, KEYS.message));
  if (message === undefined && !level) return undefined;
  const error = textOf(pick(values, KEYS.error));
  return {
    time: textOf(pick(values, KEYS.time)),
    level,
    source: textOf(pick(values, KEYS.source)),
    message: message === undefined
      ? withoutMessage()
      : error && !message.includes(error)
      ? `${message}: ${error}`
      : message,
  };
}

export function parseJson(line: string): LogRecord | undefined {
  if (!line.startsWith("{") || !line.endsWith("}")) return undefined;
  let values: Values;
  try {
    values = JSON.parse(line);
  } catch {
    return undefined;
  }
  return fieldsOf(values, () => line);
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

export function parseLogfmt(line: string): LogRecord | undefined {
  const pairs: RegExpExecArray[] = [];
  for (PAIR.lastIndex = 0; PAIR.lastIndex < line.length;) {
    const pair = PAIR.exec(line);
    if (!pair) return undefined;
    pairs.push(pair);
  }
  if (pairs.length < 2) return undefined;
  const shownElsewhere = [...KEYS.time, ...KEYS.level, ...KEYS.source];
  return fieldsOf(
    Object.fromEntries(pairs.map(([, key, value]) => [key, unquote(value)])),
    () => pairs.filter(([, key]) => !shownElsewhere.includes(key)).map(([pair]) => pair).join(""),
  );
}
