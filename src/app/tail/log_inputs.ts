// Connects standard input, files and pipes to a log.
import type { Destination } from "../../host/files/destination.ts";
import { statOf, STDIN_PATH } from "../../host/files/files.ts";
import type { Log } from "../../logs/log.ts";
import type { InputOptions } from "./input_options.ts";

function destinationFor(log: Log, options: InputOptions, name: string, isFile: boolean): Destination {
  const { encoding, tee, signal, warn } = options;
  // What cannot be shown must still be passed on.
  const onRefusal = tee && (({ message }: Error) => warn(message));
  const source = { name, encoding, isFile, onWarning: warn, onRefusal };
  return {
    log,
    source,
    signal,
    open: (input) => log.open(source, input),
    async deliver(feed, chunk) {
      feed.push(chunk);
      if (tee) await tee(chunk);
      await log.ready();
    },
  };
}

/** `changedAt` is given if it is a file. */
async function readStdin(log: Log, options: InputOptions, label?: string, changedAt?: number): Promise<void> {
  const destination = destinationFor(log, options, "standard input", changedAt !== undefined);
  const feed = destination.open({ label: () => label, writtenAt: () => changedAt });
  // A signal must not lose a last line that has no end.
  options.signal.addEventListener("abort", () => feed.end());
  for await (const chunk of options.stdin()) await destination.deliver(feed, chunk);
  feed.end();
}

/** Resolves when every input has ended, or the signal has aborted and their last lines are in. */
export async function readInputs(log: Log, options: InputOptions): Promise<void> {
  const { paths, signal, stopFollowing = signal } = options;
  const { LogFiles } = paths.some((path) => path !== "-") ? await import("./log_files.ts") : {};
  const files = LogFiles && new LogFiles(log, options, (path, isFile) => destinationFor(log, options, path, isFile));
  await files?.readBacklogs();
  const hasStdin = paths.includes("-");
  const stdinInfo = hasStdin ? statOf(STDIN_PATH) : undefined;
  const changedAt = stdinInfo?.isFile ? Math.min(stdinInfo.mtime?.getTime() ?? Infinity, Date.now()) : undefined;
  if (changedAt !== undefined) await readStdin(log, options, files?.stdinLabel, changedAt);
  await log.stored();
  log.holdOldError();
  await Promise.all([
    hasStdin && changedAt === undefined && readStdin(log, options, files?.stdinLabel),
    files?.readOn(AbortSignal.any([signal, stopFollowing])),
  ]);
}
