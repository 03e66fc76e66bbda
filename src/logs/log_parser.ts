// The one way from an input's text to the lines that pass the filter.
import { cleanLine } from "../text/clean.ts";
import { afterClear, percentOf } from "../text/redrawing.ts";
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

export interface ParserOptions {
  /** That of all lines, whatever they say. */
  readonly level?: Level;
  /** Set if a line that clears the screen is to start the glass afresh. */
  readonly obeysClear?: boolean;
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

  /** Set from a clearing of the screen until a line has passed. */
  #isCleared = false;

  constructor(
    private readonly filter: Filter,
    private readonly options: ParserOptions & { isUnfinished?: boolean } = {},
  ) {}

  /**
   * Those of the next lines that are not blank and pass. Nothing if a pattern ran away on them.
   */
  parse(rawLines: readonly string[], dating?: Dating): ParsedLine[] | undefined {
    const { texts, percents, clears } = this.#clean(rawLines);
    const matches = this.filter.matchAll(texts);
    const errors = matches && this.filter.findErrors(texts);
    if (!errors) return undefined;
    const passed: ParsedLine[] = [];
    let firstUnparsed = 0;
    let firstUndated = 0;
    for (let index = 0; index < texts.length; index++) {
      this.#isCleared ||= clears.has(index);
      // Such a line fails whatever it is. The last is parsed all the same, since the next call may need it.
      if (!matches[index] && !this.#isAboveWanted && index < texts.length - 1) continue;
      let line = this.#above = this.#withLevel(this.#parseAt(index, texts, firstUnparsed), errors[index]);
      // Without the start of its record it must stand alone.
      if (line.kind === "trace" && !this.#isAboveWanted) line = { ...line, kind: "record" };
      firstUnparsed = index + 1;
      if (line.kind !== "frame") this.#isAboveWanted = matches[index];
      const passes = this.#isAboveWanted && this.filter.passesLevel(line.level);
      if (passes) {
        if (percents.has(index)) line.percent = percents.get(index);
        if (this.#isCleared) line.clearsGlass = true;
        this.#isCleared = false;
        passed.push(line);
      }
      if (!dating || (!passes && index < texts.length - 1)) continue;
      line.writtenAt = this.#dateOf(line, texts.slice(firstUndated, index), dating);
      firstUndated = index + 1;
    }
    this.#isCleared ||= clears.has(texts.length);
    return passed;
  }

  /** A parser that goes on from here, and leaves this one as it is. */
  forUnfinishedLine(): LogParser {
    const fork = new LogParser(this.filter, { ...this.options, isUnfinished: true });
    fork.#isCleared = this.#isCleared;
    fork.#above = this.#above;
    fork.#isAboveWanted = this.#isAboveWanted;
    fork.#written = this.#written;
    return fork;
  }

  /** The texts that are not blank, and by their indexes which are progress bars and which follow a clearing. */
  #clean(rawLines: readonly string[]): { texts: string[]; percents: Map<number, number>; clears: Set<number> } {
    const { obeysClear, isUnfinished } = this.options;
    const texts: string[] = [];
    const percents = new Map<number, number>();
    const clears = new Set<number>();
    for (const raw of rawLines) {
      const rest = obeysClear ? afterClear(raw) : undefined;
      const text = cleanLine(rest ?? raw);
      const percent = text.length < raw.length ? percentOf(raw, text, { isFinished: !isUnfinished }) : undefined;
      if (rest !== undefined) clears.add(texts.length);
      if (percent !== undefined) percents.set(texts.length, percent);
      if (text !== "") texts.push(text);
    }
    return { texts, percents, clears };
  }

  #withLevel(line: LineInContext, isError?: boolean): LineInContext {
    const { level } = this.options;
    if (level) return { ...line, level };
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
    const text = copyOf(texts[index]);
    const record = parseRecord(text);
    if (index > firstUnparsed) this.#catchUp(texts.slice(firstUnparsed, index), record);
    return parseLine(text, this.#above, record);
  }

  /** `below` is the record that follows the unparsed texts. */
  #catchUp(unparsed: string[], below: LogRecord): void {
    const needed: { text: string; record: LogRecord }[] = [];
    while (unparsed.length > 0 && dependsOnAbove(below, () => parseRecord(unparsed.at(-1)!))) {
      const text = copyOf(unparsed.pop()!);
      below = parseRecord(text);
      needed.push({ text, record: below });
    }
    if (unparsed.length > 0) this.#above = undefined;
    for (const { text, record } of needed.reverse()) this.#above = parseLine(text, this.#above, record);
  }
}
