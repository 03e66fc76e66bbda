// The page that the log, the scripts that name no page, and bus traffic share.
import type { Cycle } from "../bus.ts";
import type { BusInput } from "../display.ts";
import { copyBitmap, isDark } from "../models/bitmap.ts";
import { BLANK, type Cell, type Content, TRANSPARENT } from "../models/content.ts";
import type { EmulatorCore } from "../models/emulator_core.ts";
import { type Glass, looksSame } from "../models/glass.ts";
import { planInitialise, planRestore } from "../models/planner.ts";
import { planDimmed } from "./dimmer.ts";
import { type Change, type Compositor, Page } from "./page.ts";
import { adopt, clear, type PageContent, withdraw } from "./page_content.ts";

/** Counted from 0. */
export interface RowRange {
  readonly first: number;
  readonly count: number;
}

export interface LogContent {
  readonly rows: readonly (readonly Cell[])[];
  /** Which of them has a held error, which nothing of this page covers. */
  readonly heldRow?: number;
  /** How long the marquees that were there at the start of the turn need to finish their pass. */
  readonly passLeftMs: number;
}

export const EMPTY_LOG: LogContent = { rows: [], passLeftMs: 0 };

/**
 * Who has the page. With `bus` it is whatever cycles have made of the module, and while the page is covered or dimmed
 * that is a `hidden` one. With `content` it is the scripts' content over the log. The bus leaves the log only its own rows.
 */
type Owner =
  | { readonly kind: "bus"; readonly hidden?: EmulatorCore; readonly log?: LogContent }
  | { readonly kind: "content"; readonly hidden?: undefined; readonly log?: LogContent };

interface MainPageOptions {
  /** With these, the log and the scripts each have rows of their own. */
  readonly logRows?: RowRange;
  /** Given for a page that has only a log, and covers the main page with it. */
  readonly coverTitle?: string;
}

export class MainPage extends Page {
  readonly logRows?: RowRange;
  readonly isCover: boolean;
  /** Tells the log that it has come into sight, or gone out of it. */
  onLogVisibility?: () => void;
  #owner: Owner;

  constructor(compositor: Compositor, { logRows, coverTitle }: MainPageOptions = {}) {
    super(compositor, coverTitle);
    this.logRows = logRows;
    this.isCover = coverTitle !== undefined;
    this.#owner = this.isCover ? { kind: "content", log: EMPTY_LOG } : { kind: "bus" };
  }

  /** The way in for a client that knows nothing of pages. */
  readonly bus: BusInput = {
    isCovered: () => !this.isAsShown,
    settle: () => this.compositor.drawNow(),
    batch: (source) => this.#fromClient(() => this.display.batch(source, this.#owner.hidden)),
    sendData: (bytes) => this.#fromClient(() => this.display.sendData(bytes, this.#owner.hidden)),
  };

  get isOwnedByBus(): boolean {
    return this.#owner.kind === "bus";
  }

  /** When the module will have played all that the bus has sent. */
  get delayedUntil(): number {
    return this.#module.delayedUntil;
  }

  get brightness(): number {
    return this.isOwnedByBus ? this.#module.glass().brightness : this.finishedContent.brightness ?? 100;
  }

  override get isBlank(): boolean {
    if (!this.isOwnedByBus) return super.isBlank;
    const { cells, bitmap } = this.#module.glass();
    return cells.every(({ shape }) => shape === 0) && !bitmap.some(Boolean);
  }

  get hasHeldRow(): boolean {
    return this.#owner.log?.heldRow !== undefined;
  }

  get isLogVisible(): boolean {
    const { kind, log } = this.#owner;
    if (!this.isVisible || kind === "bus" || !log) return false;
    return Boolean(this.logRows) || log.heldRow !== undefined || this.content.cells.some((cell) => cell.isTransparent);
  }

  override get passLeftMs(): number {
    return Math.max(super.passLeftMs, this.isLogVisible ? this.#owner.log!.passLeftMs : 0);
  }

  override get logCells(): readonly Cell[] {
    return this.#owner.log?.rows.flat() ?? [];
  }

  /** All but the log. Unlike `content`, it has what the bus has drawn. */
  scriptContent(): PageContent {
    if (!this.isOwnedByBus) return this.finishedContent;
    const content = { ...this.content, bitmap: copyBitmap(this.content.bitmap) };
    adopt(content, this.#module.settledGlass(), this.display.model);
    if (this.isBlank) clear(content, TRANSPARENT);
    return content;
  }

  /** The scripts' cells that stay in sight when the log next draws. */
  cellsBesideLog(isNew: boolean): Cell[] {
    const { cells, tickers } = this.content;
    return isNew && !this.logRows ? [] : cells.concat(tickers.flatMap((ticker) => ticker.cells));
  }

  override isLogRow(row: number): boolean {
    return this.logRows !== undefined && row >= this.logRows.first && row < this.logRows.first + this.logRows.count;
  }

  /** A new line takes the glass from scripts and the bus. Anything else shows only where the log still has it. */
  showLog(log: LogContent, how: Change): void {
    if (how === "moved" && (!this.#owner.log || this.isOwnedByBus)) return;
    this.prepare();
    this.#owner = { kind: "content", log };
    if (how !== "moved" && !this.logRows) this.#withdrawScripts();
    this.compositor.update(this, how);
  }

  initialise(): void {
    this.#onBus(() => this.display.send(planInitialise(this.#module, this.display.carries), this.#owner.hidden));
  }

  /** Sends the cycles that are planned for the module as this page has left it. With `at`, their timing counts. */
  send(plan: (module: EmulatorCore) => readonly Cycle[], at?: number): void {
    this.#write(() => this.#module.timed(at, () => this.display.send(plan(this.#module), this.#owner.hidden)));
  }

  override prepare(): void {
    if (!this.isOwnedByBus) return;
    this.#module.tick(this.display.clock.now());
    adopt(this.content, this.#module.settledGlass(), this.display.model);
    const { log } = this.#owner;
    this.#owner = { kind: "content", log };
    if (log) this.onLogVisibility?.();
  }

  override glass(): Glass {
    if (!this.isOwnedByBus) return super.glass();
    this.#module.tick(this.display.clock.now());
    return this.#module.glass();
  }

  override show(): number | void {
    if (!this.isOwnedByBus) return super.show();
    const { display, compositor: { ceiling } } = this;
    this.#hideIfNeeded();
    const { hidden, log } = this.#owner;
    if (!hidden) return;
    const movesAt = hidden.tick(display.clock.now());
    if (ceiling !== undefined) {
      display.sendIfAny(planDimmed(display, hidden, ceiling));
      return movesAt;
    }
    this.#owner = { kind: "bus", log };
    display.send(planRestore(hidden, display.carries));
  }

  override onVisibility(): void {
    this.#hideIfNeeded();
    super.onVisibility();
    this.onLogVisibility?.();
  }

  protected override compose(hidesBlinking?: boolean): Content {
    const drawn = super.compose(hidesBlinking);
    const { log } = this.#owner;
    if (!log && !this.logRows) return drawn;
    const bitmap = copyBitmap(drawn.bitmap!);
    const rows = drawn.rows.map((scriptCells, row) => {
      const logRow = row - (this.logRows?.first ?? 0);
      const logCells = log?.rows[logRow] ?? [];
      if (this.logRows ? this.isLogRow(row) : logRow === log?.heldRow) {
        bitmap.bytes.fill(0, row * bitmap.width, (row + 1) * bitmap.width);
        return logCells;
      }
      if (this.logRows) return scriptCells;
      return scriptCells.map((cell, column) => cell.isTransparent ? logCells[column] ?? BLANK : cell);
    });
    const position = drawn.cursor === "off" ? undefined : drawn.position;
    // Without dots, a graphic module may scroll its text.
    return { ...drawn, rows, position, bitmap: isDark(bitmap) ? undefined : bitmap };
  }

  get #module(): EmulatorCore {
    return this.#owner.hidden ?? this.display.emulator;
  }

  /** Moves what the bus has drawn into a hidden module, before something else is drawn on the real one. */
  #hideIfNeeded(): void {
    const { kind, hidden, log } = this.#owner;
    if (kind === "bus" && !hidden && !this.isAsShown) {
      this.#owner = { kind, log, hidden: this.display.emulator.copy() };
    }
  }

  #withdrawScripts(): void {
    withdraw(this.content);
    this.animator?.restart();
  }

  #fromClient(send: () => void): void {
    this.#write(send);
    this.#withdrawScripts();
  }

  #write(send: () => void): void {
    const before = this.compositor.blanksWhenIdle ? this.glass() : undefined;
    this.#onBus(send);
    this.compositor.update(this, before && looksSame(before, this.glass()) ? "rewritten" : "changed");
  }

  #onBus(send: () => void): void {
    this.compositor.drawNow();
    const hidden = this.isAsShown ? undefined : this.#owner.hidden ?? this.moduleShowing();
    this.#owner = { kind: "bus", hidden, log: this.logRows && this.#owner.log };
    send();
  }
}
