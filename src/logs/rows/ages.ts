// How long ago something was, in a few characters, and the one timer that keeps all such figures right.
import { Alarm, type Clock } from "../../clock.ts";

const MINUTE_MS = 60_000;
const UNITS = [["d", 24 * 60 * MINUTE_MS], ["h", 60 * MINUTE_MS], ["m", MINUTE_MS]] as const;
/** Ages that change this close together do so at once. */
const TOGETHER_MS = 2000;
/** Timers and the date do not keep quite in step. */
const MARGIN_MS = 20;

const unitOf = (ms: number) => UNITS.find(([, unitMs]) => ms >= unitMs);

/** Such as `5m`, `3h` or `2d`. Nothing under a minute. */
export function formatAge(ms: number): string | undefined {
  const unit = unitOf(ms);
  return unit && `${Math.floor(ms / unit[1])}${unit[0]}`;
}

/** Such as `12s`, `2m5s` or `1h30m`: the two largest units. */
export function formatElapsed(ms: number): string {
  const units = [...UNITS, ["s", 1000] as const];
  const index = units.findIndex(([, unitMs]) => ms >= unitMs);
  if (index < 0) return "0s";
  const [name, unitMs] = units[index];
  const [smallName, smallMs] = units.at(index + 1) ?? ["", Infinity];
  const small = Math.floor(ms % unitMs / smallMs);
  return `${Math.floor(ms / unitMs)}${name}${small > 0 ? small + smallName : ""}`;
}

function untilChangeMs(ageMs: number): number {
  const unitMs = unitOf(ageMs)?.[1] ?? MINUTE_MS;
  return unitMs - Math.max(0, ageMs) % unitMs + MARGIN_MS;
}

/** Rings no more than once a minute, however many ages there are. */
export class AgeAlarm {
  readonly #changes = new Map<() => void, number[]>();
  readonly #alarm: Alarm;
  #rangAt = -Infinity;

  constructor(private readonly clock: Clock) {
    this.#alarm = new Alarm(clock, (dueAt) => this.#ring(dueAt));
  }

  /** Calls `redraw` once, when the age of one of these dates has changed. It replaces an earlier call with the same. */
  watch(redraw: () => void, times: readonly number[]): void {
    const date = this.clock.date();
    this.#changes.set(redraw, times.map((time) => this.clock.now() + untilChangeMs(date - time)));
    const changes = [...this.#changes.values()].flat();
    const first = Math.max(Math.min(...changes), this.#rangAt + MINUTE_MS);
    const ringsAt = Math.max(first, ...changes.filter((change) => change < first + TOGETHER_MS));
    this.#alarm.setAt(ringsAt);
  }

  #ring(dueAt: number): void {
    this.#rangAt = dueAt;
    const redraws = [...this.#changes].filter(([, changes]) => changes.length > 0);
    this.#changes.clear();
    for (const [redraw] of redraws) redraw();
  }
}
