// A command whose output is a log, and the verdict on how it ended.
import { NAME_CHARACTERS } from "../../limits.ts";
import { cleanLine } from "../../text/clean.ts";
import { formatElapsed } from "../rows/ages.ts";
import type { Run } from "./line.ts";

export interface Outcome {
  /** As a shell reports it. */
  readonly status: number;
  readonly signal?: string;
  readonly ms: number;
}

/** So much of a command names it and tells it from others. */
export const COMMAND_CHARACTERS = 2048;

const SHELL_STATUSES: Record<number, string> = { 126: "cannot be run", 127: "not found" };

const WORD = String.raw`(?:[^\s'"\\;&|<>()]|\\.|'[^']*'|"[^"]*")`;
/** Brackets and assignments, which may hold secrets, come before the first word. */
const FIRST_WORD = new RegExp(String.raw`^(?:[\s(]|[{!]\s|[A-Za-z_]\w*=${WORD}*[\s;])*(${WORD}+)`);

/** The base name of the first word. */
export function nameOf(command: string): string {
  const word = FIRST_WORD.exec(command)?.[1] ?? "";
  const path = word.replace(/\\(.)|'([^']*)'|"([^"]*)"/g, "$1$2$3");
  return cleanLine(path.replace(/^.*\/(?=.)|=.*/gs, "")).slice(0, 2 * NAME_CHARACTERS).toWellFormed() || "sh";
}

/** `date` is when it began. */
export function newRun(command: string, date: number): Run {
  return { command, name: nameOf(command), startedAt: date };
}

/** Such as `make: failed (2) in 12s`. */
export function verdictText(name: string, { status, signal, ms }: Outcome): string {
  const cause = signal ? `killed by ${signal}` : SHELL_STATUSES[status];
  const result = status === 0 ? "done" : `failed (${status}${cause ? `, ${cause}` : ""})`;
  return `${name}: ${result} in ${formatElapsed(ms)}`;
}
