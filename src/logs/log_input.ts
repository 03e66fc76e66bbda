import type { Clock } from "../clock.ts";
import type { TextSource } from "../text/encoding.ts";
import { LineSplitter, type LineTarget } from "../text/line_splitter.ts";
import type { Dating, ParserOptions } from "./log_parser.ts";
import type { Pacer } from "./pacer.ts";
import type { InputQueue } from "./queue.ts";
import type { Origin } from "./store/line.ts";

export const SKIP_WARNING = "the lines came faster than the display could read them, so it has skipped some";

export interface LogInputOptions extends ParserOptions, Pick<Origin, "run" | "isPlaced" | "mayReplay"> {
  /** Asked as lines come, since other files may come and go. */
  label?(): string | undefined;
  /** While it gives anything, the input is what a file already held. */
  dating?(): Dating | undefined;
  /** Hears that some of its lines were skipped. */
  onSkip?(): void;
}

/** One input of a log. */
export class LogInput extends LineSplitter {
  constructor(
    source: TextSource,
    target: LineTarget,
    clock: Clock,
    readonly queue: InputQueue,
    readonly pacer?: Pacer,
  ) {
    super(source, target, clock);
  }

  /** A producer waits for this between reads. It is held up only by a filter or a pace. */
  ready(): Promise<void> | undefined {
    return this.pacer ? this.stored() : this.queue.ready();
  }

  /** Resolves once its lines so far are in the store. */
  async stored(): Promise<void> {
    await this.queue.drained();
    await this.pacer?.playing;
  }
}
