// All that is known of a log, as plain data. Reading it changes nothing, and any number may subscribe.
import type { Clock } from "../../clock.ts";
import { PROBLEM_CHARACTERS } from "../../limits.ts";
import type { Level } from "../records/levels.ts";
import { Duplicates } from "./duplicates.ts";
import { History } from "./history.ts";
import { ErrorHold, type HeldError, type TimesIfShown } from "./hold.ts";
import { type Job, Jobs } from "./jobs.ts";
import {
  alertEntry,
  type Entry,
  hasRow,
  isNewError,
  isSameMessage,
  type Line,
  lineOf,
  type Origin,
  restoredLine,
  type Run,
  startsError,
} from "./line.ts";
import { Replay } from "./replay.ts";
import { RunRegistry } from "./run_registry.ts";
import type { Counts } from "./summary.ts";

export interface StoreOptions {
  /** Whether repeats are counted, and whether frames have rows and so come between them. */
  readonly count?: boolean;
  readonly full?: boolean;
  readonly holdsErrors: boolean;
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
  readonly runs = new RunRegistry();
  lastDismissed?: Line;
  /** The last that a file held when it was opened, unless an earlier run had dealt with it. */
  lastOldError?: Line;
  /** The date up to which a state file had all errors. */
  restoredUpTo?: number;
  #replay?: Replay;
  readonly #duplicates = new Duplicates();
  readonly #held: ErrorHold;
  readonly #jobs: Jobs;
  readonly #openedAt: number;
  #lastArrival?: number;
  #lastRow?: Line;
  readonly #subscribers = new Set<Subscriber>();

  constructor(private readonly clock: Clock, private readonly options: StoreOptions) {
    this.#held = new ErrorHold(clock);
    this.#jobs = new Jobs(clock, (line) => this.addOwn(line, line));
    this.#openedAt = clock.date();
  }

  get held(): Pick<ErrorHold, "all" | "current" | "endsAt"> {
    return this.#held;
  }

  get jobs(): Job[] {
    return this.#jobs.all;
  }

  /** What takes turns in the held row: the log's error, and the jobs that have failed or are overdue. */
  get problems(): Line[] {
    const error = this.#held.current();
    return [...error ? [error] : [], ...this.#jobs.problemLines];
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

  noteRead(count: number, origin: Origin): void {
    this.#countRead(count, origin);
    this.#lastArrival = Math.max(this.#lastArrival ?? 0, origin.time);
    this.#publish();
  }

  noteSkip(): void {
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
    for (const { line: entry, origin } of parsed) {
      const writtenAt = origin.run && origin.run === this.#replay?.run ? this.#replay.note(entry) : undefined;
      const twin = this.#duplicates.takeRestored(entry, origin);
      const isRepeat = this.#duplicates.isFromAnotherFile(entry, origin) || (twin && !origin.isOld);
      if (twin || isRepeat) this.#countRead(-1, origin);
      if (isRepeat) continue;
      const line = lineOf(writtenAt ? { ...entry, writtenAt } : entry, origin, ++this.counts.passed);
      if (this.options.count && hasRow(line, this.options)) this.#countRepeat(line);
      if (origin.isOld && startsError(line)) this.lastOldError = twin ? undefined : line;
      // It moves to its place among the file's lines.
      if (twin) this.history.remove(twin);
      if (twin && startsError(twin)) this.counts.errors--;
      lines.push(line);
    }
    this.history.add(lines);
    for (const error of lines.filter(startsError)) {
      this.counts.errors++;
      if (error.kind === "verdict") continue;
      if (error.run) this.runs.causeOf(error.run).noteError(error);
      if (this.options.holdsErrors && isNewError(error)) this.#held.add({ line: error });
    }
    this.#publish(lines);
    return lines;
  }

  /** For a line of vfd's own, which no filter leaves out. */
  addOwn(entry: Entry, origin: Origin): Line {
    this.noteRead(1, origin);
    return this.add([entry], origin)[0];
  }

  /** For something that is in the history, and has no row. */
  addNotice(label: string, text: string, level?: Level): void {
    this.addOwn(alertEntry(text, level), { label, time: this.clock.date() });
  }

  /** Gives the line as an error. */
  markAsError(line: Line): Line {
    if (startsError(line)) return line;
    const error: Line = { ...line, kind: "record", level: "error" };
    this.history.replace(line, error);
    this.counts.errors++;
    this.#publish();
    return error;
  }

  restoreJob(job: Job): void {
    this.#jobs.set(job);
    this.#publish();
  }

  /** Takes back the errors of an earlier run. */
  restore(errors: readonly Line[], upTo: number): void {
    this.restoredUpTo = upTo;
    const lines = errors.map((line) => restoredLine(line, ++this.counts.passed));
    this.history.add(lines);
    this.#duplicates.noteRestored(lines);
    this.#countRead(lines.length, { isOld: true });
    this.counts.errors += lines.filter(startsError).length;
    this.#publish(lines);
  }

  /** Gives the second from which the display's own command must give its lines, for no error to be missed. */
  startReplay(run: Run, bootDate: number): number {
    const { restoredUpTo = Infinity } = this;
    // A machine with no clock of its own may have started in the past.
    const since = Math.max(0, Math.floor((restoredUpTo <= this.clock.date() ? restoredUpTo : bootDate) / 1000));
    this.#replay = new Replay(run, 1000 * since);
    return since;
  }

  hold(error: HeldError): void {
    if (this.options.holdsErrors) this.#held.add(error);
    this.#publish();
  }

  /** Takes one of the problems. */
  dismiss(line: Line): void {
    this.lastDismissed = line;
    if (line.job !== undefined) this.#jobs.dismiss(line.job);
    else this.#held.letGo(line);
    if (line.run) this.runs.causeOf(line.run).startAfresh();
    this.#publish();
  }

  /** At the end of input, only the cause of a failure may keep the last lines off the panel. */
  holdOnlyCauses(): void {
    this.#held.keepOnlyCauses();
    this.#publish();
  }

  noteShown(timesIfShown: TimesIfShown): void {
    if (this.#held.noteShown(timesIfShown)) this.#publish();
  }

  /** False if it is a job, and there is no room for another. */
  startRun(run: Run): boolean {
    this.runs.running.add(run);
    const hasRoom = this.#jobs.start(run);
    this.#publish();
    return hasRoom;
  }

  /** For a run that has no result, or none yet. */
  leaveRun(run: Run): void {
    this.runs.running.delete(run);
    this.#publish();
  }

  /** The errors of all of the command's runs go. A job keeps the result; of any other run, `held` takes their place. */
  endRun(run: Run, result: { status: number; verdict: Line; cause?: string; held?: Line }): void {
    const { status, verdict, cause, held } = result;
    this.#held.letCommandGo(run.command);
    const texts = { verdict: verdict.text, cause: cause && cause.slice(0, PROBLEM_CHARACTERS) };
    const isJob = this.#jobs.end(run, { status, endedAt: verdict.time, ...texts });
    if (held && !isJob) this.#held.add({ line: held, isCause: true });
    this.leaveRun(run);
  }

  setPartial(input: object, parsed: Entry | undefined, origin: Origin): void {
    if (parsed) this.partials.set(input, lineOf(parsed, origin));
    else this.partials.delete(input);
    this.#publish();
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
