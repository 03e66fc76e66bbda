// The commands whose lines come to a log: which are running, and what may be the cause if one fails.
import { SHARE_CONNECTIONS } from "../../limits.ts";
import { CauseFinder } from "./cause.ts";
import type { Run } from "./line.ts";
import { newRun } from "./runs.ts";

interface SentRun extends Pick<Run, "command" | "job" | "overdueMs"> {
  readonly id: string;
  /** How long it has been running. */
  readonly ms: number;
}

export class RunRegistry {
  /** In the order of their start. */
  readonly running = new Set<Run>();
  /** The latest, by id. */
  readonly #sent = new Map<string, Run>();
  readonly #finders = new WeakMap<Run, CauseFinder>();

  /** A sender's run may come over several connections. `date` is the present one. */
  find(sent: SentRun, date: number): Run {
    const run = this.#sent.get(sent.id) ?? newRun(sent.command, Math.max(0, date - sent.ms), sent);
    this.#sent.set(sent.id, run);
    if (this.#sent.size > SHARE_CONNECTIONS) this.#sent.delete(this.#sent.keys().next().value!);
    return run;
  }

  causeOf(run: Run): CauseFinder {
    if (!this.#finders.has(run)) this.#finders.set(run, new CauseFinder());
    return this.#finders.get(run)!;
  }
}
