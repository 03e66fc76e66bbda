// Several inputs of one log: their queues, and what they have in common.
import assert from "node:assert/strict";
import { ALL_QUEUES_BYTES, QUEUE_BYTES } from "../../src/limits.ts";
import { InputQueue, Scheduler } from "../../src/logs/queue.ts";
import { LINE, lineToData } from "../../src/logs/store/line_data.ts";
import { validate } from "../../src/schemas.ts";
import { inPieces, ManualClock, newLog } from "../support/modules.ts";
import { bytesOf } from "../support/process.ts";

Deno.test("floods lose only their own lines, stay within the total, and do not keep a calm input waiting", async () => {
  const clock = new ManualClock();
  let work = 0;
  const scheduler = new Scheduler({ ...clock, now: () => clock.now() + work });
  const skips = new Set();
  const queues = Array.from({ length: 11 }, (_, index) => new InputQueue(scheduler, () => skips.add(index)));
  const [calm, ...floods] = queues;
  const block = bytesOf("1234567\n".repeat(QUEUE_BYTES / 16));
  const flood = () => floods.forEach((queue) => queue.push(block, () => work += 2));
  flood();
  let parsedAt;
  calm.push(bytesOf("ERROR\n"), () => parsedAt = work);
  for (let round = 0; round < 3; round++) flood();
  assert.ok(queues.reduce((sum, { length }) => sum + length, 0) <= ALL_QUEUES_BYTES);
  await clock.advance(1);
  assert.deepEqual([skips.has(0), skips.size, parsedAt <= 2 * queues.length], [false, 10, true]);
});

Deno.test("a syslog line that another file has just given is stored once, and no other repeat is dropped", async () => {
  const { log, after } = newLog("cu40026");
  const [syslog, kern] = ["syslog", "kern.log"].map((name) => log.open({ name }, { label: () => name }));
  const kernel = "Mar  3 07:21:09 gate kernel: I/O error, dev sda\n";
  const others = "2026-03-03T07:21:09Z INFO app: started\nplain\n";
  syslog.push(bytesOf(kernel.repeat(2) + others));
  kern.push(bytesOf(kernel.repeat(3) + others));
  await after(10);
  const labels = log.store.history.lines.map(({ label }) => label[0]).join("");
  assert.deepEqual([labels, log.store.counts.lines, log.store.counts.errors], ["sssskkk", 7, 3]);
});

Deno.test("a long journal record keeps its level and its message, however it is split, and so does a viewer", async () => {
  for (const length of [20_000, 300_000]) {
    const { log, feed, after } = newLog("cu40026");
    const record = { MESSAGE: `no room ${"é".repeat(length)}`, PRIORITY: "3", SYSLOG_IDENTIFIER: "app" };
    for (const piece of inPieces(bytesOf(`${JSON.stringify(record)}\n`), 5000)) feed.push(piece);
    assert.match((await after(50))[0], /^‼app: no room é/);
    assert.match(validate(LINE, lineToData(log.store.history.lines[0])).record.message, /^no room/);
  }
});
