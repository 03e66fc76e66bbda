// The bytes of a file, plain or compressed with gzip.
import { joinBytes } from "../../bytes.ts";
import { VfdError } from "../../errors.ts";
import { quoteForShell } from "../../suggest.ts";
import { yieldToEventLoop } from "../real_clock.ts";
import { type ListedFile, listedFile } from "./listing.ts";

/** The most that is read in one go. */
export const READ_BYTES = 64 * 1024;
/** How much of a gzip file can be peeked at: at its two ends, and before each place that is asked for. */
export const GZIP_PEEK_BYTES = 16 * 1024;
const GZIP_PIECE_BYTES = 4096;
const NOTHING = new Uint8Array(0);

/** Files are read one at a time, so they share these. */
const readBuffer = new Uint8Array(READ_BYTES);
const peekBuffer = new Uint8Array(READ_BYTES);

/** What `peek` and `read` give is valid until they are next called, for any file. */
export interface OpenFile {
  readonly isGzipped: boolean;
  /** Of what was opened, which rotation may have swapped since it was listed. */
  stat(): ListedFile & { readonly isDeleted: boolean };
  /** Of its text. */
  readonly size: number;
  peek(offset: number, length: number): Uint8Array;
  read(offset: number, length: number): Uint8Array | Promise<Uint8Array>;
  close(): void;
}

export function openFile({ path, isNamed }: Pick<ListedFile, "path" | "isNamed">): OpenFile {
  const file = Deno.openSync(path);
  const readInto = (buffer: Uint8Array, offset: number, length: number) => {
    file.seekSync(offset, Deno.SeekMode.Start);
    return buffer.subarray(0, length === 0 ? 0 : file.readSync(buffer.subarray(0, length)) ?? 0);
  };
  return {
    isGzipped: false,
    stat() {
      const info = file.statSync();
      return { ...listedFile(path, info, isNamed), isDeleted: info.nlink === 0 };
    },
    get size() {
      return file.statSync().size;
    },
    peek: (offset, length) => readInto(peekBuffer, offset, length),
    read: (offset, length) => readInto(readBuffer, offset, length),
    close: () => file.close(),
  };
}

export const isGzip = (file: OpenFile) => file.peek(0, 3).toHex() === "1f8b08";

/** Small pieces go in, since each may unpack to a thousand times as much. */
async function* unpacked(file: OpenFile): AsyncGenerator<Uint8Array> {
  let offset = 0;
  const packed = new ReadableStream<Uint8Array<ArrayBuffer>>({
    pull(controller) {
      const piece = file.peek(offset, GZIP_PIECE_BYTES).slice();
      offset += piece.length;
      if (piece.length > 0) controller.enqueue(piece);
      else controller.close();
    },
  });
  try {
    for await (const chunk of packed.pipeThrough(new DecompressionStream("gzip"))) {
      yield chunk;
      await yieldToEventLoop();
    }
  } catch (error) {
    if (!(error instanceof TypeError)) throw error;
    const { path } = file.stat();
    const hint = `Try: zcat ${quoteForShell(path)} | vfd`;
    throw new VfdError(`cannot read ${path}: its gzip data is damaged, cut short, or several files in one`, hint);
  }
}

/** Decompresses it once to learn its size, and keeps only its ends and what comes just before each of `places`. */
export async function gunzip(file: OpenFile, places: readonly number[], signal: AbortSignal): Promise<OpenFile> {
  const starts = [0, ...places.map((place) => Math.max(0, place - GZIP_PEEK_BYTES))];
  const kept = starts.map((start) => ({ start, bytes: new Uint8Array(GZIP_PEEK_BYTES) }));
  let tail = NOTHING;
  let size = 0;
  for await (const chunk of unpacked(file)) {
    for (const { start, bytes } of kept) {
      if (start >= size + chunk.length || start + bytes.length <= size) continue;
      bytes.set(chunk.subarray(Math.max(0, start - size), start + bytes.length - size), Math.max(0, size - start));
    }
    tail = joinBytes(tail, chunk.subarray(-GZIP_PEEK_BYTES)).subarray(-GZIP_PEEK_BYTES);
    size += chunk.length;
    if (signal.aborted) break;
  }
  kept.push({ start: size - tail.length, bytes: tail });
  const chunks = unpacked(file);
  let chunk: Uint8Array = NOTHING;
  let chunkEnd = 0;
  return {
    isGzipped: true,
    size,
    stat: file.stat,
    peek(offset, length) {
      const end = Math.min(size, offset + length);
      const part = kept.find(({ start, bytes }) => start <= offset && end <= start + bytes.length);
      return part?.bytes.subarray(offset - part.start, end - part.start) ?? NOTHING;
    },
    /** Only forwards. */
    async read(offset, length) {
      while (chunkEnd <= offset) {
        const { done, value } = await chunks.next();
        if (done || signal.aborted) return NOTHING;
        chunk = value;
        chunkEnd += chunk.length;
      }
      return chunk.subarray(offset - chunkEnd).subarray(0, length);
    },
    close() {
      chunks.return(undefined).catch(() => {}).finally(file.close);
    },
  };
}
