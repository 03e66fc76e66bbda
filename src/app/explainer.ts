import { type Cycle, formatCycle } from "../bus.ts";
import type { Display, Sink } from "../display.ts";

/** Says what each cycle means, from the same table that is about to execute it. */
export class Explainer implements Sink {
  #lines: string[] = [];
  #writing: Promise<void> = Promise.resolve();

  constructor(private readonly display: Display, private readonly write: (lines: string[]) => Promise<void> | void) {}

  cycle(cycle: Cycle): void {
    this.#lines.push(`${formatCycle(cycle)}  ${this.display.emulator.explain(cycle)}`);
  }

  flush(): void {
    const lines = this.#lines.splice(0);
    if (lines.length > 0) this.#writing = this.#writing.then(() => this.write(lines));
  }

  ready(): Promise<void> {
    return this.#writing;
  }
}
