// What a person alone is shown: free rows, progress bars, a cleared screen, and a repeated command.
import assert from "node:assert/strict";
import { newRun } from "../../../src/logs/store/runs.ts";
import { newLog } from "../../support/modules.ts";
import { bytesOf } from "../../support/process.ts";

const TWO_ROWS = "this needs two rows of twenty";
const FIVE_ROWS = "this sentence is so very long that it would need no fewer than five of the rows of this glass";
const newPanel = (long = "auto") => newLog("cu20045", { long });
const lastRows = async (panel) => {
  await Promise.all([panel.log.finish(), panel.after(50)]);
  return panel.after(0);
};

Deno.test("long lines wrap into the free rows, the newest first", async () => {
  const panel = newPanel();
  assert.deepEqual(await panel.add(`${TWO_ROWS}\n`), ["this needs two rows", "of twenty", "", ""]);
  assert.deepEqual(await panel.add(`short\nand ${TWO_ROWS}\n`), [
    "this needs two rows",
    "short",
    "and this needs two",
    "rows of twenty",
  ]);
  assert.equal((await lastRows(panel), panel.log.view.needsPace), true);
});

Deno.test("a line that does not fit whole scrolls, and at the end takes the free rows", async () => {
  const panel = newPanel();
  assert.deepEqual(await panel.add(`${FIVE_ROWS}\n`), [FIVE_ROWS.slice(0, 19), "", "", ""]);
  assert.ok(FIVE_ROWS.indexOf((await panel.after(3000))[0]) > 0);
  assert.equal(panel.log.view.needsPace, false);
  assert.deepEqual((await lastRows(panel)).slice(2), ["would need no fewer", "than five of the"]);
  assert.equal(panel.log.view.needsPace, true);
});

Deno.test("--pace is named for lines that came too fast to be drawn, and not if all was seen", async () => {
  for (
    const [pieces, isNamed] of [[["1\n2\n3\n4\n5\n"], true], [["1\n2\n3\n", "4\n5\n"], false], [
      [`${TWO_ROWS}\n`],
      false,
    ]]
  ) {
    const panel = newPanel();
    for (const piece of pieces) await panel.add(piece);
    await lastRows(panel);
    assert.equal(panel.log.view.needsPace, isNamed, pieces.join());
  }
});

Deno.test("lines that differ only in their numbers scroll in step to their ends, however they keep coming", async () => {
  for (const long of ["auto", "marquee"]) {
    const panel = newPanel(long);
    const seen = [];
    for (let count = 7; count < 27; count++) {
      await panel.add(`64 bytes from localhost: icmp_seq=${count} ttl=64 time=0.0${count} ms\n`);
      const rows = await panel.after(960);
      if (count > 14) assert.equal(new Set(rows.map((row) => row.replace(/\d/g, "0"))).size, 1);
      seen.push(rows[3]);
    }
    assert.match(seen.join("\n"), /time=0.0\d+ ms/);
  }
});

Deno.test("a redrawn line with a percentage is that and a bar, under auto alone", async () => {
  const shown = async (text, long?) => {
    const panel = newPanel(long);
    await panel.add(text);
    return (await panel.after(300))[0];
  };
  for (const text of ["[=>  ] 10%\r[==> ] 40% ETA 0:01\r", "\r#### 40.3%", "a 1%\x1b[1Gb 40%", "\r 40%\n"]) {
    assert.equal(await shown(text), " 40% ██████", JSON.stringify(text));
  }
  assert.equal(await shown("a 1%\rb 40%", "marquee"), "b 40%");
  assert.equal(await shown("disk 40%\r\n"), "disk 40%");
  assert.equal(await shown("disk 40%"), "disk 40%");
  assert.equal(await shown("Copy 1%\rCopy 100%, done\n"), "Copy 100%, done");
});

Deno.test("clearing the screen starts the glass afresh with the next line, and closes that input's errors", async () => {
  for (const clear of ["\x1b[H\x1b[2J\x1b[3J", "\x1b[H\x1b[J", "\x1bc", "\x1b[3J\x1b[H\x1b[2J", "\x1b[1;1H\x1b[0J\n"]) {
    const panel = newPanel();
    const input = panel.log.open({ name: "stdin" }, { obeysClear: true });
    const add = (text) => (input.push(bytesOf(text)), panel.after(300));
    await add("ERROR old\ntwo\n");
    assert.deepEqual(await add(clear), ["‼old", "two", "", ""]);
    assert.deepEqual(await add("new\nmore\x1b[2J\n"), ["new", "more", "", ""]);
    assert.deepEqual([panel.log.store.problems.all, panel.log.store.history.lines.length], [[], 4]);
  }
  assert.deepEqual(await newPanel().add("one\n\x1bctwo\n"), ["one", "two", "", ""]);
});

Deno.test("a repeated command's first lines replace the glass at once, as they came, and a failure has its verdict", async () => {
  const panel = newLog("cu16029", { long: "cut" });
  const runOf = () => {
    const run = newRun("date", panel.clock, { isRepeated: true });
    const input = panel.log.open({ name: "output" }, { run });
    panel.log.store.startRun(run);
    return {
      write: (text) => (input.push(bytesOf(text)), panel.after(300)),
      end: (status) =>
        Promise.all([panel.log.endRun(run, { status, ms: 0 }), panel.after(300)]).then(([, rows]) => rows),
    };
  };
  const first = runOf();
  await first.write("12:00:01 INFO a\n  b\nc\n");
  assert.deepEqual(await first.end(0), ["12:00:01 INFO a", "  b"]);
  const second = runOf();
  assert.deepEqual(await second.write("only\n"), ["12:00:01 INFO a", "  b"]);
  assert.deepEqual(await second.end(0), ["only", ""]);
  const third = runOf();
  await third.write("1\n2\nno disk\n");
  assert.deepEqual(await third.end(3), ["‼no disk", "‼failed (3) in 0"]);
  const fourth = runOf();
  await fourth.write("well\n");
  assert.deepEqual([await fourth.end(0), panel.log.store.problems.all], [["well", ""], []]);
});
