// A log on a display: its inputs, its history, and which part of that the panel shows.
import type { Display } from "../display.ts";
import { transliteratorFor } from "../fonts/spelling.ts";
import type { MainPage } from "../layers/main_page.ts";
import { cleanLine } from "../text/clean.ts";
import { decodeText, type TextSource } from "../text/encoding.ts";
import { Feed } from "../text/feed.ts";
import { MARQUEE_STEP_MS } from "../text/marquee.ts";
import type { Block, Origin } from "./block.ts";
import { createFilter, describeFilter, type Filter, type FilterOptions, inTime } from "./filter.ts";
import { countLines, FloodMeter } from "./flood/meter.ts";
import { History, withFrames } from "./history.ts";
import { ErrorHold } from "./hold.ts";
import { Layout, type LayoutOptions } from "./layout.ts";
import { Line } from "./records/line.ts";
import { lastLine, lastLines } from "./scan.ts";
import { LogView, type Selection } from "./view.ts";

export interface LogOptions extends LayoutOptions, FilterOptions {
  /** Plays every line: for this long, or for as long as it takes to read. */
  readonly pace?: number | "readable";
  /** Set if only the last glass matters, so that nothing is drawn before the end. */
  readonly drawsOnce?: boolean;
}

const READABLE_MS = 1000;

export class Log {
  readonly history: History;
  /** Lines read, whether or not they passed the filter. */
  count = 0;
  /** Called when there is something new to say about the log. */
  onChange?: () => void;
  /** Set while files are read up to their present end: the errors in them are old news, and are not held. */
  isCatchingUp = false;
  readonly #filter?: Filter;
  readonly #meter: FloodMeter;
  readonly #layout: Layout;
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
  #revision = 0;
  readonly #display: Display;

  constructor(page: MainPage, private readonly options: LogOptions) {
    const display = this.#display = page.display;
    this.#filter = createFilter(options);
    this.history = new History(this.#filter);
    this.#meter = new FloodMeter(display.clock);
    this.#layout = new Layout(display.model, page.logRows?.count ?? display.model.rows, options);
    this.#hold = new ErrorHold(display.clock, !options.drawsOnce && options.holdMs !== 0, this.#filter);
    this.#view = new LogView(page, this.#layout, this.#hold, () => this.#pinned ?? this.#liveSelection());
  }

  /** How many lines the panel can show. */
  get rows(): number {
    return this.#layout.height;
  }

  get isPaused(): boolean {
    return this.#pinned !== undefined;
  }

  /** A way in for one input. */
  open(source: TextSource, label?: string): Feed {
    let above: Line | undefined;
    const feed: Feed = new Feed(source, {
      lines: (bytes) => {
        const block = { bytes, label, above, isFlood: this.#meter.isFlood(bytes) };
        above = lastLine(block);
        this.#add(block);
      },
      partial: (bytes) => this.setPartial(feed, decodeText(bytes), { label, above }),
    }, this.#display.clock);
    return feed;
  }

  /** Shows text as the last line until its owner replaces it. */
  setPartial(owner: object, text: string, origin: Origin = {}): void {
    const line = new Line(cleanLine(text), origin);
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

  /** Whether a line gets a row of the panel. */
  shows(line: Line): boolean {
    return this.#layout.shows(line);
  }

  /** The last lines, unfinished ones included, with their stack frames besides. */
  newest(count: number): Line[] {
    const partials = this.#playing ? [] : this.#partials.values();
    return withFrames([...this.history.newest(count), ...partials], count);
  }

  /** Stops the panel where it is, or at the given lines. Reading goes on. */
  pause(lines?: readonly Line[]): void {
    this.#pinned = lines ? { lines: this.#onPanel(lines) } : { ...this.#liveSelection(), isFrozen: true };
    this.#resumed ??= Promise.withResolvers();
    this.#hold.clear();
    this.#view.request();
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
    return { lines: this.#onPanel(this.newest(this.rows)), hiddenRows: this.#hiddenRows, revision: this.#revision };
  }

  /** The last of some lines that get a row. Where a trace has pushed out all others, its frames are better than nothing. */
  #onPanel(lines: readonly Line[]): Line[] {
    const shown = withFrames(lines, this.rows).filter((line) => this.shows(line));
    return (shown.length > 0 ? shown : lines).slice(-this.rows);
  }

  #add(block: Block): void {
    if (this.#isFinished) return;
    this.count += countLines(block.bytes);
    if (this.options.pace !== undefined) {
      this.#waiting = this.#waiting.concat(lastLines(block, { filter: this.#filter }).lines);
      this.#playing ??= this.#play();
      return;
    }
    this.history.add(block);
    if (!this.#filter) this.#revision++;
    if (!this.isCatchingUp && !this.isPaused) this.#hold.search(block);
    this.#changed();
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
    if (!this.shows(line)) return this.history.addLines([line]);
    const { pace } = this.options;
    const shaped = this.#layout.shape(line, await transliteratorFor(this.#layout.textOf(line)));
    const rowMs = typeof pace === "number" ? pace : Math.max(READABLE_MS, this.#layout.passMsOf(shaped));
    this.history.addLines([line]);
    this.onChange?.();
    for (let hidden = this.#layout.rowsOf(shaped, 0).length - 1; hidden >= 0; hidden--) {
      this.#hiddenRows = hidden;
      await this.#view.draw();
      await this.#stay(
        hidden === 0 && line.isError && !line.isContinuation ? Math.max(rowMs, this.#layout.holdMsOf(shaped)) : rowMs,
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
