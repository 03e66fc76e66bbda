// The interpreter of Noritake's GU-7000 series.
// Not emulated: the busy line and the receive buffer, the B models' dot addressing, and the -79xx models' fonts.
import { hex } from "../../bus.ts";
import { FIRST_CODE } from "../../fonts/national_sets.ts";
import type { BitmapSize } from "../bitmap.ts";
import { type Context, type Controller, type Instruction, unknownInstruction } from "../model.ts";
import { allCommands, type Command, SETTLE_MS } from "./commands.ts";
import { romGlyph } from "./rom.ts";
import { powerOn, type State } from "./state.ts";
import { glassOf, tick } from "./view.ts";
import { characterColumns, slideMs, userGlyph, writeCharacter, writeDots } from "./writing.ts";

type Row = Instruction<State>;

const ESC = 0x1b;
const US = 0x1f;
/** After US, this takes a pair of bytes with it, whatever they are. */
const GROUP = 0x28;
/** Measured for a byte of an image, and assumed for all others. */
const BYTE_US = 152;
/** So many bytes 00 finish any command, and the module needs a rest after them. */
export const FLUSH_ZEROS = 1040;

/** How a command stands with one more byte. */
type Progress =
  | { readonly is: "prefix" | "unknown"; readonly command?: undefined }
  | { readonly is: "unfinished" | "bad" | "whole"; readonly command: Command; readonly values: number[] };

let byCode: Map<number, Command> | undefined;

function codeLength([first, second]: readonly number[]): number {
  if (first !== ESC && first !== US) return 1;
  return first === US && second === GROUP ? 4 : 2;
}

function sequenceWith({ sequence, sequenceLength }: State, byte: number): number[] {
  const bytes = [];
  for (let index = 0; index < sequenceLength; index++) bytes.push(sequence[index]);
  bytes.push(byte);
  return bytes;
}

/** No code starts with a zero, and so no two have the same key. */
const keyOf = (code: readonly number[]) => code.reduce((key, byte) => key * 256 + byte, 0);

function progress(state: State, byte: number): Progress {
  const bytes = sequenceWith(state, byte);
  let at = codeLength(bytes);
  if (bytes.length < at) return { is: "prefix" };
  byCode ??= new Map(allCommands().map((command) => [keyOf(command.code), command]));
  const command = byCode.get(keyOf(bytes.slice(0, at)));
  if (!command) return { is: "unknown" };
  const values: number[] = [];
  for (const argument of command.takes ?? []) {
    if (command.isWhole?.(values)) break;
    if (at + argument.bytes > bytes.length) return { is: "unfinished", command, values };
    const value = argument.bytes === 2 ? bytes[at] | bytes[at + 1] << 8 : bytes[at];
    if (!argument.accepts(value, values, state)) return { is: "bad", command, values };
    values.push(value);
    at += argument.bytes;
  }
  return { is: "whole", command, values };
}

const codeText = (state: State, byte: number) => sequenceWith(state, byte).map(hex).join(" ");

/** What every byte does besides its own work. */
function dataRow(
  { explain, busyMs, run }: Pick<Row, "explain" | "run"> & { busyMs?(state: State, byte: number): number },
): Row {
  return {
    explain,
    busyUs: (state, byte) => Math.max(BYTE_US, 1000 * (busyMs?.(state, byte) ?? 0)),
    // The module has a buffer, so a byte that comes sooner is no misuse.
    isBusyTimeAssumed: () => true,
    run(state, byte, context) {
      state.saver = null;
      state.zeros = byte === 0 && !isInCommand(state) ? state.zeros + 1 : 0;
      run(state, byte, context);
      noteCutShort(state, context);
    },
  };
}

export function isInCommand({ sequenceLength, image }: State): boolean {
  return sequenceLength > 0 || image !== null;
}

function noteCutShort(state: State, context: Context): void {
  if (isInCommand(state)) context.suspect("cut-short", "the input ends in the middle of a command");
  else context.dismiss("cut-short");
}

const COMMAND = dataRow({
  explain(state, byte) {
    const step = progress(state, byte);
    if (!step.command) {
      return step.is === "prefix" ? "a command follows" : `unknown command ${codeText(state, byte)}: ignored`;
    }
    const { name, detail } = step.command;
    if (step.is === "whole") return detail ? `${name}: ${detail(step.values)}` : name;
    return `${name}: ${step.is === "bad" ? "a bad argument, so it is abandoned" : "more follows"}`;
  },
  busyMs(state, byte) {
    const step = progress(state, byte);
    return step.is === "whole" ? step.command.busyMs?.(step.values, state) ?? 0 : 0;
  },
  run(state, byte, context) {
    const step = progress(state, byte);
    if (step.is === "prefix" || step.is === "unfinished") return void (state.sequence[state.sequenceLength++] = byte);
    if (step.is === "unknown") context.warn("unknown-command", `unknown command ${codeText(state, byte)}`);
    if (step.is === "bad") context.warn("address-range", `${step.command.name} has an argument out of range`);
    state.sequenceLength = 0;
    if (step.is === "whole") step.command.run(state, step.values, context);
  },
});

const ZERO = dataRow({
  explain: () => "nothing",
  busyMs: ({ zeros }) => zeros === FLUSH_ZEROS - 1 ? SETTLE_MS : 0,
  run() {},
});

const CHARACTER = dataRow({
  explain(state, code) {
    const what = userGlyph(state, code) ? `glyph ${hex(code)}` : `"${romGlyph(state.set, state.page, code).text}"`;
    return `write ${what} at dot ${state.x} of band ${state.y}`;
  },
  busyMs: (state, code) =>
    state.slideSpeed === 0 ? 0 : slideMs(state, characterColumns(state, code).length * state.magnifyX),
  run: writeCharacter,
});

/** Where the next byte of the image goes. */
export function imagePlace({ x, y, image, imageBytes }: State, index = imageBytes): [x: number, y: number] {
  return [x + Math.floor(index / image!.bands), y + index % image!.bands];
}

const IMAGE_BYTE = dataRow({
  explain: (state) => `image: 8 dots at dot ${imagePlace(state).join(" of band ")}`,
  run(state, byte) {
    writeDots(state, ...imagePlace(state), byte);
    state.imageBytes++;
    if (state.imageBytes === state.image!.width * state.image!.bands) state.image = null;
  },
});

const NO_REGISTER = unknownInstruction<State>("command");
const NO_READ: Row = { explain: () => "read: this module sends nothing", run: () => 0 };

export function createController(size: BitmapSize): Controller<State> {
  return {
    powerOn: () => powerOn(size),
    setBrightness: (state, percent) => void (state.brightness = percent),
    decode(state, cycle) {
      if (cycle.type === "read") return NO_READ;
      if (cycle.register === "cmd") return NO_REGISTER;
      if (state.image) return IMAGE_BYTE;
      if (state.sequenceLength > 0) return COMMAND;
      if (cycle.byte === 0) return ZERO;
      return cycle.byte >= FIRST_CODE ? CHARACTER : COMMAND;
    },
    tick,
    delaysUntil: ({ delay }) => delay?.endsAt,
    glass: glassOf,
  };
}
