import assert from "node:assert/strict";
import { statusReport } from "../../../src/app/mirror/status_report.ts";
import { validate } from "../../../src/schemas.ts";
import { STATUS } from "../../../src/sharing/messages.ts";
import { statusOf } from "../../../src/sharing/server/shared_display.ts";
import { newShelf } from "../../support/shelf.ts";

function jsonOf({ layers, log, display, clock }) {
  const status = validate(STATUS, JSON.parse(JSON.stringify(statusOf({ layers, log }))));
  return JSON.parse(statusReport(status, display.glass(), { date: clock.date(), json: true })[0]);
}

Deno.test("the counts are exact until input is skipped", () => {
  const shelf = newShelf();
  assert.equal(jsonOf(shelf).exact, true);
  shelf.log.store.noteSkip();
  assert.equal(jsonOf(shelf).exact, false);
});

Deno.test("only the page that has the glass is showing", async () => {
  const shelf = newShelf();
  for (const name of ["a", "b"]) await shelf.page(name, name);
  assert.deepEqual(jsonOf(shelf).pages.map(({ showing }) => showing), [true, false]);
  await shelf.after(6000);
  assert.deepEqual(jsonOf(shelf).pages.map(({ showing }) => showing), [false, true]);
});

Deno.test("each field of the JSON is in the manual", () => {
  const manual = Deno.readTextFileSync(new URL("../../../docs/status.md", import.meta.url));
  for (const field of Object.keys(jsonOf(newShelf()))) assert.ok(manual.includes(`\`${field}\``), field);
});
