// The operating system's errors in plain words.
import { VfdError } from "../errors.ts";

const CAUSES: Record<string, string> = {
  ENOENT: "no such file or directory",
  EACCES: "permission denied",
  EPERM: "permission denied",
  EISDIR: "it is a directory",
  ENOTDIR: "part of the path is not a directory",
  ENOSPC: "no space left on the device",
  EBUSY: "it is busy",
};

const BUGS = [TypeError, RangeError, ReferenceError, SyntaxError];

export function codeOf(error: unknown): string | undefined {
  return (error as { code?: string } | undefined)?.code;
}

export function causeOf(error: unknown): string {
  const text = error instanceof Error ? error.message : String(error);
  // Deno appends the error's number and the call that failed.
  return CAUSES[codeOf(error) ?? ""] ??
    text.replace(/ \(os error \d+\).*/s, "").replace(/^\w(?=[a-z])/, (first) => first.toLowerCase());
}

/** `action` completes "cannot ...". The hints are by error code. A bug is thrown on as it is. */
export function cannot(action: string, error: unknown, hints: Record<string, string> = {}): VfdError {
  if (error instanceof VfdError) return error;
  if (!codeOf(error) && BUGS.some((kind) => error instanceof kind)) throw error;
  return new VfdError(`cannot ${action}: ${causeOf(error)}`, hints[codeOf(error) ?? ""]);
}

/** The result, or nothing if it throws: for questions where any failure means "no". */
export function attempt<T>(task: () => T): T | undefined {
  try {
    return task();
  } catch {
    return undefined;
  }
}

export function succeeds(task: () => void): boolean {
  try {
    task();
    return true;
  } catch {
    return false;
  }
}

/** It passes through the code that reads the input, which must not take it for trouble of its own. */
export class OutputError extends VfdError {}

/** Whoever was reading the output has gone, which is a reason to stop and nothing to report. */
export class ClosedPipe extends OutputError {}
