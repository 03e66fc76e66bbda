import type { Level } from "../levels.ts";

/** A fixed form of words that reports trouble. */
export interface Phrase {
  /** If left out, it is an error. */
  readonly level?: Level;
  /** The source of a regular expression. */
  readonly pattern: string;
  /** A line that must match it, and one that comes close and must not. */
  readonly sample: string;
  readonly nearMiss: string;
}

/** The start of the message, or of what follows a program's name. */
export const START = String.raw`(?:^|: |\] )`;
