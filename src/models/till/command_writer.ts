import { CELL_WIDTH, type Dots } from "../../fonts/dots.ts";
import type { Bus } from "../model.ts";
import { bytesOfCode, type CommandSet } from "./codes.ts";
import type { EffectName } from "./effects.ts";
import { encodeColumns } from "./fonts.ts";
import { BRIGHTNESS_STEPS, SIZE, type State, UNDEFINED_GLYPH } from "./state.ts";

function numberOf(table: Readonly<Record<number, string>>, name: string): number {
  return Number(Object.entries(table).find(([, value]) => value === name)![0]);
}

/** Sends effects in the bytes of one command set. */
export class CommandWriter {
  constructor(readonly bus: Bus<State>, readonly commands: CommandSet) {}

  send(effect: EffectName, ...args: number[]): void {
    this.bus.data(...bytesOfCode(this.commands.codes[effect]![0]), ...args);
  }

  goTo(cell: number): void {
    this.send("goTo", cell % SIZE.columns + 1, Math.floor(cell / SIZE.columns) + 1);
  }

  brightness(percent: number): void {
    this.send("brightness", BRIGHTNESS_STEPS.indexOf(percent) + 1);
  }

  font({ set, page }: Pick<State, "set" | "page">): void {
    this.send("nationalSet", numberOf(this.commands.sets, set));
    this.send("codePage", numberOf(this.commands.pages, page));
  }

  glyph(code: number, dots: Dots): void {
    if (dots === UNDEFINED_GLYPH) this.send("deleteGlyph", code);
    else this.send("defineGlyphs", 1, code, code, CELL_WIDTH, ...encodeColumns(dots));
  }

  /** Switches choose a real display's font and mode at power-on, so those are set too. */
  initialise(): void {
    this.send("clear");
    this.send("initialise");
    this.send("overwrite");
    this.send("cursor", 0);
    this.font({ set: "USA", page: "PC437" });
    // A clone that lacks one of those commands may have printed its argument.
    this.send("clear");
  }
}
