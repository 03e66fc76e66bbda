// Reads PNG and Netpbm files.
import { hexOf } from "../../bytes.ts";
import { VfdError } from "../../errors.ts";
import { decodeText, Transcoder } from "../../text/encoding.ts";
import { fileKindOf } from "../../text/file_kinds.ts";
import { netpbmImage, readNetpbmHeader } from "./netpbm.ts";
import { checkSize, type Image, luma } from "./pixels.ts";

const PNG_SIGNATURE = "89504e470d0a1a0a";
/** Four channels of 16 bits, and a filter byte for each row of an image one pixel wide. */
const PNG_BYTES_A_PIXEL = 10;

function decodeNetpbm(file: Uint8Array): Image {
  const header = readNetpbmHeader(file);
  if (typeof header === "string") {
    throw new VfdError("it is not a PNG, PBM, PGM or PPM file", "Convert it to one of those.");
  }
  return netpbmImage(header, file.subarray(header.headerBytes));
}

/** The decoder unpacks whatever the file holds, so make sure first that this is no more than its size calls for. */
async function checkUnpackedSize(file: Uint8Array, limit: number): Promise<void> {
  const view = new DataView(file.buffer, file.byteOffset, file.length);
  const parts: Uint8Array<ArrayBuffer>[] = [];
  for (let at = 8; at + 8 <= file.length; at += 12 + view.getUint32(at)) {
    if (decodeText(file.subarray(at + 4, at + 8)) === "IDAT") {
      parts.push(file.slice(at + 8, at + 8 + view.getUint32(at)));
    }
  }
  let size = 0;
  for await (const chunk of new Blob(parts).stream().pipeThrough(new DecompressionStream("deflate"))) {
    if ((size += chunk.length) > limit) throw new RangeError("more data than pixels");
  }
}

async function readPng(file: Uint8Array): Promise<Image> {
  const header = new DataView(file.buffer, file.byteOffset, file.length);
  const width = header.getUint32(16);
  const height = header.getUint32(20);
  checkSize(width, height);
  await checkUnpackedSize(file, PNG_BYTES_A_PIXEL * width * height + 1024);
  const { decodePng } = await import("./png_codec.ts");
  // Red, green, blue and alpha in a byte each, whatever the file has.
  const { image: { data } } = await decodePng(file, { force32: true });
  return {
    width,
    height,
    light(x, y) {
      const at = 4 * (y * width + x);
      return luma(data[at], data[at + 1], data[at + 2]) * data[at + 3] / 255 ** 2;
    },
  };
}

/** A plain Netpbm file is text, and may have been saved as text is. */
function asSavedText(file: Uint8Array): Uint8Array {
  if (/^P[456]/.test(decodeText(file.subarray(0, 2))) || fileKindOf(file)) return file;
  const text = decodeText(new Transcoder({ name: "it" }).push(file));
  return new TextEncoder().encode(text.replace(/^\ufeff/, "").replaceAll("\r", "\n"));
}

/** White is lit, and so is 1 in a PBM. The error's message says what is wrong with "it". */
export async function decodeImage(file: Uint8Array): Promise<Image> {
  if (hexOf(file.subarray(0, 8)) !== PNG_SIGNATURE) return decodeNetpbm(asSavedText(file));
  return await readPng(file).catch((error) => {
    throw error instanceof VfdError ? error : new VfdError("it is a damaged PNG file");
  });
}
