// Lines that rotation takes out of reach, and copies that must not be read again.
import assert from "node:assert/strict";
import { openFile } from "../../../src/host/files/open_file.ts";
import { FILE_BEHIND_BYTES, FOLLOWED_FILES } from "../../../src/limits.ts";
import { listedFile } from "../../../src/host/files/listing.ts";
import { append, readFiles } from "../../support/files.ts";
import { ManualClock } from "../../support/modules.ts";
import { eventually, pause, run, scratch, testWith } from "../../support/process.ts";

const messages = (log, ...wanted) =>
  eventually(() => assert.deepEqual(log.texts().map((text) => text.split(" ").at(-1)), wanted));

for (const copy of ["app.log.1", "app.1.log", "app.log-20260303"]) {
  for (const name of ["app.log", ".", "app*"]) {
    Deno.test(`under ${name}, lines that were truncated unread come once from ${copy}`, async () => {
      using folder = scratch();
      const path = folder.file("app.log", "one\n");
      await using log = readFiles([folder.file(name)]);
      await messages(log, "one");
      append(path, "two\n");
      Deno.copyFileSync(path, folder.file(copy));
      Deno.truncateSync(path);
      await messages(log, "one", "two");
      append(path, "three\n");
      await messages(log, "one", "two", "three");
    });
  }
}

Deno.test("a file that comes and is rotated between two looks is read", async () => {
  using folder = scratch();
  const path = folder.file("a.log", "one\n");
  await using log = readFiles([path]);
  await log.sees("one");
  Deno.renameSync(path, `${path}.2`);
  Deno.renameSync(folder.file("a.log", "two\n"), `${path}.1`);
  folder.file("a.log", "three\n");
  await log.sees("one", "two", "three");
});

Deno.test("an old copy that is unpacked beside a log is not read", async () => {
  using folder = scratch();
  const path = folder.file("a.log", "one\n");
  await using log = readFiles([path]);
  await log.sees("one");
  Deno.utimeSync(folder.file("a.log.3", "old\n"), 1000, 1000);
  await pause(200);
  append(path, "two\n");
  await log.sees("one", "two");
});

Deno.test("a file has the identity of what was opened, not of what was listed", () => {
  using folder = scratch();
  const path = folder.file("a.log", "old\n");
  const listed = listedFile(path, Deno.statSync(path), true);
  Deno.renameSync(path, `${path}.1`);
  const successor = listedFile(path, Deno.statSync(folder.file("a.log", "new\n")), true);
  const file = openFile(listed);
  const { id } = file.stat();
  file.close();
  assert.equal(id, successor.id);
});

Deno.test("a link that moves to each day's file is followed under a pattern", async () => {
  using folder = scratch();
  const link = folder.file("app.log");
  Deno.symlinkSync(folder.file("app.log.20260303", "one\n"), link);
  await using log = readFiles([`${link}*`]);
  await messages(log, "one");
  folder.file("app.log.20260304", "");
  await pause(200);
  Deno.removeSync(link);
  Deno.symlinkSync(`${link}.20260304`, link);
  append(link, "two\n");
  await messages(log, "one", "two");
});

Deno.test("a name that ends in .0 is a live log unless the plain one is beside it", async () => {
  using folder = scratch();
  for (const name of ["java.log.0", "java.log.1", "sys.log", "sys.log.0"]) {
    Deno.utimeSync(folder.file(name, "x\n"), 9, 9);
  }
  await using log = readFiles([folder.path]);
  await log.sees("java.log.0: x", "sys.log: x");
});

Deno.test("what gives no event is found within 30 s: a link on the way that is pointed elsewhere, or gets its target", async () => {
  using folder = scratch();
  for (const name of ["one", "two", "three", "here"]) Deno.mkdirSync(folder.file(name));
  for (const name of ["one", "two"]) folder.file(`${name}/a.log`, `${name}\n`);
  Deno.symlinkSync(folder.file("one"), folder.file("current"));
  Deno.symlinkSync(folder.file("current/a.log"), folder.file("here/a.log"));
  Deno.symlinkSync(folder.file("three/b.log"), folder.file("here/b.log"));
  const clock = new ManualClock();
  await using log = readFiles([folder.file("here")], { clock });
  await messages(log, "one");
  await clock.advance(100);
  Deno.removeSync(folder.file("current"));
  Deno.symlinkSync(folder.file("two"), folder.file("current"));
  folder.file("three/b.log", "three\n");
  await clock.advance(30_000, 1000);
  await eventually(() => assert.deepEqual(log.texts().sort(), ["a.log: two", "b.log: three", "one"]));
});

Deno.test("a large append is read whole, and a file that is too far behind is skipped and says so", async () => {
  using folder = scratch();
  const path = folder.file("a.log", "first\n");
  await using log = readFiles([path]);
  await log.sees("first");
  const last = (text) => eventually(() => assert.equal(log.texts().at(-1), text));
  append(path, `ERROR early\n${`${"calm ".repeat(200)}\n`.repeat(6000)}end\n`);
  await last("end");
  assert.deepEqual([log.store.counts.errors, log.store.counts.isExact], [1, true]);
  Deno.truncateSync(path, 2 * FILE_BEHIND_BYTES);
  append(path, "\nvery end\n");
  await last("very end");
  assert.equal(log.store.counts.isExact, false);
});

Deno.test("a half-written line stays whole in a file that is not among those followed", async () => {
  using folder = scratch();
  for (let index = 0; index <= FOLLOWED_FILES; index++) {
    Deno.utimeSync(folder.file(`f${index}`, index < 2 ? "old\nha" : "old\n"), 1000 + index, 1000 + index);
  }
  await using log = readFiles([folder.path]);
  await eventually(() => assert.equal(log.texts().length, FOLLOWED_FILES));
  // The first was never opened, and the second makes room for it.
  for (const name of ["f0", "f1"]) {
    append(folder.file(name), "lf\n");
    await eventually(() => assert.equal(log.texts().at(-1), `${name}: half`));
  }
  assert.equal(log.texts().length, FOLLOWED_FILES + 2);
});

Deno.test("with --hold a large file is read as far back as that time reaches", async () => {
  using folder = scratch();
  const lines = (hours, text, count) => `${new Date(Date.now() - hours * 3.6e6).toISOString()} ${text}\n`.repeat(count);
  const calm = "calm ".repeat(200);
  const path = folder.file(
    "a.log",
    lines(30, "ERROR old", 1) + lines(20, calm, 2000) + lines(3, "ERROR disk", 1) + lines(2, calm, 6000),
  );
  const log = readFiles([path], { follows: false, filter: { holdMs: 12 * 3.6e6 } });
  await log.done;
  assert.deepEqual([log.store.counts.errors, log.view.firstHeld.line.record.message], [1, "disk"]);
});

testWith(["gzip"], "a gzip copy is not read again as it ages, while its deleted original is still open", async () => {
  using folder = scratch();
  const path = folder.file("a.log", "one\n");
  await using log = readFiles([path]);
  await log.sees("one");
  Deno.renameSync(path, `${path}.1`);
  await run(["gzip", `${path}.1`]);
  append(path, "two\n");
  await pause(3500);
  append(path, "three\n");
  await log.sees("one", "two", "three");
  assert.equal(log.store.counts.isExact, true);
});
