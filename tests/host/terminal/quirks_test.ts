// What particular terminals do otherwise, and narrow windows.
import assert from "node:assert/strict";
import xterm from "@xterm/headless";
import { chooseLook } from "../../../src/host/terminal/look.ts";
import { ANSWERS, fakeTerminal } from "../../support/fake_terminal.ts";
import { eventually, pause, scratch, testWith } from "../../support/process.ts";
import { openShell, SHELL } from "../../support/tmux.ts";

const named = (name) => ({ ...ANSWERS.kitty, version: `\x1bP>|${name}\x1b\\`, attributes: "\x1b[?62;4c" });

async function outputOf(line, answers, env?) {
  using folder = scratch();
  await using terminal = fakeTerminal(folder, `${line}; echo over`, answers, env);
  await eventually(() => assert.match(terminal.output, /over/));
  return terminal.output;
}

Deno.test("a terminal that tells no version is not taken to draw sextants, and iTerm2 has true colour over SSH", () => {
  const lookIn = (env) => chooseLook({ style: "auto", theme: "green", color: "auto" }, true, (name) => env[name]);
  const inherited = { TERM: "xterm-256color", ALACRITTY_LOG: "a.log", VTE_VERSION: "7006" };
  for (const env of [{ TERM: "alacritty" }, { TERM: "wezterm" }, inherited]) {
    assert.deepEqual(lookIn(env).ownMosaics, []);
  }
  assert.equal(lookIn({ TERM: "xterm-256color", LC_TERMINAL: "iTerm2" }).color, "truecolor");
});

testWith(["setsid"], "iTerm2 gets only still photographs, and an old one gets them as sixel", async () => {
  const live = await outputOf("echo hi | vfd --style photo", named("iTerm2 3.6.11"));
  assert.deepEqual([/iTerm2 would keep every picture/.test(live), live.includes("a=T")], [true, false]);
  const still = "echo hi | vfd --style photo --print art";
  assert.match(await outputOf(still, named("iTerm2 3.6.11")), /a=T/);
  assert.match(await outputOf(still, named("iTerm2 3.5.6")), /P[\d;]*q"1;1/);
});

testWith(
  ["setsid"],
  "Ghostty's strips are deleted before they are replaced, and VS Code's setting is named",
  async () => {
    const line = "echo hi | vfd --style photo";
    assert.match(await outputOf(line, named("ghostty 1.3.1")), /a=d,d=i,i=(\d+).{4}Gq=2,a=T,f=100,i=\1,/);
    assert.doesNotMatch(await outputOf(line, ANSWERS.kitty), /d=i/);
    assert.match(await outputOf(line, { attributes: "\x1b[?1;2c" }, { TERM_PROGRAM: "vscode" }), /enableImages/);
  },
);

testWith(["setsid"], "a window that is too small for a photograph is told so once", async () => {
  const output = await outputOf("stty rows 8; vfd run -m gu128x64 --style photo -e 'sleep 0.5'", ANSWERS.kitty);
  assert.equal(output.match(/too small/g).length, 1);
});

testWith(["setsid"], "narrowing xterm.js leaves no torn panel, and keeps what was above it", async () => {
  using folder = scratch();
  const answers = { attributes: "\x1b[?1;2c", secondary: "\x1b[>0;276;0c" };
  await using terminal = fakeTerminal(folder, "echo above; vfd run -m cu16029 -e 'row 1 Hi' -e wait", answers);
  const screen = new xterm.Terminal({ cols: 80, rows: 24, allowProposedApi: true });
  let fed = 0;
  const lines = async () => {
    await new Promise((resolve) => screen.write(terminal.output.slice(fed, fed = terminal.output.length), resolve));
    const { active } = screen.buffer;
    return Array.from({ length: active.length }, (_, row) => active.getLine(row).translateToString(true)).filter(
      Boolean,
    );
  };
  await eventually(async () => assert.match((await lines()).join(), /q quit/));
  // A real terminal has read the whole of a screen long before its window changes.
  await pause(500).then(lines);
  screen.resize(30, 24);
  terminal.resize(30, 24);
  await eventually(async () =>
    assert.match((await lines()).join("\n"), /^above\n.*\n.*Hi.*\n.*\n.*CU16029.*\n.*q quit.*$/)
  );
  terminal.send("q");
  await terminal.exited;
});

testWith(SHELL, "narrowing tmux leaves no torn panel on the screen", async () => {
  await using shell = await openShell({ columns: 130, rows: 50 });
  await shell.type("seq 25; vfd run -e 'row 1 Hi' -e wait");
  await shell.see(/q quit/);
  await shell.tmux("resize-window", "-x", "100");
  await shell.see(/^25\n▄+\n[^▄]*[^]*120 columns show it whole/m);
  assert.equal((await shell.screen("-S", "-")).match(/CU40026SCPB/g).length, 1);
});

testWith(
  SHELL,
  "in a narrow terminal a fold is marked and explained, ? leaves the panel whole, and the first s changes it",
  async () => {
    await using shell = await openShell({ columns: 110 });
    await shell.type("(echo hello; sleep 60) | vfd -m cu40026");
    assert.equal((await shell.see(/120 columns show it whole.*s style/)).match(/└──>/g).length, 2);
    await shell.keys("?");
    await shell.see(/hello[^]*CU40026SCPB[^]*q +quit[^]*show or hide this list/);
    await shell.keys("?", "s");
    await shell.see(/[⠁-⣿][^]*braille/);
    await shell.keys("C-c");
  },
);
