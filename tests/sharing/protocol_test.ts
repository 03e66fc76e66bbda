import assert from "node:assert/strict";
import * as fc from "fast-check";
import { Emulator, toArt, toText } from "../../mod.ts";
import { VfdError } from "../../src/errors.ts";
import { Broadcast } from "../../src/sharing/server/broadcast.ts";
import { applyChanges, darkGlass, encodeChanges } from "../../src/sharing/glass_changes.ts";
import { checkHost, checkName, splitCommand } from "../../src/sharing/names.ts";
import { REQUESTS } from "../../src/sharing/requests.ts";
import { answer } from "../../src/sharing/server/server.ts";
import { findModel } from "../../src/models/registry.ts";
import { LineReader } from "../../src/sharing/protocol.ts";
import { Viewer } from "../../src/sharing/client/viewer.ts";
import {
  anyByte,
  anyCycle,
  inPieces,
  ManualClock,
  manyOf,
  MODEL_IDS,
  powerOn,
  rowsOf,
  SEEDED,
} from "../support/modules.ts";
import { bytesOf } from "../support/process.ts";

function openingOf(model, rows) {
  const emulator = new Emulator(model);
  emulator.show(rows);
  return `vfd-mirror 2\nport up\nmodel ${model}\nf ${
    encodeChanges(darkGlass(findModel(emulator.model.id)), emulator.glass())
  }\n`;
}

const linkOf = (input) => ({
  input,
  write: () => Promise.resolve(),
  close() {},
  failure: () => Promise.resolve(new VfdError("closed")),
});

async function watchOnce(chunks) {
  const options = {
    clock: new ManualClock(),
    signal: new AbortController().signal,
    onChange() {},
    until: "first-glass",
  };
  const viewer = new Viewer({ ...options, connect: () => Promise.resolve(linkOf(ReadableStream.from(chunks))) });
  await viewer.run();
  return viewer.glass;
}

for (const model of MODEL_IDS) {
  Deno.test(`${model}: a viewer's glass follows any changes exactly`, async () => {
    await fc.assert(
      fc.property(manyOf(manyOf(anyCycle, 60), 4), (runs) => {
        const emulator = new Emulator(model);
        let seen = darkGlass(findModel(emulator.model.id));
        emulator.show(["start"]);
        for (const cycles of runs) {
          cycles.forEach((cycle) => emulator.execute(cycle));
          seen = applyChanges(seen, encodeChanges(seen, emulator.glass()));
          assert.deepEqual(seen, emulator.glass());
        }
      }),
      SEEDED,
    );
  });

  Deno.test(`${model}: a changed character costs at most 40 bytes`, () => {
    const emulator = new Emulator(model);
    const { rows, columns } = emulator.model;
    for (const character of "Wｱé█8") {
      const before = emulator.glass();
      emulator.show(Array(rows).fill("x".repeat(columns)).with(-1, character.padStart(columns, "x")));
      if (character !== "W") assert.ok(`f ${encodeChanges(before, emulator.glass())}\n`.length <= 40);
    }
  });
}

Deno.test("every character of the ROMs can be mirrored", () => {
  for (const model of ["cu16029", "fu209"]) {
    for (let code = 0x20; code < 256; code++) {
      const module = powerOn(model).cmd(model === "fu209" ? "00" : "0C").data(code.toString(16));
      const dark = darkGlass(findModel(module.emulator.model.id));
      assert.deepEqual(applyChanges(dark, encodeChanges(dark, module.glass())), module.glass());
    }
  }
});

Deno.test("damaged input gives a plain error or a harmless glass", async () => {
  const damage = fc.tuple(
    fc.nat(),
    fc.nat(3),
    manyOf(fc.oneof(anyByte, fc.constantFrom(...bytesOf("zr0, \nbcdps"))), 4),
  );
  await fc.assert(
    fc.asyncProperty(
      fc.constantFrom(...MODEL_IDS),
      manyOf(damage, 3),
      fc.integer({ min: 1, max: 99 }),
      async (model, damages, size) => {
        let bytes = [...bytesOf(openingOf(model, ["Héllo 3.14"]))];
        for (const [at, length, insert] of damages) bytes = bytes.toSpliced(at % bytes.length, length, ...insert);
        const shown = await watchOnce(inPieces(Uint8Array.from(bytes), size)).then(
          (glass) =>
            toText(glass).join("") + toArt(glass, { style: "text", color: "none" }) + toArt(glass, { color: "none" }),
          (error) => (assert.ok(error instanceof VfdError, error), error.message),
        );
        assert.doesNotMatch(shown, /[^\P{Cc}\n]/u);
      },
    ),
    { ...SEEDED, numRuns: 500 },
  );
});

Deno.test("the far end cannot send an escape, an endless line or another version", async () => {
  const refused = (text, reason) => assert.rejects(watchOnce([bytesOf(text)]), reason);
  await refused("vfd-mirror 2\nmodel fu209\nf c0,0,r\n", /not a character/);
  await refused('vfd-mirror 2\nerror [1,"a\\u001b[2Jb",""]\n', { message: "a?[2Jb" });
  await refused(`vfd-mirror 2\n${"f".repeat(20_000)}`, /too long/);
  await refused("chatter\n".repeat(10_000), /not the mirror protocol/);
  await refused("vfd-mirror 3\n", { message: /version 3 .* version 2/, hint: /^Update this vfd/ });
  await refused("vfd-mirror 1\n", { hint: /^Update the vfd that holds the display, and restart/ });
});

Deno.test("a login script's chatter and a pty's line ends are put up with", async () => {
  const text = `Welcome!\n\x1b[1mno line end${openingOf("fu209", ["hi"])}`.replaceAll("\n", "\r\n");
  assert.deepEqual(rowsOf(await watchOnce([bytesOf(text)])), ["HI"]);
});

Deno.test("a link that goes silent is marked stale, keeps its picture, and is retried with back-off", async () => {
  const clock = new ManualClock();
  const stop = new AbortController();
  const tries = [];
  const silent = (text) => linkOf(new ReadableStream({ start: (controller) => controller.enqueue(bytesOf(text)) }));
  const connect = () => {
    tries.push(clock.now());
    if (tries.length === 1 || tries.length === 5) {
      return Promise.resolve(silent(openingOf("fu209", [`try ${tries.length}`])));
    }
    return Promise.reject(new VfdError("no route"));
  };
  const viewer = new Viewer({ clock, signal: stop.signal, connect, onChange() {} });
  viewer.run();
  await clock.advance(15_100, 50);
  assert.deepEqual([rowsOf(viewer.glass), viewer.trouble.message], [["TRY 1"], "the link went silent"]);
  await clock.advance(4000, 50);
  assert.deepEqual([rowsOf(viewer.glass), viewer.trouble, viewer.port], [["TRY 5"], undefined, "up"]);
  assert.deepEqual(tries, [0, 15_250, 15_750, 16_750, 18_750]);
  stop.abort();
});

function subscribe(broadcast) {
  const viewer = { lines: [] };
  const input = new ReadableStream({
    start: (controller) => void (viewer.acknowledge = () => controller.enqueue(bytesOf("ack\n"))),
  });
  const write = (bytes) =>
    Promise.resolve(void viewer.lines.push(...new TextDecoder().decode(bytes).trimEnd().split("\n")));
  broadcast.serve({ channel: { input, write, close() {} }, reader: new LineReader(input) });
  return viewer;
}

Deno.test("a blinking display costs only heartbeats, and a viewer that lags skips to the newest glass", async () => {
  const clock = new ManualClock();
  const module = powerOn("fu209").text("\x0f\vBLINK\f\r");
  const broadcast = new Broadcast(clock, { layers: { display: module } });
  const viewer = subscribe(broadcast);
  await clock.advance(11_000, 100);
  assert.deepEqual(viewer.lines.slice(2), [".", "."]);
  for (let count = 0; count < 100; count++) {
    module.text(`\r${count}`);
    broadcast.changed();
    await clock.advance(30, 10);
  }
  viewer.acknowledge();
  await clock.advance(30);
  const frames = viewer.lines.filter((line) => line.startsWith("f "));
  assert.equal(frames.length, 5);
  assert.deepEqual(
    frames.reduce((glass, line) => applyChanges(glass, line.slice(2)), darkGlass(findModel(module.emulator.model.id))),
    module.glass(),
  );
});

Deno.test("a host or name cannot be an ssh option, shell syntax or a path", () => {
  for (const host of ["-oProxyCommand=x", "a b", "a;b", "$(x)", "`x`", "user@-x", "a\nb", ""]) {
    assert.throws(() => checkHost(host), /cannot be a host/);
  }
  for (const host of ["pi@shelf", "ssh://me@example.com:2222", "::1", "fe80::1%eth0"]) {
    assert.equal(checkHost(host), host);
  }
  for (const name of ["-x", "../x", ".x", "a b", "a;b", "", "x".repeat(33)]) {
    assert.throws(() => checkName(name), /cannot be/);
  }
  assert.deepEqual(splitCommand(`ssh  -i 'my key' -o "A=b c"`), ["ssh", "-i", "my key", "-o", "A=b c"]);
  assert.throws(() => splitCommand("ssh 'open"), /open quote/);
});

Deno.test("a bug that a connection meets is reported as one at both ends", async () => {
  const [reports, written] = [[], []];
  const write = (bytes) => Promise.resolve(void written.push(new TextDecoder().decode(bytes)));
  const channel = { input: ReadableStream.from([bytesOf("describe {}\n")]), write, close() {} };
  await answer(channel, new Broadcast(new ManualClock(), {}), ({ message, hint }) => reports.push(message, hint));
  assert.match(reports.join(), /^internal error: .*bug in vfd/);
  assert.match(written[1], /^error \[1,"internal error: /);
});

Deno.test("a brightness that the module lacks is damage", async () => {
  await assert.rejects(watchOnce([bytesOf("vfd-mirror 2\nmodel m0216\nf s1,7\n")]), /brightness/);
});

Deno.test("the back-off starts afresh after each link that worked", async () => {
  const [clock, stop, tries] = [new ManualClock(), new AbortController(), []];
  const connect =
    () => (tries.push(clock.now()), Promise.resolve(linkOf(ReadableStream.from([bytesOf(openingOf("fu209", ["a"]))]))));
  new Viewer({ clock, signal: stop.signal, connect, onChange() {} }).run();
  await clock.advance(800, 50);
  stop.abort();
  assert.deepEqual(tries, [0, 250, 500, 750]);
});

Deno.test("each request is in the manual", () => {
  const manual = Deno.readTextFileSync(new URL("../../docs/protocol.md", import.meta.url));
  for (const word of Object.keys(REQUESTS)) assert.match(manual, new RegExp(`^\\| \`${word}\\b`, "m"));
});
