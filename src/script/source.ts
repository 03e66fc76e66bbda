// A script's bytes to its statements.
import { SCRIPT_LINE_CHARACTERS } from "../limits.ts";
import { dropColours } from "../text/clean.ts";
import type { TextSource } from "../text/encoding.ts";
import { type Chunks, readLines } from "../text/lines.ts";
import { type OnError, passOn, ScriptError } from "./language/script_error.ts";
import { Parser } from "./language/parser.ts";
import type { Row, Statement } from "./runner.ts";
import { STATEMENTS } from "./statements.ts";

/** No character takes more than four, so a line that is cut here is still too long. */
const LINE_BYTES = 4 * (SCRIPT_LINE_CHARACTERS + 1);

export interface ScriptSource extends TextSource {
  /** The names of the glyphs that are there before the script starts. */
  readonly glyphs?: Iterable<string>;
  /** Waited for before each line, so that lines which make no statement cannot keep all else waiting. */
  ready?(): Promise<void> | undefined;
  readonly signal?: AbortSignal;
}

function parseLine(parser: Parser<Row>, raw: string, file: string, line: number): Statement | undefined {
  // deno-lint-ignore no-control-regex -- a byte-order mark, NUL padding and the end-of-file mark of DOS
  const written = raw.replace(/^[\ufeff\0]+|^\x1a$/, "");
  // What `data` quotes is bytes for the module, whatever they would mean to a terminal.
  const text = /^\s*data\s/i.test(written) ? written : dropColours(written);
  if (text.length <= SCRIPT_LINE_CHARACTERS) return parser.parseLine(text, line);
  throw new ScriptError(
    { file, line, column: 1, text },
    `a line can be at most ${SCRIPT_LINE_CHARACTERS} characters long`,
  );
}

/** All statements of a script that is text already. */
export function parseScript(script: string, { name, glyphs }: Pick<ScriptSource, "name" | "glyphs">): Statement[] {
  const parser = new Parser(STATEMENTS, name, glyphs);
  const statements = script.split(/\r\n?|\n/).flatMap((raw, index) => parseLine(parser, raw, name, index + 1) ?? []);
  parser.end();
  return statements;
}

/** Each statement as soon as its line has come. With `onError`, a line that does not parse is reported and skipped. */
export async function* readStatements(
  chunks: Chunks,
  source: ScriptSource,
  onError?: OnError,
): AsyncGenerator<Statement> {
  const parser = new Parser(STATEMENTS, source.name, source.glyphs);
  let line = 0;
  for await (const lines of readLines(chunks, source, LINE_BYTES)) {
    for (const raw of lines) {
      const waiting = source.ready?.();
      if (waiting) await waiting;
      if (source.signal?.aborted) return;
      try {
        const statement = parseLine(parser, raw, source.name, ++line);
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
