// The project's own wire, for the sketch in examples/bridge. A cycle is two bytes:
//
//   1 0 0 0 0 K K H    KK: 0 data, 1 command, 2 reset. H: bit 7 of the value.
//   0 V V V V V V V    Bits 6 to 0 of the value.
//
// Only first bytes have bit 7 set, so a lost byte costs one cycle. FF is filler.
import { cmd, data, RESET } from "../bus.ts";
import { inPairs } from "./pairs.ts";
import type { Wire } from "./wire.ts";

const HEADER = { data: 0x80, cmd: 0x82, reset: 0x84 };
const FILLER = 0xff;
/** A reset needs this value, so that noise is unlikely to make one. */
const RESET_KEY = 0x55;

export const bridge: Wire = {
  name: "bridge",
  baud: 115_200,
  limits: "reads",
  filler: FILLER,
  bootMs: 2000,
  encode(cycle) {
    if (cycle.type === "reset") return [HEADER.reset, RESET_KEY];
    return cycle.type === "write" ? [HEADER[cycle.register] | cycle.byte >> 7, cycle.byte & 0x7f] : undefined;
  },
  newReader: inPairs({
    resynchronises: true,
    isPrefix: (byte) => byte >= HEADER.data && byte <= HEADER.reset,
    decode(first, second) {
      if (first === FILLER) return null;
      if (!this.isPrefix(first) || second > 0x7f) return undefined;
      if (first === HEADER.reset) return second === RESET_KEY ? RESET : undefined;
      return (first < HEADER.cmd ? data : cmd)(first << 7 | second);
    },
  }),
};
