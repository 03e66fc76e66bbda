import { type LineSettings, STANDARD_BAUDS } from "../wires/port_settings.ts";
import { ioctl, type Libc, STRUCT_BYTES } from "./libc.ts";
import { SYSTEM } from "./system.ts";

const FLAG_SETS = ["input", "output", "control", "local"] as const;
type FlagSet = typeof FLAG_SETS[number];

const TCSANOW = 0;
const TERMIOS2_OSPEED_WORD = 10;
/** Among the local flags. */
export const ECHO = 0x08;

/** The settings of a terminal or a serial port: a `struct termios`. */
export class Modes {
  readonly #words = new Uint32Array(STRUCT_BYTES / 4);
  /** False if the descriptor is no terminal. */
  readonly exist: boolean;

  /** Reads them as they are now. */
  constructor(private readonly c: Libc, private readonly descriptor: number) {
    this.exist = c.tcgetattr(descriptor, this.#words) === 0;
  }

  flags(set: FlagSet): number {
    return this.#words[FLAG_SETS.indexOf(set) * SYSTEM.termiosFlagWords];
  }

  with(set: FlagSet, flags: number): this {
    this.#words[FLAG_SETS.indexOf(set) * SYSTEM.termiosFlagWords] |= flags;
    return this;
  }

  without(set: FlagSet, flags: number): this {
    this.#words[FLAG_SETS.indexOf(set) * SYSTEM.termiosFlagWords] &= ~flags;
    return this;
  }

  withBaud(baud: number): this {
    this.c.cfsetspeed(this.#words, baud);
    return this;
  }

  /** Nothing if it is no standard speed. */
  get baud(): number | undefined {
    if (!SYSTEM.TCGETS2) return STANDARD_BAUDS.find((baud) => this.hasBaud(baud));
    // A speed that was set as BOTHER has no code, and shows only here.
    const termios2 = new Uint32Array(STRUCT_BYTES / 4);
    ioctl(this.descriptor, SYSTEM.TCGETS2, new Uint8Array(termios2.buffer));
    return STANDARD_BAUDS.find((baud) => baud === termios2[TERMIOS2_OSPEED_WORD]);
  }

  withLine({ baud, stopBits, hasRtsCts }: LineSettings): this {
    const flags = (stopBits === 2 ? SYSTEM.CSTOPB : 0) | (hasRtsCts ? SYSTEM.CRTSCTS : 0);
    return this.withBaud(baud).without("control", SYSTEM.CSTOPB | SYSTEM.CRTSCTS).with("control", flags);
  }

  /** Systems have codes of their own for speeds, but each can turn a speed into its code. */
  hasBaud(baud: number): boolean {
    const other = this.#words.slice();
    return this.c.cfsetspeed(other, baud) === 0 && this.c.cfgetospeed(other) === this.c.cfgetospeed(this.#words);
  }

  raw(): this {
    this.c.cfmakeraw(this.#words);
    return this;
  }

  apply(): void {
    this.c.tcsetattr(this.descriptor, TCSANOW, this.#words);
  }
}
