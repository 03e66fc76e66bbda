// A script's bytes to its statements.
import { joinBytes } from "../bytes.ts";
import { SCRIPT_LINE_CHARACTERS } from "../limits.ts";
import { dropColours } from "../text/clean.ts";
import { decodeText, type TextSource, Transcoder } from "../text/encoding.ts";
import { type OnError, passOn, ScriptError } from "./errors.ts";
import { Parser } from "./parser.ts";
import type { Statement } from "./statements.ts";

const LF = 0x0a;
const CR = 0x0d;
/** No character takes more. */
const BYTES_A_CHARACTER = 4;

/** More lines at once would outlive a collection, which is slow and makes the heap grow. */
const PIECE_BYTES = 4096;

type Chunks = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

/** Lines as they complete, with any line end. One that is far too long is given unfinished, to be refused, and its rest is dropped. */
async function* readLines(chunks: Chunks, source: TextSource): AsyncGenerator<string[]> {
  const transcoder = new Transcoder(source);
  let pending: Uint8Array = new Uint8Array(0);
  let endedWithCr = false;
  let isInLongLine = false;
  const split = (bytes: Uint8Array, isLast: boolean) => {
    const restOfLine = isInLongLine ? bytes.findIndex((byte) => byte === LF || byte === CR) : -1;
    if (isInLongLine && restOfLine < 0) return [];
    if (isInLongLine) endedWithCr = bytes[restOfLine] === CR;
    const all = joinBytes(pending, bytes.subarray(restOfLine + 1));
    let end = Math.max(all.lastIndexOf(LF), all.lastIndexOf(CR)) + 1;
    isInLongLine = all.length - end > BYTES_A_CHARACTER * SCRIPT_LINE_CHARACTERS;
    if (isLast || isInLongLine) end = all.length;
    const text = decodeText(all.subarray(endedWithCr && all[0] === LF ? 1 : 0, end));
    pending = all.subarray(end);
    if (end > 0) endedWithCr = all[end - 1] === CR;
    const lines = text.split(/\r\n|\r|\n/);
    return lines.at(-1) === "" ? lines.slice(0, -1) : lines;
  };
  for await (const chunk of chunks) {
    const bytes = transcoder.push(chunk);
    for (let at = 0; at < bytes.length; at += PIECE_BYTES) yield split(bytes.subarray(at, at + PIECE_BYTES), false);
  }
  yield split(transcoder.release(), true);
}

/** Each statement as soon as its line has come. With `onError`, a line that does not parse is reported and skipped. */
export async function* readStatements(
  chunks: Chunks,
  source: TextSource,
  onError?: OnError,
): AsyncGenerator<Statement> {
  const parser = new Parser(source.name);
  let line = 0;
  for await (const lines of readLines(chunks, source)) {
    for (const raw of lines) {
      line++;
      // deno-lint-ignore no-control-regex -- a byte-order mark, NUL padding and the end-of-file mark of DOS
      const written = raw.replace(/^[\ufeff\0]+|^\x1a$/, "");
      // What `data` quotes is bytes for the module, whatever they would mean to a terminal.
      const text = /^\s*data\s/i.test(written) ? written : dropColours(written);
      try {
        if (text.length > SCRIPT_LINE_CHARACTERS) {
          const location = { file: source.name, line, column: 1, text };
          throw new ScriptError(location, `a line can be at most ${SCRIPT_LINE_CHARACTERS} characters long`);
        }
        const statement = parser.parseLine(text, line);
        if (statement) yield statement;
      } catch (error) {
        passOn(error, onError);
      }
    }
  }
  try {
    parser.end();
  } catch (error) {
    passOn(error, onError);
  }
}
