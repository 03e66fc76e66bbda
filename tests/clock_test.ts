import assert from "node:assert/strict";
import { parseDuration } from "../src/clock.ts";

Deno.test("a duration may have days and several parts, the largest first", () => {
  assert.deepEqual(["1d", "1h30m", "1M30S", "2m5ms", "1.5d"].map(parseDuration), [864e5, 54e5, 9e4, 120_005, 1296e5]);
  for (const text of ["", "1h30", "30m1h", "1h1h", "1h 30m", "h"]) assert.equal(parseDuration(text), undefined, text);
});
