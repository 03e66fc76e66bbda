import type { Cycle } from "../bus.ts";

/** Bytes to send without a break, and how long the line must then rest. */
export interface Burst {
  readonly bytes: number[];
  pauseMs: number;
}

/** Reads one stream of a wire's bytes. */
export interface WireReader {
  /** The cycle that a byte completes, `null` if it completes none, or nothing if it is invalid. */
  read(byte: number): Cycle | null | undefined;
  /** What takes the far end from the wire's opening to where this stream has left it. */
  readonly unfinished: readonly number[];
  /** What is wrong if the stream ends here. */
  readonly cutShort?: string;
}

/** A way to carry bus cycles as bytes. */
export interface Wire {
  readonly name: string;
  readonly baud: number;
  /** What it cannot carry, for error messages. */
  readonly limits: string;
  /** Whether a backpack has initialised the module before the first byte. */
  readonly startsInitialised?: boolean;
  /** Time to leave after a command's prefix, and again after the command. */
  readonly commandPauseMs?: number;
  /** A byte that means nothing, where the wire has one. It fills busy time more exactly than a timer can. */
  readonly filler?: number;
  /** Time for a board that restarts whenever its port is opened. */
  readonly bootMs?: number;
  /** The bytes of a cycle, or nothing if it cannot be carried. */
  encode(cycle: Cycle): readonly number[] | undefined;
  /** Brings the far end into step from any state. */
  readonly opening?: readonly Burst[];
  /** `onLoss` hears of a sequence that another has cut off. */
  newReader(onLoss: (message: string) => void): WireReader;
}
