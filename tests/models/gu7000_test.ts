import assert from "node:assert/strict";
import * as fc from "fast-check";
import { data, Emulator, Encoder, toDots } from "../../mod.ts";
import { WAITING_DELAYS } from "../../src/limits.ts";
import { EmulatorCore } from "../../src/models/emulator_core.ts";
import { planRestore } from "../../src/models/planner.ts";
import { findModel } from "../../src/models/registry.ts";
import { litDots, ManualClock, manyOf, newDisplay, play, powerOn, SEEDED } from "../support/modules.ts";
import { testWith, vfd } from "../support/process.ts";

const MODELS = ["gu140x32", "gu140x16", "gu112x16"];
/** An image of one column, with only its top dot lit. */
const DOT = "1F 28 66 11 01 00 01 00 01 80";
const goTo = (x, y = 0) => `1F 24 ${(x & 0xff).toString(16)} ${x >> 8} ${y} 00`;
const bytesOf = (hex) => hex.split(" ").map((byte) => parseInt(byte, 16));
const columnsLit = (module) => [...new Set(module.dots().map(([x]) => x))].sort((a, b) => a - b);

Deno.test("gu7000 has its own ROM, in each set and page", () => {
  const rowsOf = (hex) =>
    toDots(powerOn("gu140x16").data(hex).glass()).slice(0, 7).map((row) =>
      row.slice(1, 6).reduce((bits, lit) => 2 * bits + lit, 0).toString(16).padStart(2, "0")
    ).join("");
  assert.deepEqual(
    ["E1", "1B 52 02 7E", "1B 74 10 DF", "1B 74 01 9C", "F6", "1B 74 12 F0"].map(rowsOf),
    ["0e111216111916", "0609090a09090a", "0609090a09090a", "0004001f000400", "0c0c001e000c0c", "0000000e000000"],
  );
});

Deno.test("gu7000 holds up later bytes for a wait, and waits add up", () => {
  const module = powerOn("gu140x32").data(`1F 28 61 01 02 ${DOT} 1F 28 61 01 01 ${goTo(5)} ${DOT}`);
  assert.deepEqual([999, 1, 499, 1].map((ms) => columnsLit(module.wait(ms))), [[], [0], [0], [0, 5]]);
});

Deno.test("gu7000 scrolls its view a step at a time, and leaves memory where it was", () => {
  const module = powerOn("gu140x32").data(`${goTo(10)} ${DOT} 1F 28 61 10 04 00 03 00 02 ${goTo(20)} ${DOT}`);
  assert.deepEqual([27, 1, 28, 28].map((ms) => columnsLit(module.wait(ms))), [[10], [9], [8], [7, 17]]);
});

Deno.test("gu7000 blinks so many times before it goes on, or for ever behind later commands", () => {
  const counts = (module, ...waits) => waits.map((ms) => module.wait(ms).dots().length);
  const counted = powerOn("gu112x16").data(`${DOT} 1F 28 61 11 01 0A 05 02 ${goTo(5)} ${DOT}`);
  assert.deepEqual(counts(counted, 139, 1, 70, 140, 70, 140), [1, 0, 1, 0, 2, 2]);
  const endless = powerOn("gu112x16").data(`1F 28 61 11 02 0A 05 00 ${DOT}`);
  assert.deepEqual(counts(endless, 0, 140, 70, 140), [1, 1791, 1, 1791]);
  assert.deepEqual(counts(endless.data("1F 28 61 11 00 00 00 00"), 0, 140), [1, 1]);
});

Deno.test("gu7000 slides a row at its speed, and then draws the character", () => {
  const slid = (speed, ...waits) => {
    const module = powerOn("gu112x16").data(`${goTo(50)} ${DOT} 1F 03 1F 73 ${speed} ${goTo(111)} 7C`);
    return waits.map((ms) => columnsLit(module.wait(ms)));
  };
  assert.deepEqual(slid("03", 0, 28, 139, 1), [[50], [49], [45], [44, 108]]);
  assert.deepEqual(slid("01", 14, 27, 1), [[48], [46], [44, 108]]);
});

Deno.test("gu7000's saver ends at the next byte, and its cursor blinks", () => {
  const module = powerOn("gu112x16").data("1F 28 61 40 04");
  assert.deepEqual([1999, 1].map((ms) => module.wait(ms).dots().length), [0, 1792]);
  assert.deepEqual(columnsLit(module.data(DOT)), [0]);
  module.data(`${goTo(9)} 1F 43 01`);
  assert.deepEqual([0, 500, 500].map((ms) => columnsLit(module.wait(ms))), [[0], [0, 9], [0]]);
});

Deno.test("gu7000 loses no byte behind more waits than it keeps: the rest take no time", () => {
  const module = powerOn("gu112x16");
  for (let count = 0; count < WAITING_DELAYS + 50; count++) module.data("1F 28 61 01 01");
  module.data(DOT);
  assert.deepEqual([500 * WAITING_DELAYS - 1, 1].map((ms) => module.wait(ms).dots().length), [0, 1]);
});

Deno.test("gu7000 wakes a display for each step, under the dimmer too, and not when it is still", async () => {
  for (const dim of [100, 25]) {
    const clock = new ManualClock();
    const display = newDisplay("gu140x32", { clock });
    display.layers.setDim(dim);
    const seen = [];
    display.attach({ flush: () => seen.push(litDots(display.glass())[0]?.[0]) });
    display.main.bus.sendData(Uint8Array.from(bytesOf(`${goTo(3)} ${DOT} 1F 28 61 10 04 00 03 00 0A`)));
    await clock.advance(1000, 10);
    const flushes = seen.length;
    await clock.advance(10_000, 1000);
    assert.deepEqual([[...new Set(seen)], seen.length, display.glass().brightness], [[3, 2, 1, 0], flushes, dim]);
  }
});

testWith([], "gu7000's waits take no real time under --print, and a script draws on what they will leave", async () => {
  const stdin = Uint8Array.from(bytesOf(`${"1F 28 61 01 FF ".repeat(9)}1F 58 01`));
  assert.equal(
    JSON.parse((await vfd(["raw", "-m", "gu140x16", "--print", "json"], { stdin })).stdout).brightness,
    12.5,
  );
  const display = await play("gu140x16", `data 1F 28 61 01 02 ${DOT}\ndot 5 5\nsleep 1s`);
  assert.deepEqual(litDots(display.glass()), [[0, 0], [5, 5]]);
});

Deno.test("gu7000 warns of unknown commands, bad arguments and a command cut short, but not of 00", () => {
  const warningsOf = (hex) => {
    const module = powerOn("gu140x32").data(hex);
    module.emulator.end();
    return module.warnings;
  };
  assert.deepEqual(
    ["00 00", "1B 5A", "1F 28 64 20", "1F 58 09", goTo(0, 8), "1F 28 66 11 02 00 01 00 01 FF"].map(warningsOf),
    [[], ["unknown-command"], ["unknown-command"], ["address-range"], ["address-range"], ["cut-short"]],
  );
});

const upTo = (most, least = 0) => fc.integer({ min: least, max: most });
const word = (most, least?) => upTo(most, least).map((value) => [value & 0xff, value >> 8]);
const command = (code, ...args) => fc.tuple(...args).map((values) => [...bytesOf(code), ...values.flat()]);
/** Well-formed commands, which random bytes would hardly ever make. */
const anyCommand = fc.oneof(
  manyOf(fc.constantFrom(0x08, 0x09, 0x0a, 0x0d, 0x41, 0x42, 0x69, 0x20, 0xe1), 25),
  command("1F 24", word(260), word(3)),
  command("1F", upTo(3, 1)),
  command("1F 73", upTo(3)),
  command("1F 72", upTo(1)),
  command("1F 77", upTo(3)),
  command("1F 58", upTo(8, 1)),
  command("1F 43", upTo(1)),
  command("1F 28 67 03", upTo(3)),
  command("1F 28 67 40", upTo(4, 1), upTo(2, 1)),
  command("1B 52", upTo(13)),
  command("1B 74", upTo(5)),
  command("1B 25", upTo(1)),
  command("1B 26 01 41 42 05 11 22 33 44 55 07", manyOf(upTo(255), 7)),
  command("1F 28 66 11", word(9, 1), word(2, 1), fc.constant(1), manyOf(upTo(255), 18)),
  command("1F 28 77 02", upTo(4, 1), fc.constant(1), word(150), word(1), word(60, 7), word(2, 1)),
  command("1F 28 77 02", upTo(4, 1), fc.constant(0)),
  command("1F 28 77 01", upTo(4)),
  command("1F 28 77 10", upTo(1)),
  command("1F 28 61 10", word(1023), word(3, 1), upTo(1)),
  command("1F 28 61 11", upTo(2), upTo(2), upTo(2), upTo(1)),
  command("1F 28 61 40", upTo(4)),
);
const anyBytes = manyOf(anyCommand, 25).map((commands) => Uint8Array.from(commands.flat()));

/** The names of the commands in some bytes. Throws at any outside the sheet's safe subset. */
function safeCommands(bytes, { width, height }) {
  const names = [];
  const starts = (hex) => bytesOf(hex).every((byte, index) => bytes[index] === byte);
  for (let length; bytes.length > 0; bytes = bytes.slice(length)) {
    if (starts("1F 58") || starts("1F 28 61 40")) {
      names.push(bytes[1] === 0x58 ? "brightness" : "power");
      length = bytes[1] === 0x58 ? 3 : 5;
      continue;
    }
    assert.deepEqual([starts("1F 24"), bytes.slice(6, 10), bytes[14]], [true, bytesOf("1F 28 66 11"), 1]);
    assert.ok(bytes[2] + bytes[10] <= width && bytes[4] + bytes[12] <= height / 8);
    names.push("image");
    length = 15 + bytes[10] * bytes[12];
  }
  return names;
}

for (const model of MODELS) {
  const spec = findModel(model);
  const after = (bytes) => {
    const core = new EmulatorCore(spec);
    core.writeData(bytes);
    return core;
  };

  Deno.test(`${model}: restoring from and to any commands leaves a module that goes on alike`, async () => {
    await fc.assert(
      fc.property(anyBytes, anyBytes, anyBytes, (wanted, leftover, later) => {
        const [emulator, real] = [after(wanted), after(leftover)];
        for (const cycle of planRestore(emulator, () => true)) real.execute(cycle);
        assert.deepEqual(real.glass(), emulator.glass());
        for (const module of [real, emulator]) module.writeData(later);
        assert.deepEqual([real.glass(), real.state.memory], [emulator.glass(), emulator.state.memory]);
      }),
      { ...SEEDED, numRuns: 300 },
    );
  });

  Deno.test(`${model}: the driver is right after any commands, and time changes nothing in the end`, async () => {
    await fc.assert(
      fc.property(anyBytes, (bytes) => {
        const [timed, fresh] = [powerOn(model), new Emulator(model)];
        timed.emulator.write(bytes);
        for (const emulator of [timed.emulator, fresh]) emulator.show(["12:45", "load"]);
        assert.deepEqual(timed.wait(1e9).dots(), litDots(fresh.glass()));
      }),
      { ...SEEDED, numRuns: 300 },
    );
  });

  Deno.test(`${model}: the driver keeps to the safe subset, and a changed digit costs under 40 bytes`, async () => {
    const display = newDisplay(model);
    const sent = [];
    display.attach({ cycle: ({ byte }) => sent.push(byte) });
    await play(display, "type Hi\nbig 1 12:45\nbox 0 0 99 16\nbrightness 30\noff\non\nclear\nrow 2 12:45");
    assert.deepEqual([...new Set(safeCommands(sent.splice(0), spec.bitmapSize))], ["image", "brightness", "power"]);
    for (const script of ["row 2 12:46", "big 1 12:45", "big 1 12:48"]) {
      await play(display, script, { keeps: true });
      const { length } = sent.splice(0);
      assert.ok(script === "big 1 12:45" || (length > 0 && length < 40), `${script}: ${length}`);
    }
  });
}

Deno.test("gu7000: a line starts as the sheet says, and a marquee's step takes 40 ms of it", () => {
  const encoder = new Encoder("gu140x32");
  const [zeros, reset, power, brightness, frame, ...more] = encoder.start();
  assert.deepEqual([zeros.bytes, [...reset.bytes], more], [new Uint8Array(1040), [0x1b, 0x40], []]);
  assert.ok(reset.pauseMs >= 100 && [zeros, power, brightness].every(({ pauseMs }) => pauseMs >= 20));
  const rest = [power, brightness, frame].flatMap(({ bytes }) => [...bytes]);
  assert.deepEqual(safeCommands(rest, { width: 140, height: 32 }), ["power", "brightness", "image"]);
  assert.equal(frame.bytes.length, 575);

  const module = new Emulator("gu140x32");
  const text = "the quick brown fox jumps over";
  encoder.encode(module.show([text]));
  const [step, ...others] = encoder.encode(module.show([text.slice(1)]));
  assert.deepEqual([step.bytes.length * 10 / 38.4 <= 40, step.pauseMs, others], [true, 0, []]);
  const [wait] = encoder.encode(bytesOf("1F 28 61 01 02").map(data));
  assert.ok(wait.pauseMs >= 1000);
});

Deno.test("gu7000 stays in its window when one that is not defined is selected", () => {
  for (const select of ["12", "1F 28 77 01 02"]) {
    const module = powerOn("gu140x16").data(`${goTo(30)} ${select} ${DOT}`);
    assert.deepEqual([module.dots(), module.warnings], [[[30, 0]], ["address-range"]]);
  }
});
