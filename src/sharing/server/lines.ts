// What a sender's lines, and its verdict on a command, do to a display's log.
import { LINE_BYTES } from "../../limits.ts";
import type { Run } from "../../logs/store/line.ts";
import type { RunRequest, VerdictRequest } from "../messages.ts";
import type { Connection } from "./connection.ts";

/** The most that a line of a log can have. */
const ERROR_LINE_BYTES = 3 * LINE_BYTES;

export async function takeLines({ display, reader, warn }: Connection, run?: Run): Promise<void> {
  const log = display.openLog();
  let hasSkipped = false;
  const onSkip = () => {
    if (!hasSkipped) warn("the lines came faster than the display could read them, so it has skipped some");
    hasSkipped = true;
  };
  const feed = log.open({ name: "the input" }, { run, onSkip });
  try {
    for await (const chunk of reader.rest()) {
      feed.push(chunk);
      await feed.ready();
    }
  } finally {
    feed.end();
  }
  await feed.stored();
  await log.view.draw();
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
