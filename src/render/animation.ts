import type { Clock } from "../clock.ts";
import { ANIMATION_CHANGES, ANIMATION_MS } from "../limits.ts";
import { type Glass, isBlinking, isSameGlass, type Phase, phaseMs } from "../models/glass.ts";
import { findModel } from "../models/registry.ts";

/** Browsers slow a GIF's frames down if they are any shorter. */
const TICK_MS = 20;
/** The last picture stays at least this long, or a loop would skip it. */
const LAST_MS = 1000;

export interface TimedGlass {
  readonly glass: Glass;
  readonly phase: Phase;
  readonly startMs: number;
  readonly endMs: number;
}

/** The glass over time, for an animated picture. */
export class Animation {
  readonly #changes: { tick: number; glass: Glass }[] = [];
  #startedAt?: number;
  #endTick?: number;

  /** `onCut` hears at which limit the animation has stopped short. */
  constructor(private readonly clock: Pick<Clock, "now">, private readonly onCut: (limit: string) => void) {}

  add(glassNow: () => Glass): void {
    if (this.#endTick !== undefined) return;
    const tick = this.#tick();
    if (this.#endTick !== undefined) return;
    const glass = glassNow();
    if (this.#changes.at(-1)?.tick === tick) this.#changes.pop();
    if (this.#changes.length > 0 && isSameGlass(this.#changes.at(-1)!.glass, glass)) return;
    if (this.#changes.length < ANIMATION_CHANGES) this.#changes.push({ tick, glass });
    else this.#cut(tick, `${ANIMATION_CHANGES} frames`);
  }

  /** Ends the animation, and gives each glass with blinking played out. */
  timedGlasses(): TimedGlass[] {
    const now = this.#endTick ?? this.#tick();
    const end = Math.max(now, (this.#changes.at(-1)?.tick ?? 0) + LAST_MS / TICK_MS);
    return this.#changes.flatMap(({ tick, glass }, index) => {
      const until = this.#changes[index + 1]?.tick ?? end;
      const half = isBlinking(glass) ? phaseMs(findModel(glass.model), glass) / TICK_MS : Infinity;
      const timedGlasses: TimedGlass[] = [];
      for (let start = tick, count = Math.floor(tick / half); start < until; count++) {
        const stop = Math.min(until, Math.ceil((count + 1) * half));
        if (stop > start) {
          timedGlasses.push({ glass, phase: count % 2 as Phase, startMs: start * TICK_MS, endMs: stop * TICK_MS });
        }
        start = Math.max(start, stop);
      }
      return timedGlasses;
    });
  }

  #tick(): number {
    const ms = this.clock.now() - (this.#startedAt ??= this.clock.now());
    if (ms > ANIMATION_MS) this.#cut(ANIMATION_MS / TICK_MS, `${ANIMATION_MS / 60_000} minutes`);
    return Math.round(Math.min(ms, ANIMATION_MS) / TICK_MS);
  }

  #cut(tick: number, limit: string): void {
    this.#endTick = tick;
    this.onCut(limit);
  }
}
