// Senders of a shared display, on a clock that the test moves.
import assert from "node:assert/strict";
import { Broadcast } from "../../src/sharing/server/broadcast.ts";
import { answer } from "../../src/sharing/server/server.ts";
import { statusOf } from "../../src/sharing/server/shared_display.ts";
import { bytesOf } from "./process.ts";

export function withSenders(shelf) {
  const { clock, display: { layers }, log } = shelf;
  const shared = { layers, log, openLog: () => log };
  const broadcast = new Broadcast(clock, shared);
  /** A sender that is still running. */
  function open(request, details?) {
    let input;
    let isDead = false;
    const sender = {
      heard: "",
      write: (text) => (input.enqueue(bytesOf(text)), shelf.after(5)),
      /** Gives the display's last word. */
      async finish() {
        input.close();
        await Promise.all([answering, clock.advance(5)]);
        return sender.heard.trimEnd().split("\n").at(-1);
      },
      kill: () => (isDead = true, sender.finish()),
    };
    const hear = (bytes) => void (sender.heard += new TextDecoder().decode(bytes));
    const answering = answer(
      {
        input: new ReadableStream({ start: (controller) => void (input = controller) }),
        write: (bytes) => isDead ? Promise.reject(new Error("gone")) : Promise.resolve(hear(bytes)),
        close() {},
      },
      broadcast,
      assert.fail,
    );
    input.enqueue(bytesOf(`${request} ${JSON.stringify({ name: "sent", folder: ".", ...details })}\n`));
    return sender;
  }
  async function send(request, details?, text = "") {
    const sender = open(request, details);
    await sender.write(text);
    return await sender.finish();
  }
  /** A command of `send --exec` that has written a text, and is still running. */
  async function begin(details, text = "") {
    const began = clock.now();
    const run = { id: crypto.randomUUID(), command: details.job ?? "make", ms: 0, ...details };
    const sender = open("run", { from: 0, sentThrough: 0, ...run });
    await sender.write(text);
    const verdict = () => ({ ...run, ms: clock.now() - began, sentThrough: 0, hasSkipped: false });
    return {
      ...sender,
      end: (status, more?) => sender.finish().then(() => send("verdict", { ...verdict(), status, ...more })),
    };
  }
  const ran = async (details, text, status) => (await begin(details, text)).end(status);
  return { ...shelf, layers, shared, open, send, begin, ran, status: () => statusOf(shared) };
}
