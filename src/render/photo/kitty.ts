// Pictures in kitty's graphics protocol, as upright strips. Each strip keeps its ids, so sending it again replaces it
// and the terminal's memory stays flat. Editing one image in place would be cheaper, but few terminals can.
import { encode } from "fast-png";
import { atCell } from "../ansi.ts";
import type { Picture, PictureSender } from "../picture.ts";
import type { Box } from "./housing.ts";
import { ShownPicture } from "./patches.ts";

const STRIP_COLUMNS = 6;
/** The most that one command may carry. */
const CHUNK_CHARACTERS = 4096;

/** `q=2` keeps the terminal from replying. */
function command(keys: string, payload = ""): string {
  return `\x1b_Gq=2,${keys}${payload && ";"}${payload}\x1b\\`;
}

function pngOf({ indexes, width: stride, palette }: Picture, { left, width, height }: Box): string {
  const data = new Uint8Array(width * height);
  for (let y = 0; y < height; y++) data.set(indexes.subarray(y * stride + left, y * stride + left + width), y * width);
  const image = { width, height, data, channels: 1, depth: 8 as const, palette: palette.map((colour) => [...colour]) };
  return encode(image, { zlib: { level: 4 } }).toBase64();
}

export class KittySender implements PictureSender {
  readonly #shown = new ShownPicture();
  /** An id that an earlier run used would take that run's picture out of the scrollback. */
  readonly #firstId = 1 + Math.floor(Math.random() * 2 ** 30);
  #strips = 0;

  send(picture: Picture): string {
    const { width, height, graphics: { cell, isCellGuessed, needsDeleting } } = picture;
    const changes = this.#shown.update(picture);
    const stripWidth = STRIP_COLUMNS * cell.width;
    const strips = Array.from({ length: Math.ceil(width / stripWidth) }, (_, index): Box => {
      const left = index * stripWidth;
      return { left, top: 0, width: Math.min(stripWidth, width - left), height };
    });
    this.#strips = strips.length;
    return strips.map((strip, index) => {
      if (!changes.some((box) => box.left < strip.left + strip.width && strip.left < box.left + box.width)) return "";
      const scaled = isCellGuessed ? `,c=${strip.width / cell.width},r=${Math.ceil(height / cell.height)}` : "";
      // iTerm2 knows a placement by its own id alone, whatever its image.
      const id = this.#firstId + index;
      const keys = `a=T,f=100,i=${id},p=${id},C=1${scaled},`;
      const chunks = pngOf(picture, strip).match(new RegExp(`.{1,${CHUNK_CHARACTERS}}`, "g"))!;
      const commands = chunks.map((chunk, at) =>
        command(`${at === 0 ? keys : ""}m=${at + 1 < chunks.length ? 1 : 0}`, chunk)
      );
      return atCell(index * STRIP_COLUMNS, 0, (needsDeleting ? command(`a=d,d=i,i=${id}`) : "") + commands.join(""));
    }).join("");
  }

  finish(): string {
    return "";
  }

  remove(): string {
    return Array.from({ length: this.#strips }, (_, index) => command(`a=d,d=I,i=${this.#firstId + index}`)).join("");
  }
}
