import assert from "node:assert/strict";
import { openI2c } from "../../../src/host/ports/i2c_port.ts";
import { findModel } from "../../../src/models/registry.ts";
import { WireDecoder } from "../../../src/wires/decoder.ts";
import { i2cBootMs, i2cSettings } from "../../../src/wires/port_settings.ts";
import { SerialLink } from "../../../src/wires/serial_link.ts";
import { pcf8574 } from "../../../src/wires/pcf8574.ts";
import { carriedBy } from "../../../src/wires/wire_registry.ts";
import { ManualClock, newDisplay, rowsOf } from "../../support/modules.ts";
import { eventually, scratch, vfd } from "../../support/process.ts";

/** Stands in for i2c-dev, with a backpack and a module on the bus. */
function standIn(model, { at = 0x27, ...results } = {}) {
  const bus = { open: 0, address: undefined, module: undefined, decoder: undefined };
  bus.plugIn = () => {
    bus.module = newDisplay(model);
    bus.decoder = new WireDecoder(pcf8574, bus.module);
  };
  bus.calls = {
    open: () => results.open ?? (bus.open++, 7),
    ioctl(descriptor, request, argument) {
      assert.deepEqual([descriptor, request], [7, 0x0703]);
      bus.address = argument;
      return results.ioctl ?? 0;
    },
    async write(_, bytes) {
      await bus.stuck?.promise;
      assert.equal(bytes.length, 1);
      if (results.write) return results.write;
      if (bus.address !== at || !bus.decoder) return -121;
      bus.decoder.push(bytes);
      return 1;
    },
    close: () => void bus.open--,
  };
  bus.plugIn();
  return bus;
}

async function drive(model, bus, options = {}) {
  const display = newDisplay(model, { clock: new ManualClock(), carries: carriedBy(pcf8574) });
  const open = () => openI2c("/dev/i2c-1", { address: 0x27, bootMs: i2cBootMs(display.model), calls: bus.calls });
  const link = new SerialLink(display, { settings: i2cSettings(findModel(model), {}), open, onState() {}, ...options });
  display.attach(link);
  await link.connect();
  const until = (check) =>
    eventually(async () => {
      await display.clock.advance(200, 5);
      check();
    });
  const close = async () => {
    let isClosed = false;
    link.close().then(() => isClosed = true);
    await until(() => assert.ok(isClosed));
  };
  return {
    display,
    link,
    until,
    close,
    inStep: () => until(() => assert.deepEqual(bus.module.glass(), display.glass())),
  };
}

const show = (display, ...rows) =>
  display.show({ rows: rows.map((row) => display.model.driver.shape(row, String)), brightness: 50 });

for (const model of ["cu16029", "m0216", "cu20025", "cu20045", "cu40025"]) {
  Deno.test(`${model} on I2C shows the same glass, from half a byte and again after replugging`, async () => {
    const bus = standIn(model);
    bus.decoder.push(Uint8Array.of(0x20, 0x24, 0x20, 0x41, 0x45, 0x41));
    const { display, link, until, inStep, close } = await drive(model, bus);
    await until(() => assert.equal(link.state, "up"));
    show(display, "café 27°C", "two", "three", "four");
    await inStep();
    assert.equal(rowsOf(bus.module.glass())[0], "café 27°C");
    bus.decoder = undefined;
    await until(() => assert.equal(link.state, "down"));
    show(display, "while away");
    bus.plugIn();
    await inStep();
    await close();
    assert.deepEqual([bus.open, bus.module.warnings], [0, []]);
  });
}

Deno.test("a Noritake module is left its 260 ms before it is set up", async () => {
  const { display, link, close } = await drive("cu20045", standIn("cu20045"));
  await display.clock.advance(255, 5);
  assert.equal(link.state, "starting");
  await display.clock.advance(10, 5);
  assert.equal(link.state, "up");
  await close();
});

Deno.test("a refresh heals a lost nibble", async () => {
  const bus = standIn("cu20045");
  const { display, inStep, close } = await drive("cu20045", bus, { refreshMs: 1000 });
  show(display, "steady");
  await inStep();
  bus.decoder.push(Uint8Array.of(0x04, 0x00, 0x14, 0x10, 0x04, 0x00));
  assert.equal(rowsOf(bus.module.glass())[0], "");
  await inStep();
  await close();
});

Deno.test("no bus, no permission and no chip each name their cure, and leave nothing open", async () => {
  for (
    const [results, message, hint] of [
      [{ open: -2 }, /no such bus/, /modprobe i2c-dev/],
      [{ open: -13 }, /permission denied/, /"i2c" group/],
      [{ ioctl: -25 }, /not an I2C bus/, /i2cdetect/],
      [{ ioctl: -16 }, /driver of the kernel has address 27/, /Unload/],
      [{ at: 0x3f }, /no chip answers at address 27/, /--address 3F/],
      [{ write: -110 }, /the bus is stuck/, /SDA and SCL/],
      [{ write: -95 }, /cannot do plain I2C writes/, /SMBus/],
    ]
  ) {
    const bus = standIn("cu16029", results);
    await assert.rejects(openI2c("/dev/i2c-1", { address: 0x27, calls: bus.calls }), { message, hint });
    assert.equal(bus.open, 0);
  }
});

Deno.test("--i2c refuses what cannot work, and writes nothing to a file that is no bus", async () => {
  using folder = scratch();
  const file = folder.file("notes.txt", "mine");
  for (
    const [args, status, message] of [
      [["-m", "cu20045", "--i2c", folder.file("i2c-9")], 1, /no such bus/],
      [["-m", "cu20045", "--i2c", file, "--address", "0x3f", "--refresh", "1m"], 1, /not an I2C bus/],
      [["--i2c", file], 2, /cannot drive cu40026\n.*cu16029/],
      [["-m", "m0216", "--i2c", file, "--wire", "ezio"], 2, /takes the pcf8574 wire/],
      [["-m", "m0216", "--i2c", file, "--serial", file], 2, /--serial/],
      [["-m", "m0216", "--i2c", file, "--address", "50"], 2, /20 to 27, or 38 to 3F/],
      [["-m", "m0216", "--address", "27"], 2, /needs a bus/],
    ]
  ) {
    const { code, stderr } = await vfd(args);
    assert.match(stderr, message);
    assert.equal(code, status);
  }
  assert.equal(Deno.readTextFileSync(file), "mine");
});

Deno.test("a bus that is held counts as down after three seconds, and is repainted when it is let go", async () => {
  const bus = standIn("cu16029");
  const { display, link, until, inStep, close } = await drive("cu16029", bus);
  await until(() => assert.equal(link.state, "up"));
  bus.stuck = Promise.withResolvers();
  show(display, "lost");
  await until(() => assert.equal(link.state, "stalled"));
  await display.ready();
  show(display, "while stuck");
  bus.stuck.resolve();
  await inStep();
  await close();
});
