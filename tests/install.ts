// Each way of installing, tried from outside the checkout. These need the npm registry, so `deno task test` leaves them out.
import assert from "node:assert/strict";
import { eventually, exists, printedRows, ROOT, run, scratch, start, testWith } from "./support/process.ts";
import { openShell, SHELL } from "./support/tmux.ts";

async function succeed(command, options?) {
  const result = await run(command, options);
  assert.equal(result.code, 0, result.stderr);
  return result;
}

async function tryOut(vfd, folder, env = {}) {
  const options = { cwd: folder.path, env };
  const log = folder.file("a.log", "one\n2026-03-03 07:21:09 Привет\n");
  assert.deepEqual(printedRows(await succeed([vfd, log, "--print", "text"], options)), ["one", "Privet"]);
  assert.match((await succeed([vfd, "demo", "--save", "last.png"], options)).stdout, /GU128X64-800A/);
  assert.ok(exists(folder.file("last.png")));
  assert.equal((await run([vfd, "--nope"], options)).code, 2);
  await using following = start([vfd, log, "--follow", "--print", "text", "--explain"], options);
  await eventually(() => assert.match(following.stderr, /write "P"/));
  const ended = await following.finish("SIGTERM");
  assert.deepEqual([ended.code, printedRows(ended)], [143, ["one", "Privet"]]);
}

/** The package's own Deno must do, so the PATH has nothing but Node and the system's basics. */
async function installWithNpm(source, folder) {
  await succeed(["npm", "install", "--global", "--prefix", folder.file("prefix"), source], { cwd: folder.path });
  Deno.mkdirSync(folder.file("path"));
  Deno.symlinkSync((await succeed(["node", "-p", "process.execPath"])).stdout.trim(), folder.file("path/node"));
  await tryOut(folder.file("prefix/bin/vfd"), folder, { PATH: folder.file("path") });
}

Deno.test("deno install", async () => {
  using folder = scratch();
  await succeed([
    Deno.execPath(),
    "install",
    "-g",
    "-A",
    "--root",
    folder.file("root"),
    "--config",
    "deno.json",
    "-n",
    "vfd",
    "cli/main.ts",
  ], { cwd: ROOT });
  await tryOut(folder.file("root/bin/vfd"), folder);
});

testWith(["npm", "node"], "npm install of a packed tarball", async () => {
  using folder = scratch();
  const { stdout } = await succeed(["npm", "pack", "--silent", "--pack-destination", folder.path], { cwd: ROOT });
  await installWithNpm(folder.file(stdout.trim()), folder);
});

testWith(["npm", "node", "git"], "npm install of a git URL", async () => {
  using folder = scratch();
  await installWithNpm(`git+file://${ROOT}`, folder);
});

Deno.test("another Deno project imports the library, with no permissions", async () => {
  using folder = scratch();
  for (const [config, specifier] of [[{ links: [ROOT] }, "jsr:@vfd/vfd"], [{}, `${ROOT}/mod.ts`]]) {
    folder.file("deno.json", JSON.stringify(config));
    folder.file(
      "main.ts",
      `import { Emulator, toArt, toText } from "${specifier}";
      const module = new Emulator("fu209");
      module.show(["Привет"]);
      console.log(toText(module.glass())[0], toArt(module.glass()));`,
    );
    const { stdout } = await succeed([Deno.execPath(), "run", "--no-prompt", "--check", "main.ts"], {
      cwd: folder.path,
    });
    assert.match(stdout, /^PRIVET[^]*38;2;[^]*FU209SCPB/);
  }
});

testWith(["node", ...SHELL], "Ctrl-Z, fg and Ctrl-C work through the launcher", async () => {
  await using shell = await openShell();
  await shell.type(`node ${ROOT}/bin/vfd.cjs --style text ${shell.folder.file("a.log", "one\n")}`);
  await shell.see(/one[^]*q quit/);
  await shell.keys("C-z");
  await shell.see(/Stopped/);
  await shell.type("clear; fg");
  await shell.see(/^node .*\n[^]*one[^]*q quit/);
  await shell.keys("C-c");
  assert.equal(await shell.seeRestored(), 130);
});
