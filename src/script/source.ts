// A script's bytes to its statements.
import { joinBytes } from "../bytes.ts";
import { SCRIPT_LINE_CHARACTERS } from "../limits.ts";
import { decodeText, type TextSource, Transcoder } from "../text/encoding.ts";
import { ScriptError } from "./errors.ts";
import { Parser } from "./parser.ts";
import type { Statement } from "./statements.ts";

const LF = 0x0a;
const CR = 0x0d;
/** No character takes more. */
const BYTES_A_CHARACTER = 4;

type Chunks = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

/** Lines as they complete, with any line end. One that is far too long is given unfinished, to be refused. */
async function* readLines(chunks: Chunks, source: TextSource): AsyncGenerator<string[]> {
  const transcoder = new Transcoder(source);
  let pending: Uint8Array = new Uint8Array(0);
  let endedWithCr = false;
  const split = (bytes: Uint8Array, isLast: boolean) => {
    const all = joinBytes(pending, bytes);
    let end = Math.max(all.lastIndexOf(LF), all.lastIndexOf(CR)) + 1;
    if (isLast || all.length - end > BYTES_A_CHARACTER * SCRIPT_LINE_CHARACTERS) end = all.length;
    const text = decodeText(all.subarray(endedWithCr && all[0] === LF ? 1 : 0, end));
    pending = all.subarray(end);
    if (end > 0) endedWithCr = all[end - 1] === CR;
    const lines = text.split(/\r\n|\r|\n/);
    return lines.at(-1) === "" ? lines.slice(0, -1) : lines;
  };
  for await (const chunk of chunks) yield split(transcoder.push(chunk), false);
  yield split(transcoder.release(), true);
}

/** Each statement as soon as its line has come. With `onError`, a line that does not parse is reported and skipped. */
export async function* readStatements(
  chunks: Chunks,
  source: TextSource,
  onError?: (error: ScriptError) => void,
): AsyncGenerator<Statement> {
  const parser = new Parser(source.name);
  let line = 0;
  for await (const lines of readLines(chunks, source)) {
    for (const raw of lines) {
      line++;
      // deno-lint-ignore no-control-regex -- a byte-order mark, NUL padding and the end-of-file mark of DOS
      const text = raw.replace(/^[\ufeff\0]+|^\x1a$/, "");
      try {
        if (text.length > SCRIPT_LINE_CHARACTERS) {
          const location = { file: source.name, line, column: 1, text };
          throw new ScriptError(location, `a line can be at most ${SCRIPT_LINE_CHARACTERS} characters long`);
        }
        const statement = parser.parseLine(text, line);
        if (statement) yield statement;
      } catch (error) {
        if (!onError || !(error instanceof ScriptError)) throw error;
        onError(error);
      }
    }
  }
  parser.end();
}
