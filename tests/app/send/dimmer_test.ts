// The dimmer and its neighbours from the command line, with a module on a pty.
import assert from "node:assert/strict";
import { parseDuration } from "../../../src/clock.ts";
import { rowsOf } from "../../support/modules.ts";
import { eventually, latin1, run, scratch, testWith, vfd } from "../../support/process.ts";
import { plugInModule } from "../../support/pty.ts";
import { place } from "../../support/sharing.ts";
import { openShell, SHELL } from "../../support/tmux.ts";

testWith(
  ["stty"],
  "under vfd raw the module is dimmed from the start, after a replug, and no longer at 100",
  async () => {
    using folder = scratch();
    const here = place(folder);
    await using opened = new AsyncDisposableStack();
    let module = opened.use(plugInModule(folder.file("port"), "cu16029"));
    const sees = (text, brightness) =>
      eventually(() => assert.deepEqual([rowsOf(module.glass())[0], module.glass().brightness], [text, brightness]));
    await using tap = await here.share("raw", "-m", "cu16029", "--serial", module.path, "--share", "--dim", "50");
    await tap.write(latin1("\xfe\x38\x00\xfe\x0craw"));
    await sees("raw", 50);
    await module[Symbol.asyncDispose]();
    await tap.write("!");
    module = opened.use(plugInModule(folder.file("port"), "cu16029"));
    await sees("raw!", 50);
    await here.vfd(["send", "--dim", "100%"]);
    await tap.write("?");
    await sees("raw!?", 100);
  },
);

Deno.test("--dim is the ceiling at the start, and a wrong use of it or of -f is refused", async () => {
  const { stdout } = await vfd(["run", "-m", "gu128x64", "--dim", "30", "--print", "json", "-e", "row 1 x"]);
  assert.equal(JSON.parse(stdout).brightness, 25);
  assert.match(
    (await vfd(["-m", "cu40026", "--dim", "30"], { stdin: "x" })).stderr,
    /cu40026 has no brightness control/,
  );
  using folder = scratch();
  for (const flags of ["--dim 101", "--dim -1", "--dim 5 text", "--dismiss --alert", "-f", "--page a -f -e clear"]) {
    assert.equal((await place(folder).vfd(["send", ...flags.split(" ")])).code, 2, flags);
  }
});

Deno.test("VFD_NAME names the display, unless it is empty or --name is given", async () => {
  using folder = scratch();
  const here = place(folder);
  await using _owner = await here.share("serve");
  const send = (VFD_NAME, ...args) => run(["vfd", "send", "x", ...args], { env: { ...folder.env, VFD_NAME } });
  assert.deepEqual([(await send(here.name[1])).code, (await send("other", ...here.name)).code], [0, 0]);
  assert.equal(
    (await vfd([], { env: { VFD_NAME: "" } })).stderr + (await vfd([], { env: { VFD_NAME: "a" } })).stderr,
    "",
  );
});

Deno.test("a duration may have days and several parts, the largest first", () => {
  assert.deepEqual(["1d", "1h30m", "1M30S", "2m5ms", "1.5d"].map(parseDuration), [864e5, 54e5, 9e4, 120_005, 1296e5]);
  for (const text of ["", "1h30", "30m1h", "1h1h", "1h 30m", "h"]) assert.equal(parseDuration(text), undefined, text);
});

Deno.test("the help of tail has the options for lines before those for hardware", async () => {
  assert.match((await vfd(["tail", "--help"])).stdout, /^Lines:[^]*^Input:[^]*^Module:[^]*^Real module:/m);
});

testWith(SHELL, "where the terminal is too small for dots, the status line names a model that would fit", async () => {
  await using shell = await openShell({ columns: 110, rows: 10 });
  await shell.type(`clear; vfd ${shell.folder.file("a.log", "one\n")}`);
  const [, model] = /(\w+) would fit as dots/.exec(await shell.see(/one[^]*would fit as dots/));
  await shell.keys("q");
  await shell.seeRestored();
  await shell.type(`clear; vfd -m ${model} a.log`);
  assert.doesNotMatch(await shell.see(new RegExp(`${model} +1 line`)), /one|would fit/i);
});

Deno.test("--dim --for ends by itself", async () => {
  using folder = scratch();
  const here = place(folder);
  await using _owner = await here.share("serve", "-m", "cu16029", "--dim", "50");
  const dim = async () => JSON.parse((await here.vfd(["mirror", "--status", "--json"])).stdout).dim;
  await here.vfd(["send", "--dim", "25", "--for", "1h"]);
  await here.vfd(["send", "--dim", "0", "--for", "10ms"]);
  await eventually(async () => assert.equal(await dim(), 25));
});
