// The requests of `vfd send --exec`: a run's lines, perhaps over several connections, and then its verdict.
import { LINE_BYTES, SHARE_CONNECTIONS } from "../limits.ts";
import type { Run } from "../logs/store/line.ts";
import { newRun, type Outcome } from "../logs/store/runs.ts";
import { asCount, asObject, asText, ifGiven } from "../untrusted.ts";

/** So much of a command names it and tells it from others. */
export const COMMAND_CHARACTERS = 2048;
const WORD_CHARACTERS = 64;

export interface RunRequest {
  readonly id: string;
  readonly command: string;
  /** How long it has been running. */
  readonly ms: number;
}

/** The text of the run's first error, if any, follows it. */
export interface VerdictRequest extends RunRequest, Outcome {
  /** Set if the sender had to drop lines. */
  readonly hasSkipped: boolean;
}

export function runRequestFrom(data: unknown): RunRequest {
  const { id, command, ms } = asObject(data);
  return { id: asText(id, WORD_CHARACTERS), command: asText(command, COMMAND_CHARACTERS), ms: asCount(ms) };
}

export function verdictRequestFrom(data: unknown): VerdictRequest {
  const { status, signal, hasSkipped } = asObject(data);
  return {
    ...runRequestFrom(data),
    status: asCount(status),
    signal: ifGiven(signal, (name) => asText(name, WORD_CHARACTERS)),
    hasSkipped: hasSkipped === true,
  };
}

/** The most bytes that a line of a log can have. */
export const ERROR_LINE_BYTES = 3 * LINE_BYTES;

/** The runs that have had no verdict yet. Those of senders that have died are forgotten in the end. */
export class SentRuns {
  readonly #byId = new Map<string, Run>();

  /** `date` is the present one. */
  find({ id, command, ms }: RunRequest, date: number): Run {
    const run = this.#byId.get(id) ?? newRun(command, Math.max(0, date - ms));
    this.#byId.set(id, run);
    if (this.#byId.size > SHARE_CONNECTIONS) this.forget(this.#byId.keys().next().value!);
    return run;
  }

  forget(id: string): void {
    this.#byId.delete(id);
  }
}
