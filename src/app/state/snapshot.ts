// Takes what `--state` keeps from a running display, and puts it back.
import { ALERT_MS } from "../../layers/alerts.ts";
import type { Layers } from "../../layers/layers.ts";
import type { Page } from "../../layers/page.ts";
import type { PageContent } from "../../layers/page_content.ts";
import { lastErrors } from "../../logs/store/history.ts";
import type { Line } from "../../logs/store/line.ts";
import type { LogStore } from "../../logs/store/store.ts";
import { Canvas } from "../../script/drawing/canvas.ts";
import type { LoadedState, SavedPages, SavedState, TimedPage } from "./format.ts";

/** `epoch` is the date at which the display's clock read 0. */
export function takeSnapshot(layers: Layers, store: LogStore | undefined, epoch: number) {
  const dateOf = (time?: number) => time === undefined ? undefined : Math.round(epoch + time);
  const isOnlyHere = (line: Line) => line.storedIn !== "file";
  const pages = layers.pages.live.map(({ name, page, forMs, renewedAt }) => {
    return { name, content: page.content, forMs, since: forMs === undefined ? undefined : dateOf(renewedAt) };
  });
  const alerts = layers.alerts.queue.map(({ page, forMs, state }) => {
    return { content: page.content, forMs, since: typeof state === "object" ? dateOf(state.shownAt) : undefined };
  });
  const held = store?.held.all.filter(({ line }) => isOnlyHere(line)) ?? [];
  return {
    dim: layers.dimSetting,
    layers: { main: layers.main.scriptContent(), pages, alerts },
    errors: lastErrors(store?.history.lines.filter(isOnlyHere) ?? []),
    held: held.map((error) => ({ ...error, endsAt: dateOf(error.endsAt) })),
  } satisfies SavedState;
}

function fill(page: Page, content: PageContent): void {
  Canvas.of(page).draw((editor) => {
    Object.assign(editor.content, content);
    editor.rewindTickers(page.display.clock.now());
  });
}

/** Those that are not over, if each has followed the one before since `date`. The first has the start of its time. */
function alertsLeft(alerts: readonly TimedPage[], savedAt: number, date: number): TimedPage[] {
  let since = alerts[0]?.since ?? savedAt;
  for (const [index, alert] of alerts.entries()) {
    const endsAt = since + (alert.forMs ?? ALERT_MS);
    if (endsAt > date) return [{ ...alert, since }, ...alerts.slice(index + 1)];
    since = endsAt;
  }
  return [];
}

export class Restorer {
  /** A machine with no clock of its own may start in the past. No time has then gone by. */
  readonly #date: number;
  readonly #now: number;

  constructor(private readonly layers: Layers, private readonly state: LoadedState) {
    const { clock } = layers.display;
    this.#date = Math.max(clock.date(), state.savedAt);
    this.#now = clock.now();
  }

  /** With `isTap` the main page's picture is the client's to draw. */
  restorePages(isTap?: boolean): void {
    const { layers: { main }, state: { layers: saved } } = this;
    if (saved) this.#restoreNamed(saved);
    if (saved) this.#restoreAlerts(saved);
    if (saved) main.content.definitions = saved.main.definitions;
    if (isTap) return;
    // A held error shows only where there is a log.
    main.showLog({ rows: [], passLeftMs: 0 }, "changed");
    if (saved) fill(main, saved.main);
  }

  restoreErrors(store: LogStore): void {
    const { errors, held } = this.state;
    const timed = held.map((error) => ({ ...error, endsAt: error.endsAt && this.#timeOf(error.endsAt) }));
    store.restore(errors, timed);
  }

  #timeOf(date: number): number {
    return this.#now + date - this.#date;
  }

  #restoreNamed({ pages }: SavedPages): void {
    for (const { name, content, forMs, since = this.#date } of pages) {
      if (since + (forMs ?? Infinity) <= this.#date) continue;
      const entry = this.layers.pages.open(name, forMs);
      fill(entry.page, content);
      entry.renewedAt = Math.min(this.#now, this.#timeOf(since));
      this.layers.release(entry.page);
    }
  }

  #restoreAlerts({ alerts }: SavedPages): void {
    const { layers } = this;
    for (const [index, { content, forMs, since }] of alertsLeft(alerts, this.state.savedAt, this.#date).entries()) {
      const page = layers.openAlert(forMs);
      fill(page, content);
      const [first] = layers.alerts.queue;
      if (index === 0 && first) first.state = { shownAt: Math.min(this.#now, this.#timeOf(since!)) };
      layers.release(page);
    }
  }
}
