import assert from "node:assert/strict";
import { encode } from "fast-png";
import * as fc from "fast-check";
import { toDots } from "../../mod.ts";
import { litDots, manyOf, newDisplay, play, SEEDED } from "../support/modules.ts";
import { bytesOf, run, scratch, testWith, vfd } from "../support/process.ts";

const greys = (width, ...data) =>
  encode({ width, height: data.length / width, data: Uint8Array.from(data), channels: 1, depth: 8 });
const FILES = {
  "corner.pbm": bytesOf("P1\n2 2\n1 0\n0 0\n"),
  "dim.png": greys(2, 90, 20, 20, 90),
  "greys.png": greys(3, 100, 128, 150),
};
/** All of a cell above its underline. */
const BLOCK = "glyph b 1F 1F 1F 1F 1F 1F 1F";

const dotsAfter = async (script, model = "gu140x32") => litDots((await play(model, script, { files: FILES })).glass());

/** Left, top, width and height. */
async function boundsAfter(script) {
  const dots = await dotsAfter(`${BLOCK}\n${script}`);
  const [xs, ys] = [0, 1].map((axis) => dots.map((dot) => dot[axis]));
  const [left, top] = [Math.min(...xs), Math.min(...ys)];
  return [left, top, Math.max(...xs) - left + 1, Math.max(...ys) - top + 1];
}

Deno.test("text in an area is as large as fits, needs no room for its last gaps, and leaves an odd dot below", async () => {
  const two = String.raw`a "\{b}\{b}"`;
  for (
    const [script, bounds] of [
      [`area a 3 5 33 21\nrow ${two}`, [3, 5, 33, 21]],
      [`area a 3 5 32 21\nrow ${two}`, [3, 8, 22, 14]],
      [`area a 3 5 33 20\nright ${two}`, [14, 8, 22, 14]],
      [`area a 3 5 33 20\ncenter ${two}`, [8, 8, 22, 14]],
      [`area a 3 5 33 20\nbig ${two}`, [8, 8, 22, 14]],
      [`area a 3 5 8 4\nright ${two}`, [3, 5, 8, 4]],
      [`area a 3 5 25 21\nticker ${two}`, [3, 5, 25, 21]],
      [`area a 130 -7 99 14\nright ${two}`, [130, 0, 10, 7]],
    ]
  ) assert.deepEqual(await boundsAfter(script), bounds, script);
});

Deno.test("gauges in an area go by the dot", async () => {
  assert.deepEqual(await boundsAfter("area a 3 5 50 11\nbar a 30"), [3, 5, 15, 11]);
  assert.deepEqual(await dotsAfter("area a 1 1 4 3\nspark a 3 0 1"), [[1, 1], [1, 2], [1, 3], [3, 3]]);
  const plots = "scale a 0 2\nplot a 2\nplot a 2\nplot a nan\nplot a 1";
  assert.deepEqual(await dotsAfter(`area a 1 1 3 2\n${plots}`), [[1, 1], [1, 2], [3, 2]]);
});

Deno.test("an icon of two tones is magnified and centred, and any other is dithered", async () => {
  assert.deepEqual(await boundsAfter("area a 10 0 11 7\nicon a corner.pbm"), [12, 0, 3, 3]);
  assert.deepEqual(await boundsAfter("icon 2 corner.pbm"), [66, 8, 4, 4]);
  assert.deepEqual(await dotsAfter("area a 0 0 3 3\nicon a dim.png"), [[0, 0], [1, 1]]);
  const { length } = await dotsAfter("area a 0 0 30 10\nicon a greys.png");
  assert.ok(length > 130 && length < 170, String(length));
});

Deno.test("invert turns over text and dots within its rectangle, and twice is not at all", async () => {
  const scene = "row 1 Hello\nbox 2 3 20 9";
  const before = toDots((await play("gu128x64", scene)).glass());
  const inverted = before.map((row, y) => row.map((lit, x) => lit !== (x >= 3 && x < 16 && y >= 2 && y < 11)));
  assert.deepEqual(toDots((await play("gu128x64", `${scene}\ninvert 3 2 13 9`)).glass()), inverted);
  assert.deepEqual(toDots((await play("gu128x64", `${scene}\ninvert 3 2 13 9\ninvert 3 2 13 9`)).glass()), before);
});

for (const model of ["gu128x64", "gu140x32", "gu112x16"]) {
  Deno.test(`${model}: drawing in an area replaces all of it and nothing else`, async () => {
    const text = fc.string({ unit: fc.constantFrom(..."ab 9.é♥▄ж"), maxLength: 20 });
    const statement = fc.oneof(
      fc.tuple(fc.constantFrom("row", "center", "right", "big", "ticker", "marquee"), text).map(([word, text]) =>
        `${word} a ${text}`
      ),
      fc.constantFrom("bar a 40", "spark a 1 5 2", "icon a corner.pbm", "icon a greys.png"),
    );
    const area = fc.tuple(fc.nat(100), fc.nat(12), fc.integer({ min: 1, max: 70 }), fc.integer({ min: 1, max: 30 }));
    const background = `row 1 ${"Xy#".repeat(8)}\nrow 2 ${"8".repeat(24)}\nline 0 0 111 15`;
    const plain = toDots((await play(model, background)).glass());
    await fc.assert(
      fc.asyncProperty(area, manyOf(statement, 3), statement, async ([left, top, width, height], earlier, last) => {
        const define = `speed 20ms\narea a ${left} ${top} ${width} ${height}`;
        const after = async (...lines) => toDots((await play(model, lines.join("\n"), { files: FILES })).glass());
        const alone = await after(define, last);
        const isInside = (x, y) => x >= left && x < left + width && y >= top && y < top + height;
        assert.deepEqual(
          await after(background, define, ...earlier, "bar a 100", last),
          plain.map((row, y) => row.map((lit, x) => isInside(x, y) ? alone[y][x] : lit)),
        );
        assert.ok(alone.every((row, y) => row.every((lit, x) => !lit || isInside(x, y))));
      }),
      { ...SEEDED, numRuns: 25 },
    );
  });
}

Deno.test("a ticker in an area reaches its end, goes on inside a frame, and ends when it is drawn over", async () => {
  const ticker = "area a 2 2 34 14\nticker a abcdef";
  const isStill = async (script) => {
    const display = await play(newDisplay("gu140x16"), `${ticker}\n${script}`, { keeps: true });
    const before = litDots(display.glass());
    await play(display, "sleep 1300ms", { keeps: true });
    return String(before) === String(litDots(display.glass()));
  };
  const scripts = [
    "box 1 1 36 16",
    "field f 1 7 3\nrow f x",
    "dot 5 5",
    "row 2 x",
    "invert 0 0 9 9",
    "area b 35 0 9 9\nbar b 0",
  ];
  assert.deepEqual(await Promise.all(scripts.map(isStill)), [false, false, true, true, true, true]);
  await play("gu140x16", "area a 2 2 34 14\nmarquee a abcdef\nexpect a def");
});

Deno.test("expect reads an area, and the new statements are refused on a character module", async () => {
  await play("gu140x32", "area a 0 0 90 21\nright a 12:45\nexpect a 12:45");
  await assert.rejects(
    play("gu140x32", "area a 0 0 90 21\nright a 12:45\nexpect a 12:46"),
    /area a does not show "12:46"/,
  );
  for (const script of ["area a 0 0 9 9", "icon 1 corner.pbm", "invert 0 0 9 9"]) {
    await assert.rejects(play("cu16029", script, { files: FILES }), /needs a graphic module/);
  }
  assert.match(
    (await play("gu140x16", "area a 0 16 9 9\nbar a 50")).warnings.join(),
    /off the glass: gu140x16 is 140x16/,
  );
});

testWith(
  ["qrencode", "zbarimg"],
  "a QR code drawn by icon can be scanned from the picture and from its PBM",
  async () => {
    using folder = scratch();
    const [code, picture] = [folder.file("code.png"), folder.file("saved.png")];
    await run(["qrencode", "--size=1", "--margin=2", "-o", code, "https://example.org"]);
    const scan = async (path) => (await run(["zbarimg", "--quiet", "--raw", "--nodbus", path])).stdout;
    const draw = ["-e", "area code 0 0 64 64", "-e", `icon code ${code}`];
    await vfd(["run", "-m", "gu140x32", ...draw, "--save", picture]);
    // A PBM has lit dots as black.
    const { stdout } = await vfd(["run", "-m", "gu128x64", ...draw, "-e", "invert 0 0 128 64", "--print", "pbm"]);
    assert.deepEqual(
      [await scan(picture), await scan(folder.file("a.pbm", stdout))],
      Array(2).fill("https://example.org\n"),
    );
  },
);
