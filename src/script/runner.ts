// Runs statements as they come, and gives their rows the means to draw and wait.
import type { Cycle } from "../bus.ts";
import type { Clock } from "../clock.ts";
import type { Display } from "../display.ts";
import type { Dots } from "../fonts/dots.ts";
import { HINTS } from "../hints.ts";
import { MainPage } from "../layers/main_page.ts";
import type { Page } from "../layers/page.ts";
import { type Area, type CellRun, isArea, type Region } from "../layers/page_content.ts";
import { BAND_HEIGHT } from "../models/bitmap.ts";
import type { Cell } from "../models/content.ts";
import type { ModelSpec } from "../models/model.ts";
import { Checker, type Needs, type Target } from "./checker.ts";
import { Canvas } from "./drawing/canvas.ts";
import type { ContentEditor } from "./drawing/editor.ts";
import { Places } from "./drawing/places.ts";
import { cellsOfText } from "./drawing/shapes.ts";
import { type Location, type OnError, passOn } from "./language/script_error.ts";
import type { Parsed, Syntax } from "./language/parser.ts";
import type { Text } from "./language/scanner.ts";
import { Timeline } from "./timeline.ts";

/** One row of the table of statements. */
export interface Row<Args = unknown> extends Syntax<Args> {
  needs?(args: Args): Needs;
  /** Set if all that was drawn before it must have gone out. Otherwise a slow port gets only the newest picture. */
  readonly isStep?: boolean;
  run(script: Runner, args: Args, statement: Statement): Promise<void> | void;
}

export type Statement = Parsed<Row>;

export interface RunOptions extends Pick<Target, "wire" | "readFile" | "findVideo" | "protect"> {
  /** Says that the module could not do as asked. */
  notify(message: string): void;
  /** Ends the script at its next statement or sleep. */
  readonly signal?: AbortSignal;
  /** Starts from the page with its fields and glyphs as they are, and leaves tickers and blinking going. */
  readonly keeps?: boolean;
  /** If given, a statement that cannot run is skipped. */
  readonly onError?: OnError;
}

const DEFAULT_SPEED_MS = 100;
/** A statement that took longer than this to arrive was waited for, and time counts from its arrival. */
const WAITED_MS = 5;
const SPECTRA_PAST_SCALE = 5;

let lastId = 0;

export class Runner {
  readonly id = ++lastId;
  readonly model: ModelSpec;
  readonly clock: Clock;
  readonly target: Target;
  readonly canvas: Canvas;
  readonly timeline: Timeline;
  /** They stay this script's when a later one starts afresh. */
  readonly places: Places;
  readonly glyphs: Map<string, Dots>;
  speedMs = DEFAULT_SPEED_MS;
  readonly #display: Display;
  readonly #notified = new Set<string>();
  #location?: Location;
  #isInFrame = false;
  /** By how many the recent spectra that went past their scale outnumber the others. */
  #spectraPastScale = 0;
  /** `endless` is for a script that would have gone on for ever in real time. */
  #state: "running" | "endless" | "cut short" = "running";

  constructor(private readonly page: Page, private readonly options: RunOptions) {
    ({ model: this.model, clock: this.clock } = this.#display = page.display);
    this.target = { ...options, model: this.model, isOffMainPage: !(page instanceof MainPage) };
    this.timeline = new Timeline(this.clock, options.signal);
    this.canvas = Canvas.of(page);
    if (!options.keeps) this.canvas.startAfresh();
    this.places = new Places(this.model, page.content.definitions);
    this.glyphs = page.content.definitions.glyphs;
  }

  /** A runner that keeps may run one script after another. */
  async run(statements: AsyncIterable<Statement> | Iterable<Statement>): Promise<void> {
    const { clock, options: { signal, keeps, onError } } = this;
    const checker = new Checker(this.target, false);
    const release = () => keeps ? this.canvas.settle() : this.canvas.release(this.id);
    this.#state = "running";
    signal?.addEventListener("abort", release);
    try {
      await this.#display.ready();
      // A script's time starts when the module is ready, and a virtual one need not be waited for.
      if (clock.isVirtual) this.#display.emulator.skipBusyTime();
      else await clock.until(this.#display.emulator.readyAt);
      let idleSince = -Infinity;
      for await (const statement of statements) {
        if (clock.now() - idleSince > WAITED_MS) this.timeline.restart();
        try {
          // Most statements have nothing to wait for, and each needless wait costs as much as parsing one.
          const checking = checker.check(statement, onError);
          const running = checking ? checking.then(() => this.#execute(statement)) : this.#execute(statement);
          if (running) await running;
        } catch (error) {
          passOn(error, onError);
        }
        if (this.#isOver) break;
        idleSince = clock.now();
      }
      const hasUnmovedTicker = this.page.content.tickers.some(({ script, step }) => script === this.id && step === 0);
      if (!keeps && this.#state === "running" && !this.#isOver && hasUnmovedTicker) {
        this.notify("the script ends before its ticker can move; add wait, or use vfd send --keep");
      }
    } finally {
      signal?.removeEventListener("abort", release);
      release();
    }
    await this.page.compositor.drawn();
  }

  draw(change: (editor: ContentEditor) => void): void {
    this.#display.emulator.skipBusyTime();
    this.canvas.draw(change);
  }

  async send(cycles: readonly Cycle[]): Promise<void> {
    if (cycles[0]?.type === "read") await this.timeline.beforeRead();
    else this.timeline.noteWrite();
    this.canvas.send(cycles, this.timeline.time);
  }

  /** A row or column that this module lacks is only a warning, so that one script can run on every model. */
  canDrawAt(region: Area | Omit<CellRun, "width">): boolean {
    const { id, rows, columns, bitmapSize } = this.model;
    const refuse = (message: string) => {
      this.#display.emulator.warn("address-range", message);
      return false;
    };
    if (isArea(region) && region.width === 0) {
      return refuse(`the area is off the glass: ${id} is ${bitmapSize!.width}x${bitmapSize!.height}`);
    }
    const rowAt = (y: number) => Math.floor(y / BAND_HEIGHT);
    const first = isArea(region) ? rowAt(region.y) : region.row;
    const last = isArea(region) ? rowAt(region.y + region.height - 1) : first;
    for (let row = first; row <= last; row++) {
      if (this.page.isLogRow(row)) this.notify(`row ${row + 1} is the log's (--rows), so nothing shows there`);
    }
    if (isArea(region) || (region.row < rows && region.column < columns)) return true;
    const what = region.row >= rows ? `row ${region.row + 1}` : `column ${region.column + 1}`;
    return refuse(`${what} is out of range: ${id} is ${columns}x${rows}`);
  }

  /** Text for a region, or else for the writing position. */
  shape(text: Text, region?: Region, { keepsLineEnds = !region } = {}): Cell[] | Promise<Cell[]> {
    const beside = () => this.canvas.cellsBeside(region);
    return cellsOfText(text, { model: this.model, glyphs: this.glyphs, beside, keepsLineEnds });
  }

  /** A step may be shown in several pictures. A slow port gets the first of each, and those that it has time for. */
  async animate<Step>(
    steps: Iterable<Step>,
    change: (editor: ContentEditor, step: Step, picture: number) => void,
    picturesIn = (_step: Step) => 1,
  ): Promise<void> {
    for (const step of steps) {
      const pictures = picturesIn(step);
      const endOf = (count: number) => count === pictures ? this.speedMs : Math.round(this.speedMs * count / pictures);
      await this.#sent();
      for (let picture = 0; picture < pictures; picture++) {
        if (this.#isOver) return;
        if (picture === 0 || !this.#display.portFree()) this.draw((editor) => change(editor, step, picture));
        await this.timeline.sleep(endOf(picture + 1) - endOf(picture));
      }
    }
  }

  /** Shows pictures as they come, or with `isTimed` one a step. It does not wait for a slow port. */
  async play<Picture>(
    pictures: AsyncIterable<Picture>,
    change: (editor: ContentEditor, picture: Picture) => void,
    isTimed: boolean,
  ): Promise<void> {
    for await (const picture of pictures) {
      await this.#display.readyToSkip();
      if (this.#isOver) return;
      this.draw((editor) => change(editor, picture));
      if (isTimed) await this.timeline.sleep(this.speedMs);
      else this.timeline.restart();
    }
  }

  async frame({ body }: Statement): Promise<void> {
    if (this.#isInFrame) return this.#runBody(body!);
    this.#display.emulator.skipBusyTime();
    this.#isInFrame = true;
    try {
      await this.canvas.drawFrame(() => this.#runBody(body!).then(() => !this.#isOver));
    } finally {
      this.#isInFrame = false;
    }
  }

  wait(): Promise<void> | void {
    this.#state = "endless";
    if (!this.clock.isVirtual) return this.clock.until(Infinity, this.options.signal);
  }

  async repeat(times: number, { body, location }: Statement): Promise<void> {
    for (let pass = 0; pass < times && !this.#isOver; pass++) {
      await this.#display.readyToSkip();
      await this.#runBody(body!);
      if (times === Infinity && this.clock.isVirtual && !this.#isOver) {
        this.notify("repeat forever ran once, and the script ends here: nothing is watching it in real time", {
          location,
        });
        this.#state = "cut short";
      }
    }
  }

  /** A peak now and then is no sign of a wrong scale. */
  noteSpectrum(isPastScale: boolean): void {
    const { message, advice } = HINTS.pastScale;
    this.#spectraPastScale = Math.max(0, this.#spectraPastScale + (isPastScale ? 1 : -1));
    if (this.#spectraPastScale === SPECTRA_PAST_SCALE) this.notify(`the spectrum ${message}. ${advice}`);
  }

  /** Says a thing once, or once for its topic, of the statement that is running. */
  notify(message: string, { location: { file, line } = this.#location!, topic = message } = {}): void {
    if (this.#notified.has(topic)) return;
    this.#notified.add(topic);
    this.options.notify(`${file}:${line}: ${message}`);
  }

  get #isOver(): boolean {
    return this.#state === "cut short" || Boolean(this.options.signal?.aborted);
  }

  #sent(): Promise<void> | undefined {
    return this.page.compositor.drawn()?.then(() => this.#display.ready()) ?? this.#display.ready();
  }

  async #runBody(body: readonly Statement[]): Promise<void> {
    for (const statement of body) {
      try {
        await this.#execute(statement);
      } catch (error) {
        passOn(error, this.options.onError);
      }
    }
  }

  #execute(statement: Statement): Promise<void> | void {
    // Each wait would let others draw between a frame's statements.
    if (this.#isInFrame) return this.#executeNow(statement);
    const waiting = statement.row.isStep ? this.#sent() : this.#display.readyToSkip();
    return waiting ? waiting.then(() => this.#executeNow(statement)) : this.#executeNow(statement);
  }

  #executeNow(statement: Statement): Promise<void> | void {
    if (this.#isOver) return;
    const location = this.#location = statement.location;
    this.#display.locate = (line) => `${location.file}:${line}`;
    this.#display.emulator.location = location.line;
    return statement.row.run(this, statement.args, statement);
  }
}
