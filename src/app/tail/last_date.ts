// What the last dated line of a file tells of the times of its others.
import { GZIP_PEEK_BYTES, READ_BYTES } from "../../host/files/open_file.ts";
import { mayHaveDate, readDate } from "../../logs/records/dates.ts";
import { parseRecord } from "../../logs/records/formats.ts";
import { cleanLine } from "../../text/clean.ts";
import { decodeText } from "../../text/encoding.ts";
import { evenOffset, type ReadableFile, transcoderFor } from "./recent.ts";

const LF = 0x0a;
/** It is looked for in steps of these sizes, back from the end. */
const STEPS = [2048, GZIP_PEEK_BYTES, READ_BYTES];
/** A line is written within this time of its own. Time zones lie further apart. */
const NEAR_MS = 5 * 60_000;

interface LastDate {
  /** Set if only UTC puts the line at the file's last change. */
  readonly isUtc: boolean;
  /** Where the lines after it start. */
  readonly undatedFrom: number;
}

export function findLastDate(file: ReadableFile): LastDate {
  const { size, changedAt, isGzipped } = file;
  const dateOf = (text: string, isUtc = false) => {
    const time = mayHaveDate(text) ? parseRecord(cleanLine(text)).time : undefined;
    return time === undefined ? undefined : readDate(time, changedAt, isUtc);
  };
  const isNear = (date = Infinity) => Math.abs(date - changedAt) < NEAR_MS;
  let start = size;
  for (const step of STEPS.filter((bytes) => !isGzipped || bytes <= GZIP_PEEK_BYTES)) {
    start = evenOffset(size - step + 1);
    const bytes = file.peek(start, size - start);
    const lines = decodeText(transcoderFor(file).push(bytes)).split("\n");
    // The first is only the end of a line, unless the file starts there.
    const index = lines.findLastIndex((text, at) => (at > 0 || start === 0) && dateOf(text) !== undefined);
    if (index < 0 && start > 0) continue;
    let end = bytes.length;
    for (let after = lines.length - 1; after > Math.max(0, index); after--) end = bytes.lastIndexOf(LF, end - 1);
    const isUtc = index >= 0 && !isNear(dateOf(lines[index])) && isNear(dateOf(lines[index], true));
    return { isUtc, undatedFrom: index < 0 ? 0 : Math.min(size, evenOffset(start + end + 2)) };
  }
  return { isUtc: false, undatedFrom: start };
}
