import assert from "node:assert/strict";
import { MODEL_IDS } from "../../support/modules.ts";
import {
  eventually,
  latin1,
  pause,
  printedRows,
  ROOT,
  rowsFrom,
  scratch,
  start,
  startVfd,
  testWith,
  vfd,
} from "../../support/process.ts";
import { openShell, SHELL } from "../../support/tmux.ts";

Deno.test("a stream goes on after a bad line and ends with 2, and --strict stops at it", async () => {
  const stdin = "pirnt\nmodel m0216\nrow 1 one\nbar 1 lots\nbar 1 lots\nrow 2 two\n";
  const lenient = await vfd(["run", "--print", "text"], { stdin });
  assert.deepEqual([lenient.code, printedRows(lenient), lenient.stdout.length], [2, ["one", "two"], 34]);
  assert.deepEqual(lenient.stderr.match(/^vfd: \S+/gm), ["vfd: stdin:1:1:", "vfd: stdin:4:7:", "vfd: 3"]);
  const strict = await vfd(["run", "--print", "text", "--strict"], { stdin });
  assert.deepEqual([strict.code, strict.stdout, strict.stderr.match(/^vfd/gm).length], [2, "", 1]);
});

Deno.test("--save refuses to overwrite an image that the script reads", async () => {
  using folder = scratch();
  const image = Deno.readFileSync(`${ROOT}/examples/planet.png`);
  const path = folder.file("a.png", image);
  for (const [args, stdin] of [[[folder.file("a.vfd", "image a.png")], ""], [[], "repeat 1\nimage ./a.png\nend"]]) {
    const { code, stderr } = await vfd(["run", "-m", "gu128x64", ...args, "--save", path], { stdin, cwd: folder.path });
    assert.deepEqual([code, /overwrite its own input/.test(stderr), Deno.readFileSync(path)], [2, true, image]);
  }
});

testWith(SHELL, "a clock keeps time beside a ticker, and wait holds the picture until q", async () => {
  await using shell = await openShell();
  const title = "abcdefghijklmnopqrstuvwxyz".repeat(20);
  await shell.type("mkfifo fifo; vfd run -m m0216 --style text < fifo");
  using fifo = await eventually(() => Deno.open(shell.folder.file("fifo"), { write: true }));
  const say = (text) => fifo.writeSync(new TextEncoder().encode(`${text}\n`));
  say("field time 1 1 5\nfield title 1 7 10");
  // One pass of the title takes a minute, so a clock that had to wait for it would not be seen here.
  const titles = new Set();
  for (let second = 10; titles.size < 4; second++) {
    say(`row time ${String(second).padStart(5, "0")}\nticker title ${title}`);
    titles.add(/\d{5} ([a-z]{10})/.exec(await shell.see(new RegExp(`0${second} [a-z]{10}`)))[1]);
  }
  say("wait\nclear");
  await eventually(async () => assert.ok(!titles.has(/\d{5} ([a-z]{10})/.exec(await shell.screen())[1])));
  await shell.keys("q");
  assert.equal(await shell.seeRestored(), 0);
});

testWith(SHELL, "a long save shows its progress on a terminal, and leaves no trace of it", async () => {
  await using shell = await openShell();
  shell.folder.file("a.vfd", "repeat 3000\nfill 0 0 128 64\nsleep 20ms\nclear\nsleep 20ms\nend");
  await shell.type("vfd run -m gu128x64 a.vfd --print json --save a.gif > /dev/null");
  await shell.see(/saving a\.gif: \d+%/);
  await shell.keys("C-c");
  await eventually(async () => {
    await shell.keys("C-c");
    assert.doesNotMatch(await shell.screen(), /saving/);
  });
});

testWith(["uptime", "setsid", "awk", "df", "getconf"], "the example pipelines draw, whichever the model", async () => {
  using folder = scratch();
  const wanted = { "clock.sh": /\S/, "dashboard.sh": /CPU|█/, "now-playing.sh": /\d\d:\d\d . NOTHING|█/i };
  for (const [index, model] of MODEL_IDS.entries()) {
    const [name, pattern] = Object.entries(wanted)[index % 3];
    const recording = folder.file(`${model}.vfd`);
    await using pipeline = start(["setsid", `${ROOT}/examples/${name}`, "-m", model, "--record", recording], {
      env: folder.env,
    });
    try {
      await eventually(async () => assert.match((await rowsFrom(["run", recording])).join("\n"), pattern));
    } finally {
      // With nobody watching, the clock's `wait` has ended by itself.
      if (name !== "clock.sh") Deno.kill(-pipeline.pid, "SIGTERM");
      assert.doesNotMatch((await pipeline.finish()).stderr, /^vfd: stdin/m);
    }
  }
});

Deno.test("a killed save leaves no file, and a draft that a dead run left is removed", async () => {
  using folder = scratch();
  const script = folder.file("a.vfd", "repeat 3000\nfill 0 0 128 64\nsleep 20ms\nclear\nsleep 20ms\nend");
  const names = () => [...Deno.readDirSync(folder.path)].map(({ name }) => name).sort();
  await using saving = startVfd(["run", "-m", "gu128x64", script, "--save", folder.file("a.gif")]);
  await eventually(() => {
    const open = [...Deno.readDirSync(`/proc/${saving.pid}/fd`)].map(({ name }) => `/proc/${saving.pid}/fd/${name}`);
    assert.ok(open.some((path) => Deno.readLinkSync(path).includes(".a.gif") && Deno.statSync(path).size > 0));
  });
  await saving.finish("SIGKILL");
  assert.deepEqual(names(), ["a.vfd", "bin"]);
  for (const pid of [saving.pid, Deno.pid]) folder.file(`.a.png.${pid}.tmp`, "half");
  await rowsFrom(["run", "-e", "print a", "--save", folder.file("a.png")]);
  assert.deepEqual(names(), [`.a.png.${Deno.pid}.tmp`, "a.png", "a.vfd", "bin"]);
});

Deno.test("a recording keeps the pace of the pipe that it is made from", async () => {
  using folder = scratch();
  const path = folder.file("a.vfd");
  await using piped = startVfd(["run", "--record", path]);
  await piped.write("print A\n");
  await eventually(() => assert.match(Deno.readTextFileSync(path), /data 41/));
  await pause(300);
  await piped.write("print B\n");
  await piped.finish();
  assert.match(Deno.readTextFileSync(path), /data 41\nsleep \d{3,}[.\d]*ms\ndata 42/);
});

Deno.test("a script in a legacy encoding gets one warning, and runs", async () => {
  const stdin = latin1("row 1 \xcf\xf0\xe8\xe2\xe5\xf2, \xec\xe8\xf0 \xe8 \xe2\xf1\xe5\xec\nrow 2 ok\n");
  const result = await vfd(["run", "--print", "text"], { stdin });
  assert.deepEqual([printedRows(result)[1], result.stderr.match(/--encoding/g).length], ["ok", 1]);
});
