// The page that the log, the scripts that name no page, and bus traffic share.
import type { Cycle } from "../bus.ts";
import type { BusInput } from "../display.ts";
import { BITMAP_WIDTH } from "../models/bitmap.ts";
import { BLANK, type Cell, type Content, TRANSPARENT } from "../models/content.ts";
import type { EmulatorCore } from "../models/emulator_core.ts";
import { type Glass, isSameGlass } from "../models/glass.ts";
import { planInitialise, planRestore } from "../models/planner.ts";
import { type Change, type Compositor, Page } from "./page.ts";

/** Counted from 0. */
export interface RowRange {
  readonly first: number;
  readonly count: number;
}

export interface LogContent {
  readonly rows: readonly (readonly Cell[])[];
  /** Which of them has a held error, which nothing of this page covers. */
  readonly heldRow?: number;
}

/** A hidden cursor's place is nothing that anyone sees. */
const asSeen = (glass: Glass): Glass => glass.cursor?.style === "off" ? { ...glass, cursor: null } : glass;

export class MainPage extends Page {
  /** Tells the log that it has come into sight. */
  onLogVisible?: () => void;
  /** With `bus`, the page is whatever cycles have made of the module, and no content says what that is. */
  #holder: "bus" | "content" = "bus";
  /** Takes the bus traffic while the page is covered. */
  #hidden?: EmulatorCore;
  /** Nothing once a script or the bus has taken the whole glass. */
  #log?: LogContent;
  #logShowsThrough = true;
  #brightness = 100;

  /** With `logRows`, the log and the scripts each have rows of their own. */
  constructor(compositor: Compositor, readonly logRows?: RowRange) {
    super(compositor);
  }

  /** The way in for a client that knows nothing of pages. */
  readonly bus: BusInput = {
    isCovered: () => !this.isVisible,
    batch: (source) => this.#fromClient(() => this.display.batch(source, this.#hidden)),
    sendData: (bytes) => this.#fromClient(() => this.display.sendData(bytes, this.#hidden)),
  };

  get brightness(): number {
    return this.#holder === "bus"
      ? this.#module.glass().brightness
      : this.drawing?.content().brightness ?? this.#brightness;
  }

  get isLogVisible(): boolean {
    return this.isVisible && this.#holder === "content" && this.#log !== undefined && this.#logShowsThrough;
  }

  override get logCells(): readonly Cell[] {
    return this.#log?.rows.flat() ?? [];
  }

  /** The scripts' cells that stay in sight when the log next draws. */
  cellsBesideLog(isNew: boolean): Cell[] {
    return isNew && !this.logRows ? [] : this.drawing?.cells() ?? [];
  }

  override isLogRow(row: number): boolean {
    return this.logRows !== undefined && row >= this.logRows.first && row < this.logRows.first + this.logRows.count;
  }

  /** A new line takes the glass from scripts and the bus. Anything else shows only where the log still has it. */
  showLog(log: LogContent, how: Change): void {
    if (how === "moved" && (!this.#log || this.#holder === "bus")) return;
    this.prepare();
    this.#log = log;
    if (how !== "moved" && !this.logRows) this.drawing?.withdraw();
    this.#logShowsThrough ||= how !== "moved" || log.heldRow !== undefined;
    this.compositor.update(this, how);
  }

  initialise(): void {
    this.#onBus(() => this.display.send(planInitialise(this.#module, this.display.carries), this.#hidden));
  }

  /** Sends the cycles that are planned for the module as this page has left it. With `at`, their timing counts. */
  send(plan: (module: EmulatorCore) => readonly Cycle[], at?: number): void {
    this.#write(() => this.#module.timed(at, () => this.display.send(plan(this.#module), this.#hidden)));
  }

  override prepare(): void {
    if (this.#holder === "content") return;
    const glass = this.glass();
    this.#brightness = glass.brightness;
    this.drawing?.adopt(glass);
    this.#holder = "content";
    this.#hidden = undefined;
    if (this.#log) this.onLogVisible?.();
  }

  override content(): Content {
    const drawn = this.drawing?.content();
    const brightness = drawn?.brightness ?? this.#brightness;
    const { model } = this.display;
    if (drawn && !this.#log && !this.logRows) return { ...drawn, brightness };
    if (!drawn && !this.logRows) return { rows: this.#log?.rows ?? [], brightness };
    const { rows: logRows = [], heldRow } = this.#log ?? {};
    const bitmap = drawn?.bitmap?.slice();
    this.#logShowsThrough = false;
    const rows = Array.from({ length: model.rows }, (_, row) => {
      const [index, above] = [row - (this.logRows?.first ?? 0), drawn?.rows[row] ?? []];
      const isLogs = this.isLogRow(row) || (!this.logRows && index === heldRow);
      if (!isLogs && this.logRows) return above;
      this.#logShowsThrough ||= isLogs || above.includes(TRANSPARENT);
      if (isLogs) bitmap?.fill(0, row * BITMAP_WIDTH, (row + 1) * BITMAP_WIDTH);
      const below = logRows[index] ?? [];
      return isLogs ? below : above.map((cell, column) => cell === TRANSPARENT ? below[column] ?? BLANK : cell);
    });
    const position = drawn?.cursor === "off" ? undefined : drawn?.position;
    return { ...drawn, rows, bitmap, position, brightness };
  }

  override glass(): Glass {
    if (this.#holder === "content") return super.glass();
    this.#module.tick(this.display.clock.now());
    return this.#module.glass();
  }

  override show(): void {
    if (this.#holder === "content") return super.show();
    const hidden = this.#hidden;
    this.#hidden = undefined;
    hidden?.tick(this.display.clock.now());
    if (hidden) this.display.send(planRestore(hidden, this.display.carries));
  }

  override onVisibility(): void {
    if (!this.isVisible && this.#holder === "bus") this.#hidden ??= this.display.emulator.copy();
    super.onVisibility();
    if (this.isVisible) this.onLogVisible?.();
  }

  get #module(): EmulatorCore {
    return this.#hidden ?? this.display.emulator;
  }

  #fromClient(send: () => void): void {
    this.#write(send);
    this.drawing?.withdraw();
  }

  #write(send: () => void): void {
    const before = this.compositor.blanksWhenIdle ? asSeen(this.glass()) : undefined;
    this.#onBus(send);
    this.compositor.update(this, before && isSameGlass(before, asSeen(this.glass())) ? "rewritten" : "changed");
  }

  #onBus(send: () => void): void {
    this.compositor.drawNow();
    if (!this.isVisible) this.#hidden ??= this.moduleShowing();
    this.#holder = "bus";
    if (!this.logRows) this.#log = undefined;
    send();
  }
}
