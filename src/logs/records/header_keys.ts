// The keys of JSON and logfmt records that hold what a header would, or what only a machine reads.
import { ROLES } from "./record_keys.ts";
import type { Values } from "./values.ts";
import { startsWithPosition } from "./words.ts";

interface HeaderKeys {
  readonly name: string;
  /** Tried on a key in small letters. A dot leads into an object. */
  readonly pattern: RegExp;
  /** Where the key alone could be a reading's or a subject's: what its value must look like, */
  readonly value?: Pick<RegExp, "test">;
  /** or the keys of which the record must have one. */
  readonly signs?: readonly string[];
  /** Values that a row leaves out, and values that come close and must all be shown. */
  readonly sample: object;
  readonly nearMiss: object;
}

export const HEADER_KEYS: readonly HeaderKeys[] = [
  {
    name: "timestamp",
    pattern: /^(?:ts|asctime|datetime|(?:observed)?time(?:stamp|millis|unixnano))$|^time\./,
    sample: { ts: 12.5, timestamp: "now", "time.repr": "now" },
    nearMiss: { timeout: 5, times: 3 },
  },
  {
    name: "time that could be a reading",
    pattern: /^_?(?:t|date|time)(?:$|[._])/,
    value: /\d:\d\d(?::\d\d|[AP]M)|\dT\d{4}|^1\d{9}/,
    sample: { t: 1772522469.1, time: "2026-03-03T07:21:09Z", time_local: "03/Mar/2026:07:21:09 +0000" },
    nearMiss: { t: 21.5, time: 35, time_ms: 120, date: "2026-04-01" },
  },
  {
    name: "logger's own",
    pattern: /^[@{]|^(?:level|log|logger|ecs|spans?|instant|kubernetes)\.|^(?:level_value|loggerfqcn|endofbatch)$/,
    sample: { "@version": "1", "ecs.version": "8", level_value: 20000, endOfBatch: false },
    nearMiss: { level_pct: 55, log_size: 3, _disk: "sda1" },
  },
  {
    name: "thread or process",
    pattern: /^(?:[pt]id$|thread(?:$|\.|_?(?:name|id|priority)$)|process(?:\.|_?id$))/,
    sample: { pid: 7, thread_name: "main", "process.thread.name": "main" },
    nearMiss: { threads: 4, thread_count: 4, process_count: 3, pidfile: "a.pid", tide: "high" },
  },
  {
    name: "Python's process",
    pattern: /^process(?:_?name)?$/,
    value: /^\d+$|Process/,
    sample: { process: 7, processName: "MainProcess" },
    nearMiss: { process: "nginx" },
  },
  {
    name: "id of a request or an event",
    pattern: /(?:trace|span|request|req|correlation)[_.]?id$|^(?:event|insert)id$|\.headers\./,
    sample: { trace_id: "a1", EventId: 14, "req.headers.host": "a" },
    nearMiss: { order_id: 17, id: 3 },
  },
  {
    name: "host of pino, bunyan, GELF or syslog",
    pattern: /^(?:host|hostname|v|version)$/,
    value: /^\D|^[01](?:\.[01])?$/,
    signs: ["pid", "short_message", "facility"],
    sample: { pid: 7, hostname: "gate", v: 0 },
    nearMiss: { host: "nas", v: 3.3, version: "1.1" },
  },
  {
    name: "container's stream",
    pattern: /^stream$/,
    value: /^std(?:out|err)$/,
    sample: { stream: "stderr" },
    nearMiss: { stream: "cam1" },
  },
  {
    name: "code position in one value",
    pattern: /^(?:caller|source)$/,
    value: { test: startsWithPosition },
    sample: { caller: "a.go:12", source: "/src/a.go:12" },
    nearMiss: { caller: "Anna", source: "nas.home:445" },
  },
  {
    name: "code position in an object",
    pattern: /^source\.(?:file|line|function|class|method)$/,
    sample: { source: { line: 12, function: "main.run" } },
    nearMiss: { source_ip: "192.0.2.1", "source.ip": "192.0.2.1" },
  },
  {
    name: "code position with a line",
    pattern: /^(?:file|line|func|function|module|elapsed|text)(?:$|\.)/,
    signs: ["line"],
    sample: { file: "a.py", line: 3, function: "run" },
    nearMiss: { file: "a.csv", elapsed: 3 },
  },
  {
    name: "code position of Python or tracing",
    pattern: /^(?:filename|pathname|lineno|line_number|funcname|module|created|msecs|relativecreated)$/,
    signs: ["lineno", "line_number"],
    sample: { filename: "a.py", lineno: 3, funcName: "run" },
    nearMiss: { filename: "a.csv", created: 3 },
  },
  {
    name: "stack",
    pattern: /(?:^|[._])stack(?:_?trace)?$/,
    sample: { stacktrace: "main.run", "error.stack_trace": "at run" },
    nearMiss: { stack_size: 3, haystack: 1, error_code: 28 },
  },
  {
    name: "rest of an error that has its message",
    pattern: /^(?:err|error|exception|thrown)\./,
    signs: ROLES.error.keys.filter((key) => key.endsWith(".message")),
    sample: { "err.message": "", "err.type": "Error" },
    nearMiss: { "error.code": 28 },
  },
  {
    name: "MongoDB's",
    pattern: /^(?:id|ctx|svc)$/,
    signs: ["t.$date"],
    sample: { t: { $date: "2026-03-03T07:21:09Z" }, id: 23016, ctx: "listener" },
    nearMiss: { id: 17, svc: "db" },
  },
];

/** Most keys are none of these, which one expression tells sooner than a dozen. */
let anyPattern: RegExp | undefined;

export function isHeaderKey(key: string, text: string, values: Values): boolean {
  anyPattern ??= new RegExp(HEADER_KEYS.map(({ pattern }) => pattern.source).join("|"));
  return anyPattern.test(key) &&
    HEADER_KEYS.some(({ pattern, value, signs }) =>
      pattern.test(key) && (value?.test(text) ?? true) && (signs?.some((sign) => values.has(sign)) ?? true)
    );
}
