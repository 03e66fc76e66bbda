// A job's result that finds no display is kept in a file, which the display takes when it starts.
// This is stored data: a line of JSON, and then the last lines of the command.
import * as v from "../../valibot.ts";
import { rethrowBug } from "../../errors.ts";
import { readFileChunks } from "../../host/files/files.ts";
import { removeResult, resultPaths, writeResult } from "../../host/files/job_results.ts";
import { COUNT, DATE, InvalidData, parseJson } from "../../schemas.ts";
import { VERDICT_REQUEST } from "../../sharing/messages.ts";
import { LineReader } from "../../sharing/protocol.ts";
import type { SharedDisplay } from "../../sharing/server/shared_display.ts";

const KEPT_RESULT = v.object({ ...VERDICT_REQUEST.entries, from: COUNT, endedAt: DATE });
type KeptResult = v.InferOutput<typeof KEPT_RESULT>;

async function readResult(path: string): Promise<{ result: KeptResult; lines: AsyncIterable<Uint8Array> }> {
  const reader = new LineReader(readFileChunks(path));
  return { result: parseJson(KEPT_RESULT, await reader.line() ?? ""), lines: reader.rest() };
}

const beganAt = ({ endedAt, ms }: KeptResult) => endedAt - ms;
const hasPassed = ({ status, wasStopped }: KeptResult) => status === 0 && !wasStopped;

export async function keepResult(path: string, result: KeptResult, lines: readonly Uint8Array[]): Promise<void> {
  const kept = await readResult(path).then((earlier) => earlier.result, () => undefined);
  // As at a display, a failure outlasts the pass of a run that began before it.
  const isOutrun = kept && !hasPassed(kept) && beganAt(kept) > beganAt(result) && kept.endedAt <= result.endedAt;
  if (isOutrun && hasPassed(result)) return;
  await writeResult(path, [new TextEncoder().encode(`${JSON.stringify(result)}\n`), ...lines]);
}

export async function takeKeptResults(
  name: string,
  display: SharedDisplay,
  warn: (message: string) => void,
): Promise<void> {
  const kept = [];
  for (const path of resultPaths(name)) {
    try {
      kept.push({ path, ...await readResult(path) });
    } catch (error) {
      if (!(error instanceof InvalidData)) rethrowBug(error);
      warn(`the job's result in ${path} is left out: ${(error as Error).message}`);
    }
  }
  for (const { path, result, lines } of kept.sort((a, b) => a.result.endedAt - b.result.endedAt)) {
    const log = display.openLog();
    const sent = log.sentRuns.find({ ...result, ms: result.ms + Math.max(0, log.clock.date() - result.endedAt) });
    if (result.hasSkipped) log.store.noteSkip();
    if (sent.state === "running") await sent.read(lines, result).catch(rethrowBug);
    await sent.end(result, result);
    removeResult(path);
  }
}
