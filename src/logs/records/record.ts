import type { Level } from "./levels.ts";

/** What a line of a log says. */
export interface LogRecord {
  /** Its own time, as it is written. */
  readonly time?: string;
  /** Set if it is JSON, or wraps some. */
  readonly isJson?: boolean;
  /** The level that it states. */
  readonly level?: Level;
  /** What the journal gave it, which holds unless the message shows more. */
  readonly defaultLevel?: Level;
  /** How many equal lines it stands for, where syslog has left those out. */
  readonly repeats?: number;
  /** The service, program or logger that wrote it. */
  readonly source?: string;
  /** What stood in the header and may yet be the message's subject or first number, such as `[sda1]`. */
  readonly subjects?: readonly string[];
  readonly message: string;
  /** The spaces before the message, where they are the writer's own and no header of the writer's precedes them. */
  readonly indent?: number;
}

export function isTracebackHeading({ message }: LogRecord): boolean {
  return message === "Traceback (most recent call last):";
}
