// A line as the store keeps it, and the questions that its users ask.
import { isAtLeast } from "./records/levels.ts";
import type { ParsedLine } from "./records/line.ts";

/** Where and when lines came. */
export interface Origin {
  /** Names their file where there are several. */
  readonly label?: string;
  /** In milliseconds since 1970. */
  readonly time: number;
  /** Set if they were in a file when it was opened. Their errors are counted, but not held. */
  readonly isOld?: boolean;
}

export interface Line extends ParsedLine, Origin {
  /** Counts the lines of a store, from 1. An unfinished line has 0. */
  readonly sequence: number;
  /** How many lines its row stands for, where repeats are counted. */
  readonly repeats: number;
}

/** Whether its row is marked as an error's. */
export function isError({ kind, level }: ParsedLine): boolean {
  return kind !== "frame" && isAtLeast(level, "error");
}

/** Unlike the further lines of an error, this counts as one. */
export function startsError({ kind, level }: ParsedLine): boolean {
  return kind === "record" && isAtLeast(level, "error");
}

/** A stack frame gets no row, unless lines are shown in full. */
export function hasRow({ kind }: ParsedLine, { full }: { readonly full?: boolean }): boolean {
  return kind !== "frame" || Boolean(full);
}

/** The line as it came, after its label. */
export function fullText({ label, text }: Line): string {
  return label === undefined ? text : `${label}: ${text}`;
}

type Saying = ParsedLine & Pick<Origin, "label">;

/** Whether two lines differ in nothing but their headers. */
export function saySame(a: Saying, b: Saying): boolean {
  return (a.record.message || a.text) === (b.record.message || b.text) && a.level === b.level && a.label === b.label &&
    a.record.source === b.record.source && String(a.record.subjects ?? "") === String(b.record.subjects ?? "");
}
