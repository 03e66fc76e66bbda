// The last result of each command that `--job` has named, and when the next is due.
import { type Clock, DateAlarm } from "../../clock.ts";
import { JOBS } from "../../limits.ts";
import type { Restoring, Saving } from "../../saved_times.ts";
import { type Line, lineOf, type Run, verdictEntry } from "./line.ts";
import { problemLine, type Problems } from "./problems.ts";
import type { Job } from "./saved_log.ts";

export type JobResult = Pick<Job, "runId" | "endedAt" | "ms" | "status" | "verdict" | "cause">;

const NEW_JOB: Omit<Job, "name"> = {
  state: "new",
  runId: undefined,
  endedAt: undefined,
  ms: undefined,
  status: undefined,
  verdict: undefined,
  cause: undefined,
  passedAt: undefined,
  failedRunBegan: undefined,
  overdueMs: undefined,
  dueAt: undefined,
};

/** What the held row and the status say of it. Nothing if it is well. */
function problemLineOf({ name, state, cause, verdict, endedAt = 0, dueAt = 0 }: Job, isOld: boolean): Line | undefined {
  if (state === "overdue") return lineOf(verdictEntry(`${name}: overdue`, "error"), { time: dueAt, isOld });
  if (state !== "failed") return undefined;
  const origin = { time: endedAt, isOld };
  // On a narrow glass a verdict's name gives way. Before a cause it must stay.
  if (cause !== undefined) return problemLine(`${name}: ${cause}`, origin);
  return lineOf(verdictEntry(verdict ?? `${name}: failed`, "error"), origin);
}

export class Jobs {
  /** In the order of their first runs. */
  readonly #byName = new Map<string, Job>();
  readonly #alarm: DateAlarm;

  constructor(
    private readonly clock: Clock,
    private readonly problems: Problems,
    private readonly onOverdue: (line: Line) => void,
  ) {
    this.#alarm = new DateAlarm(clock, () => this.checkDeadlines());
  }

  get all(): Job[] {
    return [...this.#byName.values()];
  }

  /** A job that hangs must fall overdue too, even in its first run. False if there is no room for it. */
  start({ job: name, overdueMs: givenMs }: Run): boolean {
    if (name === undefined) return true;
    if (!this.#byName.has(name) && !this.#makeRoom()) return false;
    const job = this.#byName.get(name) ?? { name, ...NEW_JOB };
    const overdueMs = (givenMs ?? job.overdueMs) || undefined;
    const dueAt = givenMs === 0 ? undefined : job.dueAt ?? dueAfter(this.clock.date(), overdueMs);
    this.#keep({ ...job, overdueMs, dueAt });
    return true;
  }

  /** False if the run is not kept as a job. */
  end(run: Run, result: JobResult, hasFailed: boolean): boolean {
    if (run.job === undefined || !this.start(run)) return false;
    const job = this.#byName.get(run.job)!;
    const { failedRunBegan = -Infinity } = job;
    const renewed = { ...job, dueAt: dueAfter(result.endedAt!, job.overdueMs) };
    const passed = { ...renewed, passedAt: result.endedAt };
    if (hasFailed) {
      this.#set({ ...renewed, ...result, state: "failed", failedRunBegan: Math.max(failedRunBegan, run.began) });
    } else if (run.began >= failedRunBegan) {
      this.#set({ ...passed, ...result, state: "passed", failedRunBegan: undefined });
    } else if (job.state === "failed") this.#keep(passed);
    else this.#set({ ...passed, state: "failed" });
    this.checkDeadlines();
    return true;
  }

  dismiss(name: string): void {
    const job = this.#byName.get(name);
    if (job?.state !== "failed" && job?.state !== "overdue") return;
    this.#set({
      ...job,
      state: "dismissed",
      failedRunBegan: undefined,
      dueAt: dueAfter(this.clock.date(), job.overdueMs),
    });
  }

  forget(name: string): void {
    this.#byName.delete(name);
    this.#closeProblem(name);
    this.#setAlarm();
  }

  checkDeadlines(): void {
    for (const job of this.all.filter((job) => deadlineOf(job) <= this.clock.date())) {
      this.onOverdue(this.#set({ ...job, state: "overdue" })!);
    }
    this.#setAlarm();
  }

  save({ dateOf }: Saving): Job[] {
    return this.all.map((job) => ({ ...job, failedRunBegan: dateOf(job.failedRunBegan) }));
  }

  restore(saved: readonly Job[], { timeOf }: Restoring): void {
    for (const job of saved) {
      const { state, endedAt, dueAt, failedRunBegan } = job;
      // A file that lacks these two still tells them.
      const overdueMs = job.overdueMs ?? (dueAt && endedAt && Math.max(1, dueAt - endedAt));
      const passedAt = job.passedAt ?? (state === "passed" ? endedAt : undefined);
      this.#set({ ...job, overdueMs, passedAt, failedRunBegan: failedRunBegan && timeOf(failedRunBegan) }, {
        isOld: true,
      });
    }
  }

  /** For a change that leaves its problem as it is. */
  #keep(job: Job): void {
    this.#byName.set(job.name, job);
    this.#setAlarm();
  }

  /** Gives the line of its problem, if it has one. */
  #set(job: Job, { isOld = false } = {}): Line | undefined {
    const line = problemLineOf(job, isOld);
    this.#keep(job);
    if (line) this.problems.open("job", line, job.name);
    else this.#closeProblem(job.name);
    return line;
  }

  #closeProblem(name: string): void {
    this.problems.closeWhere(({ kind, key }) => kind === "job" && key === name);
  }

  #setAlarm(): void {
    this.#alarm.setAt(Math.min(...this.all.map(deadlineOf)));
  }

  /** Forgets the oldest that is well and is not expected again. */
  #makeRoom(): boolean {
    if (this.#byName.size < JOBS) return true;
    const spare = this.all.find(({ dueAt, state }) => dueAt === undefined && state !== "failed" && state !== "overdue");
    return spare !== undefined && this.#byName.delete(spare.name);
  }
}

function deadlineOf({ state, dueAt = Infinity }: Job): number {
  return state === "overdue" ? Infinity : dueAt;
}

function dueAfter(date: number, overdueMs: number | undefined): number | undefined {
  return overdueMs === undefined ? undefined : Math.round(date + overdueMs);
}
