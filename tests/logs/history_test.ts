import assert from "node:assert/strict";
import * as fc from "fast-check";
import { createFilter } from "../../src/logs/filter.ts";
import { Log } from "../../src/logs/log.ts";
import { Line } from "../../src/logs/records/line.ts";
import { countLines } from "../../src/logs/flood/meter.ts";
import { cleanLine } from "../../src/text/clean.ts";
import { inPieces, manyOf, newDisplay, SEEDED } from "../support/modules.ts";
import { bytesOf } from "../support/process.ts";

function logOf(chunks, options = {}) {
  const log = new Log(newDisplay("cu40026").main, { long: "cut", drawsOnce: true, ...options });
  const feed = log.open({ name: "x.log" });
  for (const chunk of chunks) feed.push(bytesOf(chunk));
  feed.end();
  return log;
}

/** On a clock that stands still, all that follows this is a flood. */
const BLANK_FLOOD = bytesOf(`${" ".repeat(60_000)}\n`.repeat(5));

const linesOf = (chunks, options?) => logOf(chunks, options).history.all().map(({ text }) => text);

Deno.test("lines are counted exactly at any alignment", async () => {
  await fc.assert(
    fc.property(manyOf(fc.constantFrom(10, 10, 11, 0x8a, 0, 255), 3000), fc.nat(7), (bytes, skip) => {
      assert.equal(
        countLines(Uint8Array.from(bytes).subarray(skip)),
        bytes.slice(skip).filter((byte) => byte === 10).length,
      );
    }),
    SEEDED,
  );
});

Deno.test("after a flood the history is the last 10,000 lines, with or without a filter", () => {
  const flood = Array.from(
    { length: 300 },
    (_, block) => Array.from({ length: 1000 }, (_, line) => `${block * 1000 + line} ${"x".repeat(60)}\n`).join(""),
  );
  const numbers = (filter?) => linesOf(flood, filter).map((text) => parseInt(text));
  assert.deepEqual(numbers(), Array.from({ length: 10_000 }, (_, index) => 290_000 + index));
  assert.deepEqual(
    numbers({ exclude: [/[13579] /] }),
    Array.from({ length: 10_000 }, (_, index) => 280_000 + 2 * index),
  );
  assert.deepEqual(numbers({ grep: [/[05] /] }), Array.from({ length: 10_000 }, (_, index) => 250_000 + 5 * index));
  assert.deepEqual(numbers({ grep: [/0 /] }), Array.from({ length: 10_000 }, (_, index) => 200_000 + 10 * index));
  assert.deepEqual(
    numbers({ grep: [/0000 /] }),
    Array.from({ length: 29 }, (_, index) => 10_000 * (index + 1)),
  );
});

Deno.test("the history keeps within its bytes, and a flood of blank lines does not empty it", () => {
  assert.equal(linesOf(Array(1000).fill(`${"x".repeat(16_384)}\n`)).length, 256);
  assert.deepEqual(linesOf(["kept\n", ...Array(50).fill(`${" ".repeat(999)}\n`.repeat(250))]), ["kept"]);
});

Deno.test("searching a block at a time finds just what checking each line would, however the input is split", async () => {
  // deno-fmt-ignore
  const words = [
    "a", "b ", " ", "\t", "\x1b[1m", "\r", "ERR", "OR ", "warn: ", "é", '{"level":50,"msg":"x"}', "<3>[ 1.000] ", "E: ",
    "level=40 msg=x", "\n", "\n", "\n", "\n\tat a.B(B.java:1)\n", '\n  File "a", line 1\n', "\nINFO ", "\n  ", "\nweb-1  | ",
  ];
  const options = fc.record({
    grep: fc.constantFrom([], [/^a/], [/a b/], [/b$/], [/a[^b]/, /é/], [/ERROR/], [/a*/], [/a(?!.)/], [/error/i, /b/]),
    level: fc.constantFrom(undefined, "warn", "error"),
  });
  const facts = (line) => [line.text, line.level, line.owner?.text];
  await fc.assert(
    fc.property(manyOf(fc.constantFrom(...words), 25), options, fc.constantFrom(5, 9999), (pieces, chosen, size) => {
      const [text, filter] = [`start\n${pieces.join("")}`, createFilter(chosen)];
      let above;
      const all = text.split("\n").map(cleanLine).filter(Boolean).map((each) => above = new Line(each, { above }));
      for (const lead of [[], [BLANK_FLOOD]]) {
        assert.deepEqual(
          logOf([...lead, ...inPieces(bytesOf(text), size)], chosen).history.all().map(facts),
          all.filter((line) => filter?.accepts(line) ?? true).map(facts),
        );
      }
    }),
    { ...SEEDED, numRuns: 600 },
  );
});

Deno.test("records keep their frames across the windows of a large input", () => {
  const record = (index) =>
    `${index % 3 ? "INFO" : "ERROR"} ${index}\n${"\tat shop.Cart.add(Cart.java:41)\n".repeat(index % 90)}`;
  const records = Array.from({ length: 600 }, (_, index) => record(index));
  const wanted = records.filter((text) => text.startsWith("ERROR")).join("").replaceAll("\t", " ").trimEnd().split(
    "\n",
  );
  for (const size of [1e7, 4099]) {
    assert.deepEqual(linesOf(inPieces(bytesOf(records.join("")), size), { level: "error" }), wanted);
  }
});

Deno.test("the lines that passed are counted, unless a flood went by unfiltered", () => {
  assert.deepEqual(logOf(["ERROR a\nfine\nWARN b\n"], { level: "warn", exclude: [/x/] }).filtering(false), {
    description: "warn+ not /x/",
    passed: 2,
  });
  assert.equal(
    logOf(Array(60).fill(`${"a".repeat(99)}\n`.repeat(2500)), { grep: [/a/] }).filtering(true).passed,
    undefined,
  );
});

Deno.test("lines keep their own file's label when two files take turns, with or without a filter", () => {
  for (const options of [{}, { grep: [/line/] }]) {
    const log = new Log(newDisplay("cu40026").main, { long: "cut", drawsOnce: true, ...options });
    const feeds = { a: log.open({ name: "a" }, "a"), b: log.open({ name: "b" }, "b") };
    for (const name of "aba") feeds[name].push(bytesOf(`line ${name}\n`.repeat(20_000)));
    feeds.b.push(bytesOf("line b\n"));
    assert.deepEqual(log.history.all().slice(-2).map(({ full }) => full), ["a: line a", "b: line b"]);
  }
});

Deno.test("a filter finds a line in a flood that only PHP's name for it, or taking out rsyslog's colours, gives away", () => {
  const amidFlood = (line) => [`${"quiet\n".repeat(100_000)}${line}\n${"quiet\n".repeat(100_000)}`];
  assert.deepEqual(linesOf(amidFlood("PHP Deprecated:  old"), { level: "warn" }), ["PHP Deprecated:  old"]);
  assert.deepEqual(linesOf(amidFlood("dis#033[1mk full"), { grep: [/disk/] }), ["disk full"]);
});
