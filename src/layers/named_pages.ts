// The pages that senders make, and how long each lives.
import type { Clock } from "../clock.ts";
import { VfdError } from "../errors.ts";
import { PAGES } from "../limits.ts";
import type { Saving } from "../saved_times.ts";
import type { Page } from "./page.ts";
import type { RestoringLayers, SavedPage } from "./saved_layers.ts";

export interface NamedPage {
  readonly name: string;
  readonly page: Page;
  /** Counts the pages in the order of their making, from 1. */
  order: number;
  /** How long it outlives its last write. For ever, if left out. */
  forMs?: number;
  /** When it was last opened or written to. A page that was removed has -Infinity. */
  renewedAt: number;
  /** How many senders have it open. While any has, the name keeps its page, and a write brings that back. */
  writers: number;
}

export function expiryOf({ renewedAt, forMs = Infinity }: NamedPage): number {
  return renewedAt === -Infinity ? renewedAt : renewedAt + forMs;
}

export class NamedPages {
  readonly #byName = new Map<string, NamedPage>();
  #made = 0;

  constructor(private readonly clock: Clock, private readonly newPage: (name: string) => Page) {}

  /** Those that have neither expired nor been removed, in the order of their making. */
  get live(): NamedPage[] {
    return [...this.#byName.values()].filter((entry) => this.#isLive(entry));
  }

  find(name: string): Page | undefined {
    const entry = this.#byName.get(name);
    return entry && this.#isLive(entry) ? entry.page : undefined;
  }

  /** The page of that name, for a sender to write to until it closes it. One that has gone starts afresh. */
  open(name: string, forMs?: number): NamedPage {
    const found = this.#byName.get(name);
    const entry = found && this.#isLive(found) ? found : this.#make(name, found);
    entry.forMs = forMs ?? entry.forMs;
    entry.renewedAt = this.clock.now();
    entry.writers++;
    return entry;
  }

  close(page: Page): void {
    const entry = this.#entryOf(page);
    if (!entry) return;
    entry.writers--;
    const { fields, glyphs } = page.content.definitions;
    // Fields and glyphs may be sent ahead of what is drawn with them.
    const isUnused = fields.size + glyphs.size === 0 && page.content.cells.every((cell) => cell.isTransparent);
    const hasSettings = page.content.brightness !== undefined;
    if (entry.writers === 0 && isUnused && !hasSettings && page.isBlank) this.#byName.delete(entry.name);
  }

  noteWrite(page: Page): void {
    const entry = this.#entryOf(page);
    if (entry) entry.renewedAt = this.clock.now();
  }

  remove(name: string): void {
    const entry = this.#byName.get(name);
    if (entry) entry.renewedAt = -Infinity;
  }

  save({ dateOf }: Saving): SavedPage[] {
    return this.live.map(({ name, page: { finishedContent: content }, forMs, renewedAt }) => {
      return { name, content, forMs, since: forMs === undefined ? undefined : dateOf(renewedAt) };
    });
  }

  restore(saved: readonly SavedPage[], { date, timeOf, fill }: RestoringLayers): void {
    for (const { name, content, forMs, since = date } of saved) {
      if (since + (forMs ?? Infinity) <= date) continue;
      const entry = this.open(name, forMs);
      fill(entry.page, content);
      entry.renewedAt = timeOf(Math.min(since, date));
      this.close(entry.page);
    }
  }

  #isLive(entry: NamedPage): boolean {
    return this.clock.now() < expiryOf(entry);
  }

  #entryOf(page: Page): NamedPage | undefined {
    return [...this.#byName.values()].find((entry) => entry.page === page);
  }

  #make(name: string, gone?: NamedPage): NamedPage {
    this.#byName.delete(name);
    if (this.#byName.size >= PAGES) this.#makeRoom();
    gone?.page.reset();
    const page = gone?.page ?? this.newPage(name);
    const entry = { name, page, order: ++this.#made, renewedAt: -Infinity, writers: gone?.writers ?? 0 };
    this.#byName.set(name, entry);
    return entry;
  }

  /** Drops a page that has gone, or else the oldest with nothing drawn on it. */
  #makeRoom(): void {
    const closed = [...this.#byName.values()].filter(({ writers }) => writers === 0);
    const spare = closed.find((entry) => !this.#isLive(entry)) ?? closed.find(({ page }) => page.isBlank);
    if (!spare) {
      throw new VfdError(`the display already has its ${PAGES} pages`, "Remove one with --page NAME --for 0s.");
    }
    this.#byName.delete(spare.name);
  }
}
