// Puts the right lines on the display at the right time, however fast they come and however slow the display is.
import { Alarm, Throttle } from "../clock.ts";
import { dotsOfCharacter } from "../fonts/charset.ts";
import { type Transliterate, transliteratorFor } from "../fonts/spelling.ts";
import { ALERT } from "../fonts/symbols.ts";
import type { MainPage } from "../layers/main_page.ts";
import type { Cell } from "../models/content.ts";
import { takenBy } from "../models/user_glyphs.ts";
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
  /** Grows with each line that is known to be new, even if it looks like the last. */
  readonly revision?: number;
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
  #drawn: { text: string; revision?: number; error?: Line } = { text: "", revision: 0 };

  constructor(
    private readonly page: MainPage,
    private readonly layout: Layout,
    private readonly hold: ErrorHold,
    private readonly selection: () => Selection,
  ) {
    const { clock } = page.display;
    page.onLogVisible = () => this.#drawn.text && this.request();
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

  /** What is covered needs no timer. */
  #ifStillShown(task: () => void): void {
    if (this.page.isLogVisible) task();
  }

  async #drawWhenReady(): Promise<void> {
    await this.page.display.ready();
    this.#isStale = false;
    const selection = this.selection();
    const error = this.hold.current();
    const lines = error ? [...selection.lines, error] : selection.lines;
    this.#show(selection, error, await transliteratorFor(lines.map((line) => this.layout.textOf(line)).join("")));
    this.#drawing = undefined;
    if (this.#isStale) await this.draw();
  }

  #show(
    { lines, hiddenRows = 0, isFrozen, revision }: Selection,
    error: Line | undefined,
    toAscii: Transliterate,
  ): void {
    const { page, layout, layout: { height } } = this;
    const text = lines.map((line) => line.full).join("\n");
    const how = text !== this.#drawn.text
      ? "changed"
      : (revision ?? 0) > (this.#drawn.revision ?? 0)
      ? "rewritten"
      : "moved";
    if (error && error !== this.#drawn.error) {
      page.stack.bringForward(page, layout.turnMsOf(layout.shape(error, toAscii)));
    }
    this.#drawn = { text, revision: revision ?? this.#drawn.revision, error };
    const taken = takenBy(page.cellsBesideLog(how !== "moved"));
    if (error || lines.some(({ isError }) => isError)) taken.add(dotsOfCharacter(ALERT)!);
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
    const heldRow = error && rows.findLastIndex((row) => row.isFirst && row.line.key === layout.textOf(error));
    page.showLog({ rows: rows.map(({ cells }) => cells), heldRow }, how);

    const moving = rows.filter(({ moves, line }) => moves && layout.stepsOf(line) > 0);
    this.#steps = new Map(moving.map(({ line: { key } }) => [key, this.#steps.get(key) ?? 0]));
    // On a virtual clock whoever moves the clock also steps the marquees.
    if (isFrozen || page.display.clock.isVirtual || moving.length === 0 || !page.isLogVisible) this.#marquee.clear();
    else if (!this.#marquee.isSet) this.#marquee.set(MARQUEE_STEP_MS);
    if (!page.isLogVisible) return;
    const holdLeftMs = this.hold.drawn(isShown, (line) => layout.holdMsOf(layout.shape(line, toAscii)));
    if (error) this.#release.set(holdLeftMs);
  }
}
