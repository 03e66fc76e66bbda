import { cannot } from "../errors.ts";
import { readChunks } from "../streams.ts";
import type { Destination } from "./destination.ts";
import { readFileChunks, statOf } from "./files.ts";

/** Reads a pipe or a device. A named pipe that is followed outlives each writer. */
export async function readPipe(
  path: string,
  destination: Destination,
  { follows, label }: { follows: boolean; label?: string },
): Promise<void> {
  const isNamed = follows && Boolean(statOf(path)?.isFifo) && !/^\/(dev|proc)\//.test(path);
  const feed = destination.open({ label: () => label });
  try {
    if (statOf(path)?.isCharDevice) {
      for await (const chunk of readFileChunks(path)) await destination.deliver(feed, chunk);
      return feed.end();
    }
    do {
      // Being a writer too, where that is allowed, means never seeing the end and never missing a writer.
      using file = await Deno.open(path, { read: true, write: isNamed }).catch(() => Deno.open(path));
      for await (const chunk of readChunks(file)) await destination.deliver(feed, chunk);
      feed.end();
    } while (isNamed && !destination.signal.aborted);
  } catch (error) {
    throw cannot(`read ${path}`, error);
  }
}
