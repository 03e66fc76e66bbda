// A script's text to its statements.
import { SCRIPT_LINE_CHARACTERS } from "../limits.ts";
import { dropColours } from "../text/clean.ts";
import { ScriptError } from "./language/script_error.ts";
import { Parser } from "./language/parser.ts";
import type { Row, Statement } from "./runner.ts";
import { STATEMENTS } from "./statements.ts";

export function parseScriptLine(parser: Parser<Row>, raw: string, file: string, line: number): Statement | undefined {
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
export function parseScript(
  script: string,
  { name, glyphs }: { name: string; glyphs?: Iterable<string> },
): Statement[] {
  const parser = new Parser(STATEMENTS, name, glyphs);
  const statements = script.split(/\r\n?|\n/).flatMap((raw, index) =>
    parseScriptLine(parser, raw, name, index + 1) ?? []
  );
  parser.end();
  return statements;
}
