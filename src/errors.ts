import { DIFFERENT_MESSAGES } from "./limits.ts";

/** A failure that the user can act on: the message names the cause, and the hint the cure. */
export class VfdError extends Error {
  readonly exitStatus: number = 1;

  constructor(message: string, readonly hint?: string) {
    super(message);
  }
}

/** A wrong call, or a script that does not parse. */
export class UsageError extends VfdError {
  override readonly exitStatus: number = 2;
}

/** Any other error is a bug, and is reported as one. */
export function asVfdError(error: unknown): VfdError {
  if (error instanceof VfdError) return error;
  return new VfdError(`internal error: ${error instanceof Error ? error.message : error}`, "This is a bug in vfd.");
}

/** For a `catch` that is meant for trouble outside vfd. */
export function rethrowBug(error: unknown): asserts error is VfdError {
  if (!(error instanceof VfdError)) throw error;
}

/** Makes foreign text safe to print: nothing is left that a terminal would act on. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\p{Bidi_Control}\u2028\u2029]/gu, (found) => found === "\t" ? " " : "?");
}

/** Joins choices as `a, b or c`. */
export function listChoices(choices: readonly (string | number)[]): string {
  return choices.length < 2 ? choices.join("") : `${choices.slice(0, -1).join(", ")} or ${choices.at(-1)}`;
}

export type Say = (message: string, hint?: string) => void;

/** Gives what says each message only the first time, and nothing once it has said a great many. */
export function eachOnce(say: Say): Say {
  const said = new Set<string>();
  return (message, hint) => {
    if (said.has(message) || said.size === DIFFERENT_MESSAGES) return;
    said.add(message);
    say(message, hint);
  };
}
