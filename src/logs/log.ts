// A log on a display: its inputs, its history, and which part of that the panel shows.
import type { Display } from "../display.ts";
import { transliteratorFor } from "../fonts/spelling.ts";
import type { MainPage } from "../layers/main_page.ts";
import { WAITING_ERRORS } from "../limits.ts";
import { cleanLine } from "../text/clean.ts";
import { decodeText, type TextSource } from "../text/encoding.ts";
import { Feed } from "../text/feed.ts";
import { MARQUEE_STEP_MS } from "../text/marquee.ts";
import { AgeAlarm } from "./ages.ts";
import type { Block, Origin } from "./block.ts";
import { createFilter, describeFilter, type Filter, type FilterOptions, inTime } from "./filter.ts";
import { ErrorSearch } from "./flood/error_search.ts";
import { countLines, FloodMeter } from "./flood/meter.ts";
import { History, withFrames } from "./history.ts";
import { ErrorHold } from "./hold.ts";
import { Layout, type LayoutOptions } from "./layout.ts";
import { Line } from "./records/line.ts";
import { withoutRepeated } from "./repeats.ts";
import { lastLine, lastLines } from "./scan.ts";
import { LogView, type Selection } from "./view.ts";

export interface LogOptions extends LayoutOptions, FilterOptions {
  /** Plays every line: for this long, or for as long as it takes to read. */
  readonly pace?: number | "readable";
  /** Set if only the last glass matters, so that nothing is drawn before the end. */
  readonly drawsOnce?: boolean;
}

const READABLE_MS = 1000;
/** A larger block is parsed only as far as it is needed, unless the lines in it are counted. */
const EAGER_BYTES = 4096;
/** Enough to fill the queue, even if most are repeats. */
const ERRORS_AT_ONCE = 20 * WAITING_ERRORS;

export class Log {
  readonly history: History;
  /** Lines read, whether or not they passed the filter. */
  count = 0;
  readonly ages: AgeAlarm;
  /** Called when there is something new to say about the log. */
  onChange?: () => void;
  readonly #filter?: Filter;
  readonly #meter: FloodMeter;
  readonly #layout: Layout;
  readonly #errorSearch: ErrorSearch;
  readonly #hold: ErrorHold;
  readonly #view: LogView;
  readonly #partials = new Map<object, Line>();
  /** What the panel shows while it is paused. */
  #pinned?: Selection;
  #resumed?: PromiseWithResolvers<void>;
  #waiting: Line[] = [];
  #playing?: Promise<void>;
  #hiddenRows = 0;
  #isFinished = false;
  #isCatchingUp = false;
  #errorCount = 0;
  #revision = 0;
  #lastArrival?: number;
  readonly #openedAt: number;
  readonly #page: MainPage;
  readonly #display: Display;

  constructor(page: MainPage, private readonly options: LogOptions) {
    const display = this.#display = page.display;
    this.#filter = createFilter(options);
    this.#page = page;
    this.#openedAt = display.clock.now();
    this.history = new History(this.#filter, options.count ? (line) => this.#layout.shows(line) : undefined);
    this.ages = new AgeAlarm(display.clock);
    this.#meter = new FloodMeter(display.clock);
    this.#layout = new Layout(display.model, display.clock, page.logRows?.count ?? display.model.rows, options);
    this.#errorSearch = new ErrorSearch(
      display.clock,
      this.#filter,
      (errors) => this.#noteErrors(this.history.withRepeats(errors)),
    );
    this.#hold = new ErrorHold(display.clock);
    this.#view = new LogView(page, this.#layout, this.#hold, this.ages, () => this.#pinned ?? this.#liveSelection());
  }

  /** How many lines the panel can show. */
  get rows(): number {
    return this.#layout.height;
  }

  /** Set while files are read up to their present end: the errors in them are old news, and are not held. */
  get isCatchingUp(): boolean {
    return this.#isCatchingUp;
  }

  set isCatchingUp(value: boolean) {
    this.#errorSearch.flush();
    this.#isCatchingUp = value;
  }

  get isPaused(): boolean {
    return this.#pinned !== undefined;
  }

  /** How many errors have passed the filter. There may have been more if a flood went by unsearched. */
  get errors(): { count: number; isExact: boolean } {
    return { count: this.#errorCount, isExact: this.#errorSearch.isComplete };
  }

  /** When the last line came, whether or not it passed the filter. */
  get quietSince(): number {
    return this.#lastArrival ?? this.#openedAt;
  }

  /** A way in for one input. `ageMs` says how long ago what it now brings was written. */
  open(source: TextSource, label?: string, ageMs = () => 0): Feed {
    let above: Line | undefined;
    const origin = () => ({ label, above, arrivedAt: this.#display.clock.now() - ageMs() });
    const feed: Feed = new Feed(source, {
      lines: (bytes) => {
        const count = countLines(bytes);
        const block = { ...origin(), bytes, isFlood: this.#meter.isFlood(bytes.length, count) };
        above = lastLine(block);
        this.#add(block, count);
      },
      partial: (bytes) => this.setPartial(feed, decodeText(bytes), origin()),
    }, this.#display.clock);
    return feed;
  }

  /** Shows text as the last line until its owner replaces it. */
  setPartial(owner: object, text: string, origin: Origin = { arrivedAt: this.#display.clock.now() }): void {
    const line = new Line(cleanLine(text), origin);
    if (line.text !== "") this.#noteArrival(origin);
    const filter = this.#filter;
    if (line.text !== "" && inTime(filter, () => filter?.accepts(line) ?? true)) this.#partials.set(owner, line);
    else if (!this.#partials.delete(owner)) return;
    // A line that is being finished is drawn when it is added, with no frame between that lacks it.
    queueMicrotask(() => this.#changed());
  }

  /** Inputs wait for this between reads. It holds them up only when the log is paced. */
  ready(): Promise<void> | undefined {
    return this.#playing;
  }

  /** The filter in a few characters, and how many lines have passed it where that is known. */
  filtering(isQuiet: boolean): { description: string; passed?: number } | undefined {
    return this.#filter && { description: describeFilter(this.options)!, passed: this.history.countPassed(isQuiet) };
  }

  /** Those of some lines that get a row of the panel. */
  withRows(lines: readonly Line[]): Line[] {
    return withoutRepeated(lines.filter((line) => this.#layout.shows(line)));
  }

  /** The last lines, unfinished ones included, with their stack frames besides. With `asRows`, repeats count as one. */
  newest(count: number, asRows?: boolean): Line[] {
    const partials = this.#playing ? [] : this.#partials.values();
    return withFrames([...this.history.newest(count, asRows), ...partials], count);
  }

  /** Stops the panel where it is, or at the given lines. Reading goes on. */
  pause(lines?: readonly Line[]): void {
    const selection = lines ? { lines: this.#onPanel(lines) } : { ...this.#liveSelection(), isFrozen: true };
    this.#pinned = { ...selection, isPaused: true };
    this.#resumed ??= Promise.withResolvers();
    this.#view.request();
  }

  /** Takes the held error off the panel. False if there is none. */
  letErrorGo(): boolean {
    if (!this.#hold.current()) return false;
    this.#hold.letGo();
    this.#pinned &&= { ...this.#pinned, error: undefined };
    this.#view.request();
    return true;
  }

  resume(): void {
    this.#pinned = undefined;
    this.#resumed?.resolve();
    this.#resumed = undefined;
    this.#view.request();
  }

  /** Resolves once what has been added is on the display. */
  async shown(): Promise<void> {
    await this.#playing;
    await this.#view.draw();
  }

  /** At the end of input, no error keeps the last lines off the panel. */
  releaseErrors(): void {
    this.#errorSearch.flush();
    this.#hold.clear();
    this.#changed();
  }

  /** Leaves the last lines on the panel. */
  async finish(): Promise<void> {
    this.#isFinished = true;
    this.#pinned = undefined;
    this.#hold.clear();
    await this.#view.finish();
  }

  #liveSelection(): Selection {
    return {
      lines: this.#onPanel(this.newest(this.rows, true)),
      error: this.#hold.current(),
      hiddenRows: this.#hiddenRows,
      revision: this.#revision,
      isUnhurried: this.options.pace === "readable",
    };
  }

  /** The last of some lines that get a row. Where a trace has pushed out all others, its frames are better than nothing. */
  #onPanel(lines: readonly Line[]): Line[] {
    const shown = this.withRows(withFrames(lines, this.rows));
    return (shown.length > 0 ? shown : lines).slice(-this.rows);
  }

  #add(block: Block, count: number): void {
    if (this.#isFinished) return;
    this.count += count;
    this.#noteArrival(block);
    if (this.options.pace !== undefined) {
      this.#waiting = this.#waiting.concat(lastLines(block, { filter: this.#filter }).lines);
      this.#playing ??= this.#play();
      return;
    }
    const isLarge = block.isFlood || (block.bytes.length > EAGER_BYTES && !this.options.count);
    // Errors are held in order, so a small block waits behind a large one.
    if (isLarge || this.#errorSearch.hasWaiting) {
      this.history.add(block);
      if (!this.#filter) this.#revision++;
      if (!this.options.drawsOnce) this.#errorSearch.add(block);
    } else {
      const { lines } = lastLines(block, { filter: this.#filter });
      this.#revision += lines.length;
      if (lines.length > 0) this.history.addLines(lines);
      this.#noteErrors(lines.filter(({ startsError }) => startsError));
    }
    this.#changed();
  }

  #noteArrival({ arrivedAt = 0 }: Origin): void {
    this.#lastArrival = Math.max(this.#lastArrival ?? arrivedAt, arrivedAt);
  }

  #noteErrors(errors: readonly Line[]): void {
    if (errors.length === 0 || this.#isFinished) return;
    this.#errorCount += errors.length;
    this.#changed();
    if (this.isCatchingUp || this.options.drawsOnce) return;
    if (this.options.holdMs !== 0) { for (const line of errors.slice(-ERRORS_AT_ONCE)) this.#hold.add(line); }
    this.#page.stack.bringForward(this.#page, 0);
  }

  #changed(): void {
    if (this.#isFinished) return;
    if (!this.options.drawsOnce && !this.isPaused) this.#view.request();
    this.onChange?.();
  }

  async #play(): Promise<void> {
    await Promise.resolve();
    while (this.#waiting.length > 0) {
      for (const line of this.#waiting.splice(0)) await this.#playLine(line);
    }
    this.#playing = undefined;
    if (this.#partials.size > 0) this.#changed();
  }

  async #playLine(line: Line): Promise<void> {
    await this.#resumed?.promise;
    if (this.#isFinished) return;
    if (!this.#layout.shows(line)) return this.history.addLines([line]);
    const { pace } = this.options;
    const shaped = this.#layout.shape(line, await transliteratorFor(this.#layout.textOf(line)));
    const rowMs = typeof pace === "number" ? pace : Math.max(READABLE_MS, this.#layout.passMsOf(shaped));
    this.history.addLines([line]);
    if (line.startsError) {
      this.#errorCount++;
      this.#page.stack.bringForward(this.#page, 0);
    }
    this.onChange?.();
    for (let hidden = this.#layout.rowsOf(shaped, 0).length - 1; hidden >= 0; hidden--) {
      this.#hiddenRows = hidden;
      await this.#view.draw();
      await this.#stay(
        hidden === 0 && line.startsError ? Math.max(rowMs, this.#layout.holdTimesOf(shaped).holdMs) : rowMs,
      );
    }
  }

  async #stay(ms: number): Promise<void> {
    const { clock } = this.#display;
    const end = clock.now() + ms;
    while (clock.isVirtual && !this.options.drawsOnce && clock.now() + MARQUEE_STEP_MS < end) {
      await clock.until(clock.now() + MARQUEE_STEP_MS);
      await this.#view.step();
    }
    await clock.until(end);
  }
}
