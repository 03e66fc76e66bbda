// What a sender's lines, and its verdict on a command, do to a display's log.
import { within } from "../../clock.ts";
import { eachOnce } from "../../errors.ts";
import { JOBS } from "../../limits.ts";
import { SKIP_WARNING } from "../../logs/log_input.ts";
import type { LinesRequest, RunRequest, VerdictRequest } from "../messages.ts";
import { HEARTBEAT, SILENCE_MS } from "../protocol.ts";
import type { Connection } from "./connection.ts";

/** A verdict has a connection of its own, and so may come this much before the last lines, or after its sender's end. */
const OVERTAKING_MS = { lines: 1000, end: 300 };

export async function takeLines(
  { display, reader, warn }: Connection,
  { level, encoding }: LinesRequest,
): Promise<void> {
  const log = display.openLog();
  const warnOnce = eachOnce(warn);
  const input = log.open({ name: "the input", encoding, onWarning: warn }, {
    level,
    onSkip: () => warnOnce(SKIP_WARNING),
  });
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

export async function takeRun(sender: Connection, request: RunRequest): Promise<void> {
  const { display, reader, warn } = sender;
  const log = display.openLog();
  const sent = log.sentRuns.find(request);
  if (sent.state === "ended") return;
  sent.state = "running";
  sent.warn = eachOnce(warn);
  if (!log.store.startRun(sent.run)) warn(`the display already has its ${JOBS} jobs, so it does not keep this one`);
  const read = sent.read(reader.rest(), request);
  const { reading } = sent;
  try {
    await read;
  } finally {
    // Only a write tells whether the sender is still there.
    await sender.tell(HEARTBEAT);
    const ms = log.clock.now() - sent.run.began;
    log.clock.after(sender.left.signal.aborted ? OVERTAKING_MS.end : SILENCE_MS, () => {
      const isLost = sent.state === "running" && sent.reading === reading && !display.isStopping;
      if (isLost) sent.end({ ms }, { sentThrough: 0 });
    });
  }
  await log.view.draw();
}

export async function takeVerdict({ display }: Connection, request: VerdictRequest): Promise<void> {
  const log = display.openLog();
  const sent = log.sentRuns.find(request);
  if (request.hasSkipped) log.store.noteSkip();
  await sent.end(request, request, within(log.clock, OVERTAKING_MS.lines, sent.reading));
  await log.view.draw();
}

export async function dismiss({ display }: Connection, { all, job }: { all?: boolean; job?: string }): Promise<void> {
  const { log } = display;
  if (job !== undefined) log?.store.jobs.dismiss(job);
  else while (log?.dismiss() && all);
  await log?.view.draw();
}
