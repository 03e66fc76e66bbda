// The PCF8574 backpack of the common boards. A byte is the state of its eight pins, and the module's bus has four bits:
//
//   P7 P6 P5 P4 P3        P2 P1 P0
//   D7 D6 D5 D4 backlight E  RW RS
//
// As with the other backpacks, the emulator sees whole bytes, and the bus's width is the wire's own business.
import { type Cycle, data } from "../bus.ts";
import { FUNCTION_SET } from "../models/hd44780/state.ts";
import { commandOnBus, isFunctionSet, WHOLE_BYTES, wholeByteCommand } from "./backpacks.ts";
import type { Wire, WireReader } from "./wire.ts";

const PIN = { RS: 0x01, RW: 0x02, E: 0x04, backlight: 0x08, data: 0xf0 };
const EIGHT_BIT = FUNCTION_SET.code | FUNCTION_SET.IF;
/** The first nibble of the opening may complete any command. */
const OPENING_PAUSE_MS = 5;

export const USUAL_ADDRESS = 0x27;

/** 20 to 27, or 38 to 3F for the PCF8574A. At any other address these bytes could harm another kind of chip. */
export function isBackpackAddress(address: number): boolean {
  return [0x20, 0x38].includes(address & ~0x07);
}

/** E is low, so the module takes no notice. A VFD ignores the backlight's pin. */
export const RESTING_PINS = PIN.backlight;

/** The module takes a nibble when E falls. */
function strobe(pins: number): number[] {
  const resting = pins & ~PIN.E | RESTING_PINS;
  return [resting, resting | PIN.E, resting];
}

class PinReader implements WireReader {
  /** The pins start high, so the first byte ends a read that nobody meant. */
  #pins?: number;
  #isFourBit = false;
  /** The pins as they were for the first half of a byte. */
  #firstHalf?: number;

  read(byte: number): Cycle | null {
    const pins = this.#pins ?? 0;
    this.#pins = byte;
    if (!(pins & PIN.E) || byte & PIN.E) return null;
    const first = this.#firstHalf;
    this.#firstHalf = this.#isFourBit && first === undefined ? pins : undefined;
    if (this.#firstHalf !== undefined) return null;
    if (pins & PIN.RW) return { type: "read", register: pins & PIN.RS ? "data" : "cmd" };
    const value = first === undefined ? pins & PIN.data : first & PIN.data | pins >> 4;
    if (pins & PIN.RS) return data(value);
    if (isFunctionSet(value)) this.#isFourBit = !(value & FUNCTION_SET.IF);
    // RPLCD sends its opening nibbles as whole bytes, whose first halves are command 00.
    return value === 0 && first === undefined ? null : wholeByteCommand(value);
  }

  get unfinished(): number[] {
    const halves = !this.#isFourBit
      ? [EIGHT_BIT, FUNCTION_SET.N << 4]
      : this.#firstHalf === undefined
      ? []
      : [this.#firstHalf];
    return [...halves.flatMap(strobe), ...(this.#pins ?? 0) & PIN.E ? [this.#pins!] : []];
  }

  get cutShort(): string | undefined {
    return this.#firstHalf === undefined ? undefined : "the input ends between the two halves of a byte";
  }
}

export const pcf8574: Wire = {
  name: "pcf8574",
  baud: 115_200,
  limits: WHOLE_BYTES,
  opening: [EIGHT_BIT, EIGHT_BIT, EIGHT_BIT, FUNCTION_SET.code].map((nibble) => ({
    bytes: strobe(nibble),
    pauseMs: OPENING_PAUSE_MS,
  })),
  encode(cycle) {
    if (cycle.type !== "write") return undefined;
    const [byte, register] = cycle.register === "data" ? [cycle.byte, PIN.RS] : [commandOnBus(cycle.byte, 4), 0];
    return byte === undefined ? undefined : [byte, byte << 4].flatMap((half) => strobe(half & PIN.data | register));
  },
  newReader: () => new PinReader(),
};
