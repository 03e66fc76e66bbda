// The one place that decides what the driver gets: from the top, idle blanking, an alert, or the page whose turn it is.
import { Alarm } from "../clock.ts";
import type { Display } from "../display.ts";
import { VfdError } from "../errors.ts";
import { PAGES, WAITING_ALERTS } from "../limits.ts";
import { MainPage, type RowRange } from "./main_page.ts";
import { type Change, type Compositor, Page } from "./page.ts";
import { Turns } from "./turns.ts";

const ALERT_MS = 10_000;

export interface LayerOptions {
  /** Blanks the display when no content has changed for this long. */
  readonly idleOffMs?: number;
  readonly turnMs?: number;
  readonly logRows?: RowRange;
  /** Called when another layer has the glass. */
  onSwitch?(): void;
}

export class Layers implements Compositor {
  readonly main: MainPage;
  readonly blanksWhenIdle: boolean;
  shown: Page | undefined;
  readonly #turns: Turns;
  /** In the order of their sending. One that has not been drawn on yet is passed over. */
  readonly #alerts = new Set<Page>();
  #alert?: { readonly page: Page; readonly since: number };
  #changedAt: number;
  /** The only timer: for the next turn, the end of what is shown, or blanking. */
  readonly #alarm: Alarm;
  #drawing?: Promise<void>;

  constructor(readonly display: Display, private readonly options: LayerOptions = {}) {
    this.shown = this.main = new MainPage(this, options.logRows);
    this.blanksWhenIdle = Boolean(options.idleOffMs);
    this.#turns = new Turns(this.main, options.turnMs);
    this.#changedAt = display.clock.now();
    this.#alarm = new Alarm(display.clock, () => this.#request());
    this.#request();
  }

  get brightness(): number {
    return this.main.brightness;
  }

  /** What has the glass, for a status line. Nothing for the main page. */
  get title(): string | undefined {
    return this.shown ? this.shown.title : "idle";
  }

  status() {
    const { clock } = this.display;
    const pages = [...this.#turns.named].map(([name, page]) => {
      const leftMs = (page.writtenAt ?? Infinity) + (page.forMs ?? Infinity) - clock.now();
      return { name, showing: page.isVisible, expiresAt: leftMs < Infinity ? clock.date() + leftMs : undefined };
    });
    return {
      dim: 100,
      alerts: this.#alerts.size,
      pages: pages.filter(({ expiresAt = Infinity }) => expiresAt > clock.date()),
    };
  }

  findPage(name: string): Page | undefined {
    this.#turns.dropExpired(this.display.clock.now());
    return this.#turns.named.get(name);
  }

  /** The page of that name, which is made if there is none. */
  openPage(name: string): Page {
    const page = this.findPage(name) ?? new Page(this, `page ${name}`);
    if (this.#turns.named.size === PAGES && !this.#turns.named.has(name)) {
      throw new VfdError(`the display already has its ${PAGES} pages`, "Remove one with --page NAME --for 0s.");
    }
    this.#turns.add(name, page);
    return page;
  }

  openAlert(): Page {
    if (this.#alerts.size > WAITING_ALERTS) throw new VfdError(`${WAITING_ALERTS} alerts are waiting already`);
    const alert = new Page(this, "alert");
    this.#alerts.add(alert);
    return alert;
  }

  remove(page: Page): void {
    this.#alerts.delete(page);
    this.#turns.remove(page);
    this.#request();
  }

  update(page: Page, how: Change): void {
    const now = this.display.clock.now();
    if (how === "changed" || (how === "rewritten" && page.writtenAt === undefined)) this.#changedAt = now;
    if (how !== "moved") this.#turns.noteWrite(page, now);
    this.#request();
  }

  bringForward(page: Page, ms: number): void {
    this.#changedAt = this.display.clock.now();
    this.#turns.give(page, ms);
    this.#request();
  }

  drawn(): Promise<void> | undefined {
    return this.#drawing;
  }

  drawNow(): void {
    if (this.#drawing) this.#draw();
  }

  /** Leaves the glass as it is. */
  close(): void {
    this.drawNow();
    this.#alarm.clear();
    this.display.close();
  }

  /** While the line is busy, all that changes is put together, and goes out as one picture. */
  #request(): void {
    if (this.#drawing || this.display.isClosed) return;
    const busy = this.display.lineFree();
    if (!busy) return this.#draw();
    const drawing: Promise<void> = this.#drawing = busy.then(() => void (this.#drawing === drawing && this.#draw()));
  }

  #draw(): void {
    this.#drawing = undefined;
    const now = this.display.clock.now();
    const alertEndsAt = this.#nextAlert(now);
    const idleAt = this.#changedAt + (this.options.idleOffMs || Infinity);
    const isIdle = now >= idleAt;
    const [before, front] = [this.shown, isIdle ? undefined : this.#alert?.page ?? this.#turns.current(now)];
    this.shown = front;
    if (front !== before) before?.onVisibility();
    if (front) front.show();
    else if (before) this.display.show({ rows: [], off: true });
    if (isIdle || this.#alert) this.#turns.pause();
    this.#alarm.setAt(Math.min(isIdle ? Infinity : idleAt, alertEndsAt, this.#turns.endsAt));
    if (front === before) return;
    front?.onVisibility();
    this.options.onSwitch?.();
  }

  /** Lets the next alert follow one that is over, and says when the one that is shown will be. */
  #nextAlert(now: number): number {
    for (const page of this.#alert ? [this.#alert.page, ...this.#alerts] : this.#alerts) {
      if (page.writtenAt === undefined || !this.#alerts.has(page)) continue;
      if (this.#alert?.page !== page) [this.#alert, this.#changedAt] = [{ page, since: now }, now];
      const isReading = page.forMs === undefined && (page.isVisible || this.#alert.since === now);
      const endsAt = Math.max(
        this.#alert.since + (page.forMs ?? ALERT_MS),
        now + (isReading && page.drawing?.passLeftMs() || 0),
      );
      if (endsAt > now) return endsAt;
      this.#alerts.delete(page);
    }
    this.#alert = undefined;
    return Infinity;
  }
}
