// Tells when the machine's time is set, or it wakes from sleep, which ordinary timers do not notice.
import { libc, readDescriptor } from "./libc.ts";
import { SYSTEM } from "./system.ts";

const CLOCK_REALTIME = 0;
/** `TFD_TIMER_ABSTIME` and `TFD_TIMER_CANCEL_ON_SET`, as in timerfd_create(2). */
const UNTIL_SET = 3;
/** A `struct itimerspec` that never comes due. */
const NEVER = BigInt64Array.of(0n, 0n, 2n ** 33n, 0n);
/** How often a system that cannot tell is asked. */
const POLL_MS = 60_000;

const listeners = new Set<() => void>();
let watching: AbortController | undefined;

async function watch(signal: AbortSignal): Promise<void> {
  const c = libc();
  const timer = c?.timerfd_create?.(CLOCK_REALTIME, SYSTEM.O_NONBLOCK | SYSTEM.O_CLOEXEC) ?? -1;
  while (!signal.aborted) {
    const isArmed = c && timer >= 0 && c.timerfd_settime!(timer, UNTIL_SET, NEVER, null) === 0;
    // Setting the time makes the read fail.
    if (isArmed) await Array.fromAsync(readDescriptor(c, timer, signal));
    else await new Promise((resolve) => Deno.unrefTimer(Number(setTimeout(resolve, POLL_MS))));
    if (!signal.aborted) [...listeners].forEach((listener) => listener());
  }
  if (timer >= 0) c!.close(timer);
}

function stopIfUnheard(): void {
  if (listeners.size > 0) return;
  watching?.abort("unheard");
  watching = undefined;
}

/** Gives what ends the listening. */
export function onDateSet(listener: () => void): () => void {
  listeners.add(listener);
  if (!watching) {
    watching = new AbortController();
    watch(watching.signal);
  }
  return () => {
    listeners.delete(listener);
    // An alarm that is set again at once keeps the watch.
    queueMicrotask(stopIfUnheard);
  };
}
