// Jobs from the command line, and what may befall their senders and displays.
import assert from "node:assert/strict";
import { join } from "node:path";
import { eventually, exists, run, scratch } from "../../support/process.ts";
import { place } from "../../support/sharing.ts";

const statusOf = async (here) => JSON.parse((await here.vfd(["mirror", "--status", "--json"])).stdout);

Deno.test("--check exits 1 while there is a problem, and the report lists ten", async () => {
  using folder = scratch();
  const here = place(folder);
  await using _display = await here.share("serve");
  const check = () => here.vfd(["mirror", "--status", "--check"]);
  assert.equal((await check()).code, 0);
  await here.vfd(["send"], Array.from({ length: 13 }, (_, index) => `ERROR e${index}\n`).join(""));
  const { code, stdout } = await check();
  assert.deepEqual([code, /^wrong +e12\n( +e\d+\n){9} +and 3 more\n/.test(stdout)], [1, true], stdout);
  await here.vfd(["send", "--job", "bak", "--exec", "false"]);
  await here.vfd(["send", "--dismiss", "--job", "bak"]);
  assert.equal((await statusOf(here)).problems.length, 13);
  await here.vfd(["send", "--dismiss", "--all"]);
  await here.vfd(["send", "--job", "bak", "--for", "0s"]);
  assert.deepEqual([(await check()).code, (await statusOf(here)).jobs], [0, []]);
});

for (const [signal, problem] of [["SIGTERM", /^bak: stopped after/], ["SIGKILL", /^bak: lost its sender/]]) {
  Deno.test(`a job whose sender gets ${signal} has failed`, async () => {
    using folder = scratch();
    const here = place(folder);
    await using _display = await here.share("serve");
    await using sender = here.start("send", "--job", "bak", "--exec", "while echo; do sleep 0.1; done");
    await eventually(async () => assert.equal((await statusOf(here)).jobs[0].state, "running"));
    await sender.finish(signal);
    await eventually(async () => assert.match((await statusOf(here)).problems.join(), problem));
  });
}

Deno.test("the last result of each job that found no display is taken when one starts, once", async () => {
  using folder = scratch();
  const here = place(folder);
  const job = (name, command) => here.vfd(["send", "--job", name, "--exec", command]);
  assert.equal((await job("bak/ü", "echo over quota; echo bye; exit 3")).code, 3);
  await job("sync", "false");
  await job("sync", "true");
  const kept = join(folder.env.XDG_STATE_HOME, "vfd", here.name[1]);
  const modes = [...Deno.readDirSync(kept)].map(({ name }) => Deno.statSync(join(kept, name)).mode & 0o777);
  assert.deepEqual(modes, [0o600, 0o600]);
  await using _display = await here.share("serve", "--error", "quota");
  const { problems, jobs } = await statusOf(here);
  assert.deepEqual([problems, jobs.map(({ state }) => state), exists(kept)], [["bak/ü: over quota"], [
    "failed",
    "passed",
  ], false]);
});

Deno.test("output that goes into a file stays off the display, unless the errors go there too", async () => {
  using folder = scratch();
  const here = place(folder);
  await using _display = await here.share("serve");
  const shell = (line) => run(["sh", "-c", line], { cwd: folder.path, env: { ...folder.env, VFD_NAME: here.name[1] } });
  await shell("vfd send --exec 'echo secret; echo note >&2' > dump; vfd send --exec 'echo logged' > log 2>&1");
  const { stdout } = await here.vfd(["mirror", "--history", "--full"]);
  assert.deepEqual([Deno.readTextFileSync(folder.file("dump")), stdout.match(/secret|note|logged/g)], ["secret\n", [
    "note",
    "logged",
  ]]);
});

Deno.test("a follower of errors gets a cause that was no error when it came", async () => {
  using folder = scratch();
  const here = place(folder);
  await using _display = await here.share("serve");
  await here.vfd(["send", "ERROR first"]);
  await using follower = here.start("mirror", "--history", "-f", "--level", "error", "--full");
  await eventually(() => assert.match(follower.stdout, /first/));
  await here.vfd(["send", "--exec", "echo not mounted; sleep 0.5; false"]);
  await eventually(() => assert.match(follower.stdout, /^not mounted\necho: failed/m));
});
