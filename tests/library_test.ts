import assert from "node:assert/strict";
import { decode } from "fast-png";
import { cmd, data, Decoder, Emulator, Encoder, Player, toArt, toDots, toGif, toPng, toText } from "../mod.ts";
import { tryExamples } from "./support/documented.ts";
import { ROOT, scratch } from "./support/process.ts";

Deno.test("the documented examples run as they are written", async () => {
  using folder = scratch();
  await tryExamples(folder, [Deno.execPath(), "run", "-A", "--config", `${ROOT}/deno.json`]);
});

Deno.test("a wrong argument throws an error that names it", async () => {
  const module = new Emulator("cu16029");
  for (
    const [call, message] of [
      [() => module.write("Hi"), /^write: bytes must be a Uint8Array, not the string "Hi"$/],
      [() => data("A"), /^data: byte .*"A"/],
      [() => cmd(), /^cmd: byte .*undefined/],
      [() => module.execute(0x41), /^execute: cycle .*65/],
      [() => module.explain({ type: "write", register: "rs", byte: 1 }), /^explain: cycle/],
      [() => module.show("Hi"), /^show: rows/],
      [() => module.show([1]), /^show: rows/],
      [() => new Emulator(), /^model must be/],
      [() => new Emulator("fu209", { now: 5 }), /now must be a function/],
      [() => toText(module), /^toText: glass .*Emulator/],
      [() => toDots(null), /^toDots: glass/],
      [() => toArt(module.glass(), { theme: "red" }), /theme must be one of green.*"red"/],
      [() => toPng(module.glass(), { theme: "red" }), /^toPng: theme/],
      [() => toPng(module.glass(), { height: 500 }), /^toPng: there is no option "height"; it takes theme or width/],
      [() => toPng(module.glass(), { width: 10 }), /^toPng: width must be a whole number from 64 to 4096, not 10/],
      [() => toArt(module.glass(), { columns: NaN }), /^toArt: columns/],
      [() => new Emulator("fu209", { onwarning() {} }), /no option "onwarning"/],
      [() => new Player("fu209").run(["row 1 a"]), /^run: script/],
      [() => toGif([]), /^toGif: steps/],
      [() => toGif([module.glass()]), /^toGif: the ms/],
      [() => new Encoder("cu16029", { wire: "usb" }), /wire must be one of/],
      [() => new Encoder("cu16029").encode(data(1)), /^encode: cycles/],
      [() => new Decoder("plain").decode("Hi"), /^decode: bytes/],
    ]
  ) await assert.rejects(async () => await call(), { name: "TypeError", message });
});

Deno.test("an encoder refuses what its wire cannot carry, and a decoder tells of bad bytes", () => {
  const encoder = new Encoder("cu40026");
  assert.throws(() => encoder.encode([data(0x41), cmd(0x01)]), /plain wire cannot carry "cmd 01"/);
  assert.deepEqual(encoder.encode([data(0x42)]), [{ bytes: Uint8Array.of(0x42), pauseMs: 0 }]);
  const kinds = [];
  const cycles = new Decoder("bridge", { onWarning: ({ kind }) => kinds.push(kind) }).decode([0x41, 0x80, 0x80, 0x42]);
  assert.deepEqual([cycles, kinds], [[data(0x42)], ["unknown-command", "cut-short"]]);
});

Deno.test("a PNG shows the glass in its theme", async () => {
  const module = new Emulator("cu16029");
  const redOf = async (options?) => {
    const { width, data } = decode(await toPng(module.glass(), options));
    assert.equal(width, 1600);
    return data.reduce((sum, value, at) => at % 3 ? sum : sum + value, 0);
  };
  const dark = await redOf();
  module.show(["88888888"]);
  assert.ok(dark < await redOf() && await redOf() < await redOf({ theme: "amber" }));
});

Deno.test("the I2C backpack's speed may be given as its clock", () => {
  const started = (options) => new Encoder("cu16029", { wire: "pcf8574", ...options }).start();
  assert.deepEqual(started({ baud: 100_000 }), started({}));
  assert.throws(() => started({ baud: 5_000_000 }), /I2C/);
});
