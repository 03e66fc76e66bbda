import { asVfdError } from "../src/errors.ts";
import { cleanup } from "../src/host/cleanup.ts";
import { COMMAND_LINE } from "../src/host/environment.ts";
import { ClosedPipe } from "../src/host/system_errors.ts";
import { Lifetime } from "../src/host/lifetime.ts";
import { report, stderrDrained } from "../src/host/streams.ts";
import { runProgram } from "./program.ts";

const lifetime = new Lifetime();
await lifetime.run(runProgram(COMMAND_LINE, lifetime));
const { error, exitStatus, commandStatus } = lifetime;
const failure = error === undefined || error instanceof ClosedPipe ? undefined : asVfdError(error);
if (failure) report(failure.message, failure.hint);
await cleanup.waitFor(stderrDrained());
// Reads that are still pending would keep the process alive.
lifetime.exit(commandStatus || (failure?.exitStatus ?? commandStatus ?? exitStatus));
