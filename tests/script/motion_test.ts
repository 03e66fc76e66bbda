// Spectra, frames, video and gliding text.
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { toDots } from "../../mod.ts";
import { contentSchema, contentToData } from "../../src/layers/page_data.ts";
import { validate } from "../../src/schemas.ts";
import { inPieces, ManualClock, MODEL_IDS, newDisplay, play, rowsOf, SEEDED } from "../support/modules.ts";
import { latin1 } from "../support/process.ts";

const dotsAfter = async (...args) => toDots((await play(...args)).glass());
const columnHeights = (dots) => dots[0].map((_, x) => dots.filter((row) => row[x]).length);
const heightsAfter = async (...args) => columnHeights(await dotsAfter(...args));
const cellHeights = async (...args) => (await heightsAfter(...args)).filter((_, x) => x % 5 === 0);
const times = (count, value) => Array(count).fill(value);

/** Each picture that a display shows, with its time. */
function watch(display, look = toDots) {
  const pictures = [];
  display.attach({ flush: () => pictures.push({ at: display.clock.now(), is: look(display.emulator.glass()) }) });
  return pictures;
}

Deno.test("a spectrum in dots has equal bars with a gap each, and is centred", async () => {
  const bar = (height) => [...times(45, height), 0];
  const heights = await heightsAfter("gu140x32", "spectrum 1-4 100 50 5");
  assert.deepEqual(heights, [0, ...bar(32), ...bar(16), ...bar(2), 0]);
  const dots = await dotsAfter("gu140x32", "area a 10 8 7 4\nspectrum a 50 100");
  assert.deepEqual(dots.slice(8, 12).map((row) => row.slice(10, 17).map(Number).join("")), [
    "0001100",
    "0001100",
    "1101100",
    "1101100",
  ]);
  assert.deepEqual((await heightsAfter("gu140x32", "spectrum 2 100 1")).slice(68, 71), [7, 0, 0]);
});

Deno.test("a spectrum in cells grows through its rows, which are cut to the glass", async () => {
  assert.deepEqual(
    await cellHeights("cu20045", "spectrum 1-4 100;50;30;0;nan;999;"),
    [0, ...[28, 14, 8, 0, 0, 28].flatMap((height) => times(3, height)), 0],
  );
  assert.deepEqual(await cellHeights("cu16029", "scale 1-2 0 14\nspectrum 1-9 9 3"), [...times(8, 9), ...times(8, 3)]);
  for (const model of MODEL_IDS) {
    const display = await play(model, "spectrum 1-4 100 0");
    assert.deepEqual(display.warnings, []);
    assert.match(rowsOf(display.glass()).join(""), /\S/);
  }
});

Deno.test("of too many values, a spectrum keeps the greatest of each few", async () => {
  const values = Array.from({ length: 40 }, (_, index) => index % 2 === 0 ? 0 : index === 21 ? 100 : 15);
  assert.deepEqual(await cellHeights("cu20045", `spectrum 4 ${values.join(" ")}`), [
    ...times(10, 1),
    7,
    ...times(9, 1),
  ]);
});

Deno.test("in a range, sparklines grow through the rows, and the rest takes the first or the area", async () => {
  assert.deepEqual((await cellHeights("cu20045", "spark 2-3 1; 2;;4")).slice(0, 5), [4, 7, 0, 14, 0]);
  assert.deepEqual((await cellHeights("cu20045", "plot 1-2 1\nplot 1-2 2")).slice(-3), [0, 7, 14]);
  assert.deepEqual(rowsOf((await play("cu16029", "row 2 stays\nrow 1-2 hi\nexpect 1-2 hi")).glass()), ["hi", "stays"]);
  assert.deepEqual(
    await dotsAfter("gu128x64", "center 2-4 Hi"),
    await dotsAfter("gu128x64", "area a 0 8 128 24\ncenter a Hi"),
  );
  assert.match((await play("cu16029", "spectrum 3-4 1")).warnings.join(), /row 3 is out of range/);
  await assert.rejects(play("cu16029", "row 2-1 x"), /goes down the glass/);
});

Deno.test("a range's scale and values are saved with its page", async () => {
  const first = await play("cu20045", "scale 1-4 0 28\nplot 1-4 20");
  const second = newDisplay("cu20045");
  const saved = JSON.parse(JSON.stringify(contentToData(first.main.content, first.model)));
  await play(second, "");
  Object.assign(second.main.content, validate(contentSchema(second.model), saved));
  assert.deepEqual((await cellHeights(second, "plot 1-4 9", { keeps: true })).slice(-2), [20, 9]);
});

Deno.test("a frame is one picture, even if it waits for a file or a table", async () => {
  const display = await play("gu140x32", "row 1 old");
  const pictures = watch(display);
  const files = { i: latin1("P1 1 1 1") };
  const body = "clear\nrow 1 Ελλάς 日本\nicon 2 i\nrepeat 2\nframe\nplot 3 1\nend\nend";
  await play(display, `frame\n${body}\nend`, { files, keeps: true });
  assert.deepEqual(pictures.map(({ is }) => is), [await dotsAfter("gu140x32", body, { files })]);
});

Deno.test("while a frame is unfinished, its page shows none of it, whatever else is drawn", async () => {
  const display = await play("gu140x32", "row 1 old");
  const old = toDots(display.glass());
  const { promise, resolve } = Promise.withResolvers();
  const playing = play(display, "frame\nclear\nicon 2 i\nend", { files: { i: promise }, keeps: true });
  await new Promise((resolve) => setTimeout(resolve));
  display.layers.setDim(50);
  assert.deepEqual(toDots(display.glass()), old);
  resolve(latin1("P1 1 1 1"));
  await playing;
  assert.notDeepEqual(toDots(display.glass()), old);
});

Deno.test("a frame that fails, has no end or is too long draws nothing", async () => {
  const display = await play("cu16029", "row 1 old");
  await assert.rejects(play(display, "frame\nclear\nrow nowhere x\nend", { keeps: true }), /no field is named/);
  await assert.rejects(play(display, "frame\nclear", { keeps: true }), /frame has no end, so none of it is drawn/);
  const errors = [];
  const long = `frame\n${`row 1 ${"x".repeat(60_000)}\n`.repeat(80)}end\nrow 2 after`;
  await play(display, long, { keeps: true, onError: ({ problem }) => errors.push(problem) });
  assert.deepEqual([errors, rowsOf(display.glass())], [["a frame can hold at most 4194304 characters"], [
    "old",
    "after",
  ]]);
});

Deno.test("what takes time or uses the bus is an error in a frame", async () => {
  const unfit = ["sleep 1", "type x", "marquee 1 x", "wait", "video v", "repeat forever\nend", "repeat 1\nwait\nend"];
  for (const line of [...unfit, "cmd 01", "data 41", "read cmd", "reset"]) {
    await assert.rejects(play("gu128x64", `frame\n${line}\nend`), /cannot be in a frame/);
  }
});

const TITLE = "area a 3 1 100 14\nticker a A title that is far too long";

Deno.test("a ticker goes on through frames that clear it and draw it again", async () => {
  const framed = `repeat 45\nframe\nclear\n${TITLE}\nend\nsleep 30ms\nend`;
  assert.deepEqual(await dotsAfter("gu140x32", framed), await dotsAfter("gu140x32", `${TITLE}\nsleep 1350ms`));
});

Deno.test("text in an area glides by dots, at 50 pictures a second, through the picture of each whole step", async () => {
  const wide = await dotsAfter("gu140x32", "area a 3 1 137 14\nticker a A title that is far too long");
  const shifted = (by) => wide.map((row) => row.slice(3 + by, 103 + by));
  for (const script of [`${TITLE}\nsleep 1100ms`, TITLE.replace("ticker", "marquee")]) {
    const display = await play("gu140x32", "");
    const pictures = watch(display, (glass) => toDots(glass).map((row) => row.slice(3, 103)));
    await play(display, script, { keeps: true });
    const moved = pictures.slice(1, 11);
    assert.deepEqual(
      moved.map(({ at }) => Math.round(at - pictures[0].at)),
      [...Array(10).keys()].map((n) => 920 + 20 * n),
    );
    assert.deepEqual(moved.map(({ is }) => is), [2, 5, 7, 10, 12, 14, 17, 19, 22, 24].map(shifted));
  }
});

Deno.test("on a slow port, gliding text skips pictures and keeps its speed", async () => {
  for (const script of [`${TITLE}\nsleep 2s`, TITLE.replace("ticker", "marquee")]) {
    const clock = new ManualClock();
    const display = newDisplay("gu140x32", { clock });
    let busy;
    display.attach({
      isPort: true,
      flush: () => busy ??= clock.until(clock.now() + 45).then(() => busy = undefined),
      ready: () => busy,
    });
    const pictures = watch(display);
    play(display, script);
    await clock.advance(1990);
    const wanted = [];
    for (let ms = 1780; ms < 2000; ms += 20) wanted.push(`${await dotsAfter("gu140x32", `${TITLE}\nsleep ${ms}ms`)}`);
    assert.ok(wanted.includes(`${pictures.at(-1).is}`));
    assert.ok(pictures.length > 15 && pictures.length < 30, `${pictures.length} pictures`);
  }
});

const pgm = (width, height, tone) =>
  `P5\n${width} ${height}\n255\n` +
  Array.from({ length: width * height }, (_, at) => String.fromCharCode(tone(at % width, at / width | 0))).join("");
const litCount = (dots) => dots.flat().filter(Boolean).length;

Deno.test("a video file shows a frame a step, in any of the three formats", async () => {
  const frames = [
    pgm(2, 1, (x) => x * 255),
    "P4 # bits\n2 1\n\x80",
    "\nP6\r2 1 65535 \xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff",
    "P5 2 1 4\n\x02\x00",
  ];
  const display = await play("gu128x64", "");
  const pictures = watch(
    display,
    (glass) => [0, 64].map((x) => litCount(toDots(glass).map((row) => row.slice(x, x + 64)))),
  );
  await play(display, "speed 40ms\nvideo v", { files: { v: latin1(frames.join("")) }, keeps: true });
  assert.deepEqual(pictures.map(({ at, is }) => [Math.round(at - pictures[0].at), ...is]), [
    [0, 0, 4096],
    [40, 4096, 0],
    [80, 4096, 4096],
    [120, 2048, 0],
  ]);
});

Deno.test("a video is the same in pieces of any size", async () => {
  const bytes = latin1(pgm(4, 2, () => 10) + pgm(8, 4, (x, y) => 32 + x * y * 10));
  const wanted = await dotsAfter("gu128x64", "video v", { files: { v: bytes } });
  await fc.assert(
    fc.asyncProperty(fc.integer({ min: 1, max: 70 }), async (size) => {
      assert.deepEqual(
        await dotsAfter("gu128x64", "video v", { files: { v: inPieces(bytes, size).values() } }),
        wanted,
      );
    }),
    { ...SEEDED, numRuns: 20 },
  );
});

Deno.test("what stands still in a video does not shimmer", async () => {
  const scene = (corner) => latin1(pgm(128, 64, (x, y) => x < 8 && y < 8 ? corner : 2 * x));
  const [dark, light] = await Promise.all(
    [0, 200].map((tone) => dotsAfter("gu128x64", "video v", { files: { v: scene(tone) } })),
  );
  assert.notDeepEqual(dark, light);
  assert.deepEqual(dark.slice(8), light.slice(8));
});

Deno.test("a video that cannot be played says why", async () => {
  const good = pgm(2, 1, () => 0);
  const failures = [
    ["\x89PNG", /not a stream of binary PBM, PGM or PPM/],
    ["P2 1 1 255 0", /not a stream/],
    ["", /has no frames/],
    ["P5 2 x", /frame 1 has a wrong header/],
    ["P5 2 1 0\n", /frame 1 has a wrong header/],
    [`${good}junk`, /frame 2 has a wrong header/],
    [`P5 #${"x".repeat(5000)}`, /wrong header/],
    ["P5 0 1 255\n", /no pixels/],
    ["P5 5000 5000 255\n", /5000x5000, and the limit/],
    ["P6 4000 4000 255\n", /larger than the limit/],
    [good + good.slice(0, -1), /last frame, number 2, is cut short/],
    [`${good}P5 2`, /cut short/],
  ];
  for (const [text, message] of failures) {
    await assert.rejects(play("gu128x64", "video v", { files: { v: latin1(text) } }), { message, exitStatus: 1 });
  }
  await assert.rejects(play("cu16029", "video v"), /needs a graphic module/);
});

Deno.test("bars that are one dot wide have no gap", async () => {
  const heights = await heightsAfter("gu140x32", "area a 0 0 3 8\nspectrum a 100 50 25");
  assert.deepEqual(heights.slice(0, 4), [8, 4, 2, 0]);
});

Deno.test("a video from a file takes a step for each frame, and one from a pipe no time of its own", async () => {
  const frames = [latin1("P4 8 1\n\xff"), latin1("P4 8 1\n\x0f")];
  const msOf = async (clip) => {
    const display = newDisplay("gu128x64");
    await play(display, "clear");
    const start = display.clock.now();
    await play(display, "speed 1s\nvideo clip", { files: { clip }, keeps: true });
    return Math.round((display.clock.now() - start) / 1000);
  };
  assert.deepEqual([await msOf(Uint8Array.from(frames.flatMap((frame) => [...frame]))), await msOf(frames.values())], [
    2,
    0,
  ]);
});

Deno.test("one sender's frame waits for another's, so neither is seen half drawn", async () => {
  const display = await play("cu16029", "clear");
  const pictures = watch(display, rowsOf);
  const frameOf = (text) => `frame\nrow 1 ${text}é\nrow 2 ${text}é\nend`;
  await Promise.all(["a", "b"].map((text) => play(display, frameOf(text), { keeps: true })));
  assert.deepEqual(pictures.map(({ is }) => is.join()), ["aé,aé", "bé,bé"]);
});
