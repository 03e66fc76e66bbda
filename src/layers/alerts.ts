// Alerts, one at a time. They take turns, in the order of their sending, until each has had its time.
import type { Clock } from "../clock.ts";
import { VfdError } from "../errors.ts";
import { ALERT_MS, LONGEST_PASS_MS, WAITING_ALERTS } from "../limits.ts";
import type { Saving } from "../saved_times.ts";
import type { Page } from "./page.ts";
import type { RestoringLayers, SavedAlert } from "./saved_layers.ts";
import { type Player, Turns } from "./turns.ts";

interface Alert extends Player {
  page: Page;
  /** The time that was asked for. If left out, it is shown until it has been read. */
  askedMs?: number;
  /** How much of its time had gone before its present or next turn. A renewal in mid-turn makes that negative. */
  usedMs: number;
  /** Set once its sender has finished. It is empty for a picture. */
  text?: string;
  /** An `empty` one has not been drawn on yet, and is passed over. */
  state: "empty" | "new" | "seen";
}

/** Hears what becomes of each alert, which it knows by its page. */
export interface AlertListener {
  onSent(page: Page): void;
  onNamed(page: Page, text: string, isRestored: boolean): void;
  onLeft(page: Page, date: number): void;
  onRemoved(page: Page): void;
}

const leftMsOf = ({ askedMs = ALERT_MS, usedMs }: Alert) => askedMs - usedMs;

export class Alerts {
  listener?: AlertListener;
  #all: Alert[] = [];
  #sent = 0;
  readonly #turns = new Turns<Alert>({
    players: () => this.#all.filter(({ state }) => state !== "empty"),
    endOf: (alert, startedAt, now) => this.#endOfTurn(alert, startedAt, now),
    onEnd: (alert, shownMs) => this.#useUp(alert, shownMs),
  });

  constructor(private readonly clock: Clock, private readonly newPage: () => Page) {}

  /** The one that is showing, and those that wait, in order. */
  get queue(): readonly Alert[] {
    const drawn = this.#all.filter(({ state }) => state !== "empty");
    const first = drawn.indexOf(this.#turns.current!);
    return [...drawn.slice(first), ...drawn.slice(0, first)];
  }

  /** The sender draws on the page until it calls `close`. */
  open(askedMs?: number): Page {
    if (this.#all.length > WAITING_ALERTS) {
      throw new VfdError(
        `${WAITING_ALERTS} alerts are waiting already`,
        "vfd send --dismiss ends the one that is showing.",
      );
    }
    const page = this.newPage();
    this.#all.push({ page, order: ++this.#sent, askedMs, usedMs: 0, state: "empty" });
    return page;
  }

  noteWrite(page: Page): void {
    const alert = this.#find(page);
    if (alert?.state !== "empty") return;
    alert.state = "new";
    this.listener?.onSent(page);
  }

  /** If another alert has that text, the two become one, whose time starts anew. False if so. */
  name(page: Page, text: string, { isRestored = false } = {}): boolean {
    const alert = this.#find(page);
    const twin = this.#all.find((other) => text !== "" && other.text === text);
    this.listener?.onNamed(page, text, isRestored);
    if (alert) alert.text = text;
    if (!alert || !twin) return true;
    const [kept, dropped] = this.queue.filter((each) => each === alert || each === twin);
    kept.page = page;
    kept.askedMs = alert.askedMs ?? twin.askedMs;
    kept.usedMs = -this.#shownMsOf(kept);
    this.#drop(dropped);
    return false;
  }

  close(page: Page): void {
    this.#all = this.#all.filter((alert) => alert.page !== page || alert.state !== "empty");
  }

  /** Ends the one that is showing. False if there is none. */
  dismiss(): boolean {
    const { current } = this.#turns;
    if (!current) return false;
    this.#drop(current);
    this.listener?.onRemoved(current.page);
    return true;
  }

  /** The one that is to show, whether for the first time, and when it should give way. */
  advance(): { page?: Page; isNew: boolean; endsAt: number } {
    const endsAt = this.#turns.advance(this.clock.now());
    const { current } = this.#turns;
    const isNew = current?.state === "new";
    if (current) current.state = "seen";
    return { page: current?.page, isNew, endsAt };
  }

  save({ dateOf }: Saving): SavedAlert[] {
    const { startedAt } = this.#turns;
    return this.queue.map((alert, index) => {
      const { page: { finishedContent: content }, askedMs, text } = alert;
      const forMs = askedMs === undefined ? undefined : Math.max(0, leftMsOf(alert));
      return { content, askedMs, forMs, text, since: index === 0 ? dateOf(startedAt) : undefined };
    });
  }

  /** Each has followed the one before while vfd was stopped. */
  restore(saved: readonly SavedAlert[], { date, savedAt, timeOf, fill }: RestoringLayers): void {
    let endsAt = Math.min(date, saved[0]?.since ?? savedAt);
    let showing: { order: number; startedAt: number } | undefined;
    for (const { content, forMs, askedMs = forMs, text } of saved) {
      const since = endsAt;
      endsAt += forMs ?? ALERT_MS;
      const page = this.open(askedMs);
      const alert = this.#find(page)!;
      alert.usedMs = (askedMs ?? 0) - (forMs ?? 0);
      const drawnText = fill(page, content);
      this.name(page, text ?? drawnText, { isRestored: true });
      if (endsAt > date) showing ??= { order: alert.order, startedAt: timeOf(since) };
      else this.#leave(alert, endsAt);
    }
    if (showing) this.#turns.giveTo(showing.order, showing.startedAt);
  }

  #find(page: Page): Alert | undefined {
    return this.#all.find((alert) => alert.page === page);
  }

  #shownMsOf({ order }: Alert): number {
    const { startedAt } = this.#turns;
    return order === this.#turns.order && startedAt !== undefined ? this.clock.now() - startedAt : 0;
  }

  #endOfTurn(alert: Alert, startedAt: number, now: number): number {
    const passLeftMs = alert.page.isVisible || startedAt === now ? alert.page.passLeftMs : 0;
    const readAt = Math.max(startedAt + ALERT_MS, now + passLeftMs);
    const ownEnd = startedAt + leftMsOf(alert);
    const endsAt = alert.askedMs === undefined ? Math.max(ownEnd, readAt) : ownEnd;
    const mayBeLong = alert.askedMs !== undefined || alert.usedMs < 0;
    return mayBeLong && this.queue.length > 1 ? Math.min(endsAt, readAt, startedAt + LONGEST_PASS_MS) : endsAt;
  }

  #useUp(alert: Alert, shownMs: number): void {
    alert.usedMs += shownMs;
    if (leftMsOf(alert) < 1) this.#leave(alert, this.clock.date());
  }

  #leave(alert: Alert, date: number): void {
    this.#drop(alert);
    this.listener?.onLeft(alert.page, date);
  }

  #drop(over: Alert): void {
    this.#all = this.#all.filter((alert) => alert !== over);
  }
}
