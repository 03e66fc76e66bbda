// Runs a driver on a copy of the module's state and collects its cycles.
import { type Carries, cmd, type Cycle, data } from "../bus.ts";
import type { Content } from "./content.ts";
import type { EmulatorCore } from "./emulator_core.ts";
import type { Step } from "./model.ts";

function runOnCopy(from: EmulatorCore, step: Step<unknown>, carries: Carries): Cycle[] {
  const copy = from.copy();
  const cycles: Cycle[] = [];
  const send = (cycle: Cycle) => {
    cycles.push(cycle);
    copy.execute(cycle);
  };
  step({
    state: copy.state,
    carries,
    cmd: (...bytes) => bytes.forEach((byte) => send(cmd(byte))),
    data: (...bytes) => bytes.forEach((byte) => send(data(byte))),
  });
  return cycles;
}

export function planInitialise(from: EmulatorCore, carries: Carries): Cycle[] {
  return runOnCopy(from, (bus) => from.model.driver.initialise(bus), carries);
}

/** The shortest of the driver's routes to the content. */
export function planContent(from: EmulatorCore, content: Content, carries: Carries): Cycle[] {
  let best: Cycle[] | undefined;
  for (const route of from.model.driver.routes(from.state, content)) {
    const cycles = runOnCopy(from, route, carries);
    if (!best || cycles.length < best.length) best = cycles;
    if (best.length <= 1) break;
  }
  return best ?? [];
}

/** Cycles that bring a real module, whatever it was left doing, to the emulator's state. */
export function planRestore(from: EmulatorCore, carries: Carries): Cycle[] {
  return runOnCopy(from, (bus) => from.model.driver.restore(bus, from.state), carries);
}
