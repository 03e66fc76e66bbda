// `vfd --exec`: a command's output as the log, and its verdict as the last line.
import { Child } from "../../host/child.ts";
import { cleanup } from "../../host/cleanup.ts";
import { bootDate } from "../../host/real_clock.ts";
import { deliver, type InputOptions, sourceFor } from "./input_options.ts";
import { suspendOnRequest } from "../../host/job_control.ts";
import { newRun } from "../../logs/store/runs.ts";
import type { Outputs } from "../session/outputs.ts";

export function runCommand(
  { command, job }: { command: string; job?: string },
  options: InputOptions,
  outputs: Outputs,
): Promise<void> {
  const { log, warn } = options;
  const { lifetime, clock } = outputs;
  const run = newRun(command, clock, { job });
  const variables = { VFD_SINCE: String(log.store.startReplay(run, bootDate())) };
  const child = new Child(command, { stdin: "null", mergesOutput: true, variables }, lifetime);
  if (!outputs.isLive) suspendOnRequest();
  log.store.startRun(run);
  // What cannot be shown must not stop the command.
  const onRefusal = ({ message }: Error) => warn(message);
  const input = log.open({ ...sourceFor(options, `the output of ${run.name}`), onRefusal }, { run, mayReplay: true });

  // A paced log would play on to its end.
  lifetime.signal.addEventListener("abort", () => log.stopPacing());

  const read = async () => {
    for await (const chunk of child.read("stdout")) await deliver(options, input, chunk);
  };
  const finished = read().catch((error) => lifetime.fail(error)).then(async () => {
    input.end();
    await log.endRun(run, await child.ended);
  });
  // These run in the opposite order. The first has the deadline at which the command is killed.
  cleanup.defer(() => finished);
  cleanup.defer(async () => {
    const { status } = await child.ended;
    if (lifetime.state !== "failed") lifetime.commandStatus = status;
  }, { hasOwnDeadline: true });
  return finished;
}
