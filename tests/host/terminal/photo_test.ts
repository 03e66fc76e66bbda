// deno-lint-ignore-file no-control-regex -- it reads control sequences
import assert from "node:assert/strict";
import { Emulator } from "../../../mod.ts";
import { VirtualClock } from "../../../src/clock.ts";
import { chooseLook } from "../../../src/host/terminal/look.ts";
import { findModel } from "../../../src/models/registry.ts";
import { photoMaker } from "../../../src/render/photo/photo_panel.ts";
import { KeyParser } from "../../../src/ui/keys.ts";
import { ANSWERS, fakeTerminal } from "../../support/fake_terminal.ts";
import { PictureScreen } from "../../support/picture_screen.ts";
import { eventually, scratch, testWith, vfd } from "../../support/process.ts";

const TOOLS = ["setsid", "stty"];
/** Whatever vfd left unread would go to the shell's command line. */
const THEN_LEFTOVERS =
  `echo "[status $?]"; stty -a | grep -o " icanon"; stty -icanon min 0 time 3; echo "[left $(wc -c)]"`;
const SHOW_HI = "vfd run -e 'row 1 hi'";
const hasPicture = ({ output }) => /\x1bP0;1q|a=T/.test(output);
const reasons = ({ output }) => [...output.matchAll(/drawing block art: ([^\r\n\x1b]*)/g)].map((match) => match[1]);

async function assertClean(terminal, status = 0) {
  await terminal.exited;
  await eventually(() => assert.match(terminal.output, /\[left \d+\]/));
  assert.match(terminal.output.slice(-200), new RegExp(`\\[status ${status}\\]\\s+icanon\\s+\\[left 0\\]`));
  // ^ and [ are sixels too, so inside a picture only the start of a whole reply tells.
  assert.doesNotMatch(terminal.output.replace(/\x1bP0;1q[^\x1b]*/g, ""), /\^\[/, "a reply was echoed");
  assert.doesNotMatch(terminal.output, /\^\[(\[\??\d|P>|_Gi=)/, "a reply was echoed into a picture");
}

async function pictureOfHi(protocol, cell, rows = 21) {
  const emulator = new Emulator("cu40026");
  emulator.show(["hi"]);
  const look = { style: "auto", theme: "green", color: "none" };
  return (await photoMaker({ protocol, cell }))(findModel("cu40026"), look, { columns: 80, rows }).draw(
    emulator.glass(),
    0,
  ).picture;
}

const SHOWING = {
  "kitty": [ANSWERS.kitty, "kitty"],
  "foot": [ANSWERS.sixel, "sixel"],
  "one with both protocols and no name": [{ ...ANSWERS.kitty, version: "", attributes: "\x1b[?62;1;4c" }, "kitty"],
  "one that leaves its cell size to the system": [{ ...ANSWERS.sixel, cell: "" }, "sixel"],
  "one whose size the system has wrong": [{ ...ANSWERS.sixel, pixels: [640, 480] }, "sixel"],
  "kitty with no size known": [{ ...ANSWERS.kitty, cell: "", pixels: [0, 0] }, "kitty"],
  "one that answers a second late": [{ ...ANSWERS.kitty, delayMs: 1000 }, "kitty"],
  "one that answers a byte at a time": [{ ...ANSWERS.kitty, trickles: true }, "kitty"],
};

for (const [name, [answers, protocol]] of Object.entries(SHOWING)) {
  testWith(TOOLS, `${name} gets the camera's picture from a run that ends at once`, async () => {
    using folder = scratch();
    await using terminal = fakeTerminal(folder, `${SHOW_HI} --style photo; ${THEN_LEFTOVERS}`, answers);
    await assertClean(terminal);
    assert.deepEqual(terminal.asked, ["version", "cell", "attributes", "kitty", "attributes"]);
    const screen = new PictureScreen().write(terminal.output.slice(0, terminal.output.indexOf("[status")));
    screen.assertShows(await pictureOfHi(protocol, screen.cell));
    assert.equal(screen.row, 8);
  });
}

const REFUSING = {
  "one that never answers": [{}, {}, /did not answer/, 3],
  "xterm as it comes": [
    { version: "\x1bP>|XTerm(379)\x1b\\", attributes: "\x1b[?64;1;2;6;9;15;22c" },
    {},
    /no pictures/,
    5,
  ],
  "screen at the far end of SSH": [{ attributes: "\x1b[?1;2c" }, {}, /no pictures/, 3],
  "tmux at the far end of SSH": [{ ...ANSWERS.sixel, version: "\x1bP>|tmux 3.4\x1b\\" }, {}, /tmux/, 3],
  "sixel with no size known": [{ ...ANSWERS.sixel, cell: "", pixels: [0, 0] }, {}, /size of its cells/, 5],
  "one with tiny cells": [{ ...ANSWERS.sixel, cell: "\x1b[6;10;5t" }, {}, /too small/, 5],
  "tmux": [ANSWERS.kitty, { TMUX: "/nowhere,1,0" }, /tmux/, 0],
  "screen": [ANSWERS.sixel, { TERM: "screen.xterm-256color" }, /screen/, 0],
};

for (const [name, [answers, env, reason, questions]] of Object.entries(REFUSING)) {
  testWith(TOOLS, `${name} gets block art, and the reason once`, async () => {
    using folder = scratch();
    await using terminal = fakeTerminal(folder, `VFD_STYLE=Photo ${SHOW_HI}; ${THEN_LEFTOVERS}`, answers, env);
    await assertClean(terminal);
    assert.equal(terminal.asked.length, questions);
    assert.equal(reasons(terminal).length, 1);
    assert.match(reasons(terminal)[0], reason);
    assert.ok(!hasPicture(terminal) && terminal.output.includes("CU40026"));
  });
}

testWith(TOOLS, "--print art prints a photograph, with the cursor just below it", async () => {
  using folder = scratch();
  await using terminal = fakeTerminal(folder, `${SHOW_HI} --style photo --print art; ${THEN_LEFTOVERS}`, ANSWERS.sixel);
  await assertClean(terminal);
  const screen = new PictureScreen().write(terminal.output.slice(0, terminal.output.indexOf("[status")));
  screen.assertShows(await pictureOfHi("sixel", screen.cell));
  assert.equal(screen.row, 7);
});

for (const flags of ["-e wait", "--print art"]) {
  testWith(TOOLS, `Ctrl-C before a late reply leaves the shell nothing, with ${flags}`, async () => {
    using folder = scratch();
    const line = `trap : INT; ${SHOW_HI} ${flags} --style photo; ${THEN_LEFTOVERS}`;
    await using terminal = fakeTerminal(folder, line, { ...ANSWERS.kitty, delayMs: 1000 });
    await eventually(() => assert.ok(terminal.asked.length > 0));
    terminal.send("\x03");
    await assertClean(terminal, 130);
  });
}

testWith(TOOLS, "the terminal is asked nothing until s wants a picture, and s comes round to auto", async () => {
  using folder = scratch();
  await using terminal = fakeTerminal(folder, `${SHOW_HI} -e wait; ${THEN_LEFTOVERS}`, ANSWERS.kitty);
  const press = async (key, shown) => {
    const from = terminal.output.length;
    terminal.send(key);
    await eventually(() => assert.match(terminal.output.slice(from), shown));
  };
  await eventually(() => assert.match(terminal.output, /keys/));
  await press("?", /style/);
  assert.deepEqual(terminal.asked, []);
  await press("s", /a=T/);
  await press("s", /a=d[^]*[\u2801-\u28ff]/);
  await press("s", /text/);
  await press("s", /auto/);
  await press("s", /a=T/);
  terminal.send("q");
  await assertClean(terminal);
  assert.equal(terminal.asked.length, 5);
});

testWith(TOOLS, "a resize to a new font is followed", async () => {
  using folder = scratch();
  const answers = { ...ANSWERS.sixel, pixels: [0, 0] };
  await using terminal = fakeTerminal(folder, `${SHOW_HI} -e wait --style photo; ${THEN_LEFTOVERS}`, answers);
  await eventually(() => assert.match(terminal.output, /"1;1;800;/));
  answers.cell = "\x1b[6;18;9t";
  terminal.resize(100, 30);
  await eventually(() => assert.match(terminal.output, /"1;1;900;/));
  terminal.send("q");
  await assertClean(terminal);
});

testWith(TOOLS, "Ctrl-C on a slow link closes the picture that was on its way", async () => {
  using folder = scratch();
  const line = `trap : INT; seq -f '%040.0f' 1 1e12 | vfd -m gu128x64 --style photo; ${THEN_LEFTOVERS}`;
  await using terminal = fakeTerminal(folder, line, ANSWERS.sixel);
  await eventually(() => assert.ok(hasPicture(terminal)));
  terminal.isSlow = true;
  terminal.send("\x03");
  await eventually(() => assert.match(terminal.output.slice(-200), /\[status/));
  await assertClean(terminal, 130);
  assert.doesNotMatch(terminal.output, /\x1bP[^\x1b]*(\x1b[^\\]|$)/);
  assert.ok(terminal.output.lastIndexOf("\x1b[?25h") > terminal.output.lastIndexOf("\x1bP"));
});

Deno.test("a pipe and a cast get block art, and the reason once", async () => {
  using folder = scratch();
  const plain = await vfd([], { stdin: "hi\n" });
  const asked = await vfd(["-m", "cu20045", "--style", "photo", "--save", folder.file("a.cast")], { stdin: "hi\n" });
  assert.equal(asked.stdout, plain.stdout);
  assert.equal(asked.stderr, "vfd: drawing block art: a cast holds only text\n");
  assert.match((await vfd([], { env: { VFD_STYLE: "photo" } })).stderr, /not a terminal/);
  assert.equal((await vfd(["--print", "text"], { env: { VFD_STYLE: "photo" } })).stderr, "");
  assert.equal((await vfd([], { stdin: "hi\n", env: { VFD_STYLE: "" } })).stdout, plain.stdout);
  assert.match((await vfd([], { env: { VFD_STYLE: "oil" } })).stderr, /VFD_STYLE/);
});

Deno.test("replies are told from keys wherever the input is split", () => {
  const { version, cell, kitty, attributes } = ANSWERS.kitty;
  const input = `a${version}\x1b[A${cell}${kitty}\x03${attributes}\x1bs`;
  for (let size = 1; size <= input.length; size++) {
    const [keys, replies, clock] = [[], [], new VirtualClock()];
    const listener = {
      onKey: (key) => keys.push(key),
      onReply: (reply) => replies.push(reply),
      awaitsReply: () => true,
    };
    const parser = new KeyParser(clock, listener);
    for (let at = 0; at < input.length; at += size) {
      parser.push(input.slice(at, at + size));
      clock.until(clock.now() + 1000);
    }
    parser.push("\x1b");
    clock.until(Infinity);
    assert.deepEqual(keys, ["a", "up", "ctrl-c", "escape", "s", "escape"]);
    assert.deepEqual(replies, [version, cell, kitty, attributes]);
  }
});

Deno.test("auto takes sextants and octants only where the terminal draws them itself", () => {
  const finest = (variables, isTerminal = true) =>
    chooseLook(
      { style: "auto", theme: "green", color: "auto" },
      isTerminal,
      (name) => ({ TERM: "xterm-256color", ...variables })[name],
    )
      .ownMosaics.at(-1);
  for (
    const [variables, expected] of [
      [{}, undefined],
      [{ TERM: "xterm-kitty" }, "sextant"],
      [{ TERM: "foot" }, "sextant"],
      [{ TERM: "xterm-ghostty", TERM_PROGRAM: "ghostty", TERM_PROGRAM_VERSION: "1.1.0" }, "sextant"],
      [{ TERM: "xterm-ghostty", TERM_PROGRAM: "ghostty", TERM_PROGRAM_VERSION: "1.10.0" }, "octant"],
      [{ VTE_VERSION: "5803" }, undefined],
      [{ VTE_VERSION: "7006" }, "sextant"],
      [{ VTE_VERSION: "7800" }, "octant"],
      [{ KONSOLE_VERSION: "211203" }, undefined],
      [{ KONSOLE_VERSION: "221203" }, "sextant"],
      [{ TERM_PROGRAM: "WezTerm", TERM_PROGRAM_VERSION: "20240203-110809-5046fc22" }, "sextant"],
      [{ VTE_VERSION: "7800", TERM_PROGRAM: "vscode" }, undefined],
      [{ VTE_VERSION: "7800", XTERM_VERSION: "XTerm(379)" }, undefined],
      [{ TERM: "xterm-kitty", TMUX: "x" }, undefined],
      [{ VTE_VERSION: "7800", STY: "x" }, undefined],
      [{ VTE_VERSION: "7800", ZELLIJ: "0" }, undefined],
    ]
  ) assert.equal(finest(variables), expected, JSON.stringify(variables));
  assert.equal(finest({ TERM: "xterm-kitty" }, false), undefined);
});

testWith(TOOLS, "no explanation is lost while the terminal takes its time to answer", async () => {
  using folder = scratch();
  folder.file("bytes", "x".repeat(15_000));
  await using terminal = fakeTerminal(folder, `vfd raw bytes --explain --style photo; ${THEN_LEFTOVERS}`, {
    ...ANSWERS.kitty,
    delayMs: 700,
  });
  await assertClean(terminal);
  assert.equal(terminal.output.match(/data 78/g).length, 15_000);
});

testWith(TOOLS, "a dumb terminal gets plain text in place of a photograph, as it does for auto", async () => {
  using folder = scratch();
  await using terminal = fakeTerminal(folder, `${SHOW_HI} --style photo; ${THEN_LEFTOVERS}`, {}, { TERM: "dumb" });
  await assertClean(terminal);
  assert.deepEqual([terminal.asked, reasons(terminal)], [[], ["TERM is dumb"]]);
  assert.match(terminal.output, /│ hi +│/);
});
