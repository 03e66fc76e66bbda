import assert from "node:assert/strict";
import { powerOn } from "../support/modules.ts";

function ready() {
  const module = powerOn("gu128x64").cmd("5F");
  for (let area = 0; area < 8; area++) module.cmd(`62 0${area}`).data("FF");
  return module.cmd("24 40");
}

/** Dots 0 and 1 in layer 0, and 1 and 2 in layer 1. */
const layered = () => ready().data("03").cmd("60 08").data("06");
const heights = (module) => module.dots().map(([, y]) => y);

Deno.test("gu128x64 merges its layers as the table of section 9.2 says", () => {
  const modes = {
    "24 40": [0, 1],
    "28 40": [1, 2],
    "2C 40": [0, 1, 2],
    "2C 48": [1],
    "2C 44": [0, 2],
    "24 4C": [1],
    "20 40": [],
    "2C 00": [],
  };
  for (const [command, lit] of Object.entries(modes)) assert.deepEqual(heights(layered().cmd(command)), lit, command);
});

Deno.test("gu128x64 reverses after the merge", () => {
  assert.equal(layered().cmd("2C 58").dots().length, 8192 - 1);
});

Deno.test("gu128x64 has sixteen brightness steps", () => {
  assert.deepEqual([..."0123456789ABCDEF"].map((step) => ready().cmd(`4${step}`).glass().brightness), [
    100,
    94,
    87,
    81,
    75,
    69,
    62,
    56,
    50,
    44,
    37,
    31,
    25,
    19,
    12,
    6,
  ]);
});

Deno.test("gu128x64 clears each half of GRAM, and HM zeroes the positions", () => {
  assert.deepEqual(["52", "56", "5A", "5E"].map((clear) => heights(layered().cmd(`2C 40 ${clear}`))), [
    [0, 1, 2],
    [1, 2],
    [0, 1],
    [],
  ]);
  assert.deepEqual(ready().cmd("64 09 60 02 70 05 BA 53").data("01").dots(), [[0, 0]]);
});

Deno.test("gu128x64 increments X, Y or both, each wrapping by itself", () => {
  const after = (mode) => ready().cmd(`2C 40 65 7F 61 0F ${mode}`).data("01 02").dots();
  assert.deepEqual(after("80"), [[127, 57]]);
  assert.deepEqual(after("84"), [[127, 56], [0, 57]]);
  assert.deepEqual(after("82"), [[127, 1], [127, 56]]);
  assert.deepEqual(after("86"), [[0, 1], [127, 56]]);
});

Deno.test("gu128x64 shifts up and down by 8, 1 and 2, and sideways to any column", () => {
  const after = (shift) => ready().cmd("64 05 60 02").data("01").cmd(shift).dots()[0];
  assert.deepEqual(["B0", "BA", "BC", "BE", "B2", "B4", "B6"].map((shift) => after(shift)[1]), [
    16,
    8,
    15,
    14,
    24,
    17,
    18,
  ]);
  assert.deepEqual([after("70 02"), after("7F 06")], [[3, 16], [127, 16]]);
});

Deno.test("gu128x64 reads back its start position", () => {
  const module = ready().cmd("70 15 B4 D7");
  assert.deepEqual([module.read("cmd"), module.read("cmd")], [127, 0x15]);
});

Deno.test("gu128x64 leaves a block in character mode dark, and says so at the end", () => {
  const module = ready().cmd("62 01").data("FD").cmd("24 50").data("01");
  module.emulator.end();
  const isInBlock = ([x, y]) => x >= 16 && x < 32 && y >= 8 && y < 16;
  assert.deepEqual([module.dots().length, module.dots().some(isInBlock), module.warnings], [8192 - 129, false, [
    "area-unset",
  ]]);
});

Deno.test("gu128x64 puts up with what real drivers do, and warns of the rest", () => {
  const module = ready().cmd("00 62 0E").data("FF").cmd("5F").data("01");
  assert.deepEqual([module.dots(), module.warnings], [[[0, 0]], []]);
  assert.deepEqual(module.cmd("FF 64 80 64").data("01").warnings, ["unknown-command", "address-range", "cut-short"]);
});
