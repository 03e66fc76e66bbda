// What senders' requests do to a display, on a clock that the test moves.
import assert from "node:assert/strict";
import { PAGES, WAITING_ALERTS } from "../../src/limits.ts";
import { DisplayServer } from "../../src/mirror/server.ts";
import { newLog } from "../support/modules.ts";
import { bytesOf } from "../support/process.ts";

function newServer() {
  const shelf = newLog("cu16029");
  const server = new DisplayServer(shelf.clock, {
    layers: () => shelf.display.layers,
    log: () => shelf.log,
    wire() {},
    portState() {},
  });
  /** Gives the display's last word. */
  async function send(request, details, text = "") {
    let answer = "";
    const write = (bytes) => Promise.resolve(void (answer += new TextDecoder().decode(bytes)));
    const input = ReadableStream.from([bytesOf(`${request} ${JSON.stringify(details)}\n${text}`)]);
    await Promise.all([server.answer({ input, write, close() {} }), shelf.clock.advance(5)]);
    return answer.trimEnd().split("\n").at(-1);
  }
  return { ...shelf, send };
}

Deno.test("a page keeps its --for when it is written again without one", async () => {
  const { send, after } = newServer();
  await send("text", { page: "a", forMs: 1000 }, "first");
  await send("text", { page: "a" }, "second");
  assert.deepEqual([await after(900), await after(200)], [["second", ""], ["", ""]]);
});

Deno.test("pages and alerts on which nothing was drawn take up no place", async () => {
  const { send } = newServer();
  for (let index = 0; index <= PAGES; index++) assert.equal(await send("text", { page: `p${index}` }), "ok");
  for (let index = 0; index <= WAITING_ALERTS + 1; index++) assert.equal(await send("text", { alert: true }), "ok");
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
