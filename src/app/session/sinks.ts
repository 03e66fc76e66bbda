// The outputs that are written as the run goes: --explain, --record and --tee.
import { formatCycle } from "../../bus.ts";
import { within } from "../../clock.ts";
import type { Display } from "../../display.ts";
import { rethrowBug, VfdError } from "../../errors.ts";
import { cleanup } from "../../host/cleanup.ts";
import { realClock } from "../../host/real_clock.ts";
import { ClosedPipe } from "../../host/system_errors.ts";
import { stderrDrained, writeStderr, writeStdout } from "../../host/streams.ts";
import { STALL_MS } from "../../limits.ts";
import { OutputQueue } from "../../output_queue.ts";
import type { Outputs } from "./outputs.ts";
import { isSeenElsewhere, type SessionOptions } from "./options.ts";

interface SinkOwner {
  readonly options: SessionOptions;
  readonly outputs: Outputs;
}

/** A display that a port or viewers see goes on without an output that fails. Any other run ends. */
function giveUp({ options, outputs: { lifetime, messages } }: SinkOwner, error: unknown): void {
  if (!isSeenElsewhere(options) || error instanceof ClosedPipe) return lifetime.fail(error);
  rethrowBug(error);
  messages.warn(`${error.message}; going on without it`);
  lifetime.failAtExit(error);
}

function warnOfStall({ outputs }: SinkOwner, name: string, outcome: string): void {
  outputs.messages.warn(`${name} has taken nothing for ${STALL_MS / 1000} s; ${outcome}`);
}

/** Nor does such a display wait long for one. */
function queueFor(owner: SinkOwner, name: string, write: (text: string) => Promise<void> | void): OutputQueue {
  const queue = new OutputQueue({
    clock: realClock,
    write,
    onError: (error) => giveUp(owner, error),
    onStall: isSeenElsewhere(owner.options)
      ? () => warnOfStall(owner, name, "going on without waiting for it")
      : undefined,
  });
  cleanup.defer(() => queue.drained());
  return queue;
}

/** Gives what has a display's cycles explained: above the panel, or on the stream that has no other job. */
export function openExplainer(owner: SinkOwner): (display: Display) => void {
  const { options, outputs } = owner;
  const queue = queueFor(owner, "the output of --explain", (text) => {
    const { live } = outputs;
    if (live && !live.terminal.isReleased) {
      live.printAbove(text.slice(0, -1).split("\n"));
      return live.drained();
    }
    if (!options.print && !options.tee) return writeStdout(text);
    writeStderr(text);
    return stderrDrained();
  });
  let dropped = 0;
  return (display) =>
    display.attach({
      cycle(cycle) {
        const gap = dropped > 0 ? `(${dropped} cycles were not explained)\n` : "";
        dropped = queue.push(`${gap}${formatCycle(cycle)}  ${display.emulator.explain(cycle)}\n`) ? 0 : dropped + 1;
      },
      ready: () => queue.ready(),
    });
}

export async function record(owner: SinkOwner, display: Display, path: string): Promise<void> {
  const { Recorder } = await import("../../script/recorder.ts");
  const { write, mayBlock } = (await import("../../host/files/file_writing.ts")).openJournal(path);
  const queue = mayBlock ? queueFor(owner, path, write) : undefined;
  let hasFailed = false;
  const recorder = new Recorder(display, (text) => {
    try {
      // With a gap in it, the rest would replay to other dots.
      if (hasFailed) return;
      if (!queue) write(text);
      else if (!queue.push(text)) throw new VfdError(`cannot write ${path}: it takes nothing`);
    } catch (error) {
      hasFailed = true;
      giveUp(owner, error);
    }
  });
  display.attach(recorder);
  if (queue) display.attach({ ready: () => queue.ready() });
  cleanup.defer(() => recorder.end());
}

/** Gives what passes the input on. No byte may be lost, so the input waits for it. */
export function openTee(owner: SinkOwner): (chunk: Uint8Array) => Promise<void> {
  if (!isSeenElsewhere(owner.options)) return writeStdout;
  let hasFailed = false;
  return async (chunk) => {
    if (hasFailed) return;
    const writing = writeStdout(chunk).catch((error) => {
      hasFailed = true;
      giveUp(owner, error);
    });
    if (!await within(realClock, STALL_MS, writing)) warnOfStall(owner, "standard output", "the input waits for it");
    await writing;
  };
}
