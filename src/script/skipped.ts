import { UsageError, VfdError } from "../errors.ts";
import { SKIPPED_MESSAGES } from "../limits.ts";
import type { ScriptError } from "./language/script_error.ts";

/** The statements of a stream that could not run. Each is skipped, so that one bad value does not end a display. */
export class Skipped {
  readonly #reported = new Set<string>();
  #count = 0;

  constructor(private readonly report: (error: VfdError) => void) {}

  /** Throws again what is not the statement's own fault, such as a failed `expect`. */
  readonly skip = (error: ScriptError): void => {
    if (error.exitStatus !== 2) throw error;
    this.#count++;
    const reported = this.#reported;
    if (reported.size > SKIPPED_MESSAGES || reported.has(error.problem)) return;
    const isLast = reported.add(error.problem).size > SKIPPED_MESSAGES;
    this.report(isLast ? new VfdError("more statements are being skipped, and are not reported") : error);
  };

  /** What the run ends with, if anything was skipped. */
  get failure(): UsageError | undefined {
    const count = this.#count;
    return count === 0
      ? undefined
      : new UsageError(`${count} ${count === 1 ? "statement was" : "statements were"} skipped`);
  }
}
