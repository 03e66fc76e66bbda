import assert from "node:assert/strict";
import { readAtItsBaud } from "../../../src/app/raw/baud.ts";
import { bytesOf, pause } from "../../support/process.ts";

Deno.test("a program's bytes wait until the real port has the speed that it has set", async () => {
  const events = [];
  const port = {
    line: { baud: 9600 },
    async *read() {
      port.line = { baud: 19_200 };
      yield bytesOf("fast");
    },
  };
  const link = { settings: { baud: 9600 }, setLine: ({ baud }) => pause(0).then(() => events.push(baud)) };
  const stop = new AbortController();
  const session = { options: {}, outputs: { messages: { note() {} }, lifetime: stop } };
  for await (const chunk of readAtItsBaud(port, link, session)) events.push(chunk.length);
  stop.abort();
  assert.deepEqual(events, [19_200, 4]);
});
