// Puts the right lines on the display at the right time, however fast they come and however slow the display is.
import { Alarm, Throttle } from "../clock.ts";
import { dotsOfCharacter } from "../fonts/charset.ts";
import type { Dots } from "../fonts/dots.ts";
import { type Transliterate, transliteratorFor } from "../fonts/spelling.ts";
import { ALERT } from "../fonts/symbols.ts";
import type { MainPage } from "../layers/main_page.ts";
import type { Cell } from "../models/content.ts";
import { takenBy } from "../models/user_glyphs.ts";
import { MARQUEE_REST_STEPS, MARQUEE_STEP_MS } from "../text/marquee.ts";
import type { AgeAlarm } from "./ages.ts";
import type { ErrorHold } from "./hold.ts";
import type { Layout, Shaped } from "./layout.ts";
import type { Line } from "./records/line.ts";
import { Tempo } from "./tempo.ts";

const FRAME_MS = 40;
/** Nobody can read more marquees at once. On a taller glass only the newest line and a held error move. */
const MOST_MOVING_ROWS = 2;
/** Counting the repeats in a flood may take this share of the time. */
const COUNTING = { share: 0.02, longestRestMs: 1000 };

export interface Selection {
  /** Oldest first. */
  readonly lines: readonly Line[];
  /** The held error, which gets the top row if it is not among them. */
  readonly error?: Line;
  /** Set if errors have no use of their time on the panel. */
  readonly isPaused?: boolean;
  /** Set if each line is given the time to be read. */
  readonly isUnhurried?: boolean;
  /** Rows at the end that are not to show yet. */
  readonly hiddenRows?: number;
  /** Whether marquees stand where they are. */
  readonly isFrozen?: boolean;
  /** Grows with each line that is known to be new, even if it looks like the last. */
  readonly revision?: number;
}

interface Row {
  readonly source: Line;
  readonly line: Shaped;
  readonly isFirst: boolean;
  readonly moves: boolean;
  readonly cells: Cell[];
}

export class LogView {
  readonly #throttle: Throttle;
  readonly #marquee: Alarm;
  readonly #release: Alarm;
  readonly #tempo = new Tempo();
  /** The marquee step of each line on the panel. A line whose text changes is a new one, and starts again. */
  #steps = new Map<string, number>();
  /** The lines that must not start to scroll while rows come closer together than so many milliseconds. */
  #marquees: { readonly line: Shaped; readonly leastGapMs: number }[] = [];
  #drawing?: Promise<void>;
  #isStale = false;
  #drawn = { keys: "", counts: "", text: "", revision: 0, error: undefined as Line | undefined };
  readonly #redraw = () => void this.draw();

  constructor(
    private readonly page: MainPage,
    private readonly layout: Layout,
    private readonly hold: ErrorHold,
    private readonly ages: AgeAlarm,
    private readonly selection: () => Selection,
  ) {
    const { clock } = page.display;
    page.onLogVisible = () => this.#drawn.text && this.request();
    this.#throttle = new Throttle(clock, FRAME_MS, this.#redraw);
    this.#marquee = new Alarm(clock, () => page.isLogVisible && this.step());
    this.#release = new Alarm(clock, this.#redraw);
  }

  /** Draws soon. */
  request(): void {
    this.#throttle.request();
  }

  /** Draws as soon as the display is ready, whatever is newest by then. */
  draw(): Promise<void> {
    this.#isStale = true;
    return this.#drawing ??= this.#drawWhenReady();
  }

  /** Moves every marquee on by one. */
  step(): Promise<void> {
    const now = this.page.display.clock.now();
    const waiting = this.#marquees.filter(({ line, leastGapMs }) =>
      this.#steps.get(line.key)! % this.layout.stepsOf(line) === MARQUEE_REST_STEPS &&
      this.#tempo.isFasterThan(leastGapMs, now)
    ).map(({ line }) => line.key);
    for (const [key, step] of this.#steps) if (!waiting.includes(key)) this.#steps.set(key, step + 1);
    return this.draw();
  }

  /** Draws one last time, with every line at its start. */
  async finish(): Promise<void> {
    this.#throttle.cancel();
    this.#marquee.clear();
    await this.#drawing;
    this.#steps.clear();
    await this.draw();
    this.#marquee.clear();
    this.#release.clear();
    this.ages.watch(this.#redraw, []);
  }

  async #drawWhenReady(): Promise<void> {
    const { display } = this.page;
    await display.ready();
    this.#isStale = false;
    const start = display.clock.now();
    const selection = this.selection();
    const restMs = Math.min(COUNTING.longestRestMs, (display.clock.now() - start) / COUNTING.share);
    if (this.layout.options.count && restMs > FRAME_MS) this.#throttle.rest(restMs);
    const lines = selection.lines.concat(selection.error ?? []);
    this.#show(selection, await transliteratorFor(lines.map((line) => this.layout.textOf(line)).join("")));
    this.#drawing = undefined;
    if (this.#isStale) await this.draw();
  }

  #show(selection: Selection, toAscii: Transliterate): void {
    const { page, layout } = this;
    const { error } = selection;
    if (error && error !== this.#drawn.error) {
      page.stack.bringForward(page, layout.holdTimesOf(layout.shape(error, toAscii)).turnMs);
    }
    const how = this.#noteChange(selection);
    const rows = this.#rowsOf(selection, toAscii, takenBy(page.cellsBesideLog(how !== "moved")));
    page.showLog({ rows: rows.map(({ cells }) => cells), heldRow: error && this.#indexOf(error, rows) }, how);
    this.#setTimers(selection, rows);
  }

  #noteChange({ lines, error, revision = this.#drawn.revision }: Selection): "changed" | "rewritten" | "moved" {
    const before = this.#drawn;
    const drawn = this.#drawn = {
      keys: lines.map((line) => `${line.isError} ${this.layout.textOf(line)}`).join("\n"),
      counts: lines.map((line) => this.layout.countOf(line)).join(),
      text: lines.map(({ full }) => full).join("\n"),
      revision,
      error,
    };
    if (drawn.keys !== before.keys) this.#tempo.noteRow(this.page.display.clock.now());
    if (drawn.keys !== before.keys || drawn.counts !== before.counts) return "changed";
    return drawn.text !== before.text || revision > before.revision ? "rewritten" : "moved";
  }

  #rowsOf({ lines, error, hiddenRows = 0 }: Selection, toAscii: Transliterate, taken: Set<Dots>): Row[] {
    const { layout, layout: { height } } = this;
    if (error || lines.some(({ isError }) => isError)) taken.add(dotsOfCharacter(ALERT)!);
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
    return rows.findLastIndex(({ source, line, isFirst }) => isFirst && source.isError && line.key === key);
  }

  /** What is covered needs none. */
  #setTimers({ error, isFrozen, isPaused, isUnhurried }: Selection, rows: readonly Row[]): void {
    const { page: { display, isLogVisible }, layout } = this;
    const moving = rows.filter(({ moves, line }) => moves && layout.stepsOf(line) > 0).map(({ line }) => line);
    this.#steps = new Map(moving.map(({ key }) => [key, this.#steps.get(key) ?? 0]));
    const rowsMovedOn = layout.height <= MOST_MOVING_ROWS ? layout.height : 1;
    this.#marquees = moving.filter(({ key }) => !isPaused && !isUnhurried && key !== (error && layout.textOf(error)))
      .map((line) => ({ line, leastGapMs: layout.passMsOf(line) / rowsMovedOn }));
    // On a virtual clock whoever moves the clock also steps the marquees.
    if (isFrozen || display.clock.isVirtual || moving.length === 0 || !isLogVisible) this.#marquee.clear();
    else if (!this.#marquee.isSet) this.#marquee.set(MARQUEE_STEP_MS);
    this.ages.watch(this.#redraw, isLogVisible && layout.options.age ? rows.map(({ source }) => source.arrivedAt) : []);
    if (!isLogVisible || isPaused) return this.#release.clear();
    const holdLeftMs = this.hold.drawn((held) => {
      const line = rows[this.#indexOf(held, rows)]?.line;
      // One that waits may not be scrolling, so it can be read only if it fits.
      return line && (held === error || layout.stepsOf(line) === 0) ? layout.holdTimesOf(line) : undefined;
    });
    if (holdLeftMs < Infinity) this.#release.set(holdLeftMs);
  }
}
