import assert from "node:assert/strict";
import { eventually, startServer } from "./process.ts";

const dying = (
  ms,
) => [Deno.execPath(), "eval", `setTimeout(() => { console.error("no driver"); Deno.exit(3); }, ${ms})`];

Deno.test("a server that dies as it starts fails the test with its last words", async () => {
  await assert.rejects(startServer(dying(0)).whenUp(() => assert.fail("refused")), /died \(status 3\):\nno driver/);
});

Deno.test("a server that dies later fails whatever is being waited for", async () => {
  const server = startServer(dying(50));
  await assert.rejects(eventually(() => assert.fail("not yet")), /no driver/);
  await assert.rejects(server[Symbol.asyncDispose](), /no driver/);
});
