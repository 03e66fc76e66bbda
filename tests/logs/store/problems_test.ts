// The list of problems, driven through a display's requests on a clock that the test moves.
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { Faults } from "../../../src/app/session/faults.ts";
import { OPEN_ERRORS } from "../../../src/limits.ts";
import { manyOf, newLog, SEEDED } from "../../support/modules.ts";
import { bytesOf, ROOT } from "../../support/process.ts";
import { withSenders } from "../../support/senders.ts";
import { HOUR, MINUTE, newFile, NOON, startShelf } from "../../support/state.ts";

const start = (file = newFile(), date = NOON, options = {}) =>
  withSenders(startShelf(file, date, "cu16029", { long: "cut", ...options }));
const problemsOf = (shelf) => shelf.status().problems;
const pass = (shelf, ms) => shelf.clock.advance(ms, Math.max(1000, ms / 4));

/** The table of docs/problems.md. `open` has each text with the date at which it closes, oldest first. */
class Model {
  open = new Map();
  jobs = new Map();
  add(text, closesAt = Infinity) {
    this.open.delete(text);
    this.open.set(text, closesAt);
  }
  closeJob(job) {
    for (const text of this.open.keys()) if (text.startsWith(`${job}: `)) this.open.delete(text);
  }
  at(date) {
    for (const [job, due] of [...this.jobs].filter(([job, due]) => due <= date && !this.open.has(`${job}: overdue`))) {
      this.closeJob(job);
      this.add(`${job}: overdue`);
      this.jobs.set(job, due);
    }
    for (const [text, closesAt] of this.open) if (closesAt <= date) this.open.delete(text);
    return [...this.open.keys()].reverse();
  }
}

const anyJob = fc.constantFrom("bak", "sync");
const anyStep = fc.oneof(
  fc.record({ error: fc.constantFrom("disk", "fan", "ups") }),
  fc.record({ noise: fc.constant(true) }),
  fc.record({ alert: fc.constantFrom("door", "leak") }),
  fc.record({ job: anyJob, ends: fc.constantFrom("passes", "fails", "is stopped", "is lost") }),
  fc.record({ outrun: anyJob }),
  fc.record({ dismiss: fc.constantFrom("all", "bak", "sync") }),
  fc.record({ stopMs: fc.constantFrom(0, 20 * MINUTE, 3 * HOUR) }),
  fc.record({ setMs: fc.constantFrom(25 * MINUTE, 7 * HOUR) }),
  fc.record({ waitMs: fc.constantFrom(7 * MINUTE, 50 * MINUTE) }),
);

Deno.test("through errors, alerts, jobs, dismissals, restarts and a clock that is set, the list is the table's", async () => {
  // No sum of the steps comes near these.
  const overdueMs = 4 * HOUR + 30_000;
  const property = fc.asyncProperty(
    fc.constantFrom(undefined, 2 * HOUR + 30_000),
    manyOf(anyStep, 25),
    async (holdMs, steps) => {
      const file = newFile();
      const model = new Model();
      const openMs = holdMs ?? HOUR;
      let shelf = start(file, NOON, { holdMs });
      const date = () => shelf.clock.date();
      const ended = (job, problem?) => {
        model.closeJob(job);
        if (problem) model.add(`${job}: ${problem}`);
        model.jobs.set(job, date() + overdueMs);
      };
      for (const step of steps) {
        if (step.error) {
          await shelf.send("lines", {}, `ERROR ${step.error}\n`);
          model.add(step.error, date() + openMs);
        } else if (step.noise) await shelf.send("lines", {}, "calm\n".repeat(9));
        else if (step.alert) {
          await shelf.send("text", { alert: true }, step.alert);
          await pass(shelf, 10_000);
          model.add(`alert: ${step.alert}`, date() + openMs);
        } else if (step.job) {
          // Only the first run gives the deadline, which must stay.
          const run = await shelf.begin(
            { job: step.job, overdueMs: model.jobs.has(step.job) ? undefined : overdueMs },
            "why\n",
          );
          if (step.ends === "is lost") await run.kill().then(() => shelf.after(400));
          else await run.end(step.ends === "passes" ? 0 : 1, { wasStopped: step.ends === "is stopped" });
          ended(
            step.job,
            { fails: "why", "is stopped": "stopped after 0s", "is lost": "lost its sender after 0s" }[step.ends],
          );
        } else if (step.outrun) {
          const slow = await shelf.begin({ job: step.outrun, overdueMs });
          await shelf.ran({ job: step.outrun }, "ERROR first\nERROR second\n", 1);
          await slow.end(0);
          ended(step.outrun, "first");
        } else if (step.dismiss) {
          await shelf.send("dismiss", step.dismiss === "all" ? { all: true } : { job: step.dismiss });
          const isDismissed = (job) =>
            ["all", job].includes(step.dismiss) && model.at(date()).some((text) => text.startsWith(job));
          for (const job of [...model.jobs.keys()].filter(isDismissed)) ended(job);
          if (step.dismiss === "all") model.open.clear();
        } else if (step.stopMs !== undefined) {
          await shelf.stop();
          shelf = start(file, date() + step.stopMs, { holdMs });
          await shelf.after(5);
        } else if (step.setMs) shelf.clock.setDate(date() + step.setMs);
        else await pass(shelf, step.waitMs);
        const wanted = model.at(date());
        // Jobs that fall overdue in one step may do so in either order.
        const inOrder = (texts) => [texts.filter((text) => !/overdue/.test(text)), texts.toSorted()];
        assert.deepEqual(inOrder(problemsOf(shelf)), inOrder(wanted));
      }
    },
  );
  await fc.assert(property, { ...SEEDED, numRuns: 60 });
});

Deno.test("an error outlasts the next one and its own turn, and under --hold comes back when that is dismissed", async () => {
  const shelf = start(newFile(), NOON, { holdMs: 12 * HOUR });
  await shelf.add("ERROR failing\nERROR favicon\na\nb\n");
  assert.deepEqual([(await shelf.after(9000))[0], problemsOf(shelf)], ["‼favicon", ["favicon", "failing"]]);
  await shelf.send("dismiss");
  assert.deepEqual([(await shelf.after(50))[0], problemsOf(shelf)], ["‼failing", ["failing"]]);
});

Deno.test("with nothing on the glass, dismissing closes the newest problem, and --hold 0s opens no error", async () => {
  const shelf = start();
  await shelf.add("ERROR one\nERROR two\na\nb\n");
  await shelf.after(9000);
  await shelf.send("dismiss");
  assert.deepEqual(problemsOf(shelf), ["one"]);
  const unheld = start(newFile(), NOON, { holdMs: 0 });
  await unheld.ran({}, "ERROR one\n", 1);
  assert.deepEqual(problemsOf(unheld), []);
});

Deno.test("past the limit, the source that has the most errors loses its oldest", async () => {
  const shelf = start();
  const line = (source, text) => `Mar  3 12:00:00 gate ${source}[1]: ERROR ${text}\n`;
  await shelf.add(line("smartd", "failing") + Array.from({ length: 300 }, (_, index) => line("web", index)).join(""));
  const problems = problemsOf(shelf);
  assert.deepEqual([problems.length, problems[0], ...problems.slice(-2)], [
    OPEN_ERRORS,
    "web: 299",
    "web: 201",
    "smartd: failing",
  ]);
});

Deno.test("the error of a command that passes stays until a later run of it ends", async () => {
  const shelf = start();
  await shelf.add("ERROR other\n");
  await shelf.ran({ job: "dump" }, "ERROR no database\n", 0);
  assert.deepEqual(problemsOf(shelf), ["no database", "other"]);
  await shelf.ran({ job: "dump" }, "", 0);
  assert.deepEqual(problemsOf(shelf), ["other"]);
});

Deno.test("a clock that is set back neither keeps an error open for longer nor makes a pass an older run's", async () => {
  const shelf = start();
  await shelf.add("ERROR disk\n");
  await shelf.ran({ job: "bak" }, "why\n", 1);
  shelf.clock.setDate(NOON - 99 * HOUR);
  await shelf.ran({ job: "bak" }, "", 0);
  await pass(shelf, 30 * MINUTE);
  await shelf.add("ERROR fan\n");
  assert.deepEqual(problemsOf(shelf), ["fan", "disk"]);
  await pass(shelf, 31 * MINUTE);
  assert.deepEqual(problemsOf(shelf), ["fan"]);
});

Deno.test("an alert is a problem until an hour after it has left the glass, or it is removed", async () => {
  const shelf = start();
  await shelf.send("text", { alert: true, forMs: 2 * HOUR }, "door");
  await pass(shelf, 2 * HOUR);
  await pass(shelf, 59 * MINUTE);
  assert.deepEqual(problemsOf(shelf), ["alert: door"]);
  await shelf.send("text", { alert: true, forMs: 0 });
  assert.deepEqual(problemsOf(shelf), []);
});

Deno.test("a program is missed only if it kept the port, until one opens it; a port cannot be dismissed", async () => {
  const shelf = withSenders(newLog("cu16029", {}, { isTap: true }));
  const faults = new Faults(shelf.clock, () => shelf.log.store);
  const visit = async (ms, goneMs) => {
    faults.noteProgram({ connected: true });
    await pass(shelf, ms);
    faults.noteProgram({ connected: false });
    await pass(shelf, goneMs);
    return problemsOf(shelf);
  };
  assert.deepEqual([await visit(9000, 20_000), await visit(11_000, 9000)], [[], []]);
  assert.deepEqual([await visit(11_000, 11_000), (await shelf.after(50))[0]], [
    ["the program has gone"],
    "‼the program has",
  ]);
  assert.deepEqual(await visit(0, 0), []);
  faults.notePort("/dev/a", "down");
  await shelf.send("dismiss", { all: true });
  assert.deepEqual(problemsOf(shelf), ["the port is unplugged"]);
  faults.notePort("/dev/a", "up");
  assert.deepEqual(problemsOf(shelf), []);
});

Deno.test("a blanked display lights for each problem in turn once a minute, and has no timer while all is well", async () => {
  const shelf = withSenders(newLog("cu16029", {}, { idleOffMs: HOUR }));
  for (const job of ["a", "b"]) await shelf.ran({ job }, "why\n", 1);
  await shelf.clock.advance(HOUR + 30_000, 30_000);
  const seen = [];
  for (let second = 0; second < 120; second++) {
    seen.push((await shelf.after(1000, 100))[0].replace(/ +\w+$(?<=\dh)/, ""));
  }
  assert.deepEqual(seen.filter(Boolean).sort(), ["‼a: why", "‼a: why", "‼b: why", "‼b: why"]);
  await shelf.send("dismiss", { all: true });
  await pass(shelf, 2 * HOUR);
  let wakeUps = 0;
  const { after } = shelf.clock;
  shelf.clock.after = (ms, callback) => after(ms, () => (wakeUps++, callback()));
  await shelf.ran({ job: "a", overdueMs: 26 * HOUR }, "", 0);
  await pass(shelf, 2 * HOUR);
  wakeUps = 0;
  await pass(shelf, 20 * HOUR);
  assert.deepEqual([wakeUps, shelf.display.glass().on], [0, false]);
});

Deno.test("the log covers a program's picture for a line, and in turn for a problem, and gives it back", async () => {
  const shelf = withSenders(newLog("cu16029", {}, { isTap: true }));
  shelf.display.main.bus.sendData(bytesOf("picture"));
  await shelf.send("lines", {}, "a line\n");
  assert.deepEqual([(await shelf.after(100))[0], (await shelf.after(2100))[0]], ["a line", "picture"]);
  await shelf.ran({ job: "bak" }, "why\n", 1);
  shelf.display.main.bus.sendData(bytesOf("!"));
  const seen = new Set();
  for (let second = 0; second < 30; second++) seen.add((await shelf.after(1000, 100))[0]);
  assert.deepEqual([...seen].sort(), ["picture!", "‼bak: why"]);
  await shelf.send("dismiss");
  for (let second = 0; second < 12; second++) await shelf.after(1000, 100);
  assert.deepEqual([await shelf.after(0), await shelf.after(5000)], [["picture!", ""], ["picture!", ""]]);
});

Deno.test("the held errors and alerts of a file of format 1 are problems", async () => {
  const text = Deno.readTextFileSync(`${ROOT}/tests/fixtures/state-1.json`);
  const shelf = withSenders(startShelf(newFile(text), JSON.parse(text).savedAt + 1000, "cu20045", {}));
  await shelf.after(50);
  assert.deepEqual(problemsOf(shelf).sort(), ["alert: The freezer is open", "alert: second", "disk full"]);
});
