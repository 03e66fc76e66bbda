import { printable, VfdError } from "../../errors.ts";

/** Where a statement stands. */
export interface Location {
  readonly file: string;
  /** Both from 1. */
  readonly line: number;
  readonly column: number;
  readonly text: string;
}

const SHOWN_CHARACTERS = 100;

/** The line, cut around the column if it is long, with a caret under it. */
function excerpt({ text, column }: Location): string[] {
  const start = Math.max(0, column - SHOWN_CHARACTERS / 2);
  const shown = printable(text.slice(start, start + SHOWN_CHARACTERS));
  return [shown, "^".padStart([...text.slice(start, column - 1)].length + 1)];
}

/** An error that shows its line. The status is 2 for a script that cannot run, and 1 for one that fails. */
export class ScriptError extends VfdError {
  readonly line: number;

  constructor(location: Location, readonly problem: string, hint?: string, override readonly exitStatus: number = 2) {
    super(
      `${location.file}:${location.line}:${location.column}: ${problem}`,
      [...excerpt(location), ...hint ? [hint] : []].join("\n"),
    );
    this.line = location.line;
  }
}

/** A video that fails after some of it was shown, which is still worth printing and saving. */
export class BrokenVideo extends ScriptError {
  override readonly exitStatus = 1;
}

/** Hears of a statement that cannot run. If it returns, the script goes on with the next. */
export type OnError = (error: ScriptError) => void;

/** Throws the error, unless it is a statement's and there is someone to hear of it. */
export function passOn(error: unknown, onError: OnError | undefined): void {
  if (!onError || !(error instanceof ScriptError)) throw error;
  onError(error);
}
