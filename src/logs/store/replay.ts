// A display's own command is asked to give its lines from a date on. This follows how far it has got.
import { readDate } from "../records/dates.ts";
import type { Entry, Run } from "./line.ts";

/** A command that has given nothing for this long has nothing to give. */
const START_MS = 30_000;
/** A line that was written this recently may still be on its way. */
const IN_TRANSIT_MS = 1000;

/** All dates are in milliseconds since 1970. */
export class Replay {
  /** Nothing before the first line. */
  #last?: { readonly time?: string };

  constructor(readonly run: Run, private readonly since: number) {}

  /** Gives the line's own date, if that is from before the command began and no time zone puts it in doubt. */
  note({ record: { time } }: Entry): number | undefined {
    this.#last = { time: time ?? this.#last?.time };
    return time !== undefined && /^\d+$/.test(time) ? this.#dateOf(time, this.run.startedAt) : undefined;
  }

  /** The date up to which all of its lines have come. While it catches up, that is well before the present one. */
  completeUpTo(date: number): number {
    if (!this.#last && date < this.run.startedAt + START_MS) return this.since;
    return this.#dateOf(this.#last?.time, date) ?? Math.max(this.since, date - IN_TRANSIT_MS);
  }

  #dateOf(time: string | undefined, latest: number): number | undefined {
    const date = time === undefined ? undefined : readDate(time, latest);
    return date !== undefined && date >= this.since && date <= latest ? date : undefined;
  }
}
