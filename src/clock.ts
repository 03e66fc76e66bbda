/** Time in milliseconds, real or virtual. */
export interface Clock {
  /** True if waiting takes no real time. */
  readonly isVirtual: boolean;
  now(): number;
  /** Milliseconds since 1970. Unlike `now`, it jumps when the machine's time is set. */
  date(): number;
  /** Calls back after a delay, unless the returned function is called first. */
  after(ms: number, callback: () => void): () => void;
  /** The same at a date, and as soon as the machine's time is set. So it may call back early. */
  onDate(date: number, callback: () => void): () => void;
  /** Resolves at the given time, or early if the signal aborts. */
  until(time: number, signal?: AbortSignal): Promise<void>;
  /** The same, without the millisecond or two by which timers are late. Left out where they are not. */
  untilExactly?(time: number): Promise<void>;
}

interface Timer {
  readonly time: number;
  readonly callback: () => void;
}

/** A clock that moves only when someone waits for it or advances it. */
export class VirtualClock implements Clock {
  readonly isVirtual = true;
  #time = 0;
  #startDate = Date.now();
  readonly #timers = new Set<Timer>();

  now(): number {
    return this.#time;
  }

  date(): number {
    return this.#startDate + this.#time;
  }

  /** For one that is kept while real time goes by. */
  startFromRealDate(): void {
    this.#startDate = Date.now() - this.#time;
  }

  after(ms: number, callback: () => void): () => void {
    const timer = { time: this.#time + Math.max(0, ms), callback };
    this.#timers.add(timer);
    return () => this.#timers.delete(timer);
  }

  onDate(date: number, callback: () => void): () => void {
    return this.after(date - this.date(), callback);
  }

  until(time: number): Promise<void> {
    for (let timer = this.#nextTimer(time); timer; timer = this.#nextTimer(time)) {
      this.#timers.delete(timer);
      this.#time = timer.time;
      timer.callback();
    }
    this.#time = Math.max(this.#time, time);
    return Promise.resolve();
  }

  #nextTimer(latest: number): Timer | undefined {
    let next: Timer | undefined;
    for (const timer of this.#timers) {
      if (timer.time <= latest && (!next || timer.time < next.time)) next = timer;
    }
    return next;
  }
}

/** Waits for a task, but no longer than `ms`. False if it ran out. */
export function within(clock: Clock, ms: number, task: Promise<unknown> | undefined): Promise<boolean> {
  return new Promise((resolve, reject) => {
    const cancel = clock.after(ms, () => resolve(false));
    Promise.resolve(task).then(() => resolve(true), reject).finally(cancel);
  });
}

/** The task's result. Throws the failure if that takes longer than `ms`. */
export async function orFailAfter<T>(clock: Clock, ms: number, task: Promise<T>, failure: () => Error): Promise<T> {
  if (await within(clock, ms, task)) return task;
  throw failure();
}

/** One timer that can be set again and again, each time replacing the last. */
export class Alarm {
  #timer?: { readonly dueAt: number; cancel(): void };

  /** The callback is told when it was due. */
  constructor(private readonly clock: Clock, private readonly callback: (dueAt: number) => void) {}

  get isSet(): boolean {
    return this.#timer !== undefined;
  }

  /** Infinity if it is not set. */
  get dueAt(): number {
    return this.#timer?.dueAt ?? Infinity;
  }

  set(ms: number): void {
    this.#start(this.clock.now() + ms, ms);
  }

  /** Infinity clears it. Setting the time that it already has costs nothing. */
  setAt(time: number): void {
    if (time !== this.#timer?.dueAt) this.#start(time, time - this.clock.now());
  }

  clear(): void {
    this.#timer?.cancel();
    this.#timer = undefined;
  }

  #start(dueAt: number, ms: number): void {
    this.clear();
    if (dueAt === Infinity) return;
    const cancel = this.clock.after(ms, () => {
      this.#timer = undefined;
      this.callback(dueAt);
    });
    this.#timer = { dueAt, cancel };
  }
}

/** An alarm for a date. It rings too when the machine's time is set, so its owner must look at the date. */
export class DateAlarm {
  #timer?: { readonly date: number; cancel(): void };

  constructor(private readonly clock: Clock, private readonly callback: () => void) {}

  /** Infinity clears it. */
  setAt(date: number): void {
    if (date === this.#timer?.date) return;
    this.#timer?.cancel();
    this.#timer = date === Infinity ? undefined : { date, cancel: this.clock.onDate(date, () => this.#ring()) };
  }

  #ring(): void {
    this.#timer = undefined;
    this.callback();
  }
}

/** Runs a task at once after a pause, but no more often than once an interval. */
export class Throttle {
  readonly #alarm: Alarm;
  #lastRun = -Infinity;

  constructor(private readonly clock: Clock, private readonly intervalMs: number, private readonly task: () => void) {
    this.#alarm = new Alarm(clock, () => this.#run());
  }

  get isWaiting(): boolean {
    return this.#alarm.isSet;
  }

  request(): void {
    if (this.#alarm.isSet) return;
    const wait = this.#lastRun + this.intervalMs - this.clock.now();
    if (wait > 0) this.#alarm.set(wait);
    else this.#run();
  }

  /** Counts the interval from this much later than now. */
  rest(ms: number): void {
    this.#lastRun = this.clock.now() + ms;
    if (this.#alarm.isSet) this.#alarm.set(ms + this.intervalMs);
  }

  cancel(): void {
    this.#alarm.clear();
  }

  #run(): void {
    this.#lastRun = this.clock.now();
    this.task();
  }
}

const UNIT_MS: Record<string, number> = {
  us: 0.001,
  "µs": 0.001,
  ms: 1,
  s: 1000,
  m: 60_000,
  h: 3_600_000,
  d: 86_400_000,
};
const DURATION_PART = new RegExp(String.raw`(\d{1,21}(?:\.\d+)?|\.\d+)(${Object.keys(UNIT_MS).join("|")})`, "gy");

/** Milliseconds in a duration such as `250us`, `1.5s`, `1d` or `1h30m`. Only zero needs no unit. */
export function parseDuration(text: string): number | undefined {
  if (text === "0") return 0;
  let totalMs = 0;
  let length = 0;
  let lastUnitMs = Infinity;
  for (const [part, number, unit] of text.toLowerCase().matchAll(DURATION_PART)) {
    // Parts out of order are more likely a slip than a sum.
    if (UNIT_MS[unit] >= lastUnitMs) return undefined;
    lastUnitMs = UNIT_MS[unit];
    totalMs += Number(number) * lastUnitMs;
    length += part.length;
  }
  return length > 0 && length === text.length ? totalMs : undefined;
}
