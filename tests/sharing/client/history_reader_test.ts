// `--history -f`, fed with the lines of the protocol.
import assert from "node:assert/strict";
import { Filter } from "../../../src/logs/filter.ts";
import { HistoryReader } from "../../../src/sharing/client/history_reader.ts";

function follower() {
  const gaps = [];
  const reader = new HistoryReader({
    filter: new Filter({}),
    follows: true,
    date: () => 0,
    onGap: (n) => gaps.push(n),
  });
  /** The display of an id has these lines, by their numbers. Gives the texts that are printed. */
  function hear(id, texts) {
    const lines = Object.entries(texts).map(([number, text]) => [Number(number), 0, "record", null, 1, 0, null, text]);
    const passed = lines.at(-1)[0];
    const counts = { lines: passed, oldLines: 0, passed, errors: 0, isExact: true };
    const log = { id, counts, quietSince: 0, layout: { long: "cut" } };
    reader.remote.take("summary", JSON.stringify({ dim: 100, date: 0, log }));
    reader.remote.take("lines", JSON.stringify({ after: 0, through: passed, lines }));
    return reader.next().map(({ text }) => text);
  }
  return { gaps, hear };
}

Deno.test("lines that went by unfetched are counted", () => {
  const { gaps, hear } = follower();
  assert.deepEqual([hear("a", { 1: "one" }), hear("a", { 7: "seven" }), gaps], [["one"], ["seven"], [5]]);
});

Deno.test("what a restarted command replays is not printed again, and what follows it is", () => {
  const { hear } = follower();
  const [first, second] = ["Mar  3 07:21:09 gate cron: one", "Mar  3 07:21:10 gate cron: two"];
  hear("a", { 1: first });
  assert.deepEqual(hear("b", { 1: first, 2: second, 3: first }), [second, first]);
});
