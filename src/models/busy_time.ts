/** A nanosecond, so that waiting exactly the busy time is enough despite rounding. */
const SLACK_MS = 1e-6;

function formatTime(ms: number): string {
  return ms < 1 ? `${Math.ceil(ms * 1000 - SLACK_MS)} µs` : `${Number(ms.toFixed(3))} ms`;
}

/** How long a module is busy. Its status flag and the check for early writes both read this, so they agree. */
export class BusyTime {
  /** The end of what no writer is held to. */
  #uncheckedEndsAt = -Infinity;
  #checked?: { readonly cause: string; readonly ms: number; readonly endsAt: number };

  get endsAt(): number {
    return Math.max(this.#uncheckedEndsAt, this.#checked?.endsAt ?? -Infinity);
  }

  isBusyAt(now: number): boolean {
    return now + SLACK_MS < this.endsAt;
  }

  /** With a cause, a write before the end is too early. */
  start(now: number, ms: number, cause?: string): void {
    const endsAt = now + ms;
    if (ms === 0) return;
    if (cause === undefined) this.#uncheckedEndsAt = Math.max(this.#uncheckedEndsAt, endsAt);
    else if (endsAt > (this.#checked?.endsAt ?? -Infinity)) this.#checked = { cause, ms, endsAt };
  }

  /** What is wrong with a write at this time, if anything. */
  complaintAt(now: number): string | undefined {
    if (!this.#checked || now + SLACK_MS >= this.#checked.endsAt) return undefined;
    const { cause, ms, endsAt } = this.#checked;
    return `${formatTime(endsAt - now)} too early: the module is still busy (${cause}, which takes ${formatTime(ms)})`;
  }

  /** For a reset, and for a driver that has waited by itself. */
  clear(): void {
    this.#uncheckedEndsAt = -Infinity;
    this.#checked = undefined;
  }
}
