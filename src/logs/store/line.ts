// A line as the store keeps it, and the questions that its users ask.
import { isAtLeast, type Level } from "../records/levels.ts";
import type { ParsedLine } from "../records/parsed_line.ts";
import { isTracebackHeading } from "../records/record.ts";

/** One run of a command, for `--exec`. */
export interface Run {
  readonly id: string;
  readonly command: string;
  readonly name: string;
  /** When it started: as a date, and on the display's clock, which tells the order of runs even if the date is set. */
  readonly startedAt: number;
  readonly began: number;
  /** The name under which its result is kept, and how soon after its end another run must have ended. 0 is never. */
  readonly job?: string;
  readonly overdueMs?: number;
  /** Set under `--every`, where its first lines are one picture. */
  readonly isRepeated?: boolean;
}

/** Where and when lines came. */
export interface Origin {
  /** Names their file where there are several. */
  readonly label?: string;
  /** In milliseconds since 1970: when they arrived, or the last change of the file that held them. */
  readonly time: number;
  /** Set if they were in a file when it was opened. Their errors are counted, but are no news. */
  readonly isOld?: boolean;
  /** Set on the errors that a state file has brought back. */
  readonly isRestored?: boolean;
  readonly run?: Run;
  /** Set if they are from a file, and so known by their place in it. */
  readonly isPlaced?: boolean;
  /** Set if they may have been given before a restart too. */
  readonly mayReplay?: boolean;
}

/**
 * vfd adds an `alert` for what has no row, such as an alert's text, and a `verdict` on each command. A `cause` repeats as
 * an error a line that has turned out to be why a command failed.
 */
export const KINDS = ["record", "continuation", "trace", "frame", "alert", "verdict", "cause"] as const;

export const UNNAMED_ALERT = "(a picture)";

export interface Entry extends Omit<ParsedLine, "kind"> {
  readonly kind: typeof KINDS[number];
}

export interface Line extends Entry, Origin {
  /** Counts the lines of a store, from 1. An unfinished line has 0. */
  readonly sequence: number;
  /** How many lines its row stands for, where repeats are counted. */
  readonly repeats: number;
}

/** Whether its row is marked as an error's. */
export function isError({ kind, level }: Entry): boolean {
  return kind !== "frame" && isAtLeast(level, "error");
}

export function startsRecord({ kind }: Entry): boolean {
  return kind !== "frame" && kind !== "continuation" && kind !== "trace";
}

/** Unlike the further lines of an error, this counts as one. */
export function startsError(entry: Entry): boolean {
  return startsRecord(entry) && isAtLeast(entry.level, "error");
}

/** It says more than the start of its record does, and so stands for the whole error. */
export function isException({ kind, record, level }: Entry): boolean {
  return kind === "trace" && !isTracebackHeading(record) && isAtLeast(level, "error");
}

export function isFromSameInput(a: Origin, b: Origin): boolean {
  return a.label === b.label && a.run?.command === b.run?.command;
}

/** Whether the panel must draw attention to it. */
export function isNewError(line: Line): boolean {
  return line.kind !== "alert" && !line.isOld && startsError(line);
}

/** A stack frame gets no row, unless lines are shown in full. An alert has had the whole glass. */
export function hasRow({ kind }: Entry, { full }: { readonly full?: boolean }): boolean {
  return kind === "frame" ? Boolean(full) : kind !== "alert";
}

/** The line as it came, after its label. */
export function fullText({ label, text }: Line): string {
  return label === undefined ? text : `${label}: ${text}`;
}

type LabelledEntry = Entry & Pick<Origin, "label">;

/** Whether two lines differ in nothing but their headers. */
export function isSameMessage(a: LabelledEntry, b: LabelledEntry): boolean {
  return (a.record.message || a.text) === (b.record.message || b.text) && a.level === b.level && a.label === b.label &&
    a.record.source === b.record.source && String(a.record.subjects ?? "") === String(b.record.subjects ?? "");
}

export function alertEntry(text: string, level: Level = "error"): Entry {
  return { text, record: { message: text }, kind: "alert", level };
}

export function verdictEntry(text: string, level?: Level): Entry {
  const end = text.lastIndexOf(": ");
  const record = end < 0 ? { message: text } : { source: text.slice(0, end), message: text.slice(end + 2) };
  return { text, record, kind: "verdict", level };
}

/** Whether its row takes the place of the one before, which says the same. */
export function isRepeat({ repeats, record }: Line): boolean {
  return repeats > (record.repeats ?? 1);
}

export function lineOf(entry: Entry, origin: Origin, sequence = 0, repeats = entry.record.repeats ?? 1): Line {
  const { text, record, kind, level, percent, clearsGlass } = entry;
  const { label, isOld, isRestored, run, isPlaced } = origin;
  // A machine with no clock, east of Greenwich, starts before 1970. A viewer would refuse such a time.
  const time = Math.max(0, entry.writtenAt ?? origin.time);
  return {
    text,
    record,
    kind,
    level,
    percent,
    clearsGlass,
    label,
    time,
    isOld,
    isRestored,
    run,
    isPlaced,
    sequence,
    repeats,
  };
}

/** A line as a state file brings it back. */
export function restoredLine(line: Line, sequence = 0): Line {
  return { ...line, sequence, isOld: true, isRestored: true };
}
