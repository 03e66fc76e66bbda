// Alerts, one at a time, in the order of their sending.
import { VfdError } from "../errors.ts";
import { WAITING_ALERTS } from "../limits.ts";
import type { Page } from "./page.ts";

export const ALERT_MS = 10_000;

export interface Alert {
  readonly page: Page;
  /** How long it is shown. If left out, for `ALERT_MS` or one pass of its text. */
  readonly forMs?: number;
  /** An `empty` one has not been drawn on yet, and is passed over. */
  state: "empty" | "waiting" | { readonly shownAt: number };
}

function leastEndOf({ state, forMs = ALERT_MS }: Alert, now: number): number {
  return (typeof state === "object" ? state.shownAt : now) + forMs;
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

  /** Its sender has finished. */
  close(page: Page): void {
    this.#all = this.#all.filter((alert) => alert.page !== page || alert.state !== "empty");
  }

  end(over: Alert): void {
    this.#all = this.#all.filter((alert) => alert !== over);
  }

  /** Lets the next alert follow one that is over, and says when the one that is shown will be. */
  advance(now: number): number {
    for (const alert of this.queue) {
      const isNew = alert.state === "waiting";
      if (isNew) alert.state = { shownAt: now };
      const isReading = alert.forMs === undefined && (alert.page.isVisible || isNew);
      const passLeftMs = isReading ? alert.page.passLeftMs : 0;
      const endsAt = Math.max(leastEndOf(alert, now), now + passLeftMs);
      if (endsAt > now) return endsAt;
      this.end(alert);
    }
    return Infinity;
  }
}
