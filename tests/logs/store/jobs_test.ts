// Jobs, on a clock that the test moves.
import assert from "node:assert/strict";
import { JOBS } from "../../../src/limits.ts";
import { nameOf } from "../../../src/logs/store/command_name.ts";
import { newRun } from "../../../src/logs/store/runs.ts";
import { bytesOf } from "../../support/process.ts";
import { HOUR, MINUTE, newFile, NOON, startShelf } from "../../support/state.ts";

function begin({ log, clock }, options = {}) {
  const run = newRun(`${options.job ?? "make"}.sh`, clock.date(), options);
  const feed = log.open({ name: "output" }, { run });
  log.store.startRun(run);
  return {
    write: (text) => feed.push(bytesOf(text)),
    end: (status, more?) => log.endRun(run, { status, ms: 0, ...more }),
  };
}

function ran(shelf, options, text, status) {
  const run = begin(shelf, options);
  run.write(text);
  return run.end(status);
}

/** What the top row shows in half a minute. */
async function topRows(shelf) {
  const seen = new Set();
  for (let step = 0; step < 30; step++) seen.add((await shelf.after(1000, 100))[0].toLowerCase().replace(/^[‼*]/, "!"));
  return [...seen].sort();
}

const states = ({ store }) => store.jobs.map(({ state }) => state).join();

for (const model of ["fu209", "cu20045"]) {
  Deno.test(`${model}: a job fails, outlasts noise and a restart, passes, falls overdue and is dismissed`, async () => {
    const file = newFile();
    const start = (date) => startShelf(file, date, model, { long: "cut", holdMs: HOUR });
    const backup = { job: "bak", overdueMs: 26 * HOUR };
    let shelf = start(NOON);
    await ran(shelf, backup, "copying\nno disk\n", 2);
    await shelf.add("ERROR noise\n1\n2\n3\n4\n");
    assert.deepEqual(await topRows(shelf), ["!bak: no disk", "!noise"]);
    await shelf.after(HOUR + MINUTE);
    assert.deepEqual(await topRows(shelf), ["!bak: no disk"]);

    await shelf.stop();
    shelf = start(NOON + 20 * HOUR);
    assert.deepEqual([await topRows(shelf), states(shelf)], [["!bak: no disk"], "failed"]);
    await ran(shelf, backup, "", 0);
    assert.deepEqual(await topRows(shelf), ["bak: done in 0s"]);

    await shelf.stop();
    shelf = start(NOON + 45 * HOUR);
    assert.deepEqual([shelf.store.history.lines.at(-1).text, states(shelf)], ["bak: done in 0s", "passed"]);
    const { errors } = shelf.store.counts;
    await shelf.after(3 * HOUR);
    await shelf.add("1\n2\n3\n4\n");
    assert.deepEqual([await topRows(shelf), shelf.store.counts.errors - errors], [["!bak: overdue"], 1]);

    await shelf.stop();
    shelf = start(NOON + 50 * HOUR);
    assert.deepEqual([await topRows(shelf), shelf.store.counts.errors - errors], [["!bak: overdue"], 1]);
    shelf.log.dismiss();
    await shelf.after(3 * HOUR);
    assert.deepEqual([await topRows(shelf), states(shelf)], [[""], "dismissed"]);
    await ran(shelf, backup, "", 0);
    assert.equal(states(shelf), "passed");
  });
}

Deno.test("failed jobs take turns whatever --hold is, errors starve none, and the one in the row is dismissed", async () => {
  for (const holdMs of [0, undefined]) {
    const shelf = startShelf(newFile(), NOON, "fu209", { long: "cut", holdMs });
    for (const job of ["a", "b"]) await ran(shelf, { job }, "why\n", 1);
    const seen = new Set();
    for (let count = 0; count < 20; count++) {
      seen.add((await shelf.add(`ERROR e${count}\n`), await shelf.after(700))[0]);
    }
    assert.ok(seen.has("*A: WHY") && seen.has("*B: WHY"));
    while ((await shelf.after(100))[0] !== "*B: WHY");
    shelf.log.dismiss();
    assert.equal(states(shelf), "failed,dismissed");
  }
});

Deno.test("a job that hangs falls overdue, one that is stopped keeps its result, and a passed one sets no timer", async () => {
  const shelf = startShelf(newFile());
  begin(shelf, { job: "hangs", overdueMs: HOUR });
  await ran(shelf, { job: "stopped" }, "", 0);
  await begin(shelf, { job: "stopped" }).end(143, { wasStopped: true });
  assert.match((await shelf.after(50))[1], /^stopped after/);
  await shelf.after(HOUR);
  assert.deepEqual([states(shelf), shelf.store.counts.errors], ["overdue,passed", 1]);
});

Deno.test("past the limit a job that is well makes room, and one that is not never does", async () => {
  const shelf = startShelf(newFile());
  for (let index = 0; index < JOBS; index++) await ran(shelf, { job: `j${index}` }, "", index === 5 ? 0 : 1);
  const isKept = (job) => shelf.store.startRun(newRun("x", 0, { job, overdueMs: HOUR }));
  assert.deepEqual([isKept("one"), isKept("two"), shelf.store.jobs.length], [true, false, JOBS]);
});

Deno.test("an error that was dismissed, or is long past, is not the cause when a command ends", async () => {
  for (const forget of [(shelf) => shelf.log.dismiss(), (shelf) => shelf.after(2 * HOUR)]) {
    const shelf = startShelf(newFile());
    const run = begin(shelf);
    run.write("ERROR old news\n");
    await forget(shelf);
    run.write("ERROR disk full\ncalm\n");
    await run.end(1);
    assert.equal((await shelf.after(MINUTE))[0], "‼disk full");
  }
});

Deno.test("a cause that a sender tells again after a restart is stored once", async () => {
  const file = newFile();
  const first = startShelf(file);
  begin(first).write("ERROR disk full\n");
  await first.stop();
  const { log, store, after } = startShelf(file, NOON + MINUTE);
  await log.endRun(newRun("make.sh", NOON), { status: 1, ms: 0 }, "ERROR disk full");
  assert.deepEqual([store.counts.errors, (await after(MINUTE))[0]], [2, "‼disk full"]);
});

Deno.test("a command is named by the first word that does the work", () => {
  for (
    const [command, name] of [
      [" /a/b.sh;x", "b.sh"],
      ["'/my dir/x y' z", "x y"],
      ["TOKEN='a b' ./go", "go"],
      ["(cd x 2>&1 && y)", "y"],
      ["set -e; export A=1\n# note\n{ a; }", "a"],
      ["sudo -u pi timeout -k 1 5m nice -n 3 env -i A=1 rsync -a", "rsync"],
      ["flock -w 5 /run/lock -c 'cd / && make'", "make"],
      ["cd /none", "cd"],
      ["env", "env"],
      [";", "sh"],
    ]
  ) assert.equal(nameOf(command), name, command);
});
