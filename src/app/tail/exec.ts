// `vfd --exec`: a command's output as the log, and its verdict as the last line.
import { Child } from "../../host/child.ts";
import { cleanup } from "../../host/cleanup.ts";
import { suspendOnRequest } from "../../host/job_control.ts";
import { bootDate } from "../../host/real_clock.ts";
import { EXCERPT_LINES } from "../../limits.ts";
import { readableText, stackOf } from "../../logs/rows/history_text.ts";
import type { Excerpt } from "../../logs/store/cause.ts";
import { nameOf } from "../../logs/store/command_name.ts";
import { newRun } from "../../logs/store/runs.ts";
import { counted } from "../../ui/console/status.ts";
import type { Outputs } from "../session/outputs.ts";
import { deliver, type InputOptions, sourceFor } from "./input_options.ts";

interface CommandOptions {
  readonly command: string;
  readonly job?: string;
  /** How long after each start it is run again. */
  readonly everyMs?: number;
}

interface Started {
  readonly child: Child;
  /** Resolves when its verdict is stored. */
  readonly finished: Promise<void>;
}

function excerptText({ lines, count }: Excerpt): string[] {
  const texts = lines.flatMap((line) => [readableText(line), ...stackOf(line)]);
  const left = count - lines.length + Math.max(0, texts.length - EXCERPT_LINES);
  return [...texts.slice(0, EXCERPT_LINES), ...left > 0 ? [`... and ${counted(left, "more line")}`] : []];
}

export async function runCommand({ command, job, everyMs }: CommandOptions, options: InputOptions, outputs: Outputs) {
  const { log, warn, obeysClear } = options;
  const { lifetime, clock } = outputs;
  const isRepeated = everyMs !== undefined;
  const name = `the output of ${job ?? nameOf(command)}`;
  // What cannot be shown must not stop the command.
  const source = { ...sourceFor(options, name), onRefusal: ({ message }: Error) => warn(message) };
  const start = ({ mayReplay }: { mayReplay: boolean }): Started => {
    const run = newRun(command, clock, { job, isRepeated });
    const variables = { VFD_SINCE: String(log.store.startReplay(run, bootDate())) };
    const child = new Child(command, { stdin: "null", mergesOutput: true, variables }, lifetime);
    log.store.startRun(run);
    const input = log.open(source, { run, mayReplay, obeysClear });
    const read = async () => {
      for await (const chunk of child.read("stdout")) await deliver(options, input, chunk);
    };
    const finished = read().catch((error) => lifetime.fail(error)).then(async () => {
      input.end();
      const exit = await child.ended;
      await log.endRun(run, exit);
      if (exit.status !== 0 && !exit.wasStopped && !isRepeated) {
        outputs.live?.printAbove(excerptText(log.store.excerptOf(run)));
      }
    });
    return { child, finished };
  };

  let startedAt = clock.now();
  let latest = start({ mayReplay: true });
  if (!outputs.isLive) suspendOnRequest();
  // A paced log would play on to its end.
  lifetime.signal.addEventListener("abort", () => log.stopPacing());
  // These run in the opposite order. The first has the deadline at which the command is killed.
  cleanup.defer(() => latest.finished);
  cleanup.defer(async () => {
    const { status } = await latest.child.ended;
    if (lifetime.state !== "failed" && !isRepeated) lifetime.commandStatus = status;
  }, { hasOwnDeadline: true });
  await latest.finished;
  while (isRepeated) {
    // Counting from when it was due keeps a clock's seconds from drifting.
    startedAt = Math.max(startedAt + everyMs, clock.now());
    await clock.until(startedAt, lifetime.signal);
    if (lifetime.signal.aborted) return;
    latest = start({ mayReplay: false });
    await latest.finished;
  }
}
