import assert from "node:assert/strict";
import { powerOn, rowsAfter } from "../support/modules.ts";

const FULL = "ABCDEFGHIJKLMNOPQRST";
const module = () => powerOn("fu209");
const row = (text) => rowsAfter("fu209", text)[0];

Deno.test("fu209 has three end-of-line modes, and DC3 waits for the 21st character", () => {
  assert.deepEqual(["", "\x12", "\x13", "\x13\x11"].map((mode) => row(`${mode}${FULL}12`)), [
    "12CDEFGHIJKLMNOPQRST",
    "ABCDEFGHIJKLMNOPQRS2",
    "CDEFGHIJKLMNOPQRST12",
    "12CDEFGHIJKLMNOPQRST",
  ]);
  assert.equal(row(`\x13${FULL}`), FULL);
});

Deno.test("fu209 moves with BS, HT, CR and ESC, and stops at the left edge", () => {
  assert.deepEqual(["AB\bX", "\bX", "A\tX", "AB\rX", "\x1b\x03X", "\x1b\x13\tX"].map(row), [
    "AX",
    "X",
    "A X",
    "XB",
    "   X",
    "X",
  ]);
});

Deno.test("fu209 clears on LF and leaves the cursor where it is", () => {
  assert.equal(row("ABC\nX"), "   X");
});

Deno.test("fu209 shows its cursor after SI and hides it after SO", () => {
  assert.deepEqual(["", "\x0f", "\x0f\x0e"].map((codes) => module().text(codes).glass().cursor.style), [
    "off",
    "blink",
    "off",
  ]);
});

Deno.test("fu209 blink fields scroll with their text and end when overwritten", () => {
  const blinking = (text) => module().text(text).glass().cells.flatMap(({ blinks }, column) => blinks ? [column] : []);
  assert.deepEqual(blinking(`\x13AB\vC\f${FULL.slice(3)}X`), [1]);
  assert.deepEqual(blinking("\vAB\f\rX"), [1]);
});

Deno.test("fu209 attaches a comma or point from code 80 up", () => {
  assert.equal(row("\x91\xb1\xc1\xe1.,z{\x7f"), "1,1.A.A,.,Z{█");
});

Deno.test("fu209 gives each letter and digit its own segments", () => {
  const shapes = [..."0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ"].map((text) => module().text(text).glass().cells[0].shape);
  assert.equal(new Set([0, ...shapes]).size, 37);
});

Deno.test("fu209 commands move, read and reset", () => {
  const written = module().text("ABC").cmd("01");
  const answer = (command) => written.cmd(command).read("data");
  assert.deepEqual(["41", "42", "43", "43", "41", "80", "93"].map(answer), [1, 0x42, 0x42, 0x43, 3, 0x41, 0x20]);
  assert.deepEqual([written.read("cmd"), written.cmd("41").read("cmd")], [0, 1]);
  assert.deepEqual(written.text("\x0f\x13\v").cmd("40").text("A").glass(), module().text("A").glass());
});

Deno.test("fu209 ignores bad columns and unknown commands, with warnings", () => {
  const misused = module().text("A\x1b\x14B").cmd("14 94").text("C\x1b");
  misused.emulator.end();
  assert.deepEqual([misused.rows()[0], misused.warnings], ["ABC", ["address-range", "unknown-command", "cut-short"]]);
});
