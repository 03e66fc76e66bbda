/** A nanosecond, so that waiting exactly the busy time is enough despite rounding. */
export const SLACK_MS = 1e-6;

function formatTime(ms: number): string {
  return ms < 1 ? `${Math.ceil(ms * 1000 - SLACK_MS)} µs` : `${Number(ms.toFixed(3))} ms`;
}

/** Holds whoever writes to a module to the busy times in its datasheet. */
export class BusyWatch {
  /** When the next cycles come. Nothing while they are a driver's of vfd's own, which waits by itself. */
  now?: number;
  #running?: { readonly name: string; readonly ms: number; readonly endsAt: number };

  /** What is wrong with a write that comes now, if anything. */
  get complaint(): string | undefined {
    if (!this.#running || this.now === undefined) return undefined;
    const { name, ms, endsAt } = this.#running;
    if (this.now + SLACK_MS >= endsAt) return undefined;
    return `${formatTime(endsAt - this.now)} too early: the module is still busy (${name}, which takes ${
      formatTime(ms)
    })`;
  }

  start(name: string, ms: number): void {
    const endsAt = (this.now ?? -Infinity) + ms;
    if (endsAt > (this.#running?.endsAt ?? -Infinity)) this.#running = { name, ms, endsAt };
  }

  /** Someone has waited until the module was ready. */
  clear(): void {
    this.#running = undefined;
  }
}
