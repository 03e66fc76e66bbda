import type { Clock } from "../../clock.ts";
import { realClock } from "../real_clock.ts";
import { inputWaiter, libc, openDevice } from "../libc.ts";
import { STDIN } from "../streams.ts";
import { STDIN_PATH } from "./files.ts";

const O_RDONLY = 0;

/** A named pipe is opened once more, since Deno does not tell its descriptors. */
function watchPipe(path: string): { hasInput(): boolean } & Disposable {
  const c = libc();
  const own = c && path !== STDIN_PATH ? openDevice(c, path, O_RDONLY) : -1;
  return { hasInput: inputWaiter(own < 0 ? STDIN : own, 0), [Symbol.dispose]: () => own >= 0 && c?.close(own) };
}

/**
 * Lets a virtual clock follow the real one while a pipe keeps vfd waiting, so that saved files have the pipeline's pace.
 * Input that is there as soon as it is wanted takes no time, and so gives the same file on any machine.
 */
export async function* keepingPace(
  chunks: AsyncIterable<Uint8Array>,
  path: string,
  clock: Clock,
): AsyncGenerator<Uint8Array> {
  if (!clock.isVirtual) return yield* chunks;
  using opened = new DisposableStack();
  let pipe;
  let countedUpTo = 0;
  let hasWaited = false;
  for await (const chunk of chunks) {
    const now = realClock.now();
    if (hasWaited) await clock.until(clock.now() + now - countedUpTo);
    if (hasWaited || !pipe) countedUpTo = now;
    // Any earlier, the writer of a named pipe could come and go before it is read.
    pipe ??= opened.use(watchPipe(path));
    yield chunk;
    hasWaited = !pipe.hasInput();
  }
}
