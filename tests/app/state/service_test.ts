// What a service needs of `--state`, on an injected clock: every error once, a night that ends, and few writes.
import assert from "node:assert/strict";
import { newRun } from "../../../src/logs/store/runs.ts";
import { bytesOf } from "../../support/process.ts";
import { HOUR, MINUTE, newFile, NOON, startShelf } from "../../support/state.ts";

const BOOT = NOON - 5 * HOUR;

/** A display whose command is a journal. Each run has another order of fields, as journalctl has. */
function startService(file, date, isReversed = false) {
  const shelf = startShelf(file, date);
  const run = newRun("journalctl", shelf.clock);
  const since = 1000 * shelf.store.startReplay(run, BOOT);
  const feed = shelf.log.open({ name: "journal" }, { run, mayReplay: true });
  const give = (at, MESSAGE, PRIORITY = "3") => {
    const fields = Object.entries({ __REALTIME_TIMESTAMP: `${at}000`, MESSAGE, PRIORITY });
    feed.push(bytesOf(`${JSON.stringify(Object.fromEntries(isReversed ? fields.reverse() : fields))}\n`));
    return shelf.after(50);
  };
  return { ...shelf, since, give };
}

Deno.test("the command goes on from its last line, whose error is stored once and stays dismissed", async () => {
  const file = newFile();
  const first = startService(file, NOON);
  await first.give(NOON - HOUR, "at boot");
  assert.deepEqual([first.since, first.store.history.lines[0].time], [BOOT, NOON - HOUR]);
  first.log.dismiss();
  await first.stop();
  const second = startService(file, NOON + HOUR, true);
  await second.give(NOON - HOUR, "at boot");
  assert.deepEqual([second.since, second.store.problems.all], [NOON - HOUR, []]);
  await second.give(NOON + MINUTE, "at boot");
  assert.deepEqual([second.store.counts.errors, second.store.problems.all.length], [2, 1]);
});

Deno.test("a run that is stopped before its command has given anything does not move the moment on", async () => {
  const file = newFile();
  const first = startService(file, NOON);
  await first.after(10_000);
  await first.stop();
  const second = startService(file, NOON + HOUR);
  await second.after(2 * MINUTE);
  await second.stop();
  assert.deepEqual([second.since, startService(file, NOON + 2 * HOUR).since], [BOOT, NOON + HOUR + 119_000]);
});

Deno.test("the moment is a released file's own date, and the boot if the clock is behind that", async () => {
  const file = newFile();
  await startShelf(file, NOON).stop();
  assert.doesNotMatch(file.text, /completeUpTo/);
  assert.deepEqual([startService(file, NOON + HOUR).since, startService(file, NOON - HOUR).since], [NOON, BOOT]);
});

Deno.test("a timed ceiling gives way to the earlier one, also when it is set twice or inside another", async () => {
  const { layers, after, display } = startShelf(newFile());
  const dimAfter = async (
    hours,
  ) => (await after(hours * HOUR, MINUTE), display.glass().on && display.glass().brightness);
  layers.setDim(75);
  layers.setDim(0, NOON + 8 * HOUR);
  layers.setDim(0, NOON + 9 * HOUR);
  layers.setDim(50, NOON + HOUR);
  assert.deepEqual([await dimAfter(0.5), await dimAfter(1), await dimAfter(7), await dimAfter(0.5)], [
    50,
    false,
    false,
    75,
  ]);
  layers.setDim(0, NOON + 20 * HOUR);
  layers.setDim(100);
  assert.equal(await dimAfter(0), 100);
});

Deno.test("a night runs on while vfd is stopped, and ends when a slow clock is put right", async () => {
  const file = newFile();
  const evening = startShelf(file, NOON);
  evening.layers.setDim(0, NOON + 9 * HOUR);
  await evening.stop();
  assert.equal(startShelf(file, NOON + 10 * HOUR).layers.dim, 100);
  const slow = startShelf(file, NOON + HOUR);
  await slow.after(0);
  assert.equal(slow.display.glass().on, false);
  slow.clock.date = () => NOON + 10 * HOUR;
  await slow.after(MINUTE, 1000);
  assert.equal(slow.display.glass().on, true);
});

Deno.test("a clock and a renewed page are written every 15 minutes, and all else within 30 s", async () => {
  const file = newFile();
  const shelf = startShelf(file);
  const tick = async (minute) => {
    await shelf.keep(`row 1 minute ${minute}`);
    await shelf.page("disk", `${minute}% full`, 30 * MINUTE);
    await shelf.after(MINUTE, 5000);
  };
  for (let minute = 0; minute < 60; minute++) await tick(minute);
  assert.equal(file.writes, 5);
  const changes = [
    () => shelf.add("ERROR new\n"),
    () => shelf.keep("field mail 2 1 4"),
    () => shelf.page("other", "x"),
    () => shelf.alert("door", 8 * HOUR),
    () => shelf.alert("window", 8 * HOUR),
    () => shelf.alert("door", 9 * HOUR),
    () => shelf.dim(50),
  ];
  for (const change of changes) {
    const { writes } = file;
    await change();
    await shelf.after(31_000, 1000);
    assert.equal(file.writes, writes + 1, String(change));
  }
  const { writes } = file;
  await shelf.after(HOUR, 5000);
  assert.ok(file.writes - writes <= 5, "the alerts' turns");
});

Deno.test("a last redrawing is written when its time comes, though nothing follows it", async () => {
  const file = newFile();
  const shelf = startShelf(file);
  for (const text of ["one", "two"]) await shelf.keep(`row 1 ${text}`).then(() => shelf.after(MINUTE, 5000));
  const shown = async () => (await startShelf(newFile(file.text)).after(0))[0];
  assert.equal(await shown(), "one");
  await shelf.after(15 * MINUTE, 5000);
  assert.equal(await shown(), "two");
});
