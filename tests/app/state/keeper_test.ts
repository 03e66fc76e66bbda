// `--state` on an injected clock, with the file in memory.
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { newRun } from "../../../src/logs/store/runs.ts";
import { validate } from "../../../src/schemas.ts";
import { applyChanges, darkGlass, encodeChanges } from "../../../src/sharing/glass_changes.ts";
import { STATUS } from "../../../src/sharing/messages.ts";
import { statusOf } from "../../../src/sharing/server/shared_display.ts";
import { MODEL_IDS, SEEDED } from "../../support/modules.ts";
import { ROOT } from "../../support/process.ts";
import { HOUR, MINUTE, newFile, NOON, startShelf } from "../../support/state.ts";

const LONG = "a line that is far too long for any of these modules to show at once";

const pageNames = ({ layers }) => layers.pages.live.map(({ name }) => name);

for (const model of MODEL_IDS) {
  Deno.test(`${model} comes back with the same glass, and goes on as if it had not stopped`, async () => {
    const file = newFile();
    const before = startShelf(file, NOON, model);
    await before.keep("glyph bell 04 0e 0e 0e 1f 00 04\nfield load 1 1 5\nscale load 0 8\nplot load 2\nplot load -");
    await before.keep('brightness 50\nplot load 7\nfield rest 1 7 9\nrow rest "é\\{bell}"\nfield off 9 90 2');
    if (before.display.model.kind === "graphic") await before.keep("box 3 20 40 30");
    await before.stop();
    const after = startShelf(file, NOON + HOUR, model);
    await after.after(0);
    const look = ({ display }) => {
      const { cells, bitmap, brightness } = display.glass();
      return [cells.map(({ shape }) => shape), bitmap, brightness];
    };
    assert.deepEqual(look(after), look(before));
    for (const shelf of [before, after]) await shelf.keep('plot load 4\nrow rest "\\{bell}"');
    assert.deepEqual(look(after), look(before));
    assert.deepEqual(after.warnings, []);
  });
}

Deno.test("areas come back with their values and tickers, whose moving writes nothing", async () => {
  const file = newFile();
  const before = startShelf(file, NOON, "gu140x32");
  await before.keep(`area graph 3 3 9 20\nscale graph 0 9\nplot graph 7\narea news 20 5 90 14\nticker news ${LONG}`);
  const first = before.display.glass().bitmap;
  await before.after(2 * MINUTE, 500);
  await before.stop();
  const after = startShelf(file, NOON + HOUR, "gu140x32");
  await after.after(0);
  assert.deepEqual([after.display.glass().bitmap, file.writes], [first, 1]);
  await after.after(2000, 100);
  assert.notDeepEqual(after.display.glass().bitmap, first);
  for (const shelf of [before, after]) await shelf.keep("plot graph 3\nrow news x");
  assert.deepEqual(after.layers.main.content.bitmap, before.layers.main.content.bitmap);
});

Deno.test("tickers move again, and their moving writes nothing", async () => {
  const file = newFile();
  const before = startShelf(file);
  await before.page("news", LONG);
  await before.after(10 * MINUTE);
  await before.stop();
  assert.equal(file.writes, 1);
  const after = startShelf(file, NOON + HOUR);
  assert.equal((await after.after(0))[0], LONG.slice(0, 16));
  assert.ok(LONG.indexOf((await after.after(3000))[0]) > 0);
  await after.after(MINUTE);
  await after.stop();
  assert.equal(file.writes, 1);
});

Deno.test("a change is written within 30 s, no more often, and calm lines are none", async () => {
  const file = newFile();
  const shelf = startShelf(file);
  await shelf.add("calm\n");
  await shelf.after(HOUR);
  assert.equal(file.writes, 0);
  for (let second = 0; second < 300; second++) {
    await shelf.add(`ERROR n${second}\n`);
    await shelf.after(960);
  }
  assert.equal(file.writes, 10);
  await shelf.after(29_000);
  assert.equal(startShelf(file).store.counts.errors, 300);
});

Deno.test("lifetimes run on meanwhile, and do not grow when the clock has gone back", async () => {
  const file = newFile();
  const first = startShelf(file);
  for (const [name, forMs] of [["brief", HOUR], ["long", 20 * HOUR], ["always"]]) await first.page(name, name, forMs);
  await first.add("ERROR disk\n");
  await first.after(10 * MINUTE);
  await first.stop();

  const later = startShelf(newFile(file.text), NOON + 11 * HOUR);
  assert.deepEqual([pageNames(later), (await later.after(100))[0]], [["long", "always"], "‼disk"]);
  await later.after(HOUR + MINUTE);
  assert.equal(later.log.view.firstHeld, undefined);
  assert.equal(later.store.counts.errors, 1);

  const early = startShelf(newFile(file.text), 0, "cu16029", { holdMs: 12 * HOUR, age: true });
  assert.deepEqual([pageNames(early), (await early.after(100))[0]], [["brief", "long", "always"], "‼disk"]);
  await early.after(HOUR);
  assert.deepEqual(pageNames(early), ["long", "always"]);
});

Deno.test("alerts follow each other while vfd is stopped", async () => {
  const file = newFile();
  const first = startShelf(file);
  for (const text of ["one", "two", "three"]) await first.alert(text, HOUR);
  await first.stop();
  const shelf = startShelf(file, NOON + 90 * MINUTE);
  const seen = [];
  for (const ms of [0, 10_000, 89 * MINUTE, MINUTE]) seen.push((await shelf.after(ms))[0]);
  assert.deepEqual(seen, ["three", "two", "three", ""]);
});

Deno.test("errors come back with their frames, and a later pass lets a failure go", async () => {
  const file = newFile();
  const first = startShelf(file, NOON, "cu16029", {});
  await first.add("ERROR boom\n\tat a.B.c(B.java:1)\ncalm\n");
  await first.after(MINUTE);
  await first.log.endRun(newRun("make all", first.clock), { status: 2, ms: 0 });
  await first.after(MINUTE);
  await first.stop();
  const shelf = startShelf(file, NOON + 99 * HOUR, "cu16029", {});
  const texts = shelf.store.history.lines.map(({ text }) => text.trim());
  assert.deepEqual(texts, ["ERROR boom", "at a.B.c(B.java:1)", "make: failed (2) in 0s"]);
  assert.deepEqual(await shelf.after(100), ["‼failed (2) in 0", ""]);
  await shelf.log.endRun(newRun("make all", shelf.clock), { status: 0, ms: 0 });
  assert.deepEqual(await shelf.after(100), ["make: done in 0s", ""]);
});

Deno.test("with another model the errors and the dimmer are kept", async () => {
  const file = newFile();
  const first = startShelf(file);
  await first.page("weather", "dry");
  await first.dim(25);
  await first.add("ERROR disk\n");
  await first.stop();
  const shelf = startShelf(file, NOON, "cu20045");
  assert.deepEqual([(await shelf.after(100))[0], shelf.layers.dim, pageNames(shelf)], ["‼disk", 25, []]);
  assert.match(shelf.warnings.join(), /saved with cu16029/);
});

Deno.test("a full disk gives one warning, and the state is written when there is room", async () => {
  const file = Object.assign(newFile(), { isFull: true });
  const shelf = startShelf(file);
  for (const text of ["one", "two"]) {
    await shelf.page("p", text);
    await shelf.after(5 * MINUTE);
  }
  assert.equal(shelf.warnings.length, 1);
  file.isFull = false;
  await shelf.after(31_000);
  assert.equal((await startShelf(file).after(0))[0], "two");
});

const FIXTURE = Deno.readTextFileSync(`${ROOT}/tests/fixtures/state-1.json`);
const SAVED_AT = JSON.parse(FIXTURE).savedAt;

Deno.test("a state file of format 1 opens whole", async () => {
  const shelf = startShelf(newFile(FIXTURE), SAVED_AT + 1000, "cu20045");
  assert.deepEqual([(await shelf.after(100))[0], shelf.layers.dim], ["The freezer is open", 50]);
  assert.deepEqual([pageNames(shelf), shelf.layers.alerts.queue.length], [["weather", "news"], 2]);
  assert.deepEqual([shelf.store.counts.errors, shelf.log.view.firstHeld?.line.text], [4, "ERROR disk full"]);
  for (const name of pageNames(shelf)) shelf.layers.removePage(name);
  await shelf.dismiss();
  await shelf.dismiss();
  const rows = await shelf.keep('plot load 8\nrow clock "\\{bell}12:01"');
  assert.deepEqual([rows[0], rows[2]].map((row) => row.replace(/[^ -~‼]/g, "#")), [
    "‼disk full",
    "  # ##        #12:01",
  ]);
  assert.deepEqual(shelf.warnings, []);
});

Deno.test("a file that is cut anywhere, or has any value of the wrong kind, never stops the display", async () => {
  const cut = Array.from({ length: 80 }, (_, index) => FIXTURE.slice(0, index < 40 ? index + 1 : index * 29));
  for (const text of [...cut, "\0".repeat(99), FIXTURE.slice(0, 200) + "\0".repeat(99)]) {
    assert.match(startShelf(newFile(text), SAVED_AT, "cu20045").warnings.join(), /damaged/, text);
  }
  const values = [...FIXTURE.matchAll(/(?<=":)(\d+|"[^"]*"|false|true)/g)].slice(1);
  for (const [number, { 0: value, index }] of values.entries()) {
    const wrong = ["-1", '"x"', "null", "[]", "1e99"][number % 5];
    const text = FIXTURE.slice(0, index) + wrong + FIXTURE.slice(index + value.length);
    assert.equal((await startShelf(newFile(text), SAVED_AT, "cu20045").after(100)).length, 4);
  }
});

Deno.test("a foreign file and a later format are refused, even when cut short", () => {
  const later = FIXTURE.replace('"format":1', '"format":2');
  for (const text of ["notes\n", "{}", '{"format":1}', "[1]", "\0\0ELF"]) {
    assert.throws(() => startShelf(newFile(text)), /not a state file/, text);
  }
  for (const text of [later, later.slice(0, 99)]) assert.throws(() => startShelf(newFile(text)), /has format 2/);
});

Deno.test("a clock that starts in the past makes no held error stay longer", async () => {
  const file = newFile();
  const before = startShelf(file, NOON, "cu16029", { holdMs: HOUR });
  await before.add("ERROR disk\ncalm\nagain\n");
  await before.stop();
  const after = startShelf(file, NOON - 100 * HOUR, "cu16029", { holdMs: 12 * HOUR });
  await after.after(59 * MINUTE);
  assert.equal(after.log.view.firstHeld?.line.text, "ERROR disk");
  await after.after(2 * MINUTE);
  assert.equal(after.log.view.firstHeld, undefined);
});

Deno.test("dismissing an error is saved, even while bus statements have the glass", async () => {
  const file = newFile();
  const shelf = startShelf(file);
  await shelf.add("ERROR disk\n");
  await shelf.keep("data 41");
  await shelf.after(MINUTE);
  shelf.log.dismiss();
  await shelf.after(MINUTE);
  assert.deepEqual(JSON.parse(file.text).held, []);
});

Deno.test("an error that the state has brought back is not stored again, and stays dismissed", async () => {
  const file = newFile();
  const lines = "2026-03-03T11:00:00Z ERROR dated\n\tat a.B.c(B.java:1)\nERROR plain\n";
  const first = startShelf(file);
  await first.add(lines);
  while (first.log.dismiss());
  await first.stop();
  const outcome = ({ store }) => [store.history.lines.length, store.counts.errors, store.problems.all[0]?.line.text];

  const replayed = startShelf(newFile(file.text));
  await replayed.add(lines);
  assert.deepEqual(outcome(replayed), [4, 3, "ERROR plain"]);
});

Deno.test("after a restart, a text without a whole date is a new event, however equal", async () => {
  for (
    const text of ["03:00:01 ERROR backup failed", "[   12.345678] EXT4-fs error (device sda1)", "ERROR disk full"]
  ) {
    const file = newFile();
    const first = startShelf(file);
    await first.add(`${text}\n`);
    first.log.dismiss();
    await first.stop();
    const second = startShelf(newFile(file.text), NOON + 24 * HOUR);
    await second.add(`${text}\n`);
    assert.deepEqual([second.store.counts.errors, second.store.problems.all.length], [2, 1], text);
  }
});

/** The paths to all that a JSON value holds. */
const pathsIn = (value) =>
  Object.entries(value ?? {}).flatMap((
    [key, inner],
  ) => [[key], ...typeof inner === "object" ? pathsIn(inner).map((path) => [key, ...path]) : []]);

Deno.test("no change to a whole file stops the display, or its viewers, or the next save", async () => {
  const graphic = newFile();
  const drawn = startShelf(graphic, SAVED_AT, "gu140x16");
  await drawn.keep(`area a 3 3 9 9\nplot a 7\narea b 20 0 90 14\nticker b ${LONG}\nfield f 1 1 2\nrow f é`);
  await drawn.stop();
  const odd = fc.constantFrom(
    "",
    " ",
    "ab",
    "\u0301",
    "\ud800",
    "\0",
    "😀",
    null,
    true,
    [],
    [[]],
    {},
    -1,
    0,
    0.5,
    3,
    1e9,
    1e99,
  );
  for (const text of [FIXTURE, graphic.text]) {
    // Cells outnumber all else, so each kind of place gets the same chance.
    const kinds = Map.groupBy(pathsIn(JSON.parse(text)).slice(2), (path) => path.join().replace(/cells,\d+/, "cells"));
    const anyPath = fc.constantFrom(...kinds.values()).chain((paths) => fc.constantFrom(...paths));
    const property = fc.asyncProperty(anyPath, odd, async (path, value) => {
      const data = JSON.parse(text);
      const { model } = data;
      path.slice(0, -1).reduce((inner, key) => inner[key], data)[path.at(-1)] = value;
      const shelf = startShelf(newFile(JSON.stringify(data)), SAVED_AT, model);
      for (let turn = 0; turn < 5; turn++) {
        await shelf.after(6000, 3000);
        const dark = darkGlass(shelf.display.model);
        applyChanges(dark, encodeChanges(dark, shelf.display.glass()));
        validate(STATUS, JSON.parse(JSON.stringify(statusOf(shelf))));
      }
      await shelf.stop();
    });
    await fc.assert(property, { ...SEEDED, numRuns: 200 });
  }
});
