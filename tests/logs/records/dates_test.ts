import assert from "node:assert/strict";
import { mayHaveDate, readDate } from "../../../src/logs/records/dates.ts";
import { parseRecord } from "../../../src/logs/records/formats.ts";

const CHANGED_AT = new Date(2026, 5, 1).getTime();
const LOCAL = new Date(2026, 2, 13, 7, 21, 9).getTime();
const UTC = Date.UTC(2026, 2, 13, 7, 21, 9);
const HOUR = 3_600_000;

const dateOf = (line, changedAt = CHANGED_AT) => readDate(parseRecord(line).time ?? "", changedAt);

for (
  const [line, date] of [
    ["2026-03-13T07:21:09Z up", UTC],
    ["2026-03-13T07:21:09.25+05:30 up", UTC + 250 - 5.5 * HOUR],
    ["2026-03-13 07:21:09 -0500 INFO up", UTC + 5 * HOUR],
    ["2026-03-13 07:21:09 -18 degrees", LOCAL],
    ["2026-03-13 07:21:09,123 INFO up", LOCAL + 123],
    ["2026-03-13 07:21:09.123 UTC [7] LOG:  up", UTC + 123],
    ["2026-03-13 07:21:09 +0100 CET up", UTC - HOUR],
    ["2026/03/13 07:21:09 [error] 1#1: up", LOCAL],
    ["20260313T072109Z up", UTC],
    ["[W 2026-03-13 07:21:09.123 Server] up", LOCAL + 123],
    ["[2026-03-13 07:21:09 ERROR app] up", LOCAL],
    ["Mar 13 07:21:09 gate app[1]: up", LOCAL],
    ["<3>Mar 13 07:21:09 gate app[1]: up", LOCAL],
    ["Fri Mar 13 07:21:09 CET 2026 up", UTC - HOUR],
    ["[Thu Mar 13 07:21:09.5 2025] [core:error] up", new Date(2025, 2, 13, 7, 21, 9, 500).getTime()],
    ["Mar 13, 2026 7:21:09 PM up", LOCAL + 12 * HOUR],
    ["13-Mar-2026 07:21:09.123 SEVERE up", LOCAL + 123],
    ["13.03.2026 07:21:09 up", LOCAL],
    ["03/13/2026 07:21:09 up", LOCAL],
    ["13/03/2026 07:21:09 up", LOCAL],
    ["E0313 07:21:09.123456       1 a.go:1] up", LOCAL + 123],
    ["03-13 07:21:09.123  17  23 W Window: up", LOCAL + 123],
    ["1:M 13 Mar 2026 07:21:09.123 * up", LOCAL + 123],
    ['::1 - - [13/Mar/2026:07:21:09 +0100] "GET / HTTP/1.1" 200 1', UTC - HOUR],
    [`${UTC / 1000}: up`, UTC],
    [`[${UTC / 1000}.250] up`, UTC + 250],
    [`{"time":${UTC + 7},"msg":"up"}`, UTC + 7],
    [`{"ts":${UTC / 1000}.5,"msg":"up"}`, UTC + 500],
    [`{"__REALTIME_TIMESTAMP":"${UTC + 7}123","MESSAGE":"up"}`, UTC + 7],
    ['time="2026-03-13T07:21:09Z" level=info msg=up', UTC],
    ["2026-03-13T07:21:09.123456789Z stdout F up", UTC + 123],
    ["03/04/2026 07:21:09 up", undefined],
    ["03-04 07:21:09.123  17  23 W Window: up", undefined],
    ["26-03-13 07:21:09 up", undefined],
    ["2026-02-30 07:21:09 up", undefined],
    ["07:21:09 up", undefined],
    ["[   12.345678] up", undefined],
  ]
) {
  Deno.test(`the date of ${line}`, () => {
    assert.equal(dateOf(line), date);
    assert.ok(date === undefined || mayHaveDate(line));
  });
}

Deno.test("a date with no year is the last such before the file changed", () => {
  const yearOf = (day, ...changedOn) =>
    new Date(dateOf(`${day} 23:59:59 gate app[1]: up`, new Date(...changedOn).getTime())).getFullYear();
  assert.deepEqual([yearOf("Dec 31", 2027, 0, 5), yearOf("Jan  2", 2027, 0, 5)], [2026, 2027]);
  assert.deepEqual([yearOf("Jan  1", 2026, 11, 31, 20), yearOf("Feb 29", 2027, 5, 1)], [2027, 2024]);
});
