// The one place that decides what the driver gets: from the top, the goodbye, idle blanking, an alert, or the page whose
// turn it is. The dimmer is applied to that.
import { Alarm } from "../clock.ts";
import type { Display } from "../display.ts";
import type { Saving } from "../saved_times.ts";
import { Alerts } from "./alerts.ts";
import { ceilingOf, type Dimmer, NOT_DIMMED, timedDimAt, withDim } from "./dimmer.ts";
import { EMPTY_LOG, MainPage, type RowRange } from "./main_page.ts";
import { expiryOf, NamedPages } from "./named_pages.ts";
import { type Change, type Compositor, Page } from "./page.ts";
import { PageTurns } from "./page_turns.ts";
import type { RestoringLayers, SavedDimmer, SavedPages } from "./saved_layers.ts";

/** Timers do not notice when the date is set, so a wait for a date is made in parts. */
const DATE_CHECK_MS = 60_000;

/** How long a reminder lights a blanked display: at least, and at most if it scrolls. */
const REMINDER_MS = { least: 2000, most: 30_000 };

export interface LayerOptions {
  /** Set if the main page is another program's to draw, so that the log needs a page of its own. */
  readonly isTap?: boolean;
  /** Blanks the display when no content has changed for this long. */
  readonly idleOffMs?: number;
  readonly turnMs?: number;
  readonly logRows?: RowRange;
  /** Called when another layer has the glass, or the dimmer is set. */
  onSwitch?(): void;
  /** Called when anything may have changed, in sight or not, other than by moving. */
  onChange?(): void;
}

export class Layers implements Compositor {
  readonly main: MainPage;
  readonly logPage: MainPage;
  /** What lights a blanked display for a moment. Drawing on it is no change. */
  readonly reminderPage: MainPage;
  readonly pages: NamedPages;
  readonly alerts: Alerts;
  readonly blanksWhenIdle: boolean;
  /** These two are as they were last drawn. */
  shown: Page | undefined;
  ceiling: number | undefined;
  #dimmer: Dimmer = { atStart: NOT_DIMMED, timed: [] };
  #drawnDim = NOT_DIMMED;
  #goodbye?: Page;
  #remindedAt = -Infinity;
  readonly #turns: PageTurns;
  #changedAt: number;
  /** The only timer: for the next turn, the end of what is shown, or blanking. */
  readonly #alarm: Alarm;
  #drawing?: Promise<void>;

  constructor(readonly display: Display, private readonly options: LayerOptions = {}) {
    const { clock } = display;
    this.main = new MainPage(this, { logRows: options.logRows });
    this.shown = this.main;
    this.logPage = options.isTap ? new MainPage(this, { coverTitle: "log" }) : this.main;
    this.reminderPage = new MainPage(this, { coverTitle: "reminder" });
    this.pages = new NamedPages(clock, (name) => new Page(this, `page ${name}`));
    this.alerts = new Alerts(clock, () => new Page(this, "alert"));
    this.blanksWhenIdle = Boolean(options.idleOffMs);
    const main = { page: this.main, order: 0 };
    const log = options.isTap ? { page: this.logPage, order: -1 } : main;
    const pages = () => [...log !== main && log.page.hasHeldRow ? [log] : [], main, ...this.pages.live];
    this.#turns = new PageTurns({ clock, pages, log, turnMs: options.turnMs });
    this.#changedAt = display.clock.now();
    this.#alarm = new Alarm(display.clock, () => this.#request());
    this.#request();
  }

  get brightness(): number {
    return this.main.brightness;
  }

  /** What has the glass, for a status line. Nothing for the main page, or where the dimmer keeps all dark. */
  get title(): string | undefined {
    return this.shown || this.dim === 0 ? this.shown?.title : "idle";
  }

  /** The dimmer, in per cent. At 0 only an alert lights the display. */
  get dim(): number {
    const dimmer = this.#dimmer;
    return timedDimAt(dimmer, this.display.clock.date())?.percent ?? dimmer.sent ?? dimmer.atStart;
  }

  /** When it is blanked, unless something changes first. */
  get idleAt(): number {
    return this.#changedAt + (this.options.idleOffMs || Infinity);
  }

  get dimmer(): Dimmer {
    return this.#dimmer;
  }

  setDimmer(dimmer: Dimmer): void {
    this.#dimmer = dimmer;
    this.#request();
  }

  /** With the date `endsAt`, the earlier ceiling returns then. */
  setDim(percent: number | undefined, endsAt?: number): void {
    this.setDimmer(withDim(this.#dimmer, percent, endsAt));
  }

  /** The sender writes to the page until it calls `release`. */
  openPage(name: string, forMs?: number): Page {
    return this.pages.open(name, forMs).page;
  }

  openAlert(forMs?: number): Page {
    return this.alerts.open(forMs);
  }

  release(page: Page): void {
    this.pages.close(page);
    this.alerts.close(page);
    this.#request();
  }

  removePage(name: string): void {
    this.pages.remove(name);
    this.#request();
  }

  /** Ends the alert that is showing. False if there is none. */
  dismissAlert(): boolean {
    this.drawNow();
    const wasShowing = this.alerts.dismiss();
    this.#request();
    return wasShowing;
  }

  update(page: Page, how: Change): void {
    if (how === "changed" && page !== this.reminderPage) this.#changedAt = this.display.clock.now();
    if (how !== "moved" && page !== this.main) {
      this.pages.noteWrite(page);
      this.alerts.noteWrite(page);
    }
    if (how === "moved") this.#requestDrawing();
    else this.#request();
  }

  bringLogForward(ms: number): void {
    this.#changedAt = this.display.clock.now();
    this.#turns.interrupt(ms);
    this.#request();
  }

  /** Lights a blanked display for one pass of the reminder's page. */
  remind(): void {
    this.#remindedAt = this.display.clock.now();
    this.#request();
  }

  save(saving: Saving): SavedDimmer & SavedPages {
    const { sent, timed } = this.#dimmer;
    return {
      dim: sent,
      timedDims: timed.filter(({ endsAt }) => endsAt > this.display.clock.date()),
      main: this.main.scriptContent(),
      pages: this.pages.save(saving),
      alerts: this.alerts.save(saving),
    };
  }

  restore(
    { dim, timedDims, main, pages = [], alerts = [] }: SavedDimmer & Partial<SavedPages>,
    restoring: RestoringLayers,
  ): void {
    this.setDim(dim);
    for (const { percent, endsAt } of timedDims) this.setDim(percent, endsAt);
    // A held error shows only where there is a log.
    this.logPage.showLog(EMPTY_LOG, "changed");
    if (main && this.options.isTap) this.main.content.definitions = main.definitions;
    else if (main) restoring.fill(this.main, main);
    this.pages.restore(pages, restoring);
    this.alerts.restore(alerts, restoring);
    this.#request();
  }

  drawn(): Promise<void> | undefined {
    return this.#drawing;
  }

  drawNow(): void {
    if (this.#drawing) this.#draw();
  }

  /** Gives a page the glass for good. */
  showGoodbye(page: Page): void {
    this.#goodbye = page;
    this.#request();
  }

  /** Leaves the glass as it is. */
  close(): void {
    this.drawNow();
    this.#alarm.clear();
    this.display.close();
  }

  #request(): void {
    this.options.onChange?.();
    this.#requestDrawing();
  }

  /** While the port is busy, all that changes is put together, and goes out as one picture. */
  #requestDrawing(): void {
    if (this.#drawing || this.display.isClosed) return;
    const busy = this.display.portFree();
    if (!busy) return this.#draw();
    const drawing: Promise<void> = this.#drawing = busy.then(() => void (this.#drawing === drawing && this.#draw()));
  }

  #draw(): void {
    this.#drawing = undefined;
    const before = this.shown;
    const dimBefore = this.#drawnDim;
    const dimEndsAt = this.#dimEndsAt;
    this.#drawnDim = this.dim;
    const { front, until } = this.#choose(this.display.clock.now());
    this.shown = front;
    this.ceiling = this.dim === NOT_DIMMED ? undefined : ceilingOf(this.display.model, this.dim);
    if (front !== before) before?.onVisibility();
    const movesAt = front?.show() ?? Infinity;
    if (!front && before) this.display.show({ rows: [], off: true, brightness: this.ceiling });
    this.#alarm.setAt(Math.min(until, movesAt, dimEndsAt));
    if (front !== before) front?.onVisibility();
    if (front !== before || this.#drawnDim !== dimBefore) this.options.onSwitch?.();
  }

  get #dimEndsAt(): number {
    const { clock } = this.display;
    const timed = timedDimAt(this.#dimmer, clock.date());
    return timed ? clock.now() + Math.min(DATE_CHECK_MS, timed.endsAt - clock.date()) : Infinity;
  }

  /** The layer that is to have the glass, and when that must be decided again. */
  #choose(now: number): { front?: Page; until: number } {
    if (this.#goodbye) return { front: this.dim > 0 ? this.#goodbye : undefined, until: Infinity };
    const alert = this.alerts.advance();
    // Their turns are no change, or two long alerts would keep the display from ever blanking.
    if (alert.isNew) this.#changedAt = now;
    const { idleAt } = this;
    if (now < idleAt && !alert.page && this.dim > 0) {
      const { page: front, endsAt } = this.#turns.advance();
      const entry = this.pages.live.find(({ page }) => page === front);
      return { front, until: Math.min(idleAt, endsAt, entry ? expiryOf(entry) : Infinity) };
    }
    this.#turns.pause();
    if (now < idleAt) return { front: alert.page, until: Math.min(alert.page ? idleAt : Infinity, alert.endsAt) };
    const passEnd = Math.min(this.#remindedAt + REMINDER_MS.most, now + this.reminderPage.passLeftMs);
    const reminderEnd = Math.max(this.#remindedAt + REMINDER_MS.least, passEnd);
    if (now >= reminderEnd || this.dim === 0) return { until: alert.endsAt };
    return { front: this.reminderPage, until: Math.min(reminderEnd, alert.endsAt) };
  }
}
