// vfd under an interactive shell in tmux.
import assert from "node:assert/strict";
import { eventually, exists, pause, quote, ROOT, testWith, VFD } from "../../support/process.ts";
import { openShell, SHELL } from "../../support/tmux.ts";

const TEXT = "vfd -m cu16029 --style text";
const test = (name, fn) => testWith(SHELL, name, fn);
const panel = (first, second) => new RegExp(`^ +${first} *\n +${second} *$`, "m");

/** Shows a log that stays open, and gives vfd's process id. */
async function showLog(shell, command = TEXT) {
  await shell.type(`seq 100 | cat - fifo | sh -c 'echo $$ > pid; exec "$@"' - ${command}`);
  await shell.see(panel("99", "100"));
  return Number(Deno.readTextFileSync(shell.folder.file("pid")));
}

async function shellWithFifo(options?) {
  const shell = await openShell(options);
  await shell.type("mkfifo fifo; exec 9<> fifo; clear");
  await eventually(() => assert.ok(exists(shell.folder.file("fifo"))));
  return shell;
}

test("the panel is drawn under the prompt, and its last picture stays", async () => {
  await using shell = await openShell();
  await shell.type("seq 3 | vfd");
  const screen = await shell.see(/3 lines.*\n\$/);
  assert.match(screen, /^\$ seq 3 \| vfd\n[^]*CU20045SCPB-U2J/);
  assert.match(await shell.screen("-e"), /38;2;112;255;208/);
  assert.equal(await shell.seeRestored(), 0);
});

test("Ctrl-C ends the whole pipeline and restores the terminal", async () => {
  await using shell = await shellWithFifo();
  await showLog(shell);
  await shell.keys("C-c");
  assert.equal(await shell.seeRestored(), 130);
  await shell.see(panel("99", "100"));
});

test("SIGTERM and SIGHUP restore the terminal, even from the console", async () => {
  await using shell = await openShell();
  shell.folder.file("a.log", "99\n100\n");
  for (const [signal, status] of [["SIGTERM", 143], ["SIGHUP", 129]]) {
    await shell.type(`clear; sh -c 'echo $$ > pid; exec ${TEXT} --console a.log'`);
    await shell.see(/\/ filter/);
    Deno.kill(Number(Deno.readTextFileSync(shell.folder.file("pid"))), signal);
    assert.equal(await shell.seeRestored(), status);
  }
});

test("a crash restores the terminal and says so in two lines", async () => {
  await using shell = await openShell();
  shell.folder.file(
    "crash.js",
    'Deno.addSignalListener("SIGUSR2", () => { throw new Error("boom"); }); Deno.writeTextFileSync("pid", `${Deno.pid}`);',
  );
  shell.folder.file("a.log", "99\n100\n");
  await shell.type(
    `clear; ${
      VFD.toSpliced(2, 0, "--config", `${ROOT}/deno.json`, "--preload", "./crash.js").map(quote).join(" ")
    } --style text a.log`,
  );
  await shell.see(panel("99", "100"));
  Deno.kill(Number(Deno.readTextFileSync(shell.folder.file("pid"))), "SIGUSR2");
  await shell.see(/vfd: internal error: boom\n +This is a bug in vfd\.\n\$/);
  assert.equal(await shell.seeRestored(), 1);
});

test("closing the terminal ends vfd", async () => {
  await using shell = await shellWithFifo();
  const pid = await showLog(shell);
  await shell.tmux("kill-server");
  await eventually(() =>
    assert.ok(!exists(`/proc/${pid}`) || /\) Z /.test(Deno.readTextFileSync(`/proc/${pid}/stat`)))
  );
});

test("Ctrl-Z gives the terminal back, and fg takes it again", async () => {
  await using shell = await shellWithFifo();
  await showLog(shell);
  await shell.keys("C-z");
  await shell.see(/Stopped/);
  await shell.seeRestored();
  await shell.type("clear; echo 101 >&9; fg");
  await shell.see(panel("100", "101"));
  await shell.keys("Up");
  await shell.see(/paused -1/);
});

test("the style follows a resize, leaving one panel", async () => {
  await using shell = await openShell({ columns: 130, rows: 40 });
  await shell.type(`vfd ${shell.folder.file("a.log", "hello\n")}`);
  for (const [columns, rows, width] of [[130, 40, 130], [80, 40, 78], [50, 10, 44]]) {
    await shell.tmux("resize-window", "-x", String(columns), "-y", String(rows));
    const screen = await shell.see(new RegExp(`^▄{${width}}\n[^]*q quit`, "m"));
    assert.equal(screen.match(/CU40026SCPB/g).length, 1);
  }
});

test("keys pause, step, list themselves and quit while the log is on standard input", async () => {
  await using shell = await shellWithFifo();
  await showLog(shell);
  await shell.keys("Space");
  await shell.see(/paused/);
  Deno.writeTextFileSync(shell.folder.file("fifo"), "101\n");
  assert.match(await shell.see(/101 lines/), panel("99", "100"));
  await shell.keys("Up", "Up");
  await shell.see(panel("97", "98"));
  await shell.keys("Space");
  await shell.see(panel("100", "101"));
  await shell.keys("?");
  await shell.see(/step through the history/);
  await shell.keys("q");
  await eventually(async () => {
    // The producer ends at its next write.
    Deno.writeTextFileSync(shell.folder.file("fifo"), "102\n");
    assert.match(await shell.screen(), /lines.*\n\$/);
  });
  assert.equal(await shell.seeRestored(), 0);
});

test("the console lists, colours, pages and filters, and outlasts its input", async () => {
  await using shell = await openShell();
  await shell.type(`{ seq 100; echo '2026-03-03 07:21:09 ERROR 日本語 q'; } | ${TEXT} --console`);
  await shell.see(/^\S+ 100\n-- 2026-03-03 --\n2026-03-03 07:21:09 ERROR 日本語 q\n.*101 lines {2}ended/m);
  assert.match(await shell.screen("-e"), /38;2;240;80;70m2026/);
  await shell.keys("PPage");
  await shell.see(/>83\n.*paused -18/m);
  await shell.keys("/", "7", "q", "BSpace", "7", "Enter");
  assert.deepEqual((await shell.see(/\/77 /)).match(/(?<=^\S+[ >])\d+$/gm), ["77"]);
  await shell.keys("Tab");
  assert.equal(await shell.seeRestored(), 0);
  await shell.see(/--console\n[^]*‼日本|‼RiBenYu/);
});

test("--tee draws on the terminal while its output goes to a file", async () => {
  await using shell = await openShell();
  await shell.type(`printf 'a\\033[1m\\r\\nb' | ${TEXT} --tee > out 2> /dev/null`);
  await shell.see(panel("a", "b"));
  assert.equal(await shell.seeRestored(), 0);
  assert.equal(Deno.readTextFileSync(shell.folder.file("out")), "a\x1b[1m\r\nb");
});

test("bare vfd says how to begin and shows what is typed", async () => {
  await using shell = await openShell();
  await shell.type(TEXT);
  await shell.see(/Nothing is piped in[^]*Ctrl-D/);
  await shell.keys("quit?", "Enter", "halx", "BSpace", "f");
  await shell.see(panel("quit\\?", "half"));
  await shell.keys("C-d");
  assert.equal(await shell.seeRestored(), 0);
});

test("a mistyped statement does not end vfd run at the keyboard", async () => {
  await using shell = await openShell();
  await shell.type("vfd run --style text");
  await shell.see(/Ctrl-D/);
  await shell.keys("pirnt x", "Enter", "row 2 fine", "Enter");
  await shell.see(/Did you mean "print"[^]*^ +fine/m);
});

test("a script file named stdin is run, and not taken for the keyboard", async () => {
  await using shell = await openShell();
  shell.folder.file("stdin", "row 1 from\nrow 2 the file\n");
  await shell.type("vfd run --style text stdin");
  await shell.see(panel("from", "the file"));
  assert.equal(await shell.seeRestored(), 0);
});

test("a password prompt earlier in the pipeline keeps the keyboard", async () => {
  await using shell = await openShell();
  await shell.type(`clear; { read -sp Password: word < /dev/tty; echo "$word"; } | ${TEXT}`);
  await shell.see(/^Password:/);
  await pause(1500);
  await shell.type("q secret");
  await shell.see(/^ +q secret$/m);
});

test("a dumb terminal and a locale without UTF-8 get plain ASCII", async () => {
  await using shell = await openShell();
  await shell.type("echo café | TERM=dumb LANG=C vfd -m cu16029");
  await shell.see(/^\| cafe +\|\n\| +\|\n\+-+ ?CU16029/m);
});

test("keys work after a start in the background and fg", async () => {
  await using shell = await openShell();
  await shell.type(`${TEXT} ${shell.folder.file("a.log", "99\n100\n")} &`);
  await shell.see(/2 lines/);
  await shell.type("clear; fg");
  await shell.see(/99[^]*q quit/);
  await shell.keys("q");
  assert.equal(await shell.seeRestored(), 0);
});

test("Ctrl-C stops a loop round vfd, in a script and at the prompt, with or without keys", async () => {
  await using shell = await openShell();
  shell.folder.file("a.log", "99\n100\n");
  const loop = (flags) => `for i in 1 2; do ${TEXT} ${flags} a.log; done`;
  for (
    const [line, sign] of [[`bash -c '${loop("")}'`, /q quit/], [loop(""), /q quit/], [
      `bash -c '${loop("-f --explain --print text")}'`,
      /write "0"/,
    ]]
  ) {
    await shell.type(`clear; ${line}`);
    await shell.see(sign);
    await shell.keys("C-c");
    assert.equal(await shell.seeRestored(), 130);
  }
});

test("in a short terminal the list of keys leaves the status line alone", async () => {
  await using shell = await openShell({ rows: 10 });
  await shell.type(`${TEXT} ${shell.folder.file("a.log", "one\n")}`);
  await shell.see(/q quit/);
  await shell.keys("?");
  await shell.see(
    /^ q +quit\n[^]*^ cu16029 {2}1 line {2}0\/s +q quit {2}\? keys {2}Tab console {2}Space pause {2}s style\s*$/m,
  );
});

testWith([...SHELL, "screen"], "under GNU screen an inherited COLORTERM is not believed", async () => {
  await using shell = await openShell();
  await shell.type(
    `mkdir -m 700 s; SCREENDIR=$PWD/s screen -c /dev/null -T screen-256color -L -Logfile out sh -c 'echo hi | vfd'; echo over$?`,
  );
  await shell.see(/over0/);
  const output = Deno.readTextFileSync(shell.folder.file("out"));
  assert.deepEqual([/38;5;/.test(output), /38;2;/.test(output)], [true, false]);
});

test("what the module blinks keeps blinking while nothing else happens", async () => {
  await using shell = await openShell();
  await shell.type("vfd run -m fu209 --style text -e 'print A' -e 'blink B' -e 'print C' -e wait");
  for (const text of [/ABC/, /A C/, /ABC/, /A C/]) await shell.see(text);
});
