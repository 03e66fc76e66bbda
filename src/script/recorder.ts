import { type Cycle, formatCycle, hex } from "../bus.ts";
import type { Display, Sink } from "../display.ts";
import { RECORDING_FORMAT, RECORDING_HEADER } from "./language/parser.ts";

const BYTES_A_LINE = 32;

/** Writes a display's cycles and their timing as a script, in whole lines, as they happen. */
export class Recorder implements Sink {
  #text = "";
  /** The register that the unfinished line writes to, and how many bytes it has. */
  #run?: { register: string; length: number };
  /** Whole microseconds, so that rounding does not add up. */
  #writtenUs?: number;
  #isInBatch = false;

  constructor(private readonly display: Display, private readonly write: (text: string) => void) {
    write(`${RECORDING_HEADER}${RECORDING_FORMAT}\nmodel ${display.model.id}\nreset\n`);
  }

  cycle(cycle: Cycle): void {
    if (!this.#isInBatch) this.#catchUp();
    this.#isInBatch = true;
    if (cycle.type === "write" && this.#run?.register === cycle.register && this.#run.length++ < BYTES_A_LINE) {
      this.#text += ` ${hex(cycle.byte)}`;
      return;
    }
    this.#text += (this.#text && "\n") + formatCycle(cycle);
    this.#run = cycle.type === "write" ? { register: cycle.register, length: 1 } : undefined;
  }

  flush(): void {
    if (this.#text) this.write(`${this.#text}\n`);
    this.#text = "";
    this.#run = undefined;
    this.#isInBatch = false;
  }

  /** Records how long the last glass stayed. */
  end(): void {
    this.#catchUp();
    this.flush();
  }

  #catchUp(): void {
    const nowUs = Math.round(this.display.clock.now() * 1000);
    const us = nowUs - (this.#writtenUs ?? nowUs);
    this.#writtenUs = nowUs;
    if (us > 0) this.#text = `sleep ${us / 1000}ms`;
  }
}
