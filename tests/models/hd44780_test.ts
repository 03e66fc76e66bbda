import assert from "node:assert/strict";
import { powerOn } from "../support/modules.ts";

const ALPHABET = "abcdefghijklmnopqrstuvwxyz0123456789ABCD";

for (const model of ["cu16029", "m0216"]) {
  const ready = () => powerOn(model).cmd("38 0C");
  const test = (name, fn) => Deno.test(`${model} ${name}`, fn);

  test("starts off, blank and at full brightness", () => {
    const { on, brightness, cursor } = powerOn(model).glass();
    assert.deepEqual([on, brightness, cursor], [false, 100, { row: 1, column: 1, style: "off" }]);
  });

  test("Clear blanks, goes home, undoes the shift and restores incrementing", () => {
    assert.deepEqual(ready().text("old").cmd("04 18 01").text("ab").rows(), ["ab", ""]);
  });

  test("Home undoes the shift, and keeps the text and the entry direction", () => {
    for (const home of ["02", "03"]) {
      const module = ready().text("abc").cmd(`04 18 ${home}`).text("X");
      assert.deepEqual([module.rows()[0], module.read("cmd")], ["Xbc", 0x67]);
    }
  });

  test("the four entry modes", () => {
    const after = (mode) => ready().cmd(`85 ${mode}`).text("ab").rows()[0];
    assert.deepEqual(["04", "05", "06", "07"].map(after), ["    ba", "      ba", "     ab", "   ab"]);
  });

  test("Display Control sets the cursor, and off keeps the text", () => {
    const styles = ["0C", "0D", "0E", "0F"].map((byte) => ready().cmd(byte).glass().cursor.style);
    assert.deepEqual(styles, ["off", "block", "underline", "both"]);
    const module = ready().text("hi").cmd("0A");
    assert.deepEqual(module.dots(), []);
    assert.deepEqual(module.cmd("0C").rows(), ["hi", ""]);
  });

  test("the four shifts", () => {
    const after = (shift) => ready().text("abc").cmd(shift);
    assert.deepEqual(["10", "14", "18", "1C"].map((shift) => [after(shift).rows()[0], after(shift).position()[1]]), [
      ["abc", 3],
      ["abc", 5],
      ["bc", 3],
      [" abc", 5],
    ]);
  });

  test("each line is a ring of 40", () => {
    assert.deepEqual(ready().text(ALPHABET + "second").cmd("1C 1C").rows(), ["CDabcdefghijklmn", "  second"]);
  });

  test("the address steps over the gaps, both ways", () => {
    const step = (commands) => ready().cmd(commands).read("cmd");
    assert.deepEqual(["A7 14", "E7 14", "C0 10", "80 10"].map(step), [0x40, 0x00, 0x27, 0x67]);
  });

  test("an address in a gap gives the next line, with a warning", () => {
    const module = ready().cmd("A8");
    assert.deepEqual([module.read("cmd"), module.cmd("E8").read("cmd"), module.warnings], [0x40, 0, ["address-range"]]);
  });

  test("CG RAM wraps at 64, never shifts the display, and hides the cursor", () => {
    const module = ready().text("a").cmd("07 7F").data("01 1F");
    assert.deepEqual([module.rows()[0], module.read("cmd"), module.position()], ["a", 1, null]);
    assert.equal(module.cmd("40").read("data"), 0x1f);
  });

  test("cells follow a change of their glyph, under both of its codes", () => {
    assert.deepEqual(ready().data("00 08").cmd("40").data("E1").dots(), [[4, 0], [9, 0]]);
  });

  test("only bit 4 of the eighth row lights the underline", () => {
    const lit = (row) => ready().data("00").cmd("47").data(row).dots().length;
    assert.deepEqual([lit("10"), lit("0F")], [5, 0]);
  });

  test("reading does not shift, and the first read after a write is stale", () => {
    const module = ready().text("ABCD").cmd("80").text("x").cmd("07");
    assert.deepEqual([module.read("data"), module.read("data"), module.rows()[0]], [0x78, 0x43, "xBCD"]);
  });

  test("the 4-bit bus takes and gives the high half first", () => {
    const module = powerOn(model).cmd("20 20 80 00 C0").data("4F 1F").cmd("80 00");
    assert.deepEqual([module.rows()[0], module.read("data"), module.read("data")], ["A", 0x40, 0x10]);
    assert.deepEqual([module.read("cmd"), module.read("cmd")], [0x00, 0x10]);
  });

  test("misuse is reported once a kind, some only at the end", () => {
    const module = powerOn(model).cmd("00 00").text("dark").cmd("28 00");
    assert.deepEqual(module.warnings, ["unknown-command"]);
    module.emulator.end();
    assert.deepEqual(module.warnings, ["unknown-command", "display-off", "cut-short"]);
  });

  test("text written before the display is switched on is no misuse", () => {
    const module = powerOn(model).text("early").cmd("0C");
    module.emulator.end();
    assert.deepEqual([module.rows()[0], module.warnings], ["early", []]);
  });
}

Deno.test("cu16029 takes brightness from the byte after Function Set, on either bus", () => {
  assert.deepEqual(["00", "01", "02", "FF"].map((byte) => powerOn("cu16029").cmd("38").data(byte).glass().brightness), [
    100,
    75,
    50,
    25,
  ]);
  assert.equal(powerOn("cu16029").cmd("20 20 80").data("00 20").glass().brightness, 50);
  assert.deepEqual(powerOn("cu16029").cmd("33 0C").text("A").cmd("C0").text("B").rows(), ["A", "B"]);
});

Deno.test("m0216 takes brightness from Function Set itself", () => {
  assert.deepEqual(["38", "39", "3A", "3B"].map((byte) => powerOn("m0216").cmd(byte).glass().brightness), [
    100,
    75,
    50,
    25,
  ]);
});

Deno.test("m0216 has one line of 80 when N is 0", () => {
  const module = powerOn("m0216").cmd("30 0C").text(ALPHABET + ALPHABET.toUpperCase());
  assert.deepEqual([module.read("cmd"), module.cmd("1C").rows()], [0, ["Dabcdefghijklmno", ""]]);
});

Deno.test("Clear keeps cu16029 busy for 2.3 ms and m0216 never, and a write meanwhile is carried out", () => {
  const module = powerOn("cu16029").cmd("0C 01").wait(2.2).text("A");
  assert.deepEqual([module.read("cmd"), module.wait(0.1).read("cmd"), module.rows()[0]], [0x81, 0x01, "A"]);
  assert.equal(powerOn("m0216").cmd("01").read("cmd"), 0);
});

Deno.test("the two ROMs differ in their i", () => {
  const top = (model) => powerOn(model).cmd("0C").text("i").dots()[0];
  assert.deepEqual([top("cu16029"), top("m0216")], [[2, 1], [2, 0]]);
});

Deno.test("cu20045 runs on from row 1 to 3, 2 and 4, and shifts rows 1 and 3 as one ring", () => {
  const module = powerOn("cu20045").cmd("0C").text([..."1324"].map((row) => row.repeat(20)).join(""));
  assert.deepEqual(module.rows().map((row) => row[0]), [..."1234"]);
  assert.deepEqual(module.cmd("18").rows().map((row) => row.slice(-2)), ["13", "24", "31", "42"]);
  assert.deepEqual(module.cmd("02 D4").position(), [4, 1]);
});

Deno.test("cu20045 has no underline, as a cursor or in a glyph, and its siblings have", () => {
  const lit = (model) => powerOn(model).cmd("0E 47").data("1F").cmd("80").data("00").dots().length;
  assert.deepEqual(["cu20045", "cu20025", "cu40025"].map(lit), [0, 10, 10]);
  assert.deepEqual(["0E", "0F"].map((control) => powerOn("cu20045").cmd(control).glass().cursor.style), [
    "off",
    "block",
  ]);
});

Deno.test("a reset forgets text that was written while the display was off", () => {
  const module = powerOn("cu16029").text("dark");
  module.emulator.execute({ type: "reset" });
  module.emulator.end();
  assert.deepEqual(module.warnings, []);
});
