import { parseRecord } from "./formats.ts";
import { isAtLeast } from "./levels.ts";
import type { LogRecord } from "./record.ts";

/** A cleaned line of a log. It is parsed only if someone looks at it. */
export class Line {
  /** Its rank in the history, once it is there. */
  serial = 0;
  #record?: LogRecord;

  /** The label names its file where there are several. */
  constructor(readonly text: string, readonly label?: string) {}

  get record(): LogRecord {
    return this.#record ??= parseRecord(this.text);
  }

  get isError(): boolean {
    return isAtLeast(this.record.level, "error");
  }

  /** The line as it is, after its label. */
  get full(): string {
    return this.#labelled(this.text);
  }

  /** What matters of it on a narrow panel. */
  get brief(): string {
    const { source, message } = this.record;
    return this.#labelled(source ? `${source}: ${message}` : message);
  }

  #labelled(text: string): string {
    return this.label === undefined ? text : `${this.label}: ${text}`;
  }
}
