// Clones differ, so the driver keeps to what all of them do alike: clear, go to, characters of page 437 and brightness.
import { type Dots, withoutUnderline } from "../../fonts/dots.ts";
import { cellsOf, type Content } from "../content.ts";
import type { Bus, Driver } from "../model.ts";
import { type Choice, chooseGlyphs, dotMatrixText, needsSlots } from "../user_glyphs.ts";
import type { CommandSet } from "./codes.ts";
import { standardCharset } from "./fonts.ts";
import { restore } from "./restore.ts";
import { CommandWriter } from "./command_writer.ts";
import { BLINK, CELLS, NO_WINDOW, SELECT, SIZE, type State, UNDEFINED_GLYPH } from "./state.ts";

/** A user glyph hides an ASCII character, so the rarest go first. There are always enough that the glass does not need. */
const SPARE_CODES = [..."`~^|\\{}@$&;<>[]_*+!?#%'\"=()QXZJqzjxKVYWUHGBFMPDLCNROISATEkvw"].map((text) =>
  text.charCodeAt(0)
);
/** Rewriting this many cells that are right costs no more than going round them. */
const GO_TO_BYTES = 4;

/** False after someone else's commands. */
function isAsInitialised(state: State, slots: number): boolean {
  return state.mode === "overwrite" && state.set === "USA" && state.page === "PC437" && state.stringRow === null &&
    state.marqueeLength === 0 && !state.showsClock && !state.isReversed && state.blink === BLINK.steady &&
    (slots > 0 || !state.usesGlyphs) && state.windows.every((window) => window === NO_WINDOW);
}

function getAttention(writer: CommandWriter): void {
  const { state } = writer.bus;
  while (state.sequenceLength > 0) writer.send("clear");
  if (state.selected === SELECT.printer) writer.send("select", SELECT.display);
}

/** Defines the glyphs that the choices need, uncovers the characters that they need, and gives each one's code. */
function codesFor(writer: CommandWriter, choices: Choice[]): number[] {
  const { state } = writer.bus;
  if (!state.usesGlyphs && !needsSlots(choices)) return choices as number[];
  const taken = new Set(choices.filter((choice) => typeof choice === "number"));
  for (const code of taken) if (state.glyphs[code] !== UNDEFINED_GLYPH) writer.glyph(code, UNDEFINED_GLYPH);
  const codeWith = (dots: Dots) => SPARE_CODES.find((code) => state.glyphs[code] === dots);
  const wanted = new Set(choices.flatMap((choice) => typeof choice === "number" ? [] : withoutUnderline(choice.dots)));
  for (const dots of wanted) {
    if (codeWith(dots) !== undefined) continue;
    const free = SPARE_CODES.filter((code) => !taken.has(code) && !wanted.has(state.glyphs[code]));
    // An unused code spares the glyphs that a gauge is about to need again.
    writer.glyph(free.slice(0, SIZE.columns).find((code) => state.glyphs[code] === UNDEFINED_GLYPH) ?? free[0], dots);
  }
  if (!state.usesGlyphs) writer.send("useGlyphs", 1);
  return choices.map((choice) => typeof choice === "number" ? choice : codeWith(withoutUnderline(choice.dots))!);
}

/** Each run starts with a go-to and keeps to its row, since clones differ at the edges. */
function paintCells(writer: CommandWriter, codes: number[]): void {
  const { bus } = writer;
  const { cells, glyphs, usesGlyphs } = bus.state;
  const isWrong = (index: number) => {
    const { code, userDots, set, page, isReversed } = cells[index];
    return code !== codes[index] || userDots !== (usesGlyphs ? glyphs[code] : UNDEFINED_GLYPH) || set !== "USA" ||
      page !== "PC437" || isReversed;
  };
  for (let index = 0, next = -Infinity; index < CELLS && !bus.isBeaten; index++) {
    if (index % SIZE.columns === 0) next = -Infinity;
    if (!isWrong(index)) continue;
    if (index - next > GO_TO_BYTES) writer.goTo(next = index);
    while (next <= index) bus.data(codes[next++]);
  }
}

function paint(
  writer: CommandWriter,
  content: Content,
  choices: Choice[],
  opening: "clear" | "initialise" | undefined,
): void {
  const { state } = writer.bus;
  const { brightness = state.brightness, position } = content;
  getAttention(writer);
  if (opening === "initialise") writer.initialise();
  else if (opening) writer.send(opening);
  if (state.brightness !== brightness) writer.brightness(brightness);
  paintCells(writer, codesFor(writer, choices));
  if (position !== undefined && position !== state.row * SIZE.columns + state.column) writer.goTo(position);
  const showsCursor = !content.off && (content.cursor ?? "off") !== "off";
  if (state.showsCursor !== showsCursor) writer.send("cursor", Number(showsCursor));
}

/** `slots` is how many user glyphs it may define. */
export function createDriver(commands: CommandSet, slots: number): Driver<State> {
  const on = (bus: Bus<State>) => new CommandWriter(bus, commands);
  return {
    ...dotMatrixText(standardCharset, slots),
    initialise(bus) {
      getAttention(on(bus));
      on(bus).initialise();
    },
    routes(state, content) {
      const choices = chooseGlyphs(cellsOf(content.off ? { rows: [] } : content, SIZE), standardCharset(), slots);
      const isReady = state.sequenceLength === 0 && isAsInitialised(state, slots);
      const openings = isReady ? [undefined, "clear"] as const : ["initialise"] as const;
      return openings.map((opening) => (bus) => paint(on(bus), content, choices, opening));
    },
    restore: (bus, target) => restore(on(bus), target),
  };
}
