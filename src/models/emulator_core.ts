import { type Cycle, data } from "../bus.ts";
import { readInContext } from "../fonts/reading.ts";
import { BusyWatch, SLACK_MS } from "./busy_watch.ts";
import type { Glass } from "./glass.ts";
import type { Context, Instruction, ModelSpec, WarningKind } from "./model.ts";

export interface Misuse {
  readonly kind: WarningKind;
  readonly message: string;
  /** The emulator's `location` when it happened. */
  readonly location: number;
}

/** Runs a module's controller: keeps its state and busy time, and reports each kind of misuse once. */
export class EmulatorCore<State = unknown> implements Context {
  state: State;
  /** Where the next cycles come from in the input: a line or a byte, as the source counts. */
  location = 0;
  /** How long the last cycle keeps the module busy. */
  lastBusyUs = 0;
  /** Set if a write during busy time is a misuse. */
  busyWatch?: BusyWatch;
  #now = 0;
  #busyUntil = -Infinity;
  readonly #reported = new Set<WarningKind>();
  readonly #suspected = new Map<WarningKind, Misuse>();

  constructor(readonly model: ModelSpec<State>, private readonly report: (misuse: Misuse) => void = () => {}) {
    this.state = model.controller.powerOn();
  }

  /**
   * Sets the time in milliseconds, and says when the glass will next change by itself. At an infinite time the module is
   * never busy, and nothing moves.
   */
  tick(now: number): number {
    this.#now = now;
    return (Number.isFinite(now) ? this.model.controller.tick?.(this.state, now) : undefined) ?? Infinity;
  }

  /** Carries out a cycle, even during busy time, and returns the byte of a read. */
  execute(cycle: Cycle): number | undefined {
    if (cycle.type === "reset") {
      this.state = this.model.controller.powerOn();
      this.tick(this.#now);
      this.#suspected.clear();
      this.#busyUntil = -Infinity;
      this.lastBusyUs = this.model.serial.resetMs * 1000;
      this.busyWatch?.clear();
      this.busyWatch?.start("reset", this.model.startUpMs ?? 0);
      return undefined;
    }
    const byte = cycle.type === "write" ? cycle.byte : 0;
    const instruction = this.model.controller.decode(this.state, cycle);
    this.lastBusyUs = instruction.busyUs?.(this.state, byte) ?? 0;
    if (this.busyWatch && cycle.type === "write") this.#watchWrite(this.busyWatch, instruction, byte);
    const result = instruction.run(this.state, byte, this);
    this.#stayBusy(this.lastBusyUs);
    return cycle.type === "read" ? result ?? 0 : undefined;
  }

  /** Writes bytes to the data register, counting each as one location. */
  writeData(bytes: Uint8Array): void {
    const { controller } = this.model;
    const firstLocation = this.location;
    for (let index = 0; index < bytes.length; index++) {
      const text = this.busyWatch ? undefined : controller.writeText?.(this.state, bytes, index);
      if (text) this.#stayBusy(text.busyUs);
      index = text?.end ?? index;
      this.location = firstLocation + index + 1;
      if (index < bytes.length) this.execute(data(bytes[index]));
    }
    this.location = firstLocation + bytes.length;
  }

  /** What a cycle would mean if it came next. */
  explain(cycle: Cycle): string {
    if (cycle.type === "reset") return "return to the power-on state";
    const meaning = this.model.controller.decode(this.state, cycle).explain(
      this.state,
      "byte" in cycle ? cycle.byte : 0,
    );
    const complaint = cycle.type === "write" && this.busyWatch?.complaint;
    return complaint ? `${meaning}  [${complaint}]` : meaning;
  }

  /** From here on, a write during busy time is a misuse. With a time, the module has just been switched on. */
  watchBusyTime(poweredAt?: number): void {
    this.busyWatch = Object.assign(new BusyWatch(), { now: poweredAt });
    this.busyWatch.start("power-on", this.model.startUpMs ?? 0);
  }

  /** A silent twin in the same state. One that is given is brought to that state, in its own buffers. */
  copy(twin = new EmulatorCore(this.model)): EmulatorCore<State> {
    const [from, to] = [this.state, twin.state] as Record<string, unknown>[];
    for (const key in from) {
      const value = from[key];
      if (typeof value !== "object" || value === null) to[key] = value;
      else if (value instanceof Uint8Array) (to[key] as Uint8Array).set(value);
      else to[key] = (value as unknown[]).slice();
    }
    return twin;
  }

  glass(): Glass {
    const { id, controller, columns } = this.model;
    const glass = controller.glass(this.state);
    return { model: id, ...glass, cells: readInContext(glass.cells, columns) };
  }

  /** Reports what is wrong only because no more input follows. */
  end(): void {
    for (const misuse of this.#suspected.values()) this.#reportOnce(misuse);
    this.#suspected.clear();
  }

  get readyAt(): number {
    return this.#busyUntil;
  }

  isBusy(): boolean {
    return this.#now + SLACK_MS < this.#busyUntil;
  }

  warn(kind: WarningKind, message: string): void {
    this.#reportOnce({ kind, message, location: this.location });
  }

  suspect(kind: WarningKind, message: string): void {
    if (!this.#suspected.has(kind)) this.#suspected.set(kind, { kind, message, location: this.location });
  }

  dismiss(kind: WarningKind): void {
    if (this.#suspected.size > 0) this.#suspected.delete(kind);
  }

  #watchWrite(watch: BusyWatch, instruction: Instruction<State>, byte: number): void {
    const { complaint } = watch;
    if (complaint) this.warn("busy", `a write came ${complaint}`);
    if (watch.now === undefined) watch.clear();
    else if (this.lastBusyUs > 0 && !instruction.isBusyTimeAssumed?.(this.state, byte)) {
      watch.start(instruction.explain(this.state, byte), this.lastBusyUs / 1000);
    }
  }

  #stayBusy(us: number): void {
    if (us > 0) this.#busyUntil = Math.max(this.#busyUntil, this.#now + us / 1000);
  }

  #reportOnce(misuse: Misuse): void {
    if (this.#reported.has(misuse.kind)) return;
    this.#reported.add(misuse.kind);
    this.report(misuse);
  }
}
