// Reads a stream of binary PBM, PGM or PPM frames.
import { VfdError } from "../../errors.ts";
import { IMAGE_BYTES, IMAGE_HEADER_BYTES } from "../../limits.ts";
import type { Chunks } from "../../text/lines.ts";
import { checkSize, type Image, luma, unpackBits } from "./image.ts";

export const VIDEO_HINT = "Play a clip like this, adding -nostdin -v error to keep ffmpeg off the terminal:\n" +
  "ffmpeg -re -i clip.mp4 -vf scale=128:-1 -f image2pipe -c:v pgm - | vfd run -m gu128x64 -e 'video -'";

/** By the word that a header starts with. A PBM has bits instead. */
const CHANNELS: Record<string, number> = { P4: 0, P5: 1, P6: 3 };
const MOST_OF_A_BYTE = 0xff;
const MOST_OF_TWO_BYTES = 0xffff;

interface Frame {
  readonly image: Image;
  /** The bytes that the image reads, which have yet to be filled. */
  readonly body: Uint8Array;
}

export async function* readVideo(chunks: Chunks): AsyncGenerator<Image> {
  const reader = new VideoReader();
  for await (const chunk of chunks) yield* reader.push(chunk);
  reader.end();
}

/** Each image is valid only until the next is asked for. An error's message says what is wrong with "it". */
class VideoReader {
  #count = 0;
  #header = "";
  #frame?: Frame;
  #filled = 0;
  #buffer = new Uint8Array(0);

  *push(chunk: Uint8Array): Generator<Image> {
    for (let at = 0; at < chunk.length;) {
      if (!this.#frame) {
        this.#frame = this.#addToHeader(String.fromCharCode(chunk[at++]));
        continue;
      }
      const { image, body } = this.#frame;
      const piece = chunk.subarray(at, at + body.length - this.#filled);
      body.set(piece, this.#filled);
      at += piece.length;
      this.#filled += piece.length;
      if (this.#filled < body.length) continue;
      this.#count++;
      this.#header = "";
      this.#frame = undefined;
      this.#filled = 0;
      yield image;
    }
  }

  end(): void {
    if (this.#header.trim()) throw new VfdError(`its last frame, number ${this.#count + 1}, is cut short`);
    if (this.#count === 0) throw new VfdError("it has no frames", VIDEO_HINT);
  }

  /** The frame, once its header is whole. */
  #addToHeader(character: string): Frame | undefined {
    this.#header += character;
    const text = this.#header.replace(/#[^\n\r]*/g, "").trimStart();
    if (!/^(?:P(?:[456](?:\s[\s\d]*)?)?)?$/.test(text) || this.#header.length > IMAGE_HEADER_BYTES) {
      throw this.#count === 0 && !/^P[456]\s/.test(text)
        ? new VfdError("it is not a stream of binary PBM, PGM or PPM frames", VIDEO_HINT)
        : this.#wrongHeader();
    }
    const [kind, ...numbers] = text.match(/\S+(?=\s)/g) ?? [""];
    const channels = CHANNELS[kind];
    if (numbers.length < (channels === 0 ? 2 : 3)) return undefined;
    const [width, height, most] = numbers.map(Number);
    checkSize(width, height);
    return channels === 0 ? this.#bitFrame(width, height) : this.#toneFrame(width, height, channels, most);
  }

  #bitFrame(width: number, height: number): Frame {
    const body = this.#bodyOf(Math.ceil(width / 8) * height);
    return { body, image: unpackBits(body, width, height) };
  }

  #toneFrame(width: number, height: number, channels: number, most: number): Frame {
    if (most < 1 || most > MOST_OF_TWO_BYTES) throw this.#wrongHeader();
    const isWide = most > MOST_OF_A_BYTE;
    const body = this.#bodyOf(width * height * channels * (isWide ? 2 : 1));
    const sample = (index: number) => isWide ? body[2 * index] << 8 | body[2 * index + 1] : body[index];
    const light = (x: number, y: number) => {
      const first = (y * width + x) * channels;
      return (channels === 1 ? sample(first) : luma(sample(first), sample(first + 1), sample(first + 2))) / most;
    };
    return { body, image: { width, height, light } };
  }

  #bodyOf(bytes: number): Uint8Array {
    if (bytes > IMAGE_BYTES) {
      throw new VfdError(`a frame is larger than the limit of ${IMAGE_BYTES} bytes`, "Scale it down first.");
    }
    if (bytes !== this.#buffer.length) this.#buffer = new Uint8Array(bytes);
    return this.#buffer;
  }

  #wrongHeader(): VfdError {
    return new VfdError(`frame ${this.#count + 1} has a wrong header`, VIDEO_HINT);
  }
}
