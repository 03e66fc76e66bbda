// Real files, seen through a real log.
import assert from "node:assert/strict";
import { readInputs } from "../../src/app/tail/log_inputs.ts";
import { realClock } from "../../src/host/real_clock.ts";
import { FILE_SEARCH_BYTES } from "../../src/limits.ts";
import { fullText } from "../../src/logs/store/line.ts";
import { Log } from "../../src/logs/log.ts";
import { newDisplay } from "./modules.ts";
import { bytesOf, eventually } from "./process.ts";

export const append = (path, text) => Deno.writeFileSync(path, bytesOf(text), { append: true });

export function readFiles(paths, { filter, ...options } = {}) {
  const stop = new AbortController();
  const { layers } = newDisplay("cu40026", { clock: realClock });
  const log = new Log(layers, { long: "cut", holdMs: 0, drawsOnce: true, ...filter });
  const notes = [];
  const warnings = [];
  const done = readInputs({
    log,
    paths,
    clock: realClock,
    follows: true,
    start: { searchBytes: FILE_SEARCH_BYTES },
    signal: stop.signal,
    notify: (note) => notes.push(note),
    warn: (text) => warnings.push(text),
    ...options,
  });
  const texts = () => log.store.history.lines.map(fullText);
  return {
    log,
    view: log.view,
    store: log.store,
    done,
    notes,
    warnings,
    texts,
    sees: (...lines) => eventually(() => assert.deepEqual(texts(), lines)),
    [Symbol.asyncDispose]: () => (stop.abort(), done),
  };
}
