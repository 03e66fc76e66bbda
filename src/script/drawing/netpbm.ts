// Reads Netpbm pictures: PBM, PGM and PPM. An error's message says what is wrong with "it".
import { VfdError } from "../../errors.ts";
import { IMAGE_HEADER_BYTES } from "../../limits.ts";
import { decodeText } from "../../text/encoding.ts";
import { checkSize, type Image, luma } from "./pixels.ts";

const MOST_OF_A_BYTE = 0xff;
const MOST_OF_TWO_BYTES = 0xffff;

export interface NetpbmHeader {
  readonly width: number;
  readonly height: number;
  /** A PBM has bits, and so none. */
  readonly channels: number;
  /** The value of full light. */
  readonly most: number;
  /** Set if its samples are written as text. */
  readonly isPlain: boolean;
  /** The lengths of the header, and of a body that is not plain. */
  readonly headerBytes: number;
  readonly bodyBytes: number;
}

const GAP = String.raw`(?:\s|#[^\n\r]*[\n\r])+`;
const END = String.raw`(?:#[^\n\r]*)?\s`;
const HEADER = new RegExp(
  String.raw`^\s*P(?:([14])|([2356]))${GAP}(\d+)${GAP}(\d+)(?:(?<=^\s*P[14][^]*)|${GAP}(\d+))${END}`,
);
/** What a header looks like before all of it has come. */
const START_OF_HEADER = /^\s*(?:P(?:[1-6](?:[\s\d]|#[^\n\r]*(?:[\n\r]|$))*)?)?$/;

/** `unfinished` if more bytes could make a header of these. */
export function readNetpbmHeader(bytes: Uint8Array): NetpbmHeader | "unfinished" | "wrong" {
  const text = new TextDecoder("latin1").decode(bytes.subarray(0, IMAGE_HEADER_BYTES));
  const match = HEADER.exec(text);
  if (!match) return bytes.length < IMAGE_HEADER_BYTES && START_OF_HEADER.test(text) ? "unfinished" : "wrong";
  const kind = Number(match[1] ?? match[2]);
  const width = Number(match[3]);
  const height = Number(match[4]);
  const most = Number(match[5] ?? 1);
  checkSize(width, height);
  if (most < 1 || most > MOST_OF_TWO_BYTES) return "wrong";
  const channels = [3, 0, 1][kind % 3];
  const sampleBytes = most > MOST_OF_A_BYTE ? 2 : 1;
  const bodyBytes = channels === 0 ? Math.ceil(width / 8) * height : width * height * channels * sampleBytes;
  return { width, height, channels, most, isPlain: kind <= 3, headerBytes: match[0].length, bodyBytes };
}

function plainSamples({ width, height, channels, most }: NetpbmHeader, body: Uint8Array): Uint16Array {
  const samples = new Uint16Array(width * height * (channels || 1));
  const words = decodeText(body).replace(/#.*/g, "").matchAll(channels === 0 ? /\S/g : /\S+/g);
  for (let index = 0; index < samples.length; index++) {
    const sample = Number(words.next().value?.[0]);
    if (!(sample >= 0 && sample <= most)) throw new VfdError("it is damaged or cut short");
    samples[index] = sample;
  }
  return samples;
}

/** The image reads the body for as long as it is used. */
export function netpbmImage(header: NetpbmHeader, body: Uint8Array): Image {
  const { width, height, channels, most, isPlain, bodyBytes } = header;
  if (!isPlain && body.length < bodyBytes) throw new VfdError("it is cut short");
  const stride = Math.ceil(width / 8);
  if (!isPlain && channels === 0) {
    return {
      width,
      height,
      light: (x, y) => body[y * stride + (x >> 3)] >> 7 - (x & 7) & 1,
    };
  }
  const samples = isPlain ? plainSamples(header, body) : body;
  const isWide = !isPlain && most > MOST_OF_A_BYTE;
  const sample = (index: number) => isWide ? samples[2 * index] << 8 | samples[2 * index + 1] : samples[index];
  const light = (x: number, y: number) => {
    const first = (y * width + x) * (channels || 1);
    return (channels === 3 ? luma(sample(first), sample(first + 1), sample(first + 2)) : sample(first)) / most;
  };
  return { width, height, light };
}
