import type { Display } from "../display.ts";
import type { Dots } from "../fonts/dots.ts";
import { SHORTEST_TICKER_STEP_MS } from "../limits.ts";
import type { Cell } from "../models/content.ts";
import type { CursorStyle } from "../models/glass.ts";
import { marqueeOffset, marqueeSteps } from "../text/marquee.ts";
import { Checker, loadImage, type Target } from "./checker.ts";
import type { ScriptContent } from "./content.ts";
import { cellsOfText, drawAligned, drawBar, drawBig, drawSparkline, tickerCells } from "./drawing.ts";
import { type Location, type OnError, passOn, ScriptError } from "./errors.ts";
import { mismatch } from "./expect.ts";
import { dotsOfFigure } from "./figures.ts";
import type { Place, PlaceName, Places, Region } from "./places.ts";
import type { Text } from "./scanner.ts";
import type { Statement } from "./statements.ts";
import { Timeline } from "./timeline.ts";
import { ScriptView } from "./view.ts";

export interface RunOptions extends Omit<Target, "model" | "fields"> {
  /** Says that the module could not do as asked. */
  notify(message: string): void;
  /** Ends the script at its next statement or sleep. */
  readonly signal?: AbortSignal;
  /** Starts from the glass and the fields as they are, and leaves tickers and blinking going. */
  readonly keeps?: boolean;
  /** If given, a statement that cannot run is skipped. */
  readonly onError?: OnError;
}

type Of<Kind extends Statement["kind"]> = Statement & { kind: Kind };
type InPlace = Exclude<Extract<Statement, { place: PlaceName }>, { kind: "expect" }>;

const DEFAULT_SPEED_MS = 100;
/** A statement that took longer than this to arrive was waited for, and time counts from its arrival. */
const WAITED_MS = 5;

/** What to use for a cursor style that a module lacks, the nearest first. */
const CURSOR_STAND_INS: readonly CursorStyle[] = ["block", "blink", "underline", "off"];

export class Runner {
  readonly #target: Target;
  readonly #view: ScriptView;
  readonly #timeline: Timeline;
  readonly #glyphs = new Map<string, Dots>();
  readonly #notified = new Set<string>();
  #places!: Places;
  #speedMs = DEFAULT_SPEED_MS;
  #hasEnded = false;

  constructor(private readonly display: Display, private readonly options: RunOptions) {
    this.#target = { ...options, model: display.model };
    this.#view = ScriptView.of(display);
    this.#timeline = new Timeline(display.clock, options.signal);
  }

  /** Runs statements as they come. */
  async run(statements: AsyncIterable<Statement>): Promise<void> {
    const { display } = this;
    const { signal, keeps, onError } = this.options;
    const checker = new Checker(this.#target, false);
    const release = () => keeps || this.#view.release(this);
    signal?.addEventListener("abort", release);
    try {
      if (!keeps) this.#view.restart();
      this.#places = this.#view.places;
      await display.ready();
      await display.clock.until(display.emulator.readyAt);
      let idleSince = -Infinity;
      for await (const statement of statements) {
        if (display.clock.now() - idleSince > WAITED_MS) this.#timeline.restart();
        try {
          // Most statements have nothing to wait for, and each needless wait costs as much as parsing one.
          const waiting = checker.check(statement, onError)?.then(() => display.ready()) ?? display.ready();
          if (waiting) await waiting;
          const running = this.#execute(statement);
          if (running) await running;
        } catch (error) {
          passOn(error, onError);
        }
        if (this.#isOver) break;
        idleSince = display.clock.now();
      }
    } finally {
      signal?.removeEventListener("abort", release);
      release();
    }
  }

  get #isOver(): boolean {
    return this.#hasEnded || Boolean(this.options.signal?.aborted);
  }

  #execute(statement: Statement): Promise<void> | void {
    const { display } = this;
    if (this.#isOver) return;
    const { location } = statement;
    display.locate = (line) => `${location.file}:${line}`;
    display.emulator.location = location.line;
    if (statement.kind === "expect") return this.#expect(statement);
    return "place" in statement ? this.#executeInPlace(statement) : this.#executeOther(statement);
  }

  async #executeOther(statement: Statement): Promise<void> {
    const { model, clock } = this.display;
    const { location } = statement;
    const draw = (change: (content: ScriptContent) => void) => this.#view.draw(change);

    switch (statement.kind) {
      case "clear":
        this.#places.forgetValues();
        return draw((content) => content.clear());
      case "at": {
        const [row, column] = [statement.row - 1, statement.column - 1];
        // What is printed off the glass must not land on text that belongs elsewhere.
        const isOff = this.#isOffGlass({ row, column });
        return draw((content) => isOff ? content.moveTo(model.rows, 0) : content.moveTo(row, column));
      }
      case "print":
      case "blink": {
        const cells = await this.#shape(statement.text);
        const blinks = statement.kind === "blink";
        return draw((content) => cells.forEach((cell) => content.put(blinks ? { ...cell, blinks } : cell)));
      }
      case "type":
        return this.#animate(await this.#shape(statement.text), (content, cell) => content.put(cell));
      case "field":
        return this.#places.define(statement.name, statement.region, location);
      case "speed":
        return void (this.#speedMs = statement.ms);
      case "glyph":
        return void this.#glyphs.set(statement.name, statement.dots);
      case "brightness":
        return draw((content) => content.brightness = this.#nearestBrightness(statement));
      case "cursor":
        return draw((content) => content.cursor = this.#nearestCursor(statement));
      case "on":
      case "off":
        if (statement.kind === "off" && !model.hasOffSwitch) {
          this.#notify(location, `${model.id} cannot be switched off, so it is blanked`);
        }
        return draw((content) => content.off = statement.kind === "off");
      case "dot":
      case "line":
      case "box":
      case "fill":
      case "erase": {
        const dots = dotsOfFigure(statement.kind, statement.numbers);
        return draw((content) => statement.kind === "erase" ? content.darken(dots) : content.light(dots));
      }
      case "image": {
        const image = await loadImage(statement, this.#target);
        return draw((content) => {
          content.clear();
          content.light(image);
        });
      }
      case "sleep":
        return this.#timeline.sleep(statement.ms);
      case "wait":
        return clock.isVirtual ? undefined : clock.until(Infinity, this.options.signal);
      case "repeat":
        return this.#repeat(statement);
      case "cycles":
        if (statement.cycles[0]?.type === "read") await this.#timeline.beforeRead();
        else this.#timeline.noteWrite();
        return this.#view.send(statement.cycles);
    }
  }

  #executeInPlace(statement: InPlace): Promise<void> | void {
    const place = this.#places.find(statement.place);
    if (statement.kind === "scale") return void (place.scale = statement.scale);
    if (this.#isOffGlass(place.region)) return;
    const cells = "text" in statement ? this.#shape(statement.text, place.region) : [];
    return Array.isArray(cells)
      ? this.#drawInPlace(statement, place, cells)
      : cells.then((ready) => this.#drawInPlace(statement, place, ready));
  }

  #drawInPlace(statement: Exclude<InPlace, { kind: "scale" }>, place: Place, cells: Cell[]): Promise<void> | void {
    const { model, clock } = this.display;
    const { region, values = [] } = place;
    place.values = undefined;
    if (statement.kind === "marquee" && cells.length > region.width) return this.#marquee(region, cells);

    this.#view.draw((content) => {
      switch (statement.kind) {
        case "bar":
          return drawBar(content, model, place, statement.value);
        case "plot":
          return drawSparkline(content, place, [...values, statement.value], "right");
        case "spark":
          return drawSparkline(content, place, statement.values, "row");
        case "big":
          return drawBig(content, model, region, cells);
        case "ticker": {
          const stepMs = Math.max(SHORTEST_TICKER_STEP_MS, this.#speedMs);
          return content.startTicker({ region, cells: tickerCells(cells), stepMs, owner: this }, clock.now());
        }
        case "marquee":
          return content.replace(region, cells);
        default:
          return drawAligned(content, region, cells, statement.kind);
      }
    });
  }

  /** A row or column that this module lacks is only a warning, so that one script can run on every model. */
  #isOffGlass({ row, column }: Omit<Region, "width">): boolean {
    const { id, rows, columns } = this.display.model;
    if (row < rows && column < columns) return false;
    const what = row >= rows ? `row ${row + 1}` : `column ${column + 1}`;
    this.display.emulator.warn("address-range", `${what} is out of range: ${id} is ${columns}x${rows}`);
    return true;
  }

  /** Text for a region, or else for the writing position. */
  #shape(text: Text, region?: Region): Cell[] | Promise<Cell[]> {
    const beside = () => this.#view.cellsBeside(region);
    return cellsOfText(text, { model: this.display.model, glyphs: this.#glyphs, beside, keepsLineEnds: !region });
  }

  async #animate<Step>(steps: Iterable<Step>, change: (content: ScriptContent, step: Step) => void): Promise<void> {
    for (const step of steps) {
      await this.display.ready();
      if (this.#isOver) return;
      this.#view.draw((content) => change(content, step));
      await this.#timeline.sleep(this.#speedMs);
    }
  }

  /** One pass, resting at both ends. */
  #marquee(region: Region, cells: Cell[]): Promise<void> {
    const overflow = cells.length - region.width;
    const offsets = Array.from({ length: marqueeSteps(overflow) }, (_, step) => marqueeOffset(step, overflow));
    return this.#animate(
      offsets,
      (content, offset) => content.replace(region, cells.slice(offset, offset + region.width)),
    );
  }

  #nearestBrightness({ percent, location }: Of<"brightness">): number {
    const { id, brightnessSteps } = this.display.model;
    if (brightnessSteps.length === 1 && percent !== brightnessSteps[0]) {
      this.#notify(location, `${id} has no brightness control`);
    }
    return brightnessSteps.reduce((best, step) => Math.abs(step - percent) < Math.abs(best - percent) ? step : best);
  }

  #nearestCursor({ style, location }: Of<"cursor">): CursorStyle {
    const { id, cursorStyles } = this.display.model;
    const nearest = [style, ...CURSOR_STAND_INS].find((candidate) => cursorStyles.includes(candidate))!;
    if (nearest === "off" && style !== "off") this.#notify(location, `${id} has no cursor`);
    return nearest;
  }

  async #repeat({ times, body, location }: Of<"repeat">): Promise<void> {
    for (let pass = 0; pass < times && !this.#isOver; pass++) {
      await this.display.ready();
      for (const statement of body) {
        try {
          await this.display.ready();
          await this.#execute(statement);
        } catch (error) {
          passOn(error, this.options.onError);
        }
      }
      if (times === Infinity && this.display.clock.isVirtual && !this.#isOver) {
        this.#notify(
          location,
          "repeat forever ran once, and the script ends here: nothing is watching it in real time",
        );
        this.#hasEnded = true;
      }
    }
  }

  async #expect({ place, text, location }: Of<"expect">): Promise<void> {
    const { model } = this.display;
    const { region } = this.#places.find(place);
    const name = typeof place === "number" ? `row ${place}` : `field ${place.field}`;
    if (region.width === 0) throw new ScriptError(location, `${model.id} has no ${name}`, undefined, 1);
    const written = text.map((part) => typeof part === "string" ? part : `\\{${part.glyph}}`).join("");
    const cells = await this.#shape(text, region);
    this.#view.steady();
    const found = mismatch(this.display.unblankedGlass(), model, region, { text: written, cells });
    if (found !== undefined) {
      throw new ScriptError(location, `${name} reads "${found}", expected "${written}"`, undefined, 1);
    }
  }

  #notify({ file, line }: Location, message: string): void {
    if (this.#notified.has(message)) return;
    this.#notified.add(message);
    this.options.notify(`${file}:${line}: ${message}`);
  }
}
