import type { Cycle } from "../bus.ts";
import type { DriveOptions, Warning } from "../models/emulator.ts";
import type { Glass } from "../models/glass.ts";

/** One moment of a script. */
export interface Step {
  /** In milliseconds from the start of the call. */
  readonly ms: number;
  /** What the module shows from then on. */
  readonly glass: Glass;
  /** What to send to a real module then, for it to show the same. */
  readonly cycles: Cycle[];
}

/** What a script may use. An `Encoder` will do for `carries` alone. */
export interface PlayerOptions extends DriveOptions {
  /** Gives the bytes of a file that `image`, `icon` or `video` names. Without it those reject. */
  readonly readFile?: (path: string) => Uint8Array | Promise<Uint8Array>;
  /** Called once for each thing that `vfd run` would warn of, such as a row that the module lacks. */
  readonly onWarning?: (warning: Pick<Warning, "message">) => void;
}
