// Builds the real sketch, runs it on a simulated ATmega328P, and connects its pins to the emulators.
import assert from "node:assert/strict";
import * as avr from "avr8js";
import { cmd, data, Emulator } from "../../mod.ts";
import { EmulatorCore } from "../../src/models/emulator_core.ts";
import { findModel } from "../../src/models/registry.ts";
import { WireEncoder } from "../../src/wires/encoder.ts";
import { serialSettings } from "../../src/wires/port_settings.ts";
import { MODEL_IDS } from "../support/modules.ts";
import { ROOT, run, scratch, testWith } from "../support/process.ts";

const ARDUINO = "/usr/share/arduino/hardware/arduino/avr";
const TOOLCHAIN = ["avr-gcc", "avr-objcopy", "/usr/lib/avr/include/avr/io.h", ARDUINO];
const CYCLES_A_MS = 16_000;
const BYTE_MS = 10 / 115.2;
const [SELECT, WRITE, READ, CHIP, RESET] = [1, 2, 4, 8, 16];

async function build(model) {
  using folder = scratch();
  const core = `${ARDUINO}/cores/arduino`;
  const sources = [
    "main.cpp",
    "HardwareSerial.cpp",
    "HardwareSerial0.cpp",
    "Print.cpp",
    "abi.cpp",
    "wiring.c",
    "hooks.c",
  ].map((name) => `${core}/${name}`);
  const flags = [
    "-mmcu=atmega328p",
    "-DF_CPU=16000000L",
    "-DDECIMAL_DIG=17",
    "-std=gnu++11",
    "-std=gnu11",
    "-Os",
    "-ffunction-sections",
    "-Wl,--gc-sections",
  ];
  const sketch = [
    "-x",
    "c++",
    "-include",
    "Arduino.h",
    `-DMODULE=${model.toUpperCase()}`,
    `${ROOT}/examples/bridge/bridge.ino`,
  ];
  for (
    const command of [
      ["avr-gcc", ...flags, `-I${core}`, `-I${ARDUINO}/variants/standard`, ...sources, ...sketch, "-o", "bridge.elf"],
      ["avr-objcopy", "-O", "binary", "-R", ".eeprom", "bridge.elf", "bridge.bin"],
    ]
  ) {
    const { code, stderr } = await run(command, { cwd: folder.path });
    assert.equal(code, 0, stderr);
  }
  const flash = new Uint8Array(32_768);
  flash.set(await Deno.readFile(folder.file("bridge.bin")));
  return new Uint16Array(flash.buffer);
}

function board(flash, model) {
  const cpu = new avr.CPU(flash, 2048);
  const [portB, portC, portD] = [avr.portBConfig, avr.portCConfig, avr.portDConfig].map((config) =>
    new avr.AVRIOPort(cpu, config)
  );
  const usart = new avr.AVRUSART(cpu, avr.usart0Config, 16e6);
  new avr.AVRTimer(cpu, avr.timer0Config);
  const module = new EmulatorCore(findModel(model));
  const isHd44780 = findModel(model).serial.wires.includes("lcdserializer");
  const result = { module, writes: [], early: 0, resetMs: [], lastWriteAt: 0, now: () => cpu.cycles / CYCLES_A_MS };
  let resetAt;

  portC.addListener((pins, before) => {
    const [rose, fell] = [pins & ~before, before & ~pins];
    module.tick(result.now());
    if (result.now() < 1) return;
    if (isHd44780 ? fell & WRITE : rose & WRITE && !(pins & CHIP)) {
      const byte = cpu.data[avr.portDConfig.PORT] >> 2 | cpu.data[avr.portBConfig.PORT] << 6;
      const cycle = (Boolean(pins & SELECT) === isHd44780 ? data : cmd)(byte);
      result.early += Number(module.isBusy());
      result.writes.push(cycle);
      result.lastWriteAt = result.now();
      module.execute(cycle);
    }
    if (!isHd44780 && fell & READ) {
      assert.equal(
        cpu.data[avr.portDConfig.DDR] & 0xfc | cpu.data[avr.portBConfig.DDR] & 3,
        0,
        "both ends drive the bus",
      );
      const status = module.execute({ type: "read", register: pins & SELECT ? "cmd" : "data" });
      for (let bit = 0; bit < 8; bit++) (bit < 6 ? portD : portB).setPin((bit + 2) % 8, Boolean(status >> bit & 1));
    }
    const [asserted, released] = model === "cu40026" ? [rose, fell] : [fell, rose];
    if (asserted & RESET) resetAt = result.now();
    if (released & RESET) {
      result.resetMs.push(result.now() - resetAt);
      module.execute({ type: "reset" });
    }
  });

  result.runFor = (ms) => {
    for (const end = cpu.cycles + ms * CYCLES_A_MS; cpu.cycles < end; cpu.tick()) avr.avrInstruction(cpu);
  };
  /** Back to back at 115,200 baud, as the fastest host would. */
  result.send = (bytes) => {
    for (const byte of bytes) {
      assert.ok(usart.writeByte(byte), "the UART was overrun");
      result.runFor(BYTE_MS);
    }
    result.runFor(5);
  };
  result.runFor(320);
  return result;
}

function encode(model, cycles) {
  const encoder = new WireEncoder(findModel(model), serialSettings(findModel(model), { wire: "bridge" }));
  cycles.forEach((cycle) => encoder.encode(cycle));
  return encoder.bursts.flatMap(({ bytes }) => bytes);
}

/** Each module's slowest cycles, which are the ones that could make the bridge fall behind. */
const SLOW = {
  ...Object.fromEntries(["cu16029", "cu20025", "cu20045", "cu40025"].map((model) => [model, [cmd(0x01), data(0x41)]])),
  m0216: [cmd(0x28), cmd(0x00), cmd(0x10), cmd(0x30), cmd(0x80)],
  cu40026: [data(0x12), data(0x41), data(0x0c)],
  fu209: [data(0x0a), data(0xc1)],
  gu128x64: [cmd(0x5f), cmd(0x64), cmd(0x5f), data(0xff)],
};

for (const model of MODEL_IDS.filter((id) => findModel(id).serial.wires.includes("bridge"))) {
  testWith(TOOLCHAIN, `the bridge firmware drives ${model}`, async (t) => {
    const arduino = board(await build(model), model);
    const host = new Emulator(model);
    const drive = (cycles) => {
      arduino.writes.length = 0;
      arduino.send(encode(model, cycles));
      assert.deepEqual(arduino.writes, cycles);
      assert.deepEqual([arduino.module.glass(), arduino.early], [host.glass(), 0]);
    };

    await t.step("text and user glyphs arrive whole", () => drive(host.show(["café 3.14 ~", "ｱｲｳ"])));

    await t.step("a long run of the slowest cycles loses none, and finds the module ready for each", () => {
      const cycles = Array(Math.ceil(700 / SLOW[model].length)).fill(SLOW[model]).flat();
      cycles.forEach((cycle) => host.execute(cycle));
      drive(cycles);
    });

    await t.step("it waits for the module by itself when a host sends no filler", () => {
      const cycles = Array(10).fill(SLOW[model]).flat();
      arduino.writes.length = 0;
      arduino.send(encode(model, cycles).filter((byte) => byte !== 0xff));
      arduino.runFor(40);
      assert.deepEqual([arduino.writes, arduino.early], [cycles, 0]);
    });

    await t.step("a lost byte costs one cycle", () => {
      for (const lost of [0, 1]) {
        arduino.writes.length = 0;
        arduino.send(encode(model, [data(0xb1), data(0x42), data(0xb3)]).toSpliced(lost, 1));
        assert.deepEqual(arduino.writes, [data(0x42), data(0xb3)]);
      }
    });

    await t.step("a reset gives the power-on state", () => {
      arduino.send(encode(model, [{ type: "reset" }]));
      host.execute({ type: "reset" });
      assert.deepEqual(arduino.module.glass(), host.glass());
      assert.ok(arduino.resetMs.every((ms) => ms >= (model === "cu40026" ? 50 : 1.5)));
      drive(host.show(["again"]));
    });

    if (model !== "gu128x64") return;
    await t.step("a full frame takes at most 0.25 s", () => {
      const band = (
        y,
      ) => [cmd(0x64), cmd(0), cmd(0x60), cmd(y), ...Array.from({ length: 128 }, (_, x) => data(x * 7 + y))];
      const cycles = [0, 1, 2, 3, 4, 5, 6, 7].flatMap(band);
      const start = arduino.now();
      cycles.forEach((cycle) => host.execute(cycle));
      drive(cycles);
      assert.ok(arduino.lastWriteAt - start <= 250, `${arduino.lastWriteAt - start} ms`);
    });
  });
}
