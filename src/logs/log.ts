// A log on a display: input goes through the queue and the parser into the store, and the panel shows the store.
import type { Clock } from "../clock.ts";
import type { Layers } from "../layers/layers.ts";
import { REMEMBERED_SKIP_MS } from "../limits.ts";
import type { Restoring } from "../saved_times.ts";
import { decodeText, linesOf, type TextSource } from "../text/encoding.ts";
import type { LineTarget } from "../text/line_splitter.ts";
import { Filter, type FilterOptions } from "./filter.ts";
import { LogInput, type LogInputOptions } from "./log_input.ts";
import type { LayoutOptions } from "./rows/layout.ts";
import { remindOfProblems } from "./rows/reminder.ts";
import { SentRuns } from "./sent_runs.ts";
import type { Origin, Run } from "./store/line.ts";
import { Lane, merge } from "./merge.ts";
import { type Pace, Pacer } from "./pacer.ts";
import { type Dating, LogParser } from "./log_parser.ts";
import { InputQueue, Scheduler } from "./queue.ts";
import type { Outcome } from "./store/runs.ts";
import type { SavedLog, SavedPlaces } from "./store/saved_log.ts";
import { LogStore, type RunEnd } from "./store/store.ts";
import type { LogSummary } from "./store/summary.ts";
import { LogView } from "./rows/log_view.ts";

export interface LogOptions extends LayoutOptions, FilterOptions {
  /** Plays every line. */
  readonly pace?: Pace;
  /** Set if only the last glass matters, so that nothing is drawn before the end. */
  readonly drawsOnce?: boolean;
}

/** What a file holds already. */
export interface Backlog {
  readonly input: LogInput;
  /** Resolves when the next piece has been parsed, with false if that was the last. */
  readMore(): Promise<boolean>;
}

export class Log {
  readonly store: LogStore;
  readonly view: LogView;
  readonly filter: Filter;
  /** False if every line must be read, however long that takes. */
  readonly maySkip: boolean;
  readonly clock: Clock;
  /** The places in the files as a state file had them, and what gives those of now, once they have been read. */
  savedFiles?: SavedPlaces["files"];
  saveFiles?: () => SavedPlaces["files"];
  readonly sentRuns = new SentRuns(this);
  readonly #scheduler: Scheduler;
  readonly #pacer?: Pacer;
  /** Where the lines of each input wait while several are merged. */
  readonly #lanes = new Map<LogInput, Lane>();
  #isClosed = false;

  constructor(private readonly layers: Layers, options: LogOptions) {
    const { pace, drawsOnce } = options;
    const { clock } = layers.display;
    this.clock = clock;
    this.filter = new Filter(options);
    this.store = new LogStore(clock, options);
    layers.alerts.listener = this.store.problems.alertListener;
    this.view = new LogView(layers.logPage, this.store, { ...options, isPaced: pace !== undefined });
    if (!drawsOnce) this.view.follow();
    if (layers.blanksWhenIdle) remindOfProblems(layers, this.store);
    this.maySkip = this.filter.description === undefined && pace === undefined;
    this.#scheduler = new Scheduler(clock);
    if (pace === undefined) return;
    this.#pacer = new Pacer(this.store, this.view, clock, { pace, drawsOnce });
  }

  summary(): LogSummary {
    const { id, counts, quietSince } = this.store;
    const run = [...this.store.running].at(-1);
    const running = run && { name: run.name, since: run.startedAt, isRepeated: run.isRepeated };
    const { long, full, count, age } = this.view.layout.options;
    return {
      id,
      counts,
      quietSince,
      restoredLines: this.store.restored?.lines,
      running,
      filter: this.filter.description,
      layout: { long, full, count, age },
    };
  }

  /** A way in for one input. */
  open(source: TextSource, { label, dating, level, obeysClear, onSkip, ...lasting }: LogInputOptions = {}): LogInput {
    const parser = new LogParser(this.filter, { level, obeysClear });
    const originNow = (): Origin => {
      const time = dating?.()?.changedAt;
      return { ...lasting, label: label?.(), time: time ?? this.clock.date(), isOld: time !== undefined };
    };
    const noteSkip = () => {
      this.store.noteSkip();
      onSkip?.();
    };
    const queue = new InputQueue(this.#scheduler, this.maySkip ? noteSkip : undefined);
    const target: LineTarget = {
      lines: (bytes) => {
        const from = { parser, origin: originNow(), dating: dating?.() };
        queue.push(bytes, (piece) => this.#parse(linesOf(piece, source), from, this.#lanes.get(logInput)));
      },
      partial: (bytes) => this.#setPartial(parser, decodeText(bytes), parser.forUnfinishedLine(), originNow()),
    };
    const logInput = new LogInput(source, target, this.clock, queue, this.#pacer);
    return logInput;
  }

  /** Reads what several files hold already, in the order of the lines' times. */
  async merge(backlogs: readonly Backlog[]): Promise<void> {
    for (const { input, readMore } of backlogs) this.#lanes.set(input, new Lane(readMore));
    for await (const batch of merge([...this.#lanes.values()])) {
      if (this.#isClosed) break;
      if (!this.#pacer) this.store.addEach(batch);
      else for (const { line, origin } of batch) this.#pacer.add([line], origin);
      await this.#pacer?.playing;
    }
    this.#lanes.clear();
  }

  /** Adds the verdict on the display's own command, after its lines. */
  async endRun(run: Run, outcome: Outcome): Promise<void> {
    await this.stored();
    this.storeVerdict(run, { outcome });
  }

  /** No filter leaves it out. */
  storeVerdict(run: Run, end: Omit<RunEnd, "isWanted">): void {
    if (!this.#isClosed) {
      this.store.endRun(run, {
        ...end,
        isWanted: (text) => Boolean(this.filter.matchAll([text])?.[0]),
      });
    }
  }

  /** Closes the problem that is in the held row. False if none is. */
  dismissHeld(): boolean {
    const { problem } = this.view;
    if (problem) this.store.dismiss(problem);
    return problem !== undefined;
  }

  /** Closes the alert or the problem that is on the glass, or else the newest that can be closed. False if none can. */
  dismiss(): boolean {
    if (this.layers.dismissAlert() || this.dismissHeld()) return true;
    const newest = this.store.problems.all.find(({ kind }) => kind !== "port");
    if (newest) this.store.dismiss(newest);
    return newest !== undefined;
  }

  savePlaces(): SavedPlaces {
    const { completeUpTo, skippedAt } = this.store;
    return { completeUpTo, skippedAt, files: this.saveFiles?.() ?? this.savedFiles, runs: this.sentRuns.save() };
  }

  restore(
    saved: SavedLog,
    { completeUpTo, skippedAt = -Infinity, files, runs }: SavedPlaces,
    restoring: Restoring,
  ): void {
    this.store.restore(saved, restoring, completeUpTo ?? restoring.savedAt);
    this.sentRuns.restore(runs);
    this.savedFiles = files;
    if (restoring.date - skippedAt < REMEMBERED_SKIP_MS) this.store.noteSkip(skippedAt);
  }

  /** Shows what is being typed as the last line. */
  setTyped(text: string): void {
    this.#setPartial(this, text, new LogParser(this.filter), { time: this.clock.date() });
  }

  /** Resolves once the input so far is in the store. */
  async stored(): Promise<void> {
    await this.#scheduler.drained();
    await this.#pacer?.playing;
  }

  /** Drops the lines that are still to be played, and all that follow. */
  stopPacing(): void {
    this.#pacer?.stop();
  }

  /** Drops what has not reached the store yet, and all that follows. */
  close(): void {
    this.#isClosed = true;
    this.stopPacing();
  }

  /** Leaves the last lines on the panel. */
  async finish(): Promise<void> {
    await this.#scheduler.drained();
    this.close();
    await this.view.finish();
  }

  #parse(
    rawLines: string[],
    { parser, origin, dating }: { parser: LogParser; origin: Origin; dating?: Dating },
    lane?: Lane,
  ): void {
    if (this.#isClosed) return;
    const lines = parser.parse(rawLines, dating);
    if (!lines) return this.store.noteSkip();
    this.store.noteRead(rawLines, origin);
    (lane ?? this.#pacer ?? this.store).add(lines, origin);
  }

  #setPartial(input: object, text: string, parser: LogParser, origin: Origin): void {
    if (this.#isClosed) return;
    if (text !== "") this.store.noteRead([], origin);
    this.store.setPartial(input, parser.parse([text])?.[0], origin);
  }
}
