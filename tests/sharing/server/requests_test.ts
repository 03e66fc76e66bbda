// What senders' requests do to a display, on a clock that the test moves.
import assert from "node:assert/strict";
import { PAGES, WAITING_ALERTS } from "../../../src/limits.ts";
import { newLog } from "../../support/modules.ts";
import { withSenders } from "../../support/senders.ts";

const newServer = (model = "cu16029", logOptions = {}, options = {}) => withSenders(newLog(model, logOptions, options));

Deno.test("a page keeps its --for when it is written again without one", async () => {
  const { send, after } = newServer();
  await send("text", { page: "a", forMs: 1000 }, "first");
  await send("text", { page: "a" }, "second");
  assert.deepEqual([await after(900), await after(200)], [["second", ""], ["", ""]]);
});

Deno.test("pages and alerts on which nothing was drawn take up no place", async () => {
  const { send, layers } = newServer();
  await send("script", { page: "a" }, "# nothing\n");
  assert.deepEqual(layers.pages.live, []);
  for (let index = 0; index <= WAITING_ALERTS + 1; index++) assert.equal(await send("script", { alert: true }), "ok");
});

Deno.test("the text of an alert enters the history, whether it is sent as text or drawn", async () => {
  const { send, log } = newServer();
  await send("text", { alert: true }, "Tür\noffen");
  await send("script", { alert: true }, "center 1 Hot\nticker 2 a text that is longer than the row");
  assert.deepEqual(log.store.history.lines.map(({ text }) => text), [
    "Tür offen",
    "Hot a text that is longer than the row",
  ]);
});

Deno.test("a page with only a field expires, and a hundred of those block no other", async () => {
  const { send, after, layers } = newServer();
  await send("script", { page: "brief", forMs: 100 }, "field x 1 1 4\n");
  assert.ok(layers.pages.find("brief"));
  await after(100);
  assert.equal(layers.pages.find("brief"), undefined);
  for (let index = 0; index < PAGES; index++) await send("script", { page: `p${index}` }, "field x 1 1 4\n");
  assert.equal(await send("text", { page: "real" }, "real"), "ok");
  assert.deepEqual(await after(0), ["real", ""]);
});

Deno.test("dismissing ends the alert that is showing, or else the held error, or else nothing", async () => {
  const { send, add, after } = newServer("cu16029", { holdMs: 3_600_000 });
  await add("ERROR held\na\nb\n");
  for (const text of ["one", "two"]) await send("text", { alert: true, forMs: 3_600_000 }, text);
  const tops = [];
  const removal = ["text", { alert: true, forMs: 0 }];
  for (const request of [["dismiss"], removal, removal, ["dismiss"], ["dismiss"]]) {
    assert.equal(await send(...request), "ok");
    tops.push((await after(40))[0]);
  }
  assert.deepEqual(tops, ["two", "‼held", "‼held", "a", "a"]);
});

Deno.test("empty text for a page or an alert is warned of, and changes nothing", async () => {
  const { open, send, after, log } = newServer();
  await send("text", { page: "w", forMs: 1000 }, "dry");
  for (const request of [{ page: "w", forMs: 9000 }, { alert: true }]) {
    const sender = open("text", request);
    assert.deepEqual(await sender.write(" \n\n"), ["dry", ""]);
    await sender.finish();
    assert.match(sender.heard, /note there was no text/);
  }
  assert.deepEqual([await after(1000), log.store.counts.lines], [["", ""], 0]);
});

Deno.test("an endless stream is told at its first line too many, and with -f shows its newest and stays", async () => {
  const { open, after } = newServer();
  const stream = open("text", { page: "t" });
  assert.deepEqual(await stream.write("one\ntwo\nthree\n"), ["one", "two"]);
  assert.match(stream.heard, /note .*2 rows.* -f /);
  const follower = open("text", { page: "t", follows: true, forMs: 1000 });
  for (const line of ["a", "b", "", "c"]) await follower.write(`${line}\n`).then(() => after(400));
  assert.deepEqual([await after(0), await after(700)], [["b", "c"], ["", ""]]);
  assert.deepEqual(await follower.write("d\n"), ["c", "d"]);
  assert.doesNotMatch(follower.heard, /note/);
});

Deno.test("a running script goes on writing to its page after that has been removed and made again", async () => {
  const { open, send } = newServer();
  const script = open("script", { page: "t" });
  await script.write("field n 2 1 4\nrow 1 old\nrow n 1\n");
  await send("text", { page: "t", forMs: 0 });
  await send("script", { page: "t" }, "right 1 new\n");
  assert.deepEqual(await script.write("row n 2\n"), ["new".padStart(16), "2"]);
});

Deno.test("a sender is told when the module has no brightness to dim", async () => {
  for (const [model, percent, isTold] of [["fu209", 25, true], ["fu209", 0, false], ["cu16029", 25, false]]) {
    const sender = newServer(model).open("dim", { percent });
    assert.deepEqual([await sender.finish(), /note .*only --dim 0/.test(sender.heard)], ["ok", isTold]);
  }
});

Deno.test("what comes while the display is stopping is refused", async () => {
  const { open, send, shared } = newServer();
  const early = open("lines", {});
  await early.write("one\n");
  shared.isStopping = true;
  for (const answer of [await early.finish(), await send("dim", { percent: 5 })]) {
    assert.match(answer, /^error .*went away/);
  }
  assert.equal(shared.layers.dim, 100);
});

Deno.test("a long alert gives way once it has been read, and they take turns until each has had its time", async () => {
  const { send, after } = newServer();
  await send("text", { alert: true, forMs: 35_000 }, "long");
  await after(15_000);
  await send("text", { alert: true, forMs: 15_000 }, "new");
  const seen = [];
  for (let step = 0; step < 8; step++) seen.push((await after(step ? 5000 : 2500))[0]);
  assert.deepEqual(seen, ["new", "new", "long", "long", "new", "long", "long", ""]);
});

Deno.test("the same text renews an alert, and adds none", async () => {
  const { send, after, layers, log } = newServer();
  for (const waitMs of [5000, 30_000, 59_000]) {
    await send("text", { alert: true, forMs: 60_000 }, "door");
    assert.deepEqual([(await after(waitMs))[0], layers.alerts.queue.length], ["door", 1]);
  }
  assert.deepEqual([(await after(2000))[0], log.store.counts.errors], ["", 1]);
});

Deno.test("an alert that is sent again has its whole time anew, however long that is", async () => {
  // The earlier one still has the glass after 3 s, and gives way after 40.
  for (const shownMs of [3000, 40_000]) {
    const timed = newServer();
    await timed.send("text", { alert: true, forMs: 60_000 }, "door");
    await timed.after(shownMs, 1000);
    await timed.send("text", { alert: true }, "door");
    assert.deepEqual([(await timed.after(59_000, 1000))[0], (await timed.after(2000))[0]], ["door", ""]);
  }

  const { send, after } = newServer();
  const long = `${"word ".repeat(30)}END`;
  for (const _ of [1, 2]) await send("text", { alert: true }, long);
  assert.match((await after(20_900, 20))[0], /END$/);
});

Deno.test("the turns of alerts do not keep a display from blanking", async () => {
  const { send, after, display } = newServer("cu16029", { holdMs: 0 }, { idleOffMs: 25_000 });
  for (const text of ["one", "two"]) await send("text", { alert: true, forMs: 3_600_000 }, text);
  await after(45_000, 500);
  assert.equal(display.glass().on, false);
});
