// The dimmer from the command line, with a module on a pty.
import assert from "node:assert/strict";
import { rowsOf } from "../../support/modules.ts";
import { eventually, latin1, scratch, testWith, vfd } from "../../support/process.ts";
import { plugInModule } from "../../support/pty.ts";
import { place } from "../../support/sharing.ts";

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

Deno.test("--dim --for ends by itself", async () => {
  using folder = scratch();
  const here = place(folder);
  await using _owner = await here.share("serve", "-m", "cu16029", "--dim", "50");
  const dim = async () => JSON.parse((await here.vfd(["mirror", "--status", "--json"])).stdout).dim;
  await here.vfd(["send", "--dim", "25", "--for", "1h"]);
  await here.vfd(["send", "--dim", "0", "--for", "10ms"]);
  await eventually(async () => assert.equal(await dim(), 25));
});
