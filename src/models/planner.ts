// Runs a driver on a copy of the module's state and collects its cycles.
import { type Carries, cmd, type Cycle, data } from "../bus.ts";
import type { Screen } from "./content.ts";
import type { Interpreter } from "./emulator_core.ts";
import type { Step } from "./model.ts";

function rehearse(from: Interpreter, step: Step<unknown>, carries: Carries): Cycle[] {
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

export function planInitialise(from: Interpreter, carries: Carries): Cycle[] {
  return rehearse(from, (bench) => from.module.driver.initialise(bench), carries);
}

/** The shortest of the driver's routes to the screen. */
export function planScreen(from: Interpreter, screen: Screen, carries: Carries): Cycle[] {
  let best: Cycle[] | undefined;
  for (const route of from.module.driver.routes(from.state, screen)) {
    const cycles = rehearse(from, route, carries);
    if (!best || cycles.length < best.length) best = cycles;
    if (best.length <= 1) break;
  }
  return best ?? [];
}

/** Cycles that bring a real module, whatever it was left doing, to the emulator's state. */
export function planRestore(from: Interpreter, carries: Carries): Cycle[] {
  return rehearse(from, (bench) => from.module.driver.restore(bench, from.state), carries);
}
