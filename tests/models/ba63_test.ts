import assert from "node:assert/strict";
import * as fc from "fast-check";
import { EmulatorCore } from "../../src/models/emulator_core.ts";
import { planRestore } from "../../src/models/planner.ts";
import { findModel } from "../../src/models/registry.ts";
import { serialSettings } from "../../src/wires/port_settings.ts";
import { manyOf, newDisplay, play, powerOn, rowsAfter, SEEDED } from "../support/modules.ts";
import { latin1 } from "../support/process.ts";

Deno.test("ba63 reads numbers of any length in a go-to, and takes none or 0 for 1", () => {
  const positionAfter = (text) => powerOn("ba66").text(`\x1b[2;2H${text}`).position();
  assert.deepEqual(
    ["\x1b[H", "\x1b[0;0H", "\x1b[;7H", "\x1b[3H", `\x1b[${"0".repeat(99)}3;012H`, `\x1b[2;${"9".repeat(99)}H`]
      .map(positionAfter),
    [[1, 1], [1, 1], [1, 7], [3, 1], [3, 12], [2, 20]],
  );
});

Deno.test("ba63 has national sets and code pages, and ignores what they lack", () => {
  const rowAfter = (text, model = "ba63") => rowsAfter(model, text)[0];
  assert.deepEqual(
    ["\x1bR\x0b@[", "\x82\xb3\xd2\xdb", "\x1bR0[\xb3", "\x1bR3\xa6", "\x1bR8\xd9", "\x1bRc\xb1", "\x1bR\x0d["]
      .map((text) => rowAfter(text)),
    ["à¡", "é█", "[│", "Ğ", "Ω", "ｱ", "Ä"],
  );
  assert.equal(rowAfter("\xd2\xd3", "ba66"), "↑↓");
});

Deno.test("ba63 skips unknown sequences whole, with a warning", () => {
  const module = powerOn("ba63").text("\x1b[0c\x1b[?2;00;2;2;20ca");
  assert.deepEqual([module.rows()[0], module.warnings], ["a", []]);
  module.text("\x1b[1;31mb\x1b[K\x1bZc\x07");
  assert.deepEqual([module.rows()[0], module.warnings], ["abc", ["unknown-command"]]);
});

Deno.test("ba63's line is 9600 8O1, and 8N1 once its parity is switched off", () => {
  const lineOf = (asked) => {
    const { baud, parity, stopBits, byteMs } = serialSettings(findModel("ba63"), asked);
    return [baud, parity, stopBits, Math.round(byteMs * 9.6)];
  };
  assert.deepEqual([lineOf({}), lineOf({ parity: "none" })], [[9600, "odd", 1, 11], [9600, "none", 1, 10]]);
});

Deno.test("ba63's driver sends only the USA set, clear, go-to and ASCII", async () => {
  const display = newDisplay("ba66");
  let sent = "";
  display.attach({ cycle: ({ byte }) => sent += String.fromCharCode(byte) });
  await play(display, String.raw`print "größe [1]\n2\n3\n4\n5"` + "\nbar 1 40\nbig 2 12:45\noff\non");
  const rest = sent.split("\x1b").slice(1).map((part) => part.replace(/^(?:R\0|\[2J|\[\d;\d+H)[ -~]*$/, ""));
  assert.deepEqual([sent.startsWith("\x1bR\0\x1b[2J"), rest.join("")], [true, ""]);
});

Deno.test("ba63: restoring from and to any sequences leaves a display that goes on alike", async () => {
  const pieces = [
    "\x1b",
    "\x1b[",
    "\x1bR",
    "\x02",
    "5",
    "2",
    ";",
    "H",
    "J",
    "0K",
    "[~",
    "\x91\xb3",
    "\n",
    "\r",
    "abcdefg",
  ];
  const anyText = manyOf(fc.constantFrom(...pieces), 40).map((parts) => latin1(parts.join("")));
  await fc.assert(
    fc.property(anyText, anyText, anyText, (wanted, leftover, later) => {
      const [emulator, real] = [wanted, leftover].map((bytes) => {
        const core = new EmulatorCore(findModel("ba66"));
        core.writeData(bytes);
        return core;
      });
      for (const cycle of planRestore(emulator, () => true)) real.execute(cycle);
      for (const module of [real, emulator]) module.writeData(later);
      assert.deepEqual(real.glass(), emulator.glass());
    }),
    { ...SEEDED, numRuns: 500 },
  );
});
