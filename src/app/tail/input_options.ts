// What all the inputs of a log share.
import type { Clock } from "../../clock.ts";
import type { Log } from "../../logs/log.ts";
import type { LogInput } from "../../logs/log_input.ts";
import type { TextSource } from "../../text/encoding.ts";
import { isBinary } from "../../host/files/binary.ts";

export interface InputOptions {
  readonly log: Log;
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
  /** Set if standard input or a command may start the glass afresh by clearing the screen. */
  readonly obeysClear?: boolean;
  /** Set if somebody is waiting for the first picture. */
  readonly isWatched?: boolean;
  /** Passes every byte on. */
  readonly tee?: (chunk: Uint8Array) => Promise<void>;
  /** Times the scans for changed files. */
  readonly clock: Clock;
  readonly signal: AbortSignal;
  /** Ends the following of files, and lets streams run to their end. */
  readonly stopFollowing?: AbortSignal;
  /** For what passes, and what should stay in sight. */
  notify(message: string): void;
  warn(message: string): void;
  hint?(message: string, advice: string): void;
  /** Hears that something that was named is left out, while the rest goes on. */
  onFailure?(): void;
}

export function sourceFor({ encoding, tee, warn, hint }: InputOptions, name: string, isFile = false): TextSource {
  const file = isFile ? { isBinary } : undefined;
  // What cannot be shown must still be passed on.
  const onRefusal = tee && (({ message }: Error) => warn(message));
  return { name, encoding, file, onWarning: warn, onHint: hint, onRefusal };
}

/** Takes a chunk to its input, and resolves when more is wanted. */
export async function deliver({ tee }: InputOptions, input: LogInput, chunk: Uint8Array): Promise<void> {
  input.push(chunk);
  if (tee) await tee(chunk);
  await input.ready();
}
