import assert from "node:assert/strict";
import { readInputs } from "../../../src/app/tail/log_inputs.ts";
import { realClock } from "../../../src/host/real_clock.ts";
import { FILE_SEARCH_BYTES } from "../../../src/limits.ts";
import { newLog, rowsOf } from "../../support/modules.ts";
import { scratch } from "../../support/process.ts";

Deno.test("a large file's last lines are on the glass before any is stored, and stay while the rest is read", async () => {
  using folder = scratch();
  const lines = Array.from({ length: 50_000 }, (_, number) => `${number === 7 ? "ERROR" : "INFO"} line ${number}\n`);
  folder.file("large.log", lines.join(""));
  for (const path of [folder.file("large.log"), folder.path]) {
    const { log, display } = newLog("cu16029", {}, { clock: realClock });
    const pictures = new Map();
    display.attach({ flush: () => pictures.getOrInsert(rowsOf(display.glass()).join(), log.store.counts.lines) });
    const start = { searchBytes: FILE_SEARCH_BYTES };
    await readInputs({
      log,
      paths: [path],
      clock: realClock,
      isWatched: true,
      warn() {},
      start,
      signal: new AbortController().signal,
    });
    await log.finish();
    assert.deepEqual([...pictures], [["line 49998,line 49999", 0]]);
    assert.deepEqual([log.store.counts.lines, log.store.counts.errors], [50_000, 1]);
  }
});
