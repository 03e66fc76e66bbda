// The console's keys and page, on a clock that the test moves.
import assert from "node:assert/strict";
import { LogConsole } from "../../src/ui/console/console.ts";
import { localSource } from "../../src/ui/console/source.ts";
import { newLog } from "../support/modules.ts";

async function openConsole(text) {
  const shelf = newLog("cu16029", { holdMs: 0 });
  const keys = new LogConsole(localSource(shelf.log), shelf.clock, () => {});
  await shelf.add(text);
  keys.open();
  keys.key("f");
  return (...names) => {
    for (const name of names) keys.key(name);
    const rows = [];
    keys.page((_x, y, text) => rows[y] = text, 0, { columns: 80, rows: 8 });
    return rows;
  };
}

Deno.test("Right and Left scroll the console sideways", async () => {
  const press = await openConsole(`${"a".repeat(20)}${"b".repeat(20)}c\n`);
  assert.deepEqual([press("right", "right"), press("left")], [["c"], [`${"b".repeat(20)}c`]]);
});

Deno.test("a search finds text in any letter case", async () => {
  const press = await openConsole("ERROR one\ncalm\nan error\n");
  assert.deepEqual(press("/", ..."error"), ["ERROR one", "an error"]);
  assert.deepEqual(press("ctrl-u", ..."CALM"), ["calm"]);
});
