// The options that several commands share, so that each is spelled, explained and checked in one way.
import { type Command, InvalidArgumentError, Option, type OptionValues } from "@commander-js/extra-typings";
import { parseDuration } from "../src/clock.ts";
import { listChoices, UsageError } from "../src/errors.ts";
import { variable } from "../src/host/environment.ts";
import { checkUnix } from "../src/host/system.ts";
import { SHORTEST_TURN_MS } from "../src/limits.ts";
import { levelNamed, LEVELS } from "../src/logs/records/levels.ts";
import { checkJobName, checkName } from "../src/sharing/names.ts";
import { checkEncoding } from "../src/text/encoding.ts";

/** An option with a fixed set of values, taken in any letter case. */
export function oneOf<Usage extends string, Value extends string>(
  usage: Usage,
  description: string,
  values: readonly Value[],
  find?: (text: string) => Value | undefined,
) {
  return new Option(usage, description).choices(values).argParser((text): Value => {
    const value = find?.(text) ?? values.find((candidate) => candidate === text.toLowerCase());
    if (value === undefined) throw new InvalidArgumentError(`Use ${listChoices(values)}.`);
    return value;
  });
}

export function duration(text: string): number {
  const ms = parseDuration(text);
  if (ms === undefined) throw new InvalidArgumentError("Give a duration with its unit, such as 80ms, 2s, 1h30m or 1d.");
  return ms;
}

export function durationOrNever(text: string): number {
  return /^(never|off)$/i.test(text) ? 0 : duration(text);
}

/** Anything quicker could not be read. */
export function period(text: string): number {
  if (duration(text) < SHORTEST_TURN_MS) throw new InvalidArgumentError(`Give ${SHORTEST_TURN_MS}ms or more.`);
  return duration(text);
}

export function count(text: string): number {
  if (!/^\d{1,15}$/.test(text)) throw new InvalidArgumentError("Give a whole number.");
  return Number(text);
}

/** For an option that may be repeated. */
export function collect(text: string, earlier: string[] = []): string[] {
  return [...earlier, text];
}

function percent(text: string): number {
  const number = /^\d{1,3}%?$/.test(text) ? parseInt(text) : Infinity;
  if (number > 100) throw new InvalidArgumentError("Give a whole number from 0 to 100.");
  return number;
}

export function nameOption() {
  const option = new Option("--name <name>", "the shared display's name");
  // A variable that is set to nothing counts as not set.
  if (variable("VFD_NAME")) option.env("VFD_NAME");
  return option.argParser(checkName).default("default", "$VFD_NAME, or else default");
}

export const dimOption = () =>
  new Option("--dim <percent>", "a ceiling on brightness; 0 is off, and 100 lifts it").argParser(percent);

export const executeOption = () =>
  new Option("-e, --execute <statement>", "run this in place of a file; may be repeated").argParser(collect);

function shellCommand(text: string): string {
  checkUnix("--exec");
  if (text.trim() === "") throw new InvalidArgumentError("Give a command, such as 'make -j4'.");
  return text;
}

export const QUOTE_THE_COMMAND = "Put a command that has arguments in quotes: --exec 'make all'";

export const execOption = () =>
  new Option("--exec <command>", "run this with sh, show its output, and end with how it ended").argParser(
    shellCommand,
  );

export const jobOption = () =>
  new Option("--job <name>", "name the command, and keep a failure in sight until it passes").argParser(checkJobName);

export function checkJob({ job, exec }: { job?: string; exec?: string }): void {
  if (job !== undefined && exec === undefined) throw new UsageError("--job needs a command", "Add --exec COMMAND.");
}

export const encodingOption = () =>
  new Option("--encoding <name>", "the input's encoding, if it is not UTF-8 and has no byte-order mark").argParser(
    checkEncoding,
  );

export const levelOption = (description: string) => oneOf("--level <level>", description, LEVELS, levelNamed);

export function withFilterOptions<Args extends unknown[], Options extends OptionValues>(
  command: Command<Args, Options>,
) {
  return command
    .addOption(levelOption("show only lines of this level or worse"))
    .option("--grep <pattern>", "show only lines that match; may be repeated", collect)
    .option("--exclude <pattern>", "hide lines that match; may be repeated", collect)
    .option("-i, --ignore-case", "let patterns match in any letter case");
}
