import assert from "node:assert/strict";
import * as fc from "fast-check";
import { cmd } from "../../mod.ts";
import { findModel } from "../../src/models/registry.ts";
import { WireDecoder } from "../../src/wires/decoder.ts";
import { WireEncoder } from "../../src/wires/encoder.ts";
import { serialSettings } from "../../src/wires/port_settings.ts";
import { SerialLink } from "../../src/wires/serial_link.ts";
import { carriedBy, WIRES } from "../../src/wires/wire_registry.ts";
import {
  anyByte,
  anyCycle,
  anyWrite,
  inPieces,
  ManualClock,
  manyOf,
  newDisplay,
  newLog,
  play,
  rowsOf,
  SEEDED,
} from "../support/modules.ts";
import { bytesOf } from "../support/process.ts";

const wireNamed = (name) => WIRES.find((wire) => wire.name === name);

function decode(wire, chunks) {
  const display = newDisplay("m0216");
  const cycles = [];
  display.attach({ cycle: (cycle) => cycles.push(cycle) });
  const decoder = new WireDecoder(wire, display);
  for (const chunk of chunks) decoder.push(Uint8Array.from(chunk));
  decoder.end();
  return Object.assign(cycles, { warnings: display.warnings });
}

for (const wire of WIRES) {
  Deno.test(`${wire.name} decodes what it encodes, and any bytes the same however they are split`, async () => {
    await fc.assert(
      fc.property(manyOf(anyCycle), manyOf(anyByte), fc.constantFrom(1, 2, 3), (cycles, noise, size) => {
        const opening = wire.opening?.flatMap(({ bytes }) => bytes) ?? [];
        const carried = cycles.filter(carriedBy(wire));
        assert.equal(
          JSON.stringify(
            decode(wire, [opening, carried.flatMap((cycle) => wire.encode(cycle))]).slice(
              decode(wire, [opening]).length,
            ),
          ),
          JSON.stringify(carried),
        );
        assert.deepEqual(decode(wire, inPieces(noise, size)), decode(wire, [noise]));
      }),
      SEEDED,
    );
  });
}

Deno.test("each backpack is told the bus width that it is wired for", () => {
  const names = ["lcdserializer", "los-panel", "vdr-lcd", "pertelian", "ezio", "picanlcd"];
  assert.deepEqual(names.map((name) => wireNamed(name).encode(cmd(0x38))), [
    [0xfe, 0x38],
    [0xfe, 0x28],
    [0xfe, 0x28],
    [0xfe, 0x38],
    [0xfe, 0x28],
    [0x11, 0x38],
  ]);
});

Deno.test("a prefix at the end of input is reported with its place", () => {
  assert.match(
    decode(wireNamed("ezio"), [[0xfe, 0x0c, 0xfe]]).warnings[0],
    /^byte 3: the input ends after the prefix FE/,
  );
});

Deno.test("a lost byte on the bridge costs one cycle and no more", async () => {
  await fc.assert(
    fc.property(fc.array(anyWrite, { minLength: 1 }), fc.nat(), (cycles, index) => {
      const bytes = cycles.flatMap((cycle) => wireNamed("bridge").encode(cycle));
      const lost = index % bytes.length;
      assert.deepEqual([...decode(wireNamed("bridge"), [bytes.toSpliced(lost, 1)])], cycles.toSpliced(lost >> 1, 1));
    }),
    SEEDED,
  );
});

Deno.test("the model chooses the line, and what cannot work is refused", () => {
  const line = (model, asked = {}) => {
    const { wire, baud, parity, stopBits } = serialSettings(findModel(model), asked);
    return `${wire.name} ${baud} ${parity} ${stopBits}`;
  };
  assert.deepEqual([
    line("fu209"),
    line("fu209", { parity: "odd", baud: 9600 }),
    line("cu40026"),
    line("m0216", { wire: "ezio" }),
    line("gu128x64"),
  ], [
    "plain 600 none 2",
    "plain 9600 odd 1",
    "plain 9600 none 1",
    "ezio 2400 none 1",
    "bridge 115200 none 1",
  ]);
  assert.throws(() => line("fu209", { baud: 115200 }), /fu209 cannot run at 115200/);
  assert.throws(() => line("cu16029", { wire: "plain" }), /carries no commands/);
  assert.throws(() => line("cu16029", { wire: "pt6314" }), /another controller/);
  assert.throws(() => line("gu128x64", { parity: "even" }), /8N1/);
});

/** Links a display to a module at the end of a line that takes its true time over each byte. */
async function connect(display, line, { bootMs = 0, ...options } = {}) {
  const { clock } = display;
  const module = newDisplay(display.model.id, { clock });
  const decoder = new WireDecoder(line.wire, module);
  const far = { module, decoder, early: 0, times: [], freeAt: 0 };
  module.attach({ cycle: () => void (far.early += Number(module.emulator.isBusy())) });
  const write = (bytes) => {
    for (const byte of bytes) {
      far.freeAt = Math.max(far.freeAt, clock.now()) + line.byteMs;
      far.times.push(far.freeAt);
      clock.after(far.freeAt - clock.now(), () => decoder.push(Uint8Array.of(byte)));
    }
    return Promise.resolve();
  };
  const open = () => Promise.resolve({ bootMs, write, probe: () => Promise.resolve(), close() {} });
  far.link = new SerialLink(display, { settings: line, open, onState() {}, ...options });
  display.attach(far.link);
  await far.link.connect();
  return far;
}

async function linked(model, asked = {}, { idleOffMs, ...options } = {}) {
  const line = serialSettings(findModel(model), asked);
  const display = newDisplay(model, { clock: new ManualClock(), carries: carriedBy(line.wire), idleOffMs });
  return { display, clock: display.clock, far: await connect(display, line, options) };
}

Deno.test("at 600 baud under a flood, the module is never a second behind", async () => {
  const line = serialSettings(findModel("fu209"), {});
  const panel = newLog("fu209", {}, { carries: carriedBy(line.wire) });
  const far = await connect(panel.display, line);
  const letter = (step) => String.fromCharCode(65 + step % 26);
  for (let step = 0; step < 150; step++) await panel.add(`${letter(step).repeat(60)}\n`.repeat(50));
  panel.feed.push(bytesOf("the very newest line\n"));
  await panel.after(1000);
  assert.deepEqual(rowsOf(far.module.glass()), ["THE VERY NEWEST LINE"]);
});

Deno.test("no write reaches a busy module, and none is skipped", async () => {
  for (
    const [model, asked] of [["cu16029", {}], ["cu40026", { baud: 115200 }], ["cu40026", { wire: "bridge" }], [
      "gu128x64",
      {},
    ]]
  ) {
    const { display, clock, far } = await linked(model, asked);
    const clear = { cu16029: "cmd 01", cu40026: "data 0C", gu128x64: "cmd 5F" }[model];
    const done = play(display, `repeat 5\n${clear}\ndata 41 42\nend`).then(() => far.link.close());
    await clock.advance(1000);
    await done;
    assert.deepEqual([far.early, far.module.glass().bitmap, rowsOf(far.module.glass())], [
      0,
      display.glass().bitmap,
      rowsOf(display.glass()),
    ]);
  }
});

Deno.test("nothing is sent until the board has started, and ezio gets 40 ms after each prefix and each command", async () => {
  const { clock, far } = await linked("m0216", { wire: "ezio" }, { bootMs: 500 });
  await clock.advance(700);
  assert.ok(far.times[0] > 500 && far.times[1] - far.times[0] >= 40 && far.times[2] - far.times[1] >= 40);
});

Deno.test("--refresh heals noise", async () => {
  const { display, clock, far } = await linked("cu40026", {}, { refreshMs: 1000 });
  const done = play(display, "row 1 café");
  await clock.advance(500);
  await done;
  far.decoder.push(bytesOf("\x12\x1fnoise\x1b"));
  await clock.advance(1000);
  assert.deepEqual(rowsOf(far.module.glass()), ["café", ""]);
});

Deno.test("an unchanged picture is blanked, and comes back whole with the next change", async () => {
  for (const model of ["cu40026", "cu16029", "fu209"]) {
    const { display, clock, far } = await linked(model, {}, { idleOffMs: 2000 });
    const row = async (
      ms,
    ) => (await clock.advance(ms, 5), [display, far.module].map((each) => rowsOf(each.glass())[0]));
    const show = () => play(display, "at 1 1\nprint A", { keeps: true });
    display.main.initialise();
    show();
    assert.deepEqual(await row(1500), ["A", "A"]);
    show();
    assert.deepEqual(await row(1000), ["", ""]);
    show();
    assert.deepEqual(await row(500), ["", ""]);
    display.main.bus.sendData(Uint8Array.of(0x42));
    assert.deepEqual(await row(1000), ["AB", "AB"]);
  }
});

Deno.test("a port is closed only when its last byte has left the line", async () => {
  const { display, clock, far } = await linked("fu209");
  let closedAt;
  play(display, "row 1 the last words").then(() => far.link.close()).then(() => closedAt = clock.now());
  await clock.advance(3000);
  assert.deepEqual(rowsOf(far.module.glass()), ["THE LAST WORDS"]);
  assert.ok(closedAt >= far.freeAt);
});

async function linkTo(port, model = "cu40026") {
  const line = serialSettings(findModel(model), {});
  const display = newDisplay(model, { clock: new ManualClock(), carries: carriedBy(line.wire) });
  const whole = { bootMs: 0, write: () => Promise.resolve(), probe: () => Promise.resolve(), close() {}, ...port };
  const link = new SerialLink(display, { settings: line, open: () => Promise.resolve(whole), onState() {} });
  display.attach(link);
  await link.connect();
  return { link, clock: display.clock };
}

Deno.test("a port that takes bytes and never sends them stalls after three seconds", async () => {
  const { link, clock } = await linkTo({ probe: () => new Promise(() => {}) });
  await clock.advance(3400, 20);
  assert.equal(link.state, "up");
  await clock.advance(200, 20);
  assert.equal(link.state, "stalled");
});

Deno.test("a bug in writing is not taken for an unplugged port", async () => {
  const { link } = await linkTo({ write: () => Promise.reject(new TypeError("a bug")) });
  await assert.rejects(link.ready(), /a bug/);
  assert.equal(link.state, "up");
});

Deno.test("a wire that carries a reset starts with one", async () => {
  const written = [];
  const { clock } = await linkTo({ write: (bytes) => Promise.resolve(void written.push(...bytes)) }, "gu128x64");
  await clock.advance(10);
  assert.deepEqual(written.slice(0, 2), [0x84, 0x55]);
});

Deno.test("a pause allows for the frames in which a USB adapter sends", () => {
  const model = findModel("cu16029");
  const encoder = new WireEncoder(model, serialSettings(model, {}));
  encoder.encode(cmd(0x01));
  assert.equal(encoder.bursts[0].pauseMs, 2.3 + 2);
});
