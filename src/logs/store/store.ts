// All that is known of a log, as plain data. Reading it changes nothing, and any number may subscribe.
import type { Clock } from "../../clock.ts";
import { History } from "./history.ts";
import { ErrorHold, type HeldError } from "./hold.ts";
import {
  alertEntry,
  type Entry,
  hasRow,
  isNewError,
  isSameMessage,
  type Line,
  lineOf,
  type Origin,
  type Run,
  startsError,
} from "./line.ts";

export interface Counts {
  /** Lines read, whether or not they passed the filter, and how many of them were in a file when it was opened. */
  lines: number;
  oldLines: number;
  passed: number;
  errors: number;
  /** False once any input has gone unread, so that there may have been more. */
  isExact: boolean;
}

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
  readonly held: ErrorHold;
  readonly counts: Counts = { lines: 0, oldLines: 0, passed: 0, errors: 0, isExact: true };
  /** The unfinished line of each input that has one. */
  readonly partials = new Map<object, Line>();
  /** The commands that are running, in the order of their start. */
  readonly runs = new Set<Run>();
  readonly #openedAt: number;
  #lastArrival?: number;
  #lastRow?: Line;
  readonly #subscribers = new Set<Subscriber>();

  constructor(private readonly clock: Clock, private readonly options: StoreOptions) {
    this.held = new ErrorHold(clock);
    this.#openedAt = clock.date();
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

  noteRead(count: number, { time, isOld }: Origin): void {
    this.counts.lines += count;
    if (isOld) this.counts.oldLines += count;
    this.#lastArrival = Math.max(this.#lastArrival ?? 0, time);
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
    const lines = parsed.map(({ line: entry, origin }) => {
      const line = lineOf(entry, origin, ++this.counts.passed);
      if (this.options.count && hasRow(line, this.options)) this.#countRepeat(line);
      return line;
    });
    this.history.add(lines);
    for (const error of lines.filter(startsError)) {
      this.counts.errors++;
      if (error.run) error.run.firstError ??= error;
      if (this.options.holdsErrors && isNewError(error) && error.kind !== "verdict") this.held.add({ line: error });
    }
    this.#publish(lines);
    return lines;
  }

  /** Takes back the errors of an earlier run. */
  restore(errors: readonly Line[], held: readonly HeldError[]): void {
    const restored = (line: Line, sequence?: number) =>
      lineOf(line, { ...line, isOld: true, storedIn: "state" }, sequence, line.repeats);
    const lines = errors.map((line) => restored(line, ++this.counts.passed));
    this.history.add(lines);
    this.counts.lines += lines.length;
    this.counts.oldLines += lines.length;
    this.counts.errors += lines.filter(startsError).length;
    for (const error of this.options.holdsErrors ? held : []) this.held.add({ ...error, line: restored(error.line) });
    this.#publish(lines);
  }

  hold(error: HeldError): void {
    this.held.add(error);
    this.#publish();
  }

  addAlert(text: string): void {
    const origin = { label: "alert", time: this.clock.date() };
    this.noteRead(1, origin);
    this.add([alertEntry(text)], origin);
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

  #countRepeat(line: Line & { repeats: number }): void {
    if (this.#lastRow && isSameMessage(line, this.#lastRow)) line.repeats += this.#lastRow.repeats;
    this.#lastRow = line;
  }

  #publish(added: readonly Line[] = []): void {
    for (const subscriber of this.#subscribers) subscriber(added);
  }
}
