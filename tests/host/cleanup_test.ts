import assert from "node:assert/strict";
import { Cleanup } from "../../src/host/cleanup.ts";
import { OutputQueue } from "../../src/output_queue.ts";
import { ManualClock } from "../support/modules.ts";

const never = () => new Promise(() => {});

function closing(...closers) {
  const [clock, seen] = [new ManualClock(), []];
  const cleanup = new Cleanup(clock);
  closers.forEach((close, index) => cleanup.defer(() => (seen.push(`${index}@${clock.now()}`), close(clock, cleanup))));
  cleanup.close((error) => seen.push(error.message)).then(() => seen.push(`done@${clock.now()}`));
  return { clock, cleanup, seen };
}

Deno.test("closings run in reverse order, and one that fails or opens something more stops no other", async () => {
  const { clock, seen } = closing(
    (_, cleanup) => cleanup.defer(() => seen.push("late")),
    () => Promise.reject(new Error("failed")),
  );
  await clock.advance(0);
  assert.deepEqual(seen, ["1@0", "failed", "0@0", "late", "done@0"]);
});

Deno.test("stuck closings are waited for until the end is asked for, and then share one deadline", async () => {
  const { clock, cleanup, seen } = closing(() => {}, never, never);
  await clock.advance(60_000, 1000);
  cleanup.startDeadline();
  await clock.advance(5000, 100);
  assert.deepEqual(seen, ["2@0", "1@63000", "0@64000", "done@64000"]);
});

Deno.test("work that gets further puts the deadline off, until it is hurried", async () => {
  const { clock, cleanup, seen } = closing(async (clock, cleanup) => {
    for (;; cleanup.extendDeadline()) await clock.until(clock.now() + 1000);
  });
  cleanup.startDeadline();
  await clock.advance(20_000, 100);
  cleanup.hurry();
  await clock.advance(1);
  assert.deepEqual(seen, ["0@0", "done@20001"]);
});

Deno.test("a stalled output holds its source for three seconds, keeps what it can, and loses none of that", async () => {
  const [clock, reader, written, stalls] = [new ManualClock(), Promise.withResolvers(), [], []];
  const write = (text) => reader.promise.then(() => void written.push(text));
  const queue = new OutputQueue({ clock, write, onStall: () => stalls.push(clock.now()) });
  queue.push("x");
  await Promise.all([queue.ready(), clock.advance(3000, 100)]);
  assert.deepEqual([stalls, queue.ready()], [[3000], undefined]);
  const taken = Array.from({ length: 5000 }, () => queue.push("y".repeat(1024))).filter(Boolean).length;
  reader.resolve();
  await queue.drained();
  assert.deepEqual([taken, written.join("").length], [4096, 1 + 4096 * 1024]);
  queue.push("z");
  assert.ok(queue.ready());
});
