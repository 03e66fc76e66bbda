// How a command line is read.
import assert from "node:assert/strict";
import { eventually, rowsFrom, run, scratch, vfd } from "../support/process.ts";
import { place } from "../support/sharing.ts";

Deno.test("short options may be grouped, also before the command or without one", async () => {
  using folder = scratch();
  const log = folder.file("x.log", "ONE\ntwo\n");
  assert.deepEqual(await rowsFrom(["-im", "cu16029", log, "--grep", "one"]), ["ONE", ""]);
  assert.deepEqual(await rowsFrom(["-mcu16029", "-e", "row 1 run", "run"]), ["run", ""]);
  assert.deepEqual(await rowsFrom(["--grep", "run"], { stdin: "run\nwalk\n" }), ["run", ""]);
  const here = place(folder);
  await using _display = await here.share("serve");
  await here.vfd(["send"], "a\nb\nc\n");
  await using follower = here.start("mirror", "--history", "--full", "-fn", "2");
  await eventually(() => assert.equal(follower.stdout, "b\nc\n"));
});

Deno.test("text may start with a minus and a digit, and a file after --pace keeps its place", async () => {
  using folder = scratch();
  const here = place(folder);
  await using _display = await here.share("serve");
  await here.vfd(["send", "-5°C", "and", "-.5"]);
  assert.deepEqual(await here.rows(), ["-5°C and -.5", ""]);
  const files = [folder.file("a", "1\n"), folder.file("b", "2\n")];
  for (const args of [["--pace", ...files], [files[0], "--pace", files[1]]]) {
    assert.equal((await vfd([...args, "--tee"])).stdout, "1\n2\n");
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
