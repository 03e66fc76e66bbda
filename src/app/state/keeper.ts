// `--state`: reads the file at the start, and writes it when the display has changed, seldom enough for an SD card.
import { Alarm, type Clock } from "../../clock.ts";
import { VfdError } from "../../errors.ts";
import type { StateFile } from "../../host/files/state_file.ts";
import { NAME_CHARACTERS, STATE_INTERVAL_MS } from "../../limits.ts";
import { asNumber, InvalidData, textOf } from "../../untrusted.ts";
import { parseState, stamp } from "./format.ts";
import { type KeptDisplay, type Part, partsOf } from "./parts.ts";

/** What comes together is written together. A ticker's steps, which change nothing, are looked at no more often. */
const SETTLE_MS = 5000;
/** The date and the display's clock may drift apart by this much before the saved times follow. */
const DRIFT_MS = 2000;

interface LoadedState {
  readonly savedAt: number;
  readonly values: Map<Part, unknown>;
}

export class StateKeeper {
  readonly #clock: Clock;
  readonly #alarm: Alarm;
  readonly #parts: [string, Part][];
  #loaded?: LoadedState;
  #phase: "loaded" | "running" | "closed" = "loaded";
  /** The state that the file stands for, as `#format` gives it. */
  #onDisk?: string;
  #isFileMissing: boolean;
  #lastWrite = { at: -Infinity, hasFailed: false };
  #writing = Promise.resolve();
  #epoch = -Infinity;

  /** Throws if the file must be left alone. */
  constructor(
    private readonly storage: StateFile,
    private readonly display: KeptDisplay,
    private readonly warn: (message: string) => void,
  ) {
    this.#clock = display.layers.display.clock;
    this.#parts = Object.entries(partsOf(display));
    this.#alarm = new Alarm(this.#clock, () => this.#save(this.#format()));
    this.#loaded = this.#load();
    this.#isFileMissing = !this.#loaded;
  }

  /** Puts the saved state on the display. What changes from here on is saved. */
  restore(isTap = false): void {
    if (this.#phase === "closed") return;
    if (this.#loaded) this.#restore(this.#loaded, isTap);
    this.#loaded = undefined;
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

  #restore({ savedAt, values }: LoadedState, isTap: boolean): void {
    // A machine with no clock of its own may start in the past. No time has then gone by.
    const date = Math.max(this.#clock.date(), savedAt);
    const epoch = date - this.#clock.now();
    // A held error shows only where there is a log.
    if (!isTap) this.display.layers.main.showLog({ rows: [], passLeftMs: 0 }, "changed");
    for (const [part, value] of values) part.restore(value, { date, savedAt, isTap, timeOf: (at) => at - epoch });
  }

  #load(): LoadedState | undefined {
    const { storage, warn } = this;
    const text = storage.read();
    if (text === undefined) return undefined;
    try {
      const data = parseState(text, storage.path);
      const model = textOf(NAME_CHARACTERS)(data.model);
      const isSameModel = model === this.display.layers.display.model.id;
      const fitting = this.#parts.filter(([, { isDrawn }]) => isSameModel || !isDrawn);
      const values = new Map(fitting.map(([name, part]) => [part, part.read(data[name])]));
      if (!isSameModel) warn(`${storage.path} was saved with ${model}, so its pages and alerts are left out`);
      return { savedAt: asNumber(data.savedAt), values };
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

  /** Equal for equal states. */
  #format(): string {
    const epoch = this.#clock.date() - this.#clock.now();
    if (Math.abs(epoch - this.#epoch) > DRIFT_MS) this.#epoch = epoch;
    const dateOf = (time?: number) => time === undefined ? undefined : Math.round(this.#epoch + time);
    const fields = this.#parts.map(([name, { take, write }]) => [name, write ? write(take(dateOf)) : take(dateOf)]);
    return JSON.stringify({ model: this.display.layers.display.model.id, ...Object.fromEntries(fields) });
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
        this.warn(`${error.message}; the display goes on, and vfd will try again`);
      }
      this.#lastWrite.hasFailed = true;
      this.changed();
    }
  }
}
