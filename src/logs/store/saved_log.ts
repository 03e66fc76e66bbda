// The log as a state file has it. This is stored data: a new field must be optional, since older files lack it.
import * as v from "../../valibot.ts";
import { JOBS, NAME_CHARACTERS, PROBLEM_CHARACTERS, SHARE_CONNECTIONS } from "../../limits.ts";
import { AMOUNT, COUNT, DATE, FLAG, listOf, NUMBER, optional, textOf } from "../../schemas.ts";
import { LINE } from "./line_data.ts";

export const JOB_NAME = textOf(2 * NAME_CHARACTERS);
export const PROBLEM_TEXT = textOf(PROBLEM_CHARACTERS);
export const RUN_ID = textOf(64);

export const JOB = v.object({
  name: JOB_NAME,
  /** It is `new` until a run has ended. */
  state: v.picklist(["new", "passed", "failed", "overdue", "dismissed"]),
  /** These six are of the last run that ended. One that was lost has no id, since its result may yet come. */
  runId: optional(RUN_ID),
  endedAt: optional(DATE),
  ms: optional(AMOUNT),
  status: optional(COUNT),
  verdict: optional(PROBLEM_TEXT),
  cause: optional(PROBLEM_TEXT),
  passedAt: optional(DATE),
  /** While a failure stands: when the latest run that failed began. It is a date only in a state file. */
  failedRunBegan: optional(NUMBER),
  overdueMs: optional(AMOUNT),
  /** The date at which it will be overdue, or became so. */
  dueAt: optional(NUMBER),
});
export type Job = Readonly<v.InferOutput<typeof JOB>>;

const PROBLEM_KINDS = ["error", "alert", "job", "port", "program"] as const;
export type ProblemKind = typeof PROBLEM_KINDS[number];

const SAVED_PROBLEM = v.object({
  kind: optional(v.picklist(PROBLEM_KINDS)),
  line: LINE,
  isCause: FLAG,
  verdict: optional(LINE),
  endsAt: optional(NUMBER),
  command: optional(v.string()),
  runId: optional(RUN_ID),
  runStartedAt: optional(NUMBER),
});
export type SavedProblem = v.InferOutput<typeof SAVED_PROBLEM>;

export const SAVED_LOG = v.object({
  errors: v.array(LINE),
  jobs: v.optional(listOf(JOB, JOBS), []),
  held: v.array(SAVED_PROBLEM),
});
export type SavedLog = v.InferOutput<typeof SAVED_LOG>;

const KNOWN_FILE = v.object({
  /**
   * A `log` is one that the names stand for, and a `rotated` file has the earlier text of one. A `copy` has nothing that
   * its original lacks, and an `unsure` one may be a copy that is still being made. One that is `missing` becomes `gone`
   * once it is known whether lines went with it.
   */
  role: v.picklist(["log", "rotated", "copy", "unsure", "refused", "missing", "gone"]),
  /** As it was last seen. */
  file: v.object({ path: v.string(), id: v.string(), size: COUNT, changedAt: NUMBER }),
  /** That of the log whose text it has. */
  logPath: v.string(),
  /** How far it has been read, or passed over. Without a `mark`, the text there could not be known again. */
  place: v.object({ offset: COUNT, mark: optional(v.string()), isMidLine: v.boolean() }),
  /** Set if it may have more than that. */
  isBehind: v.boolean(),
});
export type SavedFile = v.InferOutput<typeof KNOWN_FILE>;
export type FilePlace = SavedFile["place"];

/** How far each input had been stored. It moves with every line, so it is saved only along with other changes. */
export const SAVED_PLACES = v.object({
  /** The date up to which the display's own command had given its lines, if there was one. */
  completeUpTo: optional(NUMBER),
  skippedAt: optional(NUMBER),
  files: optional(v.object({ listedAt: NUMBER, known: v.array(KNOWN_FILE) })),
  runs: v.optional(listOf(v.object({ id: RUN_ID, bytes: COUNT }), SHARE_CONNECTIONS), []),
});
export type SavedPlaces = v.InferOutput<typeof SAVED_PLACES>;
