// Puts the right lines on the display at the right time, however fast they come and however slow the display is.
import { Alarm, type Clock, Throttle } from "../../clock.ts";
import { type Transliterate, transliteratorFor } from "../../fonts/spelling.ts";
import type { MainPage } from "../../layers/main_page.ts";
import type { Change } from "../../layers/page.ts";
import { takenBy } from "../../models/user_glyphs.ts";
import { MARQUEE_STEP_MS } from "../../text/marquee.ts";
import type { Problem } from "../store/problems.ts";
import { AgeAlarm } from "./ages.ts";
import { HeldRow } from "./held_row.ts";
import { Layout, type LayoutOptions } from "./layout.ts";
import { isError, isNewError, type Line } from "../store/line.ts";
import { Marquees, seriesOf } from "./marquees.ts";
import { type PanelLines, type PanelRow, panelRows, rowOfError } from "./panel_rows.ts";
import { linesWithRows } from "./rows.ts";
import type { LogStore } from "../store/store.ts";
import { RunPicture } from "./run_picture.ts";

const REDRAW_MS = 40;
/** Nobody can read more marquees at once. On a taller glass only the newest line and a held error move. */
const MOST_MOVING_ROWS = 2;

interface Selection extends PanelLines {
  /** When `frozen` nothing moves, and when `stepped` only marquees do. Errors use up their time in the other two. */
  readonly mode: "live" | "unhurried" | "stepped" | "frozen";
  /** The one whose line is held. */
  readonly problem?: Problem;
}

function areAlike(a: readonly Line[], b: readonly Line[], aspect: (line: Line) => unknown): boolean {
  return a.length === b.length && a.every((line, index) => aspect(line) === aspect(b[index]));
}

interface ViewOptions extends LayoutOptions {
  readonly isPaced?: boolean;
}

export class LogView {
  readonly layout: Layout;
  readonly ages: AgeAlarm;
  readonly #clock: Clock;
  readonly #throttle: Throttle;
  readonly #nextStep: Alarm;
  readonly #release: Alarm;
  readonly #heldRow: HeldRow;
  readonly #everHeld = new WeakSet<Line>();
  readonly #marquees: Marquees;
  readonly #picture: RunPicture;
  /** The last lines of files that are still being read from further back. */
  #preview?: readonly Line[];
  #input: "open" | "ended" | "finished" = "open";
  /** What has not been seen: whole lines that came too fast, and the end of a long line that is on the panel. */
  readonly #unseen = { lines: false, text: false };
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

  constructor(
    private readonly page: MainPage,
    private readonly store: LogStore,
    private readonly options: ViewOptions,
  ) {
    const { clock, model } = page.display;
    const { holdMs, isPaced } = options;
    this.#heldRow = new HeldRow(store.problems, {
      holdMs,
      holdsErrors: !isPaced,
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
    this.#marquees = new Marquees(clock);
    this.#picture = new RunPicture(this.layout.height);
    store.subscribe((added) => this.#picture.note(added, store.history.lines));
    this.#nextStep = new Alarm(clock, () => page.isLogVisible && this.step());
    this.#release = new Alarm(clock, this.#redraw);
    page.onLogVisibility = () => {
      // Each turn starts the scrolling anew.
      if (!page.isVisible) this.#marquees.rewind();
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

  /** Whether the last picture of `--long auto` leaves out text that `--pace` would have shown. */
  get needsPace(): boolean {
    const couldHelp = this.options.long === "auto" && !this.options.isPaced && !this.#picture.lines;
    return couldHelp && this.#input === "finished" && (this.#unseen.lines || this.#unseen.text);
  }

  /** From here on, only the cause of a failure may keep the last lines off the panel. */
  endInput(): void {
    if (this.#input === "open") this.#input = "ended";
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

  /** Shows these in place of the history, until it is called without any. */
  preview(lines?: readonly Line[]): Promise<void> | undefined {
    if (!lines && !this.#preview) return undefined;
    this.#preview = lines;
    return this.draw();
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
    this.#marquees.step();
    return this.draw();
  }

  /** Draws the last lines one last time, each at its start. */
  async finish(): Promise<void> {
    this.#pause = undefined;
    this.#input = "finished";
    this.#heldRow.endInput();
    this.#throttle.cancel();
    this.#nextStep.clear();
    await this.#drawing;
    this.#marquees.rewind();
    await this.draw();
    this.#throttle.cancel();
    this.#nextStep.clear();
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
    const lines = this.#preview ?? this.#picture.lines ??
      (this.#play ? history.lines : history.lines.concat(unfinished));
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
    const taken = takenBy(page.cellsBesideLog(change !== "moved"));
    const isLast = this.#input === "finished" || (this.#input === "ended" && !this.#pause);
    const rows = panelRows(selection, { layout, toAscii, taken, isLast });
    if (layout.options.long === "auto") this.#noteUnseen(selection, rows);
    this.#drawn = selection;
    const moving = this.#keepMoving(selection, rows);
    if (!page.isVisible) this.#coveredThrough = this.store.counts.passed;
    const cellsOf = (row: PanelRow) =>
      moving.includes(row) ? layout.scrolledRow(row.line, this.#marquees.offsetOf(row.line.series)) : row.cells;
    const heldRow = error && rowOfError(error, rows, layout);
    page.showLog({ rows: rows.map(cellsOf), heldRow, passLeftMs: this.#passLeftMs(moving) }, change);
    const hasNewLine = page.isCover && change !== "moved" && selection.mode === "live";
    const news = isNewlyHeld ? error : hasNewLine ? selection.lines.at(-1) : undefined;
    if (news) page.compositor.bringLogForward(layout.readMsOf(layout.shape(news, toAscii)));
    this.#setTimers(selection, rows);
  }

  #noteUnseen({ lines, mode }: Selection, rows: readonly PanelRow[]): void {
    this.#unseen.text = rows.some(({ fit }) => fit !== "whole");
    if (this.#unseen.lines || mode !== "live" || lines.length < this.layout.height) return;
    const [above] = linesWithRows(this.store.history.lines, this.options, lines.length + 1);
    const drawnThrough = Math.max(0, ...this.#drawn?.lines.map(({ sequence }) => sequence) ?? []);
    this.#unseen.lines = above !== undefined && !lines.includes(above) && above.sequence > drawnThrough;
  }

  /** Gives the rows that scroll. */
  #keepMoving({ mode, error }: Selection, rows: readonly PanelRow[]): PanelRow[] {
    const { layout } = this;
    const isLow = layout.height <= MOST_MOVING_ROWS;
    const heldSeries = error && rows[rowOfError(error, rows, layout)]?.line.series;
    const mayMove = (series: string) => isLow || series === heldSeries || series === rows.at(-1)!.line.series;
    const moving = rows.filter(({ fit, line }) => fit === "long" && mayMove(line.series));
    this.#marquees.keep(moving.map(({ line, line: { series } }) => {
      const mayWait = mode === "live" && series !== heldSeries;
      const leastGapMs = mayWait ? layout.passMsOf(line) / (isLow ? layout.height : 1) : 0;
      return { series, overflow: layout.overflowOf(line), leastGapMs };
    }));
    return moving;
  }

  #passLeftMs(moving: readonly PanelRow[]): number {
    const unread = moving.filter(({ source }) => source.sequence <= this.#coveredThrough);
    return Math.max(0, ...unread.map(({ line }) => this.#marquees.passLeftMs(line.series)));
  }

  #noteChange(before: readonly Line[], after: readonly Line[]): Change {
    const keeps = (aspect: (line: Line) => unknown) => areAlike(before, after, aspect);
    if (!keeps(isError) || !keeps((line) => this.layout.textOf(line))) {
      if (after.length > 0) this.#marquees.noteNewest(seriesOf(this.layout.textOf(after.at(-1)!)));
      return "changed";
    }
    if (!keeps((line) => this.layout.countOf(line))) return "changed";
    return keeps(({ sequence }) => sequence) ? "moved" : "rewritten";
  }

  /** What is covered needs none. */
  #setTimers(selection: Selection, rows: readonly PanelRow[]): void {
    const { page: { isLogVisible }, layout } = this;
    // On a virtual clock whoever moves the clock also steps the marquees.
    const standsStill = selection.mode === "frozen" || this.#clock.isVirtual || this.#marquees.isEmpty;
    if (standsStill || !isLogVisible) this.#nextStep.clear();
    else if (!this.#nextStep.isSet) this.#nextStep.set(MARQUEE_STEP_MS);
    this.ages.watch(this.#redraw, isLogVisible && layout.options.age ? rows.map(({ source }) => source.time) : []);
    this.#release.setAt(this.#noteShown(selection, rows));
  }

  /** Gives when the held row must next be looked at. */
  #noteShown({ mode, problem, error }: Selection, rows: readonly PanelRow[]): number {
    const isRunning = this.page.isLogVisible && (mode === "live" || mode === "unhurried");
    const line = isRunning && error ? rows[rowOfError(error, rows, this.layout)]?.line : undefined;
    if (problem && line) return this.#heldRow.noteShown(problem, this.layout.readMsOf(line), this.#clock.now());
    this.#heldRow.noteCovered();
    return Infinity;
  }
}
