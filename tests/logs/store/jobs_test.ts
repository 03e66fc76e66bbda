// Jobs, on a clock that the test moves.
import assert from "node:assert/strict";
import { statusReport } from "../../../src/app/mirror/status_report.ts";
import { JOBS } from "../../../src/limits.ts";
import { FAILED_TESTS } from "../../../src/logs/store/cause.ts";
import { nameOf } from "../../../src/logs/store/command_name.ts";
import { newRun } from "../../../src/logs/store/runs.ts";
import { bytesOf } from "../../support/process.ts";
import { withSenders } from "../../support/senders.ts";
import { HOUR, MINUTE, newFile, NOON, startShelf } from "../../support/state.ts";

function begin({ log, clock }, options = {}) {
  const run = newRun(`${options.job ?? "make"}.sh`, clock, options);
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

const states = ({ store }) => store.jobs.all.map(({ state }) => state).join();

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
  const isKept = (job) => shelf.store.startRun(newRun("x", shelf.clock, { job, overdueMs: HOUR }));
  assert.deepEqual([isKept("one"), isKept("two"), shelf.store.jobs.all.length], [true, false, JOBS]);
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

Deno.test("a job that hangs is reported as overdue, and no start puts its deadline off", async () => {
  const shelf = withSenders(startShelf(newFile()));
  await shelf.ran({ job: "bak", overdueMs: HOUR }, "", 0);
  for (const _ of [1, 2]) {
    await shelf.clock.advance(20 * MINUTE, MINUTE);
    await shelf.begin({ job: "bak", overdueMs: HOUR });
  }
  const jobs = () =>
    JSON.parse(statusReport(shelf.status(), shelf.display.glass(), { date: NOON, json: true })[0]).jobs;
  assert.equal(jobs()[0].state, "running");
  await shelf.clock.advance(21 * MINUTE, MINUTE);
  const [{ state, passedAt, ms }] = jobs();
  assert.deepEqual([state, passedAt.slice(0, 19), ms], ["overdue", "2026-03-03T12:00:00", 10]);
});

Deno.test("--overdue never ends the deadline, and a job can be forgotten", async () => {
  const shelf = withSenders(startShelf(newFile()));
  await shelf.ran({ job: "a", overdueMs: HOUR }, "", 0);
  await shelf.ran({ job: "a", overdueMs: 0 }, "", 0);
  await shelf.ran({ job: "b", overdueMs: HOUR }, "", 1);
  await shelf.send("forget", { job: "b" });
  await shelf.clock.advance(2 * HOUR, HOUR);
  assert.deepEqual([states(shelf), shelf.status().problems], ["passed", []]);
});

Deno.test("the display's own --error decides the cause, and a last line is stored again as the cause", async () => {
  const shelf = withSenders(startShelf(newFile(), NOON, "cu20045", { long: "cut", errors: [/quota/] }));
  await shelf.ran({ job: "a" }, "over quota\ncleaning up\n", 1);
  await shelf.ran({}, "no shelf\n", 1);
  assert.deepEqual(shelf.status().problems, ["no shelf", "a: over quota"]);
  assert.deepEqual(shelf.store.history.lines.slice(-3, -1).map(({ level }) => level), [undefined, "error"]);
  assert.equal((await shelf.after(50)).filter((row) => /no shelf/.test(row)).join(), "‼no shelf");
});

Deno.test("a test that a runner names as failed is the cause, whatever passing tests log or are called", async () => {
  const more = ["--- FAIL: TestSums (0.00s)", "sums ... FAILED (2ms)", "CartTest > sums() FAILED", "✕ sums (3 ms)"];
  for (const named of [...FAILED_TESTS.map(({ sample }) => sample), ...more]) {
    const shelf = withSenders(startShelf(newFile()));
    await shelf.ran({ job: "t" }, `ERROR card refused\n${named}\nERROR lamp is out\n1 failed\n`, 1);
    assert.match(shelf.status().problems.join(), /^t: .*sums?/i, named);
  }
  const shelf = withSenders(startShelf(newFile()));
  await shelf.ran({}, "ok 1 - throws Error: on an empty cart\n✔ throws TypeError: no cart (1ms)\n", 0);
  assert.deepEqual(shelf.status().problems, []);
});

Deno.test("a run's lines are stored once across a restart, and its cause may be from before it", async () => {
  const file = newFile();
  const first = withSenders(startShelf(file));
  const text = "ERROR disk full\nERROR again\nERROR again\n";
  await first.begin({ id: "one" }, text.slice(0, 32));
  await first.stop();
  const shelf = withSenders(startShelf(file, NOON + MINUTE));
  await shelf.ran({ id: "one", sentThrough: text.length }, text, 1);
  const texts = shelf.store.history.lines.map((line) => line.text);
  assert.deepEqual([texts.slice(0, -1), shelf.status().held], [text.trimEnd().split("\n"), "disk full"]);
});
