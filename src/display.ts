// The middle of the road: every source sends its cycles here, and every sink hears of them from here.
import { type Carries, CARRIES_ALL, type Cycle, data } from "./bus.ts";
import { Alarm, type Clock } from "./clock.ts";
import { ANIMATION_MS, READS_KEPT } from "./limits.ts";
import type { Content } from "./models/content.ts";
import { EmulatorCore } from "./models/emulator_core.ts";
import { type Glass, isSameGlass } from "./models/glass.ts";
import type { ModelSpec } from "./models/model.ts";
import { planContent, planInitialise, planRestore } from "./models/planner.ts";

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
  /** Blanks the display when its glass has not changed for this long. */
  readonly idleOffMs?: number;
  readonly onMisuse?: (message: string) => void;
}

export class Display {
  readonly clock: Clock;
  readonly carries: Carries;
  readonly emulator: EmulatorCore;
  /** The bytes that the latest reads returned. */
  readonly reads: number[] = [];
  /** Who drew last, so that a source can tell when the glass is no longer as it left it. */
  author?: object;
  /** Words for a location in the input, such as `demo.vfd:12`. */
  locate?: (location: number) => string;
  readonly #sinks: Sink[] = [];
  readonly #idleOffMs: number;
  readonly #idleAlarm: Alarm;
  readonly #moveAlarm: Alarm;
  #lastGlass?: Glass;
  /** While the display is blanked, this takes the cycles in its place and shows when the glass changes. */
  #unblanked?: EmulatorCore;
  #isClosed = false;

  constructor(readonly model: ModelSpec, options: DisplayOptions) {
    this.clock = options.clock;
    this.carries = options.carries ?? CARRIES_ALL;
    this.emulator = new EmulatorCore(
      model,
      ({ message, location }) => options.onMisuse?.(this.locate ? `${this.locate(location)}: ${message}` : message),
    );
    this.#idleOffMs = options.idleOffMs ?? 0;
    this.#idleAlarm = new Alarm(this.clock, () => this.#blank());
    this.#moveAlarm = new Alarm(this.clock, () => this.batch(() => {}));
  }

  get isBlanked(): boolean {
    return this.#unblanked !== undefined;
  }

  get isClosed(): boolean {
    return this.#isClosed;
  }

  attach(sink: Sink): void {
    this.#sinks.push(sink);
  }

  glass(): Glass {
    if (!this.#isClosed) this.emulator.tick(this.clock.now());
    return this.emulator.glass();
  }

  /** The glass as the sources have drawn it, even while it is blanked. */
  unblankedGlass(): Glass {
    return this.#unblanked?.glass() ?? this.glass();
  }

  /** Sources wait for this before they draw, which is how a flood is thinned ahead of the driver. */
  ready(from = 0): Promise<void> | undefined {
    for (let index = from; index < this.#sinks.length; index++) {
      const waiting = this.#sinks[index].ready?.();
      if (waiting) return waiting.then(() => this.ready(index + 1));
    }
  }

  initialise(): void {
    this.send(planInitialise(this.#target, this.carries));
  }

  show(content: Content): void {
    const cycles = planContent(this.#target, content, this.carries);
    if (cycles.length > 0) this.send(cycles);
  }

  send(cycles: readonly Cycle[]): void {
    this.batch((execute) => cycles.forEach(execute));
  }

  /** Writes bytes to the data register, counting each as a location in the input. */
  sendData(bytes: Uint8Array): void {
    this.batch((execute) => {
      if (!this.#unblanked && !this.#sinks.some((sink) => sink.cycle)) return this.emulator.writeData(bytes);
      for (const byte of bytes) {
        this.emulator.location++;
        execute(data(byte));
      }
    });
  }

  /** Runs many cycles as one change of the glass. */
  batch(source: (execute: (cycle: Cycle) => void) => void): void {
    if (this.#isClosed) return;
    const unblanked = this.#unblanked;
    this.#target.tick(this.clock.now());
    source((cycle) => this.#keep(unblanked ? unblanked.execute(cycle) : this.#execute(cycle)));
    if (!unblanked) this.#flush();
    if (this.#idleOffMs > 0) this.#watchForChange();
    if (this.model.controller.tick) this.#awaitMove();
  }

  /** Takes no more cycles, and reports what the end of input leaves wrong. */
  close(): void {
    this.emulator.tick(this.clock.now());
    this.#isClosed = true;
    this.#moveAlarm.clear();
    this.#idleAlarm.clear();
    this.emulator.end();
  }

  get #target(): EmulatorCore {
    return this.#unblanked ?? this.emulator;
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

  #awaitMove(): void {
    const now = this.clock.now();
    const movesAt = this.#target.tick(now);
    // Past the longest animation nobody can see a virtual step.
    if (movesAt === Infinity || (this.clock.isVirtual && now > ANIMATION_MS)) this.#moveAlarm.clear();
    else this.#moveAlarm.set(movesAt - now);
  }

  #watchForChange(): void {
    const glass = this.unblankedGlass();
    if (this.#lastGlass && isSameGlass(glass, this.#lastGlass)) return;
    this.#lastGlass = glass;
    this.#idleAlarm.set(this.#idleOffMs);
    const unblanked = this.#unblanked;
    this.#unblanked = undefined;
    if (unblanked) this.#sendOwn(planRestore(unblanked, this.carries));
  }

  #blank(): void {
    this.#unblanked = this.emulator.copy();
    this.#sendOwn(planContent(this.emulator, { rows: [], off: true }, this.carries));
  }

  #sendOwn(cycles: Cycle[]): void {
    this.emulator.tick(this.clock.now());
    for (const cycle of cycles) this.#execute(cycle);
    this.#flush();
  }
}
