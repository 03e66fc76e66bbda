// The console, the history and the status of a display with no terminal: on this machine, and through OpenSSH.
import assert from "node:assert/strict";
import { eventually, printedRows, run, scratch, testWith, vfd } from "../../support/process.ts";
import { plugIn, plugInModule, setFlow } from "../../support/pty.ts";
import { SSH, startSshd } from "../../support/servers.ts";
import { place } from "../../support/sharing.ts";
import { openShell, SHELL } from "../../support/tmux.ts";

const DATE = String.raw`\d{4}-\d\d-\d\d \d\d:\d\d:\d\d`;
const JOURNAL = JSON.stringify({
  __CURSOR: `s=${"0".repeat(120)}`,
  PRIORITY: "3",
  SYSLOG_IDENTIFIER: "smartd",
  MESSAGE: "disk is hot",
});
const numbered = (count) => Array.from({ length: count }, (_, index) => `calm ${index + 1}\n`).join("");
const withoutDates = (result) => printedRows(result).map((row) => row.replace(new RegExp(`^${DATE} `), ""));
const overSsh = (sshd, here, remoteVfd = sshd.remoteVfd) =>
  `vfd mirror ${sshd.host} --ssh '${sshd.ssh()}' --remote-vfd '${remoteVfd}' --style text ${here.name.join(" ")}`;

testWith(SSH, "--history tells what failed, after 100,000 calm lines and of an alert that has gone", async () => {
  using folder = scratch();
  const here = place(folder);
  await using sshd = await startSshd(folder);
  await using _owner = await here.share("serve");
  const history = async (...flags) => {
    const result = await here.vfd(["mirror", ...sshd.flags, "--history", ...flags]);
    assert.deepEqual([result.code, result.stderr], [0, ""]);
    return result;
  };
  assert.equal((await history()).stdout, "");
  await here.vfd(["send"], `${JOURNAL}\nERROR no stock\n\tat shop.Cart.add(Cart.java:41)\n`);
  await here.vfd(["send", "--alert", "--for", "1ms", "Door open"]);
  await here.vfd(["send"], numbered(100_000));
  assert.deepEqual(withoutDates(await history("--level", "error")), [
    "error smartd: disk is hot",
    "error no stock",
    "error  at shop.Cart.add(Cart.java:41)",
    "error alert: Door open",
  ]);
  assert.equal(printedRows(await history()).length, 10_004);
  assert.deepEqual(withoutDates(await history("-n", "2")), ["info calm 99999", "info calm 100000"]);
  assert.deepEqual(printedRows(await history("--full", "--grep", "STOCK|cursor", "-i", "--exclude", "smartd")), [
    "ERROR no stock",
    " at shop.Cart.add(Cart.java:41)",
  ]);
  const { at, ...rest } = JSON.parse((await history("--json", "--grep", "hot", "-n", "1")).stdout);
  assert.deepEqual(rest, { level: "error", message: "smartd: disk is hot", line: JOURNAL });
  assert.equal(new Date(at).toISOString(), at);
});

testWith(["bash", "head"], "--history is in local time, and ends quietly when its reader does", async () => {
  using folder = scratch();
  const here = place(folder);
  await using _owner = await here.share("serve");
  await here.vfd(["send"], numbered(9000));
  const line = `set -o pipefail; vfd mirror --history ${here.name.join(" ")} | head -1`;
  const { code, stdout, stderr } = await run(["bash", "-c", line], { env: { ...folder.env, TZ: "Etc/GMT-3" } });
  const { at } = JSON.parse(printedRows(await here.vfd(["mirror", "--history", "--json"]))[0]);
  const local = new Date(Date.parse(at) + 3 * 3_600_000).toISOString().slice(0, 19).replace("T", " ");
  assert.deepEqual([code, stdout, stderr], [0, `${local} info calm 1\n`, ""]);
});

testWith([...SSH, "stty"], "--status tells of the port, the counts, the held error, alerts and pages", async () => {
  using folder = scratch();
  const here = place(folder);
  await using sshd = await startSshd(folder);
  await using module = plugInModule(folder.file("port"), "cu16029");
  await using _owner = await here.share("serve", "-m", "cu16029", "--hold", "1h", "--serial", module.path);
  const status = async (...flags) => (await here.vfd(["mirror", ...sshd.flags, "--status", ...flags])).stdout;
  await here.vfd(["send"], `fine\n${JOURNAL}\n`);
  await here.vfd(["send", "--page", "rain", "--for", "1h", "dry"]);
  await here.vfd(["send", "--page", "clock", "12:00"]);
  await here.vfd(["send", "--alert", "--for", "1h", "Door"]);
  const { pages: [{ expiresAt, ...rain }, clock], rows: _, quietSince: __, ...rest } = JSON.parse(
    await status("--json"),
  );
  assert.deepEqual([rest, rain, clock], [
    {
      model: "cu16029",
      port: "up",
      dim: 100,
      lines: 3,
      errors: 2,
      exact: true,
      held: "smartd: disk is hot",
      alerts: 1,
      problems: ["alert: Door", "smartd: disk is hot"],
      jobs: [],
      program: null,
    },
    { name: "rain", showing: false },
    { name: "clock", showing: false, expiresAt: null },
  ]);
  assert.ok(Date.parse(expiresAt) > Date.now() && Date.parse(expiresAt) <= Date.now() + 3_600_000);
  await module[Symbol.asyncDispose]();
  await eventually(async () =>
    assert.match(await status(), /the port is unplugged$[^]*^port +unplugged$[^]*4 lines, 3 errors[^]*\|Door +\|/m)
  );
});

Deno.test("--history -f prints each line once, through a restart of the display", async () => {
  using folder = scratch();
  const here = place(folder);
  const log = folder.file("a.log", "one\ntwo\n");
  const append = (text) => Deno.writeTextFileSync(log, text, { append: true });
  await using first = await here.share("--share", log);
  await using follower = here.start("mirror", "--history", "-f", "-n", "1", "--full");
  const sees = (text) => eventually(() => assert.equal(follower.stdout, text));
  await sees("two\n");
  await here.vfd(["send", "backup done"]);
  append("three\n");
  await sees("two\nbackup done\nthree\n");
  await first.finish("SIGKILL");
  append("three\nfour\n");
  await using _second = await here.share("--share", log);
  await here.vfd(["send", "backup done"]);
  await sees("two\nbackup done\nthree\nthree\nfour\nbackup done\n");
});

Deno.test("--history -f ends with the display's input, and has its last lines", async () => {
  using folder = scratch();
  const here = place(folder);
  await using owner = await here.share("--share");
  await using follower = here.start("mirror", "--history", "-f", "--full");
  await owner.write("one\n");
  await eventually(() => assert.equal(follower.stdout, "one\n"));
  await owner.write("two\nthree\n");
  await owner.finish();
  const { code, stdout } = await follower.finish();
  assert.deepEqual([code, stdout], [0, "one\ntwo\nthree\n"]);
});

Deno.test("options that need --history, or cannot go with it, are refused", async () => {
  using folder = scratch();
  for (const flags of ["-n 3", "--level error", "--json", "--history --once", "--history --status", "--history -n x"]) {
    assert.equal((await place(folder).vfd(["mirror", ...flags.split(" ")])).code, 2, flags);
  }
});

testWith([...SSH, ...SHELL], "a mirror has the keys of a log, and they change nothing at the display", async () => {
  await using shell = await openShell({ columns: 100 });
  const here = place(shell.folder);
  await using sshd = await startSshd(shell.folder);
  await using module = plugInModule(shell.folder.file("port"), "cu40026");
  await using _owner = await here.share("serve", "--hold", "1h", "--serial", module.path);
  await here.vfd(["send"], `first\n${JOURNAL}\n07:21:09 dated\n${numbered(3)}`);
  await shell.type(`clear; ${overSsh(sshd, here)}`);
  await shell.see(/disk is hot[^]*calm 3[^]*link up {2}port up {2}6 lines.* 1 error/);
  await shell.keys("Escape");
  await shell.keys("Space");
  await shell.see(/paused/);
  await here.vfd(["send", "later"]);
  await shell.see(/calm 3[^]*7 lines/);
  await shell.keys("Up");
  await shell.see(/calm 1\n +calm 2\n[^]*paused -1/);
  await shell.keys("e");
  await shell.see(/first\n.*smartd: disk is hot\n/);
  assert.deepEqual(await here.rows(), ["‼smartd: disk is hot", "later"]);
  await shell.keys("End", "Tab");
  await shell.see(new RegExp(`^\\S+ first\n\\S+ error smartd: disk is hot\n\\S+ 07:21:09 dated\n`, "m"));
  await shell.keys("f");
  await shell.see(/^ first\n \{"__CURSOR"/m);
  await shell.keys("/", "CALM 2", "Enter");
  await shell.see(/S26A\n.calm 2\n\n/);
  await shell.keys("Escape");
  await shell.see(/^>calm 2\n calm 3\n later$/m);
  await shell.keys("End");
  await here.vfd(["send", "--alert", "--for", "1h", "Door"]);
  await shell.see(/^alert Door$[^]* alert {2}8 lines/m);
  await shell.keys("q");
  assert.equal(await shell.seeRestored(), 0);
});

testWith([...SHELL, "stty"], "a mirror tells a stalled port from an unplugged one, and doubles no line", async () => {
  await using shell = await openShell();
  const here = place(shell.folder);
  await using module = plugInModule(shell.folder.file("port"), "cu40026");
  const log = shell.folder.file("a.log", "07:00:00 one\n");
  await using first = await here.share("--share", "--serial", module.path, log);
  await shell.type(`clear; vfd mirror --console --style text ${here.name.join(" ")}`);
  await shell.see(new RegExp(`S26A\n\\S+ 07:00:00 one\n\n`));
  setFlow(module.slave, false);
  await here.vfd(["send", "x"]);
  await shell.see(/port stalled {2}3 lines/);
  await shell.keys("Space");
  await first.finish("SIGKILL");
  Deno.writeTextFileSync(log, "07:00:01 two\n", { append: true });
  await using _second = await here.share("--share", log);
  await shell.see(new RegExp(`S26A\n\\S+ 07:00:00 one\n\\S+ 07:00:01 two\n\n`));
});

testWith(SSH, "a login that is limited to the plain command gets the glass alone", async () => {
  using folder = scratch();
  const here = place(folder);
  const command = `env DENO_DIR=${Deno.env.get("DENO_DIR") ?? ""} ${folder.file("bin/vfd")} mirror --stdio`;
  await using sshd = await startSshd(folder, [
    `ForceCommand ${command.replace("env DENO_DIR= ", "")} ${here.name.join(" ")}`,
  ]);
  await using _owner = await here.share("serve");
  await here.vfd(["send"], "secret\na\nb\n");
  assert.deepEqual(await here.rows(...sshd.flags), ["a", "b"]);
  const { code, stdout, stderr } = await here.vfd(["mirror", ...sshd.flags, "--history"]);
  assert.deepEqual([code, stdout, /--stdio --console/.test(stderr)], [1, "", true]);
  await using relay = here.start("mirror", "--stdio");
  await relay.write('console\nstatus\nlines {"after":0,"through":3,"characters":999}\n');
  await eventually(() => assert.match(relay.stdout, /^f /m));
  await here.vfd(["send", "Z"]);
  await eventually(() => assert.equal(relay.stdout.match(/^f /gm).length, 2));
  assert.doesNotMatch(relay.stdout, /secret|^(summary|status|lines)/m);
});

testWith(
  SSH,
  "ssh's banner is shown as text, also while the login waits, and an old refusal explains no drop",
  async () => {
    using folder = scratch();
    const here = place(folder);
    await using sshd = await startSshd(folder, [
      `Banner ${folder.file("banner", "Visit https://example.com/login\n")}`,
    ]);
    await using owner = await here.share("serve");
    const loud = sshd.ssh().replace("LogLevel=ERROR", "LogLevel=INFO");
    const { stderr } = await here.vfd(["mirror", ...sshd.flags, "--ssh", loud, "--once"]);
    assert.match(stderr, /^vfd: ssh: Visit https:\/\/example.com\/login$/m);

    const script = `printf 'Permission denied (keyboard).\\n\\033[2Jwait' >&2
    until [ -e ${folder.file("go")} ]; do sleep 0.1; done
    sleep 0.5; ${sshd.ssh()} "$@"; exit 255`;
    await using viewer = here.start(
      "mirror",
      ...sshd.flags,
      "--ssh",
      `sh ${folder.file("ssh", script)}`,
      "--history",
      "-f",
    );
    await eventually(() => assert.match(viewer.stderr, /ssh: \?\[2Jwait/));
    folder.file("go", "");
    await here.vfd(["send", "up"]);
    await eventually(() => assert.match(viewer.stdout, /up/));
    await owner.finish("SIGKILL");
    await eventually(() => assert.match(viewer.stderr, /^vfd: the link to \S+ failed; reconnecting$/m));
  },
);

Deno.test("--history -f tells of lines that went by", async () => {
  using folder = scratch();
  const here = place(folder);
  await using _owner = await here.share("serve");
  await here.vfd(["send", "first"]);
  await using follower = here.start("mirror", "--history", "-f");
  await eventually(() => assert.match(follower.stdout, /first/));
  follower.kill("SIGSTOP");
  await here.vfd(["send"], "line\n".repeat(30_000));
  follower.kill("SIGCONT");
  await eventually(() => assert.match(follower.stderr, /[\d,]+ lines went by/));
});

Deno.test("--history -f outlasts the display's command, and repeats nothing when labels change", async () => {
  using folder = scratch();
  const here = place(folder);
  const waiting = `while [ ! -e ${folder.file("go")} ]; do sleep 0.05; done`;
  await using first = await here.share("--share", "--exec", `echo one; ${waiting}`);
  await using follower = here.start("mirror", "--history", "-f", "--full");
  await eventually(() => assert.match(follower.stdout, /one/));
  await Promise.all([first.finish(), folder.file("go", "")]);
  await using _second = await here.share("--share", folder.file("a.log", "one\n"), folder.file("b.log", "two\n"));
  await eventually(() => assert.match(follower.stdout, /^one\n.*done.*\nb.log: two\n$/));
});

testWith(["stty"], "a port that is unplugged and returns is in the history, and has no row", async () => {
  using folder = scratch();
  const here = place(folder);
  const first = plugIn(folder.file("port"), () => {});
  await using _owner = await here.share("serve", "-m", "cd5220", "--serial", first.path);
  const history = (pattern) =>
    eventually(async () => assert.match((await here.vfd(["mirror", "--history"])).stdout, pattern));
  await first[Symbol.asyncDispose]();
  await history(/error port: .*port is unplugged\n$/);
  await using _second = plugIn(first.path, () => {});
  await history(/unplugged\n.* info port: .*port is back\n$/);
  assert.deepEqual(await here.rows(), ["", ""]);
});

testWith(SSH, "a far display that is down is told of with its host, and with no advice for senders", async () => {
  using folder = scratch();
  await using sshd = await startSshd(folder);
  const { stderr } = await place(folder).vfd(["mirror", ...sshd.flags, "--once"]);
  assert.match(stderr, /^vfd: on \S+: no display named/);
  assert.doesNotMatch(stderr, /vfd send/);
});

for (const where of ["here", "in a mirror"]) {
  testWith(SHELL, `${where}, an error is found among 5,000 lines, with its neighbours, and is read whole`, async () => {
    await using shell = await openShell();
    const here = place(shell.folder);
    const long = Array.from({ length: 100 }, (_, index) => `w${1000 + index}`).join("");
    const lines = Array.from({ length: 5000 }, (_, index) => index === 1234 ? `KeyError: ${long}` : `calm ${index}`);
    const path = shell.folder.file("a.log", `${lines.join("\n")}\n`);
    await using _owner = where === "here" ? undefined : await here.share("--share", path);
    await shell.type(`clear; vfd ${where === "here" ? path : `mirror ${here.name.join(" ")}`} --console`);
    await shell.see(/calm 4999/);
    await shell.type("/keyerror");
    await shell.see(/\d KeyError: w1000/);
    await shell.keys("Home");
    await shell.keys("Escape");
    await shell.see(/calm 1233\n.*>KeyError.*\n.*calm 1235/);
    await shell.keys("w");
    await eventually(async () => assert.ok((await shell.screen()).replaceAll("\n", "").includes(long)));
  });
}

Deno.test("--since leaves out earlier lines, and send --level and --error say what is an error", async () => {
  using folder = scratch();
  const here = place(folder);
  const path = folder.file("a.log", "2020-01-01 00:00:00 Jammed long ago\n");
  await using _owner = await here.share("--share", "--level", "warn", "--error", "jam+ed", "-i", path);
  await here.vfd(["send"], "calm\nINFO the door has jammed\nFATAL jammed for good\n");
  await here.vfd(["send", "--level", "warn"], "ERROR mild\nplain\n");
  await here.vfd(["send", "--level", "error", "--exec", "echo ran"]);
  const history = async (since) =>
    (await here.vfd(["mirror", "--history", "--since", since])).stdout.match(/(?<=:\d\d ).*/g);
  const sent = ["error the door has jammed", "fatal jammed for good", "warn mild", "warn plain", "error ran"];
  assert.deepEqual((await history("1h")).slice(0, -1), sent);
  assert.equal((await history("2019-12-31"))[0], "error Jammed long ago");
});

Deno.test("a pattern of --error that runs away is named", async () => {
  const { code, stderr } = await vfd(["--error", "(a+)+$"], { stdin: `${"a".repeat(60)}b\n` });
  assert.deepEqual([code, /takes too long/.test(stderr)], [1, true]);
});
