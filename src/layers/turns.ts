// The main page and the named ones, taking turns in the order of their making.
import { LONGEST_PASS_MS } from "../limits.ts";
import type { Page } from "./page.ts";

const TURN_MS = 5000;

/** A page, and its place in the order. The main page's is 0. */
export interface Player {
  readonly page: Page;
  readonly order: number;
}

interface Turn extends Player {
  /** Set while it runs: not while the page is alone, or while something covers it. */
  startedAt?: number;
  /** However short the turns are, it lasts this long. */
  leastMs: number;
  /** Set if errors must wait until the page has been read, since they have just had the glass. */
  readonly isProtected?: boolean;
  /** Set on a turn that was given for an error: where in the order the turns go on. */
  readonly resumesAt?: number;
}

export class Turns {
  /** When the page that was last asked for should give way. */
  endsAt = Infinity;
  #turn: Turn;
  /** Set while an error waits for the main page: how long it needs. */
  #owedMs?: number;

  constructor(private readonly main: Page, private readonly turnMs = TURN_MS) {
    this.#turn = { page: main, order: 0, leastMs: 0 };
  }

  /** An error brings the main page forward, but neither takes a turn twice nor keeps the main page for good. */
  interrupt(leastMs: number, now: number): void {
    const turn = this.#turn;
    const elapsedMs = now - (turn.startedAt ?? now);
    if (turn.page === this.main && elapsedMs < this.turnMs) turn.leastMs = Math.max(turn.leastMs, elapsedMs + leastMs);
    else if (turn.page === this.main || turn.isProtected) this.#owedMs = Math.max(this.#owedMs ?? 0, leastMs);
    else this.#turn = { page: this.main, order: 0, leastMs, resumesAt: turn.order };
  }

  /** While something covers the pages. The one whose turn it is then gets a whole one. */
  pause(): void {
    this.#turn.startedAt = undefined;
    this.endsAt = Infinity;
  }

  /** Whose turn it is, of the main page and these. */
  current(named: readonly Player[], now: number): Page {
    const all = [{ page: this.main, order: 0 }, ...named];
    const players = named.length === 0 ? all : all.filter(({ page }) => !page.isBlank);
    const { order, startedAt } = this.#turn;
    // A page that goes blank may be about to be drawn again, so it keeps a turn that has begun or that nobody wants.
    const mayGoOn = (startedAt === undefined && players.length > 0 ? players : all).some((player) =>
      player.order === order
    );
    if (!mayGoOn || now >= this.#endOfTurn(now)) this.#turn = this.#next(players);
    const turn = this.#turn;
    if (players.every((player) => player.order === turn.order)) {
      this.#owedMs = undefined;
      this.#turn = { page: turn.page, order: turn.order, leastMs: 0 };
    } else turn.startedAt ??= now;
    this.endsAt = this.#endOfTurn(now);
    return turn.page;
  }

  #endOfTurn(now: number): number {
    const { page, startedAt = Infinity, leastMs } = this.#turn;
    const isOwing = this.#owedMs !== undefined && page !== this.main;
    const ownEnd = startedAt + Math.max(leastMs, isOwing ? Math.min(this.turnMs, TURN_MS) : this.turnMs);
    const passEnd = Math.min(startedAt + LONGEST_PASS_MS, now + page.passLeftMs);
    return Math.max(ownEnd, passEnd);
  }

  #next(players: readonly Player[]): Turn {
    const { page, order, resumesAt } = this.#turn;
    const from = resumesAt ?? order + 1;
    const next = players.find((player) => player.order >= from) ?? players[0] ?? { page: this.main, order: 0 };
    const owedMs = this.#owedMs;
    if (owedMs === undefined || (page === this.main && next.page !== this.main)) {
      return { ...next, leastMs: 0, isProtected: resumesAt !== undefined || owedMs !== undefined };
    }
    this.#owedMs = undefined;
    return { page: this.main, order: 0, leastMs: owedMs, resumesAt: next.order || 1 };
  }
}
