// What a sender's lines, and its verdict on a command, do to a display's log.
import { JOBS, LINE_BYTES } from "../../limits.ts";
import type { Run } from "../../logs/store/line.ts";
import { cleanLine } from "../../text/clean.ts";
import type { LinesRequest, RunRequest, VerdictRequest } from "../messages.ts";
import type { Connection } from "./connection.ts";

/** The most that a line of a log can have. */
const ERROR_LINE_BYTES = 3 * LINE_BYTES;

export async function takeLines(
  { display, reader, warn }: Connection,
  { level, encoding }: LinesRequest,
  run?: Run,
): Promise<void> {
  const log = display.openLog();
  let hasSkipped = false;
  const onSkip = () => {
    if (!hasSkipped) warn("the lines came faster than the display could read them, so it has skipped some");
    hasSkipped = true;
  };
  const input = log.open({ name: "the input", encoding, onWarning: warn }, { run, level, onSkip });
  try {
    for await (const chunk of reader.rest()) {
      input.push(chunk);
      await input.ready();
    }
  } finally {
    input.end();
  }
  await input.stored();
  await log.view.draw();
}

function runOf({ broadcast, display }: Connection, request: RunRequest): Run {
  return display.openLog().store.runs.find(request, broadcast.clock.date());
}

export async function takeRun(sender: Connection, request: RunRequest): Promise<void> {
  const { store } = sender.display.openLog();
  const run = runOf(sender, request);
  if (!store.startRun(run)) sender.warn(`the display already has its ${JOBS} jobs, so it does not keep this one`);
  await takeLines(sender, { ...request, encoding: undefined }, run).finally(() => store.leaveRun(run));
}

/** The text of what the sender takes for the cause, if anything, follows the request. */
export async function takeVerdict(sender: Connection, request: VerdictRequest): Promise<void> {
  const log = sender.display.openLog();
  const cause = cleanLine(await sender.reader.line(ERROR_LINE_BYTES) ?? "");
  if (request.hasSkipped) log.store.noteSkip();
  await log.endRun(runOf(sender, request), request, cause || undefined);
  await log.view.draw();
}
