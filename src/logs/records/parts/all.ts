import type { Part } from "../grammar.ts";
import { AMBIGUOUS_PARTS } from "./ambiguous.ts";
import { LEVEL_PARTS } from "./level_parts.ts";
import { LOGGER_PARTS } from "./loggers.ts";
import { PROGRAM_PARTS } from "./programs.ts";
import { TIME_PARTS } from "./time_parts.ts";

/** The parts that headers are made of. The first that fits is taken. */
export const PARTS: readonly Part[] = [
  ...TIME_PARTS,
  ...LEVEL_PARTS,
  ...PROGRAM_PARTS,
  ...LOGGER_PARTS,
  ...AMBIGUOUS_PARTS,
];
