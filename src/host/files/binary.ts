import { Buffer, isUtf8 } from "node:buffer";
import { isBinaryFileSync } from "isbinaryfile";

const ESC = 0x1b;
const SAMPLE_BYTES = 4096;
/** Fewer bytes than this are no sample. */
const LEAST_BYTES = 4;

/** The library would take a log for binary because of its padding, its colours or its encoding, so it sees the rest. */
export function isBinary(head: Uint8Array): boolean {
  const sample = head.subarray(0, SAMPLE_BYTES);
  if (sample.length < LEAST_BYTES || (isUtf8(sample) && !sample.includes(0))) return false;
  return isBinaryFileSync(Buffer.from(sample.filter((byte) => byte > 0 && byte < 0x80 && byte !== ESC)));
}
