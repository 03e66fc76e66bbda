// Tells when a line is an event that the store has already.
import { REMEMBERED_LINES } from "../../limits.ts";
import { levelNamed } from "../records/levels.ts";
import { type Entry, eventKey, type Line, type Origin } from "./line.ts";

const HOST_AND_PROGRAM = /^ (\S+) [^\s:]+: /;

/** How often each file has given a text. */
type CountsByFile = Map<string, number>;

function isInSyslogForm({ text, record: { time } }: Entry): boolean {
  const host = time && text.startsWith(time) && HOST_AND_PROGRAM.exec(text.slice(time.length))?.[1];
  return Boolean(host && !levelNamed(host));
}

export class Duplicates {
  /** By event: the lines that a state file has brought back, and no input has given again. */
  #restored = new Map<string, Line[]>();
  /** Set while the frames of such a line may follow. */
  #isAfterRestored = false;
  #recent = new Map<string, CountsByFile>();
  #older = new Map<string, CountsByFile>();

  noteRestored(lines: readonly Line[]): void {
    this.#restored = Map.groupBy(lines, eventKey);
  }

  /** The line from the state file that this one repeats. A line with no time could be news, unless a file held it. */
  takeRestored(entry: Entry, { isOld }: Origin): Line | undefined {
    if (this.#restored.size === 0) return undefined;
    const { kind, record } = entry;
    const mayRepeat = isOld || record.time !== undefined || (kind !== "record" && this.#isAfterRestored);
    const twin = mayRepeat ? this.#restored.get(eventKey(entry))?.shift() : undefined;
    this.#isAfterRestored = twin !== undefined;
    return twin;
  }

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
