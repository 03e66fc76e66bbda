// Runs a driver on a copy of the module's state and collects its cycles.
import { type Carries, cmd, type Cycle, data } from "../bus.ts";
import type { Content } from "./content.ts";
import type { EmulatorCore } from "./emulator_core.ts";
import type { Bus, Step } from "./model.ts";

class TrialBus implements Bus<unknown> {
  readonly cycles: Cycle[] = [];
  readonly state: unknown;

  constructor(private readonly copy: EmulatorCore, readonly carries: Carries, private readonly toBeat: number) {
    this.state = copy.state;
  }

  get isBeaten(): boolean {
    return this.cycles.length >= this.toBeat;
  }

  cmd(...bytes: number[]): void {
    for (const byte of bytes) this.#send(cmd(byte));
  }

  data(...bytes: number[]): void {
    for (const byte of bytes) this.#send(data(byte));
  }

  #send(cycle: Cycle): void {
    this.cycles.push(cycle);
    this.copy.execute(cycle);
  }
}

/** One for each emulator, used again and again: making a state's buffers costs more than most plans. */
const copies = new WeakMap<EmulatorCore, EmulatorCore>();

function runOnCopy(from: EmulatorCore, step: Step<unknown>, carries: Carries, toBeat = Infinity): Cycle[] {
  const reused = copies.get(from);
  const copy = from.copy(reused);
  if (!reused) copies.set(from, copy);
  const bus = new TrialBus(copy, carries, toBeat);
  step(bus);
  return bus.cycles;
}

export function planInitialise(from: EmulatorCore, carries: Carries): Cycle[] {
  return runOnCopy(from, (bus) => from.model.driver.initialise(bus), carries);
}

/** The shortest of the driver's routes to the content. */
export function planContent(from: EmulatorCore, content: Content, carries: Carries): Cycle[] {
  let best: Cycle[] | undefined;
  for (const route of from.model.driver.routes(from.state, content)) {
    const cycles = runOnCopy(from, route, carries, best?.length);
    if (!best || cycles.length < best.length) best = cycles;
    if (best.length <= 1) break;
  }
  return best ?? [];
}

/** Cycles that bring a real module, whatever it was left doing, to the emulator's state. */
export function planRestore(from: EmulatorCore, carries: Carries): Cycle[] {
  return runOnCopy(from, (bus) => from.model.driver.restore(bus, from.state), carries);
}
