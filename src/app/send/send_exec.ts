// `vfd send --exec`: the command runs as it would without vfd, and its lines are copied to a display.
import { rethrowBug } from "../../errors.ts";
import { Child } from "../../host/child.ts";
import { cleanup } from "../../host/cleanup.ts";
import { realClock } from "../../host/real_clock.ts";
import { ClosedPipe } from "../../host/system_errors.ts";
import { isStderrStdout, isStdoutFile } from "../../host/files/files.ts";
import { suspendOnRequest } from "../../host/job_control.ts";
import type { Lifetime } from "../../host/lifetime.ts";
import { passToStderr, report, writeStdout } from "../../host/streams.ts";
import { LineSplitter } from "../../text/line_splitter.ts";
import { type RunOptions, RunUpload } from "./run_upload.ts";

const WRITERS = { stdout: writeStdout, stderr: passToStderr };

export async function sendRun(options: RunOptions, lifetime: Lifetime): Promise<void> {
  const mergesOutput = isStderrStdout();
  // A file that takes the errors too is a log. One that takes only the output has the command's data.
  const keepsOutput = !mergesOutput && isStdoutFile();
  const child = new Child(options.command, { stdin: "inherit", mergesOutput, keepsOutput }, lifetime);
  suspendOnRequest();
  let hasWarned = false;
  const warn = (message: string, hint?: string) => {
    if (!hasWarned) report(`warning: ${message}; the command is not affected`, hint);
    hasWarned = true;
  };
  const upload = new RunUpload(options, warn);

  const copy = async (stream: "stdout" | "stderr") => {
    const lines = (block: Uint8Array) => upload.push(block);
    // Output that is not text is passed on, and not shown.
    const splitter = new LineSplitter({ name: stream, encoding: options.encoding, onWarning: warn, onRefusal() {} }, {
      lines,
      partial() {},
    }, realClock);
    try {
      for await (const chunk of child.read(stream)) {
        splitter.push(chunk);
        await WRITERS[stream](chunk);
      }
    } catch (error) {
      // The command's pipe is now closed, so it meets the failure as it would have without vfd.
      rethrowBug(error);
      if (!(error instanceof ClosedPipe)) lifetime.failAtExit(error);
    }
    splitter.end();
  };
  const copying = Promise.all([keepsOutput || copy("stdout"), mergesOutput || copy("stderr")]);

  // These run in the opposite order, after a signal too.
  cleanup.defer(async () => upload.finish(await child.ended), { hasOwnDeadline: true });
  cleanup.defer(() => copying);
  cleanup.defer(async () => lifetime.commandStatus = (await child.ended).status, { hasOwnDeadline: true });
  await Promise.race([Promise.all([copying, child.ended]), lifetime.ended]);
}
