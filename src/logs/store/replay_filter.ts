// Tells the lines that come again after a restart. Text identifies an event only if it has a full date and time.
import { readDate } from "../records/dates.ts";
import type { Entry } from "./line.ts";

/** journalctl writes a record's fields in another order each time. */
function eventKey({ text, record: { isJson, time, source, message } }: Entry): string {
  return isJson && time !== undefined ? [time, source, message].join("\n") : text;
}

export class ReplayFilter {
  /** How often each event was seen before the restart, and has not come again yet. */
  readonly #seen = new Map<string, number>();
  /** Set while the frames of a replayed line may follow. */
  #isAfterReplay = false;

  /** Past `most` different ones, the oldest are forgotten. */
  noteSeen(entries: readonly Entry[], most = Infinity): void {
    for (const key of entries.map(eventKey)) this.#seen.set(key, (this.#seen.get(key) ?? 0) + 1);
    for (const key of this.#seen.keys().take(Math.max(0, this.#seen.size - most)).toArray()) this.#seen.delete(key);
  }

  /** Whether it is one of those. `isOld` says that it is from before the restart, so that it needs no date. */
  take(entry: Entry, { isOld = false } = {}): boolean {
    if (this.#seen.size === 0) return false;
    const { kind, record: { time } } = entry;
    const key = eventKey(entry);
    const count = this.#seen.get(key) ?? 0;
    const belongsToReplay = this.#isAfterReplay && kind !== "record";
    this.#isAfterReplay = count > 0 && (isOld || belongsToReplay || readDate(time ?? "", Date.now()) !== undefined);
    if (this.#isAfterReplay) this.#seen.set(key, count - 1);
    return this.#isAfterReplay;
  }
}
