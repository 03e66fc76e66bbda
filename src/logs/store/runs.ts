// A command whose output is a log, and the verdict on how it ended.
import type { Clock } from "../../clock.ts";
import { formatElapsed } from "../rows/ages.ts";
import { nameOf } from "./command_name.ts";
import type { Line, Run } from "./line.ts";

export interface Outcome {
  /** As a shell reports it. Nothing if its sender was lost. */
  readonly status?: number;
  readonly signal?: string;
  readonly ms: number;
  /** Set if vfd itself has ended it. */
  readonly wasStopped?: boolean;
}

interface RunDetails extends Partial<Pick<Run, "id" | "job" | "overdueMs" | "isRepeated">> {
  /** How long ago it began. */
  readonly ms?: number;
}

/** So much of a command names it and tells it from others. */
export const COMMAND_CHARACTERS = 2048;

const STOPPED = "stopped after";
const SHELL_STATUSES: Record<number, string> = { 126: "cannot be run", 127: "not found" };

export function newRun(command: string, clock: Clock, details: RunDetails = {}): Run {
  const { id = crypto.randomUUID(), job, overdueMs, isRepeated, ms = 0 } = details;
  const startedAt = Math.max(0, clock.date() - ms);
  return { id, command, name: job ?? nameOf(command), startedAt, began: clock.now() - ms, job, overdueMs, isRepeated };
}

/** Such as `make: failed (2) in 12s`. */
export function verdictText(name: string, { status, signal, ms, wasStopped }: Outcome): string {
  if (status === undefined) return `${name}: lost its sender after ${formatElapsed(ms)}`;
  if (wasStopped) return `${name}: ${STOPPED} ${formatElapsed(ms)}`;
  const cause = signal ? `killed by ${signal}` : SHELL_STATUSES[status];
  const result = status === 0 ? "done" : `failed (${status}${cause ? `, ${cause}` : ""})`;
  return `${name}: ${result} in ${formatElapsed(ms)}`;
}

export function isStopped({ record }: Line): boolean {
  return record.message.startsWith(STOPPED);
}
