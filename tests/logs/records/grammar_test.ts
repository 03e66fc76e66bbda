// Runs the samples that the grammar's own rows carry.
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { briefOf } from "../../../src/logs/rows/brief.ts";
import { PREFIXES } from "../../../src/logs/records/containers.ts";
import { HEADER_KEYS } from "../../../src/logs/records/header_keys.ts";
import { ROLES, SCALES } from "../../../src/logs/records/record_keys.ts";
import { parseLine } from "../../../src/logs/records/parsed_line.ts";
import { PARTS } from "../../../src/logs/records/parts/all.ts";
import { STACK_FRAME_SHAPES } from "../../../src/logs/records/traces.ts";
import { parseText, SEEDED } from "../../support/modules.ts";

const CARRIERS = [
  (line) => line,
  (line) => `web-1  | ${line}`,
  (line) => JSON.stringify({ log: `${line}\n`, stream: "stderr" }),
  (line) => JSON.stringify({ MESSAGE: line }),
];

function readingOf(text) {
  const line = parseLine(text);
  return [line.level ?? "none", briefOf(line, 999, 999)];
}

function assertReads(text, level, row) {
  assert.deepEqual(readingOf(text), [level, row], text);
  for (const carried of CARRIERS.map((carry) => carry(text))) {
    if (["warn", "error", "fatal"].includes(level)) assert.equal(parseLine(carried).level, level, carried);
  }
}

/** What a task gives while a row of a table is switched off. */
function without(row, key, off, task) {
  const own = row[key];
  row[key] = off;
  try {
    return task();
  } finally {
    row[key] = own;
  }
}

for (const part of PARTS) {
  Deno.test(`the part "${part.name}" reads its samples, and not its near miss`, () => {
    const withoutPart = (text) => without(part, "read", () => undefined, () => readingOf(text));
    for (const [text, level, row] of part.samples) {
      assertReads(text, level, row);
      assert.notDeepEqual(withoutPart(text), [level, row], `this sample does not need the part: ${text}`);
    }
    assert.deepEqual(readingOf(part.nearMiss), withoutPart(part.nearMiss));
  });
}

for (const prefix of PREFIXES) {
  Deno.test(`the prefix of ${prefix.name} reads its sample, and not its near miss`, () => {
    const withoutPrefix = (text) => without(prefix, "pattern", /$^./, () => readingOf(text));
    const [text, ...reading] = prefix.sample;
    assertReads(text, ...reading);
    assert.notDeepEqual(withoutPrefix(text), reading, `this sample does not need the prefix: ${text}`);
    assert.deepEqual(readingOf(prefix.nearMiss), withoutPrefix(prefix.nearMiss));
  });
}

/** As flat JSON, as nested JSON and as logfmt. */
function formsOf(record) {
  const entries = Object.entries(record).filter(([, value]) => value !== undefined);
  const nested = entries.map(([key, value]) =>
    key.includes(".") ? [key.split(".")[0], { [key.split(".")[1]]: value }] : [key, value]
  );
  const pairs = [["ts", 1772522469], ...entries].map(([key, value]) => `${key}=${JSON.stringify(value)}`);
  return [JSON.stringify(record), JSON.stringify(Object.fromEntries(nested)), pairs.join(" ")];
}

for (const [name, role] of Object.entries(ROLES)) {
  Deno.test(`each key for a ${name} reads its sample, and not its near miss`, () => {
    for (const key of role.keys) {
      const [[record, level, row], [nearMiss, nearLevel, nearRow]] = [role.sample(key), role.nearMiss(key)];
      for (const text of formsOf(record)) assertReads(text, level, row);
      const [readLevel, readRow] = readingOf(JSON.stringify(nearMiss));
      assert.deepEqual([readLevel, nearRow.test(readRow)], [nearLevel, true], `${key}: ${readRow}`);
    }
  });
}

for (const keys of HEADER_KEYS) {
  Deno.test(`a row leaves out the keys "${keys.name}", and shows their near miss`, () => {
    const rowOf = (values) => readingOf(JSON.stringify({ msg: "up", ...values }))[1];
    assert.equal(rowOf(keys.sample), "up");
    assert.notEqual(without(keys, "signs", [], () => rowOf(keys.sample)), "up", "this sample does not need the keys");
    assert.equal(
      rowOf(keys.nearMiss),
      ["up", ...Object.entries(keys.nearMiss).map((pair) => pair.join("="))].join(" "),
    );
  });
}

for (const { name, keys, signs, levels, sample } of SCALES) {
  Deno.test(`the numbers of ${name} are levels beside a message, in a record that gives the scale away`, () => {
    for (const [key, [number, level]] of keys.flatMap((key) => [...levels].map((step) => [key, step]))) {
      const text = JSON.stringify({ ...sample, message: "text", [key]: number });
      assert.equal(readingOf(text)[0], level, text);
      assert.equal(readingOf(JSON.stringify({ tank: "rain", [key]: number }))[0], "none");
      if (signs) {
        assert.deepEqual(readingOf(JSON.stringify({ message: "tank", [key]: number })), [
          "none",
          `tank ${key}=${number}`,
        ]);
      }
    }
  });
}

for (const shape of STACK_FRAME_SHAPES) {
  Deno.test(`the frame ${shape.samples[0].replace("\n", ", ")} belongs to its record, and its near miss does not`, () => {
    const isFrame = (trace, carry = CARRIERS[0]) =>
      parseText(`boom\n${trace}`.split("\n").map(carry).join("\n")).at(-1).kind === "frame";
    for (const trace of shape.samples) {
      for (const carry of shape.pattern.source === "^$" ? CARRIERS.slice(0, 1) : CARRIERS) {
        assert.ok(isFrame(trace, carry), carry(trace));
      }
      assert.ok(
        !without(shape, "pattern", /$^./, () => isFrame(trace)),
        `this sample does not need the shape: ${trace}`,
      );
    }
    assert.ok(!isFrame(shape.nearMiss));
  });
}

const TIMES = [
  "2026-03-03T07:21:09Z",
  "2026-03-03 07:21:09",
  "2026-03-03 07:21:09,123",
  "Mar 03 07:21:09",
  "[07:21:09]",
  "07:21:09",
];
const WORDS = (
  "-18 +5 -12 +1200 2048 1999 21 48 1013 3.5 99% 0x7fff00 [sda1] [cam1] [kitchen] [12] [3.142] [12:30] (42) (ok) (nas:445) " +
  "nas.home:445 api.example.dev:443 shop.pl:443 data.csv:7 192.0.2.1 front_door: battery: UPS sda1 disk-1 disk tank=rain " +
  "level=55 app.db nas.home: PostgreSQL: Kitchen is full degrees bytes open | - a@b.c [#12] [2026-04-01] " +
  "[thread] [pid [Thread (main pump) radio] 21C 1013hPa 123456 00:11:22:aa:bb:cc www.shop.co.jp: C:\\temp"
).split(" ");

Deno.test("no word or number after a plain time and level is lost when the row has room", async () => {
  const tokens = (text) => text.match(/[-+]?[\w.%]*\w%?/g) ?? [];
  await fc.assert(
    fc.property(
      fc.constantFrom(...TIMES),
      fc.constantFrom(
        "",
        "INFO ",
        "ERROR ",
        "[warn] ",
        "WARNING: ",
        "| INFO | ",
        "- ERROR - ",
        "ERROR:",
        ":: INFO :: ",
      ),
      fc.array(fc.constantFrom(...WORDS), { minLength: 1, maxLength: 5 }),
      (time, level, words) => {
        const text = words.join(" ");
        // Punctuation between a source and what follows it may grow by a colon.
        const columns = text.length + words.length;
        const row = briefOf(parseLine(`${time} ${level}${text}`), 0, columns);
        const kept = tokens(row);
        assert.deepEqual(
          tokens(text).filter((token) => !kept.includes(token)),
          [],
          `${time} ${level}${text} => ${row}`,
        );
      },
    ),
    { ...SEEDED, numRuns: 20_000 },
  );
});
