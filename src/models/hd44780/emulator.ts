// The HD44780-like controller of the 16x2 modules and their siblings: CU16029 datasheet section 7, M0216 section 6.
// Not emulated: pin timing, and the difference between the i80 and M68 buses.
import { hex, type Register } from "../../bus.ts";
import { CELL_HEIGHT } from "../../fonts/dots.ts";
import { type Controller, type Instruction, unknownInstruction } from "../model.ts";
import {
  addressOf,
  BRIGHTNESS_STEPS,
  CG_ADDRESS,
  type Chip,
  counterAddress,
  CURSORS,
  DD_ADDRESS,
  DD_RAM_SIZE,
  DISPLAY,
  ENTRY_MODE,
  FUNCTION_SET,
  glassOf,
  indexOf,
  LINE_SIZE,
  powerOn,
  selectedRam,
  SHIFT,
  slotOf,
  SPACE,
  type State,
} from "./state.ts";

type Row = Instruction<State>;

const CLEAR_US = 2300;
const BUSY_FLAG = 0x80;

function point(state: State, counter: number, inCgRam: boolean): void {
  state.inCgRam = inCgRam;
  const ram = selectedRam(state);
  state.counter = (counter + ram.length) % ram.length;
  state.dataRegister = ram[state.counter];
}

function direction(state: State): number {
  return state.increments ? 1 : -1;
}

function shiftLeft(state: State, cells: number): void {
  state.shift = (state.shift + cells + DD_RAM_SIZE) % DD_RAM_SIZE;
}

function home(state: State): void {
  state.shift = 0;
  point(state, 0, false);
}

function describeDdIndex({ rows, columns }: Chip, state: State, index: number): string {
  const lineSize = state.twoLines ? LINE_SIZE : DD_RAM_SIZE;
  const line = Math.floor(index / lineSize);
  const place = index % lineSize;
  return rows > 2 && place >= columns
    ? `row ${line + 3}, column ${place - columns + 1}`
    : `row ${line + 1}, column ${place + 1}`;
}

function describeCgIndex(index: number): string {
  return `glyph ${Math.floor(index / CELL_HEIGHT)}, row ${index % CELL_HEIGHT + 1}`;
}

function describeBrightness(byte: number): string {
  return `brightness ${BRIGHTNESS_STEPS[byte & FUNCTION_SET.BR]}%`;
}

/** The instruction table, indexed by the number of the highest bit set, from 1. */
function instructions(chip: Chip): Row[] {
  const setsBrightness = chip.brightnessIn === "function-set";
  return [unknownInstruction("command"), {
    explain: () => "display clear",
    busyUs: () => CLEAR_US,
    isBusyTimeAssumed: () => !chip.statesClearTime,
    run(state) {
      state.ddRam.fill(SPACE);
      state.increments = true;
      home(state);
    },
  }, {
    explain: () => "cursor home",
    run: home,
  }, {
    explain: (_, byte) =>
      `entry mode set: ${byte & ENTRY_MODE.ID ? "increment" : "decrement"}, ` +
      `${byte & ENTRY_MODE.S ? "display" : "cursor"} shifts`,
    run(state, byte) {
      state.increments = Boolean(byte & ENTRY_MODE.ID);
      state.shiftsOnWrite = Boolean(byte & ENTRY_MODE.S);
    },
  }, {
    explain: (_, byte) =>
      `display ${byte & DISPLAY.D ? "on" : "off"}, cursor ${byte & DISPLAY.C ? "on" : "off"}, ` +
      `blink ${byte & DISPLAY.B ? "on" : "off"}`,
    run(state, byte, context) {
      state.on = Boolean(byte & DISPLAY.D);
      state.cursor = CURSORS[byte & (DISPLAY.C | DISPLAY.B)];
      if (state.on) context.dismiss("display-off");
    },
  }, {
    explain: (_, byte) => `shift the ${byte & SHIFT.SC ? "display" : "cursor"} ${byte & SHIFT.RL ? "right" : "left"}`,
    run(state, byte) {
      const step = byte & SHIFT.RL ? 1 : -1;
      if (byte & SHIFT.SC) shiftLeft(state, -step);
      else point(state, state.counter + step, state.inCgRam);
    },
  }, {
    explain: (_, byte) =>
      `function set: ${byte & FUNCTION_SET.IF ? 8 : 4}-bit bus` +
      (chip.hasOneLineMode ? `, ${byte & FUNCTION_SET.N ? "two lines" : "one line"}` : "") +
      (setsBrightness ? `, ${describeBrightness(byte)}` : ""),
    run(state, byte) {
      const address = counterAddress(state);
      state.fourBit = !(byte & FUNCTION_SET.IF);
      if (chip.hasOneLineMode) state.twoLines = Boolean(byte & FUNCTION_SET.N);
      if (!state.inCgRam) state.counter = indexOf(state, address);
      if (setsBrightness) state.brightnessStep = byte & FUNCTION_SET.BR;
      else state.awaitsBrightness = true;
    },
  }, {
    explain: (_, byte) => `set CG RAM address: ${describeCgIndex(byte - CG_ADDRESS)}`,
    run: (state, byte) => point(state, byte - CG_ADDRESS, true),
  }, {
    explain: (state, byte) => `set DD RAM address: ${describeDdIndex(chip, state, indexOf(state, byte - DD_ADDRESS))}`,
    run(state, byte, context) {
      const address = byte - DD_ADDRESS;
      point(state, indexOf(state, address), false);
      if (addressOf(state, state.counter) !== address) {
        context.warn("address-range", `DD RAM address ${hex(address)} is out of range`);
      }
    },
  }];
}

/** Any command after Function Set cancels the brightness byte. */
function endingBrightness(row: Row): Row {
  return {
    ...row,
    run(state, byte, context) {
      state.awaitsBrightness = false;
      row.run(state, byte, context);
    },
  };
}

const SET_BRIGHTNESS: Row = {
  explain: (_, byte) => `set ${describeBrightness(byte)}`,
  run(state, byte) {
    state.brightnessStep = byte & FUNCTION_SET.BR;
    state.awaitsBrightness = false;
  },
};

function writeData(chip: Chip): Row {
  return {
    explain(state, byte) {
      if (state.inCgRam) return `write CG RAM: ${describeCgIndex(state.counter)}`;
      const slot = slotOf(byte);
      const character = slot === undefined ? `"${chip.charset.glyph(byte).text}"` : `glyph ${slot}`;
      return `write ${character} at ${describeDdIndex(chip, state, state.counter)}`;
    },
    run(state, byte, context) {
      const ram = selectedRam(state);
      ram[state.counter] = state.dataRegister = byte;
      state.counter = (state.counter + direction(state) + ram.length) % ram.length;
      if (state.inCgRam) return;
      if (state.shiftsOnWrite) shiftLeft(state, direction(state));
      if (!state.on) context.suspect("display-off", "text was written to a display that stays off (command 0C is on)");
    },
  };
}

const READ_DATA: Row = {
  explain: (state) => `read ${state.inCgRam ? "CG" : "DD"} RAM`,
  run(state) {
    const byte = state.dataRegister;
    point(state, state.counter + direction(state), state.inCgRam);
    return byte;
  },
};

function readStatus(chip: Chip): Row {
  return {
    explain: () => "read the busy flag and address",
    run: (state, _, context) => counterAddress(state) | (chip.hasBusyFlag && context.isBusy() ? BUSY_FLAG : 0),
  };
}

const CUT_SHORT = "the input ends between the two halves of a byte on the 4-bit bus";

const WRITE_HIGH_HALF: Row = {
  explain: () => "high half of a byte",
  run(state, byte, context) {
    state.halfByte = byte & 0xf0;
    context.suspect("cut-short", CUT_SHORT);
  },
};

/** Completes a byte on the 4-bit bus and hands it to the row that it selects. */
function writeLowHalf(rowFor: (state: State, byte: number) => Row): Row {
  const join = (state: State, low: number) => state.halfByte! & 0xf0 | low >> 4;
  return {
    explain(state, low) {
      const byte = join(state, low);
      return `low half of ${hex(byte)}, ${rowFor(state, byte).explain(state, byte)}`;
    },
    busyUs: (state, low) => rowFor(state, join(state, low)).busyUs?.(state, join(state, low)) ?? 0,
    isBusyTimeAssumed: (state, low) =>
      rowFor(state, join(state, low)).isBusyTimeAssumed?.(state, join(state, low)) ?? false,
    run(state, low, context) {
      const byte = join(state, low);
      state.halfByte = null;
      context.dismiss("cut-short");
      rowFor(state, byte).run(state, byte, context);
    },
  };
}

function readHalf(row: Row): Row {
  return {
    explain: (state) => `${row.explain(state, 0)}: ${state.halfByte === null ? "high" : "low"} half`,
    run(state, _, context) {
      const byte = state.halfByte;
      state.halfByte = byte === null ? row.run(state, 0, context) ?? 0 : null;
      if (byte === null) context.suspect("cut-short", CUT_SHORT);
      else context.dismiss("cut-short");
      return (byte === null ? state.halfByte! : byte << 4) & 0xf0;
    },
  };
}

export function createController(chip: Chip): Controller<State> {
  const commands = instructions(chip).map(endingBrightness);
  const character = writeData(chip);
  const writes: Record<Register, (state: State, byte: number) => Row> = {
    cmd: (_, byte) => commands[32 - Math.clz32(byte)],
    data: (state) => state.awaitsBrightness ? SET_BRIGHTNESS : character,
  };
  const reads = { cmd: readStatus(chip), data: READ_DATA };
  const lowHalves = { cmd: writeLowHalf(writes.cmd), data: writeLowHalf(writes.data) };
  const halfReads = { cmd: readHalf(reads.cmd), data: readHalf(reads.data) };
  return {
    powerOn,
    setBrightness: (state, percent) => void (state.brightnessStep = BRIGHTNESS_STEPS.indexOf(percent)),
    decode(state, cycle) {
      if (cycle.type === "read") return (state.fourBit ? halfReads : reads)[cycle.register];
      if (!state.fourBit) return writes[cycle.register](state, cycle.byte);
      return state.halfByte === null ? WRITE_HIGH_HALF : lowHalves[cycle.register];
    },
    glass: (state) => glassOf(state, chip),
  };
}
