// A log on a display: input goes through the queue and the parser into the store, and the panel shows the store.
import type { Clock } from "../clock.ts";
import type { MainPage } from "../layers/main_page.ts";
import { decodeText, linesOf, type TextSource } from "../text/encoding.ts";
import { LineSplitter, type LineTarget } from "../text/line_splitter.ts";
import { Filter, type FilterOptions } from "./filter.ts";
import type { LayoutOptions } from "./rows/layout.ts";
import { type Line, type Origin, type Run, verdictEntry } from "./store/line.ts";
import { Lane, merge } from "./merge.ts";
import { type Pace, Pacer } from "./pacer.ts";
import { LogParser } from "./log_parser.ts";
import { InputQueue, Scheduler } from "./queue.ts";
import { hasFailed, type Outcome, verdictText } from "./store/runs.ts";
import type { Level } from "./records/levels.ts";
import { parseLine } from "./records/parsed_line.ts";
import { briefOf } from "./rows/brief.ts";
import { LogStore } from "./store/store.ts";
import type { LogSummary } from "./store/summary.ts";
import { LogView } from "./rows/log_view.ts";

/** A sender tells how long its command has been running, and that takes a moment to arrive. */
const START_SLACK_MS = 2000;

export interface LogOptions extends LayoutOptions, FilterOptions {
  /** Plays every line. */
  readonly pace?: Pace;
  /** Set if only the last glass matters, so that nothing is drawn before the end. */
  readonly drawsOnce?: boolean;
}

export interface LogInputOptions extends Pick<Origin, "run"> {
  /** Asked as lines come, since other files may come and go. */
  label?(): string | undefined;
  /** While it gives a date, the input is what a file already held. */
  writtenAt?(): number | undefined;
  /** That of all its lines, whatever they say. */
  readonly level?: Level;
  /** Hears that some of its lines were skipped. */
  onSkip?(): void;
}

/** One input of a log. */
export class LogInput extends LineSplitter {
  constructor(
    source: TextSource,
    target: LineTarget,
    clock: Clock,
    readonly queue: InputQueue,
    readonly pacer?: Pacer,
  ) {
    super(source, target, clock);
  }

  /** A producer waits for this between reads. It is held up only by a filter or a pace. */
  ready(): Promise<void> | undefined {
    return this.pacer ? this.stored() : this.queue.ready();
  }

  /** Resolves once its lines so far are in the store. */
  async stored(): Promise<void> {
    await this.queue.drained();
    await this.pacer?.playing;
  }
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
  readonly #clock: Clock;
  readonly #scheduler: Scheduler;
  readonly #pacer?: Pacer;
  /** Where the lines of each input wait while several are merged. */
  readonly #lanes = new Map<LineSplitter, Lane>();
  #isClosed = false;

  constructor(page: MainPage, options: LogOptions) {
    const { pace, holdMs, drawsOnce } = options;
    const clock = this.#clock = page.display.clock;
    this.filter = new Filter(options);
    this.store = new LogStore(clock, { ...options, holdsErrors: holdMs !== 0 && pace === undefined });
    this.view = new LogView(page, this.store, options);
    if (!drawsOnce) this.view.follow();
    this.maySkip = this.filter.description === undefined && pace === undefined;
    this.#scheduler = new Scheduler(clock);
    if (pace === undefined) return;
    this.#pacer = new Pacer(this.store, this.view, clock, { pace, drawsOnce });
  }

  summary(): LogSummary {
    const { id, counts, quietSince, runs } = this.store;
    const run = [...runs.running].at(-1);
    const running = run && { name: run.name, since: run.startedAt };
    const { long, full, count, age } = this.view.layout.options;
    return { id, counts, quietSince, running, filter: this.filter.description, layout: { long, full, count, age } };
  }

  /** A way in for one input. */
  open(source: TextSource, { label, run, writtenAt, level, onSkip }: LogInputOptions = {}): LogInput {
    const parser = new LogParser(this.filter, level);
    const originNow = (): Origin => {
      const time = writtenAt?.();
      return { label: label?.(), run, time: time ?? this.#clock.date(), isOld: time !== undefined };
    };
    const noteSkip = () => {
      this.store.noteSkip();
      onSkip?.();
    };
    const queue = new InputQueue(this.#scheduler, this.maySkip ? noteSkip : undefined);
    const target: LineTarget = {
      lines: (bytes) => {
        const origin = originNow();
        queue.push(bytes, (piece) => this.#parse(linesOf(piece, source), parser, origin, this.#lanes.get(logInput)));
      },
      partial: (bytes) => this.#setPartial(parser, decodeText(bytes), parser.fork(), originNow()),
    };
    const logInput = new LogInput(source, target, this.#clock, queue, this.#pacer);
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

  /** Holds the last error that the files held already, for what is left of its time. */
  holdOldError(): void {
    const { store: { lastOldError: line, held }, view: { layout: { options: { holdMs } } } } = this;
    if (!line || holdMs === undefined || held.all.some((error) => error.line.time > line.time)) return;
    const leftMs = line.time + holdMs - this.#clock.date();
    if (leftMs > 0) this.store.hold({ line, endsAt: this.#clock.now() + leftMs });
  }

  /**
   * Adds the verdict on a run, after its lines and whatever the filter. `sentCause` is the text of the cause as another
   * reader saw it, in case some of the run did not come here.
   */
  async endRun(run: Run, outcome: Outcome, sentCause?: string): Promise<void> {
    await this.stored();
    if (this.#isClosed) return;
    const { store, view: { layout } } = this;
    const origin = { run, time: this.#clock.date() };
    const isFailure = hasFailed(outcome);
    const cause = isFailure ? this.#causeOf(run, sentCause) : undefined;
    const verdict = store.addOwn(verdictEntry(verdictText(run.name, outcome), isFailure ? "error" : "info"), origin);
    if (outcome.wasStopped) return store.leaveRun(run);
    const holdsFailure = isFailure && layout.options.holdMs !== 0;
    const held = holdsFailure ? (layout.height > 1 && cause) || verdict : undefined;
    store.endRun(run, { status: outcome.status, verdict, cause: cause && briefOf(cause), held });
  }

  /** Lets go of what is in the held row. False if nothing is. */
  dismiss(): boolean {
    const { problem } = this.view;
    if (problem) this.store.dismiss(problem);
    return problem !== undefined;
  }

  /** Shows what is being typed as the last line. */
  setTyped(text: string): void {
    this.#setPartial(this, text, new LogParser(this.filter), { time: this.#clock.date() });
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

  /** The line is made an error if it is none, and is added if it is not there. */
  #causeOf(run: Run, sentCause?: string): Line | undefined {
    const { store } = this;
    const { error, lastText, wasDismissed } = store.runs.causeOf(run);
    const text = sentCause ?? error?.text ?? lastText;
    if (wasDismissed || text === undefined) return error;
    // After a restart, the run's first lines can only have come back from the state file.
    const isOfRun = (line: Line) => line.run === run || (line.isRestored && line.time > run.startedAt - START_SLACK_MS);
    const stored = store.history.lines.findLast((line) => line.text === text && isOfRun(line));
    if (error && (stored?.run === run || error.text === text)) return error;
    if (stored) return { ...store.markAsError(stored), run };
    if (!this.filter.matchAll([text])?.[0]) return error;
    return store.addOwn({ ...parseLine(text), kind: "record", level: "error" }, { run, time: this.#clock.date() });
  }

  #parse(rawLines: string[], parser: LogParser, origin: Origin, lane?: Lane): void {
    if (this.#isClosed) return;
    const lines = parser.parse(rawLines, origin.isOld ? origin.time : undefined);
    if (!lines) return this.store.noteSkip();
    if (origin.run) this.store.runs.causeOf(origin.run).noteRawLines(rawLines);
    this.store.noteRead(rawLines.length, origin);
    (lane ?? this.#pacer ?? this.store).add(lines, origin);
  }

  #setPartial(input: object, text: string, parser: LogParser, origin: Origin): void {
    if (this.#isClosed) return;
    if (text !== "") this.store.noteRead(0, origin);
    this.store.setPartial(input, parser.parse([text])?.[0], origin);
  }
}
