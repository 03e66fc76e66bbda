// No error of a calm input is lost or doubled, whatever its neighbours and its rotation do.
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { append } from "../../support/files.ts";
import { SEEDED } from "../../support/modules.ts";
import { eventually, exists, findTool, pause, run, scratch, start, testWith, VFD } from "../../support/process.ts";
import { place } from "../../support/sharing.ts";

const FLOOD = `${"a calm line in a flood ".repeat(4)}\n`.repeat(50_000);
/** logrotate's ways, by the file that each is used on. */
const ROTATIONS = {
  "create.log": "create",
  "copy.log": "copytruncate",
  "dated.log": "create\n dateext\n dateformat -%Y%m%d-%s",
  "packed.log": "copytruncate\n compress\n delaycompress",
  "middle.log": "copytruncate\n extension .log",
  "kept.log": "copy",
};

async function errorsAt(here) {
  const { stdout } = await here.vfd(["mirror", "--history", "--level", "error", "--full"]);
  return (stdout.match(/number \d+/g) ?? []).map((text) => Number(text.slice(7))).sort((a, b) => a - b);
}

testWith(
  ["logrotate", "yes"],
  "each error is in the history once, through floods, rotations and restarts",
  async () => {
    using folder = scratch();
    const here = place(folder);
    for (const name of ["logs", "days"]) Deno.mkdirSync(folder.file(name));
    const paths = Object.keys(ROTATIONS).map((name) => folder.file(`logs/${name}`, ""));
    const link = folder.file("days/app.log");
    let day = 20260301;
    const relink = () => {
      Deno.symlinkSync(folder.file(`days/app.log.${++day}`, ""), `${link}-next`);
      Deno.renameSync(`${link}-next`, link);
    };
    relink();
    const rotate = async (index) => {
      const rules = folder.file("rules", `${paths[index]} {\n rotate 50\n ${Object.values(ROTATIONS)[index]}\n}\n`);
      Deno.chmodSync(rules, 0o644);
      await run([findTool("logrotate"), "--force", "--state", folder.file("rotated"), rules]);
    };
    const names = [...paths, folder.file("logs/flood.log", ""), `${link}*`, "!*-next"];
    const open = () => here.share("--share", "--state", folder.file("state.json"), "--hold", "12h", ...names);
    let written = 0;
    const error = () => `${written % 2 ? `${new Date().toISOString()} ` : ""}ERROR number ${written++}\n`;
    const isComplete = () =>
      eventually(async () => assert.deepEqual(await errorsAt(here), Array.from({ length: written }, (_, at) => at)));

    await using displays = new AsyncDisposableStack();
    let display = displays.use(await open());
    const steps = await fc.sample(fc.tuple(fc.nat(9), fc.nat(paths.length - 1)), {
      ...SEEDED,
      numRuns: 45,
      unbiased: true,
    });
    for (const [number, [kind, index]] of steps.entries()) {
      append(paths[index], error());
      append(link, error());
      if (kind < 6) await rotate(number % paths.length);
      else if (kind === 6) relink();
      else if (kind === 7) append(folder.file("logs/flood.log"), FLOOD);
      else {
        await using _flood = start([
          "sh",
          "-c",
          'yes "calm" | exec "$@"',
          "sh",
          "timeout",
          "1",
          ...VFD,
          "send",
          ...here.name,
        ], folder);
        await pause(400);
        assert.equal((await here.vfd(["send"], error())).code, 0);
      }
      append(paths[(index + 1) % paths.length], error());
      if (number % 15 !== 14) continue;
      await isComplete();
      await display.finish("SIGTERM");
      append(paths[0], error());
      await rotate(0);
      display = displays.use(await open());
    }
    await isComplete();
    assert.ok(
      ["create.log.1", "copy.log.1", "packed.log.2.gz", "middle.1.log"].every((name) =>
        exists(folder.file(`logs/${name}`))
      ),
    );
  },
);

Deno.test("a sender whose lines are skipped is told, and one beside it loses none", async () => {
  using folder = scratch();
  const here = place(folder);
  await using _display = await here.share("serve");
  const flooding = here.vfd(["send"], "x\n".repeat(10_000_000));
  for (let number = 0; number < 3; number++) {
    assert.equal((await here.vfd(["send", `ERROR number ${number}`])).stderr, "");
  }
  assert.match((await flooding).stderr, /has skipped some/);
  assert.deepEqual(await errorsAt(here), [0, 1, 2]);
});
