// The last result of each command that `--job` has named.
import * as v from "valibot";
import { Alarm, type Clock } from "../../clock.ts";
import { JOBS, NAME_CHARACTERS, PROBLEM_CHARACTERS } from "../../limits.ts";
import { COUNT, DATE, NUMBER, optional, textOf } from "../../schemas.ts";
import { type Line, lineOf, type Run, verdictEntry } from "./line.ts";

export const JOB_NAME = textOf(2 * NAME_CHARACTERS);
export const PROBLEM_TEXT = textOf(PROBLEM_CHARACTERS);

export const JOB = v.object({
  name: JOB_NAME,
  /** It is `new` until a run has ended. */
  state: v.picklist(["new", "passed", "failed", "overdue", "dismissed"]),
  /** These four are of the last run that ended. */
  endedAt: optional(DATE),
  status: optional(COUNT),
  verdict: optional(PROBLEM_TEXT),
  cause: optional(PROBLEM_TEXT),
  /** When it will be overdue, or became so, on the display's clock. */
  dueAt: optional(NUMBER),
});
export type Job = Readonly<v.InferOutput<typeof JOB>>;

type Result = Pick<Job, "endedAt" | "status" | "verdict" | "cause">;

const NO_RESULT: Result = { endedAt: undefined, status: undefined, verdict: undefined, cause: undefined };

/** What the held row and the status say of it. Nothing if it is well. */
export function problemOf({ name, state, cause, verdict }: Job): string | undefined {
  if (state === "overdue") return `${name}: overdue`;
  if (state === "failed") return cause === undefined ? verdict ?? `${name}: failed` : `${name}: ${cause}`;
}

export class Jobs {
  /** In the order of their first runs. One that has a problem has a line for the held row. */
  readonly #byName = new Map<string, { readonly job: Job; readonly line?: Line }>();
  readonly #alarm: Alarm;

  constructor(private readonly clock: Clock, private readonly onOverdue: (line: Line) => void) {
    this.#alarm = new Alarm(clock, (dueAt) => this.#markOverdue(dueAt));
  }

  get all(): Job[] {
    return [...this.#byName.values()].map(({ job }) => job);
  }

  get problemLines(): Line[] {
    return [...this.#byName.values()].flatMap(({ line }) => line ?? []);
  }

  /** A job that hangs must fall overdue too, even in its first run. False if there is no room for it. */
  start({ job: name, overdueMs }: Run): boolean {
    if (name === undefined) return true;
    if (!this.#byName.has(name) && !this.#makeRoom()) return false;
    const job = this.#byName.get(name)?.job ?? { name, state: "new", ...NO_RESULT, dueAt: undefined };
    const dueAt = job.dueAt ?? this.#after(overdueMs);
    if (job.state === "new" || dueAt !== job.dueAt) this.set({ ...job, dueAt });
    return true;
  }

  /** False if the run is not kept as a job. */
  end(run: Run, result: Result): boolean {
    if (run.job === undefined || !this.start(run)) return false;
    const state = result.status === 0 ? "passed" : "failed";
    this.set({ name: run.job, state, ...result, dueAt: this.#after(run.overdueMs) });
    return true;
  }

  dismiss(name: string): void {
    this.set({ ...this.#byName.get(name)!.job, state: "dismissed", dueAt: undefined });
  }

  set(job: Job): void {
    this.#byName.set(job.name, { job, line: this.#lineFor(job) });
    this.#alarm.setAt(
      Math.min(...this.all.map(({ state, dueAt }) => state === "overdue" ? Infinity : dueAt ?? Infinity)),
    );
  }

  #after(ms: number | undefined): number | undefined {
    return ms === undefined ? undefined : this.clock.now() + ms;
  }

  #lineFor(job: Job): Line | undefined {
    const text = problemOf(job);
    if (text === undefined) return undefined;
    const { name, state, cause, endedAt = 0, dueAt = 0 } = job;
    const time = state === "overdue" ? this.clock.date() + dueAt - this.clock.now() : endedAt;
    // On a narrow glass a verdict's name gives way. Before a cause it must stay.
    const hasCause = state === "failed" && cause !== undefined;
    const entry = hasCause
      ? { text, record: { message: text }, kind: "record", level: "error" } as const
      : verdictEntry(text, "error");
    return lineOf(entry, { time, job: name });
  }

  #markOverdue(now: number): void {
    for (const job of this.all.filter(({ state, dueAt = Infinity }) => state !== "overdue" && dueAt <= now)) {
      this.set({ ...job, state: "overdue" });
      this.onOverdue(this.#byName.get(job.name)!.line!);
    }
  }

  /** Forgets the oldest that is well and is not expected again. */
  #makeRoom(): boolean {
    if (this.#byName.size < JOBS) return true;
    const spare = this.all.find((job) => job.dueAt === undefined && problemOf(job) === undefined);
    return spare !== undefined && this.#byName.delete(spare.name);
  }
}
