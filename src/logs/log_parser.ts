// The one way from an input's text to the lines that pass the filter.
import { cleanLine } from "../text/clean.ts";
import type { Filter } from "./filter.ts";
import { mayHaveDate, readDate } from "./records/dates.ts";
import { parseRecord } from "./records/formats.ts";
import { isAtLeast, type Level } from "./records/levels.ts";
import { dependsOnAbove, type LineInContext, type ParsedLine, parseLine } from "./records/parsed_line.ts";
import type { LogRecord } from "./records/record.ts";

/** How the lines that a file held already are dated. */
export interface Dating {
  /** The last change of the file. */
  readonly changedAt: number;
  /** Set if its times with no zone are UTC. */
  readonly isUtc?: boolean;
  /** Set if no line from here on has a date, so that its records take that change. */
  readonly isPastLastDate?: boolean;
}

/** A slice of a string keeps the whole of it alive. A copy does not. */
function copyOf(slice: string): string {
  return (" " + slice).slice(1);
}

/** Reads one input, in order. */
export class LogParser {
  #above?: LineInContext;
  /** Whether the patterns took the line above, and so take its frames. */
  #isAboveWanted = false;
  /** The last time that could be read. */
  #written?: { readonly time: string; readonly date: number };

  /** With `level`, every line has that, whatever it says. */
  constructor(private readonly filter: Filter, private readonly level?: Level) {}

  /**
   * Those of the next lines that are not blank and pass. Nothing if a pattern ran away on them.
   */
  parse(rawLines: readonly string[], dating?: Dating): ParsedLine[] | undefined {
    const texts = rawLines.map(cleanLine).filter(Boolean);
    const matches = this.filter.matchAll(texts);
    const errors = matches && this.filter.findErrors(texts);
    if (!errors) return undefined;
    const passed: ParsedLine[] = [];
    let firstUnparsed = 0;
    let firstUndated = 0;
    for (let index = 0; index < texts.length; index++) {
      // Such a line fails whatever it is. The last is parsed all the same, since the next call may need it.
      if (!matches[index] && !this.#isAboveWanted && index < texts.length - 1) continue;
      const line = this.#above = this.#withLevel(this.#parseAt(index, texts, firstUnparsed), errors[index]);
      firstUnparsed = index + 1;
      if (line.kind !== "frame") this.#isAboveWanted = matches[index];
      const passes = this.#isAboveWanted && this.filter.passesLevel(line.level);
      if (passes) passed.push(line);
      if (!dating || (!passes && index < texts.length - 1)) continue;
      line.writtenAt = this.#dateOf(line, texts.slice(firstUndated, index), dating);
      firstUndated = index + 1;
    }
    return passed;
  }

  /** A parser that goes on from here, and leaves this one as it is. */
  fork(): LogParser {
    const fork = new LogParser(this.filter, this.level);
    fork.#above = this.#above;
    fork.#isAboveWanted = this.#isAboveWanted;
    fork.#written = this.#written;
    return fork;
  }

  #withLevel(line: LineInContext, isError?: boolean): LineInContext {
    if (this.level) return { ...line, level: this.level };
    return isError && !isAtLeast(line.level, "error")
      ? { ...line, kind: "record", level: "error", owner: undefined }
      : line;
  }

  /** `passedOver` are the lines between the last that was dated and this one. */
  #dateOf(line: ParsedLine, passedOver: readonly string[], dating: Dating): number | undefined {
    const { changedAt, isUtc, isPastLastDate } = dating;
    if (isPastLastDate && line.kind === "record") this.#written = { time: "", date: changedAt };
    const takesTime = ({ time }: LogRecord) => {
      if (time === undefined || time === this.#written?.time) return time !== undefined;
      const date = readDate(time, changedAt, isUtc);
      if (date !== undefined) this.#written = { time, date: Math.min(date, changedAt) };
      return date !== undefined;
    };
    if (!takesTime(line.record)) passedOver.findLast((text) => mayHaveDate(text) && takesTime(parseRecord(text)));
    return this.#written?.date;
  }

  /** Parses a line, after as many of the unparsed ones above it as it depends on. */
  #parseAt(index: number, texts: readonly string[], firstUnparsed: number): LineInContext {
    const read = (at: number) => {
      const text = copyOf(texts[at]);
      return { text, record: parseRecord(text) };
    };
    const stack = [read(index)];
    while (index > firstUnparsed && dependsOnAbove(stack.at(-1)!.record, () => parseRecord(texts[index - 1]))) {
      stack.push(read(--index));
    }
    if (index > firstUnparsed) this.#above = undefined;
    for (const { text, record } of stack.reverse()) this.#above = parseLine(text, this.#above, record);
    return this.#above!;
  }
}
