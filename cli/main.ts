import { VfdError } from "../src/errors.ts";
import { COMMAND_LINE } from "../src/host/environment.ts";
import { ClosedPipe } from "../src/host/errors.ts";
import { Lifetime } from "../src/host/lifetime.ts";
import { report } from "../src/host/streams.ts";
import { runProgram } from "./program.ts";

function reportFailure(error: unknown): number {
  if (error instanceof VfdError) {
    report(error.message, error.hint);
    return error.exitStatus;
  }
  report(`internal error: ${error instanceof Error ? error.message : error}`, "This is a bug in vfd.");
  return 1;
}

const lifetime = new Lifetime();
await runProgram(COMMAND_LINE, lifetime).catch((error) => lifetime.fail(error));
const { error, exitStatus } = lifetime;
// Reads that are still pending would keep the process alive.
lifetime.exit(error === undefined || error instanceof ClosedPipe ? exitStatus : reportFailure(error));
