// Folders, patterns and several files at once, seen through a real log.
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { matcherOf } from "../../../src/host/files/glob.ts";
import { FOLLOWED_FILES } from "../../../src/limits.ts";
import { LINE, lineToData } from "../../../src/logs/store/line_data.ts";
import { validate } from "../../../src/schemas.ts";
import { append, readFiles } from "../../support/files.ts";
import { SEEDED } from "../../support/modules.ts";
import {
  eventually,
  latin1,
  pause,
  printedRows,
  run,
  scratch,
  startVfd,
  testWith,
  vfd,
} from "../../support/process.ts";

const GZIP = latin1("\x1f\x8b\x08\0");

async function readOnce(paths, options?) {
  const log = readFiles(paths, { ...options, follows: false });
  await log.done;
  return log;
}

/** A file that was last changed so many seconds after 1970. */
function aged(folder, name, content, seconds) {
  const path = folder.file(name, content);
  Deno.utimeSync(path, seconds, seconds);
  return path;
}

function openUnder(folder) {
  const targets = [...Deno.readDirSync("/proc/self/fd")].map(({ name }) => {
    try {
      return Deno.readLinkSync(`/proc/self/fd/${name}`);
    } catch {
      return "";
    }
  });
  return targets.filter((target) => target.startsWith(`${folder.path}/`)).length;
}

Deno.test("old lines are merged by their times, keep their file's order, and keep their frames", async () => {
  using folder = scratch();
  const at = (second) => `2026-03-03T07:21:0${second}Z`;
  const changedAt = Date.parse(at(8)) / 1000;
  const log = await readOnce([
    aged(folder, "a", `banner\n${at(3)} a3\n${at(1)} a1\nundated\n${at(9)} future\n`, changedAt),
    aged(folder, "b", `${at(2)} ERROR b2\n${at(7)} \tat a.B.c(B.java:1)\n${at(7)} b7\n`, changedAt),
    aged(folder, "c", "no time at all", changedAt - 3),
  ]);
  assert.deepEqual(log.store.history.lines.map(({ record, time }) => [record.message, new Date(time).getSeconds()]), [
    ["b2", 2],
    ["at a.B.c(B.java:1)", 7],
    ["banner", 8],
    ["a3", 3],
    ["a1", 1],
    ["undated", 1],
    ["no time at all", 5],
    ["b7", 7],
    ["future", 8],
  ]);
});

Deno.test("a line from before 1970 can be sent to a viewer", async () => {
  using folder = scratch();
  const { store } = await readOnce([folder.file("a", "1970-01-01T00:00:05+01:00 ERROR no clock yet\n")]);
  assert.equal(validate(LINE, lineToData(store.history.lines[0])).time, 0);
});

Deno.test("any files merge into time order, and a pattern gives each line the time that it has without one", () => {
  const steps = fc.array(fc.tuple(fc.nat(2), fc.constantFrom(0, 0, 1, 400)), { minLength: 2, maxLength: 30 });
  return fc.assert(
    fc.asyncProperty(steps, async (steps) => {
      using folder = scratch();
      const paths = ["a", "b", "c"].map((name) => folder.file(name, ""));
      for (const [index, [file, undated]] of steps.entries()) {
        const more = "some more words that belong to the line above\n".repeat(undated);
        append(paths[file], `${new Date(1.7e12 + index * 1000).toISOString()} line\n${more}mark ${index}\n`);
      }
      // What follows a file's last dated line would take the time of its last change.
      for (const path of paths) append(path, `${new Date(1.71e12).toISOString()} end\n`);
      const marks = ({ store }) => store.history.lines.filter(({ text }) => text.startsWith("mark"));
      const wanted = steps.map((_, index) => [`mark ${index}`, 1.7e12 + index * 1000]);
      for (const filter of [{}, { grep: [/mark/] }]) {
        assert.deepEqual(marks(await readOnce(paths, { filter })).map(({ text, time }) => [text, time]), wanted);
      }
    }),
    { ...SEEDED, numRuns: 15 },
  );
});

testWith(["mkfifo"], "a folder stands for its text files, less hidden ones and rotated copies", async () => {
  using folder = scratch();
  const logs = ["192.0.2.7", "app.log", "day.2026-03-03", "web-20260303.log"];
  const copies = [".hidden", "app.log.1", "app.log-20260303", "app.log.2026-03-03", "app.log.old", "gone.log.3"];
  for (const name of [...logs, ...copies]) aged(folder, name, "line\n", 1000);
  for (const name of ["app.log.2.gz", "app.log.gz", "data.gz"]) folder.file(name, GZIP);
  folder.file("lastlog", new Uint8Array(3000));
  Deno.mkdirSync(folder.file("deeper"));
  folder.file("deeper/a.log", "line\n");
  await run(["mkfifo", folder.file("pipe")]);
  await using log = readFiles([folder.path]);
  await log.sees(...logs.map((name) => `${name}: line`));
  // Opening this one would never end.
  await run(["mkfifo", folder.file("later")]);
  append(folder.file("lastlog"), "\0".repeat(8));
  append(folder.file("z.log"), "new\n");
  await log.sees(...logs.map((name) => `${name}: line`), "z.log: new");
  await eventually(() => {
    const names = log.warnings.slice(1).map((text) => /([^/]+): its? /.exec(text)[1]);
    assert.deepEqual(names.sort(), ["data.gz", "lastlog", "later", "pipe"]);
  });
});

Deno.test("a pattern brings in later files and folders from their start, and no rotated file twice", async () => {
  using folder = scratch();
  Deno.mkdirSync(folder.file("x"));
  const path = folder.file("x/a.log", "one\n");
  await using log = readFiles([folder.file("*/?.log*")]);
  const messages = (...wanted) =>
    eventually(() => assert.deepEqual(log.texts().map((text) => text.split(" ").at(-1)), wanted));
  await messages("one");
  Deno.renameSync(path, `${path}.1`);
  append(`${path}.1`, "two\n");
  append(path, "three\n");
  await messages("one", "two", "three");
  Deno.renameSync(`${path}.1`, `${path}.2`);
  Deno.copyFileSync(path, `${path}.1`);
  Deno.writeTextFileSync(path, "4\n");
  await messages("one", "two", "three", "4");
  Deno.mkdirSync(folder.file("y"));
  append(folder.file("y/b.log"), "five\nsix\n");
  await messages("one", "two", "three", "4", "five", "six");
  await pause(300);
  assert.deepEqual([log.texts().length, log.texts().at(-1), log.store.history.lines.at(-1).isOld], [
    6,
    "b.log: six",
    false,
  ]);
});

Deno.test({ name: "a year of daily files leaves none open", ignore: Deno.build.os !== "linux" }, async () => {
  using folder = scratch();
  await using log = readFiles([folder.file("app-*.log")], { waits: true });
  await pause(50);
  for (let day = 1; day <= 365; day++) {
    append(folder.file(`app-${day}.log`), `day ${day}\n`);
    while (log.texts().length < day) await pause(1);
    if (day > 1) Deno.removeSync(folder.file(`app-${day - 1}.log`));
  }
  await eventually(() => assert.equal(openUnder(folder), 1));
  assert.equal(log.texts().length, 365);
});

Deno.test("past the limit the files that changed last are read, and another is when it changes", async () => {
  using folder = scratch();
  Deno.removeSync(folder.file("bin"), { recursive: true });
  for (let index = 0; index < FOLLOWED_FILES + 10; index++) aged(folder, `f${index}`, `old ${index}\n`, 1000 + index);
  {
    await using log = readFiles([folder.path]);
    await eventually(() => assert.equal(log.texts().length, FOLLOWED_FILES));
    assert.deepEqual([log.texts()[0], log.store.counts.isExact], ["f10: old 10", false]);
    // The second has made room for the first by then.
    for (const name of ["f0", "f10"]) {
      append(folder.file(name), "new\n");
      await eventually(() => assert.equal(log.texts().at(-1), `${name}: new`));
    }
    assert.equal(new Set(log.texts()).size, log.texts().length);
    assert.deepEqual(log.warnings, ["there are 266 files; only the 256 that changed last are read"]);
  }
  const searched = await readOnce([folder.path], { start: { searchBytes: Infinity }, filter: { grep: [/old/] } });
  assert.deepEqual([searched.texts().length, searched.warnings], [FOLLOWED_FILES + 10, []]);
});

Deno.test("among several names a bad one is reported once, and fails the run only if it was named", async () => {
  using folder = scratch();
  Deno.removeSync(folder.file("bin"), { recursive: true });
  const [good, packed] = [folder.file("a.log", "fine\n"), folder.file("b.gz", GZIP)];
  const outcome = async (...names) => {
    const result = await vfd([...names, "--print", "text"]);
    return [result.code, /fine/.test(result.stdout), result.stderr.trimEnd().split("\n").length];
  };
  assert.deepEqual(await outcome(packed, good), [1, true, 1]);
  assert.deepEqual(await outcome(folder.file("none"), good), [1, true, 1]);
  assert.deepEqual(await outcome(folder.path), [0, true, 1]);
  assert.deepEqual(await outcome(folder.file("*.*")), [0, true, 1]);
  assert.deepEqual((await outcome(folder.file("*.gz"))).slice(0, 2), [1, false]);
});

Deno.test("a file whose name looks like a pattern is itself, and vfd's own output is never brought in", async () => {
  using folder = scratch();
  folder.file("a1.log", "other\n");
  assert.deepEqual((await readOnce([folder.file("a[1].log", "itself\n")])).texts(), ["itself"]);
  const recording = folder.file("out.vfd");
  await using reader = startVfd([folder.path, "--follow", "--print", "text", "--record", recording]);
  await eventually(() => assert.match(Deno.readTextFileSync(recording), /data/));
  await pause(300);
  assert.deepEqual(printedRows(await reader.finish("SIGTERM")).sort(), ["a1.log: other", "a[1].log: itself"]);
});

Deno.test("a file that was left without a line end does not keep the last row", async () => {
  using folder = scratch();
  aged(folder, "old", "cut off", 1000);
  folder.file("new", "one\ntwo\n");
  using scratchToo = scratch();
  const recording = scratchToo.file("out.vfd");
  await using reader = startVfd([folder.path, "--follow", "--record", recording]);
  await eventually(() => assert.match(Deno.readTextFileSync(recording), /data/));
  await pause(500);
  await reader.finish("SIGTERM");
  assert.deepEqual(printedRows(await vfd(["run", recording, "--print", "text"])), ["new: one", "new: two"]);
});

Deno.test("patterns match as the shell's do", () => {
  const names = [".a", "a", "ab", "a.log", "b1", "[", "a-b", "é", "a".repeat(200)];
  const matched = (step) => names.filter(matcherOf(step)).join(" ");
  assert.deepEqual(
    ["?", ".*", "*.log", "[!a][[:digit:]]", "[a-b]?", "[z-a]", "[", "a[-.]*", "*a*a*a*a*a*a*a*a*b"].map(matched),
    ["a [ é", ".a", "a.log", "b1", "ab b1", "", "[", "a.log a-b", ""],
  );
});
