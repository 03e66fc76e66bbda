// Finds why a command has failed, from its lines.
import { CAUSE_MS } from "../../limits.ts";
import { cleanLine } from "../../text/clean.ts";
import type { Entry, Line } from "./line.ts";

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

export class CauseFinder {
  /** The first error that says why, or else the first of all. */
  error?: Line;
  /** The last line that is not blank, whether or not it passed a filter. */
  lastText?: string;
  /** Set once one of the errors has been dismissed, and they are looked at afresh. */
  wasDismissed = false;

  noteRawLines(rawLines: readonly string[]): void {
    const last = rawLines.findLast((raw) => cleanLine(raw) !== "");
    if (last !== undefined) this.lastText = cleanLine(last);
  }

  noteError(line: Line): void {
    const { error } = this;
    // In a command that runs for weeks, an error of long ago explains nothing.
    if (!error || line.time - error.time > CAUSE_MS || (!saysWhy(error) && saysWhy(line))) this.error = line;
  }

  startAfresh(): void {
    this.error = undefined;
    this.wasDismissed = true;
  }
}
