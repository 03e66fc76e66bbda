// The console's keys and page, on a clock that the test moves.
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { formatDate } from "../../src/logs/rows/history_text.ts";
import { CellGrid } from "../../src/render/blocks/cell_grid.ts";
import { INK } from "../../src/render/blocks/inks.ts";
import { LogConsole } from "../../src/ui/console/console.ts";
import { localSource } from "../../src/ui/console/log_source.ts";
import { Screen } from "../../src/ui/screen.ts";
import { loadWidths, writeText } from "../../src/ui/text.ts";
import { inRows } from "../../src/models/content.ts";
import { MODEL_IDS, newLog, powerOn, SEEDED } from "../support/modules.ts";
import { bytesOf } from "../support/process.ts";

await loadWidths();

const numbered = (count) => Array.from({ length: count }, (_, index) => `line ${index + 1}\n`).join("");

/** `press` gives the rows, with what is highlighted in capitals. */
async function openConsole(text, size = { columns: 80, rows: 5 }) {
  const shelf = newLog("cu16029", { holdMs: 0 });
  const keys = new LogConsole(localSource(shelf.log), shelf.clock, () => {});
  await shelf.add(text);
  keys.open();
  const press = (...names) => {
    for (const name of names) keys.key(name);
    const frame = new CellGrid(size.columns, size.rows);
    keys.page((x, y, text, ink, background) => writeText(frame, { x, y, ink, background }, text), 0, size);
    const cells = frame.characters.map((text, at) => frame.background[at] === INK.bezel ? text.toUpperCase() : text);
    return inRows(cells, size.columns).map((row) => row.join("").trimEnd()).filter(Boolean);
  };
  press("f");
  return Object.assign(press, shelf);
}

Deno.test("Right and Left scroll the console sideways", async () => {
  const press = await openConsole(`${"a".repeat(19)}${"b".repeat(20)}c\n`);
  assert.deepEqual([press("right", "right"), press("left")], [["c"], [`${"b".repeat(20)}c`]]);
});

Deno.test("a search finds text in any letter case, highlights it, and says when there is none", async () => {
  const press = await openConsole("ERROR one\ncalm\nan error\n");
  assert.deepEqual(press("/", ..."error"), [" ERROR one", " an ERROR"]);
  assert.deepEqual(press("ctrl-u", ..."CAL"), [" CALm"]);
  assert.deepEqual(press("("), [' No line has "CAL(".']);
});

Deno.test("a search keeps a record and its frames together", async () => {
  const press = await openConsole("calm\nERROR boom\n  at a.B.c(B.java:1)\n  at d.E.f(E.java:2)\ncalm\n");
  for (const text of ["boom", "E.java"]) assert.equal(press("/", "ctrl-u", ...text, "enter").length, 3);
});

Deno.test("clearing a search stays on the marked line, among its neighbours", async () => {
  const press = await openConsole(numbered(300));
  const round = (number) => [-2, -1, 0, 1, 2].map((by) => by ? ` line ${number + by}` : `>line ${number}`);
  const search = ["/", ..."50", "enter"];
  assert.deepEqual(press("/", ..."e 50", "enter", "home", "escape"), round(50));
  assert.deepEqual(press("down"), round(51));
  assert.deepEqual(press("/", ..."e 150", "enter", "escape"), round(150));
  assert.equal(press(...search, "escape", "end").at(-1), " line 300");
});

Deno.test("times, labels and text stand in columns, and a caret stays under its place", async () => {
  const press = await openConsole("");
  const write = (label, text) => press.log.open({ name: label }, { label: () => label }).push(bytesOf(text));
  write("syslog", `${formatDate(Date.now()).slice(0, 10)}T00:00:09 gate cron: ran\n`);
  write("cc", "    3 |   x = 1;\n      |   ^\n");
  const [dated, source, caret] = press("f");
  assert.equal(dated, "00:00:09 syslog cron: ran");
  assert.deepEqual([source.indexOf("cc"), source.indexOf("x")], [dated.indexOf("syslog"), caret.indexOf("^")]);
});

Deno.test("wrapped, stepping and paging leave no character unseen, at any size and after a resize", () => {
  const lengths = fc.array(fc.integer({ min: 1, max: 150 }), { minLength: 1, maxLength: 12 });
  const anySize = fc.record({ columns: fc.integer({ min: 9, max: 50 }), rows: fc.integer({ min: 2, max: 8 }) });
  const property = fc.asyncProperty(lengths, anySize, anySize, fc.boolean(), async (counts, first, second, pages) => {
    let next = 0x4e00;
    const lines = counts.map((count) =>
      Array.from({ length: count }, (_, at) => String.fromCodePoint(next++) + (at % 3 ? "" : "x")).join("")
    );
    const size = { ...first };
    const press = await openConsole(`${lines.join("\n")}\n`, size);
    for (const key of pages ? ["page-up", "page-down"] : ["up", "down"]) {
      const seen = new Set(press(key.endsWith("up") ? "w" : "home").join(""));
      for (let shown, before = ""; (shown = press(key).join("\n")) !== before; before = shown) {
        for (const character of shown) seen.add(character);
      }
      assert.deepEqual([...lines.join("")].filter((character) => !seen.has(character)), []);
      Object.assign(size, second);
    }
  });
  return fc.assert(property, { ...SEEDED, numRuns: 40 });
});

Deno.test("the console's lines get half of the screen, whatever the model", () => {
  for (const model of MODEL_IDS) {
    for (const size of [{ columns: 80, rows: 24 }, { columns: 160, rows: 51 }]) {
      let rows;
      const state = {
        glass: powerOn(model).glass(),
        phase: 0,
        status: [],
        hints: [],
        page: (_write, _top, room) => rows = room.rows,
      };
      new Screen({ style: "auto", theme: "green", color: "truecolor" }, () => {}).compose(state, size);
      assert.ok(rows >= size.rows / 2, `${model}: ${rows}`);
    }
  }
});

Deno.test("today's lines have only their time, a new day is marked, and a request's status stays in sight", async () => {
  const today = formatDate(Date.now()).slice(0, 10);
  const request = `203.0.113.9 - - [03/Mar/2026:07:21:09] "GET /${"long/".repeat(30)} HTTP/1.1" 502 12 "-" "curl/8"`;
  const press = await openConsole(`${request}\n${today} 00:00:01 WARN db: slow\n`);
  press("f");
  const [first, ...rest] = press();
  assert.match(first, /^2026-03-03 07:21:09 GET \/long\/.*\.\.\. 502$/);
  assert.deepEqual(rest, [`-- ${today} --`, "00:00:01 WARN db: slow"]);
  assert.match(press("/", ..."curl", "enter")[0], /GET \/long.* 502 .*"CURL\/8"$/);
  assert.match(press("f")[0], /203\.0\.113\.9 - - \[03/);
});

Deno.test("a JSON record's stack is shown as its frames", async () => {
  const stack = "Error: no\n    at pay (a.js:1:2)";
  for (const more of [{ err: { message: "no", stack } }, { stack_trace: stack }, { exception: stack }]) {
    const press = await openConsole(`${JSON.stringify({ level: "error", msg: "failed", ...more })}\n`);
    press("f");
    assert.deepEqual(press().slice(1).map((row) => row.trim()), ["Error: no", "at pay (a.js:1:2)"]);
  }
});

Deno.test("l shows only errors with their frames, and then all lines round the place", async () => {
  const press = await openConsole(`${numbered(3)}ERROR no\n\tat a.B.c(B.java:1)\n${numbered(30)}`);
  press("f");
  const texts = (...keys) => press(...keys).map((row) => row.slice(9).trim());
  assert.deepEqual(texts("l"), ["ERROR no", "at a.B.c(B.java:1)"]);
  assert.deepEqual(texts("l"), ["line 2", "line 3", "ERROR no", "at a.B.c(B.java:1)", "line 1"]);
});

Deno.test("a search says how far back it went, if lines have left the history", async () => {
  const search = async (count) => (await openConsole(numbered(count)))("/", ..."nothing", "enter").join("\n");
  assert.match(await search(12_000), /Searched 10,000 lines, back to [\d-]+ [\d:]+\..*--grep\n No line has/);
  assert.equal(await search(9000), ' No line has "nothing".');
});
