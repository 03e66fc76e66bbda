// The main page and the named ones take turns in the order of their making, and the log may interrupt them.
import type { Clock } from "../clock.ts";
import { LONGEST_PASS_MS } from "../limits.ts";
import type { Page } from "./page.ts";
import { type Player, Turns } from "./turns.ts";

const TURN_MS = 5000;

export interface PagePlayer extends Player {
  readonly page: Page;
}

interface Setting {
  readonly clock: Clock;
  /** Those that take turns if they have something to show. The main page is among them, with the order 0. */
  pages(): readonly PagePlayer[];
  /** The page that has the log. Unless it is among the others, it has the glass only for an interruption. */
  readonly log: PagePlayer;
  readonly turnMs?: number;
}

export class PageTurns {
  readonly #turns: Turns<PagePlayer>;
  readonly #turnMs: number;
  /** Set while the log's page has the glass for news: for how long at least, and where the turns then go on. */
  #interruption?: { readonly leastMs: number; readonly resumesAt?: number };
  /** Set while news waits for the log's page: how long it needs. */
  #owedMs?: number;
  /** Set if news must wait until this turn is over, since it has just had the glass. */
  #isProtected = false;

  constructor(private readonly setting: Setting) {
    this.#turnMs = setting.turnMs ?? TURN_MS;
    this.#turns = new Turns({
      players: () => this.#players(),
      endOf: (player, startedAt, now) => this.#isAlone ? Infinity : this.#endOf(player, startedAt, now),
      onEnd: (player) => this.#chooseNext(player),
    });
  }

  /** News brings the log's page forward, but neither takes a turn twice nor keeps that page for good. */
  interrupt(leastMs: number): void {
    const now = this.setting.clock.now();
    const { order, startedAt = now } = this.#turns;
    const hasLog = order === this.setting.log.order;
    if (hasLog && now - startedAt < this.#turnMs) {
      const wantedMs = Math.max(this.#interruption?.leastMs ?? 0, now - startedAt + leastMs);
      this.#interruption = { ...this.#interruption, leastMs: wantedMs };
    } else if (hasLog || this.#isProtected) this.#owedMs = Math.max(this.#owedMs ?? 0, leastMs);
    else this.#giveToLog(leastMs, order);
  }

  pause(): void {
    this.#turns.pause();
  }

  /** Whose turn it is, and when that should give way. */
  advance(): { page: Page; endsAt: number } {
    const endsAt = this.#turns.advance(this.setting.clock.now());
    const { page } = this.#turns.current!;
    if (endsAt === Infinity) {
      // A turn counts only from when another page wants one.
      this.#turns.pause();
      this.#interruption = undefined;
      this.#owedMs = undefined;
      this.#isProtected = false;
    }
    return { page, endsAt };
  }

  get #isAlone(): boolean {
    const [first, second] = this.#players();
    return !second && (this.#owedMs === undefined || first.order === this.setting.log.order);
  }

  #players(): PagePlayer[] {
    const { pages, log } = this.setting;
    const all = pages();
    const drawn = all.length === 1 ? all : all.filter(({ page }) => !page.isBlank);
    // A page that goes blank may be about to be drawn again, so it keeps a turn that has begun or that nobody wants.
    const holder = all.find(({ order }) => order === this.#turns.order);
    const keepsTurn = holder && (this.#turns.startedAt !== undefined || drawn.length === 0);
    const players = all.filter((player) => drawn.includes(player) || (keepsTurn && player === holder));
    if (players.length === 0) players.push(all.find(({ order }) => order === 0)!);
    return this.#interruption && this.#isGuest(log) ? [log, ...players] : players;
  }

  #isGuest(player: PagePlayer): boolean {
    return !this.setting.pages().some(({ order }) => order === player.order);
  }

  #endOf(player: PagePlayer, startedAt: number, now: number): number {
    const isLog = player.order === this.setting.log.order;
    const usualMs = this.#owedMs !== undefined && !isLog ? Math.min(this.#turnMs, TURN_MS) : this.#turnMs;
    const leastMs = isLog ? this.#interruption?.leastMs ?? 0 : 0;
    const ownEnd = startedAt + (this.#isGuest(player) ? leastMs : Math.max(leastMs, usualMs));
    const passEnd = Math.min(startedAt + LONGEST_PASS_MS, now + player.page.passLeftMs);
    return Math.max(ownEnd, passEnd);
  }

  #chooseNext(last: PagePlayer): void {
    const logOrder = this.setting.log.order;
    const resumesAt = this.#interruption?.resumesAt;
    const owedMs = this.#owedMs;
    this.#interruption = undefined;
    if (resumesAt !== undefined) this.#turns.giveTo(resumesAt);
    this.#isProtected = resumesAt !== undefined || owedMs !== undefined;
    const { order } = this.#turns.current!;
    if (owedMs === undefined || (last.order === logOrder && order !== logOrder)) return;
    this.#owedMs = undefined;
    this.#giveToLog(owedMs, order === logOrder ? order + 1 : order);
  }

  #giveToLog(leastMs: number, resumesAt: number): void {
    this.#interruption = { leastMs, resumesAt };
    this.#turns.giveTo(this.setting.log.order);
  }
}
