import assert from "node:assert/strict";
import vm from "node:vm";
import * as fc from "fast-check";
import { lineOf } from "../../../src/logs/store/line.ts";
import { LINE, lineToData } from "../../../src/logs/store/line_data.ts";
import { parseRecord } from "../../../src/logs/records/formats.ts";
import { parseLine } from "../../../src/logs/records/parsed_line.ts";
import { levelInText, PHRASES } from "../../../src/logs/records/phrases/level_in_text.ts";
import { validate } from "../../../src/schemas.ts";
import { manyOf, parseText, SEEDED } from "../../support/modules.ts";
import { ROOT } from "../../support/process.ts";

/** Each is a level, a source, a message and the line that has them. */
const SAMPLES = Deno.readTextFileSync(`${ROOT}/tests/fixtures/lines.tsv`).trimEnd().split("\n").map((row) =>
  row.split("\t")
);

const passesWarn = (text) => parseText(text, { level: "warn" }).length === 1;

for (const [level, source, message, text] of SAMPLES) {
  Deno.test(`reads ${text}`, () => {
    const line = parseLine(text);
    assert.deepEqual([line.level ?? "-", line.record.source ?? "", line.record.message], [
      level,
      source,
      message || text,
    ]);
    assert.equal(passesWarn(text), ["warn", "error", "fatal"].includes(level));
  });
}

for (const { level = "error", sample: line, nearMiss } of PHRASES) {
  Deno.test(`"${line}" is trouble, and "${nearMiss}" is not`, () => {
    assert.deepEqual([levelInText(line), levelInText(nearMiss)], [level, undefined]);
    // After a time, a position in the code is the logger's own.
    const syslog = /^\S+:\d+:\d+: /.test(line) ? [] : ["Mar  3 07:21:09 gate app[1]: "];
    for (const header of ["", ...syslog, "web-1  | "]) {
      assert.deepEqual([passesWarn(header + line), passesWarn(header + nearMiss)], [true, false]);
    }
    assert.ok(!passesWarn(`2026-03-03 07:21:09 INFO ${line}`));
  });
}

const PIECES = [...new Set(SAMPLES.flatMap(([, , , text]) => text.split(/(?<=[ |\]])/).slice(0, 8)))];
const mixed = manyOf(fc.constantFrom(...PIECES), 8).map((pieces) => pieces.join("").trimEnd()).filter(Boolean);

Deno.test("outside the whole-line formats, the message is the end of its line, unchanged", async () => {
  const isWholeLine = (text) => /\{.*\}$|\w=.* \w+=\S*$|"(GET|POST) |\] "|\[GIN\]|#01/.test(text);
  await fc.assert(
    fc.property(mixed.filter((text) => !isWholeLine(text)), (text) => {
      const { message } = parseRecord(text);
      assert.ok(text.endsWith(message) && (message !== "" || /[|\]F\d]$/.test(text)), message);
    }),
    { ...SEEDED, numRuns: 3000 },
  );
});

Deno.test("a sentence after any time loses no word", async () => {
  const times = [
    "2026-03-03T07:21:09Z",
    "2026-03-03 07:21:09,123",
    "Mar  3 07:21:09",
    "[07:21:09]",
    "2026/03/03 07:21:09",
  ];
  const word = fc.constantFrom(
    ..."Connection Backup failed: timeout to the 3 files: done. (ok) at a /tmp/x -5 50%".split(" "),
  );
  await fc.assert(
    fc.property(fc.constantFrom(...times), fc.array(word, { minLength: 1, maxLength: 6 }), (time, words) => {
      fc.pre(!(time.startsWith("Mar") && /^3 /.test(words.join(" "))));
      assert.equal(parseRecord(`${time} ${words.join(" ")}`).message, words.join(" "));
    }),
    { ...SEEDED, numRuns: 1000 },
  );
});

Deno.test("parsing takes time in proportion to a line's length", async () => {
  const piece = fc.oneof(fc.constantFrom(...PIECES), fc.constantFrom(...' "\\[({<a1.:=|-'), fc.constant('{"a":'));
  await fc.assert(
    fc.property(
      fc.oneof(fc.constant(""), mixed),
      manyOf(piece, 3),
      fc.constantFrom("", "}", '"', "!"),
      (start, unit, end) => {
        const text = start + unit.join("").repeat(1_000_000 / (unit.join("").length || 1)) + end;
        // This measures nothing. A million characters take milliseconds if the time is linear, and an hour if it is not.
        vm.runInNewContext("task()", { task: () => parseLine(text, parseLine("above")) }, {
          timeout: 20_000,
        });
      },
    ),
    { ...SEEDED, numRuns: 200, endOnFailure: true },
  );
});

Deno.test("prose before the name of a level keeps every word", () => {
  for (
    const message of [
      "Summary: 3 ERROR lines, 2 WARN lines",
      "wrote <error> element",
      "The backup did not finish - ERROR - see the log",
      "Loading error/Handler: done now",
      "Error Code: 5 was seen before",
      "Status: CRITICAL - load is 5",
      "levels: info, warn, error, fatal",
      "mail from bob: Alert: your order has shipped",
      "SERVICE ALERT: host;disk;CRITICAL;HARD;3",
      'got "x | ERROR | y"',
      "upgrade info:amd64 6.8 6.9",
    ]
  ) assert.equal(parseRecord(`2026-03-03 07:21:09 ${message}`).message, message);
});

Deno.test("a traceback ends in an error of any name, under any carrier", () => {
  const carriers = ["", "web-1  | ", "2026-03-03T07:21:09Z ", "Mar  3 07:21:09 gate app[1]: "];
  for (const carrier of carriers) {
    for (const last of ["socket.gaierror: no such name", "queue.Empty", "KeyboardInterrupt"]) {
      const lines = [
        "Traceback (most recent call last):",
        '  File "a.py", line 3, in <module>',
        last,
        "poll.state: up",
      ];
      const levels = parseText(lines.map((line) => carrier + line).join("\n")).map(({ level }) => level);
      assert.deepEqual(levels, ["error", "error", "error", undefined], carrier + last);
    }
  }
});

Deno.test("the journal's priority gives way to a phrase only where the writer did not choose it", () => {
  const levelOf = (PRIORITY, _TRANSPORT, SYSLOG_IDENTIFIER, MESSAGE = "Failed to open it") =>
    parseLine(JSON.stringify({ PRIORITY, _TRANSPORT, SYSLOG_IDENTIFIER, MESSAGE })).level;
  assert.deepEqual(
    [levelOf("6", "stdout", "shop"), levelOf("6", "kernel", "kernel"), levelOf("4", "journal", "systemd")],
    ["error", "error", "error"],
  );
  assert.deepEqual(
    [levelOf("6", "syslog", "shop"), levelOf("4", "stdout", "shop"), levelOf("4", "journal", "systemd", "Slow")],
    ["info", "warn", "warn"],
  );
});

Deno.test("a host that the line above showed stays off the row after a trip as data", () => {
  const lines = parseText("Mar 13 07:21:08 gate cron[8]: a\nMar 13 07:21:09 gate job: b\nMar 13 07:21:09 shed door: c");
  const sources = lines.map((line) => validate(LINE, lineToData(lineOf(line, { time: 0 }, 1))).record.source);
  assert.deepEqual(sources, ["cron", "job", "shed door"]);
});
