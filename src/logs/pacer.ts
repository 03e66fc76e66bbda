// Lets lines into the store one by one, and gives each its time on the panel.
import type { Clock } from "../clock.ts";
import { transliteratorFor } from "../fonts/spelling.ts";
import { MARQUEE_STEP_MS } from "../text/marquee.ts";
import { hasRow, type Origin, startsError } from "./store/line.ts";
import type { ParsedLine } from "./records/parsed_line.ts";
import type { LogStore } from "./store/store.ts";
import type { LogView } from "./rows/log_view.ts";

/** How long each row stays: so many milliseconds, or as long as it takes to read. */
export type Pace = number | "readable";

const READABLE_MS = 1000;

export class Pacer {
  /** Resolves when the last line that was added has had its time. Nothing if it has. */
  playing?: Promise<void>;
  #waiting: { readonly line: ParsedLine; readonly origin: Origin }[] = [];

  readonly #stopping = new AbortController();

  constructor(
    private readonly store: LogStore,
    private readonly view: LogView,
    private readonly clock: Clock,
    private readonly options: { readonly pace: Pace; readonly drawsOnce?: boolean },
  ) {}

  add(lines: readonly ParsedLine[], origin: Origin): void {
    for (const line of lines) this.#waiting.push({ line, origin });
    this.playing ??= this.#play();
  }

  stop(): void {
    this.#stopping.abort("stopped");
    this.view.resume();
  }

  async #play(): Promise<void> {
    do {
      await this.view.resumed();
      for (const { line, origin } of this.#waiting.splice(0)) await this.#playLine(line, origin);
    } while (this.#waiting.length > 0);
    this.playing = undefined;
    this.view.endPlay();
  }

  async #playLine(parsed: ParsedLine, origin: Origin): Promise<void> {
    const { view, view: { layout }, options: { pace } } = this;
    const { signal } = this.#stopping;
    if (signal.aborted) return;
    const toAscii = await transliteratorFor(parsed.text + parsed.record.message + (origin.label ?? ""));
    await view.resumed();
    if (signal.aborted) return;
    // An old error is news when it is played.
    this.store.add([parsed], { ...origin, isOld: false });
    if (!hasRow(parsed, layout.options)) return;
    const line = layout.shape(this.store.history.lines.at(-1)!, toAscii);
    const rowMs = pace === "readable" ? Math.max(READABLE_MS, layout.passMsOf(line)) : pace;
    const lastRowMs = startsError(parsed) ? Math.max(rowMs, layout.options.holdMs ?? layout.readMsOf(line)) : rowMs;
    for (let hiddenRows = layout.rowsOf(line).length - 1; hiddenRows >= 0; hiddenRows--) {
      await view.play({ hiddenRows, isUnhurried: pace === "readable" });
      await this.#stay(hiddenRows === 0 ? lastRowMs : rowMs);
    }
  }

  async #stay(ms: number): Promise<void> {
    const { clock } = this;
    const end = clock.now() + ms;
    while (clock.isVirtual && !this.options.drawsOnce && clock.now() + MARQUEE_STEP_MS < end) {
      await clock.until(clock.now() + MARQUEE_STEP_MS);
      await this.view.step();
    }
    await clock.until(end, this.#stopping.signal);
  }
}
