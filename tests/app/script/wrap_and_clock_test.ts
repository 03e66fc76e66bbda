import assert from "node:assert/strict";
import { litDots, play, rowsOf } from "../../support/modules.ts";
import { newShelf } from "../../support/shelf.ts";
import { HOUR, MINUTE, newFile, startShelf } from "../../support/state.ts";
import { rowsFrom } from "../../support/process.ts";

const dotsOf = async (model, script) => litDots((await play(model, script)).glass());
const at = (...time) => new Date(2026, 2, 3, ...time).getTime();

Deno.test("wrap breaks between words and at line feeds, replaces all of its rows, and cuts the rest", async () => {
  const rows = async (script) => rowsOf((await play("cu20045", `row 4 stays\nrow 3 goes\n${script}`)).glass());
  assert.deepEqual(await rows("wrap 1-3 rain at first, clearing later"), [
    "rain at first,",
    "clearing later",
    "",
    "stays",
  ]);
  assert.deepEqual(await rows('wrap 1-3 "a\\n\\nb\\nc"'), ["a", "", "b", "stays"]);
});

Deno.test("wrap in an area has the dots of plain rows, and only whole lines", async () => {
  assert.deepEqual(
    await dotsOf("gu128x64", 'area a 0 8 60 20\nwrap a "one two three\\nfour"'),
    await dotsOf("gu128x64", "row 2 one two\nrow 3 three"),
  );
});

Deno.test("a clock is drawn as its statement would, on the minute or the second, and follows a clock that is set", async () => {
  for (const [model, style] of [["cu16029", "right"], ["cu16029", "big"], ["gu140x32", "big"], ["cd5220", "center"]]) {
    const shelf = newShelf(model);
    const shows = async (time) =>
      assert.deepEqual(litDots(shelf.display.glass()), await dotsOf(model, `${style} 1 ${time}`));
    await shelf.after(1000);
    shelf.clock.setDate(at(7, 21, 30));
    await shelf.keep(`clock 1 ${style}`);
    await shelf.after(29_900, 100).then(() => shows("07:21"));
    await shelf.after(100).then(() => shows("07:22"));
    shelf.clock.setDate(at(3, 5, 9));
    await shelf.after(5).then(() => shows("03:05"));
    await shelf.keep(`clock 1 ${style} seconds`);
    await shelf.after(1000).then(() => shows("03:05:10"));
  }
});

Deno.test("a clock ends with its script unless that keeps, or when it is drawn over, and does not put off blanking", async () => {
  const later = async (start, options?) => {
    const shelf = newShelf("cu16029", options);
    shelf.clock.setDate(at(7, 21, 0));
    await start(shelf);
    return await shelf.after(2.5 * MINUTE);
  };
  assert.deepEqual(await later((shelf) => shelf.script("clock 1")), ["07:21", ""]);
  assert.deepEqual(await later((shelf) => shelf.keep("clock 1\nclock 2\nrow 1 over")), ["over", "07:23"]);
  assert.deepEqual(await later((shelf) => shelf.keep("clock 1"), { idleOffMs: 1.5 * MINUTE }), ["", ""]);
});

Deno.test("a clock that was covered comes back with the present time, and wakes once a minute", async () => {
  const shelf = newShelf();
  shelf.clock.setDate(at(7, 21, 0));
  await shelf.keep("clock 1");
  await shelf.alert("door", 3.5 * MINUTE);
  const seen = new Set();
  shelf.display.attach({ flush: () => seen.add(rowsOf(shelf.display.glass())[0]) });
  await shelf.after(4.5 * MINUTE);
  assert.deepEqual([...seen], ["07:24", "07:25"]);
});

Deno.test("a clock writes no state, and is current after a restart", async () => {
  const file = newFile();
  const first = startShelf(file, at(7, 21, 0));
  await first.keep("field f 2 1 8\nclock f seconds\nclock 1");
  await first.after(MINUTE);
  const saved = file.text;
  await first.after(HOUR, 5000);
  assert.equal(file.text, saved);
  assert.deepEqual(await startShelf(newFile(saved), at(9, 5, 0)).after(1100), ["09:05", "09:05:01"]);
});

Deno.test("on the virtual clock it starts from the real time, and follows summer time", async () => {
  const env = { TZ: "Europe/Berlin" };
  const format = new Intl.DateTimeFormat("de", { timeZone: env.TZ, timeStyle: "short" });
  for (const days of [0, 122, 244]) {
    const wanted = () => format.format(Date.now() + days * 24 * HOUR);
    const before = wanted();
    const [row] = await rowsFrom(["run", "-e", "clock 1", "-e", `sleep ${days}d`], { env });
    assert.ok([before, wanted()].includes(row), row);
  }
});
