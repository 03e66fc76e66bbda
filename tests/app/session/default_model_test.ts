import assert from "node:assert/strict";
import { ROOT, scratch, testWith, vfd } from "../../support/process.ts";
import { openShell, SHELL } from "../../support/tmux.ts";

Deno.test("a log gets the 20x4 only where a person alone would see the 40x2 folded", async () => {
  using folder = scratch();
  const modelOf = async (args, env = {}) => {
    const { stdout } = await vfd(args, { stdin: "hi\n", cwd: folder.path, env: { ...folder.env, ...env } });
    return /cu\d{5}/i.exec(stdout)[0].toLowerCase();
  };
  assert.equal(await modelOf(["--print", "art"]), "cu20045");
  const others = await Promise.all([
    modelOf([], { COLUMNS: "130" }),
    modelOf([], { VFD_MODEL: "cu40026" }),
    ...["-m cu40026", "--print json", "--style text", "--rows 1", "--record r", "--explain", "--save a.png", "--share"]
      .map((args) => modelOf(args.split(" "))),
  ]);
  assert.deepEqual(others, Array(10).fill("cu40026"));
});

testWith(
  SHELL,
  "the README's first command shows an unfolded module at 80x24, with its error and its keys",
  async () => {
    await using shell = await openShell();
    const [, file] = /^deno task -q vfd (\S+)/m.exec(Deno.readTextFileSync(`${ROOT}/README.md`));
    await shell.type(`vfd ${ROOT}/${file}`);
    assert.doesNotMatch(await shell.see(/CU20045[^]*1 error.*Tab console/), /└──>/);
  },
);
