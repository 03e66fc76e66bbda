// Serial backpacks for the HD44780-like modules, under LCDproc's names, and the PT6314's own serial mode.
// All of them take whole bytes, so a host's choice of bus width must not reach the module as it stands.
import { cmd, type Cycle, data } from "../bus.ts";
import { FUNCTION_SET, HOME } from "../models/hd44780/state.ts";
import { inPairs } from "./pairs.ts";
import type { Wire } from "./wire.ts";

const PREFIX = 0xfe;
const LOS_BACKLIGHT = 0xfd;
const PIC = { prefix: 0x11, escape: 0x12, firstText: 0x20 };
/** LCDd sends these where it means the escape. */
const PIC_MISTAKEN_ESCAPES = [0x00, 0x01];

export const WHOLE_BYTES = "reads, resets or a switch to the 4-bit bus";

export function isFunctionSet(byte: number): boolean {
  return byte >> 5 === FUNCTION_SET.code >> 5;
}

export function wholeByteCommand(byte: number): Cycle {
  return cmd(isFunctionSet(byte) ? byte | FUNCTION_SET.IF : byte);
}

/** Function Set must name the bus that the backpack is wired for, or it and the module fall out of step. */
export function commandOnBus(byte: number, busBits: 4 | 8): number | undefined {
  if (!isFunctionSet(byte)) return byte;
  if (!(byte & FUNCTION_SET.IF)) return undefined;
  return busBits === 4 ? byte & ~FUNCTION_SET.IF : byte;
}

function encodeCommand(prefix: number, byte: number, busBits: 4 | 8): number[] | undefined {
  const command = commandOnBus(byte, busBits);
  return command === undefined ? undefined : [prefix, command];
}

interface Quirks extends Partial<Pick<Wire, "baud" | "commandPauseMs">> {
  /** A second prefix, for the backlight. */
  readonly backlightPrefix?: number;
  /** Commands that the backpack keeps for the backlight. */
  readonly backlightCommands?: readonly number[];
  readonly alsoLacks?: string;
}

function prefixed(name: string, busBits: 4 | 8, quirks: Quirks = {}): Wire {
  const { backlightPrefix, backlightCommands = [], alsoLacks = "", ...timing } = quirks;
  const isPrefix = (byte: number) => byte === PREFIX || byte === backlightPrefix;
  return {
    name,
    baud: 9600,
    limits: `data FE, ${alsoLacks}${WHOLE_BYTES}`,
    startsInitialised: true,
    ...timing,
    encode(cycle) {
      if (cycle.type !== "write") return undefined;
      if (cycle.register === "data") return isPrefix(cycle.byte) ? undefined : [cycle.byte];
      return backlightCommands.includes(cycle.byte) ? undefined : encodeCommand(PREFIX, cycle.byte, busBits);
    },
    newReader: inPairs({
      isPrefix,
      decode(first, second) {
        if (!isPrefix(first)) return data(first);
        return first === backlightPrefix || backlightCommands.includes(second) ? null : wholeByteCommand(second);
      },
    }),
  };
}

const picanlcd: Wire = {
  name: "picanlcd",
  baud: 9600,
  limits: WHOLE_BYTES,
  startsInitialised: true,
  encode(cycle) {
    if (cycle.type !== "write") return undefined;
    if (cycle.register === "cmd") return encodeCommand(PIC.prefix, cycle.byte, 8);
    return cycle.byte < PIC.firstText ? [PIC.escape, cycle.byte] : [cycle.byte];
  },
  newReader: inPairs({
    isPrefix: (byte) => byte === PIC.prefix || byte === PIC.escape || PIC_MISTAKEN_ESCAPES.includes(byte),
    decode(first, second) {
      if (first === PIC.prefix) return wholeByteCommand(second);
      return data(this.isPrefix(first) ? second : first);
    },
  }),
};

/** The start byte: five high bits, R/W, RS and a low bit. */
const START = { mask: 0xf9, code: 0xf8, READ: 0x04, RS: 0x02 };

const pt6314: Wire = {
  name: "pt6314",
  baud: 9600,
  limits: "resets or a switch to the 4-bit bus",
  encode(cycle) {
    if (cycle.type === "reset") return undefined;
    const start = START.code | (cycle.register === "data" ? START.RS : 0);
    if (cycle.type === "read") return [start | START.READ, 0];
    return cycle.register === "data" ? [start, cycle.byte] : encodeCommand(start, cycle.byte, 8);
  },
  newReader: inPairs({
    isPrefix: (byte) => (byte & START.mask) === START.code,
    decode(first, second) {
      if (!this.isPrefix(first)) return undefined;
      if (first & START.READ) return { type: "read", register: first & START.RS ? "data" : "cmd" };
      return first & START.RS ? data(second) : wholeByteCommand(second);
    },
  }),
};

export const BACKPACK_WIRES: readonly Wire[] = [
  prefixed("lcdserializer", 8),
  prefixed("los-panel", 4, { backlightPrefix: LOS_BACKLIGHT, alsoLacks: "data FD, " }),
  prefixed("vdr-lcd", 4),
  prefixed("pertelian", 8, { backlightCommands: [HOME, HOME + 1], alsoLacks: "Home (02, 03), " }),
  prefixed("ezio", 4, { baud: 2400, commandPauseMs: 40 }),
  picanlcd,
  pt6314,
];
