// Sharing, watching and sending: over real sockets, and through a real OpenSSH server.
import assert from "node:assert/strict";
import { readChunks } from "../../../src/host/streams.ts";
import { LineReader } from "../../../src/sharing/protocol.ts";
import { toPbm } from "../../../src/render/print_forms.ts";
import { rowsOf } from "../../support/modules.ts";
import {
  bytesOf,
  eventually,
  exists,
  latin1,
  pause,
  printedRows,
  run,
  scratch,
  start,
  testWith,
  VFD,
  vfd,
} from "../../support/process.ts";
import { plugInModule } from "../../support/pty.ts";
import { LCDD, SSH, startLcdd, startSshd } from "../../support/servers.ts";
import { place } from "../../support/sharing.ts";
import { openShell, SHELL } from "../../support/tmux.ts";

Deno.test("a display is offered in a private folder, refuses a twin, and is found without XDG_RUNTIME_DIR", async () => {
  using folder = scratch();
  const here = place(folder);
  await using owner = await here.share("serve", "-m", "fu209");
  assert.equal(Deno.statSync(folder.file("vfd")).mode & 0o777, 0o700);
  assert.match((await here.vfd(["serve"])).stderr, /already shared/);
  assert.match(
    (await vfd(["mirror", "--list"], { env: { XDG_RUNTIME_DIR: "" } })).stdout,
    new RegExp(`^${here.name[1]}\tfu209$`, "m"),
  );
  await owner.finish("SIGTERM");
  assert.ok(!exists(here.socket));
  const { code, stderr } = await here.vfd(["mirror"]);
  assert.deepEqual([code, /no display named/.test(stderr)], [1, true]);
});

Deno.test("a folder that is not the user's own is refused", async () => {
  using folder = scratch();
  const here = place(folder);
  Deno.symlinkSync(folder.file("bin"), folder.file("vfd"));
  assert.match((await here.vfd(["serve"])).stderr, /refusing to use .*not a directory/);
  if (Deno.uid() !== 0) return;
  Deno.removeSync(folder.file("vfd"));
  Deno.mkdirSync(folder.file("vfd"));
  Deno.chownSync(folder.file("vfd"), 65534, null);
  for (const command of ["serve", "mirror", "send"]) {
    assert.match((await here.vfd([command])).stderr, /another user owns it/);
  }
});

Deno.test("send returns once its lines are shown, and two senders' lines never mix", async () => {
  using folder = scratch();
  const here = place(folder);
  await using _owner = await here.share("serve");
  await using slow = here.start("send");
  await slow.write("first ha");
  await eventually(async () => assert.deepEqual(await here.rows(), ["first ha", ""]));
  assert.equal((await here.vfd(["send", "backup", "done"])).code, 0);
  await slow.write("lf\n");
  assert.equal((await slow.finish()).code, 0);
  assert.deepEqual(await here.rows(), ["backup done", "first half"]);
});

Deno.test("a sent script's errors and warnings return to its sender, and it stops when its sender does", async () => {
  using folder = scratch();
  const here = place(folder);
  await using _owner = await here.share("serve", "-m", "fu209");
  const results = [];
  for (const script of ["pirnt x", "expect 1 x", "brightness 50\nprint ok"]) {
    results.push(await here.vfd(["send", "--script"], script));
  }
  assert.deepEqual(results.map(({ code }) => code), [2, 1, 0]);
  assert.match(results.map(({ stderr }) => stderr).join(""), /stdin:1:1[^]*"print"[^]*expected "x"[^]*no brightness/);
  assert.equal((await here.vfd(["send", "--script", folder.file("a.vfd", "print no\ndot 1 1")])).code, 2);
  assert.deepEqual(await here.rows(), ["OK"]);

  await using endless = here.start("send", "--script", folder.file("b.vfd", "repeat forever\nrow 1 loop\nend"));
  await eventually(async () => assert.deepEqual(await here.rows(), ["LOOP"]));
  await endless.finish("SIGKILL");
  await eventually(async () => {
    await here.vfd(["send", "after"]);
    assert.deepEqual(await here.rows(), ["AFTER"]);
  });
});

Deno.test("several senders each keep a field of one display, and a ticker outlives its sender", async () => {
  using folder = scratch();
  const here = place(folder);
  await using _owner = await here.share("serve", "-m", "m0216");
  const send = async (...args) =>
    assert.deepEqual(await here.vfd(["send", ...args]).then(({ code, stderr }) => [code, stderr]), [0, ""]);
  await send("-e", "field clock 1 1 5", "-e", "field mail 1 14 3", "-e", "row clock 12:00");
  await send("--keep", "-e", "ticker 2 abcdefghijklmnopqrstuvwxyz0123456789");
  await send("--keep", "right mail 3");
  const piped = await here.vfd(["send", "--keep"], "row nope x\nrow clock 12:01\n");
  assert.deepEqual([piped.code, /stdin:1:5: no field[^]*1 statement was skipped/.test(piped.stderr)], [2, true]);
  assert.equal((await here.vfd(["send", "--keep", "-e", "clear", "-e", "row nope x"])).code, 2);
  await eventually(async () => assert.match((await here.rows()).join("\n"), /^12:01 {10}3\n[b-z]\w{15}$/));
  await send("-e", "row 1 fresh");
  assert.deepEqual(await here.rows(), ["fresh", ""]);
  assert.match((await here.vfd(["send", "--keep", "-e", "row clock x"])).stderr, /no field is named "clock"/);
});

Deno.test("send fails if the display goes before it has taken the input", async () => {
  using folder = scratch();
  const here = place(folder);
  await using owner = await here.share("serve");
  await using sender = here.start("send", "--script");
  await sender.write("print x\nsleep 1h\n");
  await eventually(async () => assert.deepEqual(await here.rows(), ["x", ""]));
  await owner.finish("SIGTERM");
  const { code, stderr } = await sender.finish();
  assert.deepEqual([code, /went away/.test(stderr)], [1, true]);
});

Deno.test("a frozen viewer holds up nobody, among 100 others, and then skips to the newest glass", async () => {
  using folder = scratch();
  const here = place(folder);
  await using owner = await here.share("run", "--share", "-m", "gu128x64", "--print", "text");
  const viewers = await Promise.all(Array.from({ length: 100 }, async () => {
    const connection = await Deno.connect({ transport: "unix", path: here.socket });
    await connection.write(bytesOf("watch {}\n"));
    const reader = new LineReader(readChunks(connection, 4096));
    return { connection, reader };
  }));
  const watching = viewers.slice(1).map(async ({ connection, reader }) => {
    // What a viewer sends is never anything but an acknowledgement.
    for (let line; (line = await reader.line()) !== "end";) {
      if (line.startsWith("f ")) await connection.write(bytesOf("lines\n")).catch(() => {});
    }
  });
  await owner.write("repeat 30\ncmd 24 50\nsleep 20ms\ncmd 24 40\nsleep 20ms\nend\ndot 0 0\n");
  assert.equal(printedRows(await owner.finish()).join(""), "▀");
  await Promise.all(watching);
  const frames = [];
  for (let line; (line = await viewers[0].reader.line());) if (line.startsWith("f ")) frames.push(line);
  assert.equal(frames.length, 5);
  assert.match(frames[4], /d0,01/);
  for (const { connection } of viewers) connection.close();
});

testWith(
  SHELL,
  "a viewer marks its picture stale, and follows an owner that restarts on its stale socket",
  async () => {
    await using shell = await openShell();
    const here = place(shell.folder);
    await using first = await here.share("serve");
    await here.vfd(["send", "before"]);
    await shell.type(`vfd mirror --style text ${here.name.join(" ")}`);
    await shell.see(/before[^]*link up/);
    await first.finish("SIGKILL");
    await shell.see(/before[^]*stale/);
    await using _second = await here.share("serve", "-m", "fu209");
    await here.vfd(["send", "after"]);
    await shell.see(/AFTER[^]*FU209[^]*link up/);
    await shell.keys("q");
    assert.equal(await shell.seeRestored(), 0);
  },
);

testWith(
  [...SSH, ...LCDD, "stty"],
  "LCDd, the virtual port, a serial pty and a mirror over SSH all agree",
  async () => {
    using folder = scratch();
    const here = place(folder);
    await using sshd = await startSshd(folder);
    await using module = plugInModule(folder.file("real"), "cu16029");
    await using _tap = await here.share(
      "raw",
      "-m",
      "cu16029",
      "--pty",
      folder.file("lcd"),
      "--serial",
      module.path,
      "--share",
    );
    const rows = ["Hello from LCDd", "  over SSH"];
    await using _lcdd = await startLcdd(folder, folder.file("lcd"), rows);
    await eventually(() => assert.deepEqual(rowsOf(module.glass()), rows));
    const mirrored = await here.vfd([
      "mirror",
      ...sshd.flags,
      "--once",
      "--print",
      "pbm",
      "--save",
      folder.file("a.png"),
    ]);
    assert.deepEqual(printedRows(mirrored), toPbm(module.glass()));
    assert.ok(exists(folder.file("a.png")));
  },
);

testWith(SSH, "over SSH: listing, sending, chatter, and a message for each way to fail", async () => {
  using folder = scratch();
  const here = place(folder);
  await using sshd = await startSshd(folder);
  const failure = async (...flags) => {
    const { code, stderr } = await here.vfd(["mirror", ...sshd.flags, ...flags]);
    assert.equal(code, 1);
    return stderr;
  };
  assert.match(await failure(), /no display named/);
  assert.match(await failure("--ssh", sshd.ssh("wrong_key")), /login to .* was refused/);
  assert.match(await failure("--remote-vfd", "no-such-vfd"), /was not found on .*\n.*--remote-vfd/);
  assert.match(await failure("--remote-vfd", "echo vfd-mirror 9; :"), /display on .* speaks version 9/);
  for (const runtime of ["deno", "node"]) {
    const script = folder.file("far", `PATH=/none; exec ${runtime === "node" ? "/usr/bin/env " : ""}${runtime} "$@"`);
    assert.match(
      await failure("--remote-vfd", `sh ${script}`),
      new RegExp(`the ${runtime} that it needs.*\n.*--remote-vfd`),
    );
  }
  assert.match(await failure("--remote-vfd", "bash -c no-such-tool; false"), /^vfd: the link to \S+ closed\n$/);
  assert.match(await failure("--ssh", "no-such-ssh"), /cannot run no-such-ssh/);

  await using _owner = await here.share("serve");
  assert.equal(
    (await run([...sshd.ssh().split(" "), sshd.host, sshd.remoteVfd, "send", ...here.name], { stdin: "from afar\n" }))
      .code,
    0,
  );
  assert.deepEqual(
    await here.rows(...sshd.flags, "--remote-vfd", `printf 'Welcome\\nback'; PATH=~/.deno/bin:$PATH ${sshd.remoteVfd}`),
    [
      "from afar",
      "",
    ],
  );
  const config = folder.file("config", "RemoteCommand tmux attach\nRequestTTY force\n");
  assert.deepEqual(await here.rows(...sshd.flags, "--ssh", sshd.ssh().replace("-F none", `-F ${config}`)), [
    "from afar",
    "",
  ]);
  assert.match(
    (await here.vfd(["mirror", ...sshd.flags, "--list"])).stdout,
    new RegExp(`^${here.name[1]}\tcu40026$`, "m"),
  );
});

testWith(
  [...SSH, ...SHELL],
  "a killed link is made again, the far port's state shows, and ssh -t works too",
  async () => {
    await using shell = await openShell({ columns: 120 });
    const { folder } = shell;
    const here = place(folder);
    await using sshd = await startSshd(folder);
    await using module = plugInModule(folder.file("real"), "cu40026");
    await using _owner = await here.share("serve", "--serial", module.path);
    const ssh = folder.file("noting-ssh", `echo $$ > ${folder.file("ssh.pid")}; exec ${sshd.ssh()} "$@"`);
    await shell.type(
      `clear; vfd mirror ${sshd.host} --ssh 'sh ${ssh}' --remote-vfd '${sshd.remoteVfd}' --style text ${
        here.name.join(" ")
      }`,
    );
    await shell.see(/link up {2}port up/);
    Deno.kill(Number(Deno.readTextFileSync(folder.file("ssh.pid"))), "SIGKILL");
    await here.vfd(["send", "sent meanwhile"]);
    await module[Symbol.asyncDispose]();
    await shell.see(/sent meanwhile[^]*link up {2}port unplugged/);
    await shell.keys("q");
    assert.equal(await shell.seeRestored(), 0);
    await shell.type(`clear; sh ${ssh} -t ${sshd.host} ${sshd.remoteVfd} mirror --style text ${here.name.join(" ")}`);
    await shell.see(/sent meanwhile[^]*q quit/);
  },
);

testWith(["nohup"], "a display under nohup outlives a hang-up", async () => {
  using folder = scratch();
  const here = place(folder);
  await using owner = start(["nohup", ...VFD, "serve", ...here.name], { env: folder.env });
  await eventually(here.rows);
  owner.kill("SIGHUP");
  assert.equal((await here.vfd(["send", "still here"])).code, 0);
  assert.equal((await owner.finish("SIGTERM")).code, 143);
});

testWith(
  [...SSH, ...SHELL],
  "ssh has the keyboard whenever it asks for a passphrase, also on reconnecting",
  async () => {
    await using shell = await openShell({ columns: 120 });
    const { folder } = shell;
    const here = place(folder);
    await using sshd = await startSshd(folder);
    await run(["ssh-keygen", "-q", "-p", "-N", "quite secret", "-f", folder.file("user_key")]);
    await shell.type(
      `clear; vfd mirror ${sshd.host} --ssh '${sshd.ssh()}' --remote-vfd '${sshd.remoteVfd}' --style text ${
        here.name.join(" ")
      }`,
    );
    for (const text of ["first", "second"]) {
      await using _owner = await here.share("serve");
      await here.vfd(["send", text]);
      await shell.see(/Enter passphrase.*:\s*$/);
      await shell.type("quite secret");
      await shell.see(new RegExp(`${text}[^]*link up.*q quit`));
    }
  },
);

Deno.test("--list gives up on a far end that greets and then says nothing", async () => {
  using folder = scratch();
  const ssh = folder.file("ssh", "echo vfd-mirror 2; exec sleep 600");
  const { code, stderr } = await vfd(["mirror", "shelf", "--list", "--ssh", `sh ${ssh}`]);
  assert.deepEqual([code, stderr], [1, "vfd: the link went silent\n"]);
});

testWith([...LCDD, "stty"], "LCDd drives the 20x4 through the virtual port", async () => {
  using folder = scratch();
  const here = place(folder);
  await using _port = await here.share("raw", "-m", "cu20045", "--pty", folder.file("lcd"), "--share");
  const rows = ["Row one reaches to X", " row two", "  row three", "            row four"];
  await using _lcdd = await startLcdd(folder, folder.file("lcd"), rows, { size: "20x4" });
  await eventually(async () =>
    assert.deepEqual(printedRows(await here.vfd(["mirror", "--once", "--print", "text"])), rows)
  );
});

testWith([...LCDD, "stty"], "LCDd drives the BA63 through the virtual port", async () => {
  using folder = scratch();
  const here = place(folder);
  await using _port = await here.share("raw", "-m", "ba63", "--pty", folder.file("lcd"), "--share");
  const rows = ["Row one reaches to X", " row two"];
  await using _lcdd = await startLcdd(folder, folder.file("lcd"), rows, { size: "20x2", driver: "serialVFD" });
  await eventually(async () => assert.deepEqual(await here.rows(), rows));
});

async function connect(here, text) {
  const connection = await Deno.connect({ transport: "unix", path: here.socket });
  await connection.write(latin1(text));
  const reader = new LineReader(readChunks(connection, 4096));
  const answer = async () => {
    for (let line; (line = await reader.line()) !== undefined;) if (!/^(\.|vfd-mirror 2)$/.test(line)) return line;
  };
  return Object.assign(connection, { answer });
}

Deno.test("what one connection sends is refused to that connection, and the display goes on", async () => {
  using folder = scratch();
  const here = place(folder);
  await using _owner = await here.share("serve");
  for (
    const [text, answer] of [["lines {}\n\x1f\x8b\x08", /gzip/], ["script {\n", /JSON was expected/], [
      'script {"name":"a","folder":"."}\n' + "\x1f\x8b\x08",
      /gzip/,
    ]]
  ) {
    using connection = await connect(here, text);
    assert.match(await connection.answer(), answer);
  }
  using undecided = await connect(here, "lines {}\n\x1f\x8b");
  await pause(400);
  await undecided.closeWrite();
  assert.match(await undecided.answer(), /^note .*--encoding/);
  assert.equal(await undecided.answer(), "ok");
  assert.equal((await here.vfd(["send", "alive"])).code, 0);
});

Deno.test("a killed sender's half statement is not run, and a last statement with no line end is", async () => {
  using folder = scratch();
  const here = place(folder);
  await using _owner = await here.share("serve", "-m", "m0216");
  await using sender = here.start("send", "--script");
  await sender.write("row 1 whole\nrow 2 10");
  await eventually(async () => assert.deepEqual(await here.rows(), ["whole", ""]));
  await sender.finish("SIGKILL");
  assert.equal((await here.vfd(["send", "--keep"], "at 1 7\nprint 100")).code, 0);
  assert.deepEqual(await here.rows(), ["whole 100", ""]);
});

Deno.test("send gives up on a display that has frozen", async () => {
  using folder = scratch();
  const here = place(folder);
  await using owner = await here.share("serve");
  await using sender = here.start("send");
  await sender.write("one\n");
  await eventually(async () => assert.equal((await here.rows())[0], "one"));
  owner.kill("SIGSTOP");
  const { code, stderr } = await sender.finish();
  assert.deepEqual([code, /does not answer/.test(stderr)], [1, true]);
});

Deno.test("a line on which the display's own pattern runs away is skipped, and the display goes on", async () => {
  using folder = scratch();
  const here = place(folder);
  await using owner = await here.share("serve", "--grep", String.raw`^(\w+\s?)*$`);
  for (const line of ["an ordinary sentence that is rather long and ends as most of them do.", "fine"]) {
    assert.equal((await here.vfd(["send", line])).code, 0);
  }
  assert.deepEqual(await here.rows(), ["fine", ""]);
  assert.equal(owner.stderr.match(/takes too long/g).length, 1);
});

Deno.test("a log, a clock, a page and an alert share one glass, on a port and in a mirror", async () => {
  using folder = scratch();
  const here = place(folder);
  await using module = plugInModule(folder.file("real"), "cu20045");
  await using owner = await here.share("-m", "cu20045", "--share", "--rows", "2-4", "--serial", module.path);
  const see = (...rows) =>
    eventually(async () => assert.deepEqual([rowsOf(module.glass()), await here.rows()], [rows, rows]));
  const send = async (...args) => assert.deepEqual((await here.vfd(["send", ...args])).stderr, "");
  await owner.write("Dec 21 12:00:00 shelf cron[7]: started\n");
  await send("--keep", "-e", "right 1 12:00");
  await see("12:00".padStart(20), "cron: started", "", "");
  await send("--page", "weather", "--for", "30m", "12°C, dry");
  await see("12°C, dry", "", "", "");
  await send("--alert", "--for", "3s", "The freezer is open");
  await see("The freezer is open", "", "", "");
  await send("--keep", "-e", "right 1 12:01");
  await send("--page", "weather", "--for", "0s");
  await owner.write("later\n");
  await see("12:01".padStart(20), "cron: started", "later", "");
});

Deno.test("--keep keeps glyphs, and wrong uses of pages are refused", async () => {
  using folder = scratch();
  const here = place(folder);
  await using _owner = await here.share("serve", "-m", "cu16029");
  const glyph = `glyph box${" xxxxx".repeat(7)}\n`;
  assert.equal((await here.vfd(["send", "--keep"], glyph)).stderr, "");
  assert.equal((await here.vfd(["send", "--keep", "-e", 'row 1 "\\{box}"'])).stderr, "");
  assert.notDeepEqual(await here.rows(), ["", ""]);
  for (
    const [args, message] of [
      [["--page", "other", "-e", 'row 1 "\\{box}"'], /box/],
      [["--alert", "-e", "data 0x41"], /alert/],
      [["--for", "1s", "text"], /needs a page or an alert/],
      [["--page", "a/b", "text"], /name/],
      [["--page", "a", "--alert", "text"], /cannot be used with/],
    ]
  ) {
    const { code, stderr } = await here.vfd(["send", ...args]);
    assert.equal(code, 2, stderr);
    assert.match(stderr, message);
  }
});

Deno.test("viewers are told of the end when the input ends, and not after a signal", async () => {
  using folder = scratch();
  const here = place(folder);
  for (const signal of [undefined, "SIGTERM"]) {
    await using owner = await here.share("--share");
    using viewer = await connect(here, "watch {}\n");
    await viewer.answer();
    await owner.finish(signal);
    const lines = [];
    for (let line; (line = await viewer.answer());) lines.push(line);
    assert.equal(lines.includes("end"), !signal);
  }
});

Deno.test("one error among 50,000 sent lines is held", async () => {
  using folder = scratch();
  const here = place(folder);
  await using _owner = await here.share("serve", "--hold", "1h");
  const calm = Array.from({ length: 25_000 }, (_, index) => `2026-03-03 07:21:09 INFO job ${index} is done\n`).join("");
  assert.equal((await here.vfd(["send"], `${calm}ERROR the needle\n${calm}`)).code, 0);
  assert.deepEqual(await here.rows(), ["‼the needle", "job 24999 is done"]);
});

Deno.test("text may begin with a minus and a digit", async () => {
  using folder = scratch();
  const here = place(folder);
  await using _owner = await here.share("serve");
  await here.vfd(["send", "--page", "weather", "-5°C,", "snow", "--for", "1h"]);
  assert.deepEqual(await here.rows(), ["-5°C, snow", ""]);
});

Deno.test("a viewer of the tour sees each of its modules", async () => {
  using folder = scratch();
  const here = place(folder);
  await using _owner = await here.share("demo", "--share");
  const model = async () => JSON.parse((await here.vfd(["mirror", "--once", "--print", "json"])).stdout).model;
  const first = await model();
  await eventually(async () => assert.notEqual(await model(), first));
});
