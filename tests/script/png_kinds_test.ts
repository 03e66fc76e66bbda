// Each colour type, depth and interlacing of the PNG standard, written here from its definition.
import assert from "node:assert/strict";
import { crc32, deflateSync } from "node:zlib";
import { decodeImage } from "../../src/script/drawing/image.ts";

const [WIDTH, HEIGHT] = [13, 11];
const isLit = (x, y) => (x * x + 3 * y) % 5 < 2;
/** The first column and row of each pass, and its steps. */
const ADAM7 = [[0, 0, 8, 8], [4, 0, 8, 8], [0, 4, 4, 8], [2, 0, 4, 4], [0, 2, 2, 4], [1, 0, 2, 2], [0, 1, 1, 2]];
const DEPTHS = { 0: [1, 2, 4, 8, 16], 2: [8, 16], 3: [1, 2, 4, 8], 4: [8, 16], 6: [8, 16] };

const word = (number) => Buffer.of(number >>> 24, number >> 16, number >> 8, number);
function chunk(name, ...parts) {
  const body = Buffer.concat([Buffer.from(name), ...parts]);
  return Buffer.concat([word(body.length - 4), body, word(crc32(body))]);
}

/** With `isClear`, what is dark is white and transparent. */
function png({ type, depth, interlaced, isClear }) {
  const most = 2 ** depth - 1;
  const hasAlpha = type >= 4;
  const samplesAt = (x, y) => {
    if (type === 3) return [Number(!isLit(x, y))];
    const tone = isLit(x, y) ? most : isClear && depth > 1 ? most - 1 : 0;
    return [...Array(type & 2 ? 3 : 1).fill(tone), ...hasAlpha ? [isLit(x, y) || !isClear ? most : 0] : []];
  };
  const rows = [];
  for (const [left, top, across, down] of interlaced ? ADAM7 : [[0, 0, 1, 1]]) {
    for (let y = top; y < HEIGHT; y += down) {
      let bits = "";
      for (let x = left; x < WIDTH; x += across) {
        bits += samplesAt(x, y).map((sample) => sample.toString(2).padStart(depth, "0")).join("");
      }
      rows.push(0, ...bits.match(/.{1,8}/g).map((byte) => parseInt(byte.padEnd(8, "0"), 2)));
    }
  }
  const dark = isClear ? 255 : 0;
  const clearTone = Array(type === 2 ? 3 : 1).fill(word(most - 1).subarray(2));
  return Uint8Array.from(Buffer.concat([
    Buffer.from("89504e470d0a1a0a", "hex"),
    chunk("IHDR", word(WIDTH), word(HEIGHT), Buffer.of(depth, type, 0, 0, Number(interlaced))),
    // In true colour it is only a suggestion.
    ...type & 2 ? [chunk("PLTE", Buffer.of(255, 255, 255, dark, dark, dark))] : [],
    ...isClear && !hasAlpha ? [chunk("tRNS", ...type === 3 ? [Buffer.of(255, 0)] : clearTone)] : [],
    chunk("IDAT", deflateSync(Buffer.from(rows))),
    chunk("IEND"),
  ]));
}

Deno.test("every kind of PNG gives its pixels", async () => {
  const pixels = (light) =>
    Array.from({ length: WIDTH * HEIGHT }, (_, at) => Math.round(light(at % WIDTH, Math.floor(at / WIDTH))));
  for (const [type, depths] of Object.entries(DEPTHS)) {
    for (const depth of depths) {
      for (const [interlaced, isClear] of [[false, false], [true, false], [false, true], [true, true]]) {
        const kind = { type: Number(type), depth, interlaced, isClear };
        const image = await decodeImage(png(kind)).catch((error) => assert.fail(`${JSON.stringify(kind)}: ${error}`));
        assert.deepEqual(pixels(image.light), pixels((x, y) => Number(isLit(x, y))), JSON.stringify(kind));
      }
    }
  }
});
