// Reads a video: a stream of binary PBM, PGM or PPM frames.
import { joinBytes } from "../../bytes.ts";
import { VfdError } from "../../errors.ts";
import { IMAGE_BYTES, IMAGE_HEADER_BYTES } from "../../limits.ts";
import { decodeText } from "../../text/encoding.ts";
import type { Chunks } from "../../text/lines.ts";
import { type NetpbmHeader, netpbmImage, readNetpbmHeader } from "./netpbm.ts";
import type { Image } from "./pixels.ts";

export const VIDEO_HINT = "Play a clip like this, adding -nostdin -v error to keep ffmpeg off the terminal:\n" +
  "ffmpeg -re -i clip.mp4 -vf scale=128:128/dar -f image2pipe -c:v pgm - | vfd run -m gu128x64 -e 'video -'";

/** Each image is valid only until the next is asked for. An error's message says what is wrong with "it". */
export async function* readVideo(chunks: Chunks): AsyncGenerator<Image> {
  let count = 0;
  let head = new Uint8Array(0);
  let header: NetpbmHeader | undefined;
  let body = new Uint8Array(0);
  let filled = 0;
  for await (let chunk of chunks) {
    while (chunk.length > 0) {
      if (!header) {
        const earlierBytes = head.length;
        head = joinBytes(head, chunk.subarray(0, IMAGE_HEADER_BYTES));
        header = headerIn(head, count);
        if (!header) break;
        chunk = chunk.subarray(header.headerBytes - earlierBytes);
        if (body.length !== header.bodyBytes) body = new Uint8Array(header.bodyBytes);
      }
      const piece = chunk.subarray(0, body.length - filled);
      body.set(piece, filled);
      filled += piece.length;
      chunk = chunk.subarray(piece.length);
      if (filled < body.length) break;
      yield netpbmImage(header, body);
      count++;
      head = new Uint8Array(0);
      header = undefined;
      filled = 0;
    }
  }
  if (decodeText(head).trim()) throw new VfdError(`its last frame, number ${count + 1}, is cut short`);
  if (count === 0) throw new VfdError("it has no frames", VIDEO_HINT);
}

/** Nothing until all of it has come. `count` is how many have gone before. */
function headerIn(head: Uint8Array, count: number): NetpbmHeader | undefined {
  const header = readNetpbmHeader(head);
  if (header === "unfinished") return undefined;
  if (header === "wrong" || header.isPlain) {
    const isOtherKind = count === 0 && !/^\s*P[456]\s/.test(decodeText(head));
    const problem = isOtherKind
      ? "it is not a stream of binary PBM, PGM or PPM frames"
      : `frame ${count + 1} has a wrong header`;
    throw new VfdError(problem, VIDEO_HINT);
  }
  if (header.bodyBytes <= IMAGE_BYTES) return header;
  throw new VfdError(`a frame is larger than the limit of ${IMAGE_BYTES} bytes`, "Scale it down first.");
}
