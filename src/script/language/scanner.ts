// Reads the words of one statement.
import { parseDuration } from "../../clock.ts";
import { listChoices } from "../../errors.ts";
import { SCRIPT_GLYPHS } from "../../limits.ts";
import { nearestWord } from "../../suggest.ts";
import { dropColours } from "../../text/clean.ts";
import { type Location, ScriptError } from "./script_error.ts";

/** Runs of text, and between them the glyphs that it names. */
export type Text = readonly (string | { readonly glyph: string })[];

const ESCAPES: Record<string, string> = { n: "\n", r: "\r", t: "\t", e: "\x1b", 0: "\0", "\\": "\\", '"': '"' };
const ESCAPE = /\\(?:x(\p{AHex}{2})|u(\p{AHex}{4})|u\{(\p{AHex}{1,6})\}|\{([^}"]*)\}|(.?))/uy;
const SPACES = /\s*/y;
const WORD = /[^\s#]+/y;
const REST = /.*/sy;
const NUMBER_WORD = /[^\s#;]+/y;
const SEMICOLON = /;/y;
const LARGEST_INTEGER = 1e9;
const NUMBER = /^([+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d\d?)?)%?,?$/i;
/** What programs print when they have no value. A bare per cent sign is what `$empty%` leaves. */
const NO_VALUE = /(?:(?:[+-]?nan|null|nil|none|n\/a|-+|""|'')%?|%),?(?=[\s;]|$)/iy;
const ONE_QUOTED_STRING = /"(?:[^"\\]|\\.)*"\s*(?:#|$)/sy;

/** `45,5` has a decimal comma. With both marks, as in `1,234.5` or `1.234,5`, the first groups the digits. */
function withDecimalPoint(word: string): string {
  return word.replace(/^\u2212/, "-").replace(/(?<=\d)([.,])(?=\d{3}(?:\1\d{3})*(?!\1)[.,]\d)/g, "").replace(
    /(?<=\d),(?=\d)/,
    ".",
  );
}

export class Scanner {
  #at = 0;
  /** Where the last word started, which is where an error points. */
  #start = 0;
  /** How the statement is written, as a hint for errors in its arguments. */
  usage?: string;

  constructor(private readonly line: Omit<Location, "column">, private readonly glyphs: Set<string>) {}

  get location(): Location {
    return { file: this.line.file, line: this.line.line, text: this.line.text, column: this.#start + 1 };
  }

  fail(message: string, hint = this.usage && `Write it as: ${this.usage}`): never {
    throw new ScriptError(this.location, message, hint);
  }

  /** Whether anything but a comment is left. */
  hasMore(): boolean {
    const next = this.peek();
    return next !== "" && next !== "#";
  }

  /** The next character that is not a space. */
  peek(): string {
    this.#skip(SPACES);
    return this.line.text.charAt(this.#at);
  }

  /** Takes the next word if it matches. The pattern must be sticky. */
  accept(pattern: RegExp): string | undefined {
    this.peek();
    this.#start = this.#at;
    return this.#skip(pattern) ? this.line.text.slice(this.#start, this.#at) : undefined;
  }

  word(what: string): string {
    return this.accept(WORD) ?? this.fail(`${what} is missing`);
  }

  end(): void {
    if (this.hasMore()) this.fail(`unexpected "${this.word("")}"`);
  }

  integer(what: string, least = -LARGEST_INTEGER): number {
    const word = this.word(what);
    if (!/^[+-]?\d+$/.test(word)) this.fail(`${what} must be a whole number, not "${word}"`);
    if (Number(word) < least || Number(word) > LARGEST_INTEGER) {
      this.fail(`${what} must be from ${least} to ${LARGEST_INTEGER}`);
    }
    return Number(word);
  }

  /** A decimal number, with a point or a comma. A per cent sign or a list's comma may follow it. */
  number(what: string): number {
    const word = this.accept(NUMBER_WORD) ?? this.word(what);
    const digits = NUMBER.exec(withDecimalPoint(word))?.[1];
    if (!digits || !Number.isFinite(Number(digits))) this.fail(`${what} must be a number, not "${word}"`);
    this.#take(/\s+%(?=[\s;]|$)/y);
    return Number(digits);
  }

  /** A number for a gauge, as a shell prints it. Where there is none, the result is not a number. */
  value(): number {
    return !this.hasMore() || this.accept(NO_VALUE) ? NaN : this.number("NUMBER");
  }

  /** At least one, up to the end of the line. A semicolon may follow each. */
  values(): number[] {
    const values = [];
    do {
      values.push(this.peek() === ";" ? NaN : this.value());
      this.accept(SEMICOLON);
    } while (this.hasMore());
    return values;
  }

  /** A bare number is in `bareUnit`, where there is one. */
  duration(bareUnit: string): number {
    const word = this.word("the duration");
    const written = withDecimalPoint(word);
    return parseDuration(written) ?? parseDuration(/^[\d.]+$/.test(written) ? written + bareUnit : "") ??
      this.fail(`"${word}" is not a duration`, "Give it a unit, as in 250us, 80ms or 2s.");
  }

  choice<Choice extends string>(what: string, choices: readonly Choice[]): Choice {
    const word = this.word(what);
    const found = choices.find((choice) => choice === word.toLowerCase());
    if (found) return found;
    const near = nearestWord(word, choices);
    return this.fail(`unknown ${what} "${word}"`, near ? `Did you mean "${near}"?` : `Use ${listChoices(choices)}.`);
  }

  /** One byte, or at a stroke a whole run of them written as a recording has them. */
  bytes(): number[] {
    const run = this.accept(/[\da-f]{2}(?: [\da-f]{2})*(?=\s|$)/iy);
    return run ? run.split(" ").map((hex) => parseInt(hex, 16)) : [this.#byte()];
  }

  #byte(): number {
    const word = this.word("a byte");
    return /^(0x)?[\da-f]{1,2}$/i.test(word)
      ? parseInt(word, 16)
      : this.fail(`"${word}" is not a byte in hex, 00 to FF`);
  }

  /** Lets later text use the name. */
  defineGlyph(name: string): void {
    if (this.glyphs.size === SCRIPT_GLYPHS && !this.glyphs.has(name)) {
      this.fail(`a script can name at most ${SCRIPT_GLYPHS} glyphs`, "Define a name again to reuse it.");
    }
    this.glyphs.add(name);
  }

  /** One string in quotes, or else the rest of the line as it stands. */
  text(): Text {
    const isQuoted = this.peek() === '"' &&
      (ONE_QUOTED_STRING.lastIndex = this.#at, ONE_QUOTED_STRING.test(this.line.text));
    if (!isQuoted) return [this.accept(REST)!.trimEnd()];
    return this.quoted().map((part) => typeof part === "string" ? dropColours(part) : part);
  }

  /** `asBytes` allows only what stands for one byte each. */
  quoted(asBytes = false): Text {
    this.accept(/"/y);
    const opening = this.#start;
    const parts: Text[number][] = [];
    while (!this.#take(/"/y)) {
      this.#start = this.#at;
      const run = this.#take(/[^"\\]+/y)?.[0];
      if (run === undefined && this.#at === this.line.text.length) {
        this.#start = opening;
        this.fail("the closing quote is missing", 'Write \\" for a quote inside the text.');
      }
      const part = run ?? this.#escape();
      if (asBytes && (typeof part !== "string" || (run ? /\P{ASCII}/u.test(run) : part > "\xff"))) {
        this.fail("data takes only ASCII text", "Write other codes as \\xE1, or use print.");
      }
      if (typeof part === "string" && typeof parts.at(-1) === "string") parts[parts.length - 1] += part;
      else parts.push(part);
    }
    return parts;
  }

  #escape(): Text[number] {
    const [written, byte, short, long, glyph, letter] = this.#take(ESCAPE)!;
    const code = parseInt(byte ?? short ?? long, 16);
    if (code <= 0x10ffff) return String.fromCodePoint(code);
    if (glyph === undefined) {
      return ESCAPES[letter] ?? this.fail(`unknown escape "${written}"`, "Write \\\\ for a backslash.");
    }
    if (this.glyphs.has(glyph.toLowerCase())) return { glyph: glyph.toLowerCase() };
    const near = nearestWord(glyph, this.glyphs);
    return this.fail(`no glyph is named "${glyph}"`, near ? `Did you mean "${near}"?` : "Define it first with glyph.");
  }

  /** As `#take`, without making the match, which most callers have no use for. */
  #skip(pattern: RegExp): boolean {
    pattern.lastIndex = this.#at;
    const isFound = pattern.test(this.line.text);
    if (isFound) this.#at = pattern.lastIndex;
    return isFound;
  }

  #take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.#at;
    const match = pattern.exec(this.line.text);
    if (match) this.#at = pattern.lastIndex;
    return match;
  }
}
