// Which Deno runs the command, and how.
const { spawnSync } = require("node:child_process");
const { existsSync } = require("node:fs");
const { dirname, join } = require("node:path");
const process = require("node:process");

const root = join(__dirname, "..");
const bundle = join(root, "dist", "main.js");
/** Where Deno is put if npm has lost it. */
const spareFolder = join(root, "runtime");
const DENO_VERSION = require("../package.json").optionalDependencies.deno;

/** Alpine has musl, where npm's Deno cannot run, though npm may install it. */
function hasMusl() {
  return process.platform === "linux" && ["x86_64", "aarch64"].some((cpu) => existsSync(`/lib/ld-musl-${cpu}.so.1`)) &&
    !process.report.getReport().header.glibcVersionRuntime;
}

/** The binary that npm installed for this platform. Nothing if there is none, when one on the PATH may do. */
function ownDeno(folders = [root, spareFolder]) {
  const { platform, arch } = process;
  const name = platform === "win32" ? "deno.exe" : "deno";
  try {
    const wrapper = dirname(require.resolve("deno/package.json", { paths: folders }));
    const target = `@deno/${platform}-${arch}${platform === "linux" ? "-glibc" : ""}/package.json`;
    return hasMusl() ? undefined : join(dirname(require.resolve(target, { paths: [wrapper] })), name);
  } catch {
    return undefined;
  }
}

/** From inside one of npm's scripts, has it install Deno into a folder. Gives the binary, if that worked. */
function fetchDeno(folder) {
  const flags = ["--prefix", folder, "--global=false", "--location=project", "--ignore-scripts", "--dry-run=false"];
  spawnSync(process.execPath, [process.env.npm_execpath ?? "", "install", ...flags, `deno@${DENO_VERSION}`]);
  return ownDeno([folder]);
}

/** A package has the bundle, which needs nothing else. A checkout runs its source, which may be newer. */
function denoArguments() {
  const program = existsSync(bundle) && !existsSync(join(root, ".git"))
    ? ["--no-config", "--no-lock", "--no-npm", "--no-remote", bundle]
    : ["--config", join(root, "deno.json"), join(root, "cli", "main.ts")];
  return ["run", "--quiet", "--allow-all", ...program];
}

function howToGetDeno() {
  const { platform, arch } = process;
  if (platform === "linux" && arch === "arm") {
    return "Deno has no 32-bit build. On a Pi 3 or later, or a Zero 2, install the 64-bit Raspberry Pi OS and its Node.";
  }
  if (hasMusl()) return "npm has no Deno for musl. Install the system's own, 2.9 or later; on Alpine: apk add deno";
  if (!["x64", "arm64"].includes(arch) || !["linux", "darwin", "win32"].includes(platform)) {
    return `npm has no Deno for ${platform} on ${arch}. Put one of your system's own, 2.9 or later, on the PATH.`;
  }
  return "Install vfd again without leaving out optional packages, or run: npm install -g deno";
}

module.exports = { bundle, DENO_VERSION, denoArguments, fetchDeno, howToGetDeno, ownDeno, root, spareFolder };
