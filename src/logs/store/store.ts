// All that is known of a log, as plain data. Reading it changes nothing, and any number may subscribe.
import type { Clock } from "../../clock.ts";
import { PROBLEM_CHARACTERS } from "../../limits.ts";
import type { Restoring, Saving } from "../../saved_times.ts";
import { parseRecord } from "../records/formats.ts";
import type { Level } from "../records/levels.ts";
import { briefOf } from "../rows/brief.ts";
import { CauseFinder, type Excerpt } from "./cause.ts";
import { Duplicates } from "./duplicates.ts";
import { History, lastErrors } from "./history.ts";
import { Jobs } from "./jobs.ts";
import {
  alertEntry,
  type Entry,
  hasRow,
  isException,
  isFromSameInput,
  isSameMessage,
  type Line,
  lineOf,
  type Origin,
  restoredLine,
  type Run,
  startsError,
  verdictEntry,
} from "./line.ts";
import { type Problem, Problems } from "./problems.ts";
import { Replay } from "./replay.ts";
import { ReplayFilter } from "./replay_filter.ts";
import { type Outcome, verdictText } from "./runs.ts";
import type { SavedLog } from "./saved_log.ts";
import type { Counts } from "./summary.ts";

export interface StoreOptions {
  /** Whether repeats are counted, and whether frames have rows and so come between them. */
  readonly count?: boolean;
  readonly full?: boolean;
  /** How long an error stays open. */
  readonly holdMs?: number;
}

export interface RunEnd {
  readonly outcome: Outcome;
  /** Whether a run that did not come to its own end counts as failed. */
  readonly mustFinish?: boolean;
  /** Whether a text may be shown, if it is the cause. */
  isWanted(text: string): boolean;
  /** Given if it ended before the display had started. */
  readonly endedAt?: number;
}

/** Hears of every change, with the lines that it added, if any. */
export type Subscriber = (added: readonly Line[]) => void;

export class LogStore {
  /** Tells its sequence numbers from those of another run. */
  readonly id: string = Math.random().toString(36).slice(2);
  readonly history = new History();
  readonly counts: Counts = { lines: 0, oldLines: 0, passed: 0, errors: 0, isExact: true };
  /** The unfinished line of each input that has one. */
  readonly partials = new Map<object, Line>();
  /** In the order of their start. */
  readonly running = new Set<Run>();
  readonly problems: Problems;
  readonly jobs: Jobs;
  /** How many lines a state file has brought back, and the date up to which it had all errors. */
  restored?: { readonly lines: number; readonly upTo: number };
  /** When lines were last lost, or may have been. */
  skippedAt?: number;
  /** Later lines from files are not saved, since the places that are saved with them would give them again. */
  #placedThrough = 0;
  readonly #replayFilter = new ReplayFilter();
  #replay?: Replay;
  readonly #duplicates = new Duplicates();
  readonly #causes = new WeakMap<Run, CauseFinder>();
  readonly #openedAt: number;
  #lastArrival?: number;
  #lastRow?: Line;
  #lastError?: Line;
  readonly #subscribers = new Set<Subscriber>();

  constructor(private readonly clock: Clock, private readonly options: StoreOptions) {
    this.problems = new Problems(clock, options.holdMs, () => this.#publish());
    this.jobs = new Jobs(clock, this.problems, (line) => this.addOwn(line, line));
    this.#openedAt = clock.date();
  }

  /** When the last line came, whether or not it passed the filter. */
  get quietSince(): number {
    return this.#lastArrival ?? this.#openedAt;
  }

  /** The date up to which all lines of the display's own command have come. Nothing if it has none. */
  get completeUpTo(): number | undefined {
    return this.#replay?.completeUpTo(this.clock.date());
  }

  /** Gives what ends the subscription. */
  subscribe(subscriber: Subscriber): () => void {
    this.#subscribers.add(subscriber);
    return () => this.#subscribers.delete(subscriber);
  }

  noteRead(rawLines: readonly string[], origin: Origin): void {
    if (origin.run) this.#causeOf(origin.run).noteRawLines(rawLines);
    this.#countRead(rawLines.length, origin);
    this.#lastArrival = Math.max(this.#lastArrival ?? 0, origin.time);
    this.#publish();
  }

  /** The places in the files now stand for all lines that are stored. */
  notePlaces(): void {
    this.#placedThrough = this.counts.passed;
    this.#publish();
  }

  noteSkip(date = this.clock.date()): void {
    this.skippedAt = date;
    this.counts.isExact = false;
    this.#publish();
  }

  /** Gives the lines as they are stored. */
  add(parsed: readonly Entry[], origin: Origin): Line[] {
    return this.addEach(parsed.map((line) => ({ line, origin })));
  }

  /** The same, for lines from several inputs. */
  addEach(parsed: readonly { readonly line: Entry; readonly origin: Origin }[]): Line[] {
    const lines: Line[] = [];
    let newErrors: Line[] = [];
    const closeErrors = (test: (line: Line) => boolean) => {
      newErrors = newErrors.filter((line) => !test(line));
      this.problems.closeWhere(({ kind, line }) => kind === "error" && test(line));
    };
    for (const { line: entry, origin } of parsed) {
      const writtenAt = origin.run && origin.run === this.#replay?.run ? this.#replay.note(entry) : undefined;
      if (this.#duplicates.isFromAnotherFile(entry, origin) || (origin.mayReplay && this.#replayFilter.take(entry))) {
        this.#countRead(-1, origin);
        continue;
      }
      const line = lineOf(writtenAt ? { ...entry, writtenAt } : entry, origin, ++this.counts.passed);
      if (this.options.count && hasRow(line, this.options)) this.#countRepeat(line);
      if (line.run && line.kind !== "verdict") this.#causeOf(line.run).noteLine(line);
      if (line.clearsGlass) {
        closeErrors((other) => isFromSameInput(other, line));
      } else if (isException(line)) {
        const last = this.#lastError;
        if (last && isFromSameInput(last, line)) closeErrors((other) => other === last);
      }
      if (startsError(line)) this.counts.errors++;
      if ((startsError(line) && line.kind === "record") || isException(line)) {
        this.#lastError = line;
        newErrors.push(line);
      }
      lines.push(line);
    }
    this.history.add(lines);
    this.problems.openErrors(newErrors);
    this.#publish(lines);
    return lines;
  }

  /** For a line of vfd's own, which no filter leaves out. */
  addOwn(entry: Entry, origin: Origin): Line {
    this.noteRead([entry.text], { ...origin, run: undefined });
    return this.add([entry], origin)[0];
  }

  /** For something that is in the history, and has no row. */
  addNotice(label: string, text: string, level?: Level): void {
    this.addOwn(alertEntry(text, level), { label, time: this.clock.date() });
  }

  save(saving: Saving): SavedLog {
    const lines = this.history.lines.filter(({ isPlaced, sequence }) => !isPlaced || sequence <= this.#placedThrough);
    return { errors: lastErrors(lines), jobs: this.jobs.save(saving), held: this.problems.save(saving) };
  }

  /** `upTo` is the date up to which the file has all errors. */
  restore({ errors, jobs, held }: SavedLog, restoring: Restoring, upTo: number): void {
    this.restored = { lines: errors.length, upTo };
    const lines = errors.map((line) => restoredLine(line, ++this.counts.passed));
    this.history.add(lines);
    this.#replayFilter.noteSeen(lines);
    this.#countRead(lines.length, { isOld: true });
    this.counts.errors += lines.filter(startsError).length;
    this.jobs.restore(jobs, restoring);
    this.problems.restore(held, restoring);
    this.#publish(lines);
  }

  /** Gives the second from which the display's own command must give its lines, for no error to be missed. */
  startReplay(run: Run, bootDate: number): number {
    const restoredUpTo = this.restored?.upTo ?? Infinity;
    // A machine with no clock of its own may have started in the past.
    const since = Math.max(0, Math.floor((restoredUpTo <= this.clock.date() ? restoredUpTo : bootDate) / 1000));
    this.#replay = new Replay(run, 1000 * since);
    return since;
  }

  /** For whoever asks, since not every system tells when its time is set. */
  catchUpWithDate(): void {
    this.jobs.checkDeadlines();
    this.problems.closeExpired();
  }

  dismiss(problem: Problem): void {
    const { kind, key, line: { run } } = problem;
    if (kind === "job") this.jobs.dismiss(key as string);
    else if (kind !== "port") this.problems.close(problem);
    for (const each of this.running) if (each.id === run?.id) this.#causeOf(each).dismiss();
  }

  forgetJob(name: string): void {
    this.jobs.forget(name);
    this.#publish();
  }

  /** False if it is a job, and there is no room for another. */
  startRun(run: Run): boolean {
    this.running.add(run);
    const hasRoom = this.jobs.start(run);
    this.#publish();
    return hasRoom;
  }

  /** For a run that will have no result. */
  leaveRun(run: Run): void {
    this.running.delete(run);
    this.#publish();
  }

  /** Adds the verdict, after the cause of a failure. A job keeps both, and of any other run the cause is a problem. */
  endRun(run: Run, { outcome, mustFinish, isWanted, endedAt }: RunEnd): void {
    const { status, ms, wasStopped } = outcome;
    const origin = { run, time: endedAt ?? this.clock.date(), isOld: endedAt !== undefined };
    const isCutShort = wasStopped || status === undefined;
    const hasFailed = isCutShort ? Boolean(mustFinish) : status !== 0;
    const cause = hasFailed && !isCutShort ? this.#storeCause(origin, isWanted) : undefined;
    const verdict = this.addOwn(verdictEntry(verdictText(run.name, outcome), hasFailed ? "error" : "info"), origin);
    this.leaveRun(run);
    if (isCutShort && !hasFailed) return;
    const texts = { verdict: verdict.text, cause: cause && briefOf(cause).slice(0, PROBLEM_CHARACTERS) };
    const result = { ...texts, runId: status === undefined ? undefined : run.id, endedAt: verdict.time, ms, status };
    const isJob = this.jobs.end(run, result, hasFailed);
    this.problems.closeWhere(({ kind, line: { run: writer } }) => {
      if (kind !== "error" || writer?.command !== run.command) return false;
      return writer.id === run.id ? isJob && hasFailed : writer.began <= run.began;
    });
    if (hasFailed && !isJob) this.problems.openCause(cause ?? verdict, verdict);
    this.#publish();
  }

  excerptOf(run: Run): Excerpt {
    return this.#causeOf(run).excerpt;
  }

  setPartial(input: object, parsed: Entry | undefined, origin: Origin): void {
    if (parsed) this.partials.set(input, lineOf(parsed, origin));
    else this.partials.delete(input);
    this.#publish();
  }

  /** After a restart, a run's first errors can only have come back from the state file. */
  #causeOf(run: Run): CauseFinder {
    let finder = this.#causes.get(run);
    if (finder) return finder;
    finder = new CauseFinder();
    for (const { line } of this.problems.all.reverse()) if (line.run?.id === run.id) finder.noteLine(line);
    this.#causes.set(run, finder);
    return finder;
  }

  /** A stored line never changes, so a cause that is no error is stored again as one. */
  #storeCause(origin: Origin & { run: Run }, isWanted: RunEnd["isWanted"]): Line | undefined {
    const { cause } = this.#causeOf(origin.run);
    if (typeof cause === "object" && (startsError(cause) || isException(cause))) return cause;
    const text = typeof cause === "object" ? cause.text : cause;
    if (text === undefined || !isWanted(text)) return undefined;
    return this.add([{ text, record: parseRecord(text), kind: "cause", level: "error" }], origin)[0];
  }

  #countRead(count: number, { isOld }: Pick<Origin, "isOld">): void {
    this.counts.lines += count;
    if (isOld) this.counts.oldLines += count;
  }

  #countRepeat(line: Line & { repeats: number }): void {
    if (this.#lastRow && isSameMessage(line, this.#lastRow)) line.repeats += this.#lastRow.repeats;
    this.#lastRow = line;
  }

  #publish(added: readonly Line[] = []): void {
    for (const subscriber of this.#subscribers) subscriber(added);
  }
}
