// A console's link, on a clock that the test moves: slow links, floods, lost links and hostile displays.
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { VfdError } from "../../../src/errors.ts";
import { Broadcast } from "../../../src/sharing/server/broadcast.ts";
import { answer } from "../../../src/sharing/server/server.ts";
import { RemoteLog } from "../../../src/sharing/client/remote_log.ts";
import { Viewer } from "../../../src/sharing/client/viewer.ts";
import { ConsolePage } from "../../../src/ui/console/console_page.ts";
import { atEnd } from "../../../src/ui/console/position.ts";
import { ManualClock, newLog, rowsOf, SEEDED } from "../../support/modules.ts";
import { bytesOf } from "../../support/process.ts";

const lineAt = (index) => `Mar  3 07:21:09 gate sshd[811]: line ${index} with some more words to be of a usual length`;
const numbered = (from, count) => Array.from({ length: count }, (_, index) => `${lineAt(from + index)}\n`).join("");

/** One direction of a link. Like ssh, it takes any amount at once, and delivers it at its own speed. */
function slowPipe(clock, bytesPerMs) {
  let controller;
  let freeAt = 0;
  let isOpen = true;
  return {
    input: new ReadableStream({ start: (own) => void (controller = own) }),
    write(bytes) {
      freeAt = Math.max(freeAt, clock.now()) + bytes.length / bytesPerMs;
      clock.after(freeAt + 20 - clock.now(), () => isOpen && controller.enqueue(bytes));
      return Promise.resolve();
    },
    close() {
      if (isOpen) controller.close();
      isOpen = false;
    },
  };
}

function mirrored(options = {}) {
  const shelf = newLog("cu40026", { long: "cut", holdMs: 0, ...options });
  const { clock, display, log } = shelf;
  const broadcast = new Broadcast(clock, { layers: display.layers, log });
  display.attach({ flush: () => broadcast.changed() });
  log.store.subscribe(() => broadcast.logChanged());
  const remote = new RemoteLog({ wants: "console", date: clock.date });
  let close;
  const connect = (request) => {
    const [up, down] = [slowPipe(clock, 50), slowPipe(clock, 50)];
    close = () => (up.close(), down.close());
    up.write(bytesOf(`${request} {}\n`));
    answer({ input: up.input, write: down.write, close }, broadcast, assert.fail);
    return Promise.resolve({ input: down.input, write: up.write, close, failure: () => new VfdError("closed") });
  };
  const viewer = new Viewer({ clock, connect, console: remote, signal: new AbortController().signal, onChange() {} });
  const sequences = ({ history }) => history.lines.map(({ sequence }) => sequence);
  return {
    ...shelf,
    remote,
    viewer,
    dropLink: () => close(),
    assertCopied: () => assert.deepEqual(sequences(remote), sequences(log.store)),
  };
}

Deno.test("at 50 kB/s the glass is up in a second, the newest lines in two, and the glass never waits", async () => {
  const { add, after, clock, viewer, remote, assertCopied } = mirrored();
  await add(numbered(1, 10_000));
  viewer.run();
  await after(1000);
  assert.match(rowsOf(viewer.glass)[1], /line 10000/);
  assert.deepEqual(remote.history.lines.slice(-50).map(({ text }) => `${text}\n`).join(""), numbered(9951, 50));
  for (let count = 0; count < 100; count++) {
    await add(`new ${count}\n`);
    await clock.advance(400, 20);
    assert.equal(rowsOf(viewer.glass)[1], `new ${count}`);
  }
  await clock.advance(20_000, 20);
  assertCopied();
});

Deno.test("in a flood a slow viewer keeps up with the newest lines, marks the gap, and later gets the error", async () => {
  const { add, clock, viewer, remote, assertCopied } = mirrored();
  viewer.run();
  for (let step = 0; step < 40; step++) {
    await add(numbered(1000 * step, 1000) + (step === 5 ? "ERROR amid\n" : ""));
    await clock.advance(100, 20);
  }
  assert.ok(remote.history.lines.at(-1).sequence > 30_000);
  const rows = [];
  const page = Object.assign(new ConsolePage(), { size: { columns: 200, rows: 500 } });
  page.draw((_x, _y, text) => rows.push(text), 0, atEnd(remote.history.lines), false);
  assert.ok(rows.some((row) => /^-- [\d,]+ lines skipped --$/.test(row)));
  await clock.advance(60_000, 50);
  assertCopied();
  assert.equal(remote.history.lines[0].text, "ERROR amid");
});

Deno.test("however lines come and the link drops, the copy ends up equal to the history", () =>
  fc.assert(
    fc.asyncProperty(
      fc.array(fc.tuple(fc.constantFrom("lines", "repeats", "alert", "drop"), fc.nat(1200), fc.nat(600)), {
        maxLength: 8,
      }),
      async (steps) => {
        const { add, clock, log, viewer, dropLink, assertCopied } = mirrored({ count: true });
        viewer.run();
        await clock.advance(300, 20);
        for (const [event, count, waitMs] of steps) {
          if (event === "lines") await add(numbered(count, count >> 2));
          if (event === "repeats") await add("same\n".repeat(count));
          if (event === "alert") log.store.addNotice("alert", "door");
          if (event === "drop") dropLink();
          await clock.advance(waitMs, 50);
        }
        await clock.advance(25_000, 100);
        assertCopied();
      },
    ),
    { ...SEEDED, numRuns: 30 },
  ));

Deno.test("what a hostile display sends is refused, or is only text", async () => {
  const counts = { lines: 1, oldLines: 0, passed: 1, errors: 0, isExact: true };
  const log = { id: "a", counts, quietSince: 0, filter: "\x1b[2J", layout: { long: "cut" } };
  const summary = `summary ${JSON.stringify({ layer: "\x1b]0;x\x07", dim: 100, log, date: 0 })}`;
  const heard = async (...lines) => {
    const remote = new RemoteLog({ wants: "console", date: () => 0 });
    const input = ReadableStream.from([bytesOf(["vfd-mirror 2", summary, ...lines, "end", ""].join("\n"))]);
    const connect = () => Promise.resolve({ input, write: () => Promise.resolve(), close() {} });
    const { signal } = new AbortController();
    await new Viewer({ clock: new ManualClock(), connect, console: remote, signal, until: "end", onChange() {} }).run();
    return remote;
  };
  const batch = (...line) => `lines ${JSON.stringify({ after: 0, through: 1, lines: [line] })}`;
  const remote = await heard(batch(1, 0, "record", "info", 1, 0, "\x9b2J", `\x1b[2J\n${"x".repeat(99_999)}`));
  const [{ label, text }] = remote.history.lines;
  assert.doesNotMatch(label + text + remote.summary.layer + remote.summary.log.filter, /\p{Cc}/u);
  assert.equal(text.length, 16_384);
  for (
    const line of [
      batch(2, 0, "record", null, 1, 0, null, "x"),
      batch(1, 1e99, "record", null, 1, 0, null, "x"),
      batch(1, 0, "record", "constructor", 1, 0, null, "x"),
      batch(1, 0, "record", null, 1, 0, null, {}),
      'lines {"after":1,"through":1,"lines":[]}',
      "summary [",
      `lines ${"x".repeat(600_000)}`,
    ]
  ) await assert.rejects(heard(line), /not the mirror protocol/);
});

Deno.test("a viewer keeps up with a log that never pauses", async () => {
  const { add, viewer, remote, log } = mirrored();
  viewer.run();
  for (let count = 0; count < 75; count++) await add(`line ${count}\n`);
  assert.ok(log.store.counts.passed - remote.history.lines.length < 10);
});
