// What the keys of JSON and logfmt records mean. Samples are made from each key that is listed.
import type { Sample } from "./grammar.ts";
import { type Level, levelOfPriority, LEVELS } from "./levels.ts";

interface Role {
  /** In small letters, the likeliest first. A dot leads into an object. */
  readonly keys: readonly string[];
  /** A record that needs the key, and one that has it and must not be read by it. */
  sample(key: string): readonly [record: object, level: Sample[1], row: string];
  nearMiss(key: string): readonly [record: object, level: Sample[1], row: RegExp];
}

const words = (text: string) => text.split(" ");
const REQUEST = { method: "GET", uri: "/a", status: 502 };
const requestRole = (part: keyof typeof REQUEST, keys: string): Role => ({
  keys: words(keys),
  sample: (key) => [{ ...REQUEST, [part]: undefined, [key]: REQUEST[part] }, "error", "GET /a 502"],
  nearMiss: (key) => [{ ...REQUEST, [part]: undefined, [key]: "7" }, "none", /^\{/],
});

export const ROLES = {
  message: {
    keys: words(
      "msg message @m @message renderedmessage short_message formattedmessage log textpayload @mt messagetemplate body " +
        "body.stringvalue event m",
    ),
    sample: (key) => [{ [key]: "disk full" }, "none", "disk full"],
    nearMiss: (key) => [{ [key]: [1] }, "none", /^\{/],
  },
  level: {
    keys: words(
      "level level_name levelname level.name log.level loglevel log_level lvl severity severitytext severity_text " +
        "error_severity @l @level priority l s",
    ),
    sample: (key) => [{ msg: "disk full", [key]: "E" }, "error", "disk full"],
    nearMiss: (key) => [{ msg: "tank", [key]: "low" }, "none", /^tank .*=low$/],
  },
  source: {
    keys: words(
      "syslog_identifier _comm logger logger_name loggername log.logger sourcecontext category @module component target " +
        "channel name service service.name app c",
    ),
    sample: (key) => [{ msg: "up", pid: 7, v: 0, [key]: "db" }, "none", "db: up"],
    nearMiss: (key) => [{ msg: "up", [key]: 7 }, "none", /^up/],
  },
  error: {
    keys: words("err error exception err.message error.message exception.message thrown.message @x"),
    sample: (key) => [{ msg: "payment", [key]: "Timeout" }, "error", "payment: Timeout"],
    nearMiss: (key) => [{ msg: "payment", [key]: "none" }, "none", /^payment$/],
  },
  // These three go by the end of a key, without its marks: `request_method` and `req.method` both end in `method`.
  method: requestRole("method", "method verb"),
  path: requestRole("uri", "uri url path target"),
  status: requestRole("status", "downstreamstatus statuscode responsecode status"),
} satisfies Record<string, Role>;

/** Where a record has its time, the likeliest first. */
export const TIME_KEYS = words(
  "__realtime_timestamp @timestamp timestamp time ts @t t.$date t datetime asctime date timemillis timeunixnano " +
    "time_local time_iso8601 time.repr",
);

/** A number is a level only on the scale of a logger that the record gives away. */
interface Scale {
  readonly name: string;
  readonly keys: readonly string[];
  /** The record must have one of these keys besides. Left out where the key alone tells. */
  readonly signs?: readonly string[];
  readonly levels: ReadonlyMap<number, Level>;
  /** The rest of a record of that logger's. */
  readonly sample: object;
}

const steps = (first: number, step: number, levels: readonly Level[]) =>
  new Map(levels.map((level, index) => [first + index * step, level]));
const SYSLOG = steps(0, 1, Array.from({ length: 8 }, (_, severity) => levelOfPriority(severity)));
const FROM_DEBUG = LEVELS.slice(1);

export const SCALES: readonly Scale[] = [
  { name: "Python", keys: ["levelno"], levels: steps(10, 10, FROM_DEBUG), sample: {} },
  {
    name: "OpenTelemetry",
    keys: ["severitynumber", "severity_number"],
    levels: steps(1, 1, LEVELS.flatMap((level) => Array(4).fill(level))),
    sample: {},
  },
  { name: "Nextcloud", keys: ["level"], signs: ["reqid"], levels: steps(0, 1, FROM_DEBUG), sample: { reqId: "a" } },
  { name: "GELF", keys: ["level"], signs: ["short_message"], levels: SYSLOG, sample: { short_message: "text" } },
  { name: "syslog", keys: ["severity"], signs: ["facility"], levels: SYSLOG, sample: { facility: 3 } },
  { name: "journald", keys: ["priority"], signs: ["MESSAGE"], levels: SYSLOG, sample: { MESSAGE: "text" } },
  {
    name: "Monolog",
    keys: ["level"],
    signs: ["channel", "datetime"],
    levels: new Map([...steps(100, 100, [...FROM_DEBUG, "fatal"]), [250, "info"], [550, "fatal"]]),
    sample: { datetime: "now" },
  },
  {
    name: "log4j",
    keys: ["level"],
    signs: ["logger", "logger_name", "loggername"],
    levels: steps(10_000, 10_000, FROM_DEBUG),
    sample: { logger: "a" },
  },
  {
    name: "pino and bunyan",
    keys: ["level"],
    signs: ["msg", "pid", "hostname"],
    levels: steps(10, 10, LEVELS),
    sample: { pid: 7 },
  },
];
