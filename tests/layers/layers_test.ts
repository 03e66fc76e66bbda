// Several sources on one glass: the log, scripts, pages, alerts and idle blanking.
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { layerOptionsOf } from "../../src/app/session/options.ts";
import { PAGES, WAITING_ALERTS } from "../../src/limits.ts";
import { findModel } from "../../src/models/registry.ts";
import {
  anyWrite,
  litDots,
  ManualClock,
  manyOf,
  MODEL_IDS,
  newDisplay,
  play,
  rowsOf,
  SEEDED,
} from "../support/modules.ts";
import { bytesOf } from "../support/process.ts";
import { newShelf } from "../support/shelf.ts";

const LONG = "a line that is far too long for any of these modules to show at once";

Deno.test("with rows of its own the log leaves a clock alone, and the clock leaves the log scrolling", async () => {
  const shelf = newShelf("cu20045", { logRows: { first: 1, count: 3 } });
  await shelf.keep("right 1 12:00");
  const clock = "12:00".padStart(20);
  assert.deepEqual(await shelf.add(`one\ntwo\nthree\n${LONG}\n`), [clock, "two", "three", LONG.slice(0, 20)]);
  await shelf.keep("right 1 12:01");
  const [top, , , moved] = await shelf.after(3000);
  assert.equal(top.trim(), "12:01");
  assert.ok(LONG.indexOf(moved) > 0);
  assert.deepEqual((await shelf.script("row 1 fresh\nrow 2 hidden")).slice(0, 2), ["fresh", "two"]);
  assert.match(shelf.display.warnings.join(), /row 2 is the log's/);
});

Deno.test("a kept field neither stops the log's scrolling nor covers a held error", async () => {
  const shelf = newShelf("cu16029", {}, { holdMs: 60_000 });
  await shelf.add(`${LONG}\n`);
  await shelf.keep("field clock 2 12 5\nrow clock 12:00");
  const [moved, below] = await shelf.after(3000);
  assert.deepEqual([LONG.indexOf(moved) > 0, below.trim()], [true, "12:00"]);
  await shelf.add("ERROR the disk\n");
  assert.match((await shelf.keep("row clock 12:01"))[1], /^.the disk$/);
});

Deno.test("a line that the filter drops takes nothing from a script", async () => {
  const shelf = newShelf("cu16029", {}, { level: "warn" });
  await shelf.add("WARN first\n");
  await shelf.script("row 1 mine");
  assert.deepEqual(await shelf.add("INFO dull\n"), ["mine", ""]);
});

Deno.test("pages take turns in the order of their making, and the main page joins once it is drawn on", async () => {
  const shelf = newShelf("cu16029", { turnMs: 1000 });
  await shelf.page("b", "bee");
  await shelf.page("a", "ay");
  await shelf.page("b", "bee 2");
  const turns = async (count) => {
    const seen = [];
    while (seen.length < count) seen.push((await shelf.after(1000))[0]);
    return seen;
  };
  assert.deepEqual(await turns(3), ["ay", "bee 2", "ay"]);
  await shelf.add("log\n");
  assert.deepEqual(await turns(4), ["log", "bee 2", "ay", "log"]);
});

Deno.test("a page goes when its time has passed since the last write", async () => {
  const shelf = newShelf("cu16029", { turnMs: 60_000 });
  await shelf.page("a", "first", 1000);
  await shelf.after(900);
  await shelf.page("a", "second");
  assert.deepEqual(await shelf.after(900), ["second", ""]);
  assert.deepEqual(await shelf.after(200), ["", ""]);
  assert.equal(shelf.layers.pages.find("a"), undefined);
});

Deno.test("a new error brings the main page forward, and an ordinary line does not", async () => {
  const shelf = newShelf("cu16029", { turnMs: 60_000 });
  await shelf.page("a", "weather");
  assert.deepEqual(await shelf.add("dull\n"), ["weather", ""]);
  assert.match((await shelf.add("ERROR bad\n")).join(), /^dull,.bad$/);
});

Deno.test("alerts wait in order, and what they covered is current when it returns", async () => {
  const shelf = newShelf();
  await shelf.add("before\n");
  assert.deepEqual(await shelf.alert("one"), ["one", ""]);
  await shelf.alert("two", 1000);
  await shelf.keep("row 2 kept");
  assert.deepEqual(await shelf.add("during\n"), ["one", ""]);
  assert.deepEqual(await shelf.after(10_000), ["two", ""]);
  assert.deepEqual(await shelf.after(1000), ["before", "during"]);
});

Deno.test("a long alert lasts one pass, and an error that came under it still gets its time", async () => {
  const shelf = newShelf();
  await shelf.alert(`${LONG} ${LONG} END`);
  await shelf.add("ERROR bad\none\ntwo\n");
  let [rows, last] = [await shelf.after(10_000), ""];
  while (rows[1] === "") [last, rows] = [rows[0], await shelf.after(100)];
  assert.match(last, /END$/);
  assert.match(rows.join(), /^.bad,two$/);
});

Deno.test("covered bus traffic goes on into a hidden module", async () => {
  const shelf = newShelf("cu40026");
  shelf.display.main.bus.sendData(bytesOf("raw "));
  await shelf.alert("alert", 1000);
  shelf.display.main.bus.sendData(bytesOf("bytes"));
  assert.deepEqual(await shelf.after(500), ["alert", ""]);
  await shelf.after(600);
  shelf.display.main.bus.sendData(bytesOf("!"));
  assert.deepEqual(await shelf.after(0), ["raw bytes!", ""]);
});

Deno.test("each page has its own fields, and no bus", async () => {
  const shelf = newShelf("cu16029", { turnMs: 1000 });
  await shelf.script("field x 1 1 4\nrow x one", "a");
  await shelf.script("field x 2 5 4", "b");
  await shelf.script("row x two", "b");
  assert.deepEqual(await shelf.script("row x ONE", "a"), ["ONE", ""]);
  assert.deepEqual(await shelf.after(1000), ["", "    two"]);
  await assert.rejects(shelf.keep("row x main"), /no field is named/);
  await assert.rejects(shelf.script("data 0x41", "a"), /page/);
});

Deno.test("the log and the scripts beside it share the glyph slots, and neither spoils the other's", async () => {
  const options = { logRows: { first: 1, count: 1 } };
  const [both, logAlone, scriptAlone] = [0, 1, 2].map(() => newShelf("cu16029", options));
  for (const shelf of [both, scriptAlone]) await shelf.keep("bar 1 43");
  for (const shelf of [both, logAlone]) await shelf.add("ERROR Žluť\n");
  const shapes = ({ display }, row) => display.glass().cells.slice(row * 16, row * 16 + 16).map(({ shape }) => shape);
  assert.deepEqual([shapes(both, 0), shapes(both, 1)], [shapes(scriptAlone, 0), shapes(logAlone, 1)]);
  assert.ok(shapes(both, 0).some(Boolean) && shapes(both, 1).some(Boolean));
});

Deno.test("lines past the last row, pages past the limit and alerts past theirs are told of", async () => {
  const shelf = newShelf();
  assert.deepEqual(await shelf.page("p0", "a\nb\nc\nd\n"), ["a", "b"]);
  assert.match(shelf.display.warnings.join(), /2 rows, so further lines are left out/);
  for (let index = 1; index < PAGES; index++) await shelf.page(`p${index}`, "x");
  assert.throws(() => shelf.layers.openPage("one-more"), /already has its 100 pages/);
  await shelf.page("p1", "still writable");
  for (let index = 0; index <= WAITING_ALERTS; index++) await shelf.alert("x");
  assert.throws(() => shelf.layers.openAlert(), /alerts are waiting/);
});

Deno.test("of 50 pages with a ticker each, only the one in sight has a timer", async () => {
  const shelf = newShelf();
  const [timers, { after }] = [new Set(), shelf.clock];
  shelf.clock.after = (ms, callback) => {
    const cancel = after(ms, () => (timers.delete(cancel), callback()));
    timers.add(cancel);
    return () => (timers.delete(cancel), cancel());
  };
  for (let index = 0; index < 50; index++) await shelf.page(`p${index}`, LONG);
  assert.ok(LONG.indexOf((await shelf.after(13_000))[0]) > 0);
  assert.equal(timers.size, 2, "its ticker's, and that for the next turn");
});

Deno.test("scrolling, turns and rewriting do not keep a display lit, and a change or an alert wakes it", async () => {
  const shelf = newShelf("cu16029", { idleOffMs: 3000, turnMs: 700 });
  const isLit = async (ms) => (await shelf.after(ms), shelf.display.glass().on);
  await shelf.add(`${LONG}\n`);
  await shelf.page("a", LONG);
  await shelf.after(2000);
  await shelf.page("a", LONG);
  assert.deepEqual([await isLit(900), await isLit(200)], [true, false]);
  for (const wake of [() => shelf.page("a", "new"), () => shelf.alert("x", 100), () => shelf.add("line\n")]) {
    await wake();
    assert.deepEqual([await isLit(0), await isLit(3100)], [true, false]);
  }
});

Deno.test("a slow line gets only the newest picture, but each step before a sleep", async () => {
  const clock = new ManualClock();
  const display = newDisplay("cu40026", { clock });
  const seen = [];
  let freeAt = 0;
  display.attach({
    isPort: true,
    flush: () => (seen.push(rowsOf(display.glass())[0]), freeAt = clock.now() + 100),
    ready: () => clock.now() < freeAt ? clock.until(freeAt) : undefined,
  });
  const updates = (from) => Array.from({ length: 200 }, (_, index) => `row 1 ${from + index}\n`).join("");
  await Promise.all([play(display, `${updates(1)}sleep 1ms\n${updates(201)}`), clock.advance(2000, 10)]);
  assert.ok(seen.length < 10, `${seen}`);
  assert.deepEqual([seen.includes("200"), seen.at(-1)], [true, "400"]);
});

Deno.test("a ticker that can never move says what to add", async () => {
  const warningsOf = async (script, options?) => (await play("cu16029", script, options)).warnings.join();
  assert.match(await warningsOf(`ticker 1 ${LONG}`), /add wait, or use vfd send --keep/);
  assert.equal(await warningsOf(`ticker 1 ${LONG}\nsleep 3s`), "");
  assert.equal(await warningsOf("ticker 1 short"), "");
  assert.equal(await warningsOf(`ticker 1 ${LONG}`, { keeps: true }), "");
});

Deno.test("a page that sets no brightness has the main page's", async () => {
  const shelf = newShelf();
  await shelf.keep("brightness 25");
  await shelf.alert("alert");
  assert.deepEqual([rowsOf(shelf.display.glass())[0], shelf.display.glass().brightness], ["alert", 25]);
});

Deno.test("a script that is still running brings its expired page back by writing", async () => {
  const shelf = newShelf();
  await shelf.page("a", "first", 1000);
  const script = play(shelf.display, "sleep 2s\nrow 2 again", { page: shelf.layers.openPage("a") });
  assert.deepEqual(await shelf.after(1500), ["", ""]);
  assert.equal((await shelf.after(1000))[1], "again");
  await script;
});

Deno.test("an error keeps the main page for its pass, however short the turns are", async () => {
  const shelf = newShelf("cu16029", { turnMs: 100 });
  await shelf.page("a", "weather");
  await shelf.add("ERROR bad\n");
  for (let step = 0; step < 18; step++) assert.equal((await shelf.after(100))[0], "‼bad");
  assert.equal((await shelf.after(200))[0], "weather");
});

Deno.test("a script's dots do not cover the log's rows", async () => {
  const shelf = newShelf("gu128x64", { logRows: { first: 1, count: 7 } });
  await shelf.keep("fill 0 0 128 64");
  assert.equal(litDots(shelf.display.glass()).length, 128 * 8);
});

Deno.test("a real module is blanked after four idle hours, unless that is turned off", async () => {
  const litAt = async (options) => {
    const shelf = newShelf("cu16029", layerOptionsOf(findModel("cu16029"), options));
    await shelf.add("still\n");
    const after = async (minutes) => (await shelf.clock.advance(minutes * 60_000, 60_000), shelf.display.glass().on);
    return [await after(239), await after(2)];
  };
  assert.deepEqual(await litAt({ serial: "port" }), [true, false]);
  assert.deepEqual([await litAt({ serial: "port", idleOff: 0 }), await litAt({})], [[true, true], [true, true]]);
});

/** What is on top at each half second, with repeats left out. `each` is called every so many milliseconds. */
async function watch(shelf, ms, everyMs = Infinity, each?) {
  const seen = [];
  for (let time = 500; time <= ms; time += 500) {
    if (time % everyMs === 0) each(time);
    await shelf.clock.advance(500, 50);
    seen.push(rowsOf(shelf.display.glass())[0].replace(/^‼.*/, "error"));
  }
  return seen.filter((row, index) => row !== seen[index - 1]);
}

Deno.test("after an error the turns go on from where they were", async () => {
  const shelf = newShelf();
  for (const name of "abc") await shelf.page(name, name);
  await shelf.clock.advance(6000, 100);
  assert.equal((await shelf.add("ERROR x\n"))[0], "‼x");
  assert.deepEqual(await watch(shelf, 16_000), ["error", "b", "c", "error"]);
});

Deno.test("however often errors come, every page is seen again and again", async () => {
  for (const everyMs of [500, 3000, 13_000]) {
    const shelf = newShelf("cu16029", {}, { long: "cut" });
    for (const name of "abc") await shelf.page(name, name);
    const seen = await watch(shelf, 120_000, everyMs, (time) => shelf.feed.push(bytesOf(`ERROR at ${time}\n`)));
    for (const name of [..."abc", "error"]) {
      assert.ok(seen.filter((row) => row === name).length >= 3, `${name} every ${everyMs}: ${seen}`);
    }
  }
});

Deno.test("an error that must wait for a page to be read still gets its time", async () => {
  const shelf = newShelf("cu16029", { turnMs: 3000 });
  await shelf.page("a", "a");
  await shelf.add("ERROR one\nx\ny\n");
  await shelf.after(3100);
  assert.equal((await shelf.add("ERROR two\nx\ny\n"))[0], "a");
  assert.deepEqual([await shelf.after(3000), await shelf.after(1500)], [["‼two", "y"], ["‼two", "y"]]);
});

Deno.test("a long page, or a long line of the log, starts anew at each turn and is shown to its end", async () => {
  for (const show of [(shelf) => shelf.page("long", LONG), (shelf) => shelf.add(`${LONG}\n`)]) {
    const shelf = newShelf("cu16029", { turnMs: 1000 });
    await shelf.page("short", "short");
    await show(shelf);
    const turns = (await watch(shelf, 30_000)).join("|").split("short").map((turn) => turn.split("|").filter(Boolean));
    for (const turn of turns.slice(1, 3)) {
      assert.deepEqual([turn[0], turn.at(-1)], [LONG.slice(0, 16).trimEnd(), LONG.slice(-16)]);
    }
  }
});

Deno.test("no page keeps its turn for more than a minute by scrolling", async () => {
  const shelf = newShelf();
  await shelf.page("long", LONG.repeat(12));
  await shelf.page("short", "short");
  await shelf.clock.advance(59_000, 70);
  assert.notEqual((await shelf.after(0))[0], "short");
  assert.equal((await shelf.after(1100))[0], "short");
});

Deno.test("a page with nothing drawn on it takes no turn, and one that is cleared to be drawn again keeps its own", async () => {
  const shelf = newShelf("cu16029", { turnMs: 1000 });
  await shelf.page("a", "a");
  await shelf.page("b", "b");
  await shelf.script("clear\nrow 1 a", "a");
  await shelf.keep("brightness 25");
  await shelf.script("field x 1 1 4\nclear", "c");
  assert.deepEqual(await watch(shelf, 3500), ["a", "b", "a", "b"]);
});

Deno.test("the dimmer takes the highest step within it, or else the lowest, over every layer", async () => {
  const shelf = newShelf();
  const brightness = () => shelf.display.glass().brightness;
  const dimmed = [];
  for (const percent of [99, 50, 49, 1, 100]) dimmed.push((await shelf.dim(percent), brightness()));
  assert.deepEqual(dimmed, [75, 50, 25, 25, 100]);
  await shelf.dim(50);
  await shelf.keep("brightness 25");
  assert.equal(brightness(), 25);
  const seen = new Set();
  shelf.display.attach({ cycle: () => seen.add(brightness()) });
  await shelf.script("row 1 plain\nexpect 1 plain\ncmd 38\ndata 00");
  await shelf.add("line\n");
  await shelf.script("brightness 100\nrow 1 page", "a");
  await shelf.after(6000);
  await shelf.alert("alert");
  assert.deepEqual([Math.max(...seen), brightness()], [50, 50]);
});

for (const model of MODEL_IDS) {
  Deno.test(`${model}: at --dim 0 nothing but an alert lights the glass, not for one cycle`, async () => {
    const shelf = newShelf(model, { turnMs: 200 });
    const isLit = () => {
      const { cells, bitmap } = shelf.display.glass();
      return cells.some(({ shape }) => shape) || bitmap.some(Boolean);
    };
    await shelf.add("before\n");
    await shelf.dim(0);
    let wasLit = isLit();
    shelf.display.attach({ cycle: () => void (wasLit ||= isLit()) });
    await shelf.script("row 1 plain\nexpect 1 plain\ndata 41");
    await shelf.page("a", "page", 300);
    await shelf.add("ERROR line\n");
    await shelf.after(1000);
    assert.equal(wasLit || isLit(), false);
    await shelf.alert("alert");
    assert.deepEqual([isLit(), shelf.display.glass().brightness], [
      true,
      Math.min(...findModel(model).brightnessSteps),
    ]);
    await shelf.dismiss();
    assert.equal(isLit(), false);
    await shelf.dim(100);
    assert.deepEqual([isLit(), shelf.display.glass().brightness], [true, 100]);
  });

  Deno.test(`${model}: under the dimmer, any cycles show what they would without it, and no brighter`, () =>
    fc.assert(
      fc.property(manyOf(manyOf(anyWrite, 40), 4), (runs) => {
        const [dimmed, plain] = [newDisplay(model), newDisplay(model)];
        const ceiling = findModel(model).brightnessSteps.find((step) => step <= 60) ?? 100;
        const seen = (glass) => ({ ...glass, cursor: glass.cursor?.style === "off" ? null : glass.cursor });
        dimmed.layers.setDim(60);
        for (const cycles of runs) {
          for (const { main } of [dimmed, plain]) main.bus.batch((execute) => cycles.forEach(execute));
          const brightness = Math.min(ceiling, plain.glass().brightness);
          assert.deepEqual(seen(dimmed.glass()), seen({ ...plain.glass(), brightness }));
        }
        dimmed.layers.setDim(100);
        assert.deepEqual(dimmed.glass(), plain.glass());
      }),
      SEEDED,
    ));
}

Deno.test("a till display's own marquee goes on under the dimmer", async () => {
  const shelf = newShelf("cd5220");
  await shelf.dim(40);
  shelf.display.main.bus.sendData(bytesOf("\x1bQDHello\r"));
  assert.deepEqual([(await shelf.after(4100))[0].trim(), shelf.display.glass().brightness], ["Hello", 40]);
});

const anyText = fc.constantFrom("one", "two\nrows", "Žluťoučký kůň", "ERROR it broke", "25°C ▲", LONG);
const anyStep = fc.oneof(
  fc.tuple(fc.constant("add"), anyText.map((text) => `${text}\n`)),
  fc.tuple(fc.constant("keep"), fc.constantFrom("right 1 12:00", "bar 1 37", "brightness 50", "clear")),
  fc.tuple(fc.constant("page"), fc.constantFrom("a", "b"), anyText, fc.integer({ min: 1, max: 900 })),
  fc.tuple(fc.constant("alert"), anyText, fc.integer({ min: 1, max: 300 })),
  fc.tuple(
    fc.constant("script"),
    fc.constantFrom("brightness 25", "off", "bar 1 61", "cursor block"),
    fc.constant("a"),
  ),
  fc.tuple(fc.constant("dim"), fc.constantFrom(0, 30, 100)),
  fc.tuple(fc.constant("dismiss")),
  fc.tuple(fc.constant("after"), fc.integer({ min: 0, max: 300 })),
);

for (const model of MODEL_IDS) {
  Deno.test(`${model}: once pages, alerts and dimming are over, the glass is what the main page alone would show`, () =>
    fc.assert(
      fc.asyncProperty(manyOf(anyStep, 12), fc.boolean(), async (steps, hasRows) => {
        const options = { turnMs: 200, logRows: hasRows ? { first: 0, count: 1 } : undefined };
        const [all, alone] = [0, 1].map(() => newShelf(model, options, { long: "cut", holdMs: 50 }));
        for (const [name, ...args] of steps) {
          if (name === "script") all.layers.openPage("a", 500);
          await all[name](...args);
          if (["add", "keep", "after"].includes(name)) await alone[name](...args);
        }
        await all.dim(100);
        for (const { clock } of [all, alone]) await clock.advance(6000, 50);
        const seen = ({ display }) => ({ ...display.glass(), cursor: display.glass().cursor?.style });
        assert.deepEqual(seen(all), seen(alone));
        assert.deepEqual(all.display.warnings.filter((text) => !/left out|the log's|has no|is blanked/.test(text)), []);
      }),
      { ...SEEDED, numRuns: 25 },
    ));
}

Deno.test("turns end on a clock that moves on between two readings, as a real one does", async () => {
  const clock = new ManualClock();
  const { now } = clock;
  let readings = 0;
  clock.now = () => now() + readings++ / 1e6;
  const shelf = newShelf("cu16029", { clock });
  await shelf.add("log\n");
  await shelf.page("rain", "dry");
  assert.equal((await shelf.alert("door"))[0].trim(), "door");
  const seen = new Set();
  for (let second = 0; second < 30; second++) seen.add((await shelf.after(1000))[0].trim());
  assert.deepEqual([...seen], ["door", "log", "dry"]);
});
