import assert from "node:assert/strict";
import { LogConsole } from "../../../src/ui/console/console.ts";
import { localSource } from "../../../src/ui/console/log_source.ts";
import { newLog, play, rowsOf, textRows } from "../../support/modules.ts";
import { bytesOf } from "../../support/process.ts";

const numbered = (from, to) => Array.from({ length: to - from + 1 }, (_, index) => `${from + index}\n`).join("");

Deno.test("a line is drawn without waiting for a timer, and a still panel sets none", async () => {
  const { feed, clock, display } = newLog("cu16029");
  feed.push(bytesOf("hello\n"));
  await clock.advance(0);
  assert.deepEqual(rowsOf(display.glass()), ["hello", ""]);
  clock.after = () => assert.fail("a timer was set");
  await clock.advance(5000, 1000);
});

Deno.test("a marquee pauses at both ends, and starts again", async () => {
  const panel = newLog("cu16029");
  const seen = [(await panel.add("0123456789abcdefGHI\n"))[0]];
  for (let step = 0; step < 22; step++) seen.push((await panel.after(140))[0]);
  assert.equal(seen.map((row) => row[0]).join(""), "00000000001233333333300");
});

Deno.test("a marquee goes on when its line moves up, and restarts when its text changes", async () => {
  const panel = newLog("cu16029");
  await panel.add("abcdefghijklmnopqrstuvwxyz\n");
  await panel.after(1550);
  assert.deepEqual(await panel.add("ABCDEFGHIJKLMNOPQRSTUVWXYZ\n"), ["cdefghijklmnopqr", "ABCDEFGHIJKLMNOP"]);
});

Deno.test("wrap and cut stand still", async () => {
  for (const [long, rows] of [["wrap", ["0123456789abcdef", "GHI"]], ["cut", ["0123456789abcdef", ""]]]) {
    const panel = newLog("cu16029", { long });
    await panel.add("0123456789abcdefGHI\n");
    assert.deepEqual(await panel.after(1800), rows);
  }
});

Deno.test("an unfinished line shows after a moment, and is replaced when it completes", async () => {
  const panel = newLog("cu16029");
  assert.deepEqual(await panel.add("first\nPassword"), ["first", ""]);
  assert.deepEqual(await panel.after(250), ["first", "Password"]);
  assert.deepEqual(await panel.add(": ok\n"), ["first", "Password: ok"]);
});

Deno.test("an error inside a flood is marked and held, while the other row goes on", async () => {
  const panel = newLog("cu16029");
  assert.deepEqual(await panel.add(`${numbered(1, 5000)}ERROR disk\n${numbered(5001, 9000)}`), ["‼disk", "9000"]);
  await panel.after(1800);
  assert.deepEqual(await panel.add("9001\n"), ["‼disk", "9001"]);
  assert.deepEqual(await panel.after(200), ["9000", "9001"]);
});

Deno.test("a second error waits its turn, and the end of input shows the last lines", async () => {
  const panel = newLog("fu209", { holdMs: 500 });
  assert.deepEqual(await panel.add("ERROR a\nERROR b\nok\n"), ["*A"]);
  assert.ok(panel.display.glass().cells[0].blinks);
  assert.deepEqual(await panel.after(500), ["*B"]);
  await panel.log.finish();
  assert.deepEqual(await panel.after(0), ["OK"]);
});

Deno.test("an error that is filtered out is not held", async () => {
  assert.deepEqual(await newLog("fu209", { exclude: [/noise/] }).add("ERROR noise\nok\n"), ["OK"]);
});

Deno.test("a paced log shows every line and every wrapped row", async () => {
  const panel = newLog("fu209", { pace: 100, long: "wrap" });
  const seen = [await panel.add(`a\n${"b".repeat(20)}c\nd\n`)];
  for (let line = 0; line < 3; line++) seen.push(await panel.after(100));
  assert.deepEqual(seen.flat(), ["A", "B".repeat(20), "C", "D"]);
});

Deno.test("the readable pace lets a marquee reach its end", async () => {
  const panel = newLog("cu16029", { pace: "readable" });
  await panel.add("abcdefghijklmnopqrstuvwxyz\nnext\n");
  assert.deepEqual(await panel.after(3000), ["klmnopqrstuvwxyz", ""]);
  assert.equal((await panel.after(500))[1], "next");
});

Deno.test("a script draws over a marquee until the next line comes", async () => {
  const panel = newLog("cu40026");
  await panel.add(`${"long ".repeat(20)}\n`);
  const script = play(panel.display, "row 1 script");
  assert.deepEqual(await panel.after(3000), ["script", ""]);
  await script;
  assert.equal((await panel.add("next\n"))[1], "next");
});

Deno.test("pausing holds the panel while reading goes on, and the arrows step through the history", async () => {
  const panel = newLog("cu16029");
  const keys = new LogConsole(localSource(panel.log), panel.clock, () => {});
  const press = (...names) => (names.forEach((name) => keys.key(name)), panel.after(40));
  await panel.add(numbered(1, 5));
  await press(" ");
  assert.deepEqual(await panel.add(numbered(6, 9)), ["4", "5"]);
  assert.deepEqual(await press("up", "up"), ["2", "3"]);
  assert.deepEqual(await press("home"), ["1", "2"]);
  assert.deepEqual(await press("down", "down", "down", "down"), ["5", "6"]);
  assert.deepEqual(keys.status().map(({ text }) => text), ["9 lines", "0/s", "paused -3"]);
  assert.deepEqual(await press(" "), ["8", "9"]);
  await panel.after(750);
  assert.equal(keys.status()[1].text, "9/s");
});

const LONG = "the quick brown fox jumps over the lazy dog";

Deno.test("an error is held for one pass of its marquee, up to a limit, unless --hold says otherwise", async () => {
  const heldAt = async (text, times, options?) => {
    const panel = newLog("cu16029", options);
    await panel.add(`ERROR ${text}\n1\n2\n`);
    const seen = [];
    for (const ms of times) seen.push((await panel.after(ms))[0]);
    return seen;
  };
  assert.deepEqual(await heldAt(LONG, [5500, 500]), ["‼er the lazy dog", "1"]);
  assert.deepEqual(await heldAt(LONG, [600], { holdMs: 500 }), ["1"]);
  assert.deepEqual((await heldAt(LONG.repeat(9), [14_800, 300])).map((row) => row[0]), ["‼", "1"]);
});

Deno.test("with more than two rows, only the newest line and a held error move", async () => {
  const panel = newLog("gu128x64");
  await panel.add(`a ${LONG}\nERROR b ${LONG}\nc ${LONG}\nd ${LONG}\n`);
  await panel.after(1550);
  const starts = [0, 1, 2, 3].map((row) => textRows(panel.display.glass())[row].slice(0, 5));
  assert.deepEqual(starts, ["a the", "‼the ", "c the", "the q"]);
});

Deno.test("wrap breaks between words, and inside only one that is longer than a row", async () => {
  const wrapped = (text) => newLog("cu16029", { long: "wrap" }).add(`${text}\n`);
  assert.deepEqual(await wrapped("sixteen letters! next"), ["sixteen letters!", "next"]);
  assert.deepEqual(await wrapped("a 0123456789abcdef"), ["a", "0123456789abcdef"]);
  assert.deepEqual(await wrapped("a 0123456789abcdefG"), ["a 0123456789abcd", "efG"]);
});

Deno.test("the source and the label are cut or left out, so that the message starts in the first half", async () => {
  const row = async (model, line, label?) => {
    const { log, after } = newLog(model);
    log.open({ name: "x" }, { label: () => label }).push(bytesOf(`${line}\n`));
    return (await after(40))[0];
  };
  const line = "2026-03-03 07:21:09 INFO com.example.billing.Cart - paid";
  assert.deepEqual([await row("cu40026", line), await row("cu16029", line)], ["Cart: paid", "Cart: paid"]);
  assert.deepEqual([await row("cu40026", line, "shop.log"), await row("cu16029", line, "shop.log")], [
    "shop.log: Cart: paid",
    "shop: paid",
  ]);
  assert.equal(await row("cu16029", line, "a-very-long-name"), "Cart: paid");
  assert.equal(await row("cu16029", "the disk is full", "shop.log"), "the disk is full");
  assert.equal(await row("cu16029", "07:21:09 INFO [sda1] is nearly full"), "[sda1] is nearly");
  assert.equal(await row("cu16029", "07:21:09 ERROR [sda1] is nearly full"), "‼sda1: is nearly");
  assert.equal(await row("cu16029", `${" ".repeat(12)}deep`), "deep");
});

const TRACES = {
  "IllegalStateException: no":
    'Exception in thread "main" java.lang.IllegalStateException: no\n\tat A.main(A.java:1)\n\tat java.base/java.lang.Thread.run(Unknown Source) ~[na:17]\n\t... 3 more',
  "Error: ENOENT":
    "Error: ENOENT\n    at open (node:fs:5:1)\n    at async Promise.all (index 0)\n    at node:internal/main:28:49 {\n  errno: -2,\n  path: '/x'\n}\n\nNode.js v20.20.2",
  "KeyError: 'a'":
    "Traceback (most recent call last):\n  File \"a.py\", line 3, in <module>\n    d['a']\n    ~^^^^^\nKeyError: 'a'",
  "panic: no":
    "panic: no\n\ngoroutine 1 [running]:\nmain.(*T).f(...)\n\t/a.go:4\nmain.main({0x4a, 0x1?})\n\t/a.go:5 +0x1d\ncreated by main.go in goroutine 1\nexit status 2",
  "IOException: no":
    "System.IO.IOException: no\n   at Shop.Cart.Add(Int32 n) in /src/Cart.cs:line 12\n   --- End of inner exception stack trace ---\n   at Program.<Main>$(String[] args)",
  "no (RuntimeError)": "a.rb:3:in `f': no (RuntimeError)\n\tfrom a.rb:4:in `each'\n\tfrom a.rb:4:in '<main>'",
  "Uncaught Exception: no":
    "PHP Fatal error:  Uncaught Exception: no\nStack trace:\n#0 /a.php(1): f()\n#1 {main}\n  thrown in /a.php on line 1",
};
const CARRIERS = [
  (line) => line,
  (line) => `web-1  | ${line}`,
  (line) => `2026-03-03T07:21:09.1Z stderr F ${line}`,
  (line) => line && `Mar  3 07:21:09 gate app[1]: ${line.replace("\t", "#011")}`,
  (line) => JSON.stringify({ log: `${line}\n`, stream: "stderr" }),
];

for (const [exception, trace] of Object.entries(TRACES)) {
  Deno.test(`a trace leaves ${exception} on the glass, whatever carries it, and the history has all of it`, async () => {
    for (const carry of CARRIERS) {
      const lines = trace.split("\n").map(carry);
      for (const options of [{}, { level: "error" }]) {
        const panel = newLog("cu40026", { holdMs: 0, long: "cut", ...options });
        for (const line of ["INFO starting", ...lines]) await panel.add(`${line}\n`);
        const last = (await panel.after(0)).findLast(Boolean);
        assert.ok(last.startsWith("‼") && last.endsWith(exception), `${last} from ${lines[0]}`);
        assert.equal(panel.log.store.history.lines.length, lines.filter(Boolean).length + (options.level ? 0 : 1));
      }
    }
  });
}

Deno.test("--full shows frames too, and the arrows step over them otherwise", async () => {
  const text = "one\ntwo\n  at a.B(B.java:1)\n  at a.C(C.java:1)\nthree\n";
  assert.deepEqual(await newLog("cu40026", { full: true }).add(text), ["  at a.C(C.java:1)", "three"]);
  const panel = newLog("cu40026");
  assert.deepEqual(await panel.add(text), ["two", "three"]);
  new LogConsole(localSource(panel.log), panel.clock, () => {}).key("up");
  assert.deepEqual(await panel.after(40), ["one", "two"]);
});

Deno.test("two lines share the slots, the newer first, and no word is half drawn", async () => {
  assert.deepEqual(await newLog("cu16029").add("Привет мир\nждём связи\n"), ["Privet мир", "ждём связи"]);
});

Deno.test("an error's indented lines are not held as errors of their own", async () => {
  const panel = newLog("cu16029", { holdMs: 500 });
  await panel.add("ERROR a\n  detail\n1\n2\n");
  assert.deepEqual(await panel.after(600), ["1", "2"]);
});

Deno.test("the last glass has each line at its start", async () => {
  const panel = newLog("cu16029");
  await panel.add(`${LONG}\n`);
  await panel.after(2000);
  await panel.log.finish();
  assert.equal((await panel.after(0))[0], "the quick brown");
});

Deno.test("lines that were in a file do not count towards the rate, and the console's filter has a limit", async () => {
  const panel = newLog("cu16029");
  const keys = new LogConsole(localSource(panel.log), panel.clock, () => {});
  panel.log.open({ name: "old" }, { dating: () => ({ changedAt: panel.clock.date() }) }).push(bytesOf(numbered(1, 50)));
  await panel.add("new\n");
  await panel.after(1000);
  assert.equal(keys.status()[1].text, "1/s");
  for (const key of `/${"x".repeat(300)}`) keys.key(key);
  assert.equal(keys.status()[0].text, `/${"x".repeat(200)}_`);
});
