// Connects standard input, files and pipes to a log.
import type { Destination } from "../host/files/destination.ts";
import { statOf, STDIN_PATH } from "../host/files/files.ts";
import type { Log } from "../logs/log.ts";

export interface InputOptions {
  /** Of files, pipes and folders, and patterns. `-` is standard input. */
  readonly paths: readonly string[];
  /** What this run writes, and no folder or pattern may bring in. */
  readonly outputPaths?: readonly string[];
  readonly stdin: () => AsyncIterable<Uint8Array>;
  readonly follows: boolean;
  /** Whether names that cannot be read yet are waited for. */
  readonly waits?: boolean;
  /** At the first byte, or as far back as it takes to fill the panel, within a limit. */
  readonly start: "beginning" | { readonly searchBytes: number };
  readonly encoding?: string;
  /** Passes every byte on. */
  readonly tee?: (chunk: Uint8Array) => Promise<void>;
  readonly signal: AbortSignal;
  /** Ends the following of files, and lets streams run to their end. */
  readonly stopFollowing?: AbortSignal;
  /** For what passes, and what should stay in sight. */
  notify(message: string): void;
  warn(message: string): void;
  /** Hears that something that was named is left out, while the rest goes on. */
  onFailure?(): void;
}

function destinationFor(log: Log, options: InputOptions, name: string, isFile: boolean): Destination {
  const { encoding, tee, signal, warn } = options;
  // What cannot be shown must still be passed on.
  const onRefusal = tee && (({ message }: Error) => warn(message));
  const source = { name, encoding, isFile, onDoubt: warn, onRefusal };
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
