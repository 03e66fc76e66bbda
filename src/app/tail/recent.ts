// Finds where to start in a large file: near its end, but far enough back to fill the panel and to cover `--hold`.
import type { OpenFile } from "../../host/files/open_file.ts";
import { FILE_SEARCH_BYTES, FILE_TAIL_BYTES, LINE_BYTES, PIECE_BYTES } from "../../limits.ts";
import { Filter } from "../../logs/filter.ts";
import type { Log } from "../../logs/log.ts";
import { type Dating, LogParser } from "../../logs/log_parser.ts";
import { LineAssembler } from "../../text/assembler.ts";
import { linesOf, type TextSource, Transcoder } from "../../text/encoding.ts";
import { yieldToEventLoop } from "../../host/real_clock.ts";

const STEP_BYTES = { first: PIECE_BYTES, largest: FILE_TAIL_BYTES };
/** How far apart the times of lines are looked at. */
const PROBE_STEP_BYTES = 512 * 1024;

export interface ReadableFile extends Pick<OpenFile, "size" | "isGzipped" | "peek">, Dating {
  /** Its first bytes, which tell its encoding. */
  readonly head: Uint8Array;
  readonly source: TextSource;
}

/** How much of a file may be read. */
export interface ReadLimits {
  /** So much of its end is read. */
  readonly tailBytes: number;
  /** It is searched this far back, to fill the panel or to find an error to hold. */
  readonly searchBytes: number;
}

/** Files share the limits, and what the small ones do not need goes to the others. */
export function shareLimits(sizes: readonly number[], { tailBytes, searchBytes }: ReadLimits): ReadLimits {
  let left = tailBytes;
  let larger = sizes.length;
  const share = () => Math.min(FILE_TAIL_BYTES, Math.floor(left / larger));
  for (const size of sizes.toSorted((a, b) => a - b)) {
    if (size > share()) break;
    left -= size;
    larger--;
  }
  return { tailBytes: larger === 0 ? FILE_TAIL_BYTES : share(), searchBytes: searchBytes / Math.max(1, larger) };
}

interface Search extends ReadLimits {
  readonly log: Log;
  readonly signal: AbortSignal;
}

interface Step {
  readonly start: number;
  readonly end: number;
  /** It stops at this many lines. */
  readonly wanted: number;
}

export function transcoderFor({ head, source }: Pick<ReadableFile, "head" | "source">): Transcoder {
  const transcoder = new Transcoder({ ...source, onWarning: undefined });
  transcoder.start(head);
  return transcoder;
}

/** When the line after an offset was written. Lines with no time count as of the file's last change. */
function dateAt(file: ReadableFile, offset: number): number {
  const texts = linesOf(transcoderFor(file).push(file.peek(offset, PIECE_BYTES))).slice(1, -1);
  const lines = new LogParser(new Filter({})).parse(texts, file)!;
  return lines.find(({ writtenAt }) => writtenAt !== undefined)?.writtenAt ?? file.changedAt;
}

/** How many lines that start in a step pass the filter, stack frames aside. */
async function countPassing(file: ReadableFile, { start, end, wanted }: Step, search: Search): Promise<number> {
  const parser = new LogParser(search.log.filter);
  const transcoder = transcoderFor(file);
  let count = 0;
  let linesLeft = Infinity;
  const assembler = new LineAssembler((block) => {
    const rawLines = linesOf(block).slice(0, linesLeft);
    linesLeft = Math.max(0, linesLeft - rawLines.length);
    // The first few are usually enough.
    for (const batch of [rawLines.slice(0, wanted), rawLines.slice(wanted)]) {
      if (count >= wanted) return;
      const lines = parser.parse(batch);
      // Where a pattern has run away, there is no use in looking further.
      count += lines ? lines.filter(({ kind }) => kind !== "frame").length : Infinity;
    }
  });
  const read = (offset: number, length: number) => assembler.push(transcoder.push(file.peek(offset, length)));
  if (start > 0) assembler.skipToNextLine();
  for (let offset = start; offset < end; offset += PIECE_BYTES) {
    read(offset, Math.min(PIECE_BYTES, end - offset));
    await yieldToEventLoop();
    if (count >= wanted || search.signal.aborted) return count;
  }
  if (assembler.isSkipping) return 0;
  // The line that crosses the end is this step's.
  linesLeft = 1;
  read(end, 2 * LINE_BYTES);
  assembler.flush();
  return count;
}

/** Even offsets keep UTF-16 in step. */
export const evenOffset = (offset: number) => Math.max(0, 2 * Math.floor(offset / 2));

/** A large file is searched from its end, in growing steps. */
export async function recentOffset(file: ReadableFile, search: Search): Promise<number> {
  if (file.size <= search.tailBytes) return 0;
  const size = evenOffset(file.size);
  const earliest = evenOffset(size - search.searchBytes);
  let offset = evenOffset(size - search.tailBytes);
  const { holdMs } = search.log.view.layout.options;
  // A gzip file cannot be read backwards, so all is read that might have been searched.
  if (file.isGzipped) return holdMs || search.log.filter.description ? Math.min(offset, earliest) : offset;
  const earliestHeld = holdMs ? Math.max(earliest, size - FILE_SEARCH_BYTES) : offset;
  while (offset > earliestHeld && dateAt(file, offset) > Date.now() - holdMs!) {
    offset = Math.max(earliestHeld, offset - PROBE_STEP_BYTES);
  }
  let wanted = search.log.view.layout.height;
  let stepBytes = Math.min(STEP_BYTES.first, size - offset);
  for (let end = size; wanted > 0 && end > earliest && !search.signal.aborted;) {
    const start = Math.max(earliest, end - stepBytes);
    const count = await countPassing(file, { start, end, wanted }, search);
    if (count > 0) offset = Math.min(offset, start);
    wanted -= count;
    end = start;
    stepBytes = Math.min(2 * stepBytes, STEP_BYTES.largest);
  }
  return offset;
}
