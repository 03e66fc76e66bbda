#!/usr/bin/env node
// Runs vfd under Deno, and passes on signals and the exit status, which the launcher in the deno package does not.
// It is the command on Windows, and wherever link.cjs has not put a shell script in its place.
const { spawn } = require("node:child_process");
const { constants } = require("node:os");
const process = require("node:process");
const { isatty } = require("node:tty");
const { denoArguments, howToGetDeno, ownDeno } = require("./runtime.cjs");

const SIGNALS = ["SIGHUP", "SIGINT", "SIGQUIT", "SIGTERM"];
const isWindows = process.platform === "win32";

function fail(cause) {
  process.stderr.write(`vfd: cannot start Deno: ${cause}\n     ${howToGetDeno()}\n`);
  process.exit(1);
}

function findOnPath() {
  const { delimiter, join } = require("node:path");
  const name = isWindows ? "deno.exe" : "deno";
  return (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, name)).find(
    require("node:fs").existsSync,
  );
}

const command = [
  ownDeno() ?? findOnPath() ?? fail("it is not installed"),
  ...denoArguments(),
  ...process.argv.slice(2),
];

// Node forgets that nohup ignored hang-ups. What nohup always leaves is no stream on a terminal.
const isDetached = !isWindows && ![0, 1, 2].some(isatty);
const [program, ...words] = isDetached ? ["/bin/sh", "-c", 'trap "" HUP; exec "$@"', "vfd", ...command] : command;
const child = spawn(program, words, { stdio: "inherit", env: { ...process.env, DENO_NO_UPDATE_CHECK: "1" } });

// On Windows the console tells the child too, and a signal from here would be a forced kill.
for (const signal of SIGNALS) process.on(signal, () => isWindows || child.kill(signal));

child.on("error", (error) => fail(error.message));
child.on("exit", (status, signal) => {
  if (signal !== "SIGINT" || isWindows) process.exit(status ?? 128 + constants.signals[signal]);
  // So that a shell's loop stops too.
  process.removeAllListeners(signal).kill(process.pid, signal);
});
