// The keys, the status and the full-screen view of a log.
import { Alarm, type Clock, Throttle } from "../clock.ts";
import { formatAge } from "../logs/ages.ts";
import { fullText, type Line, startsError } from "../logs/line.ts";
import type { Log } from "../logs/log.ts";
import type { Level } from "../logs/records/levels.ts";
import { linesWithRows } from "../logs/rows.ts";
import type { Size } from "../render/blocks/frame.ts";
import { INK } from "../render/blocks/inks.ts";
import type { Controls } from "./controls.ts";
import { editLine } from "./keys.ts";
import type { StatusItem } from "./status_line.ts";
import type { WriteText } from "./text.ts";

const LEVEL_INKS: Record<Level, number> = {
  trace: INK.faint,
  debug: INK.faint,
  info: INK.terminal,
  warn: INK.warning,
  error: INK.error,
  fatal: INK.error,
};

const COUNTER_MS = 100;
const RATE_MS = 1000;
const SEARCH_CHARACTERS = 200;
const FILTER_CHARACTERS = 24;
const PANEL_ROWS = 8;
const SIDEWAYS_STEP = 20;

function grouped(number: number): string {
  return String(number).replace(/\B(?=(\d{3})+$)/g, ",");
}

function counted(count: number, noun: string, { isExact }: { isExact: boolean }): string {
  return `${grouped(count)}${isExact ? "" : "+"} ${noun}${count === 1 && isExact ? "" : "s"}`;
}

export class LogConsole implements Controls {
  readonly help = [
    ["Space", "pause or resume the panel; reading goes on"],
    ["Up, Down", "step through the history"],
    ["PgUp, PgDn", "a page at a time"],
    ["Home, End", "the oldest line; back to the newest"],
    ["e, E", "the error before; the error after"],
    ["Esc", "let go of a held error"],
    ["Tab", "open or close the console"],
    ["/", "filter the console's lines; Esc clears it"],
    ["Left, Right", "scroll the console sideways"],
  ] as const;
  isOpen = false;
  /** Called when the user lets go of the log: the console is closed and the panel not paused. */
  #onRelease?: () => void;
  #hasEnded = false;
  /** The last line shown while paused, and the lines that were there to step through. */
  #paused?: { lines: readonly Line[]; index: number };
  #search = "";
  #isTyping = false;
  #pageRows = PANEL_ROWS;
  #sideways = 0;
  #rate = 0;
  #counted = 0;
  readonly #meter: Alarm;

  constructor(private readonly log: Log, private readonly clock: Clock, private readonly redraw: () => void) {
    this.#meter = new Alarm(clock, () => this.#measure());
    // New lines redraw the screen through the panel. This is for the count, and for when the panel stays the same.
    const counter = new Throttle(clock, COUNTER_MS, redraw);
    log.store.subscribe(() => {
      if (!this.#meter.isSet) this.#meter.set(RATE_MS);
      counter.request();
    });
  }

  get page(): Controls["page"] {
    return this.isOpen ? (write, top, size) => this.#drawPage(write, top, size) : undefined;
  }

  /** Resolves once nobody is looking through the log, which may be at once. */
  endOfInput(): Promise<void> {
    this.#hasEnded = true;
    this.#meter.clear();
    this.redraw();
    return new Promise((resolve) => this.isOpen || this.#paused ? this.#onRelease = resolve : resolve());
  }

  status(): StatusItem[] {
    if (this.#isTyping) return [{ text: `/${this.#search}_`, ink: INK.accent }];
    const { counts } = this.log.store;
    const items: StatusItem[] = [{ text: counted(counts.lines, "line", counts) }];
    if (!this.#hasEnded) items.push({ text: `${grouped(this.#rate)}/s` });
    else if (this.isOpen || this.#paused) items.push({ text: "ended" });
    items.push(...this.#whatHappened());
    const { description } = this.log.filter;
    if (description) {
      const brief = description.length > FILTER_CHARACTERS
        ? `${description.slice(0, FILTER_CHARACTERS - 3).toWellFormed()}...`
        : description;
      items.push({
        text: `${grouped(counts.passed)}${counts.isExact ? "" : "+"} passed ${brief}`,
        ink: INK.accent,
      });
    }
    if (this.#paused) {
      const back = this.#paused.lines.length - 1 - this.#paused.index;
      items.push({ text: back > 0 ? `paused -${grouped(back)}` : "paused", ink: INK.warning });
    }
    if (this.#search) items.push({ text: `/${this.#search}`, ink: INK.accent });
    return items;
  }

  hints(): string[] {
    if (this.#isTyping) return ["Enter keep", "Esc clear"];
    return [
      "q quit",
      "? keys",
      "s style",
      `Space ${this.#paused ? "resume" : "pause"}`,
      this.isOpen ? "/ filter" : "Tab console",
    ];
  }

  key(key: string): boolean {
    const isUsed = this.#isTyping ? this.#type(key) : this.#command(key);
    if (!this.isOpen && !this.#paused) this.#onRelease?.();
    return isUsed;
  }

  #command(key: string): boolean {
    const page = this.isOpen ? Math.max(1, this.#pageRows) : PANEL_ROWS;
    const steps: Record<string, number> = { up: -1, down: 1, "page-up": -page, "page-down": page, home: -Infinity };
    if (Object.hasOwn(steps, key)) this.#step(steps[key]);
    else if (key === "end" || (key === " " && this.#paused)) this.#resume();
    else if (key === " ") this.#pause();
    else if (key === "left" || key === "right") {
      if (!this.isOpen) this.#step(key === "left" ? -1 : 1);
      else this.#sideways = Math.max(0, this.#sideways + (key === "left" ? -SIDEWAYS_STEP : SIDEWAYS_STEP));
    } else if (key === "/") this.isOpen = this.#isTyping = true;
    else if (key === "e" || key === "E") this.#stepToError(key === "e");
    else if (key === "escape" && this.#search) this.#setSearch("");
    else if (key === "tab" || (key === "escape" && this.isOpen)) {
      this.isOpen = !this.isOpen;
      this.#sideways = 0;
      if (this.#search) this.#setSearch("");
    } else return key === "escape" && this.log.view.letErrorGo();
    return true;
  }

  #whatHappened(): StatusItem[] {
    const { store: { counts, quietSince }, view: { ages } } = this.log;
    const quiet = !this.#hasEnded && formatAge(this.clock.date() - quietSince);
    ages.watch(this.redraw, this.#hasEnded ? [] : [quietSince]);
    const errors = { text: counted(counts.errors, "error", counts), ink: counts.errors > 0 ? INK.error : INK.faint };
    return [...counts.errors > 0 || !counts.isExact ? [errors] : [], ...quiet ? [{ text: `quiet ${quiet}` }] : []];
  }

  #type(key: string): boolean {
    this.#isTyping = key !== "enter" && key !== "escape";
    const search = key === "escape" ? "" : editLine(this.#search, key, SEARCH_CHARACTERS);
    if (search !== undefined) this.#setSearch(search);
    return true;
  }

  #setSearch(search: string): void {
    this.#search = search;
    if (this.#paused) this.#resume();
  }

  #matching(): Line[] {
    const search = this.#search.toLowerCase();
    return this.log.store.history.lines.filter((line) =>
      search === "" || fullText(line).toLowerCase().includes(search)
    );
  }

  #pause(): void {
    const lines = this.#matching();
    this.#paused = { lines, index: lines.length - 1 };
    this.log.view.pause();
  }

  #resume(): void {
    this.#paused = undefined;
    this.log.view.resume();
  }

  #step(by: number): void {
    if (!this.#paused && by > 0) return;
    if (!this.#paused) this.#pause();
    let { lines, index } = this.#paused!;
    if (index + by >= lines.length) {
      // Stepping past the pause goes on into what has been read since.
      const sequence = lines[index]?.sequence ?? 0;
      lines = this.#matching();
      index = lines.findLastIndex((line) => line.sequence <= sequence);
    }
    const first = (this.isOpen ? this.#pageRows : this.log.view.layout.height) - 1;
    const wanted = this.isOpen ? index + by : this.#stepOverFrames(lines, index, by);
    index = Math.min(lines.length - 1, Math.max(Math.min(first, Math.max(0, index)), wanted));
    this.#pauseAt(lines, index);
  }

  #stepToError(isBack: boolean): void {
    const sequence = this.#paused?.lines[this.#paused.index]?.sequence ?? Infinity;
    const lines = this.#matching();
    const errors = linesWithRows(lines, this.log.view.layout.options).filter(startsError);
    const error = isBack
      ? errors.findLast((line) => line.sequence < sequence)
      : errors.find((line) => line.sequence > sequence);
    if (error) this.#pauseAt(lines, lines.indexOf(error));
  }

  #pauseAt(lines: readonly Line[], index: number): void {
    this.#paused = { lines, index };
    this.log.view.pause(lines.slice(0, index + 1));
  }

  /** The index that is so many of the panel's lines away. */
  #stepOverFrames(lines: readonly Line[], index: number, by: number): number {
    const withRows = new Set(linesWithRows(lines, this.log.view.layout.options));
    const shown = lines.flatMap((line, at) => withRows.has(line) ? at : []);
    const to = shown.findLastIndex((at) => at <= index) + by;
    if (to < 0) return 0;
    const next = lines.findIndex((line, at) => at > shown[to] && (line.kind !== "frame" || withRows.has(line)));
    return (next < 0 ? lines.length : next) - 1;
  }

  #drawPage(write: WriteText, top: number, { rows }: Size): void {
    this.#pageRows = rows;
    if (rows === 0) return;
    const { history, partials } = this.log.store;
    const { lines, index = Infinity } = this.#paused ??
      { lines: this.#search ? this.#matching() : [...history.lines.slice(-rows), ...partials.values()] };
    const end = Math.min(lines.length, index + 1);
    lines.slice(Math.max(0, end - rows), end).forEach((line, row) => {
      write(0, top + row, fullText(line).slice(this.#sideways).toWellFormed(), LEVEL_INKS[line.level ?? "info"]);
    });
  }

  #measure(): void {
    const { lines, oldLines } = this.log.store.counts;
    const count = lines - oldLines;
    this.#rate = Math.round((count - this.#counted) * 1000 / RATE_MS);
    this.#counted = count;
    if (this.#rate > 0) this.#meter.set(RATE_MS);
    this.redraw();
  }
}
