// The read side that CU40026 and FU209 share: a command prepares a byte, and a status register tells of it.
import type { Register } from "../bus.ts";
import type { Instruction } from "./model.ts";

export interface Readable {
  /** The byte that a command prepared. It stays readable, but counts as ready only once. */
  prepared: number;
  isPrepared: boolean;
}

const DATA_READY = 0x01;
const BUSY = 0x02;

export function prepare(state: Readable, byte: number): void {
  state.prepared = byte;
  state.isPrepared = true;
}

export const READS: Record<Register, Instruction<Readable>> = {
  cmd: {
    explain: () => "read the status: bit 0 data ready, bit 1 busy",
    run: (state, _, context) => context.isBusy() ? BUSY : state.isPrepared ? DATA_READY : 0,
  },
  data: {
    explain: () => "read the prepared byte",
    run(state) {
      state.isPrepared = false;
      return state.prepared;
    },
  },
};
