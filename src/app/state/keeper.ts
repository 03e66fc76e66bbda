// `--state`: reads the file at the start, and writes it when the display has changed, seldom enough for an SD card.
import { Alarm, type Clock } from "../../clock.ts";
import { VfdError } from "../../errors.ts";
import type { Layers } from "../../layers/layers.ts";
import { STATE_INTERVAL_MS } from "../../limits.ts";
import type { LogStore } from "../../logs/store/store.ts";
import { InvalidData } from "../../untrusted.ts";
import { Restorer, takeSnapshot } from "./snapshot.ts";
import { formatState, type LoadedState, parseState, stamp } from "./format.ts";

/** What comes together is written together. A ticker's steps, which change nothing, are looked at no more often. */
const SETTLE_MS = 5000;
/** The date and the display's clock may drift apart by this much before the saved times follow. */
const DRIFT_MS = 2000;

export interface StateStorage {
  readonly path: string;
  /** Nothing if there is no file, or an empty one. */
  read(): string | undefined;
  /** Renames it, and gives the new name. */
  setAside(): string;
  write(text: string): Promise<void>;
}

export interface KeptDisplay {
  layers(): Layers;
  /** The first makes the log if there is none. */
  store(): LogStore;
  findStore(): LogStore | undefined;
  warn(message: string): void;
}

export class StateKeeper {
  readonly #clock: Clock;
  readonly #alarm: Alarm;
  readonly #loaded?: LoadedState;
  #phase: "loaded" | "running" | "closed" = "loaded";
  /** The state that the file stands for, as `formatState` gives it. */
  #onDisk?: string;
  #isFileMissing: boolean;
  #lastWrite = { at: -Infinity, hasFailed: false };
  #writing = Promise.resolve();
  #epoch = -Infinity;

  /** Throws if the file must be left alone. */
  constructor(private readonly storage: StateStorage, private readonly display: KeptDisplay) {
    this.#clock = display.layers().display.clock;
    this.#alarm = new Alarm(this.#clock, () => this.#save(this.#format()));
    this.#loaded = this.#load();
    this.#isFileMissing = !this.#loaded;
  }

  get dim(): number | undefined {
    return this.#loaded?.dim;
  }

  /** Puts the saved state on the display. What changes from here on is saved. */
  restore(isTap?: boolean): void {
    const { display } = this;
    const loaded = this.#loaded;
    if (this.#phase === "closed") return;
    if (loaded) {
      const restorer = new Restorer(display.layers(), loaded);
      restorer.restorePages(isTap);
      if (loaded.errors.length + loaded.held.length > 0) restorer.restoreErrors(display.store());
    }
    this.#onDisk = this.#format();
    this.#phase = "running";
  }

  /** For whatever may have changed the state. */
  changed(): void {
    if (this.#phase !== "running" || this.#alarm.isSet) return;
    this.#alarm.setAt(Math.max(this.#clock.now() + SETTLE_MS, this.#lastWrite.at + STATE_INTERVAL_MS));
  }

  /** Saves the state as it is now, and no later one. */
  close(): Promise<void> {
    const wasRunning = this.#phase === "running";
    this.#phase = "closed";
    this.#alarm.clear();
    if (this.#isFileMissing) this.#onDisk = undefined;
    if (wasRunning) this.#save(this.#format());
    return this.#writing;
  }

  #load(): LoadedState | undefined {
    const { storage, display: { warn } } = this;
    const { model } = this.display.layers().display;
    const text = storage.read();
    if (text === undefined) return undefined;
    try {
      const state = parseState(text, storage.path, model);
      if (!state.layers) warn(`${storage.path} was saved with ${state.modelId}, so its pages and alerts are left out`);
      return state;
    } catch (error) {
      if (!(error instanceof InvalidData)) throw error;
      warn(`${storage.path} is damaged (${error.message}), so the display starts blank; ${this.#setAside()}`);
    }
  }

  #setAside(): string {
    try {
      return `the file is now ${this.storage.setAside()}`;
    } catch (error) {
      return (error as VfdError).message;
    }
  }

  #format(): string {
    const layers = this.display.layers();
    const epoch = this.#clock.date() - this.#clock.now();
    if (Math.abs(epoch - this.#epoch) > DRIFT_MS) this.#epoch = epoch;
    return formatState(takeSnapshot(layers, this.display.findStore(), this.#epoch), layers.display.model);
  }

  #save(state: string): void {
    const savedAt = Math.round(this.#clock.date());
    if (state !== this.#onDisk) this.#lastWrite.at = this.#clock.now();
    this.#writing = this.#writing.then(() => state === this.#onDisk ? undefined : this.#write(state, savedAt));
  }

  async #write(state: string, savedAt: number): Promise<void> {
    try {
      await this.storage.write(stamp(state, savedAt));
      this.#onDisk = state;
      this.#isFileMissing = false;
      this.#lastWrite.hasFailed = false;
    } catch (error) {
      if (!(error instanceof VfdError)) throw error;
      if (!this.#lastWrite.hasFailed) {
        this.display.warn(`${error.message}; the display goes on, and vfd will try again`);
      }
      this.#lastWrite.hasFailed = true;
      this.changed();
    }
  }
}
