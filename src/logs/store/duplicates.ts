// Tells when syslog has written one event into several files.
import { REMEMBERED_LINES } from "../../limits.ts";
import { levelNamed } from "../records/levels.ts";
import type { Entry, Origin } from "./line.ts";

/** Its old form of time or its new one, a host, and a program. */
const SYSLOG_FORM =
  /^(?:[A-Z][a-z]{2} [ \d]\d [\d:.]{8,}|\d{4}-\d\d-\d\dT[\d:.]{8,}[+-]\d\d:?\d\d) (\w[\w.-]*) [^\s:]+: /;

/** How often each file has given a text. */
type CountsByFile = Map<string, number>;

function isInSyslogForm({ text }: Entry): boolean {
  const host = SYSLOG_FORM.exec(text)?.[1];
  return Boolean(host && !levelNamed(host));
}

export class Duplicates {
  #recent = new Map<string, CountsByFile>();
  #older = new Map<string, CountsByFile>();

  /** Whether another file has just given it, and more often than this one. */
  isFromAnotherFile(entry: Entry, { label }: Origin): boolean {
    if (label === undefined || !isInSyslogForm(entry)) return false;
    const counts = this.#recent.get(entry.text) ?? this.#older.get(entry.text) ?? new Map<string, number>();
    const count = (counts.get(label) ?? 0) + 1;
    const isRepeat = counts.values().some((other) => other >= count);
    this.#recent.set(entry.text, counts.set(label, count));
    if (this.#recent.size > REMEMBERED_LINES) {
      this.#older = this.#recent;
      this.#recent = new Map();
    }
    return isRepeat;
  }
}
