import { BLOCK_CHARACTERS, SCRIPT_NESTING } from "../../limits.ts";
import { nearestWord } from "../../suggest.ts";
import { type Location, ScriptError } from "./script_error.ts";
import { Scanner } from "./scanner.ts";

export const RECORDING_HEADER = "# vfd recording, format ";
export const RECORDING_FORMAT = 1;

/** How a statement is written. */
export interface Syntax<Args = unknown> {
  /** The arguments, as the reference writes them. */
  readonly takes: string;
  read(scanner: Scanner): Args;
  /** For one that must come first, or that opens or closes a block. */
  readonly stands?: "first" | "opening" | "closing";
}

export interface Parsed<Row> {
  readonly keyword: string;
  readonly row: Row;
  readonly args: unknown;
  readonly location: Location;
  /** The block that it opens. */
  readonly body?: Parsed<Row>[];
}

/** Parses a script a line at a time, so that a pipe's statements can run as they arrive. */
export class Parser<Row extends Syntax> {
  readonly #open: Parsed<Row>[] = [];
  readonly #glyphs: Set<string>;
  #openCharacters = 0;
  #isFirst = true;

  /** `glyphs` are the names that are there before the script starts. */
  constructor(
    private readonly table: ReadonlyMap<string, Row>,
    private readonly file: string,
    glyphs?: Iterable<string>,
  ) {
    this.#glyphs = new Set(glyphs);
  }

  /** The statement that this line completes, if any: a block is complete at its `end`. */
  parseLine(text: string, line: number): Parsed<Row> | undefined {
    const scanner = new Scanner({ file: this.file, line, text }, this.#glyphs);
    if (!scanner.hasMore()) {
      if (line === 1) this.#checkFormat(text, scanner);
      return undefined;
    }
    const statement = this.#parseStatement(scanner);
    const { stands } = statement.row;
    const fail = (message: string, hint?: string) => {
      throw new ScriptError(statement.location, message, hint);
    };
    if (stands === "first" && !this.#isFirst) fail(`${statement.keyword} must be the first statement`);
    this.#isFirst = false;
    const [outermost] = this.#open;
    const wasTooLong = outermost !== undefined && this.#openCharacters > BLOCK_CHARACTERS;
    this.#openCharacters = outermost ? this.#openCharacters + text.length : 0;
    if (stands === "opening" && this.#open.length === SCRIPT_NESTING) {
      fail(`${statement.keyword}s can nest at most ${SCRIPT_NESTING} deep`, "Is an end missing?");
    }
    const complete = this.#nest(statement);
    // The rest of a block that is too long is dropped, up to its end.
    if (wasTooLong) return undefined;
    if (this.#openCharacters > BLOCK_CHARACTERS) {
      fail(`a ${outermost.keyword} can hold at most ${BLOCK_CHARACTERS} characters`, "Is its end missing?");
    }
    if (this.#open.length === 0) return complete;
    if (complete) this.#open.at(-1)!.body!.push(complete);
  }

  end(): void {
    const unclosed = this.#open.at(-1);
    if (!unclosed) return;
    const outcome = unclosed.keyword === "frame" ? ", so none of it is drawn" : "";
    const problem = `this ${unclosed.keyword} has no end${outcome}`;
    throw new ScriptError(unclosed.location, problem, "Close it with a line that says: end");
  }

  /** Opens or closes a block, and gives the statement that is now complete. */
  #nest(statement: Parsed<Row>): Parsed<Row> | undefined {
    if (statement.row.stands === "opening") return void this.#open.push(statement);
    if (statement.row.stands !== "closing") return statement;
    if (this.#open.length === 0) throw new ScriptError(statement.location, "this end has no repeat or frame");
    return this.#open.pop();
  }

  #parseStatement(scanner: Scanner): Parsed<Row> {
    const word = scanner.word("a statement");
    const { location } = scanner;
    const keyword = word.toLowerCase();
    const row = this.table.get(keyword);
    if (!row) {
      const near = nearestWord(word, this.table.keys());
      const hint = near ? `Did you mean "${near}"?` : "vfd run --help lists the statements.";
      return scanner.fail(`unknown statement "${word.slice(0, 40)}"`, hint);
    }
    scanner.usage = `${keyword} ${row.takes}`.trimEnd();
    const args = row.read(scanner);
    scanner.end();
    return { keyword, row, args, location, body: row.stands === "opening" ? [] : undefined };
  }

  #checkFormat(comment: string, scanner: Scanner): void {
    const format = comment.startsWith(RECORDING_HEADER) ? parseInt(comment.slice(RECORDING_HEADER.length)) : 0;
    if (format > RECORDING_FORMAT) {
      scanner.fail(`this recording is format ${format}, and this vfd reads up to ${RECORDING_FORMAT}`, "Upgrade vfd.");
    }
  }
}
