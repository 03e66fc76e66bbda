import { COUNTED_REPEATS, HISTORY_CHARACTERS, HISTORY_LINES, KEPT_ERRORS } from "../../limits.ts";
import { type Line, startsError } from "./line.ts";
import { isAtLeast } from "../records/levels.ts";

/** The latest lines, and before them the errors that have outlived the others. */
export class History {
  #lines: Line[] = [];
  /** The lines at the start that are there only because they belong to errors. */
  #kept = { lines: 0, characters: 0, errors: 0 };
  #recentCharacters = 0;

  /** Oldest first. */
  get lines(): readonly Line[] {
    return this.#lines;
  }

  add(lines: readonly Line[]): void {
    for (const line of lines) {
      if (replacesRepeat(line)) this.#dropRepeatBefore(line);
      this.#lines.push(line);
      this.#recentCharacters += line.text.length;
    }
    this.#trimRecent();
    this.#trimKept();
  }

  /** Takes lines that it lacks, in order, wherever they belong. */
  merge(lines: readonly Line[]): void {
    if (lines.length === 0 || lines[0].sequence > (this.#lines.at(-1)?.sequence ?? 0)) return this.add(lines);
    const all = this.#lines.concat(lines).sort((a, b) => a.sequence - b.sequence);
    this.clear();
    this.add(all.filter((line, index) => line.sequence !== all[index - 1]?.sequence));
  }

  /** For a line that turns out to be an error. */
  replace(line: Line, by: Line): void {
    const index = this.#lines.lastIndexOf(line);
    if (index >= 0) this.#lines[index] = by;
  }

  remove(line: Line): void {
    const index = this.#lines.indexOf(line);
    if (index < 0) return;
    this.#lines.splice(index, 1);
    if (index < this.#kept.lines) this.#countKept(line, -1);
    else this.#recentCharacters -= line.text.length;
  }

  clear(): void {
    this.#lines = [];
    this.#kept = { lines: 0, characters: 0, errors: 0 };
    this.#recentCharacters = 0;
  }

  #trimRecent(): void {
    const lines = this.#lines;
    const kept = this.#kept;
    let oldest = kept.lines;
    for (; lines.length - oldest > HISTORY_LINES || this.#recentCharacters > HISTORY_CHARACTERS; oldest++) {
      const line = lines[oldest];
      this.#recentCharacters -= line.text.length;
      if (!isAtLeast(line.level, "error")) continue;
      lines[kept.lines] = line;
      this.#countKept(line, 1);
    }
    lines.splice(kept.lines, oldest - kept.lines);
  }

  #countKept(line: Line, sign: 1 | -1): void {
    this.#kept.lines += sign;
    this.#kept.characters += sign * line.text.length;
    this.#kept.errors += sign * Number(startsError(line));
  }

  /** An error goes with all of its frames. */
  #trimKept(): void {
    const kept = this.#kept;
    const isTooMuch = () =>
      kept.errors > KEPT_ERRORS.count || kept.lines > KEPT_ERRORS.lines || kept.characters > KEPT_ERRORS.characters;
    let dropped = 0;
    while (isTooMuch() || (dropped > 0 && kept.lines > 0 && !startsError(this.#lines[dropped]))) {
      this.#countKept(this.#lines[dropped++], -1);
    }
    this.#lines.splice(0, dropped);
  }

  /** Its frames go with it. */
  #dropRepeatBefore(line: Line): void {
    const index = this.#lines.findLastIndex(({ kind, repeats }) => kind !== "frame" || repeats > 1);
    if (index < this.#kept.lines) return;
    const { repeats } = this.#lines[index];
    if (repeats <= COUNTED_REPEATS || repeats >= line.repeats) return;
    for (const { text } of this.#lines.splice(index)) this.#recentCharacters -= text.length;
  }
}

/** Past what a row can tell of, the newest repeat replaces the one before, and so pushes out nothing else. */
function replacesRepeat({ repeats, record }: Line): boolean {
  return repeats - (record.repeats ?? 1) > COUNTED_REPEATS;
}

/** How many lines are missing between a sequence number and a line. Repeats that it has replaced do not count. */
export function gapBefore(line: Line, previous: number): number {
  return replacesRepeat(line) ? 0 : line.sequence - previous - 1;
}

/** As many of the last errors as a history keeps, with their frames, and the pass that has followed each failure. */
export function lastErrors(lines: readonly Line[]): Line[] {
  const failing = new Set<string | undefined>();
  const kept = lines.filter(({ kind, level, record: { source } }) => {
    if (!isAtLeast(level, "error")) return kind === "verdict" && failing.delete(source);
    if (kind === "verdict") failing.add(source);
    return true;
  });
  const oldest = kept.filter(startsError).at(-KEPT_ERRORS.count);
  return oldest ? kept.slice(kept.indexOf(oldest)) : kept;
}
