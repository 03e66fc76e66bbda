// What a display tells a console of itself, and the checks on it at the viewer's end.
import { LINE_BYTES, NAME_CHARACTERS, PAGES } from "../limits.ts";
import { LONG_MODES } from "../logs/rows/layout.ts";
import type { LogSummary } from "../logs/store/summary.ts";
import { asChoice, asCount, asDate, asList, asObject, asText, ifGiven } from "../untrusted.ts";
import { PORT_STATES, type PortState } from "../wires/link.ts";

const TITLE_CHARACTERS = 200;

/** What a status line needs. It is sent whenever it changes. */
export interface Summary {
  readonly port?: PortState;
  /** The title of what has the glass, unless that is the main page. */
  readonly layer?: string;
  readonly dim: number;
  readonly log?: LogSummary;
}

export interface PageStatus {
  readonly name: string;
  readonly showing: boolean;
  /** In milliseconds since 1970. */
  readonly expiresAt?: number;
}

/** The rest of a display's state, which is sent when it is asked for. */
export interface Status extends Summary {
  readonly held?: string;
  readonly alerts: number;
  readonly pages: readonly PageStatus[];
}

/** The lines whose sequence numbers are above `after`, up to and with `through`. */
export interface Range {
  readonly after: number;
  readonly through: number;
}

const asTitle = (value: unknown) => asText(value, TITLE_CHARACTERS);

/** `skewMs` is how far the viewer's clock is ahead. */
function logSummaryFrom(data: unknown, skewMs: number): LogSummary {
  const { id, counts, quietSince, running, filter, layout } = asObject(data);
  const { lines, oldLines, passed, errors, isExact } = asObject(counts);
  const { long, full, count, age } = asObject(layout);
  return {
    id: asTitle(id),
    counts: {
      lines: asCount(lines),
      oldLines: asCount(oldLines),
      passed: asCount(passed),
      errors: asCount(errors),
      isExact: isExact === true,
    },
    quietSince: asDate(quietSince) + skewMs,
    running: ifGiven(
      running,
      (run) => ({ name: asTitle(asObject(run).name), since: asDate(asObject(run).since) + skewMs }),
    ),
    filter: ifGiven(filter, asTitle),
    layout: { long: asChoice(long, LONG_MODES), full: full === true, count: count === true, age: age === true },
  };
}

/** `date` is the viewer's. */
export function summaryFrom(data: unknown, date: number): Summary {
  const { port, layer, dim, log, date: farDate } = asObject(data);
  return {
    port: ifGiven(port, (state) => asChoice(state, PORT_STATES)),
    layer: ifGiven(layer, asTitle),
    dim: asCount(dim, 100),
    log: ifGiven(log, (summary) => logSummaryFrom(summary, date - asDate(farDate))),
  };
}

function pageStatusFrom(data: unknown): PageStatus {
  const { name, showing, expiresAt } = asObject(data);
  return { name: asText(name, NAME_CHARACTERS), showing: showing === true, expiresAt: ifGiven(expiresAt, asDate) };
}

export function statusFrom(data: unknown, date: number): Status {
  const { held, alerts, pages } = asObject(data);
  return {
    ...summaryFrom(data, date),
    held: ifGiven(held, (text) => asText(text, LINE_BYTES)),
    alerts: asCount(alerts),
    pages: asList(pages, PAGES).map(pageStatusFrom),
  };
}

export function rangeFrom(data: unknown): Range {
  const { after, through } = asObject(data);
  return { after: asCount(after, asCount(through) - 1), through: asCount(through) };
}
