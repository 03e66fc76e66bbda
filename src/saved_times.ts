// A state file has dates, in milliseconds since 1970, where a running display has times on its own clock.

export interface Saving {
  dateOf(time?: number): number | undefined;
}

export interface Restoring {
  /** The present date, and when the file was written. The first is never the earlier. */
  readonly date: number;
  readonly savedAt: number;
  timeOf(date: number): number;
}
