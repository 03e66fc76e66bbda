import assert from "node:assert/strict";
import * as fc from "fast-check";
import { encode } from "fast-png";
import { readStatements } from "../../src/script/source.ts";
import { STATEMENTS } from "../../src/script/statements.ts";
import { chooseWire } from "../../src/wires/wire_registry.ts";
import {
  inPieces,
  litDots,
  ManualClock,
  manyOf,
  MODEL_IDS,
  newDisplay,
  play,
  rowsOf,
  SEEDED,
} from "../support/modules.ts";
import { bytesOf, latin1, ROOT } from "../support/process.ts";

const rows = async (model, script) => rowsOf((await play(model, script)).glass());
const dots = async (model, script, options?) => litDots((await play(model, script, options)).glass());

/** Each picture, with the time from the first. */
async function changesOf(model, script) {
  const display = newDisplay(model);
  const frames = [];
  display.attach({ flush: () => frames.push([display.clock.now(), rowsOf(display.glass())[0]]) });
  await play(display, script);
  return frames.slice(1).map(([time, row]) => [Math.round(time - frames[1][0]), row]);
}

Deno.test("text is quoted with escapes, or the bare rest of the line", async () => {
  assert.deepEqual(await rows("cu40026", 'ROW 1 a "b" \\n #42  \n  Row 2 " \\"q\\" \\\\ \\x41\\u{e9}" # comment'), [
    'a "b" \\n #42',
    ' "q" \\ Aé',
  ]);
});

Deno.test("print goes on to the next row, is cut at the end, and scrolls on a line feed", async () => {
  assert.deepEqual(await rows("cu16029", `at 1 15\nprint ${"abcdefghijklmnopqrstuvwxyz"}`), [
    "              ab",
    "cdefghijklmnopqr",
  ]);
  assert.deepEqual(await rows("cu16029", 'print "one\\n0123456789abcdef\\nthree"'), ["0123456789abcdef", "three"]);
});

Deno.test("printed text is never a command", async () => {
  assert.deepEqual(await rows("cu40026", 'row 2 keep\nrow 1 "a\\x0c\\e\\x1f["'), ["a ??[", "keep"]);
});

Deno.test("one script runs on all five, with a warning for a row that a module lacks", async () => {
  for (const model of MODEL_IDS) {
    const { warnings } = await play(
      model,
      "center 1 Hi\nright 1 café\nrow 2 more\nat 2 1\nprint x\nclear\nprint 27°C\nexpect 1 27°C",
    );
    assert.deepEqual(warnings, model === "fu209" ? ["test.vfd:3: row 2 is out of range: fu209 is 20x1"] : []);
  }
});

Deno.test("drawing and bus cycles build on each other, and reset needs a new start", async () => {
  assert.deepEqual(await rows("cu16029", 'print a\ndata "b" 63\nprint d\ncmd C0\nprint e'), ["abcd", "e"]);
  assert.deepEqual(await rows("cu16029", 'print a\nreset\ndata "b"'), ["", ""]);
  assert.deepEqual(await rows("cu16029", 'reset\ndata "b"\nprint c'), ["c", ""]);
  assert.deepEqual(await dots("gu128x64", "cmd 64 05 60 00\ndata 01\ndot 1 1"), [[5, 0], [1, 1]]);
});

Deno.test("type and marquee keep the time that speed sets", async () => {
  assert.deepEqual(await changesOf("cu16029", "speed 250us\nspeed 80ms\ntype abc\nprint d"), [[0, "a"], [80, "ab"], [
    160,
    "abc",
  ], [240, "abcd"]]);
  assert.deepEqual(await changesOf("cu16029", "marquee 1 0123456789abcdefGH"), [[0, "0123456789abcdef"], [
    1000,
    "123456789abcdefG",
  ], [1100, "23456789abcdefGH"]]);
});

Deno.test("a module without blink fields is blinked by the script, and ends lit", async () => {
  assert.deepEqual(await changesOf("cu40026", "blink hi\nsleep 1700ms"), [[0, "hi"], [500, ""], [1000, "hi"], [
    1500,
    "",
  ], [
    1700,
    "hi",
  ]]);
});

Deno.test("the time that statements take does not add up", async () => {
  const clock = new ManualClock();
  const display = newDisplay("fu209", { clock });
  const times = [];
  display.attach({ flush: () => times.push(clock.now()), ready: () => clock.until(clock.now() + 7) });
  const done = play(display, "repeat 20\nprint x\nsleep 100ms\nend");
  await clock.advance(2200);
  await done;
  assert.equal(times.at(-1) - times[2], 1800);
});

Deno.test("bars are right to the dot", async () => {
  for (const [model, width] of [["cu16029", 80], ["cu40026", 200], ["gu128x64", 128]]) {
    for (const percent of [0, 1.3, 37, 99, 140]) {
      assert.equal(
        (await dots(model, `bar 1 ${percent}%`)).length,
        7 * Math.round(Math.min(100, percent) * width / 100),
      );
    }
  }
  assert.deepEqual(await rows("fu209", "bar 1 18"), ["███["]);
});

Deno.test("sparklines have a height for each dot, or the nearest that two slots give", async () => {
  const heights = async (model) => {
    const lit = await dots(model, "spark 1 0 1 2 3 4 5 6 7");
    return Array.from(
      { length: 8 },
      (_, cell) => lit.filter(([x]) => x === cell * (model === "gu128x64" ? 6 : 5)).length,
    );
  };
  for (const model of ["m0216", "gu128x64"]) assert.deepEqual(await heights(model), [0, 1, 2, 3, 4, 5, 6, 7]);
  assert.ok((await heights("cu40026")).every((height, cell) => Math.abs(height - cell) <= 1));
});

Deno.test("gauges and text share the slots", async () => {
  const [text, gauge] = await rows("cu40026", "row 1 é è\nspark 2 1 2 3 4 5 6 7");
  assert.equal(text, "é e");
  assert.match(gauge, /[⓪①█]/);
});

Deno.test("a named glyph can be drawn in marks or hex, and used in quoted text", async () => {
  for (const pattern of ["x.... ..... ..... ..... ..... ..... ....# # comment", "10 00 00 00 00 00 01"]) {
    assert.deepEqual(await dots("cu16029", `glyph Mark ${pattern}\nprint " \\{mark}"`), [[5, 0], [9, 6]]);
  }
});

Deno.test("brightness, cursor and off take the nearest that a module has, or warn once", async () => {
  const result = async (model) => {
    const display = await play(model, "print x\nbrightness 60\nbrightness 60\ncursor blink\noff\non");
    const { brightness, cursor } = display.glass();
    return [brightness, cursor?.style, display.warnings.length, rowsOf(display.glass())[0] !== ""];
  };
  const wanted = {
    cu40026: [100, "blink", 2, true],
    cu16029: [50, "block", 0, true],
    m0216: [50, "block", 0, true],
    fu209: [100, "blink", 2, true],
    gu128x64: [62, undefined, 1, false],
    cd5220: [60, "block", 1, true],
    dmd110: [60, "block", 1, true],
  };
  for (const model in wanted) assert.deepEqual(await result(model), wanted[model], model);
  for (const model of MODEL_IDS) assert.equal((await rows(model, "print x\noff")).join(""), "");
});

Deno.test("figures are clipped to the glass, however far they reach", async () => {
  assert.equal((await dots("gu128x64", "box 1 1 4 3")).length, 10);
  assert.deepEqual(await dots("gu128x64", "box 126 62 999999999 9\ndot -1 0\ndot 128 0"), [[126, 62], [127, 62], [
    126,
    63,
  ]]);
  assert.deepEqual(
    await dots("gu128x64", "line 999999999 999999999 -999999999 -999999999"),
    Array.from({ length: 64 }, (_, at) => [at, at]),
  );
});

Deno.test("pictures of each kind are scaled to fit, centred and dithered", async () => {
  const show = (file) => dots("gu128x64", "image p", { files: { p: file } });
  const png = (options) => encode({ width: 2, height: 1, ...options });
  const leftHalf = [
    bytesOf("P1\r\n# made by hand\r\n2 1\r\n1 0\r\n"),
    Uint8Array.of(...bytesOf("P4 2 1\n"), 0x80),
    png({ channels: 1, data: Uint8Array.of(255, 0) }),
    png({ channels: 1, depth: 1, data: Uint8Array.of(0x80) }),
    png({ channels: 3, depth: 16, data: Uint16Array.of(65535, 65535, 65535, 0, 0, 0) }),
    png({ channels: 4, data: Uint8Array.of(255, 255, 255, 255, 255, 255, 255, 0) }),
    png({ channels: 1, data: Uint8Array.of(1, 0), palette: [[0, 0, 0], [255, 255, 255]] }),
  ];
  for (const file of leftHalf) {
    const lit = await show(file);
    assert.deepEqual([lit.length, lit.at(-1)], [4096, [63, 63]]);
  }
  const grey = await show(png({ width: 500, height: 500, channels: 1, data: new Uint8Array(250_000).fill(64) }));
  assert.ok(Math.abs(grey.length - 1024) < 40 && grey.every(([x]) => x >= 32 && x < 96));
});

Deno.test("a picture that is damaged, too large or of another kind is refused", async () => {
  const good = encode({ width: 64, height: 64, channels: 1, data: new Uint8Array(4096) });
  const files = [
    [good.slice(0, 50), /damaged/],
    [good.slice(0, 12), /damaged/],
    [bytesOf("P4 99999 99999\n"), /limit/],
    [bytesOf("P1 9 9 1"), /cut short/],
    [bytesOf("GIF89a"), /not a PNG, PBM, PGM or PPM/],
  ];
  for (const [file, reason] of files) await assert.rejects(play("gu128x64", "image p", { files: { p: file } }), reason);
});

Deno.test("an error gives its place, shows the line and suggests a cure", async () => {
  await assert.rejects(play("fu209", "clear\n  centre 1 x"), {
    message: 'test.vfd:2:3: unknown statement "centre"',
    hint: '  centre 1 x\n  ^\nDid you mean "center"?',
    exitStatus: 2,
  });
  const errors = {
    "row 1.5": /1:5: ROW must be a whole number/,
    "row x": /1:5: no field is named "x"/,
    "field 1a 1 1 1": /1:7: a field's name/,
    "scale 1 5 5": /must differ/,
    "bar 1 lots": /1:7: NUMBER must be a number/,
    "at 1": /COL is missing/,
    "speed 5": /1:7: "5" is not a duration/,
    'data "a': /1:6: the closing quote/,
    'print "a\\q"': /1:9: unknown escape/,
    'print "\\{x}"': /no glyph is named/,
    'data "é"': /only ASCII/,
    "cmd 100": /not a byte/,
    "clear now": /unexpected "now"/,
    "end": /no repeat/,
    "repeat 2": /no end/,
    "clear\nmodel fu209": /must be the first/,
    "dot 1 1": /needs a graphic module/,
    "constructor": /unknown statement/,
    "# vfd recording, format 2": /format 2/,
    ["repeat 1\n".repeat(33)]: /nest at most 32/,
    [`print ${"x".repeat(70_000)}`]: /at most 65536/,
  };
  for (const [script, message] of Object.entries(errors)) await assert.rejects(play("fu209", script), message);
});

Deno.test("a cycle that the wire cannot carry is an error on its line, but an opening reset is not", async () => {
  const display = newDisplay("cu40026");
  const wire = chooseWire(display.model, "plain", "drive");
  await assert.rejects(play(display, "reset\ndata 41\ncmd 28", { wire }), /3:1: the plain wire cannot carry "cmd 28"/);
  await assert.rejects(play(display, "data 41\nreset", { wire }), /2:1: .* "reset"/);
});

Deno.test("repeat forever ends on the virtual clock, and says so", async () => {
  const display = await play("cu16029", "repeat 0\nprint a\nend\nrepeat forever\nprint b\nend\nprint c");
  assert.equal(rowsOf(display.glass())[0], "b");
  assert.match(display.warnings[0], /^test.vfd:4: repeat forever ran once/);
});

Deno.test("a script parses the same in any encoding and line end, however it is split", async () => {
  const parse = async (chunks) => JSON.stringify(await Array.fromAsync(readStatements(chunks, { name: "x" })));
  const script = "#!/usr/bin/env -S vfd run\nrow 1 grün\n\nsleep 1s";
  const wanted = await parse([bytesOf(script)]);
  for (const end of ["\n", "\r\n", "\r"]) {
    const text = script.replaceAll("\n", end);
    for (const bytes of [Buffer.from(`\ufeff${text}`), Buffer.from(`\ufeff${text}`, "utf16le")]) {
      for (const size of [1, 2, 3, 999]) assert.equal(await parse(inPieces(new Uint8Array(bytes), size)), wanted);
    }
  }
});

Deno.test("any line either runs or gives a script error", async () => {
  const word = fc.oneof(
    fc.constantFrom("1", "2", "0", "-1", "9", "1ms", '"', '"a\\', "#", "1e99", "forever", "block", "data"),
    fc.string({ maxLength: 4 }),
  );
  const line = fc.tuple(
    fc.constantFrom(...[...STATEMENTS.keys()].filter((keyword) => keyword !== "image" && keyword !== "video")),
    manyOf(word, 4),
  ).map((parts) => parts.flat().join(" "));
  await fc.assert(
    fc.asyncProperty(
      fc.constantFrom(...MODEL_IDS),
      line,
      (model, text) => play(model, text).then(() => true, (error) => error.message.startsWith("test.vfd:1:")),
    ),
    { ...SEEDED, numRuns: 600 },
  );
});

Deno.test("a script catches up on a short delay, and goes on from where it is after a long one", async () => {
  for (const [delayMs, gaps] of [[250, [0, 50, 100]], [5000, [100, 100, 100]]]) {
    const clock = new ManualClock();
    const display = newDisplay("fu209", { clock });
    const times = [];
    let delay;
    const flush = () => {
      if (rowsOf(display.glass())[0] === "") return;
      if (times.push(clock.now()) === 1) delay = clock.until(clock.now() + delayMs);
    };
    display.attach({ flush, ready: () => delay });
    const done = play(display, "repeat 5\nprint x\nsleep 100ms\nend");
    await clock.advance(6000, 10);
    await done;
    assert.deepEqual([2, 3, 4].map((index) => Math.round(times[index] - times[index - 1])), gaps);
  }
});

Deno.test("a PNG that unpacks to far more than its pixels is refused", async () => {
  const pngOf = (side) => encode({ width: side, height: side, channels: 1, data: new Uint8Array(side * side) });
  const HEADER_BYTES = 33;
  const p = Uint8Array.from([...pngOf(2).subarray(0, HEADER_BYTES), ...pngOf(500).subarray(HEADER_BYTES)]);
  await assert.rejects(play("gu128x64", "image p", { files: { p } }), /damaged/);
});

Deno.test("the letters that are used most get the slots", async () => {
  assert.deepEqual(await rows("cu40026", "row 1 łőő ťťť"), ["lőő ťťť", ""]);
});

Deno.test("a read waits out the sleep that catching up has cut short", async () => {
  const clock = new ManualClock();
  const display = newDisplay("cu16029", { clock });
  display.attach({ ready: () => clock.now() === 30 ? clock.until(60) : undefined });
  const done = play(display, "sleep 30ms\ncmd 01\nsleep 5ms\nread cmd");
  await clock.advance(100);
  await done;
  assert.deepEqual(display.reads, [0]);
});

Deno.test("the table in docs/scripts.md has every statement, and no other", () => {
  const [, table] = Deno.readTextFileSync(`${ROOT}/docs/scripts.md`).split(/^## Statements$/m);
  const firstCells = table.match(/^\| `.*?\|/gm).join("");
  const documented = new Set(firstCells.match(/(?<=`)[a-z]+/g));
  assert.deepEqual([...documented].sort(), [...STATEMENTS.keys()].sort());
});

Deno.test("image takes each kind of Netpbm file, with comments", async () => {
  const files = [
    "P1 2 1 0 1",
    "P2\n# grey\n2 1\n15\n0 15\n",
    "P3 2 1 255 0 0 0 255 255 255",
    "P4 2 1\n\x40",
    "P5 2 1 255\n\x00\xff",
    "P5 2 1 65535\n\x00\x00\xff\xff",
    "P6 2 1 # colour\n255\n\x00\x00\x00\xff\xff\xff",
  ];
  for (const file of files) {
    const lit = litDots((await play("gu128x64", "image p", { files: { p: latin1(file) } })).glass());
    assert.deepEqual([lit.length, lit[0]], [4096, [64, 0]], file);
  }
});
