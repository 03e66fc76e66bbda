import type { Clock } from "../clock.ts";
import { onDateSet } from "./date_watch.ts";
import { keepHeapSmall } from "./memory.ts";

/** Timers overflow past this, and then fire at once. */
const LONGEST_TIMER_MS = 2 ** 31 - 1;
/** How long work may go on before timers, keys and signals are heard. */
const SLICE_MS = 8;
const FIRST_SLICE_MS = 100;
const BETWEEN_WAITS_MS = 40;
const TIMER_LATENESS_MS = 2.5;

/** A short run is over before it must wait. */
let waitedAt = performance.now() + FIRST_SLICE_MS;

/** A timer waits for 2 ms, and a call on another thread for a tenth of that. The timer is for when no thread is free. */
function afterWaiting(callback: () => void): () => void {
  let isOver = false;
  const cancel = () => {
    isOver = true;
    clearTimeout(timer);
  };
  const finish = () => {
    if (isOver) return;
    cancel();
    callback();
  };
  const timer = setTimeout(finish);
  Deno.stat("/").then(() => setImmediate(finish), () => {});
  return cancel;
}

/** Calls back when the event loop has gone round, unless the returned function is called first. */
function afterOthers(callback: () => void): () => void {
  keepHeapSmall();
  // An immediate costs nothing, but only a real wait makes Deno look at sockets and signals without delay.
  if (performance.now() - waitedAt > BETWEEN_WAITS_MS) {
    waitedAt = performance.now();
    return afterWaiting(callback);
  }
  const immediate = setImmediate(callback);
  return () => clearImmediate(immediate);
}

export const realClock: Clock = {
  isVirtual: false,
  now: () => performance.now(),
  date: () => Date.now(),
  after(ms, callback) {
    if (ms <= 0) return afterOthers(callback);
    const due = performance.now() + ms;
    const wait = () => setTimeout(wake, Math.min(LONGEST_TIMER_MS, Math.max(0, Math.ceil(due - performance.now()))));
    const wake = () => void (performance.now() >= due ? callback() : timer = wait());
    let timer = wait();
    return () => clearTimeout(timer);
  },
  onDate(date, callback) {
    const cancel = () => {
      cancelTimer();
      stopListening();
    };
    const ring = () => {
      cancel();
      callback();
    };
    const cancelTimer = this.after(date - Date.now(), ring);
    const stopListening = onDateSet(ring);
    return cancel;
  },
  async untilExactly(time) {
    await new Promise<void>((resolve) => this.after(time - TIMER_LATENESS_MS - performance.now(), resolve));
    const leftMs = time - performance.now();
    if (leftMs > 0) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, leftMs);
  },
  until(time, signal) {
    if (time <= performance.now() || signal?.aborted) return Promise.resolve();
    return new Promise((resolve) => {
      const finish = () => {
        cancel();
        signal?.removeEventListener("abort", finish);
        resolve();
      };
      const cancel = this.after(time - performance.now(), finish);
      signal?.addEventListener("abort", finish);
    });
  },
};

export function sleep(ms: number, signal?: AbortSignal): Promise<void> {
  return realClock.until(performance.now() + ms, signal);
}

/** A short run is over before its first slice is. */
let sliceEndsAt = performance.now() + FIRST_SLICE_MS;

/** Awaiting promises that are already settled never runs the event loop. Await this in any loop that could do only that. */
export function yieldToEventLoop(): Promise<void> | undefined {
  if (performance.now() < sliceEndsAt) return undefined;
  return new Promise((resolve) =>
    afterOthers(() => {
      sliceEndsAt = performance.now() + SLICE_MS;
      resolve();
    })
  );
}

/** When the machine was started, in milliseconds since 1970, or up to a second earlier. */
export function bootDate(): number {
  return Date.now() - 1000 * (Deno.osUptime() + 1);
}
