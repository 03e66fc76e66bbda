#!/usr/bin/env node
// The command that npm installs. It runs the TypeScript under Deno, and passes on signals and the exit status.
// The launcher in the deno package does neither.
const { spawn } = require("node:child_process");
const { existsSync } = require("node:fs");
const { constants } = require("node:os");
const { dirname, join } = require("node:path");
const process = require("node:process");

const root = join(__dirname, "..");

/** The binary that npm installed for this platform, or else whatever is on the PATH. */
function findDeno() {
  const { platform, arch } = process;
  const name = platform === "win32" ? "deno.exe" : "deno";
  try {
    const wrapper = dirname(require.resolve("deno/package.json"));
    if (existsSync(join(wrapper, name))) return join(wrapper, name);
    const target = `@deno/${platform}-${arch}${platform === "linux" ? "-glibc" : ""}/package.json`;
    return join(dirname(require.resolve(target, { paths: [wrapper] })), name);
  } catch {
    return name;
  }
}

const flags = ["run", "--quiet", "--allow-all", "--config", join(root, "deno.json")];
const child = spawn(findDeno(), [...flags, join(root, "cli", "main.ts"), ...process.argv.slice(2)], {
  stdio: "inherit",
  env: { ...process.env, DENO_NO_UPDATE_CHECK: "1" },
});

for (const signal of ["SIGHUP", "SIGINT", "SIGQUIT", "SIGTERM"]) process.on(signal, () => child.kill(signal));

child.on("error", (error) => {
  process.stderr.write(`vfd: cannot start Deno: ${error.message}\n     Install it with: npm install -g deno\n`);
  process.exit(1);
});
child.on("exit", (status, signal) => process.exit(status ?? 128 + constants.signals[signal]));
