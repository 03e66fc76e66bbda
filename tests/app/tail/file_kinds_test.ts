// Packed files, copies under many names, and the times of a file's lines.
import assert from "node:assert/strict";
import { constants, deflateRawSync, gzipSync } from "node:zlib";
import { append, readFiles } from "../../support/files.ts";
import { eventually, scratch, startVfd, vfd } from "../../support/process.ts";
import { place } from "../../support/sharing.ts";

async function readOnce(paths, options?) {
  await using log = readFiles(paths, { follows: false, ...options });
  await log.done;
  return log;
}

async function problemsIn(folder, path) {
  const here = place(folder);
  await using _display = await here.share("--share", path);
  return await eventually(async () => {
    const { lines, problems } = JSON.parse((await here.vfd(["mirror", "--status", "--json"])).stdout);
    assert.ok(lines >= 3);
    return problems;
  });
}

Deno.test("a gzip file that is named is read as its text is, and a folder leaves it out", async () => {
  using folder = scratch();
  folder.file("app.log", "new\n");
  const packed = folder.file("app.log.2.gz", gzipSync("one\r\nERROR two"));
  assert.deepEqual((await readOnce([packed])).texts(), ["one", "ERROR two"]);
  assert.deepEqual((await readOnce([folder.path])).texts(), ["new"]);
  const twoParts = folder.file("parts.gz", Buffer.concat([gzipSync("a\n"), gzipSync("b\n")]));
  assert.match((await vfd([twoParts])).stderr, /several files in one\n.*zcat/);
});

Deno.test("of a large gzip file the end is read, as of a plain one, and a signal ends the unpacking", async () => {
  using folder = scratch();
  const large = folder.file("large.gz", gzipSync(`first\n${"a calm line\n".repeat(1e6)}last\n`));
  const log = await readOnce([large]);
  assert.deepEqual([log.texts().at(-1), log.store.counts.isExact], ["last", false]);
  const block = deflateRawSync("y\n".repeat(5e7), { finishFlush: constants.Z_FULL_FLUSH });
  const header = gzipSync("").subarray(0, 10);
  await using reading = startVfd([folder.file("huge.gz", Buffer.concat([header, ...Array(300).fill(block)]))]);
  const holdsIt = () =>
    [...Deno.readDirSync(`/proc/${reading.pid}/fd`)].some(({ name }) =>
      Deno.readLinkSync(`/proc/${reading.pid}/fd/${name}`).endsWith("huge.gz")
    );
  await eventually(() => assert.ok(holdsIt()));
  assert.equal((await reading.finish("SIGTERM")).code, 143);
});

Deno.test("a log that comes and is rotated away while vfd is stopped is read, or else is a stated loss", async () => {
  const copies = [["app.log.1", "ERROR a\n", 1], ["app.log.1.gz", gzipSync("ERROR a\n"), 1], ["app.log.1.xz", "\0", 0]];
  for (const [name, bytes, errorCount] of copies) {
    using folder = scratch();
    const here = place(folder);
    const open = () => here.share("--share", "--state", folder.file("state.json"), "-F", folder.file("app.log"));
    await using first = await open();
    await eventually(() => assert.match(first.stderr, /not there yet/));
    await first.finish("SIGTERM");
    folder.file(name, bytes);
    await using _second = await open();
    await eventually(async () => {
      const { errors, exact } = JSON.parse((await here.vfd(["mirror", "--status", "--json"])).stdout);
      assert.deepEqual({ errors, exact }, { errors: errorCount, exact: errorCount === 1 }, name);
    });
  }
});

Deno.test("so is one that a folder or a pattern would bring in, and no other", async () => {
  for (const names of [["logs", "!c.*"], ["logs/[ab].log"]]) {
    using folder = scratch();
    const here = place(folder);
    Deno.mkdirSync(folder.file("logs"));
    folder.file("logs/a.log", "calm\n");
    const paths = names.map((name) => name[0] === "!" ? name : folder.file(name));
    const open = () => here.share("--share", "--state", folder.file("state.json"), ...paths);
    const status = async () => JSON.parse((await here.vfd(["mirror", "--status", "--json"])).stdout);
    await using first = await open();
    await eventually(async () => assert.equal((await status()).lines, 1));
    await first.finish("SIGTERM");
    folder.file("logs/b.log.1", "ERROR b\n");
    folder.file("logs/c.log.1", "ERROR c\nERROR d\n");
    await using _second = await open();
    await eventually(async () => assert.equal((await status()).errors, 1));
  }
});

Deno.test("copies with any of logrotate's date formats are no logs of their own", async () => {
  using folder = scratch();
  for (const ending of ["", ".2026-03", "-2026-09", "-03-03-2026"]) folder.file(`a.log${ending}`, `line${ending}\n`);
  assert.deepEqual((await readOnce([folder.path])).texts(), ["line"]);
});

Deno.test("a folder that is excluded by its name is left out at every depth", async () => {
  using folder = scratch();
  Deno.mkdirSync(folder.file("t/nginx/deeper"), { recursive: true });
  for (const name of ["a.log", "b.txt", "nginx/c.log", "nginx/deeper/d.log"]) folder.file(`t/${name}`, `${name}\n`);
  for (const pattern of ["t/**", "t/**/*.{log,txt}"]) {
    assert.deepEqual((await readOnce([folder.file(pattern), "!nginx"])).texts().sort(), [
      "a.log: a.log",
      "b.txt: b.txt",
    ]);
  }
});

Deno.test("equal lines in two files are two events, unless they have syslog's host and program", async () => {
  using folder = scratch();
  const countOf = async (line) =>
    (await readOnce(["web1.log", "web2.log"].map((name) => folder.file(name, `${line}\n`)))).store.counts.lines;
  assert.equal(await countOf("2026-03-03 11:00:00 [ERROR] db: refused"), 2);
  assert.equal(await countOf("2026-03-03T11:00:00.123456+01:00 shelf kernel: I/O error"), 1);
});

Deno.test("a crash without a time, below a line of yesterday, is as new as its file", async () => {
  using folder = scratch();
  const yesterday = new Date(Date.now() - 24 * 3_600_000).toISOString();
  const path = folder.file("a.log", `${yesterday} INFO started\npanic: out of range\n1\n2\n`);
  assert.deepEqual(await problemsIn(folder, path), ["panic: out of range"]);
});

Deno.test("times without a zone are UTC if only that puts the last one at the file's last change", async () => {
  using folder = scratch();
  const timeOf = (date) => new Date(date).toISOString().slice(0, 19).replace("T", " ");
  const shown = async (date) => {
    const path = folder.file(
      "a.log",
      ["ERROR boom", "INFO 1", "INFO 2"].map((text) => `${timeOf(date)} ${text}\n`).join(""),
    );
    return await problemsIn({ ...folder, env: { ...folder.env, TZ: "Asia/Tokyo" } }, path);
  };
  assert.deepEqual([await shown(Date.now()), await shown(Date.now() - 600_000)], [["boom"], []]);
});

Deno.test("while a rotated log is being caught up with, another file's lines get through", async () => {
  using folder = scratch();
  const busy = folder.file("busy.log", "start\n");
  const calm = folder.file("calm.log", "");
  await using log = readFiles([busy, calm]);
  await log.sees("busy.log: start");
  const lines = 400_000;
  append(busy, Array.from({ length: lines }, (_, number) => `INFO request ${number} done\n`).join(""));
  Deno.renameSync(busy, `${busy}.1`);
  append(busy, "");
  append(calm, "ERROR urgent\n");
  const linesBefore = await new Promise((resolve) =>
    log.store.subscribe(() => log.store.counts.errors > 0 && resolve(log.store.counts.lines))
  );
  assert.ok(linesBefore < lines / 2, `${linesBefore}`);
});
