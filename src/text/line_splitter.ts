import { Alarm, type Clock } from "../clock.ts";
import { LineAssembler } from "./assembler.ts";
import { type TextSource, Transcoder } from "./encoding.ts";

/** How long a line with no end yet waits before it is shown. */
const PARTIAL_MS = 200;

export interface LineTarget {
  /** Whole lines, valid only during the call. */
  lines(block: Uint8Array): void;
  /** The unfinished line, which is empty once it has been finished. */
  partial(bytes: Uint8Array): void;
}

/** One input's bytes on their way to being lines. */
export class LineSplitter {
  readonly #assembler: LineAssembler;
  readonly #alarm: Alarm;
  #transcoder: Transcoder;
  #showsPartial = false;

  constructor(private readonly source: TextSource, private readonly target: LineTarget, clock: Clock) {
    this.#transcoder = new Transcoder(source);
    this.#assembler = new LineAssembler((block) => {
      this.hidePartial();
      target.lines(block);
    });
    this.#alarm = new Alarm(clock, () => this.#showPartial());
  }

  get unfinishedBytes(): number {
    return this.#assembler.length;
  }

  /** Prepares to go on with a file whose first bytes are `head`. */
  resume(head: Uint8Array): void {
    this.#transcoder.start(head);
  }

  /** The same, for a start in the middle of a line. */
  joinLate(head: Uint8Array): void {
    this.hidePartial();
    this.resume(head);
    this.#assembler.skipToNextLine();
  }

  push(bytes: Uint8Array): void {
    this.#assembler.push(this.#transcoder.push(bytes));
    // Each whole line starts the wait afresh, or a steady stream would show the chance ends of its reads.
    const isUnfinished = this.#assembler.partial.length > 0 || this.#transcoder.hasPending;
    if (isUnfinished && !this.#alarm.isSet) this.#alarm.set(PARTIAL_MS);
  }

  /** Ends the last line. What is pushed after this is a new text, with an encoding of its own. */
  end(): void {
    this.#alarm.clear();
    this.#assembler.push(this.#transcoder.release());
    this.#assembler.flush();
    this.#transcoder = new Transcoder(this.source);
  }

  /** Takes the unfinished line off the panel until there is more of it. */
  hidePartial(): void {
    this.#alarm.clear();
    if (this.#showsPartial) this.target.partial(new Uint8Array(0));
    this.#showsPartial = false;
  }

  #showPartial(): void {
    this.#assembler.push(this.#transcoder.release());
    this.#showsPartial = true;
    this.target.partial(this.#assembler.partial);
  }
}
