// Other systems, modelled on this one.
import assert from "node:assert/strict";
import { eventually, printedRows, quote, ROOT, run, scratch, start, testWith, VFD } from "../support/process.ts";
import { openShell, SHELL } from "../support/tmux.ts";

const preloading = (file) => VFD.toSpliced(2, 0, "--config", `${ROOT}/deno.json`, "--preload", file);
const ON_MACOS = preloading(`${ROOT}/tests/support/as_macos.js`);

testWith(SHELL, "as on macOS, the panel follows an open file between keys, takes keys, and heeds SIGTERM", async () => {
  await using shell = await openShell();
  using writer = Deno.openSync(shell.folder.file("a.log", "one\n"), { append: true });
  await shell.type(`clear; sh -c 'echo $$ > pid; exec "$@"' - ${ON_MACOS.map(quote).join(" ")} --style text a.log`);
  await shell.see(/one[^]*q quit/);
  for (const line of ["two", "three"]) {
    writer.writeSync(new TextEncoder().encode(`${line}\n`));
    await shell.see(new RegExp(line));
    await shell.keys("Space");
    await shell.see(/paused/);
    await shell.keys("Space");
    await shell.see(/Space pause/);
  }
  Deno.kill(Number(Deno.readTextFileSync(shell.folder.file("pid"))), "SIGTERM");
  assert.equal(await shell.seeRestored(), 143);
});

testWith(
  ["nohup"],
  "without /proc, nohup holds and a redirected script is checked whole, from where it stands",
  async () => {
    using folder = scratch();
    await using detached = start(["nohup", ...ON_MACOS, "--print", "text", "--explain"]);
    await detached.write("A\n");
    await eventually(() => assert.match(detached.stderr, /write "A"/));
    detached.kill("SIGHUP");
    await detached.write("B\n");
    await eventually(() => assert.match(detached.stderr, /write "B"/));
    assert.equal((await detached.finish()).code, 0);

    const redirected = (script) =>
      run(["sh", "-c", '{ read skipped; "$@" run --print text; } < a.vfd', "-", ...ON_MACOS], {
        cwd: (folder.file("a.vfd", script), folder.path),
      });
    assert.deepEqual(printedRows(await redirected("junk\nprint ok\n")), ["ok", ""]);
    const refused = await redirected("junk\nprint ok\npirnt\n");
    assert.deepEqual([refused.code, refused.stdout], [2, ""]);
  },
);

testWith(SHELL, "on Windows, what does not work says so in one line and points to WSL", async () => {
  await using shell = await openShell({ columns: 100 });
  const onWindows = preloading(
    shell.folder.file(
      "windows.js",
      'Object.defineProperty(Deno, "build", { value: { ...Deno.build, os: "windows" } });',
    ),
  );
  for (
    const call of [
      "serve",
      "--share",
      "send hi",
      "mirror",
      "mirror --list",
      "raw --pty lcd",
      "--serial COM3",
      "--exec dir",
      "send --exec dir",
      "ports",
    ]
  ) {
    const { code, stderr } = await run([...onWindows, ...call.split(" ")]);
    assert.deepEqual([code, /^vfd: .* on Windows; .*WSL.*\n$/.test(stderr)], [1, true], `${call}: ${stderr}`);
  }
  await shell.type(`clear; echo hello | ${onWindows.map(quote).join(" ")} --style text`);
  await shell.see(/keys .* on Windows; .*WSL[^]*hello/);
});
