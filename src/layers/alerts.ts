// Alerts, one at a time. They take turns, in the order of their sending, until each has had its time.
import { VfdError } from "../errors.ts";
import { LONGEST_PASS_MS, WAITING_ALERTS } from "../limits.ts";
import type { Page } from "./page.ts";

/** How long one takes to be read, unless it scrolls for longer. */
export const ALERT_MS = 10_000;

export interface Alert {
  page: Page;
  /** What is left of its time, from the start of its present or next turn. If left out, it is shown until it is read. */
  forMs?: number;
  /** Set once its sender has finished. It is empty for a picture. */
  text?: string;
  readonly hasHadTurn?: boolean;
  /** An `empty` one has not been drawn on yet, and is passed over. */
  state: "empty" | "waiting" | { readonly shownAt: number };
}

export class Alerts {
  #all: Alert[] = [];

  /** Those that are showing or waiting, in order. */
  get queue(): Alert[] {
    const showing = this.showing;
    return [...showing ? [showing] : [], ...this.#all.filter(({ state }) => state === "waiting")];
  }

  get showing(): Alert | undefined {
    return this.#all.find(({ state }) => typeof state === "object");
  }

  add(page: Page, forMs?: number): Alert {
    if (this.#all.length > WAITING_ALERTS) {
      throw new VfdError(
        `${WAITING_ALERTS} alerts are waiting already`,
        "vfd send --dismiss ends the one that is showing.",
      );
    }
    const alert: Alert = { page, forMs, state: "empty" };
    this.#all.push(alert);
    return alert;
  }

  noteWrite(page: Page): void {
    const alert = this.#all.find((each) => each.page === page);
    if (alert?.state === "empty") alert.state = "waiting";
  }

  name(page: Page, text: string): void {
    const alert = this.#all.find((each) => each.page === page);
    if (alert) alert.text = text;
  }

  /** If an earlier alert has the text of this page's, the two become one, with the time of the later. */
  renewTwin(page: Page, now: number): boolean {
    const newest = this.#all.find((each) => each.page === page);
    const [first, second] = this.queue.filter(({ text }) => text && text === newest?.text);
    if (!second) return false;
    const shownMs = typeof first.state === "object" ? now - first.state.shownAt : 0;
    if (first !== newest) Object.assign(first, { page, forMs: (newest!.forMs ?? ALERT_MS) + shownMs });
    this.end(second);
    return true;
  }

  /** Its sender has finished. */
  close(page: Page): void {
    this.#all = this.#all.filter((alert) => alert.page !== page || alert.state !== "empty");
  }

  end(over: Alert): void {
    this.#all = this.#all.filter((alert) => alert !== over);
  }

  /** Lets the next alert follow one that is over or has been read, and says when that is next to be done. */
  advance(now: number): number {
    const [alert, next] = this.queue;
    if (!alert) return Infinity;
    const shownAt = typeof alert.state === "object" ? alert.state.shownAt : now;
    const passLeftMs = alert.page.isVisible || alert.state === "waiting" ? alert.page.passLeftMs : 0;
    alert.state = { shownAt };
    const readAt = Math.max(shownAt + ALERT_MS, now + passLeftMs);
    const endsAt = alert.forMs === undefined ? readAt : shownAt + alert.forMs;
    const givesWayAt = next && alert.forMs !== undefined ? Math.min(endsAt, readAt, shownAt + LONGEST_PASS_MS) : endsAt;
    if (givesWayAt > now) return givesWayAt;
    this.end(alert);
    if (endsAt > now) this.#all.push({ ...alert, forMs: endsAt - now, state: "waiting", hasHadTurn: true });
    return this.advance(now);
  }
}
