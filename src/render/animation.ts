import type { Clock } from "../clock.ts";
import { FILM_FRAMES, FILM_MS } from "../limits.ts";
import { type Glass, isBlinking, isSameGlass, type Phase, phaseMs } from "../models/glass.ts";
import { findModule } from "../models/registry.ts";

/** Browsers slow a GIF's frames down if they are any shorter. */
const TICK_MS = 20;
/** The last picture stays at least this long, or a loop would skip it. */
const LAST_MS = 1000;

export interface Still {
  readonly glass: Glass;
  readonly phase: Phase;
  readonly startMs: number;
  readonly endMs: number;
}

/** The glass over time, for an animated picture. */
export class Film {
  readonly #shots: { tick: number; glass: Glass }[] = [];
  #startedAt?: number;
  #endTick?: number;

  /** `onCut` hears why the film has stopped short. */
  constructor(private readonly clock: Clock, private readonly onCut: (reason: string) => void) {}

  shoot(glassNow: () => Glass): void {
    if (this.#endTick !== undefined) return;
    const tick = this.#tick();
    if (this.#endTick !== undefined) return;
    const glass = glassNow();
    if (this.#shots.at(-1)?.tick === tick) this.#shots.pop();
    if (this.#shots.length > 0 && isSameGlass(this.#shots.at(-1)!.glass, glass)) return;
    if (this.#shots.length < FILM_FRAMES) this.#shots.push({ tick, glass });
    else this.#cut(tick, `${FILM_FRAMES} frames`);
  }

  /** Ends the film, and gives its pictures with blinking played out. */
  stills(): Still[] {
    const now = this.#endTick ?? this.#tick();
    const end = Math.max(now, (this.#shots.at(-1)?.tick ?? 0) + LAST_MS / TICK_MS);
    return this.#shots.flatMap(({ tick, glass }, index) => {
      const until = this.#shots[index + 1]?.tick ?? end;
      const half = isBlinking(glass) ? phaseMs(findModule(glass.model)) / TICK_MS : Infinity;
      const stills: Still[] = [];
      for (let start = tick, count = Math.floor(tick / half); start < until; count++) {
        const stop = Math.min(until, Math.ceil((count + 1) * half));
        if (stop > start) {
          stills.push({ glass, phase: count % 2 as Phase, startMs: start * TICK_MS, endMs: stop * TICK_MS });
        }
        start = Math.max(start, stop);
      }
      return stills;
    });
  }

  #tick(): number {
    const ms = this.clock.now() - (this.#startedAt ??= this.clock.now());
    if (ms > FILM_MS) this.#cut(FILM_MS / TICK_MS, `${FILM_MS / 60_000} minutes`);
    return Math.round(Math.min(ms, FILM_MS) / TICK_MS);
  }

  #cut(tick: number, limit: string): void {
    this.#endTick = tick;
    this.onCut(`the picture is cut at its limit of ${limit}`);
  }
}
