import assert from "node:assert/strict";
import {
  eventually,
  printedRows,
  rowsFrom,
  run,
  scratch,
  start,
  startVfd,
  testWith,
  vfd,
} from "../../support/process.ts";
import { openShell, SHELL } from "../../support/tmux.ts";

Deno.test("a pattern that runs away is stopped and named", async () => {
  const stdin = "an ordinary sentence that is rather long and ends as most of them do.\n";
  for (
    const flags of [["--grep", String.raw`^(\w+\s?)*$`], ["--grep", "x", "--grep", String.raw`^(\w+ ?)*!`], [
      "--exclude",
      String.raw`^(\w+\s?)*$`,
    ]]
  ) {
    const { code, stderr } = await vfd(flags, { stdin });
    assert.deepEqual([code, stderr.includes(`'${flags.at(-1)}' takes too long`)], [1, true]);
  }
});

Deno.test("patterns take (?i), POSIX classes, look-arounds and back references, and a wrong one gets its hint", async () => {
  const stdin = "Alpha 1\nbeta bb\n[x]\n";
  const found = {
    "(?i)ALPHA": "Alpha 1",
    "[[:digit:]]": "Alpha 1",
    "^[^[:upper:][:punct:]]": "beta bb",
    "(b)\\1": "beta bb",
    "(?<=\\[)x": "[x]",
  };
  for (const [pattern, line] of Object.entries(found)) {
    assert.deepEqual(await rowsFrom(["--grep", pattern], { stdin }), [line, ""]);
  }
  assert.deepEqual(await rowsFrom(["--exclude", "A", "-i"], { stdin }), ["[x]", ""]);
  for (const [pattern, hint] of [["a(?i)b", /very start/], ["*.log", /not a glob/], ["f(", /bracket/]]) {
    const { code, stderr } = await vfd(["--grep", pattern]);
    assert.deepEqual([code, hint.test(stderr)], [2, true]);
  }
});

Deno.test("-F waits for a file, even in a folder that is not there yet, and reads all of it", async () => {
  using folder = scratch();
  await using following = startVfd(["-F", folder.file("logs/a.log"), "--print", "text", "--explain"]);
  await eventually(() => assert.match(following.stderr, /not there yet/));
  Deno.mkdirSync(folder.file("logs"));
  folder.file("logs/a.log", "one\n");
  await eventually(() => assert.match(following.stderr, /write "e"/));
  Deno.writeTextFileSync(folder.file("logs/a.log"), "two\n", { append: true });
  await eventually(() => assert.match(following.stderr, /write "w"/));
  assert.deepEqual(printedRows(await following.finish("SIGTERM")), ["one", "two"]);
});

Deno.test("--tee refuses to write into its own input", async () => {
  using folder = scratch();
  for (const call of ["vfd --tee a.log >> a.log", "vfd --tee < a.log >> a.log"]) {
    const log = folder.file("a.log", "one\n");
    const { code, stderr } = await run(["sh", "-c", call], { cwd: folder.path, env: folder.env });
    assert.deepEqual([code, /its own input/.test(stderr), Deno.readTextFileSync(log)], [2, true, "one\n"]);
  }
});

testWith(SHELL, "q under --tee closes the panel, and the producer runs to its end", async () => {
  await using shell = await openShell();
  await shell.type("{ echo one; until [ -e go ]; do sleep 0.1; done; seq 99999; } | vfd --style text --tee > out");
  await shell.see(/one[^]*q quit/);
  await shell.keys("Space", "q");
  await shell.see(/passed on until it ends/);
  shell.folder.file("go", "");
  assert.equal(await shell.seeRestored(), 0);
  assert.match(Deno.readTextFileSync(shell.folder.file("out")), /^one\n1\n[^]*\n99999\n$/);
});

testWith(SHELL, "the status line names the filter, and counts what has passed", async () => {
  await using shell = await openShell();
  await shell.type(`vfd --level warn ${shell.folder.file("a.log", "fine\nWARN a\nERROR b\n")}`);
  await shell.see(/3 lines.* 2 passed warn\+/);
});

testWith(
  ["bash", "head", "/dev/full"],
  "--tee does not take trouble with its output for trouble with a file",
  async () => {
    using folder = scratch();
    const shell = (call) => run(["bash", "-c", call], { cwd: folder.path, env: folder.env });
    folder.file("big.log", "line\n".repeat(1e6));
    assert.equal((await shell('{ vfd --tee big.log; echo "status $?" >&2; } | head -1')).stderr, "status 0\n");
    const path = folder.file("a.log", "");
    await using following = start(["bash", "-c", "exec vfd --tee -f a.log > /dev/full"], {
      cwd: folder.path,
      env: folder.env,
    });
    await eventually(() => {
      Deno.writeTextFileSync(path, "more\n", { append: true });
      assert.notEqual(following.stderr, "");
    });
    const { code, stderr } = await following.finish();
    assert.deepEqual([code, stderr], [1, "vfd: cannot write to standard output: no space left on the device\n"]);
  },
);

Deno.test("--pace takes a file whose name starts with a number", async () => {
  using folder = scratch();
  for (const name of ["2026.log", "20261221", "1.2.txt", "5x"]) {
    folder.file(name, "one\n");
    assert.deepEqual(await rowsFrom(["--pace", name], { cwd: folder.path }), ["one", ""]);
  }
  assert.match((await vfd(["--pace", "1999.log"], { cwd: folder.path })).stderr, /cannot read 1999\.log/);
});

Deno.test("-F waits for a file that matches a pattern", async () => {
  using folder = scratch();
  await using following = startVfd(["-F", folder.file("*.log"), "--explain"]);
  await eventually(() => assert.match(following.stderr, /not there yet; waiting/));
  folder.file("a.log", "~\n");
  await eventually(() => assert.match(following.stdout + following.stderr, /data 7E/));
});

Deno.test("a pattern that runs away on a followed file is not taken for trouble with the file", async () => {
  using folder = scratch();
  const path = folder.file("a.log", "~\n");
  await using following = startVfd(["-f", path, "--explain", "--exclude", String.raw`^(\w+\s?)*$`]);
  await eventually(() => assert.match(following.stdout + following.stderr, /data 7E/));
  Deno.writeTextFileSync(path, "an ordinary sentence that is rather long and ends as most do.\n", { append: true });
  assert.equal((await following.finish()).code, 1);
});

Deno.test("lines that were in a file count their age from its last change, and later ones from their coming", async () => {
  using folder = scratch();
  const path = folder.file("a.log", "old\n");
  Deno.utimeSync(path, new Date(), new Date(Date.now() - 3.5 * 3_600_000));
  assert.deepEqual(await rowsFrom(["-m", "cu16029", "--age", path]), ["old           3h", ""]);
  await using following = startVfd(["-m", "cu16029", "--age", "-f", path, "--explain", "--print", "text"]);
  await eventually(() => assert.match(following.stdout + following.stderr, /data 68/));
  Deno.writeTextFileSync(path, "NEW\n", { append: true });
  await eventually(() => assert.match(following.stdout + following.stderr, /data 57/));
  assert.deepEqual(printedRows(await following.finish("SIGTERM")).slice(-2), ["old           3h", "NEW"]);
});

Deno.test("--tee passes its files on one after the other, whatever their times", async () => {
  using folder = scratch();
  const texts = ["10", "09"].map((hour) => `2026-03-03 ${hour}:00:00 a line of some length\n`.repeat(500));
  const { stdout } = await vfd(["--tee", folder.file("a.log", texts[0]), folder.file("b.log", texts[1])]);
  assert.ok(stdout === texts.join(""));
});
