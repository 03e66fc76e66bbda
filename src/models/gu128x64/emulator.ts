// The GU128X64-800A, datasheet sections 8 and 9.
// Not emulated: pin and SPI timing, the frame pulse, and character mode, for which this version has no font.
import { hex } from "../../bus.ts";
import { BAND_HEIGHT, newBitmap } from "../bitmap.ts";
import { type Context, type Controller, type Instruction, unknownInstruction } from "../model.ts";

export const WIDTH = 128;
const HEIGHT = 64;
export const SIZE = { width: WIDTH, height: HEIGHT };
export const BANDS = HEIGHT / BAND_HEIGHT;
const LAYER_BYTES = WIDTH * BANDS;
export const GRAM_BANDS = 2 * BANDS;
const GRAM_HEIGHT = 2 * HEIGHT;
export const AREAS = 8;
export const ALL_GRAPHIC = 0xff;
export const BRIGHTNESS_STEPS = [100, 94, 87, 81, 75, 69, 62, 56, 50, 44, 37, 31, 25, 19, 12, 6];

/** Command codes, and their bits under the datasheet's names. */
export const ON_OFF = { code: 0x20, L1: 0x08, L0: 0x04, GS: 0x40, GRV: 0x10, AND: 0x08, EXOR: 0x04 };
export const BRIGHTNESS = 0x40;
export const CLEAR = { code: 0x52, G1C: 0x08, G0C: 0x04, HM: 0x01 };
export const Y_ADDRESS = 0x60;
export const AREA_SET = 0x62;
export const X_ADDRESS = 0x64;
export const HORIZONTAL_SHIFT = 0x70;
export const ADDRESS_MODE = { code: 0x80, IGX: 0x04, IGY: 0x02 };
export const VERTICAL_SHIFT = { code: 0xb0, UD: 0x08, BY_8: 0x02, BY_1: 0x04, BY_2: 0x06 };
const ADDRESS_READ = 0xd4;

const AREA_WIDTH = WIDTH / AREAS;
/** Drivers that work on real modules set areas this far. */
const LAST_TOLERATED_AREA = 14;

export interface State {
  gram: Uint8Array;
  /** For each column of blocks, a bit for each band that is assigned to GRAM. */
  areas: Uint8Array;
  x: number;
  y: number;
  /** The IGX and IGY bits. */
  increments: number;
  startX: number;
  startY: number;
  /** The L1 and L0 bits. */
  layers: number;
  /** The GS, GRV, AND and EXOR bits. */
  mode: number;
  brightnessStep: number;
  /** The bytes so far of a command that is not complete. */
  pending: number[];
  /** What command reads have yet to return after Address Read. */
  unread: number[];
}

type Row = Instruction<State>;

function isAllGraphic({ areas }: State): boolean {
  for (let area = 0; area < AREAS; area++) if (areas[area] !== ALL_GRAPHIC) return false;
  return true;
}

/** A row of the command table: it applies where `byte & mask` is `code`. */
interface Command extends Row {
  readonly code: number;
  readonly mask: number;
  readonly argument?: Row;
}

/** Section 9.11. GRAM is undefined on a real module, and blank here. */
function powerOn(): State {
  return {
    gram: new Uint8Array(WIDTH * GRAM_BANDS),
    areas: new Uint8Array(AREAS),
    x: 0,
    y: 0,
    increments: 0,
    startX: 0,
    startY: 0,
    layers: ON_OFF.L0,
    mode: 0,
    brightnessStep: 0,
    pending: [],
    unread: [],
  };
}

function finish(state: State, context: Context): void {
  state.pending = [];
  context.dismiss("cut-short");
}

/** A command whose second byte also travels as a command. */
function withArgument(code: number, mask: number, name: string, argument: Row): Command {
  return {
    code,
    mask,
    explain: () => name,
    run(state, byte, context) {
      state.pending = [byte];
      context.suspect("cut-short", `the input ends inside the command ${hex(byte)} (${name})`);
    },
    argument: {
      explain: argument.explain,
      run(state, byte, context) {
        argument.run(state, byte, context);
        if (state.pending.length === 1) finish(state, context);
      },
    },
  };
}

function column(field: "x" | "startX", name: string): Row {
  return {
    explain: (_, byte) => `${name} ${byte % WIDTH}`,
    run(state, byte, context) {
      if (byte >= WIDTH) context.warn("address-range", `${name} ${hex(byte)} is out of range (00 to 7F)`);
      state[field] = byte % WIDTH;
    },
  };
}

function shiftDots(byte: number): number {
  const dots = [0, 8, 1, 2][(byte & VERTICAL_SHIFT.BY_2) >> 1];
  return byte & VERTICAL_SHIFT.UD ? dots : -dots;
}

function flags(byte: number, names: Record<string, number>): string {
  return Object.keys(names).filter((name) => byte & names[name]).join(", ") || "none";
}

/** Section 9.1. X Address Set is 64, as section 9.6.1 has it; the summary table is wrong. */
const COMMANDS: Command[] = [
  withArgument(ON_OFF.code, 0xf0, "display on/off", {
    explain: ({ pending }, byte) =>
      `display ${byte & ON_OFF.GS ? "on" : "off"}; layers: ${flags(pending[0], { 0: ON_OFF.L0, 1: ON_OFF.L1 })}; ` +
      `effects: ${flags(byte, { reverse: ON_OFF.GRV, AND: ON_OFF.AND, EXOR: ON_OFF.EXOR })}`,
    run(state, byte, context) {
      state.layers = state.pending[0] & (ON_OFF.L0 | ON_OFF.L1);
      state.mode = byte & (ON_OFF.GS | ON_OFF.GRV | ON_OFF.AND | ON_OFF.EXOR);
      if (isOn(state)) context.dismiss("display-off");
    },
  }),
  {
    code: BRIGHTNESS,
    mask: 0xf0,
    explain: (_, byte) => `set brightness ${BRIGHTNESS_STEPS[byte - BRIGHTNESS]}%`,
    run: (state, byte) => void (state.brightnessStep = byte - BRIGHTNESS),
  },
  {
    code: CLEAR.code,
    mask: 0xf2,
    explain: (_, byte) => `display clear: ${flags(byte, { "area 0": CLEAR.G0C, "area 1": CLEAR.G1C, home: CLEAR.HM })}`,
    busyUs: () => 1000,
    run(state, byte) {
      if (byte & CLEAR.G0C) state.gram.fill(0, 0, LAYER_BYTES);
      if (byte & CLEAR.G1C) state.gram.fill(0, LAYER_BYTES);
      if (byte & CLEAR.HM) {
        state.x =
          state.y =
          state.startX =
          state.startY =
            0;
      }
    },
  },
  withArgument(Y_ADDRESS, 0xfe, "set the Y address", {
    explain: (_, byte) => `Y address ${byte % GRAM_BANDS}`,
    run: (state, byte) => void (state.y = byte % GRAM_BANDS),
  }),
  withArgument(AREA_SET, 0xff, "display area set", {
    explain: (_, byte) => `area ${byte % AREAS}`,
    run(state, byte, context) {
      if (byte > LAST_TOLERATED_AREA) context.warn("address-range", `area ${hex(byte)} is out of range (00 to 07)`);
      state.pending.push(byte % AREAS);
    },
  }),
  withArgument(X_ADDRESS, 0xfe, "set the X address", column("x", "X address")),
  withArgument(HORIZONTAL_SHIFT, 0xf0, "horizontal shift", column("startX", "start column")),
  {
    code: ADDRESS_MODE.code,
    mask: 0xf0,
    explain: (_, byte) => `address mode, increments: ${flags(byte, { X: ADDRESS_MODE.IGX, Y: ADDRESS_MODE.IGY })}`,
    run: (state, byte) => void (state.increments = byte & (ADDRESS_MODE.IGX | ADDRESS_MODE.IGY)),
  },
  {
    code: VERTICAL_SHIFT.code,
    mask: 0xf0,
    explain: (_, byte) => `vertical shift: ${byte & VERTICAL_SHIFT.UD ? "up" : "down"} by ${Math.abs(shiftDots(byte))}`,
    run: (state, byte) => void (state.startY = (state.startY + shiftDots(byte) + GRAM_HEIGHT) % GRAM_HEIGHT),
  },
  {
    code: ADDRESS_READ,
    mask: 0xfc,
    explain: () => "address read: the vertical, then the horizontal start position",
    run: (state) => void (state.unread = [state.startY, state.startX]),
  },
  // Not in the datasheet, but drivers that work on real modules send it.
  { code: 0x00, mask: 0xff, explain: () => "no operation", run() {} },
];

const UNKNOWN = unknownInstruction<State>("command");
const BY_FIRST_BYTE = Array.from(
  { length: 256 },
  (_, byte) => COMMANDS.find(({ code, mask }) => (byte & mask) === code),
);

const AREA_BLOCKS: Row = {
  explain: ({ pending }, byte) => `area ${pending[1]}: ${byte === ALL_GRAPHIC ? "all" : "not all"} blocks graphic`,
  run(state, byte, context) {
    state.areas[state.pending[1]] = byte;
    finish(state, context);
    if (isAllGraphic(state)) context.dismiss("area-unset");
  },
};

const WRITE_DOTS: Row = {
  explain: ({ x, y }) => `write eight dots at X ${x}, Y ${y}`,
  run(state, byte, context) {
    state.gram[state.y * WIDTH + state.x] = byte;
    if (byte !== 0 && !isOn(state)) {
      context.suspect("display-off", "dots were written to a display that stays off (command 24 40 is on)");
    }
    if (byte !== 0 && !isAllGraphic(state)) {
      context.suspect("area-unset", "a graphic area was never initialised and stays dark (cmd 62 0n, then data FF)");
    }
    if (state.increments & ADDRESS_MODE.IGX) state.x = (state.x + 1) % WIDTH;
    if (state.increments & ADDRESS_MODE.IGY) state.y = (state.y + 1) % GRAM_BANDS;
  },
};

const READ_ADDRESS: Row = {
  explain: ({ unread }) => ["read: nothing to return", "read the start column", "read the start row"][unread.length],
  run: (state) => state.unread.shift() ?? 0,
};

const READ_DATA: Row = {
  explain: () => "read data: this module has no such cycle",
  run: (_, __, context) => context.warn("unknown-command", "this module's data register cannot be read"),
};

/** A byte on the wrong register drops the unfinished command and acts on its own. */
function interrupting(row: Row): Row {
  return {
    ...row,
    run(state, byte, context) {
      context.warn("cut-short", `the command ${hex(state.pending[0])} was cut short by a byte for the other register`);
      finish(state, context);
      row.run(state, byte, context);
    },
  };
}

/** AND and EXOR merge both layers whatever L0 and L1 say: the table of section 9.2. */
function isOn({ mode, layers }: State): boolean {
  return Boolean(mode & ON_OFF.GS && (layers || mode & (ON_OFF.AND | ON_OFF.EXOR)));
}

/** Eight dots of GRAM from any row down. */
function gramByte({ gram }: State, x: number, top: number): number {
  const band = top >> 3;
  const upper = gram[band % GRAM_BANDS * WIDTH + x];
  const lower = gram[(band + 1) % GRAM_BANDS * WIDTH + x];
  return (upper | lower << BAND_HEIGHT) >> (top & 7) & 0xff;
}

function merge({ mode, layers }: State, layer0: number, layer1: number): number {
  if (mode & ON_OFF.AND) return layer0 & layer1;
  if (mode & ON_OFF.EXOR) return layer0 ^ layer1;
  return (layers & ON_OFF.L0 ? layer0 : 0) | (layers & ON_OFF.L1 ? layer1 : 0);
}

function visibleDots(state: State): Uint8Array {
  const bitmap = newBitmap(SIZE).bytes;
  if (!isOn(state)) return bitmap;
  const reverse = state.mode & ON_OFF.GRV ? 0xff : 0;
  for (let band = 0; band < BANDS; band++) {
    const top = state.startY + band * BAND_HEIGHT;
    for (let x = 0; x < WIDTH; x++) {
      if (!(state.areas[Math.floor(x / AREA_WIDTH)] >> band & 1)) continue;
      const gramX = (state.startX + x) % WIDTH;
      const merged = merge(state, gramByte(state, gramX, top), gramByte(state, gramX, top + HEIGHT));
      bitmap[band * WIDTH + x] = merged ^ reverse;
    }
  }
  return bitmap;
}

export const controller: Controller<State> = {
  powerOn,
  setBrightness: (state, percent) => void (state.brightnessStep = BRIGHTNESS_STEPS.indexOf(percent)),
  decode({ pending }, cycle) {
    if (cycle.type === "read") return cycle.register === "cmd" ? READ_ADDRESS : READ_DATA;
    if (cycle.register === "data") {
      return pending.length === 0 ? WRITE_DOTS : pending.length === 2 ? AREA_BLOCKS : interrupting(WRITE_DOTS);
    }
    if (pending.length === 1) return BY_FIRST_BYTE[pending[0]]!.argument!;
    const command = BY_FIRST_BYTE[cycle.byte] ?? UNKNOWN;
    return pending.length === 0 ? command : interrupting(command);
  },
  glass: (state) => ({
    on: isOn(state),
    brightness: BRIGHTNESS_STEPS[state.brightnessStep],
    cursor: null,
    cells: [],
    bitmap: visibleDots(state),
  }),
};
