import { parseRecord } from "./formats.ts";
import { isAtLeast, type Level } from "./levels.ts";
import { levelInText } from "./phrases.ts";
import type { LogRecord } from "./record.ts";
import { readFrame, type TraceState } from "./traces.ts";

const TIME_OF_DAY = /\d\d:\d\d:\d\d(?:[.,]\d+)?/;

/** A slice of a string keeps the whole of it alive. A copy does not. */
export function copyOf(slice: string): string {
  return (" " + slice).slice(1);
}

/** A cleaned line of a log. */
export class Line {
  /** Names its file where there are several. */
  readonly label?: string;
  /** When it came, on the display's clock. */
  readonly arrivedAt: number;
  /** How many lines its row stands for, where repeats are counted. */
  repeats = 1;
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
  #said?: string;
  #level?: Level | null = null;

  /** `above` is the line before it in the same input. One that is known to stand alone need not be parsed yet. */
  constructor(
    text: string,
    { label, above, standsAlone, arrivedAt = 0 }: {
      label?: string;
      above?: Line;
      standsAlone?: boolean;
      arrivedAt?: number;
    } = {},
  ) {
    this.#text = text;
    this.label = label;
    this.arrivedAt = arrivedAt;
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

  /** Unlike the further lines of an error, this counts as one. */
  get startsError(): boolean {
    return !this.isContinuation && this.isError;
  }

  /** Whether the two differ in nothing but their headers. */
  saysSameAs(other: Line): boolean {
    if (this.label !== other.label) return false;
    if (this.#text === other.#text && !this.isDependent) return true;
    if (this.#differsInTimeFrom(other)) [other.#said, other.#level] = [this.#saying(), this.level];
    return this.#saying() === other.#saying() && this.level === other.level;
  }

  /** The line as it is, after its label. */
  get full(): string {
    return this.label === undefined ? this.#text : `${this.label}: ${this.#text}`;
  }

  /** Lets go of all that a line which is to be kept can do without. */
  detach(): this {
    this.#text = copyOf(this.#text);
    if (this.#record) this.#level = this.level;
    this.#record = undefined;
    return this;
  }

  /** Whether only the time in the header differs, which spares parsing each repeat in a flood. */
  #differsInTimeFrom(other: Line): boolean {
    if (this.isDependent || other.isDependent || other.#said !== undefined) return false;
    const [time] = TIME_OF_DAY.exec(this.#text) ?? [];
    return time !== undefined && !this.#saying().includes(time.slice(0, "00:00:00".length)) &&
      this.#text.replace(TIME_OF_DAY, "\n") === other.#text.replace(TIME_OF_DAY, "\n");
  }

  #saying(): string {
    if (this.#said !== undefined) return this.#said;
    const { source, subjects, message } = this.record;
    return this.#said = [source, subjects, message || this.#text].join("\n");
  }
}
