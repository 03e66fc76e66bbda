import type { LogOptions } from "../logs/log.ts";
import { canRunAway, compilePattern } from "../logs/patterns.ts";

/** The options of a log as the command line has them. */
interface LogFlags extends Pick<LogOptions, "long" | "full" | "level" | "count" | "age"> {
  readonly grep?: readonly string[];
  readonly exclude?: readonly string[];
  readonly ignoreCase?: boolean;
  readonly hold?: number;
}

export async function logOptionsOf(flags: LogFlags): Promise<LogOptions> {
  const { long, full, level, count, age, ignoreCase, hold } = flags;
  const [grep, exclude] = (["grep", "exclude"] as const).map((option) =>
    flags[option]?.map((text) => compilePattern(`--${option}`, text, ignoreCase)) ?? []
  );
  const { timeLimit } = [...grep, ...exclude].some(canRunAway) ? await import("../host/time_limit.ts") : {};
  return { long, full, level, count, age, grep, exclude, timeLimit, holdMs: hold };
}
