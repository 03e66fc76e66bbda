import { cannot } from "../system_errors.ts";
import { readChunks } from "../streams.ts";
import { readFileChunks, statOf } from "./files.ts";
import { deliver, type InputOptions, sourceFor } from "./input_options.ts";

/** Reads a pipe or a device. A named pipe that is followed outlives each writer. */
export async function readPipe(path: string, options: InputOptions, label?: string): Promise<void> {
  const isNamed = options.follows && Boolean(statOf(path)?.isFifo) && !/^\/(dev|proc)\//.test(path);
  const input = options.log.open(sourceFor(options, path), { label: () => label });
  try {
    if (statOf(path)?.isCharDevice) {
      for await (const chunk of readFileChunks(path)) await deliver(options, input, chunk);
      return input.end();
    }
    do {
      // Being a writer too, where that is allowed, means never seeing the end and never missing a writer.
      using file = await Deno.open(path, { read: true, write: isNamed }).catch(() => Deno.open(path));
      for await (const chunk of readChunks(file)) await deliver(options, input, chunk);
      input.end();
    } while (isNamed && !options.signal.aborted);
  } catch (error) {
    throw cannot(`read ${path}`, error);
  }
}
