// The display's side of a console: it pushes a summary, and answers questions for lines and for its status.
import { HISTORY_BATCH_CHARACTERS } from "../../limits.ts";
import type { Line } from "../../logs/store/line.ts";
import { lineToData } from "../../logs/store/line_data.ts";
import { isAtLeast } from "../../logs/records/levels.ts";
import { LINES_QUESTION, type LinesQuestion, type Summary } from "../messages.ts";
import { jsonLine, readJson, splitWord } from "../protocol.ts";
import { type SharedDisplay, statusOf, summaryOf } from "./shared_display.ts";

/** The newest lines of a range, and the part of it that they settle. */
function answerTo({ after, through, characters, level }: LinesQuestion, history: readonly Line[]): string {
  const lines: string[] = [];
  let length = 0;
  let settledAfter = after;
  for (let index = history.findLastIndex(({ sequence }) => sequence <= through); index >= 0; index--) {
    const line = history[index];
    if (line.sequence <= after) break;
    if (level && !isAtLeast(line.level, level)) continue;
    if (lines.length > 0 && length >= Math.min(characters, HISTORY_BATCH_CHARACTERS)) {
      settledAfter = line.sequence;
      break;
    }
    lines.push(JSON.stringify(lineToData(line)));
    length += lines.at(-1)!.length;
  }
  return `lines {"after":${settledAfter},"through":${through},"lines":[${lines.reverse()}]}`;
}

/** One viewer's. It queues nothing: a question replaces an unanswered one of its kind. */
export class ConsoleServer {
  #sentSummary?: string;
  #linesQuestion?: LinesQuestion;
  #isStatusAsked = false;
  /** The newest line that the viewer has asked for. */
  #askedThrough = 0;

  constructor(private readonly source: { readonly display: SharedDisplay }) {}

  /** False if the line is no question. */
  hear(line: string): boolean {
    const [word, rest] = splitWord(line);
    if (word === "status") this.#isStatusAsked = true;
    else if (word === "lines") this.#linesQuestion = readJson(rest, LINES_QUESTION);
    else return false;
    return true;
  }

  /** The summary, if it has changed since the last call. */
  news(): string | undefined {
    const summary = summaryOf(this.source.display);
    const text = JSON.stringify(summary);
    if (text === this.#sentSummary) return undefined;
    this.#sentSummary = text;
    return this.#dated("summary", summary);
  }

  answers(): string[] {
    const answers = this.#isStatusAsked ? [this.#dated("status", statusOf(this.source.display))] : [];
    if (this.#linesQuestion) {
      answers.push(answerTo(this.#linesQuestion, this.#history));
      this.#askedThrough = Math.max(this.#askedThrough, this.#linesQuestion.through);
    }
    this.#isStatusAsked = false;
    this.#linesQuestion = undefined;
    return answers;
  }

  /** The last lines, when the display ends before it can be asked for them. */
  lastLines(): string[] {
    const after = this.#askedThrough;
    const through = this.#history.at(-1)?.sequence ?? 0;
    return through > after ? [answerTo({ after, through, characters: Infinity, level: undefined }, this.#history)] : [];
  }

  get #history(): readonly Line[] {
    return this.source.display.log?.store.history.lines ?? [];
  }

  #dated(word: string, report: Summary): string {
    return jsonLine(word, { ...report, date: this.source.display.layers.display.clock.date() });
  }
}
