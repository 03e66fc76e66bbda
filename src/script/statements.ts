// The statements of the language. A row says how one is written, what it needs and what it does.
import { cmd, data, RESET } from "../bus.ts";
import { isArea, type Region } from "../layers/page_content.ts";
import { SHORTEST_TICKER_STEP_MS } from "../limits.ts";
import { type Cell, plainCells } from "../models/content.ts";
import type { CursorStyle } from "../models/glass.ts";
import { marqueeSteps } from "../text/marquee.ts";
import { loadImage } from "./checker.ts";
import { drawClock, timeOfDay } from "./drawing/clocks.ts";
import { fitImage } from "./drawing/dither.ts";
import type { ContentEditor } from "./drawing/editor.ts";
import { drawBox, drawDot, drawLine, fillRectangle } from "./drawing/figures.ts";
import { mismatch, showsText } from "./drawing/expectations.ts";
import { areaOf } from "./drawing/places.ts";
import {
  drawBar,
  drawBig,
  drawIcon,
  drawImage,
  drawSparkline,
  drawSpectrum,
  drawWrapped,
  isPastScale,
  regionsOfBig,
  tickerCells,
  whyNotBig,
} from "./drawing/shapes.ts";
import { overflowOf, picturesIn } from "./drawing/tickers.ts";
import {
  isFieldName,
  oneOrMore,
  type PlaceName,
  readArea,
  readClock,
  readCursorStyle,
  readData,
  readField,
  readFileName,
  readGlyph,
  readModel,
  readPercent,
  readPlace,
  readScale,
} from "./language/arguments.ts";
import { ScriptError } from "./language/script_error.ts";
import type { Row, Runner } from "./runner.ts";
import { aligned, atPosition, bare, figure, inPlace, onBus, row, textInPlace, timed } from "./statement_kinds.ts";
import { playVideo } from "./video_player.ts";

/** What to use for a cursor style that a module lacks, the nearest first. */
const CURSOR_STAND_INS: readonly CursorStyle[] = ["block", "blink", "underline", "off"];

function nameOfPlace(place: PlaceName, region: Region): string {
  if (isFieldName(place)) return `${isArea(region) ? "area" : "field"} ${place.field}`;
  return `row ${typeof place === "number" ? place : `${place.first}-${place.last}`}`;
}

function warnNotBig(script: Runner, region: Region, cells: readonly Cell[]): void {
  if (isArea(region) || cells.every(({ text }) => text === " ")) return;
  script.notify(whyNotBig(script.model, region, cells), { topic: "big" });
}

const put = (editor: ContentEditor, cell: Cell) => editor.put(cell);

const ROWS = {
  // The model is chosen before the script runs.
  model: row({ takes: "NAME", read: readModel, stands: "first", run() {} }),
  clear: bare((script) => {
    script.places.forgetValues();
    script.draw((editor) => editor.clear());
  }),
  at: row({
    takes: "ROW COL",
    read: (scanner) => ({ row: scanner.integer("ROW", 1) - 1, column: scanner.integer("COL", 1) - 1 }),
    run(script, { row, column }) {
      // What is printed off the glass must not land on text that belongs elsewhere.
      const isOn = script.canDrawAt({ row, column });
      script.draw((editor) => isOn ? editor.moveTo(row, column) : editor.moveTo(script.model.rows, 0));
    },
  }),
  print: atPosition((script, cells) => script.draw((editor) => cells.forEach((cell) => put(editor, cell)))),
  blink: atPosition((script, cells) =>
    script.draw((editor) => cells.forEach((cell) => put(editor, { ...cell, blinks: true })))
  ),
  type: timed(atPosition((script, cells) => script.animate(cells, put), { isStep: true })),
  field: row({
    takes: "NAME ROW COL WIDTH",
    read: readField,
    needs: ({ name }) => ({ newField: name }),
    run: (script, { name, region }, { location }) => script.places.define(name, region, location),
  }),
  area: row({
    takes: "NAME X Y W H",
    read: readArea,
    needs: ({ name }) => ({ graphic: true, newField: name }),
    run: (script, { name, region }, { location }) => script.places.define(name, region, location),
  }),
  row: aligned("row"),
  center: aligned("center"),
  right: aligned("right"),
  big: textInPlace((script, { region }, cells) =>
    script.draw((editor) => drawBig(editor, script.model, region, cells) || warnNotBig(script, region, cells))
  ),
  wrap: inPlace("TEXT", (scanner) => scanner.text(), async (script, place, text) => {
    const area = areaOf(place.region);
    const whole = { ...area, height: area.height * (place.rowCount ?? 1) };
    const cells = await script.shape(text, whole, { keepsLineEnds: true });
    script.draw((editor) => drawWrapped(editor, place, cells));
  }),
  clock: inPlace("[STYLE] [seconds]", readClock, (script, { region }, look) => {
    const { model, clock, id } = script;
    const face = { ...look, regions: look.style === "big" ? regionsOfBig(region, model) : [region], script: id };
    const date = clock.date();
    script.draw((editor) =>
      drawClock(editor, model, face, date) || warnNotBig(script, region, plainCells(timeOfDay(date, face)))
    );
  }),
  marquee: timed({
    isStep: true,
    ...textInPlace((script, { region }, cells) => {
      const overflow = overflowOf(region, cells);
      if (overflow <= 0) return script.draw((editor) => editor.replace(region, cells));
      const textAt = (_: unknown, step: number) => ({ region, cells, step, stepMs: script.speedMs });
      const steps = Array.from({ length: marqueeSteps(overflow) }, textAt);
      return script.animate(steps, (editor, text, glided) => editor.replaceScrolled({ ...text, glided }), picturesIn);
    }),
  }),
  ticker: textInPlace((script, { region }, cells) => {
    const ticker = {
      region,
      cells: tickerCells(cells),
      stepMs: Math.max(SHORTEST_TICKER_STEP_MS, script.speedMs),
      script: script.id,
    };
    script.draw((editor) => editor.startTicker(ticker, script.clock.now()));
  }),
  speed: row({
    takes: "DURATION",
    read: (scanner) => scanner.duration(""),
    run: (script, ms) => void (script.speedMs = ms),
  }),
  bar: inPlace(
    "NUMBER",
    (scanner) => scanner.value(),
    (script, place, value) => script.draw((editor) => drawBar(editor, script.model, place, value)),
  ),
  spark: inPlace(
    "NUMBER...",
    (scanner) => scanner.values(),
    (script, place, values) => script.draw((editor) => drawSparkline(editor, place, values, "row")),
  ),
  plot: inPlace(
    "NUMBER",
    (scanner) => scanner.value(),
    (script, place, value, plotted) =>
      script.draw((editor) => drawSparkline(editor, place, [...plotted, value], "right")),
  ),
  spectrum: inPlace(
    "NUMBER...",
    (scanner) => scanner.values(),
    (script, place, values) => {
      script.noteSpectrum(isPastScale(place, values));
      script.draw((editor) => drawSpectrum(editor, script.model, place, values));
    },
  ),
  scale: row({
    takes: "PLACE MIN MAX",
    read: (scanner) => ({ place: readPlace(scanner), scale: readScale(scanner) }),
    needs: ({ place }) => ({ place }),
    run: (script, { place, scale }) => void (script.places.find(place).scale = scale),
  }),
  glyph: row({
    takes: "NAME DOTS...",
    read: readGlyph,
    run: (script, { name, dots }) => void script.glyphs.set(name, dots),
  }),
  brightness: row({
    takes: "PERCENT",
    read: readPercent,
    run(script, percent) {
      const { id, brightnessSteps: steps } = script.model;
      if (steps.length === 1 && percent !== steps[0]) script.notify(`${id} has no brightness control`);
      const nearest = steps.reduce((best, step) => Math.abs(step - percent) < Math.abs(best - percent) ? step : best);
      script.draw(({ content }) => content.brightness = nearest);
    },
  }),
  cursor: row({
    takes: "STYLE",
    read: readCursorStyle,
    run(script, style) {
      const { id, cursorStyles } = script.model;
      const nearest = [style, ...CURSOR_STAND_INS].find((candidate) => cursorStyles.includes(candidate))!;
      if (nearest === "off" && style !== "off") script.notify(`${id} has no cursor`);
      script.draw(({ content }) => content.cursor = nearest);
    },
  }),
  on: bare((script) => script.draw(({ content }) => content.off = false)),
  off: bare((script) => {
    if (!script.model.hasOffSwitch) script.notify(`${script.model.id} cannot be switched off, so it is blanked`);
    script.draw(({ content }) => content.off = true);
  }),
  dot: figure("X Y", drawDot),
  line: figure("X1 Y1 X2 Y2", drawLine),
  box: figure("X Y W H", drawBox),
  fill: figure("X Y W H", fillRectangle),
  erase: figure("X Y W H", fillRectangle, "darken"),
  invert: figure("X Y W H", fillRectangle, "invert"),
  icon: row({
    takes: "PLACE FILE",
    read: (scanner) => ({ place: readPlace(scanner), image: readFileName(scanner) }),
    needs: (needs) => ({ ...needs, graphic: true }),
    async run(script, { place: name, image: file }, { location }) {
      const place = script.places.find(name);
      const image = await loadImage(file, location, script.target);
      if (!script.canDrawAt(place.region)) return;
      place.values = undefined;
      script.draw((editor) => drawIcon(editor, script.model, place.region, image));
    },
  }),
  image: row({
    takes: "FILE",
    read: readFileName,
    needs: (image) => ({ graphic: true, image }),
    async run(script, file, { location }) {
      const image = await loadImage(file, location, script.target);
      script.draw((editor) => drawImage(editor, fitImage(image, editor.content.bitmap)));
    },
  }),
  video: row({
    takes: "FILE",
    read: readFileName,
    needs: (video) => ({ graphic: true, video, time: true }),
    run: (script, file, { location }) => playVideo(script, file, location),
  }),
  sleep: row({
    takes: "DURATION",
    read: (scanner) => scanner.duration("s"),
    needs: () => ({ time: true }),
    isStep: true,
    run: (script, ms) => script.timeline.sleep(ms),
  }),
  wait: timed(bare((script) => script.wait())),
  repeat: row({
    takes: "N, or repeat forever",
    read: (scanner) => scanner.accept(/forever\b/iy) ? Infinity : scanner.integer("N", 0),
    stands: "opening",
    needs: (times) => ({ time: times === Infinity }),
    run: (script, times, statement) => script.repeat(times, statement),
  }),
  frame: bare((script, _, statement) => script.frame(statement), { stands: "opening" }),
  end: bare(() => {}, { stands: "closing" }),
  expect: row({
    takes: "PLACE TEXT",
    read: (scanner) => ({ place: readPlace(scanner), text: scanner.text() }),
    needs: ({ place }) => ({ place }),
    isStep: true,
    async run(script, { place, text }, { location }) {
      const { region } = script.places.find(place);
      const name = nameOfPlace(place, region);
      const failure = (problem: string) => new ScriptError(location, problem, undefined, 1);
      if (region.width === 0) throw failure(`${script.model.id} has no ${name}`);
      const written = text.map((part) => typeof part === "string" ? part : `\\{${part.glyph}}`).join("");
      const cells = await script.shape(text, region);
      const glass = script.canvas.steadyGlass();
      if (isArea(region)) {
        if (showsText(glass, script.model, region, cells)) return;
        throw failure(`${name} does not show "${written}"`);
      }
      const found = mismatch(glass, script.model, region, { text: written, cells });
      if (found !== undefined) throw failure(`${name} reads "${found}", expected "${written}"`);
    },
  }),
  cmd: onBus("XX...", (scanner) => oneOrMore(scanner, () => scanner.bytes()).flat().map(cmd)),
  data: onBus('XX..., or data "TEXT"', (scanner) => readData(scanner).map(data)),
  read: onBus(
    "cmd, or read data",
    (scanner) => [{ type: "read", register: scanner.choice("register", ["cmd", "data"]) }],
  ),
  reset: onBus("", () => [RESET]),
};

export type Keyword = keyof typeof ROWS;
export const STATEMENTS: ReadonlyMap<string, Row> = new Map(Object.entries(ROWS));
