import assert from "node:assert/strict";
import { Decoder, Emulator, Encoder, Player, toDots, toGif, toText } from "../../../mod.ts";
import { toJson } from "../../../src/render/print_forms.ts";
import { MODEL_IDS } from "../../support/modules.ts";
import { eventually, pause, ROOT, scratch, testWith, trimmed, vfd } from "../../support/process.ts";
import { openShell, SHELL } from "../../support/tmux.ts";

const rowsOf = (player) => trimmed(toText(player.glass()));

for (const folder of [`${ROOT}/examples`, `${ROOT}/examples/tour`]) {
  for (const { name } of [...Deno.readDirSync(folder)].filter(({ name }) => name.endsWith(".vfd"))) {
    Deno.test(`a player and vfd run give the same glass and GIF for ${name}`, async () => {
      using saved = scratch();
      const script = Deno.readTextFileSync(`${folder}/${name}`);
      for (const model of /^model (.*)/m.exec(script)?.slice(1) ?? MODEL_IDS) {
        const player = new Player(model, { readFile: (path) => Deno.readFile(`${folder}/${path}`) });
        const gif = toGif(await player.run(script), { width: 160 });
        const flags = ["-m", model, "--print", "json", "--save", saved.file("a.gif"), "--width", "160"];
        const { stdout } = await vfd(["run", `${folder}/${name}`, ...flags]);
        assert.deepEqual({ ...JSON.parse(stdout), reads: [] }, JSON.parse(toJson(player.glass(), [])), model);
        assert.ok(Buffer.from(gif).equals(Deno.readFileSync(saved.file("a.gif"))), model);
      }
    });
  }
}

Deno.test("a player keeps its glass, fields, glyphs and tickers, and counts time from each call", async () => {
  const player = new Player("cu16029");
  await player.run("field f 1 1 4\nglyph dot 0 0 0 4 0 0 0\nticker 2 a text that is too long for its row\nsleep 1h");
  const steps = await player.run('row f "a\\{dot}"\nsleep 5s');
  assert.deepEqual([steps[0].ms, steps.at(-1).ms, steps.length > 10], [0, 5000, true]);
  assert.match(rowsOf(player)[0], /^a.$/);
  assert.deepEqual(await player.run('row f "a\\{dot}"'), []);
});

Deno.test("a script that does not parse, or does not suit the model, rejects with its line and draws nothing", async () => {
  const player = new Player("cu16029");
  for (const last of ["oops", "row nowhere x", "dot 1 1", "repeat 2"]) {
    await assert.rejects(player.run(`row 1 drawn\r\n${last}`), { line: 2, message: /^script:2:/ });
  }
  await assert.rejects(new Player("gu128x64").run("image a.png"), /no readFile option/);
  assert.deepEqual(rowsOf(player), ["", ""]);
});

Deno.test("an endless script ends as under --print, and one that is too long at a limit", async () => {
  const warnings = [];
  const player = new Player("cu16029", { onWarning: ({ message }) => warnings.push(message) });
  await player.run("repeat forever\nprint a\nend\nprint never");
  await player.run("print b\nwait");
  assert.deepEqual([rowsOf(player)[0], warnings.length], ["ab", 1]);
  await assert.rejects(
    player.run("repeat 1000000\nrow 2 x\nsleep 1ms\nrow 2 y\nsleep 1ms\nend"),
    /at most 100000 steps/,
  );
  await player.run("row 2 after");
  assert.deepEqual(rowsOf(player), ["ab", "after"]);
});

Deno.test("a player's cycles reach a module through an encoder, those of a script that failed too", async () => {
  for (const [model, wire] of [["cu40026", "plain"], ["cu16029", "lcdserializer"], ["gu128x64", "bridge"]]) {
    const encoder = new Encoder(model, { wire });
    const decoder = new Decoder(wire);
    const far = new Emulator(model);
    const send = (packets) =>
      packets.forEach(({ bytes }) => decoder.decode(bytes).forEach((cycle) => far.execute(cycle)));
    const player = new Player(model, encoder);
    send(encoder.start());
    await assert.rejects(player.run("center 1 27°C\nexpect 1 else"));
    for (const { cycles, glass } of await player.run("bar 2 20\nsleep 1s\nbar 2 80")) {
      send(encoder.encode(cycles));
      assert.deepEqual(toDots(far.glass()), toDots(glass));
    }
  }
});

testWith(SHELL, "the game is played with the keys, and leaves the terminal as it was", async () => {
  await using shell = await openShell({ columns: 160, rows: 50 });
  await shell.type(`${Deno.execPath()} run --config ${ROOT}/deno.json ${ROOT}/examples/breakout.ts`);
  await shell.see(/q: quit/);
  // The picture stands still once the ball is lost.
  const stillPicture = () =>
    eventually(async () => {
      const picture = await shell.screen("-e");
      assert.equal(await pause(500).then(() => shell.screen("-e")), picture);
      return picture;
    });
  await shell.keys(..."a".repeat(10));
  const before = await stillPicture();
  await shell.keys("Right", "Right");
  assert.notEqual(await stillPicture(), before);
  await shell.keys("q");
  assert.equal(await shell.seeRestored(), 0);
});
