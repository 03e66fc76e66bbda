// What a sender's lines, and its verdict on a command, do to a display's log.
import { LINE_BYTES } from "../../limits.ts";
import type { Run } from "../../logs/store/line.ts";
import type { RunRequest, VerdictRequest } from "../messages.ts";
import type { Connection } from "./connection.ts";

/** The most that a line of a log can have. */
const ERROR_LINE_BYTES = 3 * LINE_BYTES;

export async function takeLines({ display, reader }: Connection, run?: Run): Promise<void> {
  const log = display.openLog();
  const feed = log.open({ name: "the input" }, { run });
  try {
    for await (const chunk of reader.rest()) {
      feed.push(chunk);
      await log.ready();
    }
  } finally {
    feed.end();
  }
  await log.shown();
}

export async function takeRun(connection: Connection, request: RunRequest): Promise<void> {
  const { store } = connection.display.openLog();
  const run = store.findRun(request);
  store.setRunning(run, true);
  await takeLines(connection, run).finally(() => store.setRunning(run, false));
}

/** The text of the run's first error, if any, follows the request. */
export async function takeVerdict({ display, reader }: Connection, request: VerdictRequest): Promise<void> {
  const log = display.openLog();
  const firstError = await reader.line(ERROR_LINE_BYTES);
  if (request.hasSkipped) log.store.noteSkip();
  await log.endRun(log.store.findRun(request), request, firstError);
  await log.view.draw();
}
