// vfd between a program and its module, each on a real pty.
import assert from "node:assert/strict";
import { libc, openDevice } from "../../../src/host/libc.ts";
import { rowsOf } from "../../support/modules.ts";
import { bytesOf, eventually, exists, pause, run, scratch, start, testWith } from "../../support/process.ts";
import { plugInModule } from "../../support/pty.ts";
import { place } from "../../support/sharing.ts";
import { openShell, SHELL } from "../../support/tmux.ts";

async function between(folder, ...flags) {
  const opened = new AsyncDisposableStack();
  const here = place(folder);
  const lcd = folder.file("lcd");
  const module = opened.use(plugInModule(folder.file("port"), "cd5220"));
  const owner = opened.use(
    await here.share("raw", "-m", "cd5220", "--pty", lcd, "--serial", module.path, "--share", ...flags),
  );
  await eventually(() => assert.ok(exists(lcd)));
  return Object.assign(opened, { here, lcd, module, owner });
}

/** Asked through the test's own end, since vfd has the port to itself. */
function speedOf({ slave }) {
  const modes = new Uint8Array(256);
  libc().tcgetattr(slave, modes);
  return { 13: 9600, 14: 19_200, 15: 38_400 }[libc().cfgetospeed(modes)];
}

testWith(
  ["stty", "cat"],
  "the module's bytes reach the program, and are not echoed even if it asks for that",
  async () => {
    using folder = scratch();
    await using set = await between(folder);
    await run(["stty", "-F", set.lcd, "echo"]);
    await using program = start(["cat", set.lcd]);
    set.module.send(bytesOf("key\0\x03"));
    await eventually(() => assert.equal(program.stdout, "key\0\x03"));
    Deno.writeTextFileSync(set.lcd, "own");
    await eventually(() => assert.deepEqual(set.module.received, [...bytesOf("own")]));
  },
);

testWith(["stty", "cat"], "while nobody reads, the module's oldest bytes make way for its newest", async () => {
  using folder = scratch();
  await using set = await between(folder);
  const send = (text) => eventually(() => assert.ok(set.module.send(bytesOf(text)) > 0));
  for (let count = 0; count < 100; count++) await send("x".repeat(4000));
  await send("newest");
  await pause(100);
  await using program = start(["cat", set.lcd]);
  await eventually(() => assert.ok(program.stdout.endsWith("newest")));
  assert.ok(program.stdout.length < 200_000);
});

testWith(["stty"], "the port takes the program's speed, and keeps it through a replug", async () => {
  using folder = scratch();
  await using set = await between(folder);
  Deno.writeTextFileSync(set.lcd, "a");
  await eventually(() => assert.deepEqual([rowsOf(set.module.glass())[0], speedOf(set.module)], ["a", 9600]));
  await run(["stty", "-F", set.lcd, "38400"]);
  await eventually(() => assert.equal(speedOf(set.module), 38_400));
  await run(["sh", "-c", 'stty -F "$0" 19200; printf b > "$0"', set.lcd]);
  await eventually(() => assert.equal(rowsOf(set.module.glass())[0], "ab"));
  assert.equal(speedOf(set.module), 19_200);
  await eventually(() => assert.match(set.owner.stderr, /is now at 19200 baud.*--parity/));
  await set.module[Symbol.asyncDispose]();
  await using again = plugInModule(set.module.path, "cd5220");
  await eventually(() => assert.deepEqual([rowsOf(again.glass())[0], speedOf(again)], ["ab", 19_200]));
});

testWith(["stty"], "--baud wins over the program's speed, with a warning", async () => {
  using folder = scratch();
  await using set = await between(folder, "--baud", "9600");
  await run(["stty", "-F", set.lcd, "19200"]);
  await eventually(() => assert.match(set.owner.stderr, /has set 19200 baud, but .* stays at 9600 because of --baud/));
  assert.equal(speedOf(set.module), 9600);
});

testWith(
  ["stty"],
  "--status tells whether a program has the port, however often and quickly it is opened",
  async () => {
    using folder = scratch();
    await using set = await between(folder);
    const c = libc();
    const status = async () => JSON.parse((await set.here.vfd(["mirror", "--status", "--json"])).stdout).program;
    assert.deepEqual(await status(), { connected: false, lastByteAt: null });
    set.owner.kill("SIGSTOP");
    const [last, ...others] = [1, 2, 3].map(() => openDevice(c, set.lcd));
    set.owner.kill("SIGCONT");
    await status();
    set.owner.kill("SIGSTOP");
    for (const descriptor of others) c.close(descriptor);
    set.owner.kill("SIGCONT");
    assert.deepEqual(await status(), { connected: true, lastByteAt: null });
    const before = Date.now();
    c.write(last, bytesOf("x"), 1n);
    c.close(last);
    await eventually(async () => {
      const { connected, lastByteAt } = await status();
      assert.ok(!connected && Date.parse(lastByteAt) >= before);
    });
    assert.match((await set.here.vfd(["mirror", "--status"])).stdout, /^program +gone, last wrote \d/m);
  },
);

testWith(SHELL, "the status line says when the program has gone, here and in a mirror", async () => {
  await using own = await openShell();
  await using far = await openShell();
  const name = place(own.folder).name.join(" ");
  await own.type(`vfd raw -m cd5220 --pty lcd --share ${name}`);
  await own.see(/no program/);
  await far.type(`vfd mirror ${name}`);
  const bothSee = (pattern) => Promise.all([own.see(pattern), far.see(pattern)]);
  await bothSee(/no program/);
  const descriptor = openDevice(libc(), own.folder.file("lcd"));
  libc().write(descriptor, bytesOf("x"), 1n);
  await bothSee(/program connected/);
  libc().close(descriptor);
  await bothSee(/program gone/);
});

testWith(
  ["stty"],
  "--wait-for-port runs without the port, says why one cannot be opened, and paints it when it comes",
  async () => {
    using folder = scratch();
    const here = place(folder);
    const path = folder.file("port");
    assert.equal((await here.vfd(["serve", "--serial", path])).code, 1);
    await using owner = await here.share("serve", "-m", "cd5220", "--serial", path, "--wait-for-port");
    await here.vfd(["send", "meanwhile"]);
    assert.match((await here.vfd(["mirror", "--status"])).stdout, /^port +unplugged/m);
    folder.file("port", "");
    await eventually(() => assert.match(owner.stderr, /is unplugged; waiting[^]*not a serial device/));
    Deno.removeSync(path);
    await using module = plugInModule(path, "cd5220");
    await eventually(() => assert.deepEqual(rowsOf(module.glass()), ["meanwhile", ""]));
  },
);
