// Runs when npm packs the package, from a checkout or a git URL. It bundles the command and the library into dist/.
const { spawnSync } = require("node:child_process");
const {
  lstatSync,
  mkdirSync,
  realpathSync,
  unlinkSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} = require("node:fs");
const { tmpdir } = require("node:os");
const { basename, dirname, join } = require("node:path");
const process = require("node:process");
const { bundle, DENO_VERSION, fetchDeno, howToGetDeno, ownDeno, root } = require("./runtime.cjs");

const dist = dirname(bundle);

function run(program, words) {
  return spawnSync(program, words, { cwd: root, encoding: "utf8", maxBuffer: Infinity });
}

/** npm installs no dependencies before it packs a checkout, nor of a git URL that is to be installed globally. */
function temporaryDeno() {
  const folder = mkdtempSync(join(tmpdir(), "vfd-build-"));
  process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
  return fetchDeno(folder);
}

/**
 * To prepare a git URL, npm runs `npm install` in a temporary clone and passes --global on to it. That links the clone
 * where the package is about to be unpacked, and the clone is then deleted. So the link is made a folder again.
 */
function undoLinkToClone() {
  const { npm_config_global_prefix: prefix = "", npm_package_name: name = "" } = process.env;
  const target = join(prefix, process.platform === "win32" ? "" : "lib", "node_modules", name);
  const isLinked = lstatSync(target, { throwIfNoEntry: false })?.isSymbolicLink() && realpathSync(target) === root;
  if (!isLinked || !/^git-clone/.test(basename(root))) return;
  unlinkSync(target);
  mkdirSync(target);
}

// This is that inner install. npm runs the script again when it packs the clone.
if (process.env._PACOTE_NO_PREPARE_) process.exit(0);
undoLinkToClone();

const isUsable = (deno) => deno && run(deno, ["--version"]).stdout?.startsWith(`deno ${DENO_VERSION} `);
const deno = [ownDeno(), "deno"].find(isUsable) ??
  [temporaryDeno(), "deno"].find((each) => each && !run(each, ["--version"]).error);
if (!deno) {
  process.stderr.write(`vfd: cannot build without Deno\n     ${howToGetDeno()}\n`);
  process.exit(1);
}

function succeed(...words) {
  const { status, stdout, stderr } = run(deno, words);
  if (status === 0) return stdout;
  process.stderr.write(stderr);
  process.exit(1);
}

function scriptsIn(folder) {
  return readdirSync(folder, { recursive: true }).filter((name) => name.endsWith(".js")).map((name) =>
    join(folder, name)
  );
}

/** The bundled libraries' licences ask that their text goes with them. */
function licences() {
  const { npmPackages } = JSON.parse(succeed("info", "--json", "cli/main.ts"));
  const bundled = scriptsIn(dist).map((file) => readFileSync(file, "utf8")).join("");
  return Object.values(npmPackages).filter(({ name, version }) => bundled.includes(`/${name}/${version}/`))
    .map(({ name, version, localPath }) => {
      const file = readdirSync(localPath).find((each) => /^licen[cs]e/i.test(each));
      return `${name} ${version}\n\n${file ? readFileSync(join(localPath, file), "utf8") : "See the package.\n"}`;
    }).join("\n\n");
}

rmSync(dist, { recursive: true, force: true });
succeed("bundle", "--quiet", "--frozen-lockfile", "--code-splitting", "--outdir", dist, "cli/main.ts");
succeed(
  "bundle",
  "--quiet",
  "--frozen-lockfile",
  "--code-splitting",
  "--platform=browser",
  "--outdir",
  join(dist, "library"),
  "mod.ts",
);
succeed("transpile", "--quiet", "--declaration", "--outdir", join(dist, "types"), "mod.ts");
for (const file of scriptsIn(join(dist, "types"))) unlinkSync(file);
writeFileSync(join(dist, "LICENSES"), licences());
// The bundler notes where each file came from, which is no business of whoever installs it.
for (const file of scriptsIn(dist)) {
  writeFileSync(
    file,
    readFileSync(file, "utf8").replace(/^\/\/ \S+\.[cm]?[jt]s(?:on)?\n/gm, "").replace(
      /"[^"\n]*\/npm\/[^/"\n]+(?:\/[^"\n]*)?\/([^/"\n]+\/\d[^"\n]*)"\(/g,
      '"$1"(',
    ),
  );
}
// At each start Deno would read every chunk that it can see named in an import, needed or not.
for (const file of readdirSync(dist).filter((name) => name.endsWith(".js")).map((name) => join(dist, name))) {
  writeFileSync(file, readFileSync(file, "utf8").replace(/\bimport\(("\.\/[\w-]+\.js")\)/g, "import(String($1))"));
}
writeFileSync(join(dist, "package.json"), '{ "type": "module" }\n');
