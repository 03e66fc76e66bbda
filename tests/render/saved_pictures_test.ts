// Saved pictures, decoded by other people's code and held to the glass by the datasheets' measures alone.
import assert from "node:assert/strict";
import { decode, encode } from "fast-png";
import omggif from "omggif";
import { Emulator, toDots } from "../../mod.ts";
import { findModel } from "../../src/models/registry.ts";
import { encodeGif } from "../../src/render/gif.ts";
import { toPng } from "../../src/render/png.ts";
import { MODEL_IDS } from "../support/modules.ts";
import { ROOT } from "../support/process.ts";

/** From the picture's edge to the phosphor, in millimetres. */
const BORDER = { side: 12, top: 8.5 };
const LIT_GREEN = 170;
const GREEN = { theme: "green" };

/** The middle of each of a digit's segments, a to m, as shares of its width and height. */
// deno-fmt-ignore
const SEGMENT_MIDDLES = [
  [0.5, 0.03], [0.943, 0.27], [0.943, 0.73], [0.5, 0.97], [0.057, 0.73], [0.057, 0.27], [0.28, 0.5], [0.72, 0.5],
  [0.28, 0.265], [0.5, 0.27], [0.72, 0.265], [0.28, 0.735], [0.5, 0.73], [0.72, 0.735],
];

function glassWith(model, ...rows) {
  const emulator = new Emulator(model);
  emulator.show(rows);
  return emulator.glass();
}

/** Each dot or segment as its middle in millimetres and whether it is lit, and the phosphor's whole width. */
function phosphorOf(glass) {
  const { kind, columns, geometry: { dot, dotPitch, cellPitch } } = findModel(glass.model);
  if (kind === "segments") {
    const spots = glass.cells.flatMap(({ shape }, cell) =>
      SEGMENT_MIDDLES.map(([x, y], bit) => [cell * 8.4 + x * 4.95 + 0.9 * (1 - y), y * 9, Boolean(shape >> bit & 1)])
    );
    return { spots, width: 19 * 8.4 + 6.44 };
  }
  const isGraphic = kind === "graphic";
  const place = (index, axis, cell) =>
    dot[axis] / 2 +
    (isGraphic ? index * dotPitch[axis] : Math.floor(index / cell) * cellPitch[axis] + index % cell * dotPitch[axis]);
  const spots = toDots(glass).flatMap((row, y) =>
    !isGraphic && y % 8 === 7 ? [] : row.map((lit, x) => [place(x, 0, 5), place(y, 1, 8), lit])
  );
  return { spots, width: place(isGraphic ? toDots(glass)[0].length - 1 : 5 * columns - 1, 0, 5) + dot[0] / 2 };
}

function assertShows({ width, data, channels }, glass) {
  const phosphor = phosphorOf(glass);
  const scale = width / (phosphor.width + 2 * BORDER.side);
  const greenAt = (x, y) =>
    data[(Math.floor((BORDER.top + y) * scale) * width + Math.floor((BORDER.side + x) * scale)) * channels + 1];
  assert.deepEqual(phosphor.spots.filter(([x, y, lit]) => greenAt(x, y) > LIT_GREEN !== lit).slice(0, 5), []);
  assert.ok(phosphor.spots.some(([, , lit]) => lit));
}

const pngOf = async (glass) => decode(await toPng(glass));

for (const model of MODEL_IDS) {
  const first = glassWith(model, "F4 Jerky PLQ/7 bd (2) gift ?5 R<Z 369 [K", "second Row 7", "third", "  LAST");
  const second = glassWith(model, "F4 Joker", "second Row 9", "", "  LAST");

  Deno.test(`a PNG of ${model} lights each dot that is lit, and no other`, async () => {
    assertShows(await pngOf(first), first);
  });

  Deno.test(`each frame of a GIF of ${model} does, drawn over those before it`, async () => {
    const glasses = [first, second, first];
    const timed = glasses.map((glass, index) => ({ glass, phase: 0, startMs: 100 * index, endMs: 100 * index + 100 }));
    const gif = new omggif.GifReader(Buffer.concat([...await encodeGif(timed, GREEN)]));
    const data = new Uint8Array(4 * gif.width * gif.height);
    assert.equal(gif.numFrames(), 3);
    glasses.forEach((glass, index) => {
      gif.decodeAndBlitFrameRGBA(index, data);
      assertShows({ width: gif.width, data, channels: 4 }, glass);
      assert.equal(gif.frameInfo(index).disposal, 1);
    });
  });
}

/** Each pixel is the mean of four by four. */
function shrunk({ width, height, data }) {
  const small = { width: width >> 2, height: height >> 2, channels: 3 };
  const mean = (_, index) => {
    const [x, y] = [Math.floor(index / 3) % small.width, Math.floor(index / 3 / small.width)];
    let sum = 0;
    for (let part = 0; part < 16; part++) {
      sum += data[((4 * y + (part >> 2)) * width + 4 * x + part % 4) * 3 + index % 3];
    }
    return sum / 16;
  };
  return { ...small, data: Uint8Array.from({ length: 3 * small.width * small.height }, mean) };
}

for (const model of ["cu16029", "fu209", "gu128x64"]) {
  Deno.test(`a PNG of ${model} looks like its reference picture`, async () => {
    const path = `${ROOT}/tests/fixtures/pictures/${model}.png`;
    const picture = shrunk(await pngOf(glassWith(model, "Reference 1.25", "Jumpy fox")));
    if (Deno.env.get("RENEW_PICTURES")) Deno.writeFileSync(path, encode(picture));
    const { data } = decode(Deno.readFileSync(path));
    assert.equal(picture.data.length, data.length);
    assert.equal(data.findIndex((value, index) => Math.abs(value - picture.data[index]) > 4), -1);
  });
}
