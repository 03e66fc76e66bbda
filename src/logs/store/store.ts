// All that is known of a log, as plain data. Reading it changes nothing, and any number may subscribe.
import type { Clock } from "../../clock.ts";
import { SHARE_CONNECTIONS } from "../../limits.ts";
import { Duplicates } from "./duplicates.ts";
import { History } from "./history.ts";
import { ErrorHold, type HeldError, type TimesIfShown } from "./hold.ts";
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
import { newRun } from "./runs.ts";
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
  /** The commands that are running, in the order of their start. */
  readonly runs = new Set<Run>();
  lastDismissed?: Line;
  /** The last that a file held when it was opened, unless an earlier run had dealt with it. */
  lastOldError?: Line;
  /** The date up to which a state file had all errors. */
  restoredUpTo?: number;
  readonly #duplicates = new Duplicates();
  readonly #held: ErrorHold;
  /** The latest, by id. */
  readonly #sentRuns = new Map<string, Run>();
  readonly #openedAt: number;
  #lastArrival?: number;
  #lastRow?: Line;
  readonly #subscribers = new Set<Subscriber>();

  constructor(private readonly clock: Clock, private readonly options: StoreOptions) {
    this.#held = new ErrorHold(clock);
    this.#openedAt = clock.date();
  }

  get held(): Pick<ErrorHold, "all" | "current" | "endsAt"> {
    return this.#held;
  }

  /** When the last line came, whether or not it passed the filter. */
  get quietSince(): number {
    return this.#lastArrival ?? this.#openedAt;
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
      const twin = this.#duplicates.takeRestored(entry, origin);
      const isRepeat = this.#duplicates.isFromAnotherFile(entry, origin) || (twin && !origin.isOld);
      if (twin || isRepeat) this.#countRead(-1, origin);
      if (isRepeat) continue;
      const line = lineOf(entry, origin, ++this.counts.passed);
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
      if (error.run) error.run.firstError ??= error;
      if (this.options.holdsErrors && isNewError(error) && error.kind !== "verdict") this.#held.add({ line: error });
    }
    this.#publish(lines);
    return lines;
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

  hold(error: HeldError): void {
    if (this.options.holdsErrors) this.#held.add(error);
    this.#publish();
  }

  /** Lets go of the current error. False if there is none. */
  dismissHeld(): boolean {
    const line = this.#held.current();
    if (!line) return false;
    this.lastDismissed = line;
    this.#held.letGo();
    this.#publish();
    return true;
  }

  /** At the end of input, only the cause of a failure may keep the last lines off the panel. */
  holdOnlyCauses(): void {
    this.#held.keepOnlyCauses();
    this.#publish();
  }

  noteShown(timesIfShown: TimesIfShown): void {
    if (this.#held.noteShown(timesIfShown)) this.#publish();
  }

  noteCovered(): void {
    if (this.#held.noteCovered()) this.#publish();
  }

  /** The errors of all of the command's runs go. If it has failed, the cause takes their place. */
  endRun(run: Run, cause?: Line): void {
    this.#held.letCommandGo(run.command);
    if (cause) this.#held.add({ line: cause, isCause: true });
    this.setRunning(run, false);
  }

  addAlert(text: string): void {
    const origin = { label: "alert", time: this.clock.date() };
    this.noteRead(1, origin);
    this.add([alertEntry(text)], origin);
  }

  /** A sender's run may come over several connections. `ms` is how long it has been running. */
  findRun({ id, command, ms }: { id: string; command: string; ms: number }): Run {
    const run = this.#sentRuns.get(id) ?? newRun(command, Math.max(0, this.clock.date() - ms));
    this.#sentRuns.set(id, run);
    if (this.#sentRuns.size > SHARE_CONNECTIONS) this.#sentRuns.delete(this.#sentRuns.keys().next().value!);
    return run;
  }

  setRunning(run: Run, isRunning: boolean): void {
    if (isRunning) this.runs.add(run);
    else this.runs.delete(run);
    this.#publish();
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
