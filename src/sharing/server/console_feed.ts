// The display's side of a console: it pushes a summary, and answers questions for lines and for its status.
import { HISTORY_BATCH_CHARACTERS } from "../../limits.ts";
import type { Line } from "../../logs/store/line.ts";
import { lineToData } from "../../logs/store/line_data.ts";
import { isAtLeast, type Level, LEVELS } from "../../logs/records/levels.ts";
import { asChoice, asCount, asObject, ifGiven } from "../../untrusted.ts";
import { readJson, splitWord } from "../protocol.ts";
import { type Range, rangeFrom, type Status, type Summary } from "../reports.ts";

export interface Inspectable {
  summary(): Summary;
  status(): Status;
  /** Oldest first. */
  history(): readonly Line[];
  date(): number;
}

export interface LinesQuestion extends Range {
  /** About how long the answer may be. */
  readonly characters: number;
  /** If given, only lines of this level or worse are wanted. */
  readonly level?: Level;
}

function questionFrom(data: unknown): LinesQuestion {
  const { characters, level } = asObject(data);
  return {
    ...rangeFrom(data),
    characters: Math.min(asCount(characters), HISTORY_BATCH_CHARACTERS),
    level: ifGiven(level, (name) => asChoice(name, LEVELS)),
  };
}

/** The newest lines of a range, and the part of it that they settle. */
function answerTo({ after, through, characters, level }: LinesQuestion, history: readonly Line[]): string {
  const lines: string[] = [];
  let length = 0;
  let settledAfter = after;
  for (let index = history.findLastIndex(({ sequence }) => sequence <= through); index >= 0; index--) {
    const line = history[index];
    if (line.sequence <= after) break;
    if (level && !isAtLeast(line.level, level)) continue;
    if (lines.length > 0 && length >= characters) {
      settledAfter = line.sequence;
      break;
    }
    lines.push(JSON.stringify(lineToData(line)));
    length += lines.at(-1)!.length;
  }
  return `lines {"after":${settledAfter},"through":${through},"lines":[${lines.reverse()}]}`;
}

/** One viewer's. It queues nothing: a question replaces an unanswered one of its kind. */
export class ConsoleFeed {
  #sentSummary?: string;
  #linesQuestion?: LinesQuestion;
  #isStatusAsked = false;
  /** The newest line that the viewer has asked for. */
  #askedThrough = 0;

  constructor(private readonly source: Inspectable) {}

  /** False if the line is no question. */
  hear(line: string): boolean {
    const [word, rest] = splitWord(line);
    if (word === "status") this.#isStatusAsked = true;
    else if (word === "lines") this.#linesQuestion = readJson(rest, questionFrom);
    else return false;
    return true;
  }

  /** The summary, if it has changed since the last call. */
  news(): string | undefined {
    const summary = this.source.summary();
    const text = JSON.stringify(summary);
    if (text === this.#sentSummary) return undefined;
    this.#sentSummary = text;
    return this.#dated("summary", summary);
  }

  answers(): string[] {
    const answers = this.#isStatusAsked ? [this.#dated("status", this.source.status())] : [];
    if (this.#linesQuestion) {
      answers.push(answerTo(this.#linesQuestion, this.source.history()));
      this.#askedThrough = Math.max(this.#askedThrough, this.#linesQuestion.through);
    }
    this.#isStatusAsked = false;
    this.#linesQuestion = undefined;
    return answers;
  }

  /** The last lines, when the display ends before it can be asked for them. */
  lastLines(): string[] {
    const history = this.source.history();
    const range = { after: this.#askedThrough, through: history.at(-1)?.sequence ?? 0 };
    return range.through > range.after ? [answerTo({ ...range, characters: HISTORY_BATCH_CHARACTERS }, history)] : [];
  }

  #dated(word: string, report: Summary): string {
    return `${word} ${JSON.stringify({ ...report, date: this.source.date() })}`;
  }
}
