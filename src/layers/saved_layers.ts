// The layers as a state file has them. This is stored data: a new field must be optional, since older files lack it.
import * as v from "../valibot.ts";
import { ALERT_MS, LINE_BYTES, NAME_CHARACTERS, PAGES, TIMED_DIMS, WAITING_ALERTS } from "../limits.ts";
import type { ModelSpec } from "../models/model.ts";
import type { Restoring } from "../saved_times.ts";
import { AMOUNT, listOf, NUMBER, optional, PERCENT, textOf } from "../schemas.ts";
import type { Page } from "./page.ts";
import type { PageContent } from "./page_content.ts";
import { contentSchema } from "./page_data.ts";

export const SAVED_DIMMER = v.object({
  dim: optional(PERCENT),
  timedDims: v.optional(listOf(v.object({ percent: PERCENT, endsAt: NUMBER }), TIMED_DIMS), []),
});

/** These fit only the model that they were drawn for. */
export function savedPagesSchema(model: ModelSpec) {
  const content = contentSchema(model);
  /** `forMs` is how long it lasts from the date `since`. */
  const timed = { content, forMs: optional(AMOUNT), since: optional(NUMBER) };
  const alert = v.object({ ...timed, askedMs: optional(AMOUNT), text: optional(textOf(LINE_BYTES)) });
  return v.object({
    main: content,
    pages: listOf(v.object({ name: textOf(NAME_CHARACTERS), ...timed }), PAGES),
    alerts: listOf(alert, 1 + WAITING_ALERTS),
  });
}

export type SavedDimmer = v.InferOutput<typeof SAVED_DIMMER>;
export type SavedPages = v.InferOutput<ReturnType<typeof savedPagesSchema>>;
export type SavedPage = SavedPages["pages"][number];
export type SavedAlert = SavedPages["alerts"][number];

export interface RestoringLayers extends Restoring {
  /** Draws a page's content and starts its tickers. Gives its text. */
  fill(page: Page, content: PageContent): string;
}

/** Later senders rely on what has been defined, and nobody sends a clock again. */
function definitionsOf({ definitions: { fields, glyphs }, clocks }: PageContent): unknown {
  return [
    [...fields].map(([name, { region }]) => [name, region]),
    [...glyphs.keys()],
    clocks.map(({ regions }) => regions),
  ];
}

/** What is left without all that mere redrawing and taking turns change, which is written less often. */
export function outlineOf({ main, pages, alerts, ...rest }: SavedPages): unknown {
  const alertsEndAt = alerts.reduce((sum, { forMs = ALERT_MS }) => sum + forMs, alerts[0]?.since ?? 0);
  return {
    ...rest,
    main: definitionsOf(main),
    pages: pages.map(({ name, content, forMs }) => [name, definitionsOf(content), forMs]),
    alerts: [alerts.map(({ text }) => text).sort(), Math.round(alertsEndAt / ALERT_MS)],
  };
}
