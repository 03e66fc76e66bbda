// The interpreter of a 20x2 till display, for either command set.
// Parsed and explained, but not emulated: macros, the self test, the EEPROM, annunciators, DTR and set-up.
import { hex } from "../../bus.ts";
import { type Controller, type Instruction, unknownInstruction } from "../model.ts";
import { bytesOfCode, type CommandSet } from "./codes.ts";
import { write } from "./cursor.ts";
import { type Effect, type EffectName, EFFECTS } from "./effects.ts";
import { cellOf, glassOf, powerOn, SELECT, SPACE, type State, tick } from "./state.ts";

type Row = Instruction<State>;

/** A byte leads to an effect, or to the bytes that may follow it. */
type CodeTree = Map<number, Effect | CodeTree>;

/** ESC and US always take a byte with them, even in the set that has no use for US. */
const PREFIXES = [0x1b, 0x1f];

/** How a command stands with one more byte. */
type Progress =
  | { readonly is: "unknown" | "prefix"; readonly effect?: undefined }
  | { readonly is: "unfinished" | "bad" | "whole"; readonly effect: Effect; readonly args: Uint8Array };

function treeOf({ codes }: CommandSet): CodeTree {
  const root: CodeTree = new Map(PREFIXES.map((prefix) => [prefix, new Map()]));
  for (const [name, ownCodes] of Object.entries(codes)) {
    for (const bytes of ownCodes.map(bytesOfCode)) {
      const last = bytes.pop()!;
      const branch = (tree: CodeTree, byte: number) =>
        (tree.get(byte) ?? tree.set(byte, new Map()).get(byte)) as CodeTree;
      bytes.reduce(branch, root).set(last, EFFECTS[name as EffectName]);
    }
  }
  return root;
}

/** With only the printer selected, all but this passes by. */
const PASSING_TREE: CodeTree = new Map([[0x1b, new Map([[0x3d, EFFECTS.select]])]]);

function commandRow(commands: CommandSet): Row {
  let ownTree: CodeTree | undefined;
  const isPassing = (state: State) => state.selected === SELECT.printer;
  const isIgnored = (state: State, effect: Effect) => state.stringRow !== null && !effect.worksInStringMode;

  function progress(state: State, byte: number): Progress {
    const { sequence, sequenceLength } = state;
    sequence[sequenceLength] = byte;
    let node: Effect | CodeTree | undefined = isPassing(state) ? PASSING_TREE : ownTree ??= treeOf(commands);
    let at = 0;
    while (node instanceof Map && at <= sequenceLength) node = node.get(sequence[at++]);
    if (!node || node instanceof Map) return { is: node ? "prefix" : "unknown" };
    const args = sequence.subarray(at, sequenceLength + 1);
    const { takes = 0 } = node;
    const isUnfinished = sequenceLength + 1 - at < (typeof takes === "number" ? takes : takes(args));
    return {
      is: isUnfinished ? "unfinished" : node.accepts?.(args, commands) ?? true ? "whole" : "bad",
      effect: node,
      args,
    };
  }

  const codeOf = (state: State) => [...state.sequence.subarray(0, state.sequenceLength + 1)].map(hex).join(" ");

  return {
    explain(state, byte) {
      const step = progress(state, byte);
      if (step.is === "unknown" && isPassing(state)) return "passes to the printer";
      if (!step.effect) return step.is === "prefix" ? "a command follows" : `unknown command ${codeOf(state)}: ignored`;
      const { name, detail, run } = step.effect;
      if (step.is !== "whole") {
        return `${name}: ${step.is === "bad" ? "a bad argument, so it is dropped" : "more follows"}`;
      }
      const outcome = !run
        ? " (not emulated: skipped)"
        : isIgnored(state, step.effect)
        ? " (ignored in string mode)"
        : "";
      return name + (detail ? `: ${detail(step.args, commands)}` : "") + outcome;
    },
    busyUs(state, byte) {
      const { is, effect } = progress(state, byte);
      return is === "whole" ? effect.busyUs ?? 0 : 0;
    },
    isBusyTimeAssumed: () => true,
    run(state, byte, context) {
      const step = progress(state, byte);
      // The marquee has already cleared its row and gone home.
      state.marqueeLength = 0;
      if (step.is === "prefix" || step.is === "unfinished") {
        if (state.sequenceLength++ === 0) context.suspect("cut-short", "the input ends in the middle of a command");
        return;
      }
      if (step.is === "unknown" && !isPassing(state)) {
        context.warn("unknown-command", `unknown command ${codeOf(state)}`);
      }
      if (step.is === "bad") context.warn("address-range", `${step.effect.name} has an argument out of range`);
      state.sequenceLength = 0;
      context.dismiss("cut-short");
      if (step.is === "whole" && !isIgnored(state, step.effect)) step.effect.run?.(state, step.args, commands);
    },
  };
}

function characterRow(commands: CommandSet): Row {
  return {
    explain: (state, code) =>
      state.stringRow === null
        ? `write "${cellOf(state, code).text}" at row ${state.row + 1}, column ${state.column + 1}`
        : "a character (ignored in string mode)",
    run(state, code) {
      state.marqueeLength = 0;
      if (state.stringRow === null) write(state, commands, code);
    },
  };
}

const NO_REGISTER = unknownInstruction<State>("command");
const NO_READ: Row = { explain: () => "read: a till display sends nothing", run: () => 0 };

export function createController(commands: CommandSet): Controller<State> {
  const command = commandRow(commands);
  const character = characterRow(commands);
  return {
    powerOn,
    setBrightness: (state, percent) => void (state.brightness = percent),
    decode(state, cycle) {
      if (cycle.type === "read") return NO_READ;
      if (cycle.register === "cmd") return NO_REGISTER;
      return cycle.byte >= SPACE && state.sequenceLength === 0 && state.selected !== SELECT.printer
        ? character
        : command;
    },
    tick,
    glass: glassOf,
  };
}
