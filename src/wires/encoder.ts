import { type Cycle, RESET } from "../bus.ts";
import { EmulatorCore } from "../models/emulator_core.ts";
import type { ModelSpec } from "../models/model.ts";
import { planRestore } from "../models/planner.ts";
import type { PortSettings } from "./port_settings.ts";
import { carriedBy } from "./wire_registry.ts";
import type { Burst } from "./wire.ts";

/** The bridge's own time for one write, on top of the module's. */
const BRIDGE_OVERHEAD_MS = 0.06;
/** USB adapters send in packets of a millisecond, so a pause can arrive shorter than it left. */
const JITTER_MS = 2;

/** Turns cycles into bytes, leaving the module its busy time. */
export class WireEncoder {
  readonly bursts: Burst[] = [];
  /** Follows what was sent, since busy times depend on the module's state. */
  readonly #twin: EmulatorCore;
  /** The work that waits in the module's buffer when the bytes since the last pause have arrived. */
  #backlogMs = 0;

  constructor(private readonly model: ModelSpec, public settings: PortSettings) {
    this.#twin = new EmulatorCore(model);
  }

  /** Queues a cycle that the wire can carry. */
  encode(cycle: Cycle): void {
    const { wire, byteMs } = this.settings;
    const bytes = wire.encode(cycle) ?? [];
    const prefixes = wire.commandPauseMs && bytes.length > 1 ? 1 : 0;
    this.passPrefix(bytes.slice(0, prefixes));
    this.pass(bytes.slice(prefixes));
    if (wire.filler === undefined) return this.allowFor(cycle);
    this.#twin.execute(cycle);
    const busyMs = (this.#twin.lastBusyUs || (this.model.serial.unstatedBusyUs ?? 0)) / 1000 + BRIDGE_OVERHEAD_MS;
    this.pass(Array(Math.max(0, Math.ceil(busyMs / byteMs) - bytes.length)).fill(wire.filler));
  }

  /** Queues what a port begins with: a reset where the wire has one, and then `restore`. */
  start(target: EmulatorCore): void {
    if (this.settings.wire.encode(RESET)) this.encode(RESET);
    this.restore(target);
  }

  /** Queues what brings the far end and the module from any state to the target's. */
  restore(target: EmulatorCore): void {
    const { wire } = this.settings;
    this.bursts.push(...structuredClone(wire.opening ?? []));
    for (const cycle of planRestore(target, carriedBy(wire))) this.encode(cycle);
  }

  /** Queues bytes that do not complete a cycle. */
  passPrefix(bytes: readonly number[]): void {
    if (bytes.length === 0) return;
    this.pass(bytes);
    this.bursts.at(-1)!.pauseMs = this.settings.wire.commandPauseMs ?? 0;
  }

  /** Queues bytes as they are. */
  pass(bytes: Iterable<number>): void {
    if (this.bursts.at(-1)?.pauseMs !== 0) this.bursts.push({ bytes: [], pauseMs: 0 });
    this.bursts.at(-1)!.bytes.push(...bytes);
  }

  /** Pauses after the bytes queued so far, if neither the next byte's own time nor the module's buffer covers this cycle's. */
  allowFor(cycle: Cycle): void {
    const { wire, byteMs } = this.settings;
    this.#twin.execute(cycle);
    const busyMs = this.#twin.lastBusyUs / 1000;
    const isCommand = cycle.type === "write" && cycle.register === "cmd";
    const { bufferBytes = 0 } = this.model.serial;
    this.#backlogMs = Math.max(0, this.#backlogMs - byteMs) + busyMs;
    // One place is kept free. A byte that takes longer than any pause's margin is no quick one to be queued behind.
    const roomMs = busyMs < JITTER_MS ? (bufferBytes - 1) * busyMs : 0;
    const isFull = this.#backlogMs > Math.max(byteMs, roomMs);
    const waitMs = isFull ? this.#backlogMs + JITTER_MS : 0;
    if (isFull) this.#backlogMs = 0;
    const pauseMs = Math.max(waitMs, isCommand ? wire.commandPauseMs ?? 0 : 0);
    if (this.bursts.length > 0) this.bursts.at(-1)!.pauseMs += pauseMs;
  }
}
