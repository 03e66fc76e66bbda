// The main page and the named ones, taking turns in the order of their making.
import { PAGES } from "../limits.ts";
import type { Page } from "./page.ts";

const TURN_MS = 5000;

const expiresAt = ({ writtenAt = Infinity, forMs = Infinity }: Page) => writtenAt + forMs;

export class Turns {
  readonly named = new Map<string, Page>();
  /** When the page that was last asked for should give way. */
  endsAt = Infinity;
  /** A page keeps its name when it expires, for a script that is still running. */
  readonly #names = new WeakMap<Page, string>();
  #turn: { readonly page: Page; readonly leastMs: number; startedAt?: number };

  constructor(private readonly main: Page, private readonly turnMs = TURN_MS) {
    this.#turn = { page: main, leastMs: 0 };
  }

  add(name: string, page: Page): void {
    this.named.set(name, page);
    this.#names.set(page, name);
  }

  remove(page: Page): void {
    const name = this.#names.get(page);
    const next = this.#after(page);
    if (this.#turn.page === page) this.give(next === page ? this.main : next, 0);
    if (name !== undefined && this.named.get(name) === page) this.named.delete(name);
  }

  /** A write brings back a page that has gone. */
  noteWrite(page: Page, now: number): void {
    page.writtenAt = now;
    const name = page === this.main ? undefined : this.#names.get(page);
    if (name !== undefined && !this.named.has(name) && this.named.size < PAGES) this.named.set(name, page);
  }

  dropExpired(now: number): void {
    for (const page of this.named.values()) if (now >= expiresAt(page)) this.remove(page);
  }

  give(page: Page, leastMs: number): void {
    this.#turn = { page, leastMs };
  }

  /** While something covers the pages. The one whose turn it is then gets a whole one. */
  pause(): void {
    this.#turn.startedAt = undefined;
    this.endsAt = Infinity;
  }

  current(now: number): Page {
    this.endsAt = Infinity;
    if (this.named.size === 0 && this.#turn.page === this.main) return (this.#turn.startedAt = undefined, this.main);
    this.dropExpired(now);
    const turnEnd = () => (this.#turn.startedAt ?? Infinity) + Math.max(this.turnMs, this.#turn.leastMs);
    if (now >= turnEnd() || this.#turn.page.writtenAt === undefined) this.give(this.#after(this.#turn.page), 0);
    const { page } = this.#turn;
    this.#turn.startedAt = this.#after(page) === page ? undefined : this.#turn.startedAt ?? now;
    this.endsAt = Math.min(turnEnd(), expiresAt(page));
    return page;
  }

  /** The next page that has been drawn on, which may be the same one. */
  #after(page: Page): Page {
    const pages = [this.main, ...this.named.values()];
    const index = pages.indexOf(page) + 1;
    return [...pages.slice(index), ...pages.slice(0, index)].find(({ writtenAt }) => writtenAt !== undefined) ??
      this.main;
  }
}
