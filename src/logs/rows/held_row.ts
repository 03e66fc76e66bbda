// Which of the store's problems has the held row. Each keeps it until it has been read, and then the next has it.
import type { Line } from "../store/line.ts";

export class HeldRow {
  #turn?: { readonly line: Line; readonly endsAt: number };
  readonly #seen = new WeakSet<Line>();

  current(problems: readonly Line[], now: number): Line | undefined {
    const turn = this.#turn;
    if (!turn || (now < turn.endsAt && problems.includes(turn.line))) return turn?.line ?? problems[0];
    // The log's errors share one place in the order, and each job has its own.
    return problems[problems.findIndex(({ job }) => job === turn.line.job) + 1] ?? problems[0];
  }

  /** True only the first time for each. */
  takeIfNew(line: Line): boolean {
    const isNew = !this.#seen.has(line);
    this.#seen.add(line);
    return isNew;
  }

  /** Gives when it has been read. */
  noteShown(line: Line, readMs: number, now: number): number {
    if (this.#turn?.line !== line || this.#turn.endsAt === Infinity) this.#turn = { line, endsAt: now + readMs };
    return this.#turn.endsAt;
  }

  /** One that goes out of sight unread has the row again when it returns. */
  noteCovered(now: number): void {
    if (this.#turn && now < this.#turn.endsAt) this.#turn = { ...this.#turn, endsAt: Infinity };
  }
}
