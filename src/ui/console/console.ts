// The keys of a log, at the display or in a mirror. Each console has its own pause, position and search.
import { Alarm, type Clock, Throttle } from "../../clock.ts";
import { formatAge, formatElapsed } from "../../logs/rows/ages.ts";
import { formatDate } from "../../logs/rows/history_text.ts";
import { startsRecord } from "../../logs/store/line.ts";
import type { LogSummary } from "../../logs/store/summary.ts";
import type { Size } from "../../render/blocks/cell_grid.ts";
import { INK } from "../../render/blocks/inks.ts";
import type { Controls } from "../controls.ts";
import { editLine } from "../keys.ts";
import type { StatusItem } from "../status_line.ts";
import type { WriteText } from "../text.ts";
import { ConsolePage } from "./console_page.ts";
import { atEnd, atError, atLine, indexRowsAway, movedTo, type Position, readyToStep } from "./position.ts";
import { Search } from "./search.ts";
import type { LogSource } from "./log_source.ts";
import { countItems, grouped, RateMeter, searchScope } from "./status.ts";

const COUNTER_MS = 100;
const SEARCH_CHARACTERS = 200;
/** How far PgUp and PgDn step the panel. */
const PANEL_PAGE_ROWS = 8;

export class LogConsole implements Controls {
  /** `searching` is open too, with the keys going to the search. */
  #mode: "closed" | "open" | "searching" = "closed";
  /** Set while it is paused. */
  #position?: Position;
  /** Set once the input has ended. It is resolved when the console is closed and not paused. */
  #release?: PromiseWithResolvers<void>;
  #logId?: string;
  readonly #page = new ConsolePage();
  readonly #meter: RateMeter;
  readonly #nextSecond: Alarm;

  constructor(private readonly source: LogSource, private readonly clock: Clock, private readonly redraw: () => void) {
    this.#meter = new RateMeter(source, clock, redraw);
    this.#nextSecond = new Alarm(clock, () => redraw());
    this.#logId = source.summary()?.id;
    // New lines redraw the screen through the panel. This is for the counts, and for when the panel stays the same.
    const counter = new Throttle(clock, COUNTER_MS, redraw);
    source.subscribe(() => {
      if (source.summary()?.id !== this.#logId) this.#startAfresh();
      this.#meter.start();
      counter.request();
    });
  }

  get help(): Controls["help"] {
    return [
      ["Space", "pause or resume the panel; reading goes on"],
      ["Up, Down", "step through the history"],
      ["PgUp, PgDn", "a page at a time"],
      ["Home, End", "the oldest line; back to the newest"],
      ["e, E", "the error before; the error after"],
      ...this.source.dismissHeld ? [["Esc", "let go of a held error"] as const] : [],
      ["Tab", "open or close the console"],
      ["/", "filter the console's lines; Esc shows all round the marked one"],
      ["l", "only the errors in the console, or all lines again"],
      ["w", "wrap the console's long lines, or unwrap them"],
      ["f", "the console's lines just as they came, or readable"],
      ["Left, Right", "scroll the console sideways"],
    ];
  }

  get page(): Controls["page"] {
    return this.#isOpen ? (write, top, size) => this.#drawPage(write, top, size) : undefined;
  }

  open(): void {
    this.#mode = "open";
  }

  /** Resolves once nobody is looking through the log, which may be at once. */
  endOfInput(): Promise<void> {
    this.#release = Promise.withResolvers();
    this.#meter.reset();
    this.redraw();
    if (!this.#isInUse) this.#release.resolve();
    return this.#release.promise;
  }

  status(): StatusItem[] {
    const search = this.#page.search?.text ?? "";
    if (this.#mode === "searching") return [{ text: `/${search}_`, ink: INK.accent }];
    const items = this.#logStatus();
    if (this.#position) {
      const back = this.#position.lines.length - 1 - this.#position.index;
      items.push({ text: back > 0 ? `paused -${grouped(back)}` : "paused", ink: INK.warning });
    }
    if (this.#page.hasErrorsOnly) items.push({ text: "errors only", ink: INK.accent });
    if (search) items.push({ text: `/${search}`, ink: INK.accent });
    if (this.source.needsPace?.()) items.push({ text: "--pace shows it all", ink: INK.accent });
    return items;
  }

  hints(): string[] {
    if (this.#mode === "searching") return ["Enter keep", "Esc clear"];
    const space = `Space ${this.#position ? "resume" : "pause"}`;
    if (this.#isOpen) return ["q quit", "? keys", "/ filter", "w wrap", space, "l errors", "f full", "s style"];
    return ["q quit", "? keys", "Tab console", space, "s style"];
  }

  key(key: string): boolean {
    let isUsed = true;
    if (this.#mode === "searching") this.#type(key);
    else if (key === "escape") isUsed = this.#escape();
    else if (Object.hasOwn(this.#commands, key)) this.#commands[key]();
    else isUsed = false;
    if (!this.#isInUse) this.#release?.resolve();
    return isUsed;
  }

  readonly #commands: Record<string, () => unknown> = {
    " ": () => this.#position ? this.#resume() : this.#pause(),
    up: () => this.#step(-1),
    down: () => this.#step(1),
    "page-up": () => this.#step(-1, "page"),
    "page-down": () => this.#step(1, "page"),
    home: () => this.#step(-1, "all"),
    end: () => this.#resume(),
    left: () => this.#isOpen ? this.#page.scroll(-1) : this.#step(-1),
    right: () => this.#isOpen ? this.#page.scroll(1) : this.#step(1),
    e: () => this.#stepToError("before"),
    E: () => this.#stepToError("after"),
    f: () => this.#page.isFull = !this.#page.isFull,
    l: () => this.#toggleErrorsOnly(),
    w: () => this.#toggleWrap(),
    "/": () => this.#mode = "searching",
    tab: () => this.#isOpen ? this.#close() : this.open(),
  };

  get #isOpen(): boolean {
    return this.#mode !== "closed";
  }

  get #isInUse(): boolean {
    return this.#isOpen || this.#position !== undefined;
  }

  get #layout(): { full?: boolean } {
    return this.source.summary()?.layout ?? {};
  }

  #logStatus(): StatusItem[] {
    const summary = this.source.summary();
    const { quietSince, running } = summary ?? {};
    const dates = this.#release ? [] : [quietSince, running?.since].filter((date) => date !== undefined);
    this.source.ages.watch(this.redraw, dates);
    if (!summary) return [];
    if (this.#release) return countItems(summary, this.#isInUse ? [{ text: "ended" }] : []);
    const items = countItems(summary, [this.#meter.item()], this.clock.date() - summary.quietSince);
    return running ? [...this.#runningItems(running), ...items] : items;
  }

  /** Seconds are counted only for the first minute, so that a command that runs for ever costs no wake-ups. */
  #runningItems({ name, since, isRepeated }: NonNullable<LogSummary["running"]>): StatusItem[] {
    const ms = Math.max(0, this.clock.date() - since);
    const age = formatAge(ms);
    if (!age) this.#nextSecond.set(1000 - ms % 1000);
    // A quick command that is run again and again would make the line flicker.
    if (isRepeated && ms < 1000) return [];
    return [{ text: `${name} running ${age ?? formatElapsed(ms)}`, ink: INK.accent }];
  }

  /** The far display has been restarted, and no position in its old history means anything. */
  #startAfresh(): void {
    this.#logId = this.source.summary()?.id;
    this.#meter.reset();
    if (this.#position) this.#resume();
  }

  #escape(): boolean {
    if (this.#page.search) this.#widen({ search: undefined });
    else if (this.#page.hasErrorsOnly) this.#toggleErrorsOnly();
    else if (this.#isOpen) this.#close();
    else return this.source.dismissHeld?.() ?? false;
    return true;
  }

  #close(): void {
    this.#mode = "closed";
    this.#page.scroll(-Infinity);
    const unfiltered = { search: undefined, hasErrorsOnly: false };
    if (this.#position && this.#page.isFiltered) this.#widen(unfiltered);
    else Object.assign(this.#page, unfiltered);
  }

  #toggleErrorsOnly(): void {
    if (this.#page.hasErrorsOnly) return this.#widen({ hasErrorsOnly: false });
    const marked = this.#position?.lines[this.#position.index];
    this.#page.hasErrorsOnly = true;
    this.open();
    if (marked) this.#pauseAt(atLine(this.#matching(), marked));
  }

  #toggleWrap(): void {
    this.#page.wraps = !this.#page.wraps;
    this.#page.scroll(0);
    this.#position &&= { ...this.#position, part: 0 };
  }

  #type(key: string): void {
    if (key === "enter" || key === "escape") this.#mode = "open";
    const before = this.#page.search?.text ?? "";
    const text = key === "escape" ? "" : editLine(before, key, SEARCH_CHARACTERS) ?? before;
    if (text === before) return;
    this.#page.search = text === "" ? undefined : new Search(text);
    if (this.#position) this.#resume();
  }

  /** Takes a filter away, and stays on the marked line, or else on the newest that was found. */
  #widen(change: Partial<Pick<ConsolePage, "search" | "hasErrorsOnly">>): void {
    const isFound = this.#page.search?.isIn ?? startsRecord;
    const found = this.#position?.lines[this.#position.index] ?? this.#matching().findLast(isFound);
    Object.assign(this.#page, change);
    if (found) this.#pauseAt(atLine(this.#matching(), found));
    else this.#resume();
  }

  /** A copy. */
  #matching(lines = this.source.lines()): Position["lines"] {
    return this.#page.filter(lines);
  }

  #pause(): void {
    this.#position = atEnd(this.#matching());
    this.source.pause();
  }

  #resume(): void {
    this.#position = undefined;
    this.source.resume();
  }

  #step(by: 1 | -1, distance: "line" | "page" | "all" = "line"): void {
    if (!this.#position && by > 0) return;
    const page = this.#page;
    const rows = by * { line: 1, page: this.#isOpen ? page.size.rows : PANEL_PAGE_ROWS, all: Infinity }[distance];
    const present = this.#matching();
    const from = readyToStep(this.#position ?? atEnd(present), rows, present);
    if (from.index < 0) this.#pauseAt(from);
    else if (!this.#isOpen) {
      this.#pauseAt(movedTo(from, indexRowsAway(from, rows, this.#layout), this.source.panelRows()));
    } else if (distance === "all") this.#pauseAt(movedTo(from, 0, 1));
    else this.#pauseAt(distance === "page" ? page.pageFrom(from, by) : page.step(from, by) ?? from);
  }

  #stepToError(direction: "before" | "after"): void {
    const search = { direction, layout: this.#layout, takesAlerts: this.#isOpen };
    const position = atError(this.#matching(), this.#position, search);
    if (position) this.#pauseAt(position);
  }

  #pauseAt(position: Position): void {
    this.#position = position;
    this.source.pause(position.lines.slice(0, position.index + 1));
  }

  #drawPage(write: WriteText, top: number, size: Size): void {
    const position = this.#position ?? atEnd(this.#matching(this.source.lines().concat(this.source.partials())));
    const summary = this.source.summary();
    const scope = this.#page.search && summary && size.rows > 1 && searchScope(this.source.lines(), summary);
    const scopeRows = scope ? 1 : 0;
    if (scope) write(1, top, scope, INK.warning);
    this.#page.size = { ...size, rows: size.rows - scopeRows };
    [this.#page.today] = formatDate(this.clock.date()).split(" ");
    this.#page.draw(write, top + scopeRows, position, this.#position !== undefined);
  }
}
