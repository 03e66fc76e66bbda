import type { Display } from "../display.ts";
import type { Dots } from "../fonts/dots.ts";
import { transliteratorFor } from "../fonts/spelling.ts";
import { BITMAP_WIDTH, setDot } from "../models/bitmap.ts";
import type { Cell } from "../models/content.ts";
import type { CursorStyle } from "../models/glass.ts";
import { marqueeOffset, marqueeSteps } from "../text/marquee.ts";
import { Checker, loadImage, type Target } from "./checker.ts";
import type { ScriptContent } from "./content.ts";
import { type Location, ScriptError } from "./errors.ts";
import { mismatch } from "./expect.ts";
import { drawBox, drawLine } from "./figures.ts";
import { barCells, share, sparkCells } from "./gauges.ts";
import type { Text } from "./scanner.ts";
import type { Statement } from "./statements.ts";
import { Timeline } from "./timeline.ts";
import { ScriptView } from "./view.ts";

export interface RunOptions extends Omit<Target, "model"> {
  /** Says that the module could not do as asked. */
  notify(message: string): void;
  /** Ends the script at its next statement or sleep. */
  readonly signal?: AbortSignal;
}

type Of<Kind extends Statement["kind"]> = Statement & { kind: Kind };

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
  #speedMs = DEFAULT_SPEED_MS;
  #hasEnded = false;

  constructor(private readonly display: Display, private readonly options: RunOptions) {
    this.#target = { ...options, model: display.model };
    this.#view = new ScriptView(display);
    this.#timeline = new Timeline(display.clock, options.signal);
  }

  /** Runs statements as they come. With `onError`, one that fails is reported and the rest go on. */
  async run(statements: AsyncIterable<Statement>, onError?: (error: ScriptError) => void): Promise<void> {
    const { display } = this;
    const checker = new Checker(this.#target, false);
    const stopBlinking = () => this.#view.close();
    this.options.signal?.addEventListener("abort", stopBlinking);
    try {
      this.#view.draw(() => {});
      await display.ready();
      await display.clock.until(display.emulator.readyAt);
      let idleSince = -Infinity;
      for await (const statement of statements) {
        if (display.clock.now() - idleSince > WAITED_MS) this.#timeline.restart();
        try {
          await checker.check(statement);
          await this.#execute(statement);
        } catch (error) {
          if (!onError || !(error instanceof ScriptError)) throw error;
          onError(error);
        }
        if (this.#isOver) break;
        idleSince = display.clock.now();
      }
    } finally {
      this.options.signal?.removeEventListener("abort", stopBlinking);
      stopBlinking();
    }
  }

  get #isOver(): boolean {
    return this.#hasEnded || Boolean(this.options.signal?.aborted);
  }

  async #execute(statement: Statement): Promise<void> {
    const { display } = this;
    const { model } = display;
    await display.ready();
    if (this.#isOver) return;
    const { location } = statement;
    display.locate = (line) => `${location.file}:${line}`;
    display.emulator.location = location.line;
    if (this.#isOffGlass(statement)) return;
    const draw = (change: (content: ScriptContent) => void) => this.#view.draw(change);

    switch (statement.kind) {
      case "clear":
        return draw((content) => content.clear());
      case "at":
        return draw((content) => content.moveTo(statement.row - 1, statement.column - 1));
      case "print":
      case "blink": {
        const cells = await this.#shape(statement.text, true);
        const blinks = statement.kind === "blink";
        return draw((content) => cells.forEach((cell) => content.put(blinks ? { ...cell, blinks } : cell)));
      }
      case "type":
        return this.#animate(await this.#shape(statement.text, true), (content, cell) => content.put(cell));
      case "row":
      case "center":
      case "right": {
        const cells = await this.#shape(statement.text);
        const spare = Math.max(0, model.columns - cells.length);
        const indent = { row: 0, center: spare >> 1, right: spare }[statement.kind];
        return draw((content) => content.setRow(statement.row - 1, cells, indent));
      }
      case "marquee":
        return this.#marquee(statement.row - 1, await this.#shape(statement.text));
      case "speed":
        return void (this.#speedMs = statement.ms);
      case "bar":
        return draw((content) => this.#drawBar(content, statement));
      case "spark":
        return draw((content) => content.setRow(statement.row - 1, sparkCells(statement.values, model.columns)));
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
        return draw(({ bitmap }) => setDot(bitmap, statement.numbers[0], statement.numbers[1]));
      case "line":
        return draw(({ bitmap }) => drawLine(bitmap, statement.numbers));
      case "box":
        return draw(({ bitmap }) => drawBox(bitmap, statement.numbers));
      case "image": {
        const image = await loadImage(statement, this.#target);
        return draw((content) => {
          content.clear();
          content.bitmap.set(image);
        });
      }
      case "sleep":
        return this.#timeline.sleep(statement.ms);
      case "repeat":
        return this.#repeat(statement);
      case "expect":
        return this.#expect(statement);
      case "cycles":
        if (statement.cycles[0]?.type === "read") await this.#timeline.beforeRead();
        else this.#timeline.noteWrite();
        return this.#view.send(statement.cycles);
    }
  }

  /** A row that this module lacks is only a warning, so that one script can run on all five. */
  #isOffGlass(statement: Statement): boolean {
    const { id, rows, columns } = this.display.model;
    if (!("row" in statement) || statement.kind === "expect") return false;
    const isRowOff = statement.row > rows;
    if (!isRowOff && !("column" in statement && statement.column > columns)) return false;
    const what = isRowOff ? `row ${statement.row}` : `column ${(statement as Of<"at">).column}`;
    this.display.emulator.warn("address-range", `${what} is out of range: ${id} is ${columns}x${rows}`);
    // What is printed there next must not land on text that belongs elsewhere.
    if (statement.kind === "at") this.#view.draw((content) => content.moveTo(rows, 0));
    return true;
  }

  /** With `keepsLineEnds`, a line feed or carriage return becomes a cell that moves the writing position. */
  async #shape(text: Text, keepsLineEnds = false): Promise<Cell[]> {
    const toAscii = await transliteratorFor(text.filter((part) => typeof part === "string").join(""));
    return text.flatMap((part): Cell[] => {
      if (typeof part !== "string") return [{ text: "*", dots: this.#glyphs.get(part.glyph) ?? 0 }];
      return part.split(/([\r\n])/).flatMap((piece, index) =>
        keepsLineEnds && index % 2 === 1 ? [{ text: piece }] : this.display.model.driver.shape(piece, toAscii)
      );
    });
  }

  async #animate<Step>(steps: Iterable<Step>, change: (content: ScriptContent, step: Step) => void): Promise<void> {
    for (const step of steps) {
      await this.display.ready();
      if (this.#isOver) return;
      this.#view.draw((content) => change(content, step));
      await this.#timeline.sleep(this.#speedMs);
    }
  }

  /** One pass, resting at both ends. Text that fits is just shown. */
  #marquee(row: number, cells: Cell[]): Promise<void> | void {
    const { columns } = this.display.model;
    const overflow = cells.length - columns;
    if (overflow <= 0) return this.#view.draw((content) => content.setRow(row, cells));
    const offsets = Array.from({ length: marqueeSteps(overflow) }, (_, step) => marqueeOffset(step, overflow));
    return this.#animate(offsets, (content, offset) => content.setRow(row, cells.slice(offset, offset + columns)));
  }

  #drawBar(content: ScriptContent, { row, percent }: Of<"bar">): void {
    const { kind, columns } = this.display.model;
    content.setRow(row - 1, kind === "graphic" ? [] : barCells(percent, columns));
    const left = (row - 1) * BITMAP_WIDTH;
    // Seven dots high, as text is.
    if (kind === "graphic") content.bitmap.fill(0x7f, left, left + Math.round(share(percent) * BITMAP_WIDTH));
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
      for (const statement of body) await this.#execute(statement);
      if (times === Infinity && this.display.clock.isVirtual && !this.#isOver) {
        this.#notify(
          location,
          "repeat forever ran once, and the script ends here: nothing is watching it in real time",
        );
        this.#hasEnded = true;
      }
    }
  }

  async #expect({ row, text, location }: Of<"expect">): Promise<void> {
    const { model } = this.display;
    if (row > model.rows) throw new ScriptError(location, `${model.id} has no row ${row}`, undefined, 1);
    const written = text.map((part) => typeof part === "string" ? part : `\\{${part.glyph}}`).join("");
    const cells = await this.#shape(text);
    this.#view.steady();
    const found = mismatch(this.display.unblankedGlass(), model, row - 1, { text: written, cells });
    if (found !== undefined) {
      throw new ScriptError(location, `row ${row} reads "${found}", expected "${written}"`, undefined, 1);
    }
  }

  #notify({ file, line }: Location, message: string): void {
    if (this.#notified.has(message)) return;
    this.#notified.add(message);
    this.options.notify(`${file}:${line}: ${message}`);
  }
}
