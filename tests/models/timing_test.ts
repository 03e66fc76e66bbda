// Busy times as the datasheets give them, for other people's drivers and for vfd's own.
import assert from "node:assert/strict";
import { cmd, data, Decoder, Emulator, Encoder, toText } from "../../mod.ts";
import { findModel } from "../../src/models/registry.ts";
import { i2cSettings, serialSettings } from "../../src/wires/port_settings.ts";
import { MODEL_IDS } from "../support/modules.ts";
import { bytesOf, testWith, vfd } from "../support/process.ts";

function timed(model, startMs = 1000) {
  const bench = { time: 0, complaints: [] };
  const onWarning = ({ kind, message }) => kind === "busy" && bench.complaints.push(message);
  bench.module = new Emulator(model, { timing: true, now: () => bench.time, onWarning });
  bench.time = startMs;
  return bench;
}

function isEarly(model, cycles, waitMs) {
  const bench = timed(model);
  for (const cycle of cycles) [bench.time] = [bench.time + 1000], bench.module.execute(cycle);
  bench.time += waitMs;
  bench.module.execute(data(0x41));
  return bench.complaints.length > 0;
}

Deno.test("a write is early until the datasheet's time is over, to the microsecond", () => {
  for (
    const [model, cycles, ms] of [
      ["cu16029", [cmd(0x01)], 2.3],
      ["cu20045", [cmd(0x20), cmd(0x00), cmd(0x10)], 2.3],
      ["cu16029", [{ type: "reset" }], 260],
      ["cu40026", [data(0x41)], 0.25],
      ["cu40026", [data(0x12), data(0x41)], 0.6],
      ["cu40026", [cmd(0x50)], 100],
      ["cu40026", [{ type: "reset" }], 100],
      ["gu128x64", [cmd(0x5f)], 1],
    ]
  ) assert.deepEqual([isEarly(model, cycles, ms - 0.001), isEarly(model, cycles, ms)], [true, false], `${model} ${ms}`);
});

Deno.test("a time that is only assumed is held against nobody", () => {
  for (
    const [model, cycles] of [
      ["m0216", [cmd(0x01)]],
      ["m0216", [cmd(0x20), cmd(0x00), cmd(0x10)]],
      ["cu40026", [data(0x0e), data(0x41)]],
      ["dmd110", [data(0x1b), data(0x40)]],
      ["fu209", [{ type: "reset" }]],
    ]
  ) assert.equal(isEarly(model, cycles, 0), false, model);
});

Deno.test("a module is busy after power-on, an early write is carried out, and show waits by itself", () => {
  const early = timed("cu40026", 40);
  early.module.write(bytesOf("Hi"));
  assert.match(early.complaints.join(), /^a write came 60 ms too early.*power-on/);
  assert.match(toText(early.module.glass())[0], /^Hi /);
  const [atOnce, shown] = [timed("cu40026"), timed("cu40026", 0)];
  atOnce.module.write(bytesOf("Hi"));
  shown.module.show(["Hello"]);
  assert.deepEqual([atOnce.complaints.length, shown.complaints.length], [1, 0]);
});

testWith([], "--explain marks each early write, the warning comes once, and raw has no --timing", async () => {
  const stdin = "data 41 42 43\nsleep 1ms\ndata 44\nrow 2 drawn\ndata 45";
  const { stdout, stderr } = await vfd(["run", "--timing", "--explain"], { stdin });
  assert.deepEqual(stdout.match(/^data \w+(?=.*too early)/gm), ["data 42", "data 43"]);
  assert.equal(stderr.match(/stdin:1: a write came 250 µs too early/g).length, 1);
  assert.equal((await vfd(["raw", "--timing"], { stdin: "" })).code, 2);
});

const PICTURES = [["Hello, world", "27°C"], ["27°C", "Žluťoučký ▲"], ["x".repeat(40), "y".repeat(40)], [], ["Привет"]];

for (const model of MODEL_IDS) {
  Deno.test(`${model}: on each wire, vfd's paced bytes never reach it while it is busy`, () => {
    const spec = findModel(model);
    for (const wire of spec.serial.wires) {
      const fastest = wire === "pcf8574" ? undefined : wire === "plain" && spec.serial.uart?.bauds.at(-1) || 1_000_000;
      for (const baud of [undefined, fastest]) {
        const { byteMs } = wire === "pcf8574" ? i2cSettings(spec, {}) : serialSettings(spec, { wire, baud });
        const [own, encoder, decoder, far] = [
          new Emulator(model),
          new Encoder(model, { wire, baud }),
          new Decoder(wire),
          timed(model),
        ];
        const send = (packets) => {
          for (const { bytes, pauseMs } of packets) {
            for (const byte of bytes) {
              far.time += byteMs;
              for (const cycle of decoder.decode([byte])) {
                // The bridge resets an HD44780-like module by commands, and waits for those itself.
                if (cycle.type !== "reset" || !spec.serial.wires.includes("pcf8574")) far.module.execute(cycle);
              }
            }
            far.time += pauseMs;
          }
        };
        send(encoder.start());
        for (const rows of PICTURES) {
          send(encoder.encode(own.show(rows, encoder)));
          assert.deepEqual(
            [far.complaints, toText(far.module.glass())],
            [[], toText(own.glass())],
            `${wire} at ${baud}`,
          );
        }
      }
    }
  });
}

Deno.test("a driver that polls the busy flag is never early, after power-on and a reset too", () => {
  for (const [model, busyBit, startUpMs] of [["cu40026", 0x02, 100], ["cu16029", 0x80, 260]]) {
    const bench = timed(model, 0);
    const waitedMs = () => {
      const since = bench.time;
      while (bench.module.execute({ type: "read", register: "cmd" }) & busyBit) bench.time += 0.25;
      return bench.time - since;
    };
    assert.equal(waitedMs(), startUpMs);
    bench.module.execute({ type: "reset" });
    assert.equal(waitedMs(), startUpMs);
    for (const cycle of [cmd(0x01), data(0x0c), data(0x41), cmd(0x50), data(0x42)]) {
      bench.module.execute(cycle);
      waitedMs();
    }
    assert.deepEqual(bench.complaints, []);
  }
});

testWith([], "a script reads the flag as busy for just as long as its write would be early", async () => {
  for (const [ms, reads, code] of [[99, [2], 1], [100, [0], 0]]) {
    const stdin = `reset\nsleep ${ms}ms\nread cmd\ndata 41`;
    const result = await vfd(["run", "--timing", "--strict", "--print", "json"], { stdin });
    assert.deepEqual([JSON.parse(result.stdout).reads, result.code], [reads, code]);
  }
});
