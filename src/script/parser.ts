import { REPEAT_BODY_CHARACTERS, SCRIPT_GLYPHS, SCRIPT_NESTING } from "../limits.ts";
import { nearestWord } from "../suggest.ts";
import { ScriptError } from "./errors.ts";
import { RECORDING_FORMAT, RECORDING_HEADER } from "./recorder.ts";
import { Scanner } from "./scanner.ts";
import { type Statement, SYNTAX } from "./statements.ts";

type Repeat = Extract<Statement, { kind: "repeat" }>;

/** Parses a script a line at a time, so that a pipe's statements can run as they arrive. */
export class Parser {
  readonly #open: Repeat[] = [];
  readonly #glyphs = new Set<string>();
  #openCharacters = 0;
  #isFirst = true;

  constructor(private readonly file: string) {}

  /** The statement that this line completes, if any: a `repeat` is complete at its `end`. */
  parseLine(text: string, line: number): Statement | undefined {
    const scanner = new Scanner({ file: this.file, line, text }, this.#glyphs);
    if (!scanner.hasMore()) {
      if (line === 1) this.#checkFormat(text, scanner);
      return undefined;
    }
    const statement = this.#parseStatement(scanner);
    const fail = (message: string, hint?: string) => {
      throw new ScriptError(statement.location, message, hint);
    };
    if (statement.kind === "model" && !this.#isFirst) fail("model must be the first statement");
    this.#isFirst = false;
    if (statement.kind === "glyph" && this.#glyphs.add(statement.name).size > SCRIPT_GLYPHS) {
      fail(`a script can name at most ${SCRIPT_GLYPHS} glyphs`, "Define a name again to reuse it.");
    }
    this.#openCharacters = this.#open.length === 0 ? 0 : this.#openCharacters + text.length;
    if (this.#openCharacters > REPEAT_BODY_CHARACTERS) {
      fail(`a repeat can hold at most ${REPEAT_BODY_CHARACTERS} characters`, "Is its end missing?");
    }
    if (statement.kind === "repeat") {
      if (this.#open.length === SCRIPT_NESTING) fail(`repeats can nest at most ${SCRIPT_NESTING} deep`);
      this.#open.push(statement);
      return undefined;
    }
    const complete = statement.kind === "end" ? this.#open.pop() ?? fail("this end has no repeat") : statement;
    if (this.#open.length === 0) return complete;
    this.#open.at(-1)!.body.push(complete);
  }

  end(): void {
    const unclosed = this.#open.at(-1);
    if (unclosed) {
      throw new ScriptError(unclosed.location, "this repeat has no end", "Close it with a line that says: end");
    }
  }

  #parseStatement(scanner: Scanner): Statement {
    const word = scanner.word("a statement");
    const { location } = scanner;
    const keyword = word.toLowerCase();
    const syntax = SYNTAX.get(keyword);
    if (!syntax) {
      const near = nearestWord(word, SYNTAX.keys());
      const hint = near ? `Did you mean "${near}"?` : "vfd run --help lists the statements.";
      return scanner.fail(`unknown statement "${word.slice(0, 40)}"`, hint);
    }
    scanner.usage = `${keyword} ${syntax.takes}`.trimEnd();
    const action = syntax.parse(scanner);
    scanner.end();
    return Object.assign(action, { location });
  }

  #checkFormat(comment: string, scanner: Scanner): void {
    const format = comment.startsWith(RECORDING_HEADER) ? parseInt(comment.slice(RECORDING_HEADER.length)) : 0;
    if (format > RECORDING_FORMAT) {
      scanner.fail(`this recording is format ${format}, and this vfd reads up to ${RECORDING_FORMAT}`, "Upgrade vfd.");
    }
  }
}
