import type { Level } from "./levels.ts";

/** What a line of a log says. */
export interface LogRecord {
  readonly time?: string;
  readonly level?: Level;
  readonly source?: string;
  readonly message: string;
}
