// A display's state as `vfd mirror --status` prints it. A row is a field of the status, as JSON and as text.
import { formatAge, formatElapsed } from "../../logs/rows/ages.ts";
import { formatDate } from "../../logs/rows/history_text.ts";
import type { Glass } from "../../models/glass.ts";
import { toText } from "../../render/print_forms.ts";
import type { Status } from "../../sharing/messages.ts";
import { counted } from "../../ui/console/status.ts";
import { portWord } from "../../ui/status_line.ts";

const NO_LOG = { lines: 0, errors: 0, isExact: true };
const LABEL_COLUMNS = 9;
const LISTED_PROBLEMS = 10;

interface Section {
  /** Programs rely on these fields. */
  readonly json: Record<string, unknown>;
  /** The lines under each label. */
  readonly text: Record<string, readonly string[]>;
}

const isoDate = (date?: number) => date === undefined ? null : new Date(date).toISOString();
const joined = (...parts: unknown[]) => parts.filter(Boolean).join(", ");

function logSection({ log }: Status, date: number): Section {
  const { lines, errors, isExact } = log?.counts ?? NO_LOG;
  const quiet = log && formatAge(date - log.quietSince);
  const text = joined(
    counted(lines, "line", isExact),
    counted(errors, "error", isExact),
    quiet && `quiet for ${quiet}`,
    log?.filter && `only ${log.filter}`,
    log?.running && `${log.running.name} running for ${formatElapsed(date - log.running.since)}`,
  );
  return { json: { lines, errors, exact: isExact, quietSince: isoDate(log?.quietSince) }, text: { log: [text] } };
}

function problemsSection({ problems }: Status): Section {
  const rest = problems.length - LISTED_PROBLEMS;
  const wrong = [...problems.slice(0, LISTED_PROBLEMS), ...rest > 0 ? [`and ${rest} more`] : []];
  return { json: { problems }, text: problems.length > 0 ? { wrong } : { "all is well": [""] } };
}

function jobsSection({ jobs: all }: Status): Section {
  const jobs = all.map(({ job, isRunning }) => ({
    ...job,
    state: isRunning && job.state !== "overdue" ? "running" : job.state,
  }))
    .filter(({ state }) => state !== "new");
  const lines = jobs.map(({ name, state, endedAt, status, cause }) =>
    joined(name, state, endedAt && `ended ${formatDate(endedAt)}`, status && `status ${status}`, cause)
  );
  const fields = jobs.map(({ name, state, endedAt, status = null, cause = null, passedAt, ms = null }) => {
    return { name, state, endedAt: isoDate(endedAt), status, cause, passedAt: isoDate(passedAt), ms };
  });
  return { json: { jobs: fields }, text: { jobs: lines.length > 0 ? lines : ["none"] } };
}

function programSection({ program }: Status): Section {
  if (!program) return { json: { program: null }, text: {} };
  const { connected, lastByteAt } = program;
  const state = connected ? "connected" : lastByteAt === undefined ? "none" : "gone";
  return {
    json: { program: { connected, lastByteAt: isoDate(lastByteAt) } },
    text: { program: [joined(state, lastByteAt && `last wrote ${formatDate(lastByteAt)}`)] },
  };
}

function pagesSection({ pages }: Status): Section {
  const lines = pages.map(({ name, showing, expiresAt }) =>
    joined(name, showing && "showing", expiresAt && `until ${formatDate(expiresAt)}`)
  );
  return {
    json: { pages: pages.map((page) => ({ ...page, expiresAt: isoDate(page.expiresAt) })) },
    text: { pages: lines.length > 0 ? lines : ["none"] },
  };
}

/** `date` is the present one. */
function sectionsOf(status: Status, glass: Glass, date: number): Record<keyof Status | "model", Section> {
  const { dim, layer, held, alerts } = status;
  const port = status.port && portWord(status.port);
  const showing = layer ?? (dim === 0 ? "nothing" : "the main page");
  return {
    problems: problemsSection(status),
    jobs: jobsSection(status),
    model: { json: { model: glass.model }, text: { model: [glass.model] } },
    port: { json: { port: port ?? null }, text: { port: [port ?? "none"] } },
    program: programSection(status),
    dim: { json: { dim }, text: { dim: [dim === 100 ? "no" : `${dim}%`] } },
    log: logSection(status, date),
    held: { json: { held: held ?? null }, text: { held: [held ?? "none"] } },
    alerts: { json: { alerts }, text: { alerts: [String(alerts)] } },
    pages: pagesSection(status),
    layer: { json: { rows: toText(glass) }, text: { showing: [showing, ...toText(glass).map((row) => `|${row}|`)] } },
  };
}

export function statusReport(status: Status, glass: Glass, { date, json }: { date: number; json?: boolean }): string[] {
  const sections = Object.values(sectionsOf(status, glass, date));
  if (json) return [JSON.stringify(Object.assign({}, ...sections.map((section) => section.json)))];
  return sections.flatMap(({ text }) => Object.entries(text)).flatMap(([label, lines]) =>
    lines.map((line, index) => (index === 0 ? label : "").padEnd(LABEL_COLUMNS) + line)
  );
}
