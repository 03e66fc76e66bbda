import type { FilterOptions } from "../../logs/filter.ts";
import type { LogOptions } from "../../logs/log.ts";
import { canRunAway, compilePattern } from "../../logs/patterns.ts";

/** The options of a filter as the command line has them. */
export interface FilterFlags extends Pick<FilterOptions, "level"> {
  readonly grep?: readonly string[];
  readonly exclude?: readonly string[];
  readonly error?: readonly string[];
  readonly ignoreCase?: boolean;
}

export interface LogFlags extends FilterFlags, Partial<Pick<LogOptions, "long" | "full" | "count" | "age">> {
  readonly hold?: number;
}

export async function filterOptionsOf(flags: FilterFlags): Promise<FilterOptions> {
  const compile = (option: string, texts: readonly string[] = []) =>
    texts.map((text) => compilePattern(option, text, flags.ignoreCase));
  const grep = compile("--grep", flags.grep);
  const exclude = compile("--exclude", flags.exclude);
  const errors = compile("--error", flags.error);
  const { timeLimit } = [...grep, ...exclude, ...errors].some(canRunAway)
    ? await import("../../host/time_limit.ts")
    : {};
  return { level: flags.level, grep, exclude, errors, timeLimit };
}

export async function logOptionsOf(flags: LogFlags): Promise<LogOptions> {
  const { long = "marquee", full, count, age, hold } = flags;
  return { long, full, count, age, holdMs: hold, ...await filterOptionsOf(flags) };
}
