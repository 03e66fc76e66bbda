import { parseRecord } from "./formats.ts";
import { isAtLeast } from "./levels.ts";
import type { Fields } from "./record.ts";

/** A cleaned line of a log. It is parsed only if someone looks at it. */
export class Line {
  /** Its rank in the history, once it is there. */
  serial = 0;
  #fields?: Fields;

  /** The label names its file where there are several. */
  constructor(readonly text: string, readonly label?: string) {}

  get fields(): Fields {
    return this.#fields ??= parseRecord(this.text);
  }

  get isError(): boolean {
    return isAtLeast(this.fields.level, "error");
  }

  /** The line as it is, after its label. */
  get full(): string {
    return this.#labelled(this.text);
  }

  /** What matters of it on a narrow panel. */
  get brief(): string {
    const { source, message } = this.fields;
    return this.#labelled(source ? `${source}: ${message}` : message);
  }

  #labelled(text: string): string {
    return this.label === undefined ? text : `${this.label}: ${text}`;
  }
}
