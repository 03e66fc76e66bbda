// Taking turns, as pages do, and alerts, and the problems in the held row.

export interface Player {
  /** A whole number. Players come in this order, and are listed in it. */
  readonly order: number;
}

export interface TurnRules<Each extends Player> {
  players(): readonly Each[];
  /** When a turn is over, which must be later than its beginning. It must use `now`, since a clock moves on meanwhile. */
  endOf(player: Each, startedAt: number, now: number): number;
  /** Hears that one is over. It may give the next turn away. */
  onEnd(player: Each, shownMs: number): void;
}

export class Turns<Each extends Player> {
  #order = 0;
  #startedAt?: number;

  constructor(private readonly rules: TurnRules<Each>) {}

  /** That of the player whose turn it is. If that has gone, the turn is the next one's. */
  get order(): number {
    return this.#order;
  }

  /** Nothing while the turn waits to be seen. */
  get startedAt(): number | undefined {
    return this.#startedAt;
  }

  get current(): Each | undefined {
    const players = this.rules.players();
    return players.find(({ order }) => order >= this.#order) ?? players[0];
  }

  /** With `startedAt`, its turn is under way already. */
  giveTo(order: number, startedAt?: number): void {
    this.#order = order;
    this.#startedAt = startedAt;
  }

  /** For when the players cannot be seen. The one whose turn it is then gets a whole one. */
  pause(): void {
    this.#startedAt = undefined;
  }

  /** Lets time run for the present turn, or for the next if that is over. Gives when to call again. */
  advance(now: number): number {
    for (let player = this.current; player; player = this.current) {
      if (player.order !== this.#order) this.giveTo(player.order);
      this.#startedAt ??= now;
      const endsAt = this.rules.endOf(player, this.#startedAt, now);
      if (endsAt > now) return endsAt;
      const shownMs = now - this.#startedAt;
      this.giveTo(player.order + 1);
      this.rules.onEnd(player, shownMs);
    }
    this.pause();
    return Infinity;
  }
}
