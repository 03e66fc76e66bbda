import { cannot } from "../system_errors.ts";
import { readChunks } from "../streams.ts";
import { readFileChunks, statOf } from "./files.ts";

/** The bytes of a pipe or a device, and `end` after each writer's. A named pipe that is followed outlives each writer. */
export async function* readPipe(path: string, follows: boolean): AsyncGenerator<Uint8Array | "end"> {
  const isNamed = follows && Boolean(statOf(path)?.isFifo) && !/^\/(dev|proc)\//.test(path);
  try {
    do {
      if (statOf(path)?.isCharDevice) yield* readFileChunks(path);
      else {
        // Being a writer too, where that is allowed, means never seeing the end and never missing a writer.
        using file = await Deno.open(path, { read: true, write: isNamed }).catch(() => Deno.open(path));
        yield* readChunks(file);
      }
      yield "end";
    } while (isNamed);
  } catch (error) {
    throw cannot(`read ${path}`, error);
  }
}
