import { variable } from "../host/environment.ts";
import type { ModelSpec } from "../models/model.ts";
import { findModel, MODELS } from "../models/registry.ts";

/** `-m` wins over a script's own choice, and that over VFD_MODEL. */
export function chosenModel(options: { model?: ModelSpec }, named?: ModelSpec): ModelSpec {
  const fromEnvironment = variable("VFD_MODEL");
  return options.model ?? named ?? (fromEnvironment ? findModel(fromEnvironment) : MODELS[0]);
}
