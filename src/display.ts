// The middle of the road: every source sends its cycles here, and every sink hears of them from here.
import { type Carries, CARRIES_ALL, type Cycle, data } from "./bus.ts";
import { Alarm, type Clock } from "./clock.ts";
import { ANIMATION_MS, READS_KEPT } from "./limits.ts";
import type { Content } from "./models/content.ts";
import { EmulatorCore } from "./models/emulator_core.ts";
import type { Glass } from "./models/glass.ts";
import type { ModelSpec } from "./models/model.ts";
import { planContent } from "./models/planner.ts";

export interface Sink {
  /** Set on the port of a real module, which is better given the newest picture than every one. */
  readonly isPort?: boolean;
  /** Hears of a cycle just before the emulator runs it. */
  cycle?(cycle: Cycle): void;
  /** Hears that a run of cycles is over, and the glass may have changed. */
  flush?(): void;
  /** Resolves when it can take more without falling behind. */
  ready?(): Promise<void> | undefined;
}

/** Where a wire's decoder sends its cycles. */
export interface BusInput {
  batch(source: (execute: (cycle: Cycle) => void) => void): void;
  /** Writes bytes to the data register, counting each as a location in the input. */
  sendData(bytes: Uint8Array): void;
  /** Whether they go to a hidden module for now. */
  isCovered?(): boolean;
  /** Draws what is waiting to be drawn, so that `isCovered` holds for the next cycles. */
  settle?(): void;
}

export interface DisplayOptions {
  readonly clock: Clock;
  readonly carries?: Carries;
  readonly onMisuse?: (message: string) => void;
}

/** Where a method takes a `hidden` emulator, that gets the cycles, and no sink hears of them. */
export class Display implements BusInput {
  readonly clock: Clock;
  readonly carries: Carries;
  readonly emulator: EmulatorCore;
  /** The bytes that the latest reads returned. */
  readonly reads: number[] = [];
  /** Words for a location in the input, such as `demo.vfd:12`. */
  locate?: (location: number) => string;
  /** Until when anybody can see it move. Past the longest animation, `sleep 1000h` should take no virtual steps. */
  seenUntil: number;
  readonly #sinks: Sink[] = [];
  readonly #moveAlarm: Alarm;
  #port?: Sink;
  #isClosed = false;

  constructor(readonly model: ModelSpec, options: DisplayOptions) {
    this.clock = options.clock;
    this.seenUntil = this.clock.isVirtual ? ANIMATION_MS : Infinity;
    this.carries = options.carries ?? CARRIES_ALL;
    this.emulator = new EmulatorCore(
      model,
      ({ message, location }) => options.onMisuse?.(this.locate ? `${this.locate(location)}: ${message}` : message),
    );
    this.#moveAlarm = new Alarm(this.clock, () => this.batch(() => {}));
  }

  get isClosed(): boolean {
    return this.#isClosed;
  }

  attach(sink: Sink): void {
    this.#sinks.push(sink);
    if (sink.isPort) this.#port = sink;
  }

  glass(): Glass {
    if (!this.#isClosed) this.emulator.tick(this.clock.now());
    return this.emulator.glass();
  }

  /** Sources wait for this before they draw, which is how a flood is thinned ahead of the driver. */
  ready(): Promise<void> | undefined {
    return this.#readyFrom(0);
  }

  /** The same without the port, for a source whose pictures may be skipped. */
  readyToSkip(): Promise<void> | undefined {
    return this.#readyFrom(0, this.#port);
  }

  portFree(): Promise<void> | undefined {
    return this.#port?.ready?.();
  }

  show(content: Content): void {
    this.sendIfAny(planContent(this.emulator, content, this.carries));
  }

  sendIfAny(cycles: readonly Cycle[]): void {
    if (cycles.length > 0) this.send(cycles);
  }

  send(cycles: readonly Cycle[], hidden?: EmulatorCore): void {
    this.batch((execute) => cycles.forEach(execute), hidden);
  }

  sendData(bytes: Uint8Array, hidden?: EmulatorCore): void {
    this.batch((execute) => {
      if (hidden || !this.#sinks.some((sink) => sink.cycle)) return (hidden ?? this.emulator).writeData(bytes);
      for (const byte of bytes) {
        this.emulator.location++;
        execute(data(byte));
      }
    }, hidden);
  }

  /** Runs many cycles as one change of the glass. */
  batch(source: (execute: (cycle: Cycle) => void) => void, hidden?: EmulatorCore): void {
    if (this.#isClosed) return;
    (hidden ?? this.emulator).tick(this.clock.now());
    source((cycle) => this.#keep(hidden ? hidden.execute(cycle) : this.#execute(cycle)));
    if (hidden) return;
    for (const sink of this.#sinks) sink.flush?.();
    if (this.model.controller.tick) this.#awaitMove();
  }

  /** Takes no more cycles, and reports what the end of input leaves wrong. */
  close(): void {
    this.emulator.tick(this.clock.now());
    // Where real time has passed unwatched, the phase of a blink would be a matter of chance.
    this.emulator.skipDelays({ isStill: !this.clock.isVirtual });
    this.#isClosed = true;
    this.#moveAlarm.clear();
    this.emulator.end();
  }

  #readyFrom(first: number, except?: Sink): Promise<void> | undefined {
    for (let index = first; index < this.#sinks.length; index++) {
      const waiting = this.#sinks[index] === except ? undefined : this.#sinks[index].ready?.();
      if (waiting) return waiting.then(() => this.#readyFrom(index + 1, except));
    }
  }

  #execute(cycle: Cycle): number | undefined {
    for (const sink of this.#sinks) sink.cycle?.(cycle);
    return this.emulator.execute(cycle);
  }

  #keep(read: number | undefined): void {
    if (read === undefined) return;
    if (this.reads.length === READS_KEPT) this.reads.splice(0, READS_KEPT / 2);
    this.reads.push(read);
  }

  #awaitMove(): void {
    const now = this.clock.now();
    const movesAt = this.emulator.tick(now);
    if (now > this.seenUntil) this.#moveAlarm.clear();
    else this.#moveAlarm.setAt(movesAt);
  }
}
