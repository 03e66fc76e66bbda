// A log on a display: input goes through the queue and the parser into the store, and the panel shows the store.
import type { Clock } from "../clock.ts";
import type { MainPage } from "../layers/main_page.ts";
import { decodeText, type TextSource } from "../text/encoding.ts";
import { Feed } from "../text/feed.ts";
import { Filter, type FilterOptions } from "./filter.ts";
import type { LayoutOptions } from "./layout.ts";
import type { Origin } from "./line.ts";
import { type Pace, Pacer } from "./pacer.ts";
import { LogParser } from "./parser.ts";
import { InputQueue } from "./queue.ts";
import { LogStore } from "./store.ts";
import type { LogSummary } from "./summary.ts";
import { LogView } from "./view.ts";

export interface LogOptions extends LayoutOptions, FilterOptions {
  /** Plays every line. */
  readonly pace?: Pace;
  /** Set if only the last glass matters, so that nothing is drawn before the end. */
  readonly drawsOnce?: boolean;
}

export class Log {
  readonly store: LogStore;
  readonly view: LogView;
  readonly filter: Filter;
  readonly #clock: Clock;
  readonly #queue: InputQueue;
  readonly #pacer?: Pacer;
  readonly #closing = new AbortController();

  constructor(page: MainPage, options: LogOptions) {
    const { pace, holdMs, drawsOnce } = options;
    const clock = this.#clock = page.display.clock;
    this.filter = new Filter(options);
    this.store = new LogStore(clock, { ...options, holdsErrors: holdMs !== 0 && pace === undefined });
    this.view = new LogView(page, this.store, options);
    if (!drawsOnce) this.view.follow();
    const maySkip = this.filter.description === undefined && pace === undefined;
    this.#queue = new InputQueue(clock, maySkip ? () => this.store.noteSkip() : undefined);
    if (pace === undefined) return;
    this.#pacer = new Pacer(this.store, this.view, clock, { pace, drawsOnce, signal: this.#closing.signal });
  }

  summary(): LogSummary {
    const { id, counts, quietSince } = this.store;
    const { long, full, count, age } = this.view.layout.options;
    return { id, counts, quietSince, filter: this.filter.description, layout: { long, full, count, age } };
  }

  /** A way in for one input. While `writtenAt` gives a time, the input is what a file already held. */
  open(source: TextSource, label?: string, writtenAt?: () => number | undefined): Feed {
    const parser = new LogParser(this.filter);
    const originNow = (): Origin => {
      const time = writtenAt?.();
      return { label, time: time ?? this.#clock.date(), isOld: time !== undefined };
    };
    return new Feed(source, {
      lines: (bytes) => {
        const origin = originNow();
        this.#queue.push(bytes, (piece) => this.#parse(piece, parser, origin));
      },
      partial: (bytes) => this.#setPartial(parser, decodeText(bytes), parser.fork(), originNow()),
    }, this.#clock);
  }

  /** Shows what is being typed as the last line. */
  setTyped(text: string): void {
    this.#setPartial(this, text, new LogParser(this.filter), { time: this.#clock.date() });
  }

  /** Inputs wait for this between reads. It holds them up only with a filter or a pace. */
  ready(): Promise<void> | undefined {
    return this.#pacer ? this.stored() : this.#queue.ready();
  }

  /** Resolves once the input so far is in the store. */
  async stored(): Promise<void> {
    await this.#queue.drained();
    await this.#pacer?.playing;
  }

  /** Resolves once it is on the display. */
  async shown(): Promise<void> {
    await this.stored();
    await this.view.draw();
  }

  /** Drops what has not reached the store yet, and all that follows. */
  close(): void {
    this.#closing.abort("closed");
  }

  /** Leaves the last lines on the panel. */
  async finish(): Promise<void> {
    await this.#queue.drained();
    this.close();
    await this.view.finish();
  }

  #parse(piece: Uint8Array, parser: LogParser, origin: Origin): void {
    if (this.#closing.signal.aborted) return;
    const rawLines = decodeText(piece.subarray(0, -1)).split("\n");
    const lines = parser.parse(rawLines);
    if (!lines) return this.store.noteSkip();
    this.store.noteRead(rawLines.length, origin);
    (this.#pacer ?? this.store).add(lines, origin);
  }

  #setPartial(input: object, text: string, parser: LogParser, origin: Origin): void {
    if (this.#closing.signal.aborted) return;
    if (text !== "") this.store.noteRead(0, origin);
    this.store.setPartial(input, parser.parse([text])?.[0], origin);
  }
}
