// vfd and real ptys.
import assert from "node:assert/strict";
import { attempt } from "../../../src/host/system_errors.ts";
import { ioctl, libc, openDevice } from "../../../src/host/libc.ts";
import { openPort } from "../../../src/host/ports/serial_port.ts";
import { MODELS } from "../../../src/models/registry.ts";
import { toJson } from "../../../src/render/print_forms.ts";
import { serialSettings } from "../../../src/wires/port_settings.ts";
import { rowsOf } from "../../support/modules.ts";
import {
  bytesOf,
  eventually,
  exists,
  latin1,
  printedRows,
  rowsFrom,
  run,
  scratch,
  start,
  startServer,
  startVfd,
  testWith,
  VFD,
  vfd,
} from "../../support/process.ts";
import { plugIn, plugInModule } from "../../support/pty.ts";

const SCRIPT = 'row 1 to be replaced\nbrightness 50\nbar 1 33\nat 1 9\nprint "é÷þ 3.5"\ncursor block\n';
/** Modes and unfinished commands that a module could have been left with. */
const LEFTOVERS = {
  plain: "\x12\x1f\x0bjunk\x1b",
  bridge: "\x82\x28\x80\x1b\x82",
  pt6314: "\xf8\x07\xfa",
  picanlcd: "\x11\x07\x11\x18\x12",
};
const [TIOCEXCL, TIOCGEXCL] = [0x540c, 0x80045440];

/** Asked of the kernel, since root can open a port that is shut. */
function isExclusive(descriptor) {
  const answer = new Uint8Array(4);
  assert.equal(ioctl(descriptor, TIOCGEXCL, answer), 0);
  return answer[0] === 1;
}

const QUICK = ["--boot-wait", "0"];

for (const { id, serial } of MODELS) {
  for (const wire of serial.wires) {
    testWith(["stty"], `${id} over ${wire}: the bytes sent decode to the same glass`, async () => {
      using folder = scratch();
      await using module = plugInModule(
        folder.file("port"),
        id,
        wire,
        latin1(LEFTOVERS[wire] ?? "\xfe\x07\xfe\x18junk\xfe"),
      );
      const { code, stdout, stderr } = await vfd([
        "run",
        "-m",
        id,
        "--serial",
        module.path,
        "--wire",
        wire,
        ...QUICK,
        "--print",
        "json",
      ], { stdin: SCRIPT });
      assert.equal(code, 0, stderr);
      await eventually(() => assert.deepEqual(JSON.parse(toJson(module.glass(), [])), JSON.parse(stdout)));
    });
  }
}

testWith(
  ["stty"],
  "the port is set to the model's speed and framing, and is shut to others for as long as vfd has it",
  async () => {
    using folder = scratch();
    await using module = plugInModule(folder.file("port"), "fu209");
    await using first = startVfd(["-m", "fu209", "--serial", module.path]);
    await first.write("held\n");
    await eventually(() => assert.deepEqual(rowsOf(module.glass()), ["HELD"]));
    const second = await vfd(["--serial", module.path]);
    assert.deepEqual([second.code, /busy.*\n.*vfd serve/.test(second.stderr)], [1, true]);
    assert.ok(isExclusive(module.slave));
    await first.finish("SIGTERM");
    assert.ok(!isExclusive(module.slave));
    assert.match((await run(["stty", "-a", "-F", module.path])).stdout, /speed 600 baud[^]* cs8 .* cstopb[^]*-opost/);
  },
);

testWith(["stty"], "unplugging is waited out, and the module is repainted, user glyphs included", async () => {
  using folder = scratch();
  const path = folder.file("port");
  await using before = plugInModule(path, "cu16029");
  await using log = startVfd(["-m", "cu16029", "--serial", path, "--print", "text"]);
  await log.write("café\n");
  await eventually(() => assert.deepEqual(rowsOf(before.glass()), ["café", ""]));
  await before[Symbol.asyncDispose]();
  await eventually(() => assert.match(log.stderr, /unplugged/));
  await log.write("crème\n");
  await using after = plugInModule(path, "cu16029");
  await eventually(() => assert.deepEqual(rowsOf(after.glass()), ["café", "crème"]));
  const { code, stderr } = await log.finish();
  assert.deepEqual([code, /is back/.test(stderr)], [0, true]);
});

testWith(["stty"], "a missing port and anything that is not one are refused untouched", async () => {
  using folder = scratch();
  const file = folder.file("notes.txt", "precious");
  for (
    const [path, cause] of [[folder.file("none"), /no such file.*\n.*plugged in/], [file, /not a serial/], [
      "/dev/null",
      /not a serial/,
    ], [folder.path, /not a serial/]]
  ) {
    const { code, stderr } = await vfd(["--serial", path], { stdin: "x" });
    assert.match(stderr, cause);
    assert.equal(code, 1);
  }
  assert.equal(Deno.readTextFileSync(file), "precious");
});

testWith(
  ["stty"],
  "a script that the wire cannot carry sends nothing, and a recording can be played over any",
  async () => {
    using folder = scratch();
    await using module = plugInModule(folder.file("port"), "m0216");
    const port = ["-m", "m0216", "--serial", module.path];
    const refused = await vfd(["run", folder.file("a.vfd", "print a\ndata FE\n"), ...port]);
    assert.deepEqual([refused.code, /a\.vfd:2:1: .*data FE/.test(refused.stderr), module.received], [2, true, []]);
    await rowsFrom(["run", folder.file("b.vfd", 'reset\ncmd 38 0C C0\ndata "hi"\n'), ...port]);
    await eventually(() => assert.deepEqual(rowsOf(module.glass()), ["", "hi"]));
  },
);

async function virtualPort(path, ...flags) {
  const emulator = startServer([...VFD, "raw", "--pty", path, "--print", "text", ...flags]);
  await emulator.whenUp(() => assert.ok(Deno.statSync(path).isCharDevice));
  return emulator;
}

testWith(
  ["stty"],
  "the virtual port serves clients in turn, taps their bytes unchanged, and removes its link",
  async () => {
    using folder = scratch();
    const received = [];
    await using real = plugIn(folder.file("real"), (bytes) => received.push(...bytes));
    const path = folder.file("lcd");
    await using emulator = await virtualPort(path, "-m", "cu16029", "--wire", "los-panel", "--serial", real.path);
    const parts = ["\xfe\x28\xfe\x80one\n\xfd\xff\xfe", "\xc0two"].map(latin1);
    for (const part of parts) await run(["sh", "-c", `cat > ${path}`], { stdin: part });
    await eventually(() => assert.deepEqual(received, [...parts[0], ...parts[1]]));
    assert.deepEqual(printedRows(await emulator.finish("SIGTERM")), ["one②", "two"]);
    assert.deepEqual([...Deno.readDirSync(folder.path)].map(({ name }) => name).sort(), ["bin", "real"]);
  },
);

testWith(["stty"], "a tap that is replugged in the middle of a command falls into step again", async () => {
  using folder = scratch();
  const path = folder.file("port");
  await using before = plugInModule(path, "m0216");
  await using tap = startVfd(["raw", "-m", "m0216", "--serial", path, "--print", "text"]);
  await tap.write(latin1("\xfe\x0cone\xfe"));
  await eventually(() => assert.equal(before.received.length, 6));
  await before[Symbol.asyncDispose]();
  await eventually(() => assert.match(tap.stderr, /unplugged/));
  await using after = plugInModule(path, "m0216");
  await eventually(() => assert.match(tap.stderr, /is back/));
  await tap.write(latin1("\xc0two"));
  await eventually(() => assert.deepEqual(rowsOf(after.glass()), ["one", "two"]));
});

Deno.test("the virtual port replaces its own stale link, and nothing else", async () => {
  using folder = scratch();
  const path = folder.file("lcd");
  await using first = await virtualPort(path);
  await using foreign = plugIn(folder.file("foreign"), () => {});
  Deno.symlinkSync("nowhere", folder.file("dangling"));
  for (const taken of [path, foreign.path, folder.file("dangling"), folder.file("notes", "precious")]) {
    const { code, stderr } = await vfd(["raw", "--pty", taken]);
    assert.deepEqual([code, /cannot make the port/.test(stderr), exists(taken)], [1, true, true]);
  }
  await first.finish("SIGKILL");
  await using second = startVfd(["raw", "--pty", path, "--explain"]);
  await eventually(() => {
    assert.ok(Deno.lstatSync(path).mtime > Deno.lstatSync(folder.file("notes")).mtime);
    Deno.writeFileSync(path, bytesOf("A"), { create: false });
    assert.match(second.stdout, /data 41/);
  });
});

testWith(
  ["/usr/bin/python3", "/usr/lib/python3/dist-packages/serial"],
  "pyserial can open the virtual port again and again",
  async () => {
    using folder = scratch();
    const path = folder.file("lcd");
    await using emulator = await virtualPort(path, "-m", "fu209", "--explain");
    for (const letter of "AB") {
      const { code, stderr } = await run([
        "/usr/bin/python3",
        "-c",
        `import serial; serial.Serial("${path}", 600, parity="E").write(b"${letter}")`,
      ]);
      assert.equal(code, 0, stderr);
      await eventually(() => assert.match(emulator.stderr, new RegExp(`write "${letter}"`)));
    }
  },
);

testWith(["stty"], "the virtual port keeps its settings, and is open to all again when a client has left", async () => {
  using folder = scratch();
  const path = folder.file("lcd");
  await using emulator = await virtualPort(path, "--explain");
  const stty = async (...words) => (await run(["stty", "-F", path, ...words])).stdout;
  await stty("opost", "onlcr", "min", "0", "time", "5", "2400");
  const settings = await stty("-g");
  for (const letter of "AB") {
    await run(["sh", "-c", `echo ${letter} > ${path}`]);
    await eventually(() => assert.match(emulator.stderr, new RegExp(`write "${letter}".*\ndata 0D.*\ndata 0A`)));
  }
  // So vfd hears that stty has left only when the next client has the port to itself.
  Deno.kill(emulator.pid, "SIGSTOP");
  const kept = await stty("-g");
  const c = libc();
  const [onlooker, client] = [openDevice(c, path, 0), openDevice(c, path)];
  ioctl(client, TIOCEXCL);
  Deno.kill(emulator.pid, "SIGCONT");
  assert.equal(kept, settings);
  for (const letter of "CD") {
    c.write(client, bytesOf(letter), 1n);
    await eventually(() => assert.match(emulator.stderr, new RegExp(`write "${letter}"`)));
  }
  assert.ok(isExclusive(onlooker));
  c.close(client);
  await eventually(() => assert.ok(!isExclusive(onlooker)));
  c.close(onlooker);
});

testWith(
  ["stty", "setsid", "ps"],
  "a serial device as input is read raw, echoes nothing, and does not become the terminal",
  async () => {
    using folder = scratch();
    for (
      const [command, text, wanted] of [["tail", "a\x03\x04\x15b", /write "b"/], [
        "raw",
        "a\x11\rb",
        /data 11.*\ndata 0D.*\ndata 62/,
      ]]
    ) {
      const echoed = [];
      await using board = plugIn(folder.file(command), (bytes) => echoed.push(...bytes));
      const stty = async (...words) => (await run(["stty", "-F", board.path, ...words])).stdout;
      await stty("sane", "ixon");
      const settings = await stty("-g");
      await using reader = start(["setsid", ...VFD, command, board.path, "--explain", "--print", "text"]);
      await eventually(async () => assert.match(await stty("-a"), /-icanon/));
      board.send(bytesOf(text));
      await eventually(() => assert.match(reader.stderr, wanted));
      assert.equal((await run(["ps", "-o", "tty=", "-p", String(reader.pid)])).stdout.trim(), "?");
      assert.equal((await reader.finish("SIGTERM")).code, 143);
      assert.deepEqual([echoed, await stty("-g")], [[], settings]);
    }
  },
);

testWith(
  ["stty"],
  "input that ends while the port is unplugged fails the run, and the glass is still printed",
  async () => {
    using folder = scratch();
    await using module = plugInModule(folder.file("port"), "cu16029");
    await using log = startVfd(["-m", "cu16029", "--serial", module.path, "--print", "text"]);
    await log.write("one\n");
    await eventually(() => assert.equal(rowsOf(module.glass())[0], "one"));
    await module[Symbol.asyncDispose]();
    await eventually(() => assert.match(log.stderr, /unplugged/));
    const result = await log.finish();
    assert.deepEqual([result.code, printedRows(result)], [1, ["one", ""]]);
    assert.match(result.stderr, /does not show the last picture/);
  },
);

testWith(["stty", "/proc/self/fd"], "a port that has gone is let go without being asked", async () => {
  using folder = scratch();
  const pty = plugIn(folder.file("port"), () => {});
  const device = Deno.realPathSync(pty.path);
  const port = await openPort(pty.path, serialSettings(MODELS[0], {}));
  const linkOf = ({ name }) => attempt(() => Deno.readLinkSync(`/proc/self/fd/${name}`));
  await pty[Symbol.asyncDispose]();
  await eventually(() =>
    assert.ok(![...Deno.readDirSync("/proc/self/fd")].map(linkOf).includes(`${device} (deleted)`))
  );
  await assert.rejects(port.probe(), /has gone/);
});
