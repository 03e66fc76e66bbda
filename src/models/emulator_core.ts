import { type Cycle, data } from "../bus.ts";
import { readInContext } from "../fonts/recognition.ts";
import { WAITING_DELAYS } from "../limits.ts";
import { BusyTime } from "./busy_time.ts";
import type { Glass } from "./glass.ts";
import type { Context, Instruction, ModelSpec, WarningKind } from "./model.ts";

export interface Misuse {
  readonly kind: WarningKind;
  readonly message: string;
  /** The emulator's `location` when it happened. */
  readonly location: number;
}

/** Brings one state to another, in its own buffers where it has them. */
function copyState<State>(source: State, target: State): State {
  const from = source as Record<string, unknown>;
  const to = target as Record<string, unknown>;
  for (const key in from) {
    const value = from[key];
    const buffer = to[key];
    if (value instanceof Uint8Array && buffer instanceof Uint8Array) buffer.set(value);
    else to[key] = Array.isArray(value) || ArrayBuffer.isView(value) ? (value as unknown[]).slice() : value;
  }
  return target;
}

/**
 * Runs a module's controller: keeps its state and busy time, and reports each kind of misuse once. Every cycle acts on
 * `state` at once. Where a command delays later bytes, it is only the glass that stays behind.
 */
export class EmulatorCore<State = unknown> implements Context {
  state: State;
  /** Where the next cycles come from in the input: a line or a byte, as the source counts. */
  location = 0;
  /** How long the last cycle keeps the module busy. */
  lastBusyUs = 0;
  /** Set if a write during busy time is a misuse. */
  checksTiming = false;
  #now = 0;
  /** Where timing is checked, when the next cycles come. Nothing for vfd's own drivers, which wait by themselves. */
  #cyclesAt?: number;
  /** Set once it has been told a time. Until then no command takes any. */
  #hasClock = false;
  /** The state in which each command that takes time is shown, and when that is over. */
  #delays: { readonly state: State; readonly endsAt: number }[] = [];
  readonly #busy = new BusyTime();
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
    this.#hasClock = Number.isFinite(now);
    const { tick } = this.model.controller;
    if (!tick || !this.#hasClock) return Infinity;
    while (this.#delays.length > 0 && this.#delays[0].endsAt <= now) this.#delays.shift();
    const movesAt = tick(this.state, Math.max(now, this.delayedUntil));
    const [delay] = this.#delays;
    return delay ? Math.min(delay.endsAt, tick(delay.state, now)) : movesAt;
  }

  /** When the glass will have caught up with the cycles so far. */
  get delayedUntil(): number {
    return this.#delays.at(-1)?.endsAt ?? -Infinity;
  }

  /** Lets the glass catch up at once. With `isStill`, what blinks for ever is caught at its start. */
  skipDelays({ isStill }: { isStill: boolean }): void {
    const { delaysUntil, tick } = this.model.controller;
    this.#delays = [];
    if (delaysUntil && isStill) tick!(this.state, -Infinity);
  }

  /** Carries out a cycle, even during busy time, and returns the byte of a read. */
  execute(cycle: Cycle): number | undefined {
    if (cycle.type === "reset") {
      this.state = this.model.controller.powerOn();
      this.#delays = [];
      if (this.#hasClock) this.tick(this.#now);
      this.#suspected.clear();
      this.#busy.clear();
      this.lastBusyUs = this.model.serial.resetMs * 1000;
      this.startUp("reset");
      return undefined;
    }
    const byte = cycle.type === "write" ? cycle.byte : 0;
    const instruction = this.model.controller.decode(this.state, cycle);
    this.lastBusyUs = instruction.busyUs?.(this.state, byte) ?? 0;
    const cause = this.checksTiming && cycle.type === "write" ? this.#checkWrite(instruction, byte) : undefined;
    const result = instruction.run(this.state, byte, this);
    this.#stayBusy(this.lastBusyUs / 1000, cause);
    const endsAt = this.model.controller.delaysUntil?.(this.state);
    if (endsAt !== undefined) this.#delay(endsAt);
    return cycle.type === "read" ? result ?? 0 : undefined;
  }

  /** Writes bytes to the data register, counting each as one location. */
  writeData(bytes: Uint8Array): void {
    const { controller } = this.model;
    const firstLocation = this.location;
    for (let index = 0; index < bytes.length; index++) {
      const text = this.checksTiming ? undefined : controller.writeText?.(this.state, bytes, index);
      if (text) this.#stayBusy(text.busyUs / 1000);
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
    const complaint = cycle.type === "write" && this.#complaint;
    return complaint ? `${meaning}  [${complaint}]` : meaning;
  }

  /** Runs someone else's cycles, which come at this time if timing is checked. */
  timed<T>(at: number | undefined, run: () => T): T {
    this.#cyclesAt = this.checksTiming ? at : undefined;
    try {
      return run();
    } finally {
      this.#cyclesAt = undefined;
    }
  }

  /** Where timing is checked, takes it that a driver of vfd's own has waited until the module was ready. */
  skipBusyTime(): void {
    if (this.checksTiming) this.#busy.clear();
  }

  /** Starting takes time only where timing is checked, since recordings leave that wait out. */
  startUp(cause: "power-on" | "reset"): void {
    if (this.checksTiming) this.#stayBusy(this.model.startUpMs ?? 0, cause);
  }

  /** A silent twin in the same state. One that is given is brought to that state, in its own buffers. */
  copy(twin = new EmulatorCore(this.model)): EmulatorCore<State> {
    copyState(this.state, twin.state);
    return twin;
  }

  /** The same, in the state that the glass shows. */
  copyAsShown(): EmulatorCore<State> {
    const twin = new EmulatorCore(this.model);
    copyState(this.#shownState, twin.state);
    return twin;
  }

  glass(): Glass {
    const { id, controller, columns } = this.model;
    const glass = controller.glass(this.#shownState);
    return { model: id, ...glass, cells: readInContext(glass.cells, columns) };
  }

  /** What the glass will show once it has caught up. */
  settledGlass(): Glass {
    if (!this.model.controller.delaysUntil) return this.glass();
    const twin = this.copy();
    twin.skipDelays({ isStill: true });
    return twin.glass();
  }

  /** Reports what is wrong only because no more input follows. */
  end(): void {
    for (const misuse of this.#suspected.values()) this.#reportOnce(misuse);
    this.#suspected.clear();
  }

  get readyAt(): number {
    return this.#busy.endsAt;
  }

  isBusy(): boolean {
    return this.#busy.isBusyAt(this.#cyclesAt ?? this.#now);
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

  get #shownState(): State {
    return this.#delays[0]?.state ?? this.state;
  }

  #delay(endsAt: number): void {
    const tick = this.model.controller.tick!;
    const takesTime = this.#hasClock && this.#delays.length < WAITING_DELAYS;
    if (takesTime) this.#delays.push({ state: copyState(this.state, {} as State), endsAt });
    tick(this.state, endsAt);
    if (!takesTime) tick(this.state, Math.max(this.#hasClock ? this.#now : 0, this.delayedUntil));
  }

  get #complaint(): string | undefined {
    return this.#cyclesAt === undefined ? undefined : this.#busy.complaintAt(this.#cyclesAt);
  }

  /** Reports a write that is early. Gives its meaning if the next write is to be held to its busy time. */
  #checkWrite(instruction: Instruction<State>, byte: number): string | undefined {
    const complaint = this.#complaint;
    if (complaint) this.warn("busy", `a write came ${complaint}`);
    return instruction.isBusyTimeAssumed?.(this.state, byte) ? undefined : instruction.explain(this.state, byte);
  }

  #stayBusy(ms: number, cause?: string): void {
    if (this.#cyclesAt !== undefined) this.#busy.start(this.#cyclesAt, ms, cause);
    else if (this.checksTiming) this.#busy.clear();
    else this.#busy.start(this.#now, ms);
  }

  #reportOnce(misuse: Misuse): void {
    if (this.#reported.has(misuse.kind)) return;
    this.#reported.add(misuse.kind);
    this.report(misuse);
  }
}
