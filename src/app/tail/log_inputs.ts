// Connects standard input, files and pipes to a log.
import { statOf, STDIN_PATH } from "../../host/files/files.ts";
import { deliver, type InputOptions, sourceFor } from "./input_options.ts";

/** `changedAt` is given if it is a file. */
async function readStdin(options: InputOptions, label?: string, changedAt?: number): Promise<void> {
  const source = sourceFor(options, "standard input", changedAt !== undefined);
  const input = options.log.open(source, {
    label: () => label,
    dating: () => changedAt === undefined ? undefined : { changedAt },
    mayReplay: true,
    obeysClear: options.obeysClear,
  });
  // A signal must not lose a last line that has no end.
  options.signal.addEventListener("abort", () => input.end());
  for await (const chunk of options.stdin()) await deliver(options, input, chunk);
  input.end();
}

/** Resolves when every input has ended, or the signal has aborted and their last lines are in. */
export async function readInputs(options: InputOptions): Promise<void> {
  const { log, paths, signal, stopFollowing = signal } = options;
  const files = paths.some((path) => path !== "-") ? new (await import("./log_files.ts")).LogFiles(options) : undefined;
  await files?.readBacklogs();
  const hasStdin = paths.includes("-");
  const stdinInfo = hasStdin ? statOf(STDIN_PATH) : undefined;
  const changedAt = stdinInfo?.isFile ? Math.min(stdinInfo.mtime?.getTime() ?? Infinity, Date.now()) : undefined;
  if (changedAt !== undefined) await readStdin(options, files?.stdinLabel, changedAt);
  await log.stored();
  await Promise.all([
    hasStdin && changedAt === undefined && readStdin(options, files?.stdinLabel),
    files?.readOn(AbortSignal.any([signal, stopFollowing])),
  ]);
}
