import assert from "node:assert/strict";
import { powerOn, rowsAfter } from "../support/modules.ts";

const module = () => powerOn("cu40026");
const define = (code, pattern = "\x01\x04\x00\x09\x40") => `\x1b${code}${pattern}`;

Deno.test("cu40026 moves the cursor with BS, HT, LF, HM and CR, wrapping under DC1", () => {
  const moves = [
    ["28", "\b", [1, 40]],
    ["00", "\b", [2, 40]],
    ["27", "\t", [2, 1]],
    ["4F", "\t", [1, 1]],
    ["05", "\n", [2, 6]],
    ["2D", "\n", [1, 6]],
    ["2D", "\v", [1, 1]],
    ["2D", "\r", [2, 1]],
  ];
  for (const [from, code, to] of moves) assert.deepEqual(module().cmd(from).text(code).position(), to);
});

Deno.test("cu40026 keeps the column when a line feed scrolls", () => {
  assert.deepEqual(rowsAfter("cu40026", "\x12one\ntwo\nx"), ["   two", "      x"]);
});

Deno.test("cu40026 scrolls on HT at the last cell under DC2, and DC1 ends that", () => {
  assert.deepEqual(module().text("\x12\nlow").cmd("4F").text("\tx").rows(), ["low", "x"]);
  assert.deepEqual(module().text("\x12\x11\nlow").cmd("4F").text("\tx").rows(), ["x", "low"]);
});

Deno.test("cu40026 clears and goes home on CLR", () => {
  assert.deepEqual(rowsAfter("cu40026", "one\ntwo\fx"), ["x", ""]);
});

Deno.test("cu40026 has four cursors", () => {
  assert.deepEqual([..."\x13\x14\x15\x16"].map((code) => module().text(`\x15${code}`).glass().cursor.style), [
    "underline",
    "block",
    "off",
    "blink",
  ]);
});

Deno.test("cu40026 has five fonts, which cells on the glass follow", () => {
  assert.deepEqual([..."\x1c\x1d\x1e\x1f\x1a"].map((code) => rowsAfter("cu40026", `\x1f#[\\]^{|}~${code}`)[0]), [
    "£ÆØÅ^æøå~",
    "£[\\]^{|}~",
    "£ÄÖÅÜäöåü",
    "£ÄÖ]Üäöüß",
    "#[\\]^{|}~",
  ]);
});

Deno.test("cu40026 maps every bit of a user font to the datasheet's dot", () => {
  const table =
    "23 15 22 16 21 17 20 18 27 11 26 12 25 13 24 14 31 9 30 - 29 - 28 10 35 5 34 6 33 7 32 8 - 3 - 2 19 1 UL 4";
  table.split(" ").forEach((dot, bit) => {
    const pattern = String.fromCharCode(...[0, 1, 2, 3, 4].map((byte) => byte === bit >> 3 ? 0x80 >> bit % 8 : 0));
    const numbers = module().text(`\x15${define("\x80", pattern)}\x80`).dots().map(([x, y]) => 5 * y + x + 1);
    assert.deepEqual(numbers, dot === "-" ? [] : dot === "UL" ? [36, 37, 38, 39, 40] : [Number(dot)]);
  });
});

Deno.test("cu40026 keeps two user fonts: a third evicts the oldest, and a repeat replaces in place", () => {
  assert.equal(rowsAfter("cu40026", `ABC${define("A")}${define("B")}${define("A")}`)[0], "⓪①C");
  assert.equal(rowsAfter("cu40026", `ABC${define("A")}${define("B")}${define("A")}${define("C")}`)[0], "A①⓪");
});

Deno.test("cu40026 shows a control code that has a user font", () => {
  assert.equal(rowsAfter("cu40026", `a${define("\f")}\f`)[0], "a⓪");
});

Deno.test("cu40026 ignores a cursor position past the glass and an unused control code, with warnings", () => {
  const misused = module().text("a").cmd("52").text("\x07b\x7f\xe0c");
  assert.deepEqual([misused.rows()[0], misused.warnings], ["ab  c", ["address-range", "unknown-command"]]);
});

Deno.test("cu40026 command 50 restores the power-on state", () => {
  const reset = module().text(`\x12\x15\x1f\x0e${define("[")}old`).cmd("50");
  assert.deepEqual(reset.glass(), module().glass());
  assert.equal(reset.text("[").rows()[0], "[");
});

Deno.test("cu40026 has its cursor position ready 120 us after command 51", () => {
  const asked = module().cmd("2A").wait(1).cmd("51");
  assert.deepEqual([asked.read("cmd"), asked.wait(0.12).read("cmd"), asked.read("data"), asked.read("cmd")], [
    2,
    1,
    0x2a,
    0,
  ]);
});

Deno.test("cu40026 is busy for the times of section 13", () => {
  const times = [
    ["", "a", 250],
    ["\x12", "a", 600],
    ["", "\t", 300],
    ["\x12", "\n", 600],
    ["", "\r", 230],
    ["", "\f", 600],
    ["", "\x13", 200],
    ["", "\x1c", 180],
    ["", "\x1b", 180],
    ["\x1b", "a", 150],
    ["\x0e", "a", 3750],
  ];
  for (const [before, code, us] of times) {
    const busy = module().text(before).wait(100).text(code).wait((us - 1) / 1000);
    assert.deepEqual([busy.read("cmd"), busy.wait(0.001).read("cmd")], [2, 0], JSON.stringify([before, code]));
  }
});

Deno.test("cu40026's driver sends the German font's own codes, and never its pound sign for #", () => {
  const sent = powerOn("cu40026").emulator.show(["Übergröße #1"]).map(({ byte }) => String.fromCharCode(byte)).join("");
  assert.ok(sent.includes("^bergr|~e") && !sent.includes(" #"));
});
