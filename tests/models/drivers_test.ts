import assert from "node:assert/strict";
import * as fc from "fast-check";
import { cmd, data, Emulator } from "../../mod.ts";
import { anyAscii } from "../../src/fonts/any_ascii.ts";
import { dotsOfCharacter } from "../../src/fonts/charset.ts";
import { drawnGlyphs } from "../../src/fonts/drawn.ts";
import { findModel } from "../../src/models/registry.ts";
import { anyCycle, litDots, manyOf, MODEL_IDS, SEEDED, textRows } from "../support/modules.ts";

const textOn = (emulator) => textRows(emulator.glass()).map((row) => row.trimEnd());

function shown(model, ...rows) {
  const emulator = new Emulator(model);
  emulator.show(rows);
  return textOn(emulator).slice(0, rows.length);
}

const DATA_ONLY = { carries: (cycle) => cycle.register === "data" };

for (const model of MODEL_IDS) {
  const { rows, columns } = new Emulator(model).model;
  // No more accented letters than the module with the fewest slots can hold.
  const beyondAscii = { cd5220: "½éñ", ba63: "", ba66: "" }[model] ?? "ｱéñ";
  const alphabet = model === "fu209" ? "AB 019-[\\~" : `ab  Z9[\\~.${beyondAscii}`;
  const line = fc.oneof(
    fc.string({ unit: fc.constantFrom(...alphabet), maxLength: columns, size: "max" }),
    fc.constantFrom("", "Z".repeat(columns), "ZZ 9"),
  );
  const content = fc.array(line, { minLength: rows, maxLength: rows });

  for (const options of ["cu40026", "fu209"].includes(model) ? [{}, DATA_ONLY] : [{}]) {
    Deno.test(`${model}: driving from any screen to any other leaves the second${options.carries ? ", with data alone" : ""}`, async () => {
      await fc.assert(
        fc.property(content, content, fc.boolean(), (first, other, scrolls) => {
          const second = scrolls ? [...first.slice(1), other[0]] : other;
          const [driven, follower] = [new Emulator(model), new Emulator(model)];
          const cycles = [...driven.show(first, options), ...driven.show(second, options)];
          cycles.forEach((cycle) => follower.execute(cycle));
          assert.deepEqual(textOn(follower), second.map((row) => row.trimEnd()));
          assert.ok(cycles.every(options.carries ?? Boolean));
          assert.deepEqual(driven.show(second, options), []);
        }),
        SEEDED,
      );
    });
  }

  Deno.test(`${model}: the driver is still right after anyone else's cycles`, async () => {
    await fc.assert(
      fc.property(manyOf(anyCycle), content, (cycles, wanted) => {
        const emulator = new Emulator(model);
        cycles.forEach((cycle) => emulator.execute(cycle));
        emulator.show(wanted);
        assert.deepEqual(textOn(emulator), wanted.map((row) => row.trimEnd()));
      }),
      { ...SEEDED, numRuns: 300 },
    );
  });

  Deno.test(`${model}: no text acts as a command or shows as garbage`, async () => {
    await fc.assert(
      fc.property(
        fc.string({ unit: "binary", maxLength: 30 }),
        fc.string({ unit: "binary-ascii" }),
        (unicode, ascii) => {
          const emulator = new Emulator(model, { onWarning: ({ message }) => assert.fail(message) });
          emulator.show([ascii + unicode]);
          assert.doesNotMatch(textOn(emulator)[0], /[⓪-⓿①-⑦▒]/);
          assert.equal(textOn(emulator).slice(1).join(""), "");
        },
      ),
      SEEDED,
    );
  });
}

function cost(model, first, second, options?) {
  const emulator = new Emulator(model);
  emulator.show(first, options);
  return emulator.show(second, options);
}

Deno.test("drivers send only what changes", () => {
  assert.deepEqual(cost("cu16029", ["12:00:00", "x"], ["12:00:01", "x"]), [cmd(0x87), data(0x31)]);
  assert.deepEqual(cost("cu40026", ["12:00:00"], ["12:00:01"], DATA_ONLY), [data(0x08), data(0x31)]);
  assert.deepEqual(cost("fu209", ["12:00:00"], ["12:10:00"], DATA_ONLY), [data(0x1b), data(3), data(0x31)]);
  assert.deepEqual(cost("m0216", ["a full first row", "and the second"], []), [cmd(0x01)]);
});

Deno.test("drivers scroll in hardware where that is shorter", () => {
  const lines = Array.from({ length: 9 }, (_, index) => String(index).repeat(40));
  assert.ok(cost("cu40026", lines.slice(0, 2), lines.slice(1, 3)).length <= 45);
  assert.ok(cost("gu128x64", lines.slice(0, 8), lines.slice(1)).length <= 135);
});

Deno.test("Unicode goes to ROM codes where the module has them", () => {
  const codes = cost("cu16029", [], ["°äµ\\~アｱガ"]).map(({ byte }) => byte);
  assert.deepEqual(codes, [0xdf, 0xe1, 0xe4, 0x8c, 0x8e, 0xb1, 0xb1, 0xb6, 0xde]);
  assert.deepEqual(shown("cu40026", "Größe über Öl"), ["Größe über Öl"]);
});

Deno.test("other letters get slots while they last, and then lose their accents", () => {
  assert.deepEqual(shown("m0216", "éèêëàâîôûç", "e\u0301"), ["éèêëàâîôuc", "é"]);
  assert.deepEqual(shown("cu40026", "éèê"), ["éèe"]);
});

Deno.test("the rest is transliterated, or shows as a question mark", () => {
  assert.deepEqual(shown("cu40026", "Привет “x” \u{10FFFD} a\u200bb"), ['Privet "x" ? ab']);
  assert.deepEqual(shown("fu209", "café straße"), ["CAFE STRASSE"]);
});

Deno.test("fu209 attaches a point or comma to the character before it", () => {
  const emulator = new Emulator("fu209");
  emulator.show(["3.14, ok... .5"]);
  assert.deepEqual(emulator.glass().cells.slice(0, 11).map(({ text }) => text), [
    "3.",
    "1",
    "4,",
    " ",
    "O",
    "K.",
    ".",
    ".",
    " ",
    ".",
    "5",
  ]);
});

Deno.test("every drawn glyph reads back as itself", () => {
  for (const character of drawnGlyphs().keys()) {
    assert.ok(dotsOfCharacter(character) > 0);
    assert.deepEqual(shown("cu16029", character), [character]);
  }
});

Deno.test("a symbol takes one cell, drawn or as the nearest character, and no emoji is named", () => {
  assert.deepEqual(shown("cu16029", "✅❌⚠️❤️➡️⬆️ 🚀👩🏽‍💻🇩🇪⠋"), ["✓✗⚠♥→↑ ****"]);
  assert.deepEqual(shown("cu40026", "✅❌⚠️❤️➡️⬆️"), ["✓✗!*>^"]);
  assert.deepEqual(shown("fu209", "✅❌⚠️❤️➡️▂▌█ ok"), ["VX!*>_[█ OK"]);
  for (const [first, last] of [[0x2190, 0x21ff], [0x2580, 0x27bf], [0x2b00, 0x2b55], [0x1f300, 0x1faff]]) {
    const { driver } = findModel("cu40026");
    for (let code = first; code <= last; code++) {
      assert.equal(driver.shape(String.fromCodePoint(code), anyAscii).length, 1, code.toString(16));
    }
  }
});

Deno.test("block elements are drawn, or take the nearest pattern", () => {
  const heights = (model) => {
    const emulator = new Emulator(model);
    emulator.show(["▁▂▃▄▅▆█"]);
    return [0, 1, 2, 3, 4, 5, 6].map((cell) => litDots(emulator.glass()).filter(([x]) => x === 5 * cell).length);
  };
  assert.deepEqual(heights("cu16029"), [1, 2, 3, 4, 5, 6, 7]);
  assert.ok(heights("cu40026").every((height, cell) => Math.abs(height - cell - 1) <= 1));
});

Deno.test("Cyrillic and Greek are drawn where the slots cover a word, and otherwise the whole word is transliterated", () => {
  const rows = [
    "съешь же ещё этих",
    "мягких французских",
    "булок да выпей чаю",
    "ЖЁЛТЫЙ ЩИТ їжак",
    "Σφάλμα σύνδεσης",
    "ξεσκεπάζω ψυχή",
  ];
  assert.deepEqual(shown("gu128x64", ...rows), rows);
  assert.deepEqual(shown("cu16029", "Ошибка сети", "жёлудь"), ["Ошибка сети", "zhelud'"]);
  assert.deepEqual(shown("cu40026", "Ошибка сети, 10 kΩ"), ["Oshibka сети, 10 kO"]);
});

Deno.test("the ring prints as a degree sign unless it follows kana", () => {
  assert.deepEqual(shown("cu16029", "27°C パン"), ["27°C ﾊﾟﾝ"]);
});
