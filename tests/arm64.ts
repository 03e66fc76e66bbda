// A smoke test on Deno for 64-bit ARM, as a Raspberry Pi has it, under qemu. It needs the npm registry.
import assert from "node:assert/strict";
import { rowsOf } from "./support/modules.ts";
import { eventually, printedRows, quote, run, scratch, startServer, testWith, VFD } from "./support/process.ts";
import { plugInModule } from "./support/pty.ts";
import { openShell, SHELL } from "./support/tmux.ts";

const SYSROOT = "/usr/aarch64-linux-gnu";
const TOOLS = ["qemu-aarch64", `${SYSROOT}/lib/libc.so.6`, `${SYSROOT}/lib/libgcc_s.so.1`, "npm", "tar", ...SHELL];
/** A start takes ten seconds or more. */
const PATIENCE_MS = 180_000;

testWith(TOOLS, "on arm64: a pipe, the live panel, --serial, serve and mirror", async (t) => {
  using folder = scratch();
  const fetched = await run([
    "sh",
    "-c",
    `tar -xzf "$(npm pack --silent @deno/linux-arm64-glibc@${Deno.version.deno})"`,
  ], { cwd: folder.path });
  assert.equal(fetched.code, 0, fetched.stderr);
  Deno.chmodSync(folder.file("package/deno"), 0o755);
  const vfd = ["qemu-aarch64", "-L", SYSROOT, folder.file("package/deno"), ...VFD.slice(1)];
  const { env } = folder;

  await t.step("a pipe", async () => {
    const result = await run([...vfd, "--print", "text"], { stdin: "Mar  3 07:21:09 gate cron[1]: café\n" });
    assert.deepEqual([result.code, result.stderr, printedRows(result)], [0, "", ["cron: café", ""]]);
  });

  await t.step("serve drives a port, and a live mirror of it takes keys", async () => {
    const name = ["--name", `test-${crypto.randomUUID().slice(0, 8)}`];
    await using module = plugInModule(folder.file("port"), "cu16029");
    await using owner = startServer([...vfd, "serve", "-m", "cu16029", "--serial", module.path, ...name], { env });
    await eventually(
      async () => assert.equal((await run([...VFD, "send", "from the shelf", ...name], { env })).code, 0),
      PATIENCE_MS,
    );
    await eventually(() => assert.deepEqual(rowsOf(module.glass()), ["from the shelf", ""]));

    await using shell = await openShell();
    await shell.type([...vfd, "mirror", "--style", "text", ...name].map(quote).join(" "));
    await eventually(async () => assert.match(await shell.screen(), /from the shelf[^]*port up.*q quit/), PATIENCE_MS);
    await shell.keys("q");
    assert.equal(await shell.seeRestored(), 0);
    const { code, stderr } = await owner.finish("SIGTERM");
    assert.deepEqual([code, stderr], [143, ""]);
  });
});
