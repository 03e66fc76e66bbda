// What a record of named values says.
import { isHeaderKey } from "./header_keys.ts";
import { ROLES, SCALES, TIME_KEYS } from "./record_keys.ts";
import { type Level, levelNamed, levelOfLetter, NOTHING_WRONG } from "./levels.ts";
import type { LogRecord } from "./record.ts";
import { METHODS, requestLine } from "./http_requests.ts";
import { isJson, parseValues, type Values } from "./values.ts";

export interface Structured {
  readonly time?: string;
  readonly isJson: boolean;
  readonly level?: Level;
  readonly defaultLevel?: Level;
  readonly source?: string;
  readonly message: string;
  /** The error and the other short values, to follow the message. */
  readonly details: string;
  /** Set if the message is a line that some other program wrote. */
  readonly isCarrier: boolean;
}

/** `name` is the logger's in bunyan, pino and Python, and anybody's elsewhere. */
const NAMES_ITS_LOGGER = ["hostname", "levelname", "level.name", "v"];
const SOURCES_BUT_NAME = ROLES.source.keys.filter((key) => key !== "name");
const CARRIED = ["log", "textpayload"];

/** A longer value is left to the console. */
const DETAIL_CHARACTERS = 60;

/** A name wins over a number, and a letter or a number counts only beside a message. The keys that state it are used. */
function levelIn(values: Values, hasMessage: boolean, used: Set<string>): Level | undefined {
  let level: Level | undefined;
  const take = (key: string, stated: Level | undefined) => {
    if (stated) used.add(key);
    level ??= stated;
  };
  for (const key of ROLES.level.keys) {
    if (!values.has(key)) continue;
    const text = String(values.get(key)!.value);
    const mayBeLetter = key.length > 1 ? hasMessage : values.has("msg");
    take(key, levelNamed(text) ?? (mayBeLetter ? levelOfLetter(text.replace(/^D\d$/, "D")) : undefined));
  }
  // A sign in capitals must be written so: a task can have a priority and a message too.
  const has = (sign: string) => values.has(sign) || values.get(sign.toLowerCase())?.name === sign;
  for (const { keys, signs, levels } of hasMessage ? SCALES : []) {
    const key = keys.find((key) => values.has(key) && values.get(key)!.value !== "");
    if (key && (level || (signs?.some(has) ?? true))) take(key, levels.get(Number(values.get(key)!.value)));
  }
  // Serilog leaves its usual level out.
  return level ?? (values.has("@t") ? "info" : undefined);
}

const HAS_METHOD = new RegExp(`^(?:${METHODS.join("|")})(?: |$)`);
const WHOLE_REQUEST = new RegExp(String.raw`^((?:${METHODS.join("|")}) \S+) HTTP/[\d.]+$`);

/** Nothing unless there are a method, a path and a status. */
function requestIn(values: Values): LogRecord | undefined {
  if (!values.values().some(({ value }) => typeof value === "string" && HAS_METHOD.test(value))) return undefined;
  const texts = [...values.values()].map(({ value }) => String(value));
  const keys = [...values.keys()].map((key) => key.replace(/[^a-z]/g, ""));
  const find = (role: "method" | "path" | "status", fits: (text: string) => boolean) =>
    ROLES[role].keys.values().map((end) =>
      texts.find((text, index) => keys[index].endsWith(end) && !keys[index].includes("refer") && fits(text))
    ).find(Boolean);
  const method = find("method", (text) => METHODS.includes(text));
  const path = find("path", (text) => /^\/|^https?:/.test(text));
  const request = method && path
    ? `${method} ${path}`
    : texts.map((text) => WHOLE_REQUEST.exec(text)?.[1]).find(Boolean);
  const status = find("status", (text) => /^[1-5]\d\d$/.test(text));
  return request && status ? requestLine(request, status) : undefined;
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

/** A key such as `t` may hold a reading. */
const TIME_VALUE = /\d:\d\d|\dT\d{4}|^1\d{9}/;

function timeIn(values: Values): string | undefined {
  for (const key of TIME_KEYS) {
    const text = String(values.get(key)?.value ?? "");
    if (text !== "" && TIME_VALUE.test(text)) return text;
  }
}

/** The journal gives priority 6 to all that a service prints, and systemd reports failures at 4 and 5. */
function isPriorityDefault(values: Values, level?: Level): boolean {
  const valueOf = (key: string) => String(values.get(key)?.value);
  if (valueOf("syslog_identifier") === "systemd") return level === "info" || level === "warn";
  const choosesOwn = ["syslog", "journal"].includes(valueOf("_transport")) && !values.has("container_name");
  return valueOf("priority") === "6" && !choosesOwn;
}

const NO_ERROR = new RegExp(`^${NOTHING_WRONG}`);
const SHOWN_ELSEWHERE = new Set([...ROLES.error.keys, "@mt", "messagetemplate"]);

function otherValues(values: Values, used: ReadonlySet<string>): string {
  let others = "";
  for (const [key, { name, value }] of values) {
    const text = String(value);
    if (used.has(key) || SHOWN_ELSEWHERE.has(key) || text === "" || text.length > DETAIL_CHARACTERS) continue;
    // A level's key that states no level is a reading.
    if (isHeaderKey(key, text, values) && !ROLES.level.keys.includes(key)) continue;
    others += ` ${name}=${text.includes(" ") ? `"${text}"` : text}`;
  }
  return others;
}

/** Nothing unless the line is JSON or logfmt with a message, a level or a request. */
export function parseStructured(line: string): Structured | undefined {
  const values = parseValues(line);
  return values && interpret(values, isJson(line));
}

function interpret(values: Values, isFromJson: boolean): Structured | undefined {
  const textOf = (key?: string) => key === undefined ? undefined : String(values.get(key)!.value);
  /** The first that has text, or else the first that is an empty string. */
  const keyOf = (keys: readonly string[]) => {
    let empty: string | undefined;
    for (const key of keys) {
      const value = values.get(key)?.value;
      if (value === "") empty ??= key;
      else if (typeof value === "string") return key;
    }
    return empty;
  };
  const messageKey = keyOf(ROLES.message.keys) ?? ["msg", "message"].find((key) => values.has(key));
  const errorKey = keyOf(ROLES.error.keys);
  const sourceKey = keyOf(NAMES_ITS_LOGGER.some((key) => values.has(key)) ? ROLES.source.keys : SOURCES_BUT_NAME);
  const used = new Set([sourceKey ?? "", messageKey ?? ""]);
  const request = requestIn(values);
  const level = levelIn(values, (messageKey ?? errorKey ?? request) !== undefined, used);
  if (messageKey === undefined && !level && !request) return undefined;

  const written = textOf(messageKey) ?? "";
  const isJournal = values.get("message")?.name === "MESSAGE";
  const isCarrier = isJournal || CARRIED.includes(messageKey!);
  const filled = isCarrier || !written.includes("{") ? written : fillTemplate(written, values, used);
  const message = request && !isCarrier ? `${request.message} ${filled}`.trimEnd() : filled;
  // An exception's own text goes on with its stack.
  const error = textOf(errorKey)?.split("\n", 1)[0] ?? "";
  const failure = NO_ERROR.test(error) || message.includes(error) ? "" : `${message && ":"} ${error}`;
  const details = failure + (isCarrier || request ? "" : otherValues(values, used));
  const defaultLevel = isJournal && isPriorityDefault(values, level) ? level : undefined;
  return {
    time: timeIn(values),
    isJson: isFromJson,
    level: defaultLevel ? undefined : level ?? (failure ? "error" : request?.level),
    defaultLevel,
    source: request && sourceKey === "target" ? undefined : textOf(sourceKey),
    message: message === "" && details === "" && values.get(messageKey!)?.isNull ? "(no message)" : message,
    details,
    isCarrier,
  };
}
