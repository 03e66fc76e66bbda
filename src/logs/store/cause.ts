// Finds why a command has failed, from its lines.
import { CAUSE_MS, EXCERPT_LINES, PHRASE_CHARACTERS } from "../../limits.ts";
import { cleanLine } from "../../text/clean.ts";
import { type Entry, isException, type Line, startsError, startsRecord } from "./line.ts";

/** The words in which any tool says that something has failed, without saying why. */
const ANNOUNCING = new Set(
  ("a aborting an and at been by call code command compilation compile build building due during err errno error errors exception " +
    "exit exited exiting fail failed failing failure failures fatal following for found has have in last most non occurred " +
    "of on passed previous recent run running script skipped status stopped subcommand task test tests the there thread to total " +
    "traceback uncaught unhandled was were while with zero").split(" "),
);

/** What only says where it happened: a failed target, a field with its value, and what is in brackets. */
const PLACES = /^\W*FAIL(?:ED|URE)?:? .*?(?= - |: |$)|\b(?:code|errno|syscall|path|signal) \S+$|\[[^\]]*\]/g;

/** False for a heading, a banner or a count, which only announces a failure. */
function saysWhy({ record: { message } }: Entry): boolean {
  if (message.endsWith(":")) return false;
  const text = message.replace(PLACES, " ");
  // A path, a number or a compound name is no word.
  const words = text.toLowerCase().match(/(?<=^|[\s('"‘`])\p{L}{2,}(?=[.,:;!)'"’`]*(?:\s|$))|\p{Lo}+/gu) ?? [];
  return /\w(?:Error|Exception)\b/.test(text) || words.some((word) => !ANNOUNCING.has(word));
}

/** How test runners name a test that has failed. A count of failures names none, and nor does a build tool's `FAILED`. */
export const FAILED_TESTS = [
  { pattern: /^not ok \d+(?!.*# (?:TODO|SKIP))/, sample: "not ok 2 - sums" },
  { pattern: /^(?:--- )?FAIL: \S|^ERROR: \w+ \([\w.]+\)/, sample: "FAIL: test_sum (t.Cart.test_sum)" },
  { pattern: /^(?:FAILED|ERROR) \S+::\S|\S::\S+ FAILED\b/, sample: "FAILED t.py::test_sum - assert 2 == 3" },
  { pattern: /^(?!test result).* \.\.\. (?:FAILED|FAIL|ERROR)\b|^\w\S* > .* FAILED$/, sample: "test sums ... FAILED" },
  { pattern: /^[✕✖✗×] (?!failing tests|\d+ problem)\S|^FAIL +\S+ > |^● .* › /, sample: "✖ sums (1.2ms)" },
  { pattern: /^\[ {2}FAILED {2}\] \D|<<< (?:FAILURE|ERROR)!$|\*\*\*Failed /, sample: "[  FAILED  ] Cart.Sums" },
  {
    pattern: /^Failed [\w.]+(?:\(.*\))? \[[<\d ]+m?s\]|^#\s+Failed test\b|^rspec \S+ # /,
    sample: "Failed Cart.Sums [3 ms]",
  },
];

const NAMES_FAILED_TEST = new RegExp(FAILED_TESTS.map(({ pattern }) => pattern.source).join("|"));
/** What follows a test's bare name, and says why it failed. */
const EXCEPTION = /^[\w.]*(?:Error|Exception)\b/;

/** The first lines from the start of a record on, and how many there were in all. */
export interface Excerpt {
  readonly lines: Line[];
  count: number;
}

function extend(excerpt: Excerpt, line: Line): void {
  if (excerpt.count++ < EXCERPT_LINES) excerpt.lines.push(line);
}

/** The one place that decides it. */
export class CauseFinder {
  /** A test that a runner names as failed, or else the first error that says why, or else the first of all. */
  #best?: { readonly line: Line; readonly isTest: boolean; readonly excerpt: Excerpt };
  #lastRecord: Excerpt = { lines: [], count: 0 };
  /** The last line that is not blank, whether or not it passed a filter. */
  #lastText?: string;
  #wasDismissed = false;

  /** A stored line, or else only a text. */
  get cause(): Line | string | undefined {
    return this.#best?.line ?? (this.#wasDismissed ? undefined : this.#lastText);
  }

  /** The output from the start of the cause's record. */
  get excerpt(): Excerpt {
    return this.#best?.excerpt ?? this.#lastRecord;
  }

  noteRawLines(rawLines: readonly string[]): void {
    const last = rawLines.findLast((raw) => cleanLine(raw) !== "");
    if (last !== undefined) this.#lastText = cleanLine(last);
  }

  noteLine(line: Line): void {
    if (line.kind === "cause") return;
    const best = this.#best;
    if (startsRecord(line)) this.#lastRecord = { lines: [], count: 0 };
    extend(this.#lastRecord, line);
    if (best) extend(best.excerpt, line);
    const isTest = NAMES_FAILED_TEST.test(line.text.slice(0, PHRASE_CHARACTERS).trimStart());
    if (!isTest && !startsError(line) && !isException(line)) return;
    const excerpt = { ...this.#lastRecord, lines: [...this.#lastRecord.lines] };
    // In a command that runs for weeks, an error of long ago explains nothing.
    if (!best || line.time - best.line.time > CAUSE_MS || (isTest && !best.isTest)) {
      this.#best = { line, isTest, excerpt };
    } else if (!saysWhy(best.line) && saysWhy(line) && (!best.isTest || EXCEPTION.test(line.text))) {
      this.#best = { line, isTest: best.isTest, excerpt };
    }
  }

  /** The errors so far are no cause. */
  dismiss(): void {
    this.#best = undefined;
    this.#wasDismissed = true;
  }
}
