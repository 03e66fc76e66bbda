// What a glance tells after nobody has looked: counts, ages, held errors, and the guard against burn-in.
import assert from "node:assert/strict";
import { LogConsole } from "../../../src/ui/console/console.ts";
import { localSource } from "../../../src/ui/console/log_source.ts";
import { WireDecoder } from "../../../src/wires/decoder.ts";
import { chooseWire } from "../../../src/wires/wire_registry.ts";
import { MODEL_IDS, newDisplay, newLog, rowsOf, textRows } from "../../support/modules.ts";
import { bytesOf } from "../../support/process.ts";

const [MINUTE, HOUR] = [60_000, 3_600_000];
const LONG = "the quick brown fox jumps over the lazy dog";

/** Lets much time pass, in steps that are as long as nothing moves. */
const later = async (panel, ms, stepMs = MINUTE) => (await panel.clock.advance(ms, stepMs), panel.after(0));

/** The rows that come one after another on top. */
async function topRows(panel, ms) {
  const seen = [];
  for (let time = 0; time < ms; time += 100) seen.push((await later(panel, 100, 50))[0]);
  return seen.filter((row, index) => row !== seen[index - 1]);
}

function withConsole(panel) {
  const keys = new LogConsole(localSource(panel.log), panel.clock, () => keys.status());
  return {
    status: () => keys.status().map(({ text }) => text).join("  "),
    press: (...names) => (names.forEach((name) => keys.key(name)), panel.after(40)),
  };
}

Deno.test("the count and the age stay in sight while the text scrolls, on every model", async () => {
  for (const model of MODEL_IDS) {
    const panel = newLog(model, { count: true, age: true });
    panel.log.open({ name: "old" }, { dating: () => ({ changedAt: panel.clock.date() - 3 * HOUR }) }).push(
      bytesOf(`${LONG} again\n`.repeat(12)),
    );
    const starts = new Set();
    for (let step = 0; step < 4; step++) {
      await panel.after(700);
      const [row] = textRows(panel.display.glass());
      assert.match(row, / x12 3h$/i);
      assert.equal(row.length, panel.display.model.columns);
      starts.add(row.slice(0, 5));
    }
    assert.ok(starts.size > 1, model);
  }
});

Deno.test("a wrapped line ends in its count, and a held one has it on its only row", async () => {
  const wrapped = (text) => newLog("cu16029", { count: true, long: "wrap" }).add(text);
  assert.deepEqual(await wrapped("fifteen letters\n".repeat(2)), ["fifteen", "letters       x2"]);
  assert.deepEqual(await wrapped(`ERROR ${LONG}\n`.repeat(2)), ["‼the quick br x2", "the lazy dog  x2"]);
});

Deno.test("only the level, source and message make a repeat, and frames do not come between", async () => {
  const rows = (text, options?) => newLog("cu40026", { count: true, long: "cut", ...options }).add(text);
  const counts = async (text, options?) => (await rows(text, options)).map((row) => /x\d+$/.exec(row)?.[0] ?? "");
  assert.deepEqual(await counts("10:00:00 WARN low\n10:00:01 WARN low\n"), ["x2", ""]);
  assert.deepEqual(await counts("WARN due at 10:00:00\nWARN due at 10:00:01\n"), ["", ""]);
  assert.deepEqual(await counts("WARN low\nINFO low\n"), ["", ""]);
  assert.deepEqual(await counts("WARN [sda] low\nWARN [sdb] low\n"), ["", ""]);
  assert.deepEqual(await counts("WARN low\nINFO dull\nWARN low\n", { level: "warn" }), ["x2", ""]);
  const failure = "ERROR it broke\n\tat a.b.C.run(C.java:1)\n";
  assert.deepEqual(await counts(failure.repeat(3)), ["x3", ""]);
  assert.deepEqual(await counts(failure.repeat(3), { full: true }), ["", ""]);
});

Deno.test("the rows above more repeats than the history holds are those that came just before it", async () => {
  for (const options of [{}, { level: "warn" }]) {
    const panel = newLog("cu20045", { count: true, drawsOnce: true, ...options });
    const repeats = Array.from({ length: 2000 }, (_, index) => `10:00:${10 + index % 50} WARN link down\n`).join("");
    panel.feed.push(bytesOf(`WARN first\n${"WARN second\n".repeat(300)}${repeats}`));
    for (let count = 0; count < 20; count++) panel.feed.push(bytesOf(repeats));
    await panel.log.finish();
    assert.deepEqual(await panel.after(0), ["first", "second          x300", "link down      x999+", ""]);
  }
});

Deno.test("ages go from minutes to hours to days, with at most one wake-up a minute", async () => {
  const panel = newLog("cu16029", { age: true });
  const { status } = withConsole(panel);
  await panel.add("one\n");
  await later(panel, 25_000, 500);
  await panel.add("two\n");
  assert.deepEqual(await later(panel, 34_000, 500), ["one", "two"]);
  assert.doesNotMatch(status(), /quiet/);
  const [wakeUps, { after }] = [[], panel.clock];
  panel.clock.after = (ms, callback) => after(ms, () => (wakeUps.push(panel.clock.now()), callback()));
  assert.deepEqual(await later(panel, 1500, 500), ["one           1m", "two"]);
  assert.deepEqual(await later(panel, 5 * MINUTE, 500), ["one           6m", "two           5m"]);
  assert.match(status(), /quiet 5m/);
  assert.ok(wakeUps.length > 3 && wakeUps.every((time, index) => time - (wakeUps[index - 1] ?? 0) > MINUTE - 1000));
  assert.deepEqual(await later(panel, 3 * HOUR), ["one           3h", "two           3h"]);
  assert.deepEqual(await later(panel, 46 * HOUR, HOUR), ["one           2d", "two           2d"]);
});

Deno.test("errors wait their turn in order; past the limit the oldest go, and the newest is shown", async () => {
  const errors = (count) => Array.from({ length: count }, (_, index) => `ERROR e${index + 1}\n`).join("");
  const burst = async (count) => {
    const panel = newLog("cu16029", { holdMs: 300 });
    await panel.add(`${errors(count)}a\nb\n`);
    return (await topRows(panel, 4000)).join("");
  };
  assert.equal(await burst(3), "‼e1‼e2‼e3a");
  assert.match(await burst(50), /^‼e40‼e41.*‼e49‼e50a$/);
});

Deno.test("a long hold gives way to a newer error after one pass, and the latest stays with its age", async () => {
  const panel = newLog("cu16029", { holdMs: 12 * HOUR, age: true });
  await panel.add("ERROR one\nERROR two\nERROR last\na\nb\n");
  assert.deepEqual(await topRows(panel, 7000), ["‼one", "‼two", "‼last"]);
  await later(panel, 3 * HOUR);
  assert.deepEqual(await panel.add("live\n"), ["‼last         3h", "live"]);
  assert.deepEqual(await panel.add("ERROR newer\nc\nd\n"), ["‼newer", "d"]);
  await panel.add("ERROR other\nERROR newer\nc\nd\n");
  assert.deepEqual(await topRows(panel, 7000), ["‼newer", "‼other", "‼newer"]);
  assert.deepEqual(await later(panel, 12 * HOUR + MINUTE), ["c            12h", "d            12h"]);
});

Deno.test("a row does not start to scroll while lines come too fast, and does when they stop", async () => {
  const panel = newLog("cu16029");
  for (let count = 0; count < 8; count++) {
    await panel.add(`${"abcdefgh"[count]} ${LONG}\n`);
    for (let step = 0; step < 6; step++) {
      for (const row of await panel.after(160)) assert.match(row, /^(\w the quick|$)/);
    }
  }
  assert.doesNotMatch((await panel.after(1500))[1], /^h the/);
  await later(panel, MINUTE, 500);
  await panel.add(`i ${LONG}\n`);
  assert.doesNotMatch((await panel.after(1500))[1], /^i the/);
});

Deno.test("a held error scrolls however fast the lines below it come", async () => {
  const panel = newLog("cu16029");
  await panel.add(`ERROR ${LONG}\n`);
  for (let count = 0; count < 5; count++) await panel.add(`${count}\n`).then(() => panel.after(500));
  assert.doesNotMatch((await panel.after(0))[0], /^‼the q/);
});

Deno.test("the status counts errors, e and E step through them, and Esc lets go of a held one", async () => {
  const panel = newLog("cu16029", { holdMs: HOUR, count: true });
  const { status, press } = withConsole(panel);
  await panel.add("a\n");
  assert.doesNotMatch(status() + await press("e"), /error|paused/);
  await panel.add("ERROR one\n  more of it\nb\nERROR two\nERROR two\nc\nd\n");
  assert.match(status(), / 3 errors/);
  const bottomAfter = async (...keys) => (await press(...keys))[1];
  assert.deepEqual([await bottomAfter("e"), await bottomAfter("e"), await bottomAfter("e"), await bottomAfter("E")], [
    "‼two          x2",
    "‼one",
    "‼one",
    "‼two          x2",
  ]);
  assert.equal(await bottomAfter("up"), "b");
  await press("end");
  assert.deepEqual(await panel.after(2100), ["‼two          x2", "d"]);
  assert.deepEqual(await press(" "), ["‼two          x2", "d"]);
  assert.deepEqual(await press("escape"), ["c", "d"]);
  assert.deepEqual(await press(" "), ["‼one", "d"]);
});

Deno.test("the counts end in a plus once input has been skipped, even at zero", async () => {
  const panel = newLog("cu16029");
  const { status } = withConsole(panel);
  await panel.add("calm\n");
  assert.equal(status(), "1 line  0/s");
  await panel.add(`ERROR skipped\n${`${"x".repeat(1023)}\n`.repeat(4096)}`);
  assert.match(status(), /^4,097\+ lines .* 0\+ errors$/);
});

Deno.test("a full queue of errors does not push out the one that is showing", async () => {
  const panel = newLog("cu16029", { holdMs: HOUR });
  await panel.add("ERROR first\na\nb\n");
  const more = Array.from({ length: 30 }, (_, index) => `ERROR e${index}\n`).join("");
  assert.deepEqual(await panel.add(`${more}c\nd\n`), ["‼first", "d"]);
});

Deno.test("Esc lets go of one error, and the next has its turn", async () => {
  const panel = newLog("cu16029", { holdMs: HOUR });
  await panel.add("ERROR one\nERROR two\na\nb\n");
  assert.deepEqual(await withConsole(panel).press("escape"), ["‼two", "b"]);
});

Deno.test("any error wakes a blanked display, and a line that looks like the last does not", async () => {
  for (const options of [{}, { holdMs: 0 }, { level: "error" }, { pace: 100 }]) {
    const panel = newLog("cu16029", options, { idleOffMs: 10_000 });
    await panel.add("ERROR again\n".repeat(2));
    await later(panel, 20_000, 100);
    assert.equal(panel.display.glass().on, false);
    assert.deepEqual(await panel.add("ERROR again\n"), ["‼again", "‼again"]);
  }
  const panel = newLog("fu209", {}, { idleOffMs: 10_000 });
  for (let second = 10; second < 25; second++) await panel.add(`10:00:${second} tick\n`).then(() => later(panel, 1000));
  assert.deepEqual(await panel.after(0), [""]);
});

Deno.test("three days on a shelf: each morning the glass and the port tell of the night", async () => {
  const panel = newLog("cu20045", { count: true, age: true, holdMs: 12 * HOUR }, { idleOffMs: 4 * HOUR });
  const wire = chooseWire(panel.display.model, "bridge", "drive");
  const module = newDisplay("cu20045");
  const decoder = new WireDecoder(wire, module);
  let sent = 0;
  module.main.initialise();
  panel.display.attach({
    cycle(cycle) {
      const bytes = wire.encode(cycle);
      sent += bytes.length;
      decoder.push(Uint8Array.from(bytes));
    },
  });
  const at = async (day, hour) => {
    const rows = await later(panel, (day * 24 + hour) * HOUR - panel.clock.now(), 20_000);
    assert.deepEqual([rowsOf(module.glass()), module.glass().on], [rows, panel.display.glass().on]);
    return rows;
  };
  for (let day = 0; day < 3; day++) {
    await at(day, 3);
    await panel.add("ERROR backup\n");
    assert.equal((await at(day, 6.5)).filter((row) => /^‼backup +3h$/.test(row)).length, 1);
    await at(day, 9);
    const morning = [await later(panel, 30_000, 500), await later(panel, 30_500, 500)];
    assert.deepEqual(morning.map(([top]) => top.replace(/ +/, " ")), ["", "‼backup 6h"]);
    await panel.add(`${Array.from({ length: 5000 }, (_, index) => `job ${index}\n`).join("")}${"retry\n".repeat(200)}`);
    await at(day, 9.01);
    const afterBurst = sent;
    assert.deepEqual(await at(day, 10.5), [
      "‼backup           7h",
      "job 4998          1h",
      "job 4999          1h",
      "retry        x200 1h",
    ]);
    assert.ok(sent - afterBurst < 60 * 60, `${sent - afterBurst} bytes for an hour of ages`);
    await panel.add(`${LONG} on day ${day}\n`);
    assert.deepEqual([await at(day, 15.1), module.glass().on], [["", "", "", ""], false]);
  }
});

Deno.test("an error in a small read is held after those of the large read before it", async () => {
  const panel = newLog("cu16029");
  panel.feed.push(bytesOf(`ERROR first\n${`${LONG}\n`.repeat(200)}`));
  assert.deepEqual(await panel.add("ERROR second\na\nb\n"), ["‼first", "b"]);
  assert.deepEqual(await topRows(panel, 20_000), ["‼first", "‼second", "a"]);
});

Deno.test("an error that is repeated in a flood is held with its count", async () => {
  const panel = newLog("cu16029", { count: true });
  assert.deepEqual(await panel.add(`${"ERROR disk\n".repeat(300)}${"a\nb\n".repeat(3000)}`), ["‼disk       x300", "b"]);
});
