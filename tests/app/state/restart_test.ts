// `--state`, `--goodbye` and the socket, with real files and processes.
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { rowsOf } from "../../support/modules.ts";
import { eventually, exists, pause, ROOT, run, scratch, start, testWith, VFD, vfd } from "../../support/process.ts";
import { plugInModule } from "../../support/pty.ts";
import { place } from "../../support/sharing.ts";

const namesIn = (folder) => [...Deno.readDirSync(folder)].map(({ name }) => name).sort();

Deno.test("the state file is private, is one display's, and is written through a link", async () => {
  using folder = scratch();
  const here = place(folder);
  Deno.mkdirSync(folder.file("kept"));
  Deno.symlinkSync("kept/state.json", folder.file("link"));
  const serve = ["serve", "-m", "cu16029", "--dim", "75", "--state", folder.file("link")];
  {
    await using owner = await here.share(...serve);
    await here.vfd(["send", "--keep", "-e", "field clock 1 1 5"]);
    await here.vfd(["send", "--dim", "25"]);
    const second = await place(folder).vfd(["serve", "--state", folder.file("kept/state.json")]);
    assert.deepEqual([second.code, /another display keeps its state/.test(second.stderr)], [1, true]);
    await owner.finish("SIGTERM");
  }
  assert.deepEqual(namesIn(folder.file("kept")), ["state.json"]);
  assert.equal(Deno.statSync(folder.file("link")).mode & 0o777, 0o600);
  await using _owner = await here.share(...serve);
  assert.equal((await here.vfd(["send", "--keep", "-e", "row clock 12:01"])).code, 0);
  assert.equal(JSON.parse((await here.vfd(["mirror", "--status", "--json"])).stdout).dim, 25);
});

Deno.test("what is not a state file is left alone, and a damaged one is set aside", async () => {
  using folder = scratch();
  const here = place(folder);
  const notes = folder.file("notes", "mine");
  const empty = folder.file("empty.log", "");
  for (
    const [args, status, message] of [
      [["serve", "--state", notes], 1, /not a state file/],
      [["serve", "--state", folder.path], 1, /not a state file/],
      [["serve", "--state", folder.file("no/where")], 1, /Make its folder/],
      [[empty, "--share", "--state", empty], 2, /its own input/],
      [[notes, "--state", folder.file("new")], 2, /Add --share/],
    ]
  ) {
    const { code, stderr } = await here.vfd(args);
    assert.deepEqual([code, message.test(stderr)], [status, true], stderr);
  }
  assert.deepEqual([Deno.readTextFileSync(notes), namesIn(folder.path)], ["mine", [
    "bin",
    "empty.log",
    "notes",
    "vfd",
  ]]);
  await using owner = await here.share("serve", "--state", folder.file("s", '{"vfd":"state","form'));
  assert.match(owner.stderr, /is damaged.*s\.damaged/);
  assert.equal(Deno.readTextFileSync(folder.file("s.damaged")), '{"vfd":"state","form');
});

Deno.test("killed at seeded moments of its last write, a display comes back with a whole state", async () => {
  using folder = scratch();
  const here = place(folder);
  const serve = ["serve", "-m", "cu16029", "--state", folder.file("state.json")];
  const errors = (round) => `ERROR round ${round} ${"x".repeat(2000)}\n`.repeat(1000);
  let last = 0;
  for (const [round, ms] of [Infinity, ...await fc.sample(fc.nat(120), { seed: 31, numRuns: 6 }), Infinity].entries()) {
    await using owner = here.start(...serve);
    const { stdout } = await eventually(async () => {
      const result = await here.vfd(["mirror", "--history", "--level", "error", "--full"]);
      assert.equal(result.code, 0);
      return result;
    });
    if (round > 0) {
      const saved = Number((await here.vfd(["mirror", "--status", "--json"])).stdout.match(/"p(\d+)"/g).at(-1)[2]);
      assert.ok(saved >= last);
      assert.ok(stdout === errors(saved), `round ${round} has the errors of round ${saved}`);
      last = saved;
    }
    await here.vfd(["send"], errors(round));
    await here.vfd(["send", "--page", `p${round}`, "text"]);
    owner.kill("SIGTERM");
    await (ms === Infinity ? owner.ended : pause(ms));
    assert.equal((await owner.finish("SIGKILL")).stderr, "");
  }
});

Deno.test("a write that is killed part of the way leaves the one before", async () => {
  using folder = scratch();
  const path = folder.file("state.json");
  const writer = folder.file(
    "writer.ts",
    `import { StateFile } from "${ROOT}/src/host/files/state_file.ts";
    const file = new StateFile(${JSON.stringify(path)});
    for (let digit = 0;; digit = (digit + 1) % 10) {
      await file.write(String(digit).repeat(2_000_000));
      console.log(digit);
    }`,
  );
  for (const ms of await fc.sample(fc.nat(40), { seed: 31, numRuns: 10 })) {
    await using program = start([Deno.execPath(), "run", "-A", "--config", `${ROOT}/deno.json`, writer]);
    await eventually(() => assert.notEqual(program.stdout, "", program.stderr));
    await pause(ms);
    await program.finish("SIGKILL");
    const text = Deno.readTextFileSync(path);
    assert.ok(text === text[0].repeat(2_000_000));
  }
});

testWith(["stty"], "the goodbye is left on the module, over an alert, wrapped, and empty text blanks it", async () => {
  using folder = scratch();
  const here = place(folder);
  for (const [text, rows] of [["Stopped at 12°C, back soon", ["Stopped at 12°C,", "back soon"]], ["", ["", ""]]]) {
    await using module = plugInModule(folder.file("port"), "cu16029");
    await using owner = await here.share("serve", "-m", "cu16029", "--serial", module.path, "--goodbye", text);
    await here.vfd(["send", "--alert", "--for", "1h", "hot"]);
    await eventually(() => assert.equal(rowsOf(module.glass())[0], "hot"));
    await owner.finish("SIGTERM");
    await eventually(() => assert.deepEqual(rowsOf(module.glass()), rows));
  }
});

Deno.test("a socket, its link and its folder are made again when they are removed", async () => {
  using folder = scratch();
  const here = place(folder);
  const link = `/tmp/vfd-${Deno.uid()}/${here.name[1]}.sock`;
  await using owner = await here.share("serve");
  for (const path of [here.socket, link, folder.file("vfd"), here.socket]) {
    // Another process is quick enough for the folder to be gone before the first event is read.
    await run(["rm", "-r", path]);
    await eventually(async () => {
      assert.equal((await vfd(["send", "again", ...here.name], { env: { XDG_RUNTIME_DIR: "" } })).code, 0);
    });
  }
  assert.equal((await owner.finish("SIGTERM")).stderr, "");
  assert.deepEqual([exists(here.socket), exists(link)], [false, false]);
});

Deno.test("a name is taken, whether its display has an XDG_RUNTIME_DIR or not", async () => {
  using folder = scratch();
  const { name } = place(folder);
  const both = [{ env: folder.env }, { env: { XDG_RUNTIME_DIR: "" } }];
  for (const [first, second] of [both, both.toReversed()]) {
    await using _owner = start([...VFD, "serve", ...name], first);
    await eventually(async () => assert.equal((await vfd(["send", "up", ...name], first)).code, 0));
    const { code, stderr } = await run([...VFD, "serve", ...name], second);
    assert.deepEqual([code, /already shared/.test(stderr)], [1, true]);
  }
});

Deno.test({ name: "under sudo, the advice is to send as the user", ignore: Deno.uid() !== 0 }, async () => {
  using folder = scratch();
  const { stderr } = await vfd(["send", "hi", ...place(folder).name], { env: { ...folder.env, SUDO_USER: "pi" } });
  assert.match(stderr, /per user.*sudo -u pi vfd send/);
  assert.doesNotMatch(stderr, /Start one/);
});

Deno.test("--dim at the start is not saved, and one that was sent wins over it", async () => {
  using folder = scratch();
  const here = place(folder);
  const dimWith = async (flag, ...sent) => {
    await using owner = await here.share("serve", "--state", folder.file("state.json"), "--dim", flag);
    if (sent.length > 0) await here.vfd(["send", ...sent]);
    const { dim } = JSON.parse((await here.vfd(["mirror", "--status", "--json"])).stdout);
    await owner.finish("SIGTERM");
    return dim;
  };
  const seen = [await dimWith("25"), await dimWith("50"), await dimWith("50", "--dim", "75"), await dimWith("25")];
  assert.deepEqual(seen, [25, 50, 75, 75]);
});
