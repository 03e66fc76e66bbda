import { variable } from "../host/environment.ts";
import type { Module } from "../models/model.ts";
import { findModule, MODULES } from "../models/registry.ts";

/** `-m` wins over a script's own choice, and that over VFD_MODEL. */
export function chosenModule(options: { model?: Module }, named?: Module): Module {
  const fromEnvironment = variable("VFD_MODEL");
  return options.model ?? named ?? (fromEnvironment ? findModule(fromEnvironment) : MODULES[0]);
}
