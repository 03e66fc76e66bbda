// Standard input as a session needs it: piped, or typed at the panel.
import type { Clock } from "../clock.ts";
import { realClock, sleep } from "../host/clock.ts";
import { isTerminal, readStdin } from "../host/streams.ts";
import { Typing } from "../ui/typing.ts";
import type { Session } from "./session.ts";

/** How long the programs before this one get to start asking for a password. */
const PROMPT_GRACE_MS = 300;
/** A shorter wait for input is the machine's slowness, and not part of the show. */
const PAUSE_MS = 50;

export function isTyped(session: Session): boolean {
  return session.outputs.isLive && isTerminal("stdin");
}

/** Starts the live screen, and gives the lines that are typed at it. */
export function typedInput(
  session: Session,
  advice: string[],
  onEdit?: (line: string) => void,
): AsyncIterable<Uint8Array> {
  const live = session.outputs.live!;
  live.printAbove(advice);
  live.start();
  if (!live.hasKeys) return readStdin();
  const typing = live.controls = new Typing(onEdit);
  live.update();
  return typing.input;
}

/**
 * Starts the live screen once the input has begun, or has been quiet for a moment. In `sudo tail -f log | vfd` the
 * keyboard is sudo's for as long as it is prompting.
 */
export async function* startingLive(session: Session, chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  const { live } = session.outputs;
  if (!live) return yield* chunks;
  const begun = new AbortController();
  (async () => {
    do await sleep(PROMPT_GRACE_MS, begun.signal); while (!begun.signal.aborted && live.isPrompting);
    live.start();
  })();
  try {
    for await (const chunk of chunks) {
      if (!begun.signal.aborted) begun.abort();
      yield chunk;
    }
  } finally {
    begun.abort();
  }
}

/**
 * Adds the time spent waiting for each chunk to a virtual clock, so that a recording keeps a pipeline's own pace. The
 * clock may not be there until the first statement has been read.
 */
export async function* keepingPace(
  chunks: AsyncIterable<Uint8Array>,
  clockOf: () => Clock | undefined,
): AsyncGenerator<Uint8Array> {
  let askedAt = Infinity;
  for await (const chunk of chunks) {
    const [clock, waitedMs] = [clockOf(), realClock.now() - askedAt];
    if (clock?.isVirtual && waitedMs > PAUSE_MS) await clock.until(clock.now() + waitedMs);
    yield chunk;
    askedAt = realClock.now();
  }
}
