// What the protocol's JSON holds. Each check is also the type of what is written, so neither end can leave out a field.
import { JOBS, LINE_BYTES, NAME_CHARACTERS, PAGES, SCRIPT_LINE_CHARACTERS } from "../limits.ts";
import { LEVELS } from "../logs/records/levels.ts";
import { asJob, asJobName, asProblem } from "../logs/store/jobs.ts";
import { asLogSummary, asTitle } from "../logs/store/summary.ts";
import {
  asAmount,
  asBoolean,
  asCount,
  asDate,
  asFlag,
  asObject,
  asPercent,
  asString,
  listOf,
  objectOf,
  oneOf,
  optional,
  textOf,
} from "../untrusted.ts";
import { PORT_STATES } from "../wires/link.ts";
import { asProgram } from "../wires/program.ts";
import { checkPageName } from "./names.ts";

const asWord = textOf(64);

/** The main page, unless one of these is set. */
const LAYER = { page: optional((name) => checkPageName(String(name))), alert: asFlag };
const TIMED_LAYER = { ...LAYER, forMs: optional(asAmount) };

export const asLayer = objectOf(LAYER);
export type Layer = ReturnType<typeof asLayer>;

export const asTextRequest = objectOf({ ...TIMED_LAYER, follows: asFlag });
export type TextRequest = ReturnType<typeof asTextRequest>;

export const asScriptRequest = objectOf({
  ...TIMED_LAYER,
  /** Its name for messages, and where its images are. */
  name: String,
  folder: String,
  keeps: asFlag,
  skips: asFlag,
});
export type ScriptRequest = ReturnType<typeof asScriptRequest>;

const asNameList = listOf(textOf(SCRIPT_LINE_CHARACTERS));
export const asNames = objectOf({ fields: asNameList, glyphs: asNameList });
export type Names = ReturnType<typeof asNames>;

const LINES = { level: optional(oneOf(LEVELS)) };

export const asLinesRequest = objectOf(LINES);
export type LinesRequest = ReturnType<typeof asLinesRequest>;

export const asDimRequest = objectOf({ percent: asPercent, forMs: optional(asAmount) });
export type DimRequest = ReturnType<typeof asDimRequest>;

/** `ms` is how long it has been running. */
const RUN = {
  ...LINES,
  id: asWord,
  command: asString,
  ms: asCount,
  job: optional(asJobName),
  overdueMs: optional(asAmount),
};

export const asRunRequest = objectOf(RUN);
export type RunRequest = ReturnType<typeof asRunRequest>;

/** `hasSkipped` is set if the sender had to drop lines. */
export const asVerdictRequest = objectOf({
  ...RUN,
  status: asCount,
  signal: optional(asWord),
  wasStopped: asFlag,
  hasSkipped: asBoolean,
});
export type VerdictRequest = ReturnType<typeof asVerdictRequest>;

const SUMMARY = {
  port: optional(oneOf(PORT_STATES)),
  program: optional(asProgram),
  /** The title of what has the glass, unless that is the main page. */
  layer: optional(asTitle),
  dim: asPercent,
  log: optional(asLogSummary),
};

/** What a status line needs. It is sent whenever it changes. */
export const asSummary = objectOf(SUMMARY);
export type Summary = ReturnType<typeof asSummary>;

/** The rest of a display's state, which is sent when it is asked for. */
export const asStatus = objectOf({
  ...SUMMARY,
  held: optional(textOf(LINE_BYTES)),
  alerts: asCount,
  /** Those of the held errors and of the alerts. */
  problemTexts: listOf(asProblem),
  jobs: listOf(objectOf({ job: asJob, isRunning: asBoolean }), JOBS),
  pages: listOf(objectOf({ name: textOf(NAME_CHARACTERS), showing: asBoolean, expiresAt: optional(asDate) }), PAGES),
});
export type Status = ReturnType<typeof asStatus>;

/** The lines whose sequence numbers are above `after`, up to and with `through`. */
export interface Range {
  readonly after: number;
  readonly through: number;
}

export function asRange(data: unknown): Range {
  const { after, through } = asObject(data);
  return { after: asCount(after, asCount(through) - 1), through: asCount(through) };
}

/** With a range, it asks for about so many characters of lines, and perhaps only those of a level or worse. */
export const asBatchChoice = objectOf({ characters: asCount, level: optional(oneOf(LEVELS)) });
export type LinesQuestion = Range & ReturnType<typeof asBatchChoice>;
