// What `--state` keeps. A row is a field of the file: how it is taken from a display, written, read and put back.
// This is stored data, so a new row must also read a file that lacks it. Times are in milliseconds since 1970.
import * as v from "valibot";
import { ALERT_MS } from "../../layers/alerts.ts";
import type { Page } from "../../layers/page.ts";
import type { PageContent } from "../../layers/page_content.ts";
import { contentSchema, contentToData } from "../../layers/page_data.ts";
import { JOBS, LINE_BYTES, NAME_CHARACTERS, PAGES, TIMED_DIMS, WAITING_ALERTS } from "../../limits.ts";
import { lastErrors } from "../../logs/store/history.ts";
import { JOB } from "../../logs/store/jobs.ts";
import { restoredLine } from "../../logs/store/line.ts";
import { LINE, lineToData } from "../../logs/store/line_data.ts";
import { newRun } from "../../logs/store/runs.ts";
import { AMOUNT, FLAG, listOf, NUMBER, optional, PERCENT, type Schema, textOf } from "../../schemas.ts";
import { Canvas } from "../../script/drawing/canvas.ts";
import type { SharedDisplay } from "../../sharing/server/shared_display.ts";

export type KeptDisplay = Pick<SharedDisplay, "layers" | "log" | "openLog">;

export interface Restoring {
  /** The present date, and when the file was written. */
  readonly date: number;
  readonly savedAt: number;
  /** The date up to which it has all errors. */
  readonly completeUpTo: number;
  /** A date as the display's clock has it. */
  timeOf(date: number): number;
  /** Set if the main page's picture is a client's to draw. */
  readonly isTap: boolean;
}

export interface Part<Value = unknown> {
  /** Set if it fits only the model that it was drawn for. */
  readonly isDrawn?: boolean;
  readonly schema: Schema<Value>;
  /** `dateOf` gives the date of a time on the display's clock. */
  take(dateOf: (time?: number) => number | undefined): Value;
  /** Left out if the value is JSON as it is. */
  write?(value: Value): unknown;
  /** What is left of it without all that mere redrawing changes, which is written less often. */
  outline?(value: Value): unknown;
  restore(value: Value, restoring: Restoring): void;
}

/** Ties what a row reads to what it takes and restores. */
const part = <Value>(schema: Schema<Value>, row: NoInfer<Omit<Part<Value>, "schema">>) => ({ schema, ...row }) as Part;

const TIMED_DIM = v.object({ percent: PERCENT, endsAt: NUMBER });

const HELD_ERROR = v.object({
  line: LINE,
  command: optional(v.string()),
  isCause: FLAG,
  endsAt: optional(NUMBER),
});

/** Later senders rely on what has been defined. */
function outlineOf({ definitions: { fields, glyphs } }: PageContent): unknown {
  return [[...fields].map(([name, { region }]) => [name, region]), [...glyphs.keys()]];
}

function fill(page: Page, content: PageContent): void {
  Canvas.of(page).draw((editor) => {
    Object.assign(editor.content, content);
    editor.rewindTickers(page.display.clock.now());
  });
}

export function partsOf(display: KeptDisplay): Record<string, Part> {
  const { layers, layers: { main, display: { model, clock } } } = display;
  const pageContent = contentSchema(model);
  /** `since` is when its lifetime began, where that matters yet. */
  const timedPage = {
    content: pageContent,
    forMs: optional(AMOUNT),
    since: optional(NUMBER),
  };
  const writePages = (pages: readonly { content: PageContent }[]) =>
    pages.map((page) => ({ ...page, content: contentToData(page.content, model) }));
  return {
    dim: part(optional(PERCENT), {
      take: () => layers.dimmer.sent,
      restore: (percent) => layers.setDim(percent),
    }),
    timedDims: part(optional(listOf(TIMED_DIM, TIMED_DIMS)), {
      take: () => layers.dimmer.timed.filter(({ endsAt }) => endsAt > clock.date()),
      restore(dims = []) {
        for (const { percent, endsAt } of dims) layers.setDim(percent, endsAt);
      },
    }),
    main: part(pageContent, {
      isDrawn: true,
      take: () => main.scriptContent(),
      write: (content) => contentToData(content, model),
      outline: outlineOf,
      restore(content, { isTap }) {
        if (isTap) main.content.definitions = content.definitions;
        else fill(main, content);
      },
    }),
    pages: part(listOf(v.object({ name: textOf(NAME_CHARACTERS), ...timedPage }), PAGES), {
      isDrawn: true,
      take: (dateOf) =>
        layers.pages.live.map(({ name, page: { finishedContent: content }, forMs, renewedAt }) => {
          return { name, content, forMs, since: forMs === undefined ? undefined : dateOf(renewedAt) };
        }),
      write: writePages,
      outline: (pages) => pages.map(({ name, content, forMs }) => [name, outlineOf(content), forMs]),
      restore(pages, { date, timeOf }) {
        for (const { name, content, forMs, since = date } of pages) {
          if (since + (forMs ?? Infinity) <= date) continue;
          const entry = layers.pages.open(name, forMs);
          fill(entry.page, content);
          entry.renewedAt = timeOf(Math.min(since, date));
          layers.release(entry.page);
        }
      },
    }),
    alerts: part(
      listOf(
        v.object({ ...timedPage, text: optional(textOf(LINE_BYTES)) }),
        1 + WAITING_ALERTS,
      ),
      {
        isDrawn: true,
        take: (dateOf) =>
          layers.alerts.queue.map(({ page: { finishedContent: content }, forMs, state, text }) => {
            return { content, forMs, text, since: typeof state === "object" ? dateOf(state.shownAt) : undefined };
          }),
        write: writePages,
        // Their turns change neither which there are nor when the last one ends.
        outline(alerts) {
          const endsAt = alerts.reduce((sum, { forMs = ALERT_MS }) => sum + forMs, alerts[0]?.since ?? 0);
          return [alerts.map(({ text }) => text).sort(), Math.round(endsAt / ALERT_MS)];
        },
        // Each has followed the one before while vfd was stopped.
        restore(alerts, { date, savedAt, timeOf }) {
          let endsAt = Math.min(date, alerts[0]?.since ?? savedAt);
          for (const { content, forMs, text } of alerts) {
            const since = endsAt;
            endsAt += forMs ?? ALERT_MS;
            if (endsAt <= date) continue;
            const page = layers.openAlert(forMs);
            fill(page, content);
            layers.alerts.name(page, text ?? Canvas.of(page).text);
            const [first] = layers.alerts.queue;
            if (since <= date && first) first.state = { shownAt: timeOf(since) };
            layers.release(page);
          }
        },
      },
    ),
    errors: part(v.array(LINE), {
      take: () => lastErrors(display.log?.store.history.lines ?? []),
      write: (lines) => lines.map(lineToData),
      restore(lines, { completeUpTo }) {
        if (lines.length > 0 || display.log) display.openLog().store.restore(lines, completeUpTo);
      },
    }),
    jobs: part(optional(listOf(JOB, JOBS)), {
      take: (dateOf) => display.log?.store.jobs.map((job) => ({ ...job, dueAt: dateOf(job.dueAt) })),
      restore(jobs = [], { timeOf }) {
        for (const job of jobs) display.openLog().store.restoreJob({ ...job, dueAt: job.dueAt && timeOf(job.dueAt) });
      },
    }),
    held: part(v.array(HELD_ERROR), {
      take: (dateOf) =>
        (display.log?.store.held.all ?? []).map(({ line, isCause, endsAt }) => {
          return { line, command: line.run?.command, isCause, endsAt: dateOf(endsAt) };
        }),
      write: (errors) => errors.map((error) => ({ ...error, line: lineToData(error.line) })),
      restore(errors, { timeOf }) {
        for (const { line: saved, command, isCause, endsAt } of errors) {
          const line = restoredLine({ ...saved, run: command === undefined ? undefined : newRun(command, saved.time) });
          display.openLog().store.hold({ line, isCause, endsAt: endsAt && timeOf(endsAt) });
        }
      },
    }),
  };
}
