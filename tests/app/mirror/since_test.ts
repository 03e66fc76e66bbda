import assert from "node:assert/strict";
import { parseSince } from "../../../src/app/mirror/since.ts";

const local = (day, hours, minutes = 0, seconds = 0) => new Date(2026, 2, day, hours, minutes, seconds).getTime();
const NOW = local(3, 12);

Deno.test("--since takes a duration, a local date with or without a time, or the last such time of day", () => {
  const texts = [
    "1h30m",
    "2026-03-02",
    "2026-03-02 7:30",
    "2026-03-02T07:30:05",
    "11:00",
    "22:00",
    "2026-03-01T00:00:00.000Z",
  ];
  const moments = [
    local(3, 10, 30),
    local(2, 0),
    local(2, 7, 30),
    local(2, 7, 30, 5),
    local(3, 11),
    local(2, 22),
    Date.UTC(2026, 2, 1),
  ];
  assert.deepEqual(texts.map((text) => parseSince(text, NOW)), moments);
});

Deno.test("--since refuses what cannot be read with examples, and the future as such", () => {
  for (const text of ["", "5", "last night", "2026-02-30", "25:00", "2026-03-0207:30"]) {
    assert.throws(
      () => parseSince(text, NOW),
      ({ message, hint }) => /cannot be read/.test(message) && /2h, 07:30/.test(hint),
      text,
    );
  }
  assert.throws(() => parseSince("2026-03-04", NOW), /in the future/);
});
