import assert from "node:assert/strict";
import { LogConsole } from "../../src/ui/console.ts";
import { newLog, play, rowsOf } from "../support/modules.ts";
import { bytesOf } from "../support/process.ts";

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
  assert.deepEqual(await panel.add(`${numbered(1, 5000)}ERROR disk\n${numbered(5001, 9000)}`), ["‼ERROR disk", "9000"]);
  await panel.after(1800);
  assert.deepEqual(await panel.add("9001\n"), ["‼ERROR disk", "9001"]);
  assert.deepEqual(await panel.after(200), ["9000", "9001"]);
});

Deno.test("a second error waits its turn, and the end of input shows the last lines", async () => {
  const panel = newLog("fu209", { holdMs: 500 });
  assert.deepEqual(await panel.add("ERROR a\nERROR b\nok\n"), ["*ERROR A"]);
  assert.ok(panel.display.glass().cells[0].blinks);
  assert.deepEqual(await panel.after(500), ["*ERROR B"]);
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
  const keys = new LogConsole(panel.log, panel.clock, () => {});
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
