// Brings a till display in any state to the emulator's. It leaves the safe subset only where someone else's bytes had.
import { CELL_WIDTH } from "../../fonts/dots.ts";
import { CR, MACRO_BYTES } from "./effects.ts";
import type { CommandWriter } from "./command_writer.ts";
import {
  BLANK_CELL,
  BLINK,
  NO_WINDOW,
  powerOn,
  SELECT,
  SIZE,
  type State,
  timeOfDay,
  type WrittenCell,
} from "./state.ts";

type Font = Pick<State, "set" | "page" | "isReversed" | "usesGlyphs">;

/** Clear is a bad argument wherever that matters, so enough of them end any command but a set-up. */
function finishAnyCommand(writer: CommandWriter): void {
  // The first may be taken for the rest of a command.
  for (let count = 0; count < 2; count++) writer.send("select", SELECT.display);
  const longest = writer.commands.codes.defineMacro ? MACRO_BYTES : CELL_WIDTH + 1;
  for (let count = 0; count < longest; count++) writer.send("clear");
}

/** Sends only the settings that differ from those that it has sent. */
class Restorer {
  readonly #sent = powerOn();
  /** Where the cursor is known to be. Clones differ at the end of a row. */
  #position = -1;

  constructor(private readonly writer: CommandWriter) {}

  useFont(font: Font): void {
    const writer = this.writer;
    const sent = this.#sent;
    const { set, page, isReversed, usesGlyphs } = font;
    if (set !== sent.set || page !== sent.page) writer.font(font);
    if (isReversed !== sent.isReversed) writer.send("reverse", Number(isReversed));
    if (usesGlyphs !== sent.usesGlyphs) writer.send("useGlyphs", Number(usesGlyphs));
    Object.assign(sent, { set, page, isReversed, usesGlyphs });
  }

  useGlyph(code: number, dots: number): void {
    if (this.#sent.glyphs[code] !== dots) this.writer.glyph(code, this.#sent.glyphs[code] = dots);
  }

  write(cell: WrittenCell, index: number, { isAlone = false } = {}): void {
    this.useFont({ ...cell, usesGlyphs: this.#sent.usesGlyphs || cell.userDots !== BLANK_CELL.userDots });
    this.useGlyph(cell.code, cell.userDots);
    if (isAlone || index !== this.#position || index % SIZE.columns === 0) this.writer.goTo(index);
    this.writer.bus.data(cell.code);
    this.#position = index + 1;
  }
}

function restoreWindows(writer: CommandWriter, { windows }: State): void {
  windows.forEach((window, index) => {
    if (window === NO_WINDOW) return;
    const x1 = window.left + 1;
    const y1 = window.top + 1;
    const x2 = window.right + 1;
    const y2 = window.bottom + 1;
    if (writer.commands.codes.window) writer.send("window", index + 1, 1, x1, y1, x2, y2);
    else writer.send("slidingWindow", 1, x1, x2, y1);
  });
}

/** What leaves the display deaf to other commands, and so must come last. */
function restoreModes(writer: CommandWriter, target: State): void {
  const { stringRow, sequence, sequenceLength } = target;
  if (target.selected === SELECT.both) writer.send("select", SELECT.both);
  if (stringRow !== null) {
    const row = target.cells.slice(stringRow * SIZE.columns, (stringRow + 1) * SIZE.columns);
    const codes = row.filter((cell) => cell !== BLANK_CELL).map(({ code }) => code);
    writer.send(stringRow === 0 ? "upperString" : "lowerString", ...codes, CR);
  }
  if (target.marqueeLength > 0) writer.send("marquee", ...target.marquee.subarray(0, target.marqueeLength), CR);
  if (target.selected === SELECT.printer) writer.send("select", SELECT.printer);
  for (let index = 0; index < sequenceLength; index++) writer.bus.data(sequence[index] ?? 0);
}

/** The clock loses its seconds, and a marquee starts again. */
export function restore(writer: CommandWriter, target: State): void {
  const restorer = new Restorer(writer);
  const position = target.row * SIZE.columns + target.column;
  finishAnyCommand(writer);
  writer.initialise();
  writer.brightness(target.brightness);
  if (target.midnight !== null) {
    writer.send("setClock", ...timeOfDay(target).slice(0, 2));
    writer.send("clear");
  }
  target.cells.forEach((cell, index) => cell !== BLANK_CELL && restorer.write(cell, index));
  restoreWindows(writer, target);
  if (target.mode !== "overwrite") writer.send(target.mode);
  if (target.showsClock) writer.send("showClock");
  if (target.isFull) restorer.write(target.cells[position], position, { isAlone: true });
  else writer.goTo(position);
  target.glyphs.forEach((dots, code) => restorer.useGlyph(code, dots));
  restorer.useFont(target);
  if (target.showsCursor) writer.send("cursor", 1);
  if (target.blink !== BLINK.steady) writer.send("blink", target.blink);
  restoreModes(writer, target);
}
