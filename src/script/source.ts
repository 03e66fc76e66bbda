// A script's bytes to its statements.
import { SCRIPT_LINE_CHARACTERS } from "../limits.ts";
import type { TextSource } from "../text/encoding.ts";
import { type Chunks, readLines } from "../text/lines.ts";
import { type OnError, passOn } from "./language/script_error.ts";
import { Parser } from "./language/parser.ts";
import type { Statement } from "./runner.ts";
import { parseScriptLine } from "./script_text.ts";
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
        const statement = parseScriptLine(parser, raw, source.name, ++line);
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
