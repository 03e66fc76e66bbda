// Puts the right lines on the display at the right time, however fast they come and however slow the display is.
import { Alarm, type Clock, Throttle } from "../../clock.ts";
import { dotsOfCharacter } from "../../fonts/charset.ts";
import type { Dots } from "../../fonts/dots.ts";
import { type Transliterate, transliteratorFor } from "../../fonts/spelling.ts";
import { ALERT } from "../../fonts/symbols.ts";
import type { MainPage } from "../../layers/main_page.ts";
import type { Change } from "../../layers/page.ts";
import type { Cell } from "../../models/content.ts";
import { takenBy } from "../../models/user_glyphs.ts";
import { MARQUEE_REST_STEPS, MARQUEE_STEP_MS } from "../../text/marquee.ts";
import type { Problem } from "../store/problems.ts";
import { AgeAlarm } from "./ages.ts";
import { HeldRow } from "./held_row.ts";
import { Layout, type LayoutOptions, type Shaped } from "./layout.ts";
import { isError, isNewError, type Line } from "../store/line.ts";
import { linesWithRows } from "./rows.ts";
import type { LogStore } from "../store/store.ts";
import { Tempo } from "./tempo.ts";

const REDRAW_MS = 40;
/** Nobody can read more marquees at once. On a taller glass only the newest line and a held error move. */
const MOST_MOVING_ROWS = 2;

interface Selection {
  /** When `frozen` nothing moves, and when `stepped` only marquees do. Errors use up their time in the other two. */
  readonly mode: "live" | "unhurried" | "stepped" | "frozen";
  /** Oldest first. */
  readonly lines: readonly Line[];
  /** The held problem and its line, which gets the top row if it is not among them. */
  readonly problem?: Problem;
  readonly error?: Line;
  /** Rows at the end that are not to show yet. */
  readonly hiddenRows: number;
}

interface Row {
  readonly source: Line;
  readonly line: Shaped;
  readonly isFirst: boolean;
  readonly moves: boolean;
  readonly cells: Cell[];
}

function areAlike(a: readonly Line[], b: readonly Line[], aspect: (line: Line) => unknown): boolean {
  return a.length === b.length && a.every((line, index) => aspect(line) === aspect(b[index]));
}

interface ViewOptions extends LayoutOptions {
  /** False where each line is played in its own time. */
  readonly holdsErrors?: boolean;
}

export class LogView {
  readonly layout: Layout;
  readonly ages: AgeAlarm;
  readonly #clock: Clock;
  readonly #throttle: Throttle;
  readonly #marquee: Alarm;
  readonly #release: Alarm;
  readonly #heldRow: HeldRow;
  readonly #everHeld = new WeakSet<Line>();
  readonly #tempo = new Tempo();
  /** The marquee step of each line on the panel. A line whose text changes is a new one, and starts again. */
  #steps = new Map<string, number>();
  /** The lines that must not start to scroll while rows come closer together than so many milliseconds. */
  #marquees: { readonly line: Shaped; readonly leastGapMs: number }[] = [];
  #pause?: { readonly selection: Selection; readonly end: PromiseWithResolvers<void> };
  /** Set while a pacer plays lines. */
  #play?: { readonly hiddenRows: number; readonly isUnhurried: boolean };
  /** The newest line when the page was last out of sight. Later lines do not lengthen its turn. */
  #coveredThrough = 0;
  #drawn?: Selection;
  #drawing?: Promise<void>;
  #isStale = false;
  /** Set from an error's coming until the page has been brought forward for it. */
  #hasNewError = false;
  readonly #redraw = () => void this.draw();

  constructor(private readonly page: MainPage, private readonly store: LogStore, options: ViewOptions) {
    const { clock, model } = page.display;
    const { holdMs, holdsErrors = true } = options;
    this.#heldRow = new HeldRow(store.problems, {
      holdMs,
      holdsErrors,
      keepsErrors: holdMs !== undefined || page.isCover,
    });
    store.problems.watcher = {
      onOpen: (problem) => this.#heldRow.onOpen(problem),
      onClose: (problem) => this.#onClose(problem),
    };
    this.#clock = clock;
    this.layout = new Layout(model, clock, page.logRows?.count ?? model.rows, options);
    this.ages = new AgeAlarm(clock);
    this.#throttle = new Throttle(clock, REDRAW_MS, this.#redraw);
    this.#marquee = new Alarm(clock, () => page.isLogVisible && this.step());
    this.#release = new Alarm(clock, this.#redraw);
    page.onLogVisibility = () => {
      // Each turn starts the scrolling anew.
      if (!page.isVisible) this.#steps.clear();
      if (this.#drawn?.lines.length || this.#drawn?.error) this.#throttle.request();
    };
  }

  /** What is in the held row. */
  get problem(): Problem | undefined {
    return this.#selection().problem ?? this.#heldRow.current;
  }

  /** The error that has the row in its turn, or else the first other problem that has. */
  get firstHeld(): Problem | undefined {
    return this.#heldRow.first;
  }

  /** From here on, only the cause of a failure may keep the last lines off the panel. */
  endInput(): void {
    this.#heldRow.endInput();
    this.#throttle.request();
  }

  /** From here on it draws whenever the store changes, and a new error brings its page forward. */
  follow(): void {
    this.store.subscribe((added) => {
      this.#hasNewError ||= added.some(isNewError);
      if (!this.#pause || this.#hasNewError || this.#drawn?.error !== this.#selection().error) this.#throttle.request();
    });
  }

  /** Stops the panel where it is, or at the end of the given lines. */
  pause(lines?: readonly Line[]): void {
    const selection: Selection = lines
      ? { mode: "stepped", lines: this.#onPanel(lines), hiddenRows: 0 }
      : { ...this.#liveSelection(), mode: "frozen" };
    this.#pause = { selection, end: this.#pause?.end ?? Promise.withResolvers() };
    this.#throttle.request();
  }

  resume(): void {
    this.#pause?.end.resolve();
    this.#pause = undefined;
    this.#throttle.request();
  }

  /** Nothing unless it is paused. */
  resumed(): Promise<void> | undefined {
    return this.#pause?.end.promise;
  }

  /** Draws a line that is being played. With `isUnhurried` it is given the time to be read. */
  play(how: { hiddenRows: number; isUnhurried: boolean }): Promise<void> {
    this.#play = how;
    return this.draw();
  }

  endPlay(): void {
    this.#play = undefined;
    if (this.store.partials.size > 0) this.#throttle.request();
  }

  /** Draws as soon as the display is ready, whatever is newest by then. */
  draw(): Promise<void> {
    this.#isStale = true;
    return this.#drawing ??= this.#drawWhenReady();
  }

  /** Moves every marquee on by one. */
  step(): Promise<void> {
    const now = this.#clock.now();
    const waiting = this.#marquees.filter(({ line, leastGapMs }) =>
      this.#steps.get(line.key)! % this.layout.stepsOf(line) === MARQUEE_REST_STEPS &&
      this.#tempo.isFasterThan(leastGapMs, now)
    ).map(({ line }) => line.key);
    for (const [key, step] of this.#steps) if (!waiting.includes(key)) this.#steps.set(key, step + 1);
    return this.draw();
  }

  /** Draws the last lines one last time, each at its start. */
  async finish(): Promise<void> {
    this.#pause = undefined;
    this.#heldRow.endInput();
    this.#throttle.cancel();
    this.#marquee.clear();
    await this.#drawing;
    this.#steps.clear();
    await this.draw();
    this.#throttle.cancel();
    this.#marquee.clear();
    this.#release.clear();
    this.ages.watch(this.#redraw, []);
  }

  #selection(): Selection {
    return this.#pause?.selection ?? this.#liveSelection();
  }

  /** A paused panel loses its error only when that is closed. */
  #onClose(problem: Problem): void {
    this.#heldRow.onClose(problem);
    const pause = this.#pause;
    if (!pause || pause.selection.problem?.key !== problem.key) return;
    this.#pause = { ...pause, selection: { ...pause.selection, problem: undefined, error: undefined } };
  }

  #liveSelection(): Selection {
    const { history, partials } = this.store;
    const problem = this.#heldRow.current;
    // A file that was left without a line end long ago must not keep the last row.
    const lastTime = history.lines.at(-1)?.time ?? -Infinity;
    const unfinished = [...partials.values()].filter(({ isOld, time }) => !isOld || time >= lastTime);
    const lines = this.#play ? history.lines : history.lines.concat(unfinished);
    return {
      mode: this.#play?.isUnhurried ? "unhurried" : "live",
      // The errors of an earlier run would pass for its last lines.
      lines: this.#onPanel(lines).filter(({ isRestored }) => !isRestored),
      problem,
      // A cause has the verdict below it, where there is room.
      error: (this.layout.height === 1 && problem?.verdict) || problem?.line,
      hiddenRows: this.#play?.hiddenRows ?? 0,
    };
  }

  /** Where a trace has pushed out all other lines, its frames are better than nothing. */
  #onPanel(lines: readonly Line[]): Line[] {
    const { options, height } = this.layout;
    const withRows = linesWithRows(lines, options, height);
    return withRows.length > 0 ? withRows : lines.slice(-height).filter(({ kind }) => kind === "frame");
  }

  async #drawWhenReady(): Promise<void> {
    await this.page.display.ready();
    this.#isStale = false;
    const hasNewError = this.#hasNewError;
    this.#hasNewError = false;
    this.#heldRow.advance(this.#clock.now());
    const selection = this.#selection();
    const lines = selection.lines.concat(selection.error ?? []);
    this.#show(selection, await transliteratorFor(lines.map((line) => this.layout.textOf(line)).join("")));
    if (hasNewError) this.page.compositor.bringLogForward(0);
    this.#drawing = undefined;
    if (this.#isStale) await this.draw();
  }

  #show(selection: Selection, toAscii: Transliterate): void {
    const { page, layout } = this;
    const { error } = selection;
    const isNewlyHeld = error !== undefined && !this.#everHeld.has(error);
    if (error) this.#everHeld.add(error);
    const change = this.#noteChange(this.#drawn?.lines ?? [], selection.lines);
    this.#drawn = selection;
    const rows = this.#rowsOf(selection, toAscii, takenBy(page.cellsBesideLog(change !== "moved")));
    if (!page.isVisible) this.#coveredThrough = this.store.counts.passed;
    const heldRow = error && this.#indexOf(error, rows);
    page.showLog({ rows: rows.map(({ cells }) => cells), heldRow, passLeftMs: this.#passLeftMs(rows) }, change);
    const hasNewLine = page.isCover && change !== "moved" && selection.mode === "live";
    const news = isNewlyHeld ? error : hasNewLine ? selection.lines.at(-1) : undefined;
    if (news) page.compositor.bringLogForward(layout.readMsOf(layout.shape(news, toAscii)));
    this.#setTimers(selection, rows);
  }

  #passLeftMs(rows: readonly Row[]): number {
    const stepsLeft = rows.filter(({ source, moves }) => moves && source.sequence <= this.#coveredThrough)
      .map(({ line }) => this.layout.stepsOf(line) - 1 - (this.#steps.get(line.key) ?? 0));
    return Math.max(0, ...stepsLeft) * MARQUEE_STEP_MS;
  }

  #noteChange(before: readonly Line[], after: readonly Line[]): Change {
    const keeps = (aspect: (line: Line) => unknown) => areAlike(before, after, aspect);
    if (!keeps(isError) || !keeps((line) => this.layout.textOf(line))) {
      this.#tempo.noteRow(this.#clock.now());
      return "changed";
    }
    if (!keeps((line) => this.layout.countOf(line))) return "changed";
    return keeps(({ sequence }) => sequence) ? "moved" : "rewritten";
  }

  #rowsOf({ lines, error, hiddenRows }: Selection, toAscii: Transliterate, taken: Set<Dots>): Row[] {
    const { layout, layout: { height } } = this;
    if (error || lines.some(isError)) taken.add(dotsOfCharacter(ALERT)!);
    const rowsOf = (source: Line, isNewest: boolean, isPinned?: boolean): Row[] => {
      const line = layout.shape(source, toAscii, taken);
      const moves = height <= MOST_MOVING_ROWS || isNewest ||
        (error !== undefined && line.key === layout.textOf(error));
      return layout.rowsOf(line, moves ? this.#steps.get(line.key) ?? 0 : 0, isPinned)
        .map((cells, index) => ({ source, line, isFirst: index === 0, moves, cells }));
    };
    let rows: Row[] = [];
    for (let index = lines.length - 1; index >= 0 && rows.length < height + hiddenRows; index--) {
      rows = rowsOf(lines[index], index === lines.length - 1).concat(rows);
    }
    rows = rows.slice(0, rows.length - hiddenRows).slice(-height);
    if (!error || this.#indexOf(error, rows) >= 0) return rows;
    return [...rowsOf(error, false, true), ...rows.slice(rows.length < height ? 0 : 1)];
  }

  #indexOf(error: Line, rows: readonly Row[]): number {
    const key = this.layout.textOf(error);
    return rows.findLastIndex(({ source, line, isFirst }) => isFirst && isError(source) && line.key === key);
  }

  /** What is covered needs none. */
  #setTimers(selection: Selection, rows: readonly Row[]): void {
    const { mode, error } = selection;
    const { page: { isLogVisible }, layout } = this;
    const moving = rows.filter(({ moves, line }) => moves && layout.stepsOf(line) > 0).map(({ line }) => line);
    this.#steps = new Map(moving.map(({ key }) => [key, this.#steps.get(key) ?? 0]));
    const rowsMovedOn = layout.height <= MOST_MOVING_ROWS ? layout.height : 1;
    this.#marquees = moving.filter(({ key }) => mode === "live" && key !== (error && layout.textOf(error)))
      .map((line) => ({ line, leastGapMs: layout.passMsOf(line) / rowsMovedOn }));
    // On a virtual clock whoever moves the clock also steps the marquees.
    if (mode === "frozen" || this.#clock.isVirtual || moving.length === 0 || !isLogVisible) this.#marquee.clear();
    else if (!this.#marquee.isSet) this.#marquee.set(MARQUEE_STEP_MS);
    this.ages.watch(this.#redraw, isLogVisible && layout.options.age ? rows.map(({ source }) => source.time) : []);
    this.#release.setAt(this.#noteShown(selection, rows));
  }

  /** Gives when the held row must next be looked at. */
  #noteShown({ mode, problem, error }: Selection, rows: readonly Row[]): number {
    const isRunning = this.page.isLogVisible && (mode === "live" || mode === "unhurried");
    const line = isRunning && error ? rows[this.#indexOf(error, rows)]?.line : undefined;
    if (problem && line) return this.#heldRow.noteShown(problem, this.layout.readMsOf(line), this.#clock.now());
    this.#heldRow.noteCovered();
    return Infinity;
  }
}
