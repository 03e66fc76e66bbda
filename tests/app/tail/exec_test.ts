// --exec, with real commands.
import assert from "node:assert/strict";
import { formatElapsed } from "../../../src/logs/rows/ages.ts";
import { newRun } from "../../../src/logs/store/runs.ts";
import { newLog } from "../../support/modules.ts";
import {
  bytesOf,
  eventually,
  exists,
  printedRows,
  run,
  scratch,
  startVfd,
  testWith,
  vfd,
} from "../../support/process.ts";
import { SSH, startSshd } from "../../support/servers.ts";
import { place } from "../../support/sharing.ts";
import { openShell, SHELL } from "../../support/tmux.ts";

const BUILD = "echo start; echo 'a.c:1:2: error: first' >&2; seq 5; echo 'ERROR later' >&2; exit 2";
/** The time is left out, since the machine may be slow. */
const timeless = (rows) => rows.map((row) => row.replace(/ in( \d\w*)?$/, ""));

async function executed(command, ...flags) {
  const result = await vfd(["--exec", command, "--print", "text", ...flags], { stdin: "not for the command\n" });
  return [result.code, ...timeless(printedRows(result))];
}

/** Also false for a process that is dead, but that nobody has collected. */
const isRunning = async (pid) => /^\s*[^Z\s]/.test((await run(["ps", "-o", "stat=", "-p", String(pid)])).stdout);
const pidIn = (path) => eventually(() => Number(/^\d+(?=\n)/.exec(Deno.readTextFileSync(path))[0]));
const untilGo = (folder) => `until [ -e ${folder.file("go")} ]; do sleep 0.05; done`;

Deno.test("the verdict is the last line, the first error is held above it, and the status is the command's", async () => {
  assert.deepEqual(await executed("/bin/cat; echo ok"), [0, "ok", "cat: done"]);
  assert.deepEqual(await executed(BUILD), [2, "‼a.c:1: first", "‼echo: failed (2)"]);
  assert.deepEqual(await executed("echo calm; exit 1"), [1, "‼calm", "‼echo: failed (1)"]);
  assert.deepEqual(await executed(BUILD, "--grep", "later"), [2, "‼later", "‼echo: failed (2)"]);
  assert.deepEqual(await executed("true", "--level", "fatal", "--exclude", "done"), [0, "true: done", ""]);
  assert.deepEqual(
    await executed(BUILD, "--pace", "1ms", "--hold", "1ms").then((rows) => rows[2]),
    "‼echo: failed (2)",
  );
  assert.equal((await vfd(["--exec", "make", "all"])).code, 2);
});

Deno.test("a command that is not found, or is killed, says so and has the shell's status", async () => {
  assert.deepEqual((await executed("no-such x")).toSpliced(1, 1), [127, "‼no-such: failed (127, not found)"]);
  assert.deepEqual(await executed("kill -9 $$"), [137, "‼kill: failed (137, killed by SIGKILL) i", ""]);
});

Deno.test("on a narrow glass the name gives way, and one row shows the verdict", async () => {
  const verdictOn = async (model, command, options?) => {
    const { log, after } = newLog(model, { long: "cut", ...options });
    const run = newRun(command, log.clock);
    log.open({ name: "x" }, { run }).push(bytesOf("ERROR first\ncalm\n"));
    await log.endRun(run, { status: 23, ms: 12_000 });
    return (await after(40)).findLast(Boolean);
  };
  assert.equal(await verdictOn("cu16029", "make", { full: true }), "‼failed (23) in");
  assert.equal(await verdictOn("cd5220", "/home/pi/backup.sh"), "!backup: failed (23)");
  assert.equal(await verdictOn("cd5220", "synchronise"), "!synchr: failed (23)");
  assert.equal(await verdictOn("fu209", "make"), "*MAKE: FAILED (23) I");
});

Deno.test("a command's time has two units at most", () => {
  assert.deepEqual([900, 12_400, 125_000, 3_601_000, 9e7].map(formatElapsed), ["0s", "12s", "2m5s", "1h", "1d1h"]);
});

Deno.test("the cause stays until the same command passes, whatever others do", async () => {
  const { log, after, clock } = newLog("cu40026");
  const ran = async (command, text, status) => {
    const run = newRun(command, log.clock);
    log.open({ name: "x" }, { run }).push(bytesOf(text));
    await log.endRun(run, { status, ms: 0 });
    await clock.advance(60_000, 500);
    return await after(0);
  };
  assert.deepEqual(await ran("make", "ERROR one\nERROR two\n", 2), ["‼one", "‼make: failed (2) in 0s"]);
  assert.deepEqual(await ran("make docs", "fine\n", 0), ["‼one", "make: done in 0s"]);
  assert.deepEqual(await ran("make", "ERROR three\nx\n", 2), ["‼three", "‼make: failed (2) in 0s"]);
  assert.deepEqual(await ran("make", "fine\n", 0), ["fine", "make: done in 0s"]);
});

Deno.test("--tee passes on output and errors in their order, without the verdict", async () => {
  const { code, stdout } = await vfd(["--exec", BUILD, "--tee"]);
  assert.deepEqual([code, stdout], [2, "start\na.c:1:2: error: first\n1\n2\n3\n4\n5\nERROR later\n"]);
});

for (const start of [[], ["send", "--name", "nobody-has-this"]]) {
  const how = start[0] ?? "tail";
  testWith(["ps"], `${how}: a signal reaches the whole group, and what ignores it is killed`, async () => {
    for (const [signal, trap, status] of [["SIGTERM", "", 143], ["SIGHUP", "trap '' HUP;", 137]]) {
      using folder = scratch();
      const command = `${trap} sleep 600 & echo $! > ${folder.file("pid")}; wait`;
      await using running = startVfd([...start, "--exec", command]);
      const pid = await pidIn(folder.file("pid"));
      assert.equal((await running.finish(signal)).code, status);
      await eventually(async () => assert.equal(await isRunning(pid), false));
    }
  });

  testWith(["ps"], `${how}: a daemon that holds the pipe is left running, and is not waited for`, async () => {
    using folder = scratch();
    const { code } = await vfd([...start, "--exec", `sleep 600 & echo $! > ${folder.file("pid")}`]);
    const pid = await pidIn(folder.file("pid"));
    assert.deepEqual([code, await isRunning(pid)], [0, true]);
    Deno.kill(pid, "SIGKILL");
    assert.equal((await vfd([...start, "--exec", "while echo more; do sleep 0.01; done & true"])).code, 0);
  });

  testWith([...SSH, ...SHELL], `${how}: ssh's prompt for a passphrase fails aloud, and does not hang`, async () => {
    await using shell = await openShell({ columns: 120, env: { DISPLAY: "", WAYLAND_DISPLAY: "" } });
    await using sshd = await startSshd(shell.folder);
    await run(["ssh-keygen", "-q", "-p", "-N", "quite secret", "-f", shell.folder.file("user_key")]);
    // The panel would scroll the message, and the terminal may wrap it, so it is read from a file.
    const flags = how === "tail" ? "--tee" : start.join(" ");
    const command = shell.folder.file("login", `exec ${sshd.ssh()} ${sshd.host} true 2>&1\n`);
    await shell.type(`clear; vfd ${flags} --exec 'sh ${command}' | cat > said; echo ended=\${PIPESTATUS[0]}`);
    await shell.see(/ended=255/);
    assert.match(Deno.readTextFileSync(shell.folder.file("said")), /Permission denied/);
    await shell.seeRestored();
  });

  testWith([...SHELL, "ps"], `${how}: Ctrl-Z stops the command too, and Ctrl-C ends it`, async () => {
    await using shell = await openShell();
    await shell.type(`clear; vfd ${start.join(" ")} --exec 'echo $$ > pid; exec sleep 600'`);
    const pid = await pidIn(shell.folder.file("pid"));
    const isIn = (state) =>
      eventually(async () => assert.match((await run(["ps", "-o", "stat=", "-p", `${pid}`])).stdout, state));
    await shell.see(how === "tail" ? /q quit/ : /warning/);
    await shell.keys("C-z");
    await shell.see(/Stopped/);
    await isIn(/T/);
    await shell.type("fg");
    await isIn(/S/);
    await shell.keys("C-c");
    assert.equal(await shell.seeRestored(), 130);
    assert.equal(await isRunning(pid), false);
  });
}

testWith([...SHELL, "ps"], "the status line says how long the command has run, and q ends it", async () => {
  await using shell = await openShell();
  await shell.type("clear; vfd --style text --tee --exec 'sleep 600 & echo $! > pid; wait' > out");
  await shell.see(/sleep running [1-9]\d*s/);
  await shell.keys("q");
  await shell.see(/sleep: stopped after/);
  assert.equal(await shell.seeRestored(), 143);
  assert.equal(await isRunning(await pidIn(shell.folder.file("pid"))), false);
});

Deno.test("send leaves the command its input, output, errors and status, and the display gets the verdict", async () => {
  using folder = scratch();
  const here = place(folder);
  await using _owner = await here.share("serve");
  const command = `printf '\\377\\0\\033[1m'; cat; echo; ${BUILD.replace("exit 2", `[ -e ${folder.file("fixed")} ]`)}`;
  const { code, bytes, stderr } = await here.vfd(["send", "--exec", command], "typed");
  assert.deepEqual([code, stderr.replace(/^vfd: warning: .*--encoding.*\n/m, "")], [
    1,
    "a.c:1:2: error: first\nERROR later\n",
  ]);
  assert.deepEqual(bytes, Uint8Array.of(0xff, ...bytesOf("\0\x1b[1mtyped\nstart\n1\n2\n3\n4\n5\n")));
  assert.deepEqual(timeless(await here.rows()), ["‼a.c:1: first", "‼printf: failed (1)"]);
  folder.file("fixed", "");
  await here.vfd(["send", "--exec", command]);
  const { held, errors } = JSON.parse((await here.vfd(["mirror", "--status", "--json"])).stdout);
  assert.deepEqual([held, errors, timeless(await here.rows())[1]], ["a.c:1: first", 5, "printf: done"]);
  const merged = `vfd send ${here.name.join(" ")} --exec 'for n in $(seq 200); do echo $n; echo $n >&2; done' 2>&1`;
  const lines = Array.from({ length: 200 }, (_, index) => `${index + 1}\n`.repeat(2)).join("");
  assert.equal((await run(["sh", "-c", merged], { env: folder.env })).stdout, lines);
});

Deno.test("with an absent or frozen display the command is not affected, and there is one warning", async () => {
  using folder = scratch();
  const here = place(folder);
  const check = async () => {
    const { code, stdout, stderr } = await here.vfd(["send", "--exec", "seq 1000000; exit 3"]);
    assert.deepEqual([code, stdout.length, stderr.match(/^vfd: .*/gm).length], [3, 6_888_896, 1], stderr);
  };
  await check();
  await using owner = await here.share("serve");
  owner.kill("SIGSTOP");
  await check();
});

Deno.test("lines that a slow display has missed leave a plus on its counts, and a warning with their sender", async () => {
  using folder = scratch();
  const here = place(folder);
  await using owner = await here.share("serve", "--grep", "none");
  owner.kill("SIGSTOP");
  const command = `yes ${"x".repeat(999)} | head -n 9000; echo over >&2; ${untilGo(folder)}; exit 3`;
  await using sender = here.start("send", "--exec", command);
  await eventually(() => assert.match(sender.stderr, /over/));
  owner.kill("SIGCONT");
  const status = async () => JSON.parse((await here.vfd(["mirror", "--status", "--json"])).stdout);
  await eventually(async () => assert.ok((await status()).lines > 3900));
  folder.file("go", "");
  const { code, stderr } = await sender.finish();
  assert.deepEqual([code, (await status()).exact], [3, false]);
  assert.match(stderr, /too slow to take every line/);
});

Deno.test("--encoding is that of the command's output", async () => {
  const result = await vfd(["--exec", "printf '\\304\\301\\n'", "--encoding", "koi8-r", "--print", "text"]);
  assert.equal(printedRows(result)[0], "да");
});

Deno.test("a sent command of several lines is named by its first word", async () => {
  using folder = scratch();
  const here = place(folder);
  await using _owner = await here.share("serve");
  await here.vfd(["send", "--exec", "true\necho hi"]);
  assert.deepEqual(timeless(await here.rows()), ["hi", "true: done"]);
});

Deno.test("a display that is restarted halfway still gets the first error and the verdict", async () => {
  using folder = scratch();
  const here = place(folder);
  await using first = await here.share("serve");
  await using sender = here.start("send", "--exec", `echo ERROR cause; ${untilGo(folder)}; echo ERROR later; exit 4`);
  await eventually(async () =>
    assert.match((await here.vfd(["mirror", "--status"])).stdout, /1 error, echo running for/)
  );
  await first.finish("SIGKILL");
  await using _second = await here.share("serve");
  folder.file("go", "");
  const { code, stderr } = await sender.finish();
  assert.deepEqual([code, stderr.match(/warning/g).length], [4, 1]);
  assert.deepEqual(timeless(await here.rows()), ["‼cause", "‼echo: failed (4)"]);
});

testWith(["bash", "head"], "a reader that leaves ends the command, as it would without vfd", async () => {
  using folder = scratch();
  const line = `vfd send --name nobody-has-this --exec 'yes; touch after' 2> /dev/null | head -1`;
  assert.equal((await run(["bash", "-c", line], { cwd: folder.path, env: folder.env })).stdout, "y\n");
  assert.ok(exists(folder.file("after")));
});

testWith(["gcc", "make", "python3"], "real tools' failures hold their cause", async () => {
  using folder = scratch();
  folder.file("a.c", "int main(void) { return lamp; }\n");
  folder.file("Makefile", "all:\n\tgcc a.c\n");
  for (
    const [command, cause, name] of [
      [`cd ${folder.path} && make`, /^‼a.c:1: .lamp. undeclared/, "make"],
      [`make -C ${folder.path} none`, /^‼make: \*\*\* No rule/, "make"],
      ["python3 -c 1/0", /^‼ZeroDivisionError/, "python3"],
    ]
  ) {
    const [, held, verdict] = await executed(command);
    assert.match(held, cause);
    assert.ok(verdict.startsWith(`‼${name}: failed`), verdict);
  }
});

Deno.test("last words become the one error, even where --level would leave them out", async () => {
  for (const flags of [[], ["--level", "warn"]]) {
    const rows = await executed("echo not mounted; exit 1", "-m", "cu20045", ...flags);
    assert.deepEqual(rows, [1, "‼not mounted", "‼echo: failed (1)", "", ""]);
  }
});

testWith(
  ["python3", "timeout", "ps"],
  "Python's output comes at once, and a stop reaches past timeout and is no error",
  async () => {
    const python = "import os, time; print('ERROR mended'); print(os.getpid()); time.sleep(600)";
    await using running = startVfd(["--tee", "--print", "text", "--exec", `timeout 600 python3 -c "${python}"; true`]);
    const pid = await eventually(() => /^\d+(?=\n)/m.exec(running.stdout)[0]);
    const { code, stderr } = await running.finish("SIGTERM");
    assert.deepEqual([code, await isRunning(pid)], [143, false]);
    assert.match(stderr, new RegExp(`^${pid} *\\npython3: stopped after`));
  },
);

testWith(["jq"], "--status is whole for a script, and starts with what is wrong", async () => {
  using folder = scratch();
  const here = place(folder);
  await using _owner = await here.share("serve");
  const status = async (...flags) => (await here.vfd(["mirror", "--status", ...flags])).stdout;
  const isWell = async () => (await run(["jq", "-e", ".problems == []"], { stdin: await status("--json") })).code === 0;
  assert.deepEqual([await isWell(), /^all is well/.test(await status())], [true, true]);
  await here.vfd(["send", "--job", "backup", "--exec", "echo no disk; exit 2"]);
  await here.vfd(["send", "--alert", "--for", "1h", "door"]);
  await using _slow = here.start("send", "--job", "slow", "--exec", "sleep 600");
  const { problems, jobs, rows, quietSince } = await eventually(async () => {
    const json = JSON.parse(await status("--json"));
    assert.equal(json.jobs.length, 2);
    return json;
  });
  assert.deepEqual([problems, rows[0].trim(), await isWell()], [["alert: door", "backup: no disk"], "door", false]);
  assert.deepEqual(jobs, [
    {
      name: "backup",
      state: "failed",
      endedAt: new Date(jobs[0].endedAt).toISOString(),
      status: 2,
      cause: "no disk",
      ms: jobs[0].ms,
      passedAt: null,
    },
    { name: "slow", state: "running", endedAt: null, status: null, cause: null, ms: null, passedAt: null },
  ]);
  assert.ok(quietSince >= jobs[0].endedAt);
  assert.match(await status(), /^wrong +alert: door\n +backup: no disk\njobs +backup, failed/);
});
