// A display's state as `vfd mirror --status` prints it.
import { formatAge, formatElapsed } from "../../logs/rows/ages.ts";
import { formatDate } from "../../logs/rows/listing.ts";
import type { Glass } from "../../models/glass.ts";
import { toText } from "../../render/print_forms.ts";
import { counted } from "../../ui/console/status.ts";
import { portWord } from "../../ui/status_line.ts";
import type { PageStatus, Status } from "../../sharing/reports.ts";

const NO_LOG = { lines: 0, errors: 0, isExact: true };
const LABEL_COLUMNS = 9;

export function statusJson({ port, dim, log, held, alerts, pages }: Status, { model }: Glass): string {
  const { lines, errors, isExact } = log?.counts ?? NO_LOG;
  return JSON.stringify({
    model,
    port: port ? portWord(port) : null,
    dim,
    lines,
    errors,
    exact: isExact,
    held: held ?? null,
    alerts,
    pages: pages.map(({ name, showing, expiresAt }) => ({
      name,
      showing,
      expiresAt: expiresAt === undefined ? null : new Date(expiresAt).toISOString(),
    })),
  });
}

function describeLog({ log }: Status, date: number): string {
  const { lines, errors, isExact } = log?.counts ?? NO_LOG;
  const quiet = log && formatAge(date - log.quietSince);
  const running = log?.running && `${log.running.name} running for ${formatElapsed(date - log.running.since)}`;
  const parts = [counted(lines, "line", isExact), counted(errors, "error", isExact)];
  return [...parts, quiet && `quiet for ${quiet}`, log?.filter && `only ${log.filter}`, running].filter(Boolean).join(
    ", ",
  );
}

function describePage({ name, showing, expiresAt }: PageStatus): string {
  return [name, showing && "showing", expiresAt && `until ${formatDate(expiresAt)}`].filter(Boolean).join(", ");
}

/** `date` is the present one. */
export function statusLines(status: Status, glass: Glass, date: number): string[] {
  const { port, dim, layer, held, alerts, pages } = status;
  const sections = {
    model: [glass.model],
    port: [port ? portWord(port) : "none"],
    dim: [dim === 100 ? "no" : `${dim}%`],
    log: [describeLog(status, date)],
    held: [held ?? "none"],
    alerts: [String(alerts)],
    pages: pages.length > 0 ? pages.map(describePage) : ["none"],
    showing: [layer ?? (dim === 0 ? "nothing" : "the main page"), ...toText(glass).map((row) => `|${row}|`)],
  };
  return Object.entries(sections).flatMap(([label, lines]) =>
    lines.map((line, index) => (index === 0 ? label : "").padEnd(LABEL_COLUMNS) + line)
  );
}
