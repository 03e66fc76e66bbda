// Tells a flood from ordinary input, and counts its lines.
import type { Clock } from "../../clock.ts";
import { EXACT_BYTES, EXACT_LINES } from "../../limits.ts";

const LF = 0x0a;

/** Input is a flood once it is more than the limits at once, or in a second. It stays one for up to a second more. */
export class FloodMeter {
  /** In seconds' worth. */
  #allowance = 1;
  #since: number;

  constructor(private readonly clock: Clock) {
    this.#since = clock.now();
  }

  isFlood(bytes: number, lines: number): boolean {
    const now = this.clock.now();
    const cost = Math.max(bytes / EXACT_BYTES, lines / EXACT_LINES);
    this.#allowance = Math.max(-1, Math.min(1, this.#allowance + (now - this.#since) / 1000) - cost);
    this.#since = now;
    return this.#allowance < 0;
  }
}

/** Counts line feeds four bytes at a time. */
export function countLines(bytes: Uint8Array): number {
  const head = Math.min(bytes.length, -bytes.byteOffset & 3);
  const wordCount = (bytes.length - head) >> 2;
  let count = 0;
  if (wordCount > 0) {
    const words = new Int32Array(bytes.buffer, bytes.byteOffset + head, wordCount);
    for (let index = 0; index < wordCount;) {
      // Each byte of `tally` counts the other bytes in its own lane, so it is emptied before it can overflow.
      const [start, end] = [index, Math.min(wordCount, index + 255)];
      let tally = 0;
      for (; index < end; index++) {
        const word = words[index] ^ 0x0a0a0a0a;
        tally = tally + (((word & 0x7f7f7f7f) + 0x7f7f7f7f | word) >>> 7 & 0x01010101) | 0;
      }
      count += 4 * (end - start) - (tally & 0xff) - (tally >>> 8 & 0xff) - (tally >>> 16 & 0xff) - (tally >>> 24);
    }
  }
  for (let index = 0; index < head; index++) if (bytes[index] === LF) count++;
  for (let index = head + 4 * wordCount; index < bytes.length; index++) if (bytes[index] === LF) count++;
  return count;
}
