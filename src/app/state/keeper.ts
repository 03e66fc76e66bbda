// `--state`: reads the file at the start, and writes it when the display has changed, seldom enough for an SD card.
import * as v from "valibot";
import { Alarm, type Clock } from "../../clock.ts";
import { VfdError } from "../../errors.ts";
import type { StateFile } from "../../host/files/state_file.ts";
import { NAME_CHARACTERS, REDRAWN_STATE_INTERVAL_MS, STATE_INTERVAL_MS } from "../../limits.ts";
import { InvalidData, type Schema, textOf, validate } from "../../schemas.ts";
import { DATES, type Dates, parseState, stamp } from "./format.ts";
import { type KeptDisplay, type Part, partsOf } from "./parts.ts";

/** What comes together is written together. A ticker's steps, which change nothing, are looked at no more often. */
const SETTLE_MS = 5000;
/** The date and the display's clock may drift apart by this much before the saved times follow. */
const DRIFT_MS = 2000;

interface LoadedState extends Dates {
  readonly values: Map<Part, unknown>;
}

/** Each is equal for equal states, and the outline also for those that differ by mere redrawing. */
interface Snapshot {
  readonly json: string;
  readonly outline: string;
}

export class StateKeeper {
  readonly #clock: Clock;
  readonly #alarm: Alarm;
  readonly #redrawAlarm: Alarm;
  readonly #parts: [string, Part][];
  #loaded?: LoadedState;
  #phase: "loaded" | "running" | "closed" = "loaded";
  /** The state that the file stands for. */
  #onDisk?: Snapshot;
  #isFileMissing: boolean;
  #lastWrite = { at: -Infinity, hasFailed: false };
  #lastRedrawWriteAt = -Infinity;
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
    this.#alarm = new Alarm(this.#clock, () => this.#saveIfDue());
    this.#redrawAlarm = new Alarm(this.#clock, () => this.changed());
    this.#loaded = this.#load();
    this.#isFileMissing = !this.#loaded;
  }

  /** Puts the saved state on the display. What changes from here on is saved. */
  restore(isTap = false): void {
    if (this.#phase === "closed") return;
    if (this.#loaded) this.#restore(this.#loaded, isTap);
    this.#loaded = undefined;
    this.#onDisk = this.#snapshot();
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
    this.#redrawAlarm.clear();
    // The next run's command goes on from the file's dates.
    if (this.#isFileMissing || this.display.log?.store.completeUpTo !== undefined) this.#onDisk = undefined;
    if (wasRunning) this.#save(this.#snapshot());
    return this.#writing;
  }

  #restore({ savedAt, completeUpTo = savedAt, values }: LoadedState, isTap: boolean): void {
    // A machine with no clock of its own may start in the past. No time has then gone by.
    const date = Math.max(this.#clock.date(), savedAt);
    const epoch = date - this.#clock.now();
    // A held error shows only where there is a log.
    if (!isTap) this.display.layers.main.showLog({ rows: [], passLeftMs: 0 }, "changed");
    const restoring = { date, savedAt, completeUpTo, isTap, timeOf: (at: number) => at - epoch };
    for (const [part, value] of values) part.restore(value, restoring);
  }

  #load(): LoadedState | undefined {
    const { storage, warn } = this;
    const text = storage.read();
    if (text === undefined) return undefined;
    try {
      const data = parseState(text, storage.path);
      const read = <Value>(name: string, schema: Schema<Value>) =>
        validate(v.object({ [name]: schema }), data)[name] as Value;
      const model = read("model", textOf(NAME_CHARACTERS));
      const isSameModel = model === this.display.layers.display.model.id;
      const fitting = this.#parts.filter(([, { isDrawn }]) => isSameModel || !isDrawn);
      const values = new Map(fitting.map(([name, part]) => [part, read(name, part.schema)]));
      if (!isSameModel) warn(`${storage.path} was saved with ${model}, so its pages and alerts are left out`);
      return { ...validate(DATES, data), values };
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

  #snapshot(): Snapshot {
    const epoch = this.#clock.date() - this.#clock.now();
    if (Math.abs(epoch - this.#epoch) > DRIFT_MS) this.#epoch = epoch;
    const dateOf = (time?: number) => time === undefined ? undefined : Math.round(this.#epoch + time);
    const fields: Record<string, unknown> = { model: this.display.layers.display.model.id };
    const outlines = [];
    for (const [name, { take, write, outline }] of this.#parts) {
      const value = take(dateOf);
      fields[name] = write ? write(value) : value;
      outlines.push(outline ? outline(value) : fields[name]);
    }
    return { json: JSON.stringify(fields), outline: JSON.stringify(outlines) };
  }

  #saveIfDue(): void {
    const state = this.#snapshot();
    if (state.json !== this.#onDisk?.json && state.outline === this.#onDisk?.outline && !this.#lastWrite.hasFailed) {
      const dueAt = this.#lastRedrawWriteAt + REDRAWN_STATE_INTERVAL_MS;
      if (dueAt > this.#clock.now()) return this.#redrawAlarm.setAt(dueAt);
      this.#lastRedrawWriteAt = this.#clock.now();
    }
    this.#save(state);
  }

  #save(state: Snapshot): void {
    const dates = { savedAt: Math.round(this.#clock.date()), completeUpTo: this.display.log?.store.completeUpTo };
    const isNews = () => state.json !== this.#onDisk?.json;
    if (isNews()) this.#lastWrite.at = this.#clock.now();
    this.#writing = this.#writing.then(() => isNews() ? this.#write(state, dates) : undefined);
  }

  async #write(state: Snapshot, dates: Dates): Promise<void> {
    try {
      await this.storage.write(stamp(state.json, dates));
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
