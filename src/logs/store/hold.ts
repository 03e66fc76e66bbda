import type { Clock } from "../../clock.ts";
import { WAITING_ERRORS } from "../../limits.ts";
import { isSameMessage, type Line } from "./line.ts";

/** How long an error stays if it is the newest, and how long it takes to be read. */
export interface HoldTimes {
  readonly holdMs: number;
  readonly readMs: number;
}

export type TimesIfShown = (line: Line, isCause?: boolean) => HoldTimes | undefined;

export interface HeldError {
  readonly line: Line;
  /** Set if it is why a command failed. */
  readonly isCause?: boolean;
  /** When it goes at the latest, whether or not it has been shown. */
  readonly endsAt?: number;
}

interface Held extends HeldError {
  /** Set while it is on the panel. */
  readonly shown?: HoldTimes & { readonly since: number };
}

/** Keeps errors on the panel, each in its turn. */
export class ErrorHold {
  #held: Held[] = [];

  constructor(private readonly clock: Clock) {}

  /** In order, each with the end of its time if that has begun to run. */
  get all(): HeldError[] {
    return this.#unexpired().map(({ line, isCause, endsAt = Infinity, shown }) => {
      const end = Math.min(endsAt, shown ? shown.since + shown.holdMs : Infinity);
      return { line, isCause, endsAt: end === Infinity ? undefined : end };
    });
  }

  add(error: HeldError): void {
    const { line } = error;
    const unexpired = this.#unexpired();
    // An error that comes again takes the last place in the queue, and not a second one.
    const isAlone = unexpired.length === 1;
    this.#held = unexpired.filter((held, index) => (index === 0 && !isAlone) || !isSameMessage(held.line, line));
    this.#held.push(error);
    if (this.#held.length > 1 + WAITING_ERRORS) this.#held.splice(this.#held[0].shown ? 1 : 0, 1);
  }

  /** The error that must be on the panel now. */
  current(): Line | undefined {
    return this.#unexpired()[0]?.line;
  }

  /** When the current one goes. */
  get endsAt(): number {
    return this.#endOf(this.#held.indexOf(this.#unexpired()[0]));
  }

  /**
   * Starts the time of the errors that can now be read. One that goes out of sight before it could be gets all of its
   * time when it returns. True if anything has changed.
   */
  noteShown(timesIfShown: TimesIfShown): boolean {
    const now = this.clock.now();
    const before = this.#unexpired();
    this.#held = before.map((held) => {
      const times = timesIfShown(held.line, held.isCause);
      if (times) return { ...held, shown: { ...times, since: held.shown?.since ?? now } };
      return held.shown && now < held.shown.since + held.shown.readMs ? { ...held, shown: undefined } : held;
    });
    return this.#held.some(({ shown }, index) => shown?.since !== before[index].shown?.since);
  }

  letGo(error: Line): void {
    this.#held = this.#unexpired().filter(({ line }) => line !== error);
  }

  /** Lets go of the errors of all runs of a command. */
  letCommandGo(command: string): void {
    this.#held = this.#unexpired().filter(({ line }) => line.run?.command !== command);
  }

  keepOnlyCauses(): void {
    this.#held = this.#unexpired().filter(({ isCause }) => isCause);
  }

  #endOf(index: number): number {
    const { shown, endsAt = Infinity } = this.#held[index] ?? {};
    if (!shown) return endsAt;
    const isLast = index === this.#held.length - 1;
    return Math.min(endsAt, shown.since + Math.min(shown.holdMs, isLast ? Infinity : shown.readMs));
  }

  #unexpired(): Held[] {
    const now = this.clock.now();
    return this.#held.filter((_, index) => now < this.#endOf(index));
  }
}
