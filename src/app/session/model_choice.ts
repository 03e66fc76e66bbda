import { variable } from "../../host/environment.ts";
import type { ModelSpec } from "../../models/model.ts";
import { findModel, MODELS } from "../../models/registry.ts";
import type { Outputs } from "./outputs.ts";
import { isSeenElsewhere, type SessionOptions } from "./options.ts";

const [DEFAULT_MODEL] = MODELS;
/** It has as many cells as the default, in half the width. */
const NARROW_MODEL = "cu20045";

function modelFromEnvironment(): ModelSpec | undefined {
  const name = variable("VFD_MODEL");
  return name ? findModel(name) : undefined;
}

/** `-m` wins over a script's own choice, and that over VFD_MODEL. */
export function chosenModel(options: { model?: ModelSpec }, named?: ModelSpec): ModelSpec {
  return options.model ?? named ?? modelFromEnvironment() ?? DEFAULT_MODEL;
}

/** Whether the glass is only looked at, as block art or a photograph, so that no program depends on its rows. */
export function isForPersonAlone(options: SessionOptions, outputs: Outputs): boolean {
  const { rows, record, explain, save } = options;
  return outputs.showsArt && !isSeenElsewhere(options) && (rows ?? record ?? explain ?? save) === undefined;
}

/** A log that only a person sees, and for which no model is named, gets one that need not be folded. */
export async function modelForLog(
  options: SessionOptions,
  outputs: Outputs,
): Promise<ModelSpec> {
  const isNamed = (options.model ?? modelFromEnvironment() ?? options.wire) !== undefined;
  if (isNamed || !isForPersonAlone(options, outputs)) return chosenModel(options);
  const fit = await outputs.fitOf(DEFAULT_MODEL.id);
  const isNarrowBetter = fit?.art?.pixelMap.folds && (await outputs.fitOf(NARROW_MODEL))?.art;
  return isNarrowBetter ? findModel(NARROW_MODEL) : DEFAULT_MODEL;
}
