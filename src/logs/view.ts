// Puts the right lines on the display at the right time, however fast they come and however slow the display is.
import { Alarm, Throttle } from "../clock.ts";
import type { Display } from "../display.ts";
import { dotsOfCharacter } from "../fonts/charset.ts";
import type { Dots } from "../fonts/dots.ts";
import { type Transliterate, transliteratorFor } from "../fonts/spelling.ts";
import { ALERT } from "../fonts/symbols.ts";
import type { Cell } from "../models/content.ts";
import { MARQUEE_STEP_MS } from "../text/marquee.ts";
import type { ErrorHold } from "./hold.ts";
import type { Layout, Shaped } from "./layout.ts";
import type { Line } from "./records/line.ts";

const FRAME_MS = 40;
/** Nobody can read more marquees at once. On a taller glass only the newest line and a held error move. */
const MOST_MOVING_ROWS = 2;

export interface Selection {
  /** Oldest first. */
  readonly lines: readonly Line[];
  /** Rows at the end that are not to show yet. */
  readonly hiddenRows?: number;
  /** Whether marquees stand where they are. */
  readonly isFrozen?: boolean;
}

interface Row {
  readonly line: Shaped;
  readonly isFirst: boolean;
  readonly moves: boolean;
  readonly cells: Cell[];
}

export class LogView {
  readonly #throttle: Throttle;
  readonly #marquee: Alarm;
  readonly #release: Alarm;
  /** The marquee step of each line on the panel. A line whose text changes is a new one, and starts again. */
  #steps = new Map<string, number>();
  #drawing?: Promise<void>;
  #isStale = false;

  constructor(
    private readonly display: Display,
    private readonly layout: Layout,
    private readonly hold: ErrorHold,
    private readonly selection: () => Selection,
  ) {
    const { clock } = display;
    this.#throttle = new Throttle(clock, FRAME_MS, () => void this.draw());
    this.#marquee = new Alarm(clock, () => this.#ifStillShown(() => this.step()));
    this.#release = new Alarm(clock, () => this.#ifStillShown(() => this.draw()));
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
    for (const [key, step] of this.#steps) this.#steps.set(key, step + 1);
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
  }

  /** When a script has drawn over the log, the log waits for its next line. */
  #ifStillShown(task: () => void): void {
    if (this.display.author === this) task();
  }

  async #drawWhenReady(): Promise<void> {
    await this.display.ready();
    this.#isStale = false;
    const selection = this.selection();
    const error = this.hold.current();
    const lines = error ? [...selection.lines, error] : selection.lines;
    this.#show(selection, error, await transliteratorFor(lines.map((line) => this.layout.textOf(line)).join("")));
    this.#drawing = undefined;
    if (this.#isStale) await this.draw();
  }

  #show({ lines, hiddenRows = 0, isFrozen }: Selection, error: Line | undefined, toAscii: Transliterate): void {
    const { display, layout } = this;
    const height = display.model.rows;
    const taken = new Set<Dots>(error || lines.some(({ isError }) => isError) ? [dotsOfCharacter(ALERT)!] : []);
    const rowsOf = (line: Line, isNewest: boolean): Row[] => {
      const shaped = layout.shape(line, toAscii, taken);
      const moves = height <= MOST_MOVING_ROWS || isNewest ||
        (error !== undefined && shaped.key === layout.textOf(error));
      return layout.rowsOf(shaped, moves ? this.#steps.get(shaped.key) ?? 0 : 0)
        .map((cells, index) => ({ line: shaped, isFirst: index === 0, moves, cells }));
    };
    let rows: Row[] = [];
    for (let index = lines.length - 1; index >= 0 && rows.length < height + hiddenRows; index--) {
      rows = rowsOf(lines[index], index === lines.length - 1).concat(rows);
    }
    rows = rows.slice(0, rows.length - hiddenRows).slice(-height);

    const isShown = (line: Line) => rows.some((row) => row.isFirst && row.line.key === layout.textOf(line));
    const isPinned = error !== undefined && !isShown(error);
    if (isPinned) rows = [rowsOf(error, false)[0], ...rows.slice(rows.length < height ? 0 : 1)];
    const holdLeftMs = this.hold.drawn(isShown, (line) => layout.holdMsOf(layout.shape(line, toAscii)));
    if (isPinned) this.#release.set(holdLeftMs);

    const moving = rows.filter(({ moves, line }) => moves && layout.stepsOf(line) > 0);
    this.#steps = new Map(moving.map(({ line: { key } }) => [key, this.#steps.get(key) ?? 0]));
    // On a virtual clock whoever moves the clock also steps the marquees.
    if (isFrozen || display.clock.isVirtual || moving.length === 0) this.#marquee.clear();
    else if (!this.#marquee.isSet) this.#marquee.set(MARQUEE_STEP_MS);

    display.author = this;
    display.show({ rows: rows.map(({ cells }) => cells) });
  }
}
