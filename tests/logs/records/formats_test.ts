import assert from "node:assert/strict";
import { createFilter } from "../../../src/logs/filter.ts";
import { Line } from "../../../src/logs/records/line.ts";
import { lastLines } from "../../../src/logs/scan.ts";
import { bytesOf } from "../../support/process.ts";

/** A line, what the panel shows of it, and its level. */
const SAMPLES = [
  ["Mar  3 07:21:09 gate sshd[811]: session opened", "sshd: session opened"],
  ["<27>Mar 13 07:21:09 gate postfix/smtpd: lost#012connection", "postfix/smtpd: lost connection", "error"],
  ["Jun 14 15:16:01 combo sshd(pam_unix)[19939]: check pass", "sshd(pam_unix): check pass"],
  ["Jul  1 09:00:55 mac Google Chrome[4]: hello", "Google Chrome: hello"],
  ["Mar  3 07:21:09 gate last message repeated 2 times", "last message repeated 2 times"],
  ["Mar  3 07:21:09 gate kernel: [  12.345678] usb 1-1: new device", "kernel: usb 1-1: new device"],
  ["2026-03-03T07:21:09.123456+01:00 gate CRON[5]: (root) CMD", "CRON: (root) CMD"],
  ["2026-03-03T07:21:09+0100 gate systemd[1]: error: no unit", "systemd: error: no unit", "error"],
  ['<164>1 2026-03-03T07:21:09Z gate app 12 ID47 [a b="c"] low disk', "app: low disk", "warn"],
  ["2026-03-03 07:21:09 status installed libgpg-error0:amd64 1.46", "status installed libgpg-error0:amd64 1.46"],
  ["2026-03-03 07:21:09,123 ERROR [main] pool: exhausted", "[main] pool: exhausted", "error"],
  ["2026-03-03T07:21:09Z INFO server: listening", "server: listening", "info"],
  ["[2026-03-03 07:21:09] [warning] slow", "slow", "warn"],
  ["2026-03-03 07:21:09.123 UTC [77] FATAL:  role missing", "[77] FATAL:  role missing", "fatal"],
  ["2026/03/03 07:21:09 Error reading the file", "Error reading the file"],
  ["03/03/2026 7:21:09 PM started", "started"],
  ["[   12.345678] eth0: link up", "eth0: link up"],
  ["<3>[   12.345678] I/O failure", "I/O failure", "error"],
  ["[Tue Mar  3 07:21:09 2026] eth0: link up", "eth0: link up"],
  ['2026/03/03 07:21:09 [crit] 12#12: *5 open() "/x" failed', 'open() "/x" failed', "fatal"],
  [
    "[Tue Mar 03 07:21:09.1 2026] [core:error] [pid 35:tid 4] [client 192.0.2.1:5] AH00128: gone",
    "AH00128: gone",
    "error",
  ],
  ["[Sun Dec 04 04:47:44 2005] [notice] workerEnv.init() ok", "workerEnv.init() ok", "info"],
  [
    '192.0.2.1 - - [03/Mar/2026:07:21:09 +0000] "GET /error.html HTTP/1.1" 200 5 "-" "curl"',
    "GET /error.html 200",
    "info",
  ],
  ['::1 - bob [03/Mar/2026:07:21:09 +0000] "POST /api HTTP/2.0" 502 0', "POST /api 502", "error"],
  ['example.com:80 192.0.2.1 - - [03/Mar/2026:07:21:09 +0000] "GET /x HTTP/1.1" 404 0', "GET /x 404", "warn"],
  ["03-17 16:13:38.811  1702  2395 W WindowManager: no focus", "WindowManager: no focus", "warn"],
  ["E/AndroidRuntime( 1702): crashed", "AndroidRuntime: crashed", "error"],
  ['{"level":50,"time":1772522469000,"pid":1,"msg":"query","err":{"message":"timeout"}}', "query: timeout", "error"],
  ['{"name":"api","hostname":"h","level":30,"msg":"up","time":"2026-03-03T07:21:09Z","v":0}', "api: up", "info"],
  ['{"level":"warn","ts":1772522469.1,"caller":"a.go:1","msg":"a\\u001b[1m\\nb"}', "a b", "warn"],
  ['{"PRIORITY":"3","SYSLOG_IDENTIFIER":"cron","MESSAGE":[104,27,91,109,105]}', "cron: hi", "error"],
  ['{"log":"2026-03-03 07:21:09 WARN cold\\n","stream":"stderr","time":"2026-03-03T07:21:09Z"}', "cold", "warn"],
  ['{"log":"{\\"level\\":60,\\"msg\\":\\"down\\"}\\n","stream":"stdout"}', "down", "fatal"],
  ['ts=2026-03-03T07:21:09Z level=warn msg="cache is \\"cold\\""', 'cache is "cold"', "warn"],
  ["time=1 level=debug event2=tick count=3", "event2=tick count=3", "debug"],
  ['Mar  3 07:21:09 gate dockerd[9]: time="1" level=error msg="no space"', "dockerd: no space", "error"],
];

/** Lines in no format, which are shown as they are, and their level. */
const PLAIN = [
  ["main.c:3:1: error: expected ';'", "error"],
  ["error[E0308]: mismatched types", "error"],
  ["make: *** [Makefile:2: all] Error 1", "error"],
  ["TypeError: x is not a function", "error"],
  ["E: Unable to locate package", "error"],
  ["npm WARN deprecated", "warn"],
  ["INFO retrying after ERROR", "info"],
  ["0 errors, 0 warnings"],
  ["Setting up libgpg-error:amd64"],
  ["cc -DERROR=1 -o ERROR.o"],
  ['{"id":1}'],
  ["{not json}"],
  ["a=1 b=2"],
  [`<1>1 a b c d e ${"[]".repeat(40)}!`],
  ["2026-03-03 07:21:09"],
];

for (const [text, brief, level] of [...SAMPLES, ...PLAIN.map(([text, level]) => [text, text, level])]) {
  Deno.test(`reads ${text}`, () => {
    const line = new Line(text);
    assert.deepEqual([line.brief, line.record.level], [brief, level]);
    const passes = lastLines(bytesOf(`${text}\n`), { filter: createFilter({ level: "warn" }) }).lines.length === 1;
    assert.equal(passes, ["warn", "error", "fatal"].includes(level));
  });
}

Deno.test("a record keeps its time", () => {
  assert.deepEqual([0, 9, 16].map((index) => new Line(SAMPLES[index][0]).record.time), [
    "Mar  3 07:21:09",
    "2026-03-03 07:21:09",
    "12.345678",
  ]);
});
