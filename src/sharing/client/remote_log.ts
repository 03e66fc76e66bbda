// A viewer's copy of a display's history. It asks for one batch at a time, so that the glass never waits behind lines.
import * as v from "../../valibot.ts";
import { HISTORY_BATCH_CHARACTERS } from "../../limits.ts";
import { History } from "../../logs/store/history.ts";
import type { Line } from "../../logs/store/line.ts";
import type { Level } from "../../logs/records/levels.ts";
import { DATE, type Schema } from "../../schemas.ts";
import { readJson } from "../protocol.ts";
import { BATCH, type LinesQuestion, type Range, STATUS, type Status, SUMMARY, type Summary } from "../messages.ts";

/** A sixth of a second on a link of 50 kB/s. */
const CONSOLE_BATCH_CHARACTERS = 8192;
/** Past this many the oldest two become one, which costs only some lines fetched twice. */
const MISSING_RANGES = 64;

export interface RemoteLogOptions {
  /** A `console` gets the newest lines first. A `listing` completes what it has before it goes on. */
  readonly wants: "console" | "listing" | "status";
  readonly level?: Level;
  date(): number;
  /** Called before the history is dropped, because the display has been restarted. */
  onRestart?(): void;
}

/** The two machines' clocks may differ. */
function readReport<Report extends Summary>(json: string, schema: Schema<Report>, date: number): Report {
  const report = readJson(json, v.intersect([schema, v.object({ date: DATE })]));
  const skewMs = date - report.date;
  if (report.log) report.log.quietSince += skewMs;
  if (report.log?.running) report.log.running.since += skewMs;
  return report;
}

export class RemoteLog {
  readonly history = new History();
  summary?: Summary;
  status?: Status;
  /** Every line up to this one has been fetched, is gone, or is in a missing range. */
  knownThrough = 0;
  /** Oldest first. */
  #missing: Range[] = [];
  /** The last question on this link, which is `open` until it is answered. */
  #question?: { readonly isForNewest: boolean; readonly isOpen: boolean };
  #ask?: (line: string) => void;
  readonly #subscribers = new Set<() => void>();

  constructor(private readonly options: RemoteLogOptions) {}

  /** From this sequence number up to `knownThrough`, it has all that the display had. */
  get completeAfter(): number {
    return this.#missing.at(-1)?.through ?? 0;
  }

  subscribe(onChange: () => void): void {
    this.#subscribers.add(onChange);
  }

  /** Until a console has answered, any line would be taken for an acknowledgement. */
  connected(ask: (line: string) => void): void {
    this.#ask = ask;
    this.#question = undefined;
    if (this.options.wants === "status") ask("status");
  }

  /** False if the word is none of its own. */
  take(word: string, json: string): boolean {
    const { date, wants } = this.options;
    if (word === "summary") this.#takeSummary(readReport(json, SUMMARY, date()));
    else if (word === "status") this.status = readReport(json, STATUS, date());
    else if (word === "lines") this.#takeBatch(readJson(json, BATCH));
    else return false;
    // A listing must hear that it is complete before newer lines make it incomplete again.
    for (const subscriber of this.#subscribers) subscriber();
    if (wants !== "status" && !this.#question?.isOpen) this.#askForLines();
    return true;
  }

  #takeSummary(summary: Summary): void {
    const id = this.summary?.log?.id;
    if (id !== undefined && id !== summary.log?.id) {
      this.options.onRestart?.();
      this.history.clear();
      this.knownThrough = 0;
      this.#missing = [];
    }
    this.summary = summary;
  }

  #takeBatch({ after, through, lines }: Range & { lines: Line[] }): void {
    this.#question &&= { ...this.#question, isOpen: false };
    this.#noteMissing(through);
    this.#missing = this.#missing
      .map((range) => range.through > after && range.through <= through ? { ...range, through: after } : range)
      .filter((range) => range.through > range.after);
    this.history.merge(lines);
  }

  #noteMissing(through: number): void {
    if (through <= this.knownThrough) return;
    this.#missing.push({ after: this.knownThrough, through });
    this.knownThrough = through;
    if (this.#missing.length <= MISSING_RANGES) return;
    const [oldest, next] = this.#missing;
    this.#missing.splice(0, 2, { after: oldest.after, through: next.through });
  }

  #askForLines(): void {
    const { wants, level } = this.options;
    const newest = this.summary?.log?.counts.passed ?? 0;
    // A console takes turns, so that a steady log does not keep the older lines from ever coming.
    const mayGoOn = this.#missing.length === 0 || (wants === "console" && !this.#question?.isForNewest);
    const isForNewest = mayGoOn && newest > this.knownThrough;
    if (isForNewest) this.#noteMissing(newest);
    const range = this.#missing.at(-1);
    if (!range) return;
    const characters = wants === "console" ? CONSOLE_BATCH_CHARACTERS : HISTORY_BATCH_CHARACTERS;
    this.#question = { isForNewest, isOpen: true };
    this.#ask?.(`lines ${JSON.stringify({ ...range, characters, level } satisfies LinesQuestion)}`);
  }
}
