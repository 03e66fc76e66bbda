// Connects standard input, files and pipes to a log.
import { cannot } from "../host/errors.ts";
import { statOf, STDIN_PATH } from "../host/files/files.ts";
import type { Destination, Start } from "../host/files/follow.ts";
import { basename } from "../host/files/paths.ts";
import type { Log } from "../logs/log.ts";
import type { Feed } from "../text/feed.ts";

export interface InputOptions {
  /** `-` is standard input. */
  readonly paths: readonly string[];
  readonly stdin: () => AsyncIterable<Uint8Array>;
  readonly follows: boolean;
  readonly start: Start;
  readonly encoding?: string;
  /** Passes every byte on. */
  readonly tee?: (chunk: Uint8Array) => Promise<void>;
  readonly signal: AbortSignal;
  /** Ends the following of files, and lets streams run to their end. */
  readonly stopFollowing?: AbortSignal;
  /** For what passes, and what should stay in sight. */
  notify(message: string): void;
  warn(message: string): void;
}

/** The shortest that tells the files apart, since columns are scarce. */
function labelsOf(paths: readonly string[]): (string | undefined)[] {
  if (paths.length < 2) return [undefined];
  const names = paths.map((path) => path === "-" ? "stdin" : basename(path));
  const tidy = (label: string) => label.replace(/[\p{Cc}\p{Cf}]/gu, "?");
  return [names, paths].find((labels) => new Set(labels).size === labels.length)?.map(tidy) ?? names.map(tidy);
}

/** Resolves when every input has ended, or the signal has aborted and their last lines are in. */
export async function readInputs(log: Log, options: InputOptions): Promise<void> {
  const { paths, follows, encoding, tee, signal, notify } = options;
  const labels = labelsOf(paths);
  const deliver = async (feed: Feed, chunk: Uint8Array) => {
    feed.push(chunk);
    if (tee) await tee(chunk);
    await log.ready();
  };

  const following = AbortSignal.any([signal, ...options.stopFollowing ? [options.stopFollowing] : []]);

  /** Reads what a file holds already, and gives what reads the rest. */
  const begin = async (path: string, label: string | undefined, isNew = false): Promise<() => Promise<void>> => {
    const info = statOf(path === "-" ? STDIN_PATH : path);
    if (!info && follows && path !== "-") {
      if (/[*?[]/.test(path)) options.warn(`${path} is taken as a name: patterns are not expanded`);
      notify(`${path} is not there yet; waiting`);
      return async () => {
        await (await import("../host/files/file_watch.ts")).whenPresent(path, following);
        if (!following.aborted) await (await begin(path, label, true))();
      };
    }
    // Files of the kernel's, such as /proc/kmsg, call themselves empty and can only be read as streams.
    const isFile = Boolean(info?.isFile) && !(info!.size === 0 && /^\/(proc|sys)\//.test(path));
    // What cannot be shown must still be passed on.
    const onRefusal = tee && (({ message }: Error) => options.warn(message));
    const source = { name: path === "-" ? "standard input" : path, encoding, isFile, onDoubt: options.warn, onRefusal };
    // What a file holds when it is opened counts from its last change.
    let writtenAt = isFile && !isNew ? Math.min(info!.mtime?.getTime() ?? Infinity, Date.now()) : undefined;
    let state: "catching up" | "following" = "catching up";
    const destination: Destination = {
      log,
      source,
      open: () => log.open(source, { label, writtenAt: () => writtenAt }),
      deliver(feed, chunk) {
        if (state === "following") writtenAt = undefined;
        return deliver(feed, chunk);
      },
      notify,
      signal,
    };
    if (path === "-" || !isFile) {
      const read = async () =>
        path === "-"
          ? readStream(options.stdin(), destination)
          : (await import("../host/files/follow.ts")).readPipe(path, destination, follows);
      if (follows || !isFile) return read;
      await read();
      return () => Promise.resolve();
    }
    const file = await openFile(path, destination);
    await file.catchUp(isNew ? "beginning" : options.start);
    state = "following";
    // The next file's lines must not push these out of the queue.
    await log.stored();
    if (!follows) file.close();
    return () => follows ? file.follow(following) : Promise.resolve();
  };

  const later: (() => Promise<void>)[] = [];
  for (const [index, path] of paths.entries()) later.push(await begin(path, labels[index]));
  await Promise.all(later.map((goOn) => goOn()));
}

async function openFile(path: string, destination: Destination) {
  const { LogFile } = await import("../host/files/follow.ts");
  try {
    return new LogFile(path, destination);
  } catch (error) {
    throw cannot(`read ${path}`, error);
  }
}

async function readStream(chunks: AsyncIterable<Uint8Array>, destination: Destination): Promise<void> {
  const feed = destination.open();
  // A signal must not lose a last line that has no end.
  destination.signal.addEventListener("abort", () => feed.end());
  for await (const chunk of chunks) await destination.deliver(feed, chunk);
  feed.end();
}
