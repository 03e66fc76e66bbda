import { parseRecord } from "./formats.ts";
import { isAtLeast, type Level } from "./levels.ts";
import { levelInText } from "./phrases.ts";
import type { LogRecord } from "./record.ts";
import { readFrame, type TraceState } from "./traces.ts";

/** A cleaned line of a log. */
export class Line {
  /** Names its file where there are several. */
  readonly label?: string;
  /** Its rank in the history, once it is there. */
  serial = 0;
  /** Whether what it is can depend on the lines above it. */
  readonly isDependent: boolean = false;
  /** Set on a stack frame: the line that it belongs to. */
  readonly owner?: Line;
  /** Set on an indented line: the level that the record above it stated. */
  readonly #inherited?: Level;
  readonly #trace?: TraceState;
  #text: string;
  #record?: LogRecord;
  #level?: Level | null = null;

  /** `above` is the line before it in the same input. One that is known to stand alone need not be parsed yet. */
  constructor(
    text: string,
    { label, above, standsAlone }: { label?: string; above?: Line; standsAlone?: boolean } = {},
  ) {
    this.#text = text;
    this.label = label;
    if (standsAlone) return;
    const { record } = this;
    this.isDependent = Boolean(record.indent) || readFrame(record, "any") !== undefined;
    if (!this.isDependent) return;
    this.#trace = readFrame(record, above && above.#trace);
    if (!above) return;
    const owner = above.owner ?? above;
    if (this.#trace) this.owner = owner;
    else if (record.indent && (record.source ?? owner.record.source) === owner.record.source) {
      this.#inherited = owner.#inherited ?? owner.record.level;
    }
  }

  get text(): string {
    return this.#text;
  }

  get record(): LogRecord {
    return this.#record ??= parseRecord(this.#text);
  }

  /** Whether it takes its level from the record above. */
  get isContinuation(): boolean {
    return this.owner !== undefined || this.#inherited !== undefined;
  }

  get level(): Level | undefined {
    if (this.#level !== null) return this.#level;
    const { owner, record } = this;
    return this.#level = owner ? owner.level : this.#inherited ?? record.level ?? levelInText(record.message);
  }

  get isError(): boolean {
    return !this.owner && isAtLeast(this.level, "error");
  }

  /** The line as it is, after its label. */
  get full(): string {
    return this.label === undefined ? this.#text : `${this.label}: ${this.#text}`;
  }

  /** A slice of a string keeps the whole of it alive, so a line that is to be kept takes a copy. */
  detach(): this {
    this.#text = (" " + this.#text).slice(1);
    this.#record = undefined;
    return this;
  }
}
