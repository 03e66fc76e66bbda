// Which of the store's problems has the held row. The errors share one turn, and each job has its own.
import { type Player, Turns } from "../../layers/turns.ts";
import { WAITING_ERRORS } from "../../limits.ts";
import type { Problem, Problems, ProblemWatcher } from "../store/problems.ts";

export interface HeldRowOptions {
  /** Whether the newest open error stays when it has been read. */
  readonly keepsErrors: boolean;
  /** False where each line is played in its own time. */
  readonly holdsErrors: boolean;
  readonly holdMs?: number;
}

interface Holder extends Player {
  readonly problem: Problem;
}

const ERRORS_ORDER = 0;
const UNDRAWN_MS = 40;

export class HeldRow implements ProblemWatcher {
  /** The errors that have yet to be read, in order. */
  #unread: Problem[] = [];
  /** The others that take turns, by their kind and key, in order. */
  readonly #others = new Map<string, Holder>();
  #lastOrder = ERRORS_ORDER;
  /** The one that is in the row, and how long it takes to be read. */
  #shown?: { readonly problem: Problem; readonly readMs: number };
  #hasInputEnded = false;
  readonly #turns = new Turns<Holder>({
    players: () => this.#holders,
    endOf: (holder, startedAt) => this.#endOfTurn(holder, startedAt),
    onEnd: ({ problem }) => {
      if (problem === this.#unread[0]) this.#unread.shift();
      this.#shown = undefined;
    },
  });

  constructor(private readonly problems: Problems, private readonly options: HeldRowOptions) {}

  get current(): Problem | undefined {
    return this.#turns.current?.problem;
  }

  /** The error, or else the first of the others. */
  get first(): Problem | undefined {
    return this.#holders[0]?.problem;
  }

  onOpen(problem: Problem): void {
    const { kind, key, line, verdict } = problem;
    if (kind === "job" || kind === "program") {
      const name = `${kind} ${key}`;
      this.#others.set(name, { problem, order: this.#others.get(name)?.order ?? ++this.#lastOrder });
    }
    if (kind !== "error" || !this.#holds(problem) || (verdict ?? line).isOld) return;
    const [first] = this.#unread;
    const isBeingRead = first !== undefined && first.key === this.#shown?.problem.key;
    // An error that comes again takes the last place, and not a second one. A cause takes that of its run's errors.
    const isReplaced = (other: Problem) => verdict ? other.line.run?.id === line.run?.id : other.key === key;
    this.#unread = this.#unread.filter((other) => (other === first && isBeingRead && !verdict) || !isReplaced(other));
    if (this.#unread[0]?.key === key) this.#unread[0] = { ...problem };
    this.#unread.push(problem);
    if (this.#unread.length > 1 + WAITING_ERRORS) this.#unread.splice(isBeingRead ? 1 : 0, 1);
  }

  onClose({ kind, key }: Problem): void {
    this.#others.delete(`${kind} ${key}`);
    this.#unread = this.#unread.filter((other) => other.key !== key);
  }

  /** From here on, only the cause of a failure may keep the last lines off the panel. */
  endInput(): void {
    this.#hasInputEnded = true;
  }

  /** Lets the next have the row, if this one has been read. */
  advance(now: number): void {
    if (this.#shown && this.#shown.problem.key === this.current?.key) this.#turns.advance(now);
  }

  /** Gives when the row must next be looked at. */
  noteShown(problem: Problem, readMs: number, now: number): number {
    if (problem.key !== this.#shown?.problem.key) this.#turns.pause();
    this.#shown = { problem, readMs };
    return this.#turns.advance(now);
  }

  /** One that goes out of sight unread gets all of its time when it returns. */
  noteCovered(): void {
    this.#shown = undefined;
    this.#turns.pause();
  }

  get #holders(): Holder[] {
    const problem = this.#error;
    return [...problem ? [{ problem, order: ERRORS_ORDER }] : [], ...this.#others.values()];
  }

  get #error(): Problem | undefined {
    const unread = this.#unread.find(({ verdict }) => verdict || !this.#hasInputEnded);
    if (unread) return unread;
    const newest = this.problems.newestError;
    const keeps = newest && this.options.keepsErrors && this.#holds(newest) && !this.#hasInputEnded;
    return keeps || newest?.verdict ? newest : undefined;
  }

  /** An error in a repeated command's picture stays in its place there. */
  #holds({ line, verdict }: Problem): boolean {
    return this.options.holdsErrors && (verdict !== undefined || !line.run?.isRepeated);
  }

  /** The row is drawn anew for each turn, and only then is it known how long that takes. */
  #endOfTurn({ problem }: Holder, startedAt: number): number {
    if (!this.#shown || problem.key !== this.#shown.problem.key) return startedAt + UNDRAWN_MS;
    const { readMs } = this.#shown;
    if (problem === this.#unread[0]) return startedAt + Math.min(readMs, this.options.holdMs ?? Infinity);
    return this.#holders.length > 1 ? startedAt + readMs : Infinity;
  }
}
