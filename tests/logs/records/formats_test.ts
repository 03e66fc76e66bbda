import assert from "node:assert/strict";
import vm from "node:vm";
import * as fc from "fast-check";
import { parseRecord } from "../../../src/logs/records/formats.ts";
import { parseLine } from "../../../src/logs/records/line.ts";
import { levelInText, PHRASES } from "../../../src/logs/records/phrases.ts";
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

for (const [level, , line, nearMiss] of PHRASES) {
  Deno.test(`"${line}" is trouble, and "${nearMiss}" is not`, () => {
    assert.deepEqual([levelInText(line), levelInText(nearMiss)], [level, undefined]);
    for (const header of ["", "Mar  3 07:21:09 gate app[1]: ", "web-1  | "]) {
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
