// Whatever is opened registers its own closing here. All of it is closed in reverse order, under one deadline.
import { Alarm, type Clock } from "../clock.ts";
import { SHUTDOWN_MS } from "../limits.ts";
import { realClock } from "./real_clock.ts";

/** What each closing still gets when another has used up the deadline, and what it gets after `hurry`. */
const GRACE_MS = { usual: 1000, hurried: 50 };

export class Cleanup {
  #stack?: AsyncDisposableStack;
  #deadline = Infinity;
  #pace: keyof typeof GRACE_MS = "usual";
  #wait?: { readonly since: number; giveUp(): void };
  readonly #alarm: Alarm;
  #onError?: (error: unknown) => void;

  constructor(private readonly clock: Clock) {
    this.#alarm = new Alarm(clock, () => this.#wait?.giveUp());
  }

  /** A closing that is overdue is left behind, unless it limits its own waits. */
  defer(close: () => unknown, { hasOwnDeadline = false } = {}): void {
    (this.#stack ??= new AsyncDisposableStack()).defer(async () => {
      const closing = Promise.try(close).catch(this.#onError);
      await (hasOwnDeadline ? closing : this.waitFor(closing));
    });
  }

  /** Waits for a task, or until it is overdue. One at a time. */
  waitFor(task: Promise<unknown> | undefined): Promise<unknown> {
    return new Promise((resolve, reject) => {
      this.#wait = { since: this.clock.now(), giveUp: () => resolve(undefined) };
      this.#moveDeadline(this.#deadline);
      Promise.resolve(task).then(resolve, reject);
    });
  }

  /** Until this is called nobody has asked for the end, and a slow reader may take its time. */
  startDeadline(): void {
    this.#moveDeadline(Math.min(this.#deadline, this.clock.now() + SHUTDOWN_MS));
  }

  /** For long work of vfd's own, each time that it has got further. */
  extendDeadline(): void {
    if (this.#pace === "usual") this.#moveDeadline(Math.max(this.#deadline, this.clock.now() + SHUTDOWN_MS));
  }

  hurry(): void {
    this.#pace = "hurried";
    this.#moveDeadline(-Infinity);
  }

  /** Closes everything, with whatever is opened meanwhile. One closing's failure does not stop the others. */
  async close(onError: (error: unknown) => void): Promise<void> {
    this.#onError = onError;
    for (let stack; (stack = this.#stack);) {
      this.#stack = undefined;
      await stack.disposeAsync();
    }
  }

  #moveDeadline(deadline: number): void {
    this.#deadline = deadline;
    if (!this.#wait || deadline === Infinity) return;
    this.#alarm.set(Math.max(deadline, this.#wait.since + GRACE_MS[this.#pace]) - this.clock.now());
  }
}

export const cleanup = new Cleanup(realClock);
