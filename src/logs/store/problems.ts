// The one list of what is wrong. The held row, the status, the state file and idle blanking all read it.
import { Alarm, type Clock, DateAlarm } from "../../clock.ts";
import type { AlertListener } from "../../layers/alerts.ts";
import { OPEN_ERROR_MS, OPEN_ERRORS } from "../../limits.ts";
import type { Restoring, Saving } from "../../saved_times.ts";
import { type Line, lineOf, type Origin, restoredLine, UNNAMED_ALERT } from "./line.ts";
import { newRun } from "./runs.ts";
import type { ProblemKind, SavedProblem } from "./saved_log.ts";

export interface Problem {
  readonly kind: ProblemKind;
  /** Equal for a problem that comes again. A job's is its name. */
  readonly key: string | object;
  /** What a row shows of it. */
  readonly line: Line;
  /** Set on the cause of a failed command. */
  readonly verdict?: Line;
  /** When it closes by itself: at a date, or else at a time on the display's clock, which cannot be set back. */
  readonly end?: { readonly date: number; readonly time: number };
}

export interface ProblemWatcher {
  onOpen(problem: Problem): void;
  /** Only for one that was closed before its time. */
  onClose(problem: Problem): void;
}

const sourceOf = ({ label, run, record }: Line) => `${label}\n${run?.command}\n${record.source}`;
const errorKey = (line: Line) =>
  `${sourceOf(line)}\n${line.record.subjects ?? ""}\n${line.record.message || line.text}`;
const mapKey = ({ kind, key }: Problem) => typeof key === "string" ? `${kind}\n${key}` : key;

/** A problem that is no line of a log has one that only says its text. */
export function problemLine(text: string, origin: Origin): Line {
  return lineOf({ text, record: { message: text }, kind: "record", level: "error" }, origin);
}

export class Problems {
  watcher?: ProblemWatcher;
  /** `rank` is its line's time, unless a clock that was set back would put it behind older ones. */
  readonly #open = new Map<unknown, { readonly problem: Problem; readonly rank: number }>();
  #lastRank = 0;
  readonly #dateAlarm: DateAlarm;
  readonly #timeAlarm: Alarm;

  constructor(
    private readonly clock: Clock,
    private readonly holdMs: number | undefined,
    private readonly onChange: () => void,
  ) {
    this.#dateAlarm = new DateAlarm(clock, () => this.closeExpired());
    this.#timeAlarm = new Alarm(clock, () => this.closeExpired());
  }

  /** Newest first. */
  get all(): Problem[] {
    return [...this.#open.values()].sort((a, b) => a.rank - b.rank).map(({ problem }) => problem).reverse();
  }

  get newestError(): Problem | undefined {
    let newest: { readonly problem?: Problem; readonly rank: number } = { rank: -Infinity };
    for (const entry of this.#open.values()) {
      if (entry.problem.kind === "error" && entry.rank >= newest.rank) newest = entry;
    }
    return newest.problem;
  }

  get isEmpty(): boolean {
    return this.#open.size === 0;
  }

  /** For one that stays until it is closed. */
  open(kind: "job" | "port" | "program", line: Line, key = ""): void {
    this.#set({ kind, key, line });
    this.#changed();
  }

  openErrors(lines: readonly Line[]): void {
    const earliest = this.clock.date() - this.#openMs;
    const recent = this.holdMs === 0 ? [] : lines.filter(({ time, isOld }) => !isOld || time > earliest);
    if (recent.length === 0) return;
    for (const line of recent) this.#set({ kind: "error", key: errorKey(line), line, end: this.#endAfter(line.time) });
    this.#changed();
  }

  /** Without `--hold` it has the held row until something replaces it, and so must not close by itself. */
  openCause(line: Line, verdict: Line): void {
    if (this.holdMs === 0) return;
    const end = this.holdMs === undefined ? undefined : this.#endAfter(verdict.time);
    this.#set({ kind: "error", key: errorKey(line), line, verdict, end }, verdict);
    this.#changed();
  }

  readonly alertListener: AlertListener = {
    onSent: (page) => {
      this.#set({ kind: "alert", key: page, line: this.#alertLine("") });
      this.#changed();
    },
    onNamed: (page, text, isRestored) => {
      const line = this.#alertLine(text);
      const problem = this.#open.get(page)?.problem;
      if (!problem) return;
      const isTwin = (other: Problem) =>
        other.kind === "alert" && other.line.text === line.text && (text !== "" || other.end);
      const twins = this.all.filter(isTwin);
      for (const twin of twins) this.#open.delete(mapKey(twin));
      // One that a state file has brought back with its page keeps its place in the list.
      this.#set({ ...problem, line: (isRestored && twins[0]?.line) || line });
      this.#changed();
    },
    onLeft: (page, date) => {
      const entry = this.#open.get(page);
      if (entry) this.#open.set(page, { ...entry, problem: { ...entry.problem, end: this.#endAfter(date) } });
      this.#changed();
    },
    onRemoved: (page) => this.closeWhere(({ key }) => key === page),
  };

  /** It takes one that has closed by itself too, since that may still be in the held row. */
  close(problem: Problem): void {
    this.#open.delete(mapKey(problem));
    this.watcher?.onClose(problem);
    this.#changed();
  }

  closeWhere(test: (problem: Problem) => boolean): void {
    for (const { problem } of [...this.#open.values()]) if (test(problem)) this.close(problem);
  }

  closeExpired(): void {
    if (!this.isEmpty) this.#changed();
  }

  save({ dateOf }: Saving): SavedProblem[] {
    const kept = this.all.filter(({ kind }) => kind !== "job" && kind !== "port").reverse();
    return kept.map(({ kind, line, verdict, end }) => ({
      kind,
      line,
      verdict,
      isCause: verdict && true,
      endsAt: end?.date,
      command: line.run?.command,
      runId: line.run?.id,
      runStartedAt: dateOf(line.run?.began),
    }));
  }

  restore(saved: readonly SavedProblem[], restoring: Restoring): void {
    for (const each of saved) {
      const { kind = "error", verdict = each.line, isCause, command, runId, runStartedAt = each.line.time } = each;
      if (kind === "error" && this.holdMs === 0) continue;
      const ms = this.clock.now() - restoring.timeOf(runStartedAt);
      const run = command === undefined ? undefined : newRun(command, this.clock, { id: runId, ms });
      const line = restoredLine({ ...each.line, run });
      const date = this.#restoredEnd(each, restoring);
      const end = date === undefined ? undefined : { date, time: restoring.timeOf(date) };
      const key = kind === "error" ? errorKey(line) : kind === "alert" ? line : "";
      this.#set({ kind, key, line, verdict: isCause ? restoredLine(verdict) : undefined, end });
    }
    this.#changed();
  }

  /** A file that names no `kind` has only the errors that were held, each with the end of its time on the glass. */
  #restoredEnd({ kind, line, isCause, endsAt }: SavedProblem, { date, savedAt }: Restoring): number | undefined {
    if (kind === "alert") return endsAt ?? savedAt + this.#openMs;
    if (kind !== undefined || (isCause && endsAt === undefined)) return endsAt;
    return endsAt === undefined ? date + this.#openMs : Math.max(endsAt, line.time + this.#openMs);
  }

  get #openMs(): number {
    return this.holdMs ?? OPEN_ERROR_MS;
  }

  #endAfter(since: number): Problem["end"] {
    const date = since + this.#openMs;
    return { date, time: this.clock.now() + Math.min(this.#openMs, date - this.clock.date()) };
  }

  #alertLine(text: string): Line {
    return problemLine(text || UNNAMED_ALERT, { label: "alert", time: this.clock.date() });
  }

  #set(problem: Problem, { time, isOld } = problem.line): void {
    const rank = isOld ? time : Math.max(time, this.#lastRank);
    const key = mapKey(problem);
    this.#lastRank = Math.max(this.#lastRank, rank);
    this.#open.delete(key);
    this.#open.set(key, { problem, rank });
    this.watcher?.onOpen(problem);
  }

  #changed(): void {
    const date = this.clock.date();
    const now = this.clock.now();
    for (const [key, { problem: { end } }] of this.#open) {
      if (end && (end.date <= date || end.time <= now)) this.#open.delete(key);
    }
    if (this.#open.size > OPEN_ERRORS) this.#keepWithinLimits();
    const ends = [...this.#open.values()].flatMap(({ problem }) => problem.end ?? []);
    this.#dateAlarm.setAt(Math.min(...ends.map((end) => end.date)));
    this.#timeAlarm.setAt(Math.min(...ends.map((end) => end.time)));
    this.onChange();
  }

  /** The source that has the most loses its oldest, so that noise pushes out nothing but noise. */
  #keepWithinLimits(): void {
    const { error: errors = [], alert: alerts = [] } = Object.groupBy(this.all, ({ kind }) => kind);
    const sources = [...Map.groupBy(errors, ({ line }) => sourceOf(line)).values()];
    for (let count = errors.length; count > OPEN_ERRORS; count--) {
      const most = sources.reduce((a, b) => b.length >= a.length ? b : a);
      this.#open.delete(mapKey(most.pop()!));
    }
    for (const alert of alerts.filter(({ end }) => end).slice(OPEN_ERRORS)) this.#open.delete(mapKey(alert));
  }
}
