import assert from "node:assert/strict";
import * as fc from "fast-check";
import { Emulator, toDots } from "../../mod.ts";
import { Skipped } from "../../src/script/skipped.ts";
import {
  litDots,
  ManualClock,
  manyOf,
  MODEL_IDS,
  newDisplay,
  newLog,
  play,
  rowsOf,
  SEEDED,
} from "../support/modules.ts";

const rows = async (model, script) => rowsOf((await play(model, script)).glass());
const TITLE = "abcdefghijklmnopqrstuvwxyz";

for (const model of MODEL_IDS) {
  const { rows: height, columns, kind } = new Emulator(model).model;
  const text = fc.string({ unit: fc.constantFrom(..."ab 9.é♥▄ж"), maxLength: 50 });
  const number = fc.constantFrom("0", "33", "100", "900", "-5", "nan");
  const statement = fc.oneof(
    fc.tuple(fc.constantFrom("row", "center", "right", "ticker", "marquee"), text).map(([word, text]) =>
      `${word} f ${text}`
    ),
    fc.tuple(fc.constantFrom("bar", "plot"), number).map(([word, value]) => `${word} f ${value}`),
    manyOf(number, 50).map((values) => `spark f ${values.join(" ")}`),
    fc.constantFrom("sleep 1.5s", "scale f 20 40"),
  );
  const field = fc.tuple(
    fc.integer({ min: 1, max: height }),
    fc.integer({ min: 1, max: columns }),
    fc.integer({ min: 1, max: 45 }),
  );

  Deno.test(`${model}: drawing in a field never changes a cell outside it`, async () => {
    const background = Array.from({ length: height }, (_, row) => `row ${row + 1} ${"Xy#".repeat(20)}\n`).join("");
    await fc.assert(
      fc.asyncProperty(field, manyOf(statement, 4), async ([row, column, width], statements) => {
        const isOutside = (y, x) =>
          y !== row - 1 || Math.min(x, columns - 1) < column - 1 || Math.min(x, columns - 1) >= column - 1 + width;
        const outside = (glass) =>
          kind === "graphic"
            ? toDots(glass).flatMap((dots, y) => dots.filter((_, x) => isOutside(y >> 3, Math.floor(x / 6)))).join()
            : glass.cells.filter((_, index) => isOutside(Math.floor(index / columns), index % columns));
        const after = await play(model, `${background}field f ${row} ${column} ${width}\n${statements.join("\n")}`);
        assert.deepEqual(outside(after.glass()), outside((await play(model, background)).glass()));
      }),
      { ...SEEDED, numRuns: 25 },
    );
  });
}

Deno.test("a field is cut to the glass, outlives clear, and is named in any case", async () => {
  assert.deepEqual(await rows("m0216", 'field End 2 13 99\nclear\nright END ab\nexpect end "  ab"'), [
    "",
    "              ab",
  ]);
  assert.match((await play("fu209", "field f 2 1 5\nrow f x")).warnings[0], /row 2 is out of range/);
});

Deno.test("a ticker scrolls at the script's speed, and the same text again does not restart it", async () => {
  const start = `field t 1 3 8\nspeed 50ms\nticker t ${TITLE}\nsleep 600ms\n`;
  assert.deepEqual(await rows("m0216", start), ["  defghijk", ""]);
  assert.deepEqual(await rows("m0216", `${start}field t 1 3 8\nticker t ${TITLE}\nsleep 50ms`), ["  efghijkl", ""]);
  assert.deepEqual(await rows("m0216", `${start}ticker t ${TITLE}!\nsleep 50ms`), ["  abcdefgh", ""]);
  assert.deepEqual(await rows("m0216", `${start}cmd C0\ndata 78\nsleep 50ms`), ["  efghijkl", "x"]);
});

Deno.test("whatever is drawn over a ticker ends it", async () => {
  for (
    const over of [
      "at 1 5\nprint x",
      "clear",
      "field f 1 9 1\nbar f 100",
      "dot 30 3",
      "erase 0 0 9 9",
      "cmd 5F",
      "reset\nprint x",
    ]
  ) {
    const script = `ticker 1 ${TITLE}\n${over}\n`;
    assert.deepEqual(await rows("gu128x64", `${script}sleep 1200ms`), await rows("gu128x64", script), over);
  }
});

Deno.test("a ticker slows down with the line, and text that fits or is switched off sets no timer", async () => {
  const clock = new ManualClock();
  const display = newDisplay("fu209", { clock });
  let [freeAt, steps] = [0, 0];
  display.attach({ flush: () => (steps++, freeAt = clock.now() + 400), ready: () => clock.until(freeAt) });
  play(display, `ticker 1 ${TITLE.repeat(4)}\nwait`);
  await clock.advance(6000, 10);
  assert.ok(steps >= 10 && steps <= 15, String(steps));

  for (const script of ["ticker 1 short", `ticker 1 ${TITLE}\noff`]) {
    const still = newDisplay("fu209", { clock: new ManualClock() });
    await play(still, script, { keeps: true });
    let draws = 0;
    still.show = () => draws++;
    await still.clock.advance(3000, 100);
    assert.equal(draws, 0);
  }
});

Deno.test("a plot adds at the right, leaves gaps, goes on from a sparkline, and starts again after clear", async () => {
  const start = "field p 1 1 4\nscale p 0 7\n";
  assert.deepEqual(await rows("fu209", `${start}plot p 7\nplot p N/A\nplot p 1\nplot p 4\nplot p 70`), [" _=█"]);
  assert.deepEqual(await rows("fu209", `${start}spark p 7 1\nrow 1 label\nplot p 4`), [" █_=L"]);
  assert.deepEqual(await rows("fu209", `${start}plot p 7\nclear\nplot p 4`), ["   ="]);
});

Deno.test("numbers are taken as shells print them", async () => {
  const length = async (value, scale = "") =>
    litDots((await play("cu40026", `${scale}\nbar 1 ${value}`)).glass()).length / 7;
  for (const value of ["45,5", "45.5%", "45,5 %", "4.55e1", "\x1b[1;32m45.5\x1b(B\x1b[m", "45.5\0\0"]) {
    assert.equal(await length(value), 91, value);
  }
  for (const value of ["", "nan", "-nan", "NULL", "N/A", "%", '""', "# none"]) {
    assert.equal(await length(value), 0, value);
  }
  for (const value of ["1,234.5", "1.234,5"]) assert.equal(await length(value, "scale 1 0 2469"), 100, value);
  assert.equal((await play("fu209", "sleep 0,5\nsleep 2")).clock.now(), 2500);
});

Deno.test("text that is not one quoted string is bare, and data keeps its escape sequences", async () => {
  assert.deepEqual(await rows("cu40026", 'row 1 "a" and "b"\nrow 2 "open'), ['"a" and "b"', '"open']);
  assert.deepEqual(await rows("cu40026", 'row 1 "\\e[31mred\\e[0m"'), ["red", ""]);
  assert.equal((await rows("fu209", 'data "\x1b[mX"'))[0], "MX");
});

Deno.test("big digits take the largest font that fits, and fall back to plain text", async () => {
  const width = async (model, text) => {
    const xs = litDots((await play(model, `big 1 ${text}`)).glass()).map(([x]) => x);
    return Math.floor(Math.max(...xs) / 5) - Math.floor(Math.min(...xs) / 5) + 1;
  };
  assert.deepEqual([
    await width("m0216", "08:00"),
    await width("m0216", "08:00:00"),
    await width("cu20025", "08:00:00"),
  ], [15, 14, 17]);
  for (
    const [model, text] of [["cu40026", "20:36"], ["cd5220", "20:36"], ["m0216", "2026-03-03"], ["dmd110", "123456789"]]
  ) {
    assert.deepEqual((await rows(model, `big 1 ${text}`)).map((row) => row.trim()), [text, ""]);
  }
  assert.deepEqual([await rows("fu209", "big 1 12.5"), await rows("m0216", "big 2 42")], [["        12.5"], [
    "",
    "       42",
  ]]);
  for (const model of ["dmd110", "cu16029", "gu128x64"]) {
    for (const around of ["", "00:00:0"]) {
      const shapes = await Promise.all(
        [..."0123456789"].map(async (digit) => String(litDots((await play(model, `big 1 ${around}${digit}`)).glass()))),
      );
      assert.equal(new Set(shapes).size, 10);
    }
  }
});

Deno.test("big text on a bitmap is centred, two rows high and within its field", async () => {
  const dots = litDots((await play("gu128x64", "field f 3 3 10\nbig f HH")).glass());
  const span = (axis) => [Math.min, Math.max].map((end) => end(...dots.map((dot) => dot[axis])));
  assert.deepEqual([span(0), span(1)], [[31, 52], [16, 29]]);
});

Deno.test("erase darkens text too, and only its own rectangle", async () => {
  const whole = litDots((await play("gu128x64", "row 1 HH")).glass());
  assert.deepEqual(
    litDots((await play("gu128x64", "row 1 HH\nerase 2 -9 5 13")).glass()),
    whole.filter(([x, y]) => x < 2 || x > 6 || y > 3),
  );
});

Deno.test("bad statements are skipped and reported once each, even in a repeat, and a failed expect is not", async () => {
  const reports = [];
  const skipped = new Skipped(({ message }) => reports.push(message));
  const script = `pirnt a\npirnt b\nrepeat 2\ndot 1 1\nbar x 1\nprint c\nend\nprint ${
    "x".repeat(600_000)
  } clear\nprint d\nrepeat 1`;
  const display = await play("m0216", script, { onError: skipped.skip });
  assert.deepEqual(rowsOf(display.glass()), ["ccd", ""]);
  assert.deepEqual(reports.map((text) => Number(text.split(":")[1])), [1, 4, 5, 8, 10]);
  assert.equal(skipped.failure.message, "7 statements were skipped");
  await assert.rejects(play("m0216", "expect 1 x", { onError: skipped.skip }), /expected "x"/);
});

Deno.test("a log line takes the glass and ends the tickers, and the fields keep their names", async () => {
  const panel = newLog("m0216");
  await panel.after(10);
  await play(panel.display, `field t 1 1 8\nfield n 2 15 2\nticker t ${TITLE}`, { keeps: true });
  assert.deepEqual(await panel.after(1200), ["defghijk", ""]);
  assert.deepEqual(await panel.add("backup done\n"), ["backup done", ""]);
  await play(panel.display, "right n 3", { keeps: true });
  assert.deepEqual(await panel.after(2000), ["backup done", "               3"]);
});

Deno.test("a ticker's steps keep their beat when each is a little late", async () => {
  const clock = new ManualClock();
  const display = newDisplay("fu209", { clock });
  const times = [];
  display.attach({ flush: () => times.push(clock.now()), ready: () => clock.until(clock.now() + 7) });
  play(display, `ticker 1 ${"abcdefghij".repeat(9)}\nsleep 3s`);
  await clock.advance(2500);
  assert.equal(Math.round(times.at(-1) - times.at(-11)), 1000);
});
