// What the protocol's JSON holds. Each schema is also the type of what is written, so neither end can leave out a field.
import * as v from "../valibot.ts";
import { JOBS, LINE_BYTES, NAME_CHARACTERS, PAGES, SCRIPT_LINE_CHARACTERS } from "../limits.ts";
import { LEVEL, LINE } from "../logs/store/line_data.ts";
import { JOB, JOB_NAME, PROBLEM_TEXT, RUN_ID } from "../logs/store/saved_log.ts";
import { LOG_SUMMARY, TITLE } from "../logs/store/summary.ts";
import { AMOUNT, COUNT, DATE, FLAG, listOf, optional, PERCENT, textOf } from "../schemas.ts";
import { checkEncoding } from "../text/encoding.ts";
import { PORT_STATES } from "../wires/serial_link.ts";
import type { Program } from "../wires/port_program.ts";
import { checkPageName } from "./names.ts";

const WORD = textOf(64);

/** The main page, unless one of these is set. */
export const LAYER = v.object({ page: optional(v.pipe(v.string(), v.transform(checkPageName))), alert: FLAG });
export type Layer = v.InferOutput<typeof LAYER>;

/** For a request that is followed by text. */
const INPUT = { encoding: optional(v.pipe(v.string(), v.transform(checkEncoding))) };
const DRAWING = { ...LAYER.entries, ...INPUT, forMs: optional(AMOUNT) };

export const TEXT_REQUEST = v.object({ ...DRAWING, follows: FLAG });
export type TextRequest = v.InferOutput<typeof TEXT_REQUEST>;

export const SCRIPT_REQUEST = v.object({
  ...DRAWING,
  /** Its name for messages, and where its images are. */
  name: v.string(),
  folder: v.string(),
  keeps: FLAG,
  skips: FLAG,
});
export type ScriptRequest = v.InferOutput<typeof SCRIPT_REQUEST>;

const NAME_LIST = v.array(textOf(SCRIPT_LINE_CHARACTERS));
/** What a sender needs to check a script: the module, and the names that a layer has already. */
export const DESCRIPTION = v.object({ model: WORD, wire: optional(WORD), fields: NAME_LIST, glyphs: NAME_LIST });
export type Description = v.InferOutput<typeof DESCRIPTION>;

export const LINES_REQUEST = v.object({ ...INPUT, level: LEVEL });
export type LinesRequest = v.InferOutput<typeof LINES_REQUEST>;

export const DIM_REQUEST = v.object({ percent: PERCENT, forMs: optional(AMOUNT) });

export const DISMISS_REQUEST = v.object({ all: FLAG, job: optional(JOB_NAME) });
export const FORGET_REQUEST = v.object({ job: JOB_NAME });

const RUN_DETAILS = v.object({
  level: LEVEL,
  id: RUN_ID,
  command: v.string(),
  /** How long it has been running. */
  ms: COUNT,
  job: optional(JOB_NAME),
  overdueMs: optional(AMOUNT),
});
export type RunDetails = v.InferOutput<typeof RUN_DETAILS>;

/** `from` and `sentThrough` are as in a `Stretch`. */
export const RUN_REQUEST = v.object({ ...RUN_DETAILS.entries, from: COUNT, sentThrough: COUNT });
export type RunRequest = v.InferOutput<typeof RUN_REQUEST>;

export const VERDICT_REQUEST = v.object({
  ...RUN_DETAILS.entries,
  sentThrough: COUNT,
  status: COUNT,
  signal: optional(WORD),
  wasStopped: FLAG,
  /** Set if the sender had to drop lines. */
  hasSkipped: v.boolean(),
});
export type VerdictRequest = v.InferOutput<typeof VERDICT_REQUEST>;

/** What a status line needs. It is sent whenever it changes. */
export const SUMMARY = v.object({
  port: optional(v.picklist(PORT_STATES)),
  program: optional<Program>(v.object({ connected: v.boolean(), lastByteAt: optional(DATE) })),
  /** The title of what has the glass, unless that is the main page. */
  layer: optional(TITLE),
  dim: PERCENT,
  log: optional(LOG_SUMMARY),
});
export type Summary = v.InferOutput<typeof SUMMARY>;

/** The rest of a display's state, which is sent when it is asked for. */
export const STATUS = v.object({
  ...SUMMARY.entries,
  held: optional(textOf(LINE_BYTES)),
  alerts: COUNT,
  /** Newest first. */
  problems: v.array(PROBLEM_TEXT),
  jobs: listOf(v.object({ job: JOB, isRunning: v.boolean() }), JOBS),
  pages: listOf(v.object({ name: textOf(NAME_CHARACTERS), showing: v.boolean(), expiresAt: optional(DATE) }), PAGES),
});
export type Status = v.InferOutput<typeof STATUS>;

/** The lines whose sequence numbers are above `after`, up to and with `through`. */
const RANGE = v.object({ after: COUNT, through: COUNT });
export type Range = v.InferOutput<typeof RANGE>;

/** It asks for about so many characters of lines, and perhaps only those of a level or worse. */
export const LINES_QUESTION = v.object({ ...RANGE.entries, characters: COUNT, level: LEVEL });
export type LinesQuestion = v.InferOutput<typeof LINES_QUESTION>;

export const BATCH = v.pipe(
  v.object({ ...RANGE.entries, lines: v.array(LINE) }),
  v.check(
    ({ after, through, lines }) =>
      after < through &&
      lines.every(({ sequence }, index) => sequence > (lines[index - 1]?.sequence ?? after) && sequence <= through),
    "lines in order were expected",
  ),
);
