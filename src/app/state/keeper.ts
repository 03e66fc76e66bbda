// `--state`: reads the file at the start, and writes it when the display has changed, seldom enough for an SD card.
import * as v from "../../valibot.ts";
import { Alarm, type Clock } from "../../clock.ts";
import { VfdError } from "../../errors.ts";
import type { StateFile } from "../../host/files/state_file.ts";
import type { Page } from "../../layers/page.ts";
import type { PageContent } from "../../layers/page_content.ts";
import {
  outlineOf,
  SAVED_DIMMER,
  type SavedDimmer,
  type SavedPages,
  savedPagesSchema,
} from "../../layers/saved_layers.ts";
import { NAME_CHARACTERS, REDRAWN_STATE_INTERVAL_MS, STATE_INTERVAL_MS } from "../../limits.ts";
import { SAVED_LOG, SAVED_PLACES, type SavedLog, type SavedPlaces } from "../../logs/store/saved_log.ts";
import { InvalidData, NUMBER, textOf, validate } from "../../schemas.ts";
import { Canvas } from "../../script/drawing/canvas.ts";
import type { SharedDisplay } from "../../sharing/server/shared_display.ts";
import { parseState, stamp, toStateJson } from "./format.ts";

/** What comes together is written together. A ticker's steps, which change nothing, are looked at no more often. */
const SETTLE_MS = 5000;
/** The date and the display's clock may drift apart by this much before the saved times follow. */
const DRIFT_MS = 2000;

const ENVELOPE = v.object({ savedAt: NUMBER, model: textOf(NAME_CHARACTERS) });
const NO_LOG: SavedLog = { errors: [], jobs: [], held: [] };

export type KeptDisplay = Pick<SharedDisplay, "layers" | "log" | "openLog">;

interface LoadedState {
  readonly savedAt: number;
  readonly layers: SavedDimmer & Partial<SavedPages>;
  readonly log: SavedLog;
  readonly places: SavedPlaces;
}

function fill(page: Page, content: PageContent): string {
  const canvas = Canvas.of(page);
  canvas.draw((editor) => {
    Object.assign(editor.content, content);
    editor.rewindTickers(page.display.clock.now());
  });
  return canvas.text;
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
  #loaded?: LoadedState;
  #phase: "loaded" | "running" | "closed" = "loaded";
  /** The state that the file stands for. */
  #onDisk?: Snapshot;
  #placesOnDisk?: string;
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
    this.#alarm = new Alarm(this.#clock, () => this.#saveIfDue());
    this.#redrawAlarm = new Alarm(this.#clock, () => this.changed());
    this.#loaded = this.#load();
    this.#placesOnDisk = this.#loaded && JSON.stringify(this.#loaded.places);
  }

  /** Puts the saved state on the display. What changes from here on is saved. */
  restore(): void {
    if (this.#phase === "closed") return;
    if (this.#loaded) this.#restore(this.#loaded);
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
    // The next run's inputs go on from the file's places.
    if (JSON.stringify(this.#places()) !== this.#placesOnDisk) this.#onDisk = undefined;
    if (wasRunning) this.#save(this.#snapshot());
    return this.#writing;
  }

  #restore({ savedAt, layers, log, places }: LoadedState): void {
    const { display } = this;
    // A machine with no clock of its own may start in the past. No time has then gone by.
    const date = Math.max(this.#clock.date(), savedAt);
    const epoch = date - this.#clock.now();
    const restoring = { date, savedAt, timeOf: (at: number) => at - epoch };
    const hasLog = [log.errors, log.jobs, log.held, places.runs, layers.alerts ?? []].some(({ length }) => length > 0);
    // The log is first, since it keeps the alerts as problems.
    if (hasLog || display.log) display.openLog().restore(log, places, restoring);
    display.layers.restore(layers, { ...restoring, fill });
  }

  #load(): LoadedState | undefined {
    const { storage, warn } = this;
    const text = storage.read();
    if (text === undefined) return undefined;
    try {
      const data = parseState(text, storage.path);
      const { savedAt, model: id } = validate(ENVELOPE, data);
      const { model } = this.display.layers.display;
      const pages = id === model.id ? validate(savedPagesSchema(model), data) : undefined;
      const layers = { ...validate(SAVED_DIMMER, data), ...pages };
      const loaded = { savedAt, layers, log: validate(SAVED_LOG, data), places: validate(SAVED_PLACES, data) };
      if (!pages) warn(`${storage.path} was saved with ${id}, so its pages and alerts are left out`);
      return loaded;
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
    const { layers, log, layers: { display: { model } } } = this.display;
    const savedLayers = layers.save({ dateOf });
    const logJson = toStateJson(log?.store.save({ dateOf }) ?? NO_LOG, model);
    const layersJson = toStateJson({ model: model.id, ...savedLayers }, model);
    return {
      json: `${layersJson.slice(0, -1)},${logJson.slice(1)}`,
      outline: JSON.stringify(outlineOf(savedLayers)) + logJson,
    };
  }

  #places(): SavedPlaces {
    return this.display.log?.savePlaces() ?? validate(SAVED_PLACES, {});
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
    const savedAt = Math.round(this.#clock.date());
    const places = this.#places();
    const isNews = () => state.json !== this.#onDisk?.json;
    if (isNews()) this.#lastWrite.at = this.#clock.now();
    this.#writing = this.#writing.then(() => isNews() ? this.#write(state, savedAt, places) : undefined);
  }

  async #write(state: Snapshot, savedAt: number, places: SavedPlaces): Promise<void> {
    try {
      await this.storage.write(stamp(state.json, { savedAt, ...places }));
      this.#onDisk = state;
      this.#placesOnDisk = JSON.stringify(places);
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
