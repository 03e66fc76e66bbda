import assert from "node:assert/strict";
import * as fc from "fast-check";
import { data, Emulator } from "../../mod.ts";
import { CODE_PAGES, dotsInPage } from "../../src/fonts/code_pages.ts";
import { applyChanges, darkGlass, encodeChanges } from "../../src/sharing/glass_changes.ts";
import { EmulatorCore } from "../../src/models/emulator_core.ts";
import { planRestore } from "../../src/models/planner.ts";
import { findModel } from "../../src/models/registry.ts";
import { CD5220, ESC_POS } from "../../src/models/till/codes.ts";
import { ManualClock, manyOf, newDisplay, play, powerOn, rowsAfter, rowsOf, SEEDED } from "../support/modules.ts";
import { latin1 } from "../support/process.ts";

const TWENTY = "abcdefghijklmnopqrst";
const SETS = {
  cd5220: { commands: CD5220, modes: ["\x1b\x11", "\x1b\x12", "\x1b\x13"], goTo: "\x1bl", up: "\x1b[A" },
  dmd110: { commands: ESC_POS, modes: ["\x1f\x01", "\x1f\x02", "\x1f\x03"], goTo: "\x1f$", up: "\x1f\n" },
};

for (const [model, { commands, modes, goTo, up }] of Object.entries(SETS)) {
  Deno.test(`${model} does at each edge what its mode says`, () => {
    const slides = model === "dmd110";
    const [one, two] = [TWENTY, TWENTY.toUpperCase()];
    // From a cell, a move, and then the rows and the cursor in overwrite, vertical and horizontal mode.
    const edges = [
      [20, 1, "\t", [one, two, 2, 1], [one, two, 2, 1], [slides ? one.slice(1) : one, two, 1, 20]],
      [20, 2, "\t", [one, two, 1, 1], [two, "", 2, 1], [one, slides ? two.slice(1) : two, 2, 20]],
      [1, 2, "\b", [one, two, 1, 20], [one, two, 1, 20], [one, slides ? ` ${two.slice(0, -1)}` : two, 2, 1]],
      [1, 1, "\b", [one, two, 2, 20], ["", one, 1, 20], [slides ? ` ${one.slice(0, -1)}` : one, two, 1, 1]],
      [5, 2, "\n", [one, two, 1, 5], [two, "", 2, 5], [one, two, 2, 5]],
      [5, 1, up, [one, two, 2, 5], ["", one, 1, 5], [one, two, 1, 5]],
    ];
    for (const [x, y, move, ...results] of edges) {
      modes.forEach((mode, index) => {
        const module = powerOn(model).text(one + two + mode + goTo + String.fromCharCode(x, y) + move);
        assert.deepEqual([...module.rows(), ...module.position()], results[index]);
      });
    }
    assert.deepEqual(rowsAfter(model, modes[1] + one + two), [two, ""]);
    assert.deepEqual(rowsAfter(model, `${modes[2]}${one}uv`), [`${one.slice(2)}uv`, ""]);
  });

  Deno.test(`${model} drops what is unknown or out of range, and lets the printer's bytes pass`, () => {
    const module = powerOn(model).text(`a\x02b\x1bzc${goTo}\x15\x01d\x1b=1receipt\x0c\x1b@\x1b=\x02e\x1b`);
    module.emulator.end();
    assert.deepEqual(module.rows(), ["abcde", ""]);
    assert.deepEqual(module.warnings, ["unknown-command", "address-range", "cut-short"]);
  });

  Deno.test(`${model} takes glyphs as columns with bit 6 on top, several at a time`, () => {
    const module = powerOn(model).text("\x1b&\x01AB\x01\x40\x02\x00\x81\x1b%1AB\x1b?AA");
    assert.deepEqual(module.dots().filter(([x]) => x < 10).sort(), [[0, 0], [6, 6]]);
    assert.match(module.rows()[0], /^[^A][^B]A$/);
  });

  // Whole commands with likely arguments, which random bytes would hardly ever make.
  const argument = fc.oneof(
    fc.constantFrom(0, 1, 1, 1, 2, 2, 3, 5, 0x0d, 0x41, 0x47),
    fc.integer({ min: 0, max: 255 }),
  );
  const command = fc.oneof(
    fc.tuple(
      fc.constantFrom(...Object.values(commands.codes).flat().filter((code) => code !== "1F 28")),
      fc.array(argument, { maxLength: 7 }),
    )
      .map(([code, args]) => [...Uint8Array.fromHex(code.replaceAll(" ", "")), ...args]),
    fc.constantFrom(
      "\x1b&\x01AA\x02\x7f\x15\x1b%1",
      "\x1bW\x01\x01\x02\x01\x06\x02",
      "\x1bW\x01\x02\x06\x01",
      "ABA\x82 and more text",
    ).map((text) => [...latin1(text)]),
  );
  const after = (commands) => {
    const core = new EmulatorCore(findModel(model));
    core.writeData(Uint8Array.from(commands.flat()));
    return core;
  };

  Deno.test(`${model} is restored after any commands, and stays in step`, async () => {
    await fc.assert(
      fc.property(manyOf(command, 30), manyOf(command, 30), manyOf(command, 5), (wanted, leftover, later) => {
        const [emulator, real] = [after(wanted), after(leftover)];
        for (const cycle of planRestore(emulator, () => true)) real.execute(cycle);
        assert.deepEqual(real.glass(), emulator.glass());
        for (const module of [real, emulator]) module.writeData(Uint8Array.from(later.flat()));
        assert.deepEqual(real.glass(), emulator.glass());
      }),
      { ...SEEDED, numRuns: 500 },
    );
  });

  Deno.test(`${model}'s driver is right after any commands`, async () => {
    await fc.assert(
      fc.property(manyOf(command, 30), (commands) => {
        const emulator = new Emulator(model);
        emulator.write(Uint8Array.from(commands.flat()));
        emulator.show(["A #[café]", "27°C"]);
        assert.deepEqual(emulator.glass().cells, powerOn(model).text("A #[caf\x82]\r\n27\xf8C").glass().cells);
      }),
      { ...SEEDED, numRuns: 300 },
    );
  });

  Deno.test(`${model}'s driver keeps to the safe subset`, async () => {
    const display = newDisplay(model);
    const used = new Set();
    display.attach({ cycle: (cycle) => used.add(display.emulator.explain(cycle).replace(/:.*| ".*/, "")) });
    await play(
      display,
      "row 1 Łódź: 3 €, café\nbar 2 37\nbrightness 40\nspark 1 1 2 3 4\nbig 1 12:45\nblink x\nsleep 2s\noff\non",
    );
    const safe = [
      "a command follows",
      "clear and go home",
      "initialise",
      "overwrite mode",
      "cursor",
      "national set",
      "code page",
      "go to",
      "write",
      "brightness",
    ];
    const glyphs = model === "dmd110" ? ["define glyphs", "user glyphs", "delete a glyph"] : [];
    assert.deepEqual(used.difference(new Set([...safe, ...glyphs])), new Set());
    assert.equal(used.has("define glyphs"), model === "dmd110");
  });
}

Deno.test("cd5220 spells what page 437 lacks, and draws gauges with its blocks", async () => {
  assert.deepEqual(rowsOf((await play("cd5220", "row 1 Łódź 3 € ½ µs Привет\nbar 2 13")).glass()), [
    "Lódz 3 EUR ½ µs Priv",
    "██▌",
  ]);
  assert.deepEqual(rowsOf((await play("dmd110", "row 1 Łódź 3 € ½ µs Привет")).glass())[0], "Łódź 3 € ½ µs Привет");
});

Deno.test("cd5220 heeds only strings and clearing in string mode", () => {
  assert.deepEqual(rowsAfter("cd5220", `\x1bQB${TWENTY}uv\rlost\x1b@\x1bl\x01\x01\x1bQAtop\r`), ["top", TWENTY]);
  assert.deepEqual(rowsAfter("cd5220", "\x1bQAtop\r\x1bQBlow\r\x18new"), ["new", "low"]);
});

Deno.test("cd5220's marquee enters from the right a step a second, until the next command", () => {
  const module = powerOn("cd5220").text("\nlow").wait(500).text("\x1bQDSale\r");
  const rowAfter = (ms) => module.wait(ms).rows()[0];
  assert.deepEqual([0, 999, 1, 19_000, 3000, 1000].map(rowAfter), [
    "S".padStart(20),
    "S".padStart(20),
    "Sa".padStart(20),
    "ale",
    "",
    "S".padStart(20),
  ]);
  assert.deepEqual(module.text("\tx").wait(5000).rows(), [" x", "low"]);
});

Deno.test("dmd110's clock runs on while it is hidden", () => {
  const module = powerOn("dmd110").text("gone\x1fT\x17\x3bOpen").wait(59_000);
  assert.deepEqual(module.rows(), ["Open", "23:59:59".padStart(20)]);
  assert.deepEqual(module.text("\n").wait(2000).rows(), ["Open", ""]);
  assert.deepEqual(module.text("\x1fUo").rows(), ["open", "00:00:01".padStart(20)]);
  assert.deepEqual(module.text("\x0c").rows(), ["", ""]);
});

Deno.test("a display tells its sinks of each step that the module makes by itself, and then rests", async () => {
  const display = newDisplay("dmd110", { clock: new ManualClock() });
  const seen = [];
  display.attach({ flush: () => seen.push(rowsOf(display.glass())[1].trim()) });
  display.sendData(latin1("\x1fT\x0c\x22"));
  await display.clock.advance(2500, 100);
  display.sendData(latin1("\x0c"));
  await display.clock.advance(2500, 100);
  assert.deepEqual(seen, ["12:34:00", "12:34:01", "12:34:02", ""]);
});

Deno.test("dmd110's windows bound moves and clearing, and may not overlap", () => {
  const windows = `${TWENTY}\x1bW\x01\x01\x03\x01\x05\x02\x1bW\x02\x01\x05\x01\x09\x01`;
  assert.deepEqual(rowsAfter("dmd110", `${windows}\x1f$\x04\x01\x0c1234567`), ["ab723fghijklmnopqrst", "  456"]);
  assert.deepEqual(rowsAfter("dmd110", `${windows}\x1f$\x07\x01\r!`), [`!${TWENTY.slice(1)}`, ""]);
});

Deno.test("dmd110 blinks at the rate that it is given, in a mirror too, and reverses", () => {
  const module = powerOn("dmd110").text("\x1fr\x01 \x1fr\x00 \x1fE\x04");
  assert.deepEqual([module.dots().length, module.glass().phaseMs, module.glass().cells[0].blinks], [35, 200, true]);
  const [dark, blinking] = [darkGlass(findModel("dmd110")), module.glass()];
  const mirrored = applyChanges(dark, encodeChanges(dark, blinking));
  assert.deepEqual(mirrored, blinking);
  assert.deepEqual(applyChanges(mirrored, encodeChanges(mirrored, module.text("\x1fE\xff").glass())), module.glass());
  assert.deepEqual([module.glass().on, module.dots()], [false, []]);
});

Deno.test("what is not emulated is parsed, explained and skipped", () => {
  const skipped = "\x1f:macro\x0c\x1f:\x1f^AB\x1f@\x1f#1A\x1fv1\x1f(E\x02\x08" + "x".repeat(0x802);
  assert.deepEqual(rowsAfter("dmd110", `a${skipped}b\x1f.c`), ["abc", ""]);
  assert.deepEqual(rowsAfter("cd5220", "a\x1bs\x01\x1bd\x01b"), ["ab", ""]);
  assert.equal(powerOn("dmd110").text("\x1f").emulator.explain(data(0x40)), "self test (not emulated: skipped)");
});

Deno.test("every character of every code page has dots of its own, and can be mirrored", () => {
  for (const page of Object.values(CODE_PAGES)) {
    assert.equal(page.length, 128);
    for (const text of page.replaceAll(" ", "")) {
      assert.ok(dotsInPage(text) > 0 && dotsInPage(text) !== dotsInPage("?"), text);
    }
    const dark = darkGlass(findModel("dmd110"));
    for (const text of page) {
      const glass = { ...dark, cells: dark.cells.with(0, { text, shape: 1, blinks: false }) };
      assert.deepEqual(applyChanges(dark, encodeChanges(dark, glass)), glass);
    }
  }
});
