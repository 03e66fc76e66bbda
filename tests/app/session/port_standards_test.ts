// Ports as their own manuals have them.
import assert from "node:assert/strict";
import { cmd, data, Decoder, Emulator, Encoder } from "../../../mod.ts";
import { libc } from "../../../src/host/libc.ts";
import { Modes } from "../../../src/host/modes.ts";
import { SYSTEM } from "../../../src/host/system.ts";
import { rowsOf } from "../../support/modules.ts";
import { eventually, pause, scratch, start, startVfd, testWith } from "../../support/process.ts";
import { plugIn, plugInModule } from "../../support/pty.ts";

/** Opens ptys until one has the number that is wanted. Another test may have taken that, and then none has. */
function takeNumber(folder, device, onBytes) {
  const ptys = new AsyncDisposableStack();
  for (let count = 0; count < 8; count++) {
    const { path } = ptys.use(plugIn(folder.file(`stranger${count}`), onBytes));
    if (Deno.readLinkSync(path) === device) break;
  }
  return ptys;
}

for (const by of ["its own name", "an old link"]) {
  testWith(["stty"], `a pty that has gone is not reopened by ${by}`, async () => {
    using folder = scratch();
    const module = plugInModule(folder.file("first"), "cu16029");
    const device = Deno.readLinkSync(module.path);
    Deno.symlinkSync(device, folder.file("link"));
    await using vfd = startVfd([
      "-m",
      "cu16029",
      "--print",
      "text",
      "--serial",
      by === "an old link" ? folder.file("link") : device,
    ]);
    await vfd.write("hello\n");
    await eventually(() => assert.equal(rowsOf(module.glass())[0], "hello"));
    await module[Symbol.asyncDispose]();
    await eventually(() => assert.match(vfd.stderr, /unplugged/));
    const received = [];
    await using _strangers = takeNumber(folder, device, (bytes) => received.push(...bytes));
    await pause(1500);
    assert.deepEqual([received, /is back/.test(vfd.stderr)], [[], false]);
    if (by !== "an old link") return;
    Deno.removeSync(folder.file("link"));
    await using next = plugInModule(folder.file("link"), "cu16029");
    await eventually(() => assert.equal(rowsOf(next.glass())[0], "hello"));
  });
}

const TERMIOS2_PROGRAM = `
import array, fcntl, os, sys, time
TCGETS2, TCSETS2, CBAUD, BOTHER, CSTOPB, CRTSCTS = 0x802C542A, 0x402C542B, 0o10017, 0o10000, 0o100, 0x80000000
port = os.open(sys.argv[1], os.O_RDWR | os.O_NOCTTY)
modes = array.array("I", [0] * 11)
fcntl.ioctl(port, TCGETS2, modes)
modes[2] = modes[2] & ~CBAUD | BOTHER | CSTOPB | CRTSCTS
modes[9] = modes[10] = 19200
fcntl.ioctl(port, TCSETS2, modes)
os.write(port, b"Hi")
time.sleep(60)
`;

testWith(["stty", "python3"], "a speed set as BOTHER, two stop bits and RTS/CTS reach the real port", async () => {
  using folder = scratch();
  await using module = plugInModule(folder.file("real"), "cd5220");
  await using _vfd = startVfd([
    "raw",
    "-m",
    "cd5220",
    "--pty",
    folder.file("lcd"),
    "--serial",
    module.path,
    "--print",
    "text",
  ]);
  await eventually(() => Deno.lstatSync(folder.file("lcd")));
  await using _program = start(["python3", "-c", TERMIOS2_PROGRAM, folder.file("lcd")]);
  await eventually(() => assert.equal(rowsOf(module.glass())[0], "Hi"));
  const modes = new Modes(libc(), module.slave);
  const has = (flag) => (modes.flags("control") & flag) !== 0;
  assert.deepEqual([modes.baud, has(SYSTEM.CSTOPB), has(SYSTEM.CRTSCTS)], [19_200, true, true]);
});

Deno.test("a GU-7000 gets more bytes a second at each higher speed, and its 12 bytes of buffer never overflow", () => {
  const BYTE_MS = 0.152;
  const JITTER_MS = 2;
  const cycles = Array.from({ length: 5000 }, (_, index) => data(0x41 + index % 26));
  const times = [9600, 19_200, 38_400, 115_200].map((baud) => {
    let time = 0;
    let arrival = 0;
    let doneAt = 0;
    for (const { bytes, pauseMs } of new Encoder("gu140x32", { baud }).encode(cycles)) {
      for (const _ of bytes) {
        arrival += 10_000 / baud;
        doneAt = Math.max(doneAt, arrival) + BYTE_MS;
        assert.ok((doneAt - arrival) / BYTE_MS <= 12, `${baud}`);
      }
      // An adapter may shorten each pause by this much.
      arrival += Math.max(0, pauseMs - JITTER_MS);
      time += bytes.length * 10_000 / baud + pauseMs;
    }
    return time;
  });
  assert.deepEqual(times, times.toSorted((a, b) => b - a));
});

testWith(["stty"], "the 128x64's repaint homes only with both layers chosen", async () => {
  using folder = scratch();
  await using module = plugInModule(folder.file("port"), "gu128x64");
  await using vfd = startVfd([
    "-m",
    "gu128x64",
    "--print",
    "text",
    "--serial",
    module.path,
    "--boot-wait",
    "0s",
    "--refresh",
    "100ms",
  ]);
  await vfd.write("a line\n".repeat(5));
  const decoder = new Decoder("bridge");
  const twin = new Emulator("gu128x64");
  const clears = [];
  await eventually(() => {
    for (const cycle of decoder.decode(Uint8Array.from(module.received.splice(0)))) {
      if (cycle.type === "write" && /display clear/.test(twin.explain(cycle))) clears.push(cycle);
      twin.execute(cycle);
    }
    assert.ok(clears.length > 4);
  });
  assert.deepEqual(clears, clears.map(() => cmd(0x5f)));
});
