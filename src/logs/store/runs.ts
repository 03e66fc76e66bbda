// A command whose output is a log, and the verdict on how it ended.
import { formatElapsed } from "../rows/ages.ts";
import { nameOf } from "./command_name.ts";
import type { Run } from "./line.ts";

export interface Outcome {
  /** As a shell reports it. */
  readonly status: number;
  readonly signal?: string;
  readonly ms: number;
  /** Set if vfd itself has ended it. */
  readonly wasStopped?: boolean;
}

/** So much of a command names it and tells it from others. */
export const COMMAND_CHARACTERS = 2048;

const SHELL_STATUSES: Record<number, string> = { 126: "cannot be run", 127: "not found" };

/** `date` is when it began. */
export function newRun(command: string, date: number, { job, overdueMs }: Pick<Run, "job" | "overdueMs"> = {}): Run {
  return { command, name: job ?? nameOf(command), startedAt: date, job, overdueMs };
}

export function hasFailed({ status, wasStopped }: Outcome): boolean {
  return status !== 0 && !wasStopped;
}

/** Such as `make: failed (2) in 12s`. */
export function verdictText(name: string, { status, signal, ms, wasStopped }: Outcome): string {
  if (wasStopped) return `${name}: stopped after ${formatElapsed(ms)}`;
  const cause = signal ? `killed by ${signal}` : SHELL_STATUSES[status];
  const result = status === 0 ? "done" : `failed (${status}${cause ? `, ${cause}` : ""})`;
  return `${name}: ${result} in ${formatElapsed(ms)}`;
}
