// deno-lint-ignore-file no-control-regex -- it reads control sequences
// A terminal's pixels, from the sixel and kitty output that it is sent. It knows only the moves that vfd makes.
import assert from "node:assert/strict";
import { decode } from "fast-png";

const SEQUENCE =
  /\x1bP[\d;]*q(?<sixel>[^\x1b]*)\x1b\\|\x1b_G(?<kitty>[^\x1b]*)\x1b\\|\x1b\[(?<count>[?>]?[\d;]*)(?<final>[A-Za-z])|\x1b[78]|./gsu;

function decodeSixel(body) {
  const [attributes, width, height] = /^"1;1;(\d+);(\d+)/.exec(body).map((part, at) => at ? Number(part) : part);
  const [pixels, colours] = [Array(width * height), []];
  let [x, top, colour] = [0, 0, 0];
  for (
    const [token, index, rgb, times = 1, sixel] of body.slice(attributes.length).matchAll(
      /#(\d+)(?:;2;([\d;]+))?|(?:!(\d+))?([?-~])|./g,
    )
  ) {
    if (index) colour = Number(index);
    if (rgb) colours[colour] = rgb.split(";").map((percent) => percent * 255 / 100);
    if (token === "$" || token === "-") [x, top] = [0, top + (token === "-" ? 6 : 0)];
    for (let step = 0; sixel && step < times; step++, x++) {
      for (let y = 0; y < 6; y++) {
        if (!(sixel.charCodeAt(0) - 63 >> y & 1)) continue;
        assert.ok(x < width && top + y < height, "a pixel outside the picture");
        pixels[(top + y) * width + x] = colours[colour];
      }
    }
  }
  assert.ok(!pixels.includes(undefined), "a hole in the picture");
  return { width, height, pixels };
}

function decodePng(base64) {
  const { width, height, data, palette } = decode(Uint8Array.fromBase64(base64));
  return { width, height, pixels: Array.from(data, (index) => palette[index]) };
}

export class PictureScreen {
  /** What the terminal has to keep, the oldest first. Like xterm it keeps only 16 sixel pictures. */
  pictures = new Map();
  row = 0;
  column = 0;
  #saved;
  #count = 0;
  #chunked;
  #placements = new Map();

  constructor(readonly cell = { width: 10, height: 20 }) {}

  write(text) {
    for (const { 0: token, groups: { sixel, kitty, count, final } } of text.matchAll(SEQUENCE)) {
      if (sixel) this.#place(`sixel ${this.#count++}`, decodeSixel(sixel));
      if (sixel) this.pictures.delete(`sixel ${this.#count - 17}`);
      else if (kitty) this.#kitty(...kitty.split(";"));
      else if (final === "A" || final === "B") this.row += (final === "A" ? -1 : 1) * (count || 1);
      else if (final === "C") this.column += Number(count || 1);
      else if (final === "G") this.column = count - 1;
      else if (token === "\x1b7") this.#saved = [this.row, this.column];
      else if (token === "\x1b8") [this.row, this.column] = this.#saved;
      else if (token === "\n") this.row++;
      else if (token === "\r") this.column = 0;
      else if (!final) assert.notEqual(token, "\x1b", "a sequence was cut short"), this.column++;
    }
    return this;
  }

  /** Checks that a picture is at a row, to within the rounding of sixel's percentages. */
  assertShows({ width, height, indexes, palette }, row = 0) {
    const shown = Array(width * height);
    for (const { left, top, ...picture } of this.pictures.values()) {
      picture.pixels.forEach((colour, at) => {
        const [x, y] = [left + at % picture.width, top - row * this.cell.height + Math.floor(at / picture.width)];
        assert.ok(x < width && y >= 0 && y < height, "a pixel outside the panel");
        shown[y * width + x] = colour;
      });
    }
    const wrong = indexes.findIndex((index, at) =>
      !palette[index].every((value, channel) => Math.abs(value - shown[at]?.[channel]) < 1.3)
    );
    assert.equal(wrong, -1, `the pixel at ${wrong % width}, ${Math.floor(wrong / width)} is wrong`);
  }

  #kitty(control, payload = "") {
    const own = Object.fromEntries(control.split(",").map((pair) => pair.split("=")));
    if (own.a === "q") return;
    assert.equal(own.q, "2", "a command that invites a reply");
    assert.ok(payload.length <= 4096);
    if (own.a === "d") return void this.pictures.delete(this.#placements.get(own.i));
    // Like iTerm2, it knows a placement by its own id alone. Like kitty, it keeps one that is not named again.
    if (own.i) this.#placements.set(own.i, own.p ?? `unnamed ${this.#count++}`);
    this.#chunked ??= { id: this.#placements.get(own.i), payload: "" };
    this.#chunked.payload += payload;
    if (own.m === "1") return;
    this.#place(this.#chunked.id, decodePng(this.#chunked.payload));
    this.#chunked = undefined;
  }

  #place(id, picture) {
    this.pictures.set(id, { ...picture, left: this.column * this.cell.width, top: this.row * this.cell.height });
  }
}
