// What a pattern brings in, and what it leaves out.
import assert from "node:assert/strict";
import { dirname, relative } from "node:path";
import { Listing } from "../../../src/host/files/listing.ts";
import { SEARCHED_FOLDERS } from "../../../src/limits.ts";
import { run, scratch, testWith, vfd } from "../../support/process.ts";

const FILES = ["a.log", "a b.txt", "a[1].log", "a.log.1", "web/error.log", "web/old/b.log", ".git/c.log", ".d.log"];

function tree() {
  const folder = scratch();
  for (const name of FILES) {
    Deno.mkdirSync(dirname(folder.file(`logs/${name}`)), { recursive: true });
    folder.file(`logs/${name}`, `${name}\n`);
  }
  Deno.symlinkSync(folder.file("bin"), folder.file("logs/link"));
  return folder;
}

Deno.test("patterns have any depth, alternatives, classes, escapes and exclusions", () => {
  using folder = tree();
  const root = folder.file("logs");
  for (
    const [patterns, wanted] of [
      ["@/**/*.log", "a.log a[1].log web/error.log web/old/b.log"],
      ["@/**", "a b.txt a.log a[1].log web/error.log web/old/b.log"],
      ["@/*.log", "a.log a[1].log"],
      ["@/.*.log", ".d.log"],
      ["@/web/**/**/b.log", "web/old/b.log"],
      ["@/{a,web/{error,none}}.log", "a.log web/error.log"],
      ["@/a[[:space:]]*", "a b.txt"],
      ["@/a\\[?\\].log", "a[1].log"],
      ["@/** !a* !b.log", "web/error.log"],
      ["!*.{txt,log} @/a*", "a.log.1"],
      ["@/web/** !@/web/old", "web/error.log"],
      ["@/**/*.log !**/web/**", "a.log a[1].log"],
      ["@/a.log !*.log", "a.log"],
    ]
  ) {
    const { files } = new Listing(patterns.split(" ").map((each) => each.replace("@", root)));
    assert.equal([...files.values()].map(({ path }) => relative(root, path)).sort().join(" "), wanted, patterns);
  }
});

Deno.test("a plain folder tells of its subfolders' logs, and a quoted ~ is the home folder", async () => {
  using folder = tree();
  const stderrOf = async (...names) => (await vfd(names, { cwd: folder.path })).stderr;
  assert.match(await stderrOf("logs"), /^[^\n]*subfolders of logs are left out; 'logs\/\*\*' has them too\n$/);
  assert.deepEqual([await stderrOf("logs", "logs/web/**"), await stderrOf("logs/web/old")], ["", ""]);
  assert.match(await stderrOf("!a"), /only leaves files out/);
  assert.match(await stderrOf("{a,b}".repeat(12)), /more than 1000 alternatives/);
  const env = {
    HOME: folder.path,
    DENO_DIR: JSON.parse((await run([Deno.execPath(), "info", "--json"])).stdout).denoDir,
  };
  assert.match((await vfd(["~/logs/web/*.log", "--print", "text"], { env })).stdout, /^web\/error.log/);
});

Deno.test("past the limit of folders there is a warning", () => {
  using folder = scratch();
  for (let index = 0; index < SEARCHED_FOLDERS; index++) Deno.mkdirSync(folder.file(`d${index}`));
  assert.match(new Listing([folder.file("**")]).problems[0].error.message, /only the first 5000 folders/);
});

testWith(["sh"], "a file whose name is not UTF-8 is reported", async () => {
  using folder = tree();
  await run(["sh", "-c", `echo x > "$(printf 'b\\377.log')"`], { cwd: folder.file("logs/web/old") });
  assert.match((await vfd([folder.file("logs/web/old")])).stderr, /its name is not UTF-8/);
});
