// Reads every line of a text, for those who cannot skip any.
import { LineAssembler } from "./assembler.ts";
import { linesOf, type TextSource, Transcoder } from "./encoding.ts";

const LF = 0x0a;
const CR = 0x0d;
/** More lines at once would outlive a collection, which is slow and makes the heap grow. */
const PIECE_BYTES = 4096;

export type Chunks = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

/** Lines as they complete, with any line end. One that is longer than `lineBytes` may be cut there. */
export async function* readLines(chunks: Chunks, source: TextSource, lineBytes?: number): AsyncGenerator<string[]> {
  const transcoder = new Transcoder(source);
  const lines: string[] = [];
  const assembler = new LineAssembler((block) => lines.push(...linesOf(block, source)), lineBytes);
  let before = 0;
  const push = (bytes: Uint8Array) => {
    const hasReturns = before === CR || bytes.includes(CR);
    const isOwnByte = (byte: number, at: number) => byte !== LF || (at > 0 ? bytes[at - 1] : before) !== CR;
    assembler.push(hasReturns ? bytes.filter(isOwnByte).map((byte) => byte === CR ? LF : byte) : bytes);
    before = bytes.at(-1) ?? before;
  };
  for await (const chunk of chunks) {
    const bytes = transcoder.push(chunk);
    for (let at = 0; at < bytes.length; at += PIECE_BYTES) {
      push(bytes.subarray(at, at + PIECE_BYTES));
      yield lines.splice(0);
    }
  }
  push(transcoder.release());
  assembler.flush();
  yield lines;
}
