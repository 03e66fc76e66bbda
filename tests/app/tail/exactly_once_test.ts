// Equal errors in more files than can be open, through real rotations, rewritings and restarts.
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { FOLLOWED_FILES } from "../../../src/limits.ts";
import { append } from "../../support/files.ts";
import { SEEDED } from "../../support/modules.ts";
import { eventually, findTool, run, scratch, testWith } from "../../support/process.ts";
import { place } from "../../support/sharing.ts";

const FILES = FOLLOWED_FILES + 44;
/** The first files are rotated, each in its own way. */
const ROTATIONS = [
  "create",
  "nocreate",
  "create\n compress",
  "nocreate\n compress",
  "copytruncate\n compress",
  "copytruncate\n olddir old",
  "create\n dateext\n dateformat -%d-%m-%Y-%s",
];
const TIMES = ["", "03:00:01 ", "2026-03-03 11:00:00 "];

async function soak(actions, seed) {
  using folder = scratch();
  const here = place(folder);
  Deno.mkdirSync(folder.file("logs/old"), { recursive: true });
  const paths = Array.from({ length: FILES }, (_, index) => folder.file(`logs/f${index}.log`, ""));
  const written = [];
  /** One in three has the text of the one before. */
  const error = () => {
    const number = written.length - Number(written.length % 3 === 2);
    written.push(`${TIMES[Math.floor(number / 3) % 3]}ERROR number ${number}`);
    return `${written.at(-1)}\n`;
  };
  const isComplete = () =>
    eventually(async () => {
      const { stdout } = await here.vfd(["mirror", "--history", "--level", "error", "--full"]);
      assert.deepEqual(stdout.match(/(\d[\d :-]+ )?ERROR number \d+/g)?.sort() ?? [], written.toSorted());
    });
  const rotate = (index) => {
    const rules = folder.file("rules", `${paths[index]} {\n rotate 50\n missingok\n ${ROTATIONS[index]}\n}\n`);
    Deno.chmodSync(rules, 0o644);
    return run([findTool("logrotate"), "--force", "--state", folder.file("rotated"), rules]);
  };
  const writeAndRotate = async (index) => {
    append(paths[index % ROTATIONS.length], error() + error());
    await rotate(index % ROTATIONS.length);
  };
  await using displays = new AsyncDisposableStack();
  const open = async () =>
    displays.use(await here.share("--share", "--state", folder.file("state.json"), folder.file("logs/**")));
  let display = await open();
  const does = {
    writeAndRotate,
    spread: (index) => [0, 0, 1, 150].forEach((step) => append(paths[(index + step) % FILES], error())),
    send: async () => assert.equal((await here.vfd(["send"], error() + error())).code, 0),
    async rewrite(index) {
      const path = paths[ROTATIONS.length + index % (FILES - ROTATIONS.length)];
      append(path, error());
      await isComplete();
      Deno.writeTextFileSync(path, `${"a calm start\n".repeat(written.length)}${error()}`);
    },
    async restart(index) {
      await display.finish("SIGTERM");
      does.spread(index);
      await writeAndRotate(index);
      await writeAndRotate(index + 3);
      display = await open();
    },
  };
  // So many others change that a quiet file is no longer open.
  for (const path of paths) append(path, "calm\n");
  const steps = fc.tuple(fc.constantFrom(...actions), fc.nat(FILES - 1));
  for (const [action, index] of await fc.sample(steps, { seed, numRuns: 40, unbiased: true })) {
    await does[action](index);
  }
  await isComplete();
  return JSON.parse((await here.vfd(["mirror", "--status", "--json"])).stdout);
}

const ACTIONS = ["writeAndRotate", "writeAndRotate", "spread", "send", "restart"];

testWith(["logrotate"], "through rotations and restarts each error is there as often as it was written", async () => {
  assert.equal((await soak(ACTIONS, SEEDED.seed)).exact, true);
});

testWith(
  ["logrotate"],
  "so it is when files are rewritten too, which may have lost lines and so ends the counts in +",
  async () => {
    assert.equal((await soak([...ACTIONS, "rewrite"], SEEDED.seed + 1)).exact, false);
  },
);
