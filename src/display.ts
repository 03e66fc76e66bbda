// The middle of the road: every source sends its cycles here, and every sink hears of them from here.
import { type Carries, CARRIES_ALL, type Cycle, data } from "./bus.ts";
import { Alarm, type Clock } from "./clock.ts";
import { READS_KEPT } from "./limits.ts";
import type { Screen } from "./models/content.ts";
import { Interpreter } from "./models/emulator_core.ts";
import { type Glass, isSameGlass } from "./models/glass.ts";
import type { Module } from "./models/model.ts";
import { planInitialise, planRestore, planScreen } from "./models/planner.ts";

export interface Sink {
  /** Hears of a cycle just before the emulator runs it. */
  cycle?(cycle: Cycle): void;
  /** Hears that a run of cycles is over, and the glass may have changed. */
  flush?(): void;
  /** Resolves when it can take more without falling behind. */
  ready?(): Promise<void> | undefined;
}

export interface DisplayOptions {
  readonly clock: Clock;
  readonly carries?: Carries;
  /** Blanks the display when its picture has not changed for this long. */
  readonly idleOffMs?: number;
  readonly onMisuse?: (message: string) => void;
}

export class Display {
  readonly clock: Clock;
  readonly carries: Carries;
  readonly emulator: Interpreter;
  /** The bytes that the latest reads returned. */
  readonly reads: number[] = [];
  /** Who drew last, so that a source can tell when the glass is no longer as it left it. */
  author?: object;
  /** Words for a place in the input, such as `demo.vfd:12`. */
  locate?: (place: number) => string;
  readonly #sinks: Sink[] = [];
  readonly #idleOffMs: number;
  readonly #idleAlarm: Alarm;
  #lastPicture?: Glass;
  /** While the display is blanked, this takes the cycles in its place and shows when the picture changes. */
  #understudy?: Interpreter;
  #isClosed = false;

  constructor(readonly module: Module, options: DisplayOptions) {
    this.clock = options.clock;
    this.carries = options.carries ?? CARRIES_ALL;
    this.emulator = new Interpreter(
      module,
      ({ message, place }) => options.onMisuse?.(this.locate ? `${this.locate(place)}: ${message}` : message),
    );
    this.#idleOffMs = options.idleOffMs ?? 0;
    this.#idleAlarm = new Alarm(this.clock, () => this.#blank());
  }

  get isBlanked(): boolean {
    return this.#understudy !== undefined;
  }

  attach(sink: Sink): void {
    this.#sinks.push(sink);
  }

  glass(): Glass {
    return this.emulator.glass();
  }

  /** The glass as the sources have drawn it, even while it is blanked. */
  picture(): Glass {
    return this.#target.glass();
  }

  /** Sources wait for this before they draw, which is how a flood is thinned ahead of the driver. */
  async ready(): Promise<void> {
    for (const sink of this.#sinks) await sink.ready?.();
  }

  initialise(): void {
    this.send(planInitialise(this.#target, this.carries));
  }

  show(screen: Screen): void {
    const cycles = planScreen(this.#target, screen, this.carries);
    if (cycles.length > 0) this.send(cycles);
  }

  send(cycles: readonly Cycle[]): void {
    this.batch((execute) => cycles.forEach(execute));
  }

  /** Writes bytes to the data register, counting each as a place in the input. */
  sendData(bytes: Uint8Array): void {
    this.batch((execute) => {
      if (!this.#understudy && !this.#sinks.some((sink) => sink.cycle)) return this.emulator.writeData(bytes);
      for (const byte of bytes) {
        this.emulator.place++;
        execute(data(byte));
      }
    });
  }

  /** Runs many cycles as one change of the glass. */
  batch(source: (execute: (cycle: Cycle) => void) => void): void {
    if (this.#isClosed) return;
    const understudy = this.#understudy;
    this.#target.now = this.clock.now();
    source((cycle) => this.#keep(understudy ? understudy.execute(cycle) : this.#execute(cycle)));
    if (!understudy) this.#flush();
    if (this.#idleOffMs > 0) this.#watchForChange();
  }

  /** Takes no more cycles, and reports what the end of input leaves wrong. */
  close(): void {
    this.#isClosed = true;
    this.#idleAlarm.clear();
    this.emulator.end();
  }

  get #target(): Interpreter {
    return this.#understudy ?? this.emulator;
  }

  #execute(cycle: Cycle): number | undefined {
    for (const sink of this.#sinks) sink.cycle?.(cycle);
    return this.emulator.execute(cycle);
  }

  #flush(): void {
    for (const sink of this.#sinks) sink.flush?.();
  }

  #keep(read: number | undefined): void {
    if (read === undefined) return;
    if (this.reads.length === READS_KEPT) this.reads.splice(0, READS_KEPT / 2);
    this.reads.push(read);
  }

  #watchForChange(): void {
    const picture = this.picture();
    if (this.#lastPicture && isSameGlass(picture, this.#lastPicture)) return;
    this.#lastPicture = picture;
    this.#idleAlarm.set(this.#idleOffMs);
    const understudy = this.#understudy;
    this.#understudy = undefined;
    if (understudy) this.#sendOwn(planRestore(understudy, this.carries));
  }

  #blank(): void {
    this.#understudy = this.emulator.copy();
    this.#sendOwn(planScreen(this.emulator, { rows: [], off: true }, this.carries));
  }

  #sendOwn(cycles: Cycle[]): void {
    this.emulator.now = this.clock.now();
    for (const cycle of cycles) this.#execute(cycle);
    this.#flush();
  }
}
