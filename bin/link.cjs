// Runs when npm has installed the package. It makes the command a shell script that becomes Deno, so that no Node
// process doubles the start-up or stands between vfd and its signals. If that cannot be done, the launcher stays.
const { spawnSync } = require("node:child_process");
const { existsSync, renameSync, writeFileSync } = require("node:fs");
const { basename, dirname, join } = require("node:path");
const process = require("node:process");
const { bundle, denoArguments, fetchDeno, ownDeno, root, spareFolder } = require("./runtime.cjs");

const quote = (word) => `'${word.replaceAll("'", `'\\''`)}'`;

function link(deno) {
  const command = join(__dirname, "vfd");
  const script = `#!/bin/sh
# Written when vfd was installed. If the package has moved since, the launcher finds its way.
if [ -x ${quote(deno)} ] && [ -f ${quote(bundle)} ]; then
  DENO_NO_UPDATE_CHECK=1 exec ${[deno, ...denoArguments()].map(quote).join(" ")} "$@"
fi
exec node -e 'require(require("fs").realpathSync(process.argv[1]) + ".cjs")' -- "$0" "$@"
`;
  writeFileSync(`${command}.new`, script, { mode: 0o755 });
  renameSync(`${command}.new`, command);
}

// pnpm and Yarn write commands of their own, which would give a shell script to Node.
const { npm_config_user_agent: agent = "", npm_config_omit: omitted = "" } = process.env;
const isInstalled = !/^(pnpm|yarn|bun)\//.test(agent) && basename(dirname(root)) === "node_modules" &&
  existsSync(bundle);
try {
  // The fault of npm's that build.cjs describes also deletes the dependencies of a git URL.
  const deno = isInstalled && (ownDeno() ?? (!omitted.includes("optional") && fetchDeno(spareFolder)));
  if (deno && process.platform !== "win32" && spawnSync(deno, ["--version"]).status === 0) link(deno);
} catch (error) {
  process.stderr.write(`vfd: keeping the Node launcher: ${error.message}\n`);
}
