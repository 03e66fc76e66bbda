// A ceiling on brightness, which is applied after everything else.
import type { Cycle } from "../bus.ts";
import type { Display } from "../display.ts";
import { TIMED_DIMS } from "../limits.ts";
import type { EmulatorCore } from "../models/emulator_core.ts";
import { looksSame } from "../models/glass.ts";
import type { ModelSpec } from "../models/model.ts";
import { planContent, planRestore } from "../models/planner.ts";
import { adopt, forDriver, newContent } from "./page_content.ts";

export const NOT_DIMMED = 100;

/** It ends at a date, and so on time even if the machine's clock is put right only after a start. */
export interface TimedDim {
  readonly percent: number;
  readonly endsAt: number;
}

/** The ceilings that have been set, in per cent. */
export interface Dimmer {
  readonly atStart: number;
  /** A sender's, which wins over that. */
  readonly sent?: number;
  /** These win over both. The last is the newest, and ends first. */
  readonly timed: readonly TimedDim[];
}

export function timedDimAt({ timed }: Dimmer, date: number): TimedDim | undefined {
  return timed.findLast(({ endsAt }) => endsAt > date);
}

/** Without `endsAt` the ceiling stays until it is set again. */
export function withDim(dimmer: Dimmer, percent: number | undefined, endsAt?: number): Dimmer {
  if (percent === undefined || endsAt === undefined) return { ...dimmer, sent: percent, timed: [] };
  const outlasting = dimmer.timed.filter((other) => other.endsAt > endsAt);
  return { ...dimmer, timed: [...outlasting, { percent, endsAt }].slice(-TIMED_DIMS) };
}

/** The highest step within a percentage, or else the lowest. Nothing if that is the module's brightest. */
export function ceilingOf({ brightnessSteps: steps }: ModelSpec, percent: number): number | undefined {
  const ceiling = Math.max(Math.min(...steps), ...steps.filter((step) => step <= percent));
  return ceiling < Math.max(...steps) ? ceiling : undefined;
}

/** What to tell whoever asks for a percentage that the module can do nothing with. */
export function dimmingWarning({ id, brightnessSteps }: ModelSpec, percent: number): string | undefined {
  const isUseless = brightnessSteps.length === 1 && percent > 0 && percent < NOT_DIMMED;
  return isUseless ? `${id} has no brightness control, so only --dim 0 has an effect` : undefined;
}

/** Cycles that make a display look like a hidden module, but no brighter than a ceiling. */
export function planDimmed(display: Display, hidden: EmulatorCore, ceiling: number): Cycle[] {
  const { model, emulator, carries } = display;
  const target = hidden.copyAsShown();
  model.controller.setBrightness!(target.state, Math.min(ceiling, hidden.glass().brightness));
  const wanted = target.glass();
  if (looksSame(display.glass(), wanted)) return [];
  const content = newContent(model);
  adopt(content, wanted, model);
  const cycles = planContent(emulator, forDriver(content, model), carries);
  // A driver cannot draw all that a client can, and a restore is exact but long.
  const trial = emulator.copy();
  for (const cycle of cycles) trial.execute(cycle);
  return looksSame(trial.glass(), wanted) ? cycles : planRestore(target, carries);
}
