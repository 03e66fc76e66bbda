// Reading the wires whose sequences are one byte, or a prefix and one more.
import { type Cycle, hex } from "../bus.ts";
import type { Wire } from "./wire.ts";

interface Pairs {
  isPrefix(byte: number): boolean;
  /** Set if a prefix can never be a second byte, so that one in that place starts afresh. */
  readonly resynchronises?: boolean;
  /** As `WireReader.read`. A lone byte is given as both. */
  decode(first: number, second: number): Cycle | null | undefined;
}

export function inPairs(pairs: Pairs): Wire["newReader"] {
  return (onLoss) => {
    let prefix: number | undefined;
    return {
      read(byte) {
        const first = prefix;
        prefix = pairs.isPrefix(byte) && (first === undefined || pairs.resynchronises) ? byte : undefined;
        if (prefix === undefined) return pairs.decode(first ?? byte, byte);
        if (first !== undefined) onLoss(`the byte after ${hex(first)} is missing`);
        return null;
      },
      get unfinished() {
        return prefix === undefined ? [] : [prefix];
      },
      get cutShort() {
        return prefix === undefined ? undefined : `the input ends after the prefix ${hex(prefix)}, which takes a byte`;
      },
    };
  };
}
