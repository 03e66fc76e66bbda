// What a newcomer pipes in first, read off a terminal of 80x24.
import assert from "node:assert/strict";
import { join } from "node:path";
import { hintFor } from "../../src/hints.ts";
import { bytesOf, exists, latin1, ROOT, rowsFrom, scratch, testWith, vfd } from "../support/process.ts";
import { openShell, SHELL } from "../support/tmux.ts";

const TEXT = "--style text -m cu20045";
const GAME = `
import os, sys, termios, tty
modes = termios.tcgetattr(0)
tty.setcbreak(0)
keys = ""
while not keys.endswith("!"):
    print("row 1 keys:" + keys, flush=True)
    keys += os.read(0, 1).decode()
termios.tcsetattr(0, termios.TCSANOW, modes)
`;

/** A command, and what must come to be seen. */
const FIRST_USES = [
  [
    [],
    `echo "a sentence of sixty characters is a lot for a row of twenty" | vfd ${TEXT}`,
    /characters is a lot\n.*for a row of twenty/,
  ],
  [["ping"], `ping -i 0.5 127.0.0.1 | vfd ${TEXT}`, /(time=[\d.]+ ms *\n *.*){3}/],
  [["pv"], `head -c 9000000 /dev/zero > f; pv -L 1m -f f 2>&1 >/dev/null | vfd ${TEXT}`, /^ +[2-9]\d% █+/m],
  [
    ["date"],
    `while :; do clear; date +%T; sleep 1; done | vfd ${TEXT}`,
    /▄\n +\d\d:\d\d:\d\d\n\n\n\n.*\n.* [3-9] lines/,
  ],
  [["watch"], "watch date | vfd", /full-screen program\n.*vfd --every 1s --exec/],
  [
    ["date"],
    `vfd ${TEXT} --every 200ms --exec 'date +%T; echo $((n = $(wc -l < runs))) | tee -a runs'`,
    /▄\n +\d\d:\d\d:\d\d\n +[5-9]\n\n\n/,
  ],
  [[], "vfd run -m cu16029 --style text -e 'big 1 23:56:58' -e wait", /█.*\n.*█.* 58/],
];

for (const [tools, command, wanted] of FIRST_USES) {
  testWith([...SHELL, ...tools], `it can be read: ${command}`, async () => {
    await using shell = await openShell();
    shell.folder.file("runs", "");
    await shell.type(command);
    await shell.see(wanted);
  });
}

testWith([...SHELL, "python3"], "with --no-keys a game earlier in the pipeline gets every key", async () => {
  await using shell = await openShell();
  shell.folder.file("game.py", GAME);
  await shell.type(`python3 game.py | vfd run --no-keys ${TEXT}`);
  await shell.see(/keys:/);
  for (const key of "qsqsabcdefgh") await shell.keys(key);
  await shell.see(/keys:qsqsabcdefgh/);
  await shell.keys("!");
  assert.equal(await shell.seeRestored(), 0);
});

testWith(SHELL, "the last status line names --pace if text was left out, and q ends --every well", async () => {
  await using shell = await openShell();
  await shell.type("seq 9 | vfd");
  await shell.see(/9 lines +--pace/);
  await shell.type("clear; vfd --every 100ms --exec 'exit 3'");
  await shell.see(/[2-9] errors.*q quit/);
  await shell.keys("q");
  assert.equal(await shell.seeRestored(), 0);
});

Deno.test("a program that reads the glass sees neither wrapping nor clearing, unless it asks for auto", async () => {
  const stdin = "one\n\x1b[H\x1b[2Jthis needs two rows of twenty\n";
  const rows = (...flags) => rowsFrom(["-m", "cu20045", ...flags], { stdin });
  assert.deepEqual(await rows(), ["one", "this needs two rows", "", ""]);
  assert.deepEqual(await rows("--long", "auto"), ["one", "this needs two rows", "of twenty", ""]);
  const { stdout } = await vfd(["-m", "cu20045", "--style", "text"], { stdin });
  assert.deepEqual([/one/.test(stdout), /of twenty/.test(stdout)], [false, true]);
});

Deno.test("input that is meant for something else gets one hint", async () => {
  const cases = [
    [["-m", "cu16029"], latin1("\xfe\x01Hello\n\xfe\x01again"), /vfd raw/],
    [[], "\x1b[?1049h\x1b[H\x1b[2JEvery 2.0s", /--every/],
    [[join(ROOT, "examples/planet.png")], "", /image FILE/],
    [[join(ROOT, "examples/sun.pbm")], "", /image FILE/],
    [["run"], "spectrum 1 900 400\n".repeat(50), /scale PLACE 0 1000/],
    [["send", "- milk"], "", /vfd send -- TEXT/],
    [["run", "-m", "cd5220"], "big 1 12:00\nbig 1 12:01\n", /plain size; cu16029 can/],
  ];
  for (const [args, stdin, hint] of cases) {
    const { stderr } = await vfd(args, { stdin });
    assert.match(stderr, hint);
    assert.equal(stderr.match(/^vfd:/gm).length, 1, stderr);
  }
  assert.equal((await vfd(["run"], { stdin: "spectrum 1 101\nspectrum 1 50\n".repeat(50) })).stderr, "");
});

function* textsIn(folder) {
  for (const { name, isDirectory } of Deno.readDirSync(folder)) {
    const path = join(folder, name);
    if (isDirectory) yield* textsIn(path);
    else if (/\.(log|tsv|jsonl|txt)$/.test(name)) yield* Deno.readTextFileSync(path).split("\n");
    else if (folder.endsWith("cases")) {
      const logs = JSON.parse(Deno.readTextFileSync(path)).filter(({ args }) =>
        !args.some((word) => /^(raw|run)$/.test(word))
      );
      yield* logs.flatMap(({ stdin }) => stdin ?? []);
    }
  }
}

Deno.test("no log of the fixtures sets off a hint", () => {
  const texts = [...textsIn(join(ROOT, "tests/fixtures"))];
  assert.ok(texts.length > 200);
  assert.deepEqual(texts.filter((text) => hintFor(bytesOf(text))), []);
});

Deno.test("--save may be repeated", async () => {
  using folder = scratch();
  const paths = ["a.gif", "a.png", "a.cast"].map((name) => folder.file(name));
  await vfd(["run", "-e", "print Hi", "--width", "200", ...paths.flatMap((path) => ["--save", path])]);
  assert.deepEqual(paths.map(exists), [true, true, true]);
});

Deno.test("kanji beside kana are not spelt as Mandarin, and hiragana are katakana where the module has those", async () => {
  assert.deepEqual(await rowsFrom(["-m", "cu16029"], { stdin: "夜の海 5円\n北京\n" }), ["?ﾉ? 5円", "BeiJing"]);
  assert.deepEqual(await rowsFrom(["-m", "fu209"], { stdin: "夜の海\n" }), ["?NO?"]);
});
