// Pictures as DEC sixel graphics: the whole once, then patches over it.
import { atCell } from "../ansi.ts";
import type { Size } from "../blocks/cell_grid.ts";
import type { Picture, PictureSender } from "../picture.ts";
import type { Box } from "./housing.ts";
import { ShownPicture } from "./patches.ts";

/** When xterm has this many pictures it forgets the topmost, which shows once the window is drawn again. */
const XTERM_PICTURES = 16;
const BAND = 6;
const EMPTY_SIXEL = 0x3f;

function repeated(bits: number, count: number): string {
  const character = String.fromCharCode(EMPTY_SIXEL + bits);
  return count > 3 ? `!${count}${character}` : character.repeat(count);
}

/**
 * One colour's pass over a band. It must paint the bits of `own`, and may paint those of `open`, which later passes
 * cover. That freedom makes the runs longer.
 */
function pass(own: Uint8Array, open: Uint8Array, end: number): string {
  let text = "";
  for (let x = 0; x < end;) {
    const start = x;
    let needed = 0, allowed = 0x3f;
    for (; x < end && ((needed | own[x]) & ~(allowed & open[x])) === 0; x++) {
      needed |= own[x];
      allowed &= open[x];
      open[x] &= ~own[x];
    }
    text += repeated(needed, x - start);
  }
  return text;
}

/** Paints every pixel of the box, since some terminals get holes wrong. */
function encodeSixel({ indexes, width: stride, palette }: Picture, { left, top, width, height }: Box): string {
  const bits = new Uint8Array(palette.length * width);
  const ends = new Int32Array(palette.length);
  const open = new Uint8Array(width);
  const used = new Set<number>();
  const bands: string[] = [];
  for (let bandTop = 0; bandTop < height; bandTop += BAND) {
    const rows = Math.min(BAND, height - bandTop);
    for (let y = 0; y < rows; y++) {
      for (let x = 0, at = (top + bandTop + y) * stride + left; x < width; x++, at++) {
        const colour = indexes[at];
        bits[colour * width + x] |= 1 << y;
        if (x >= ends[colour]) ends[colour] = x + 1;
      }
    }
    open.fill((1 << rows) - 1);
    const passes: string[] = [];
    ends.forEach((end, colour) => {
      if (end === 0) return;
      used.add(colour);
      passes.push(`#${colour}${pass(bits.subarray(colour * width), open, end)}`);
    });
    bands.push(passes.join("$"));
    bits.fill(0);
    ends.fill(0);
  }
  const colours = [...used].map((colour) =>
    `#${colour};2;${palette[colour].map((value) => Math.round(value * 100 / 255)).join(";")}`
  );
  return `\x1bP0;1q"1;1;${width};${height}${colours.join("")}${bands.join("-")}\x1b\\`;
}

export class SixelSender implements PictureSender {
  readonly #shown = new ShownPicture();
  #picture?: Picture;
  /** Since the last whole picture. */
  #patches = 0;

  send(picture: Picture): string {
    const isFirst = !this.#picture;
    this.#picture = picture;
    const patches = this.#shown.update(picture);
    this.#patches += patches.length;
    return isFirst || this.#patches >= XTERM_PICTURES ? this.#sendWhole() : this.#draw(patches);
  }

  finish(): string {
    return this.#patches > 0 ? this.#sendWhole() : "";
  }

  /** xterm erases only what is in the window, and the rest would scroll into sight. Specks lower down make it forget. */
  remove(next?: Size): string {
    const { width, height, graphics: { cell, mayBeXterm } } = this.#picture!;
    const mayOverhang = next && (width > next.columns * cell.width || height > next.rows * cell.height);
    const speck = { left: 0, top: cell.height, width: 1, height: 1 };
    return mayBeXterm && mayOverhang && height > cell.height ? this.#draw(Array(XTERM_PICTURES).fill(speck)) : "";
  }

  #sendWhole(): string {
    const { width, height } = this.#picture!;
    this.#patches = 0;
    return this.#draw([{ left: 0, top: 0, width, height }]);
  }

  #draw(boxes: Box[]): string {
    const picture = this.#picture!;
    const { cell } = picture.graphics;
    return boxes.map((box) => atCell(box.left / cell.width, box.top / cell.height, encodeSixel(picture, box))).join("");
  }
}
