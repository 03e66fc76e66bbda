// A line of JSON or logfmt as flat, named values.
import { PrefilteredRegExp } from "../../patterns/pattern_set.ts";
import { ROLES } from "./record_keys.ts";

/** Objects that only group a record's own values: tracing's, loguru's, Google Cloud's, Serilog's and others'. */
const ENVELOPES = new Set(
  "fields @fields record jsonpayload properties context extra attr attributes state data".split(" "),
);

const NESTING = 3;
const MOST_VALUES = 200;

interface Value {
  /** As it was written, without its envelope. */
  readonly name: string;
  readonly value: string | number | boolean;
  readonly isNull?: boolean;
}

/** By name in small letters. */
export type Values = Map<string, Value>;

const JOURNAL_FIELD = /^[A-Z_][A-Z\d_]*$/;

/** journalctl writes an array for the bytes of a value with control characters, and for a field that is repeated. */
function journalValue(name: string, items: readonly unknown[]): string {
  if (items.every((item) => typeof item === "number")) return new TextDecoder().decode(Uint8Array.from(items));
  const texts = items.map((item) => Array.isArray(item) ? journalValue(name, item) : String(item ?? ""));
  if (name === "MESSAGE") return texts.join(" ");
  // The lowest priority is the worst.
  return name === "PRIORITY" ? texts.sort()[0] : texts[0];
}

function flatten(object: object, values: Values, envelope?: string, path = "", depth = 1): Values {
  const nested: [string, object][] = [];
  for (const ownName in object) {
    const item = (object as Record<string, unknown>)[ownName];
    const name = path + ownName;
    const key = name.toLowerCase();
    const value = Array.isArray(item) && JOURNAL_FIELD.test(name) ? journalValue(name, item) : item;
    // A message that is null still shows that the record is a log's.
    if (value === null && (key === "msg" || key === "message")) values.set(key, { name, value: "", isNull: true });
    if (value === null || Array.isArray(value) || values.size >= MOST_VALUES) continue;
    if (typeof value === "object") nested.push([name, value]);
    else if (!values.has(key)) values.set(key, { name, value: value as Value["value"] });
  }
  for (const [name, value] of depth < NESTING ? nested : []) {
    const isEnvelope = name === envelope || ENVELOPES.has(name.toLowerCase());
    flatten(value, values, envelope, isEnvelope ? "" : `${name}.`, depth + 1);
  }
  return values;
}

const hasMessage = (values: Values) => ROLES.message.keys.some((key) => typeof values.get(key)?.value === "string");

/** The object that holds the whole record, where something has wrapped that. */
function wrappedIn(object: object): string | undefined {
  const isRecord = (key: string, value: unknown) =>
    typeof value === "object" && value !== null && !Array.isArray(value) &&
    !ROLES.error.keys.includes(`${key.toLowerCase()}.message`) && hasMessage(flatten(value, new Map()));
  return Object.entries(object).find(([key, value]) => isRecord(key, value))?.[0];
}

/** Python writes these bare, which is no JSON. A string is matched only to be passed over. */
const NOT_A_NUMBER = /"(?:[^"\\]|\\.)*"?|-?\b(?:NaN|Infinity)\b/g;

function parseJson(line: string): Values | undefined {
  let object;
  try {
    const json = /NaN|Infinity/.test(line)
      ? line.replace(NOT_A_NUMBER, (found) => found[0] === '"' ? found : `"${found}"`)
      : line;
    object = JSON.parse(json);
  } catch {
    return undefined;
  }
  const values = flatten(object, new Map());
  const envelope = hasMessage(values) ? undefined : wrappedIn(object);
  return envelope === undefined ? values : flatten(object, new Map(), envelope);
}

const PAIR = /([\w.@/-]+)=("(?:[^"\\]|\\.)*"|[^\s"]*)(?: +|$)/y;

const FIRST_PAIR = new PrefilteredRegExp("at the start", PAIR);

function unquote(value: string): string {
  if (!value.startsWith('"')) return value;
  try {
    return JSON.parse(value.replaceAll("\\x", "\\u00"));
  } catch {
    return value.slice(1, -1);
  }
}

function parseLogfmt(line: string): Values | undefined {
  if (!FIRST_PAIR.mayMatch(line)) return undefined;
  let values: Values | undefined;
  for (PAIR.lastIndex = 0; PAIR.lastIndex < line.length;) {
    const pair = PAIR.exec(line);
    if (!pair) return undefined;
    values ??= new Map();
    if (values.size < MOST_VALUES) values.set(pair[1].toLowerCase(), { name: pair[1], value: unquote(pair[2]) });
  }
  return values && values.size > 1 ? values : undefined;
}

/** A record may be an element of an array. `data:` is how journalctl -o json-sse starts a line. */
const JSON_START = new PrefilteredRegExp("at the start", /^(?:data: | *\[?)\{/);
const JSON_END = /\}[,\]]?$/;

export function isJson(line: string): boolean {
  return JSON_START.test(line) && JSON_END.test(line.slice(-2));
}

export function parseValues(line: string): Values | undefined {
  return isJson(line) ? parseJson(line.slice(line.indexOf("{"), line.lastIndexOf("}") + 1)) : parseLogfmt(line);
}
