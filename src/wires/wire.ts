import type { Cycle } from "../bus.ts";

/** A way to carry bus cycles over a serial line. */
export interface Wire {
  readonly name: string;
  readonly baud: number;
  /** What it cannot carry, for error messages. */
  readonly limits: string;
  /** Whether a backpack has initialised the module before the first byte. */
  readonly startsInitialised?: boolean;
  /** Time to leave after each command. */
  readonly commandPauseMs?: number;
  /** A byte that means nothing, where the wire has one. It fills busy time more exactly than a timer can. */
  readonly filler?: number;
  /** Time for a board that restarts whenever its port is opened. */
  readonly bootMs?: number;
  /** The bytes of a cycle, or nothing if it cannot be carried. */
  encode(cycle: Cycle): readonly number[] | undefined;
  /** Whether a byte that starts a sequence needs a second. No sequence is longer than two. */
  isPrefix(byte: number): boolean;
  /** Set if a prefix can never be a second byte, so that one in that place starts afresh. */
  readonly resynchronises?: boolean;
  /** The cycle of a sequence, `null` if it is meant for something else than the module, or nothing if it is invalid. */
  decode(first: number, second: number): Cycle | null | undefined;
}
