// Rotation of real files, seen through a real log.
import assert from "node:assert/strict";
import { readInputs } from "../../../src/app/tail/log_inputs.ts";
import { realClock } from "../../../src/host/real_clock.ts";
import { FILE_SEARCH_BYTES } from "../../../src/limits.ts";
import { fullText } from "../../../src/logs/store/line.ts";
import { Log } from "../../../src/logs/log.ts";
import { append, readFiles } from "../../support/files.ts";
import { ManualClock, newDisplay, newLog } from "../../support/modules.ts";
import {
  bytesOf,
  eventually,
  latin1,
  pause,
  printedRows,
  rowsFrom,
  run,
  scratch,
  startVfd,
  testWith,
  vfd,
} from "../../support/process.ts";

const follow = (...paths) => readFiles(paths);

Deno.test("a half-written line is not split in two", async () => {
  using folder = scratch();
  const path = folder.file("a.log", "one\ntw");
  await using log = follow(path);
  await log.sees("one");
  await pause(300);
  append(path, "o\n");
  await log.sees("one", "two");
});

Deno.test("rename rotation loses neither the old file's last writes nor the new file's first", async () => {
  using folder = scratch();
  const path = folder.file("a.log", "one\n");
  await using log = follow(path);
  await log.sees("one");
  using writer = Deno.openSync(path, { append: true });
  Deno.renameSync(path, `${path}.1`);
  writer.writeSync(bytesOf("two\n"));
  folder.file("a.log", "three\n");
  await log.sees("one", "two", "three");
  writer.writeSync(bytesOf("late\n"));
  await log.sees("one", "two", "three", "late");
});

Deno.test("copytruncate starts again, whether or not the writer appends", async () => {
  using folder = scratch();
  const path = folder.file("a.log", "a first line\n");
  await using log = follow(path);
  await log.sees("a first line");
  Deno.truncateSync(path);
  append(path, "two\n");
  await log.sees("a first line", "two");
  using writer = Deno.openSync(path, { write: true });
  writer.seekSync(0, Deno.SeekMode.End);
  Deno.truncateSync(path);
  writer.writeSync(bytesOf("three\n"));
  await log.sees("a first line", "two", "three");
});

Deno.test("a rewrite in place is noticed, at the same size, longer, or in another encoding", async () => {
  using folder = scratch();
  const path = folder.file("a.log", "aaa\n");
  await using log = follow(path);
  const seen = ["aaa"];
  for (const [text, encoding] of [["bbb", "utf8"], ["a longer one", "utf8"], ["and UTF-16", "utf16le"]]) {
    await log.sees(...seen);
    using writer = Deno.openSync(path, { write: true });
    writer.writeSync(Buffer.from(`${text}\n`, encoding));
    seen.push(text);
  }
  await log.sees(...seen);
});

Deno.test("a file that is deleted, even with its folder, is waited for", async () => {
  using folder = scratch();
  Deno.mkdirSync(folder.file("logs"));
  const path = folder.file("logs/a.log", "one\n");
  await using log = follow(path);
  await log.sees("one");
  Deno.removeSync(folder.file("logs"), { recursive: true });
  await eventually(() => assert.match(log.notes.join(), /no such file.*waiting/));
  Deno.mkdirSync(folder.file("logs"));
  append(path, "two\n");
  await log.sees("one", "two");
  await pause(600);
  append(path, "three\n");
  await log.sees("one", "two", "three");
});

Deno.test("a link is followed to wherever it is pointed, and several files are labelled", async () => {
  using folder = scratch();
  Deno.mkdirSync(folder.file("elsewhere"));
  const [link, first, second] = [
    folder.file("now"),
    folder.file("elsewhere/1", "a\n"),
    folder.file("elsewhere/2", "c\n"),
  ];
  Deno.symlinkSync(first, link);
  Deno.utimeSync(folder.file("x.log", "x\n"), 1000, 1000);
  await using log = follow(folder.file("x.log"), link);
  await log.sees("x.log: x", "now: a");
  append(first, "b\n");
  await log.sees("x.log: x", "now: a", "now: b");
  Deno.removeSync(link);
  Deno.symlinkSync(second, link);
  await log.sees("x.log: x", "now: a", "now: b", "now: c");
});

testWith(["mkfifo"], "a named pipe outlives its writers", async () => {
  using folder = scratch();
  const [pipe, recording] = [folder.file("pipe"), folder.file("out.vfd")];
  await run(["mkfifo", pipe]);
  await using reader = startVfd([pipe, "--follow", "--print", "text", "--record", recording]);
  for (const line of ["A\n", "B\n"]) await run(["sh", "-c", `cat > ${pipe}`], { stdin: line });
  await eventually(() => assert.match(Deno.readTextFileSync(recording), /42/));
  assert.deepEqual(printedRows(await reader.finish("SIGTERM")), ["A", "B"]);
});

Deno.test("a huge file is opened at its end, in its own encoding", async () => {
  using folder = scratch();
  for (const encoding of ["utf8", "utf16le"]) {
    const path = folder.file(encoding, Buffer.from("\ufefffirst\n", encoding));
    // Far more than could be read before any test timed out, and it takes no space.
    Deno.truncateSync(path, 2 ** 40);
    append(path, Buffer.from("grün\nlast\n", encoding));
    assert.deepEqual(await rowsFrom([path]), ["grün", "last"]);
  }
});

Deno.test("a filter looks through the whole of a file, and very long last lines are still found", async () => {
  using folder = scratch();
  assert.deepEqual(
    await rowsFrom([folder.file("a", `needle\n${"hay and more hay\n".repeat(3e5)}`), "--grep", "needle"]),
    [
      "needle",
      "",
    ],
  );
  assert.deepEqual(await rowsFrom([folder.file("b", `one\ntwo${" ".repeat(6e6)}\n`)]), ["one", "two"]);
});

Deno.test("what cannot be read as a log is named with its cause", async () => {
  using folder = scratch();
  Deno.mkdirSync(folder.file("empty"));
  const causes = [[folder.file("empty"), /has no log files/], [folder.file("*.none"), /no file matches/], [
    folder.file("none"),
    /no such file/,
  ], [
    folder.file("a.gz", latin1("\x1f\x8b\x08\0")),
    /gzip data is damaged/,
  ], [Deno.execPath(), /binary/]];
  const locked = folder.file("locked", "x");
  Deno.chmodSync(locked, 0);
  if (Deno.uid() !== 0) causes.push([locked, /permission denied/]);
  for (const [path, cause] of causes) {
    const { code, stderr } = await vfd([path]);
    assert.match(stderr, cause);
    assert.deepEqual([code, stderr.includes(path)], [1, true]);
  }
});

Deno.test("a file that is written through a hard link in another folder is followed", async () => {
  using folder = scratch();
  for (const name of ["here", "there"]) Deno.mkdirSync(folder.file(name));
  const other = folder.file("there/other.log", "one\n");
  Deno.linkSync(other, folder.file("here/a.log"));
  await using log = follow(folder.file("here/a.log"));
  await log.sees("one");
  await pause(300);
  append(other, "two\n");
  await log.sees("one", "two");
});

Deno.test("a rewrite that changes only a file's head is noticed", async () => {
  using folder = scratch();
  const same = "x".repeat(600);
  const path = folder.file("a.log", `old\n${same}\n`);
  await using log = follow(path);
  await log.sees("old", same);
  using writer = Deno.openSync(path, { write: true });
  writer.writeSync(bytesOf("new"));
  await log.sees("old", same, "new", same);
});

Deno.test("a file that is joined in the middle starts with a whole line", async () => {
  using folder = scratch();
  const line = `start ${"x".repeat(3993)}`;
  await using log = follow(folder.file("a.log", `${line}\n`.repeat(1200)));
  await log.sees(...Array(1048).fill(line));
});

Deno.test("--hold keeps the last error that a file held for what is left of its time, and --age counts from it", async () => {
  using folder = scratch();
  const ago = (hours) => new Date(Date.now() - hours * 3_600_000).toISOString();
  const path = folder.file("a.log", `${ago(5)} ERROR first\n${ago(3.5)} ERROR last\n${ago(2.5)} 1\n2\n`);
  Deno.utimeSync(path, new Date(), new Date(ago(2.5)));
  const start = { searchBytes: FILE_SEARCH_BYTES };
  const open = async (holdHours) => {
    const options = { long: "cut", age: true, holdMs: holdHours && holdHours * 3_600_000 };
    const clock = Object.assign(new ManualClock(), { date: () => Date.now() + clock.now() });
    const panel = newLog("cu16029", options, { clock });
    await readInputs({
      log: panel.log,
      paths: [path],
      clock: realClock,
      follows: false,
      start,
      signal: new AbortController().signal,
    });
    return panel;
  };
  const calm = ["1             2h", "2             2h"];
  assert.deepEqual([await (await open()).after(50), await (await open(3)).after(50)], [calm, calm]);
  const panel = await open(3.75);
  assert.deepEqual(await panel.after(14 * 60_000), ["‼last         3h", calm[1]]);
  assert.deepEqual(await panel.after(2 * 60_000), calm);
});

Deno.test("a file that is renamed back goes on from where it was", async () => {
  using folder = scratch();
  const path = folder.file("a.log", "one\n");
  await using log = follow(path);
  await log.sees("one");
  Deno.renameSync(path, `${path}.1`);
  folder.file("a.log", "two\n");
  await log.sees("one", "two");
  Deno.renameSync(`${path}.1`, path);
  await eventually(() => assert.equal(log.notes.filter((note) => note.includes("replaced")).length, 2));
  append(path, "three\n");
  await log.sees("one", "two", "three");
});

Deno.test("files of one name are told apart by their paths", async () => {
  using folder = scratch();
  const paths = ["x", "y"].map((name) => (Deno.mkdirSync(folder.file(name)), folder.file(`${name}/a.log`, "line\n")));
  await using log = follow(...paths);
  await log.sees(...paths.map((path) => `${path}: line`));
});

/** The store of a log that has read a file to its end. */
async function opened(path, options = {}) {
  const log = new Log(newDisplay("cu40026").layers, { long: "cut", drawsOnce: true, ...options });
  const start = { searchBytes: FILE_SEARCH_BYTES };
  await readInputs({
    log,
    paths: [path],
    clock: realClock,
    follows: false,
    start,
    signal: new AbortController().signal,
  });
  return log.store;
}

const CALM = `${"calm ".repeat(199)}\n`;

Deno.test("a file that fits the queue is counted exactly, and a larger one says that it is not", async () => {
  using folder = scratch();
  const counted = async (calmLines) => {
    const { counts } = await opened(folder.file("a.log", `ERROR x\n${CALM.repeat(calmLines)}`.repeat(500)));
    return [counts.errors === 500, counts.isExact];
  };
  assert.deepEqual([await counted(7), await counted(9)], [[true, true], [false, false]]);
});

Deno.test("a filter reads a large file only as far back as fills the panel", async () => {
  using folder = scratch();
  const text = [1, 2, 3, 4].map((number) => `ERROR e${number}\n${CALM.repeat(5000)}`).join("");
  const { history, counts } = await opened(folder.file("a.log", text), { level: "error" });
  assert.deepEqual([history.lines.map(fullText), counts.isExact], [["ERROR e3", "ERROR e4"], false]);
});

Deno.test("a line is found wherever the steps of the search cut it", async () => {
  using folder = scratch();
  const line = "ERROR the needle\n";
  // The steps double from 16 KiB, so that one ends this far from the end of the file.
  const stepEnd = 16_384 * 127;
  for (const cut of [0, 2, line.length - 1, line.length + 1]) {
    const after = CALM.repeat(2200).slice(0, stepEnd - line.length + cut);
    const { history } = await opened(folder.file("a.log", CALM.repeat(3000) + line + after), {
      grep: [/ERROR.*needle/],
    });
    assert.deepEqual(history.lines.map(fullText), ["ERROR the needle"], `${cut}`);
  }
});
