// From bytes to the store: the queue, the parser and the history.
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { QUEUE_BYTES } from "../../../src/limits.ts";
import { Filter } from "../../../src/logs/filter.ts";
import { fullText } from "../../../src/logs/store/line.ts";
import { Log } from "../../../src/logs/log.ts";
import { InputQueue, Scheduler } from "../../../src/logs/queue.ts";
import { parseLine } from "../../../src/logs/records/parsed_line.ts";
import { cleanLine } from "../../../src/text/clean.ts";
import { inPieces, ManualClock, manyOf, newDisplay, newLog, SEEDED } from "../../support/modules.ts";
import { bytesOf } from "../../support/process.ts";

function storeOf(chunks, options = {}) {
  const log = new Log(newDisplay("cu40026").layers, { long: "cut", drawsOnce: true, ...options });
  const feed = log.open({ name: "x.log" });
  for (const chunk of chunks) feed.push(bytesOf(chunk));
  feed.end();
  return log.store;
}

const linesOf = (chunks, options?) => storeOf(chunks, options).history.lines.map(fullText);

/** A machine so busy that each look at the clock takes a millisecond. */
function busyClock() {
  const clock = new ManualClock();
  const { now } = clock;
  let lostMs = 0;
  return Object.assign(Object.create(clock), {
    now: () => now() + lostMs++,
    advance: (ms, stepMs) => clock.advance(ms, stepMs),
  });
}

Deno.test("the history is the last 10,000 lines that pass", () => {
  const text = Array.from({ length: 30_000 }, (_, index) => `${index} x\n`).join("");
  const numbers = (filter?) => linesOf([text], filter).map((text) => parseInt(text));
  assert.deepEqual(numbers(), Array.from({ length: 10_000 }, (_, index) => 20_000 + index));
  assert.deepEqual(
    numbers({ exclude: [/[13579] /] }),
    Array.from({ length: 10_000 }, (_, index) => 10_000 + 2 * index),
  );
  assert.deepEqual(numbers({ grep: [/0000 /] }), [10_000, 20_000]);
});

Deno.test("the history keeps within its characters, and blank lines do not empty it", () => {
  assert.equal(linesOf(Array(300).fill(`${"x".repeat(16_384)}\n`)).length, 256);
  assert.deepEqual(linesOf(["kept\n", " \n".repeat(20_000)]), ["kept"]);
});

Deno.test("trying the patterns first finds just what parsing each line would, however the input is split", async () => {
  // deno-fmt-ignore
  const words = [
    "a", "b ", " ", "\t", "\x1b[1m", "\r", "ERR", "OR ", "warn: ", "é", '{"level":50,"msg":"x"}', "<3>[ 1.000] ", "E: ",
    "level=40 msg=x", "\n", "\n", "\n", "\n\tat a.B(B.java:1)\n", '\n  File "a", line 1\n', "\nINFO ", "\n  ", "\nweb-1  | ",
    '\nTraceback (most recent call last):\n  File "a", line 1\n', "\na.b: b", "\nMar 13 07:21:09 gate cron[1]: ",
    "\nMar 13 07:21:09 gate job: ", "\nCaused by: b\n", "\na.BException: b\n",
  ];
  const options = fc.record({
    grep: fc.constantFrom([], [/^a/], [/a b/], [/b$/], [/a[^b]/, /é/], [/ERROR/], [/ a/], [/B/], [/error/i, /b/]),
    exclude: fc.constantFrom([], [], [/start/], [/File|b/]),
    level: fc.constantFrom(undefined, "warn", "error"),
  });
  const facts = ({ text, level, kind, record }) => [text, level, kind, record.source];
  await fc.assert(
    fc.property(manyOf(fc.constantFrom(...words), 25), options, fc.constantFrom(5, 9999), (pieces, chosen, size) => {
      const text = `start\n${pieces.join("")}`;
      const filter = new Filter(chosen);
      let above;
      const all = text.split("\n").map(cleanLine).filter(Boolean).map((each) => above = parseLine(each, above));
      const passes = (line) => filter.matchAll([(line.owner ?? line).text])[0] && filter.passesLevel(line.level);
      const isWanted = (line) => filter.matchAll([(line.owner ?? line).text])[0];
      const withOwnKind = (line, index) =>
        line.kind === "trace" && !isWanted(all[index - 1]) ? { ...line, kind: "record" } : line;
      assert.deepEqual(
        storeOf(inPieces(bytesOf(text), size), chosen).history.lines.map(facts),
        all.map(withOwnKind).filter(passes).map(facts),
      );
    }),
    { ...SEEDED, numRuns: 3000 },
  );
});

Deno.test("records keep their frames across the pieces of a large input", () => {
  const record = (index) =>
    `${index % 3 ? "INFO" : "ERROR"} ${index}\n${"\tat shop.Cart.add(Cart.java:41)\n".repeat(index % 90)}`;
  const records = Array.from({ length: 600 }, (_, index) => record(index));
  const errors = records.filter((text) => text.startsWith("ERROR"));
  const wanted = errors.join("").replaceAll("\t", " ").trimEnd().split("\n");
  for (const filter of [{ level: "error" }, { grep: [/ERROR/] }]) {
    for (const size of [1e7, 4099]) {
      assert.deepEqual(linesOf(inPieces(bytesOf(records.join("")), size), filter), wanted);
    }
  }
});

Deno.test("rows, repeats, the held error and the counts depend on the lines, not on their pieces or pace", () => {
  const records = ["ERROR disk", "ERROR fan\n\tat a.B(B.java:1)", "WARN low", "calm", "INFO x\n  more", "Žluť", ""];
  const runs = manyOf(fc.tuple(fc.constantFrom(...records), fc.constantFrom(1, 1, 2, 300, 1100)), 8);
  const deliveries = fc.array(fc.tuple(fc.integer({ min: 1, max: 9000 }), fc.constantFrom(0, 0, 0, 3, 250, 3000)), {
    minLength: 1,
  });
  const filters = fc.constantFrom({}, { level: "warn" }, { exclude: [/calm/] });
  const outcome = async (bytes, steps, filter, clock) => {
    const panel = newLog("cu20045", { count: true, holdMs: 3_600_000, long: "cut", ...filter }, { clock });
    for (let at = 0, step = 0; at < bytes.length; step++) {
      // The sizes grow, so that small ones do not take long.
      const [size, pauseMs] = steps[step % steps.length];
      panel.feed.push(bytes.subarray(at, at += size + 20 * step));
      if (pauseMs > 0) await clock.advance(pauseMs, 100);
    }
    await clock.advance(20_000, 100);
    const { counts, history } = panel.log.store;
    const facts = (line) => line && [line.text, line.sequence, line.repeats];
    return [await panel.after(0), counts, facts(panel.log.view.firstHeld?.line), history.lines.map(facts)];
  };
  return fc.assert(
    fc.asyncProperty(runs, deliveries, filters, async (runs, steps, filter) => {
      const bytes = bytesOf(runs.map(([record, times]) => `${record}\n`.repeat(times)).join(""));
      const atOnce = await outcome(bytes, [[Infinity, 0]], filter, new ManualClock());
      assert.deepEqual(await outcome(bytes, steps, filter, busyClock()), atOnce);
      const errors = runs.filter(([record]) => record.startsWith("ERROR"));
      assert.equal(atOnce[1].errors, errors.reduce((sum, [, times]) => sum + times, 0));
      assert.equal(atOnce[2]?.[0], errors.at(-1)?.[0].split("\n")[0]);
    }),
    { ...SEEDED, numRuns: 40 },
  );
});

Deno.test("equal errors with other lines between them are held with no count", async () => {
  const panel = newLog("cu16029", { count: true, holdMs: 3_600_000 });
  const others = Array.from({ length: 300 }, (_, index) => `line ${index}\n`).join("");
  assert.deepEqual(await panel.add(`ERROR disk\n${others}`.repeat(10)), ["‼disk", "line 299"]);
});

/** Pushes numbered blocks of 64 KiB into a queue on a busy machine, and notes those that are parsed. */
function floodedQueue(bytes, onSkip?) {
  const clock = busyClock();
  const queue = new InputQueue(new Scheduler(clock), onSkip);
  const parsed = [];
  const count = bytes / 65_536;
  for (let index = 0; index < count; index++) {
    queue.push(bytesOf(`${"x".repeat(1023)}\n`.repeat(64)), (piece) => parsed.push([index, piece.length]));
  }
  const parsedBytes = () => parsed.reduce((sum, [, length]) => sum + length, 0);
  return { clock, queue, parsed, parsedBytes, count };
}

Deno.test("a burst that fits the queue loses nothing, and of a larger one the oldest is skipped", async () => {
  for (const [bytes, skips] of [[QUEUE_BYTES, false], [2 * QUEUE_BYTES, true]]) {
    let hasSkipped = false;
    const { clock, queue, parsed, parsedBytes, count } = floodedQueue(bytes, () => hasSkipped = true);
    assert.equal(queue.ready(), undefined);
    const early = parsedBytes();
    assert.ok(early < 65_536, "a turn is short");
    await Promise.all([queue.drained(), clock.advance(1000)]);
    assert.deepEqual([hasSkipped, parsedBytes() - (skips ? early : 0), parsed.at(-1)[0]], [
      skips,
      QUEUE_BYTES,
      count - 1,
    ]);
  }
});

Deno.test("the parsing pauses so that a flood can be read on, but not where the producer must wait", async () => {
  const pausesOf = async (onSkip?) => {
    const clock = busyClock();
    const waits = [];
    const after = (ms, callback) => waits.push(ms) && clock.after(ms, callback);
    const queue = new InputQueue(new Scheduler(Object.assign(Object.create(clock), { after })), onSkip);
    queue.push(bytesOf("x\n".repeat(QUEUE_BYTES / 4)), () => {});
    await Promise.all([queue.drained(), clock.advance(1000)]);
    return waits.filter((ms) => ms > 0).length;
  };
  assert.deepEqual([await pausesOf(() => {}) > 0, await pausesOf()], [true, 0]);
});

Deno.test("where nothing may be skipped, the producer waits", async () => {
  const { clock, queue, parsedBytes } = floodedQueue(2 * QUEUE_BYTES);
  assert.ok(queue.ready());
  await Promise.all([queue.ready(), queue.drained(), clock.advance(1)]);
  assert.equal(parsedBytes(), 2 * QUEUE_BYTES);
  const { counts } = storeOf([`ERROR first\n${`${"x".repeat(1023)}\n`.repeat(5000)}`], { level: "error" });
  assert.deepEqual([counts.lines, counts.passed, counts.errors, counts.isExact], [5001, 1, 1, true]);
});

Deno.test("lines keep their own file's label when two files take turns", () => {
  const log = new Log(newDisplay("cu40026").layers, { long: "cut", drawsOnce: true });
  const feeds = { a: log.open({ name: "a" }, { label: () => "a" }), b: log.open({ name: "b" }, { label: () => "b" }) };
  for (const name of "aba") feeds[name].push(bytesOf(`line ${name}\n`));
  assert.deepEqual(log.store.history.lines.map(fullText), ["a: line a", "b: line b", "a: line a"]);
});

Deno.test("the last 1,000 errors outlive the other lines, each with all of its frames", () => {
  const errors = Array.from({ length: 1200 }, (_, index) => `ERROR e${index}\n\tat a.B(B.java:${index})\nWARN x\n`);
  const lines = linesOf([errors.join(""), "calm\n".repeat(10_000)]);
  assert.deepEqual([lines.length, ...lines.slice(0, 3)], [12_000, "ERROR e200", " at a.B(B.java:200)", "ERROR e201"]);
  const huge = linesOf([...Array(600).fill(`ERROR ${"x".repeat(16_378)}\n`), "calm\n".repeat(10_000)]);
  assert.equal(huge.length, 10_256);
});

Deno.test("an alert enters the history as an error, with no row, no hold and no effect on repeats", async () => {
  const panel = newLog("cu16029", { count: true, level: "warn" });
  panel.log.store.addNotice("alert", "door");
  assert.deepEqual(await panel.add("WARN same\n"), ["same", ""]);
  panel.log.store.addNotice("alert", "door");
  assert.deepEqual(await panel.add("WARN same\n"), ["same          x2", ""]);
  assert.deepEqual(panel.log.store.history.lines.map(fullText), [
    "alert: door",
    "WARN same",
    "alert: door",
    "WARN same",
  ]);
});
