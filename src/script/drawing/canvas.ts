// What the scripts of one page share: their content, fields and glyphs, and the timer for tickers and blinking.
import type { Cycle } from "../../bus.ts";
import { Alarm } from "../../clock.ts";
import type { Dots } from "../../fonts/dots.ts";
import type { MainPage } from "../../layers/main_page.ts";
import type { Change, Drawing, Page } from "../../layers/page.ts";
import { ANIMATION_MS } from "../../limits.ts";
import type { Cell, Content } from "../../models/content.ts";
import { type Glass, phaseMs } from "../../models/glass.ts";
import { ScriptContent } from "./content.ts";
import { Places, type Region } from "./places.ts";
import { cellsIn } from "./reading.ts";

export class Canvas implements Drawing {
  places: Places;
  glyphs = new Map<string, Dots>();
  #content: ScriptContent;
  readonly #alarm: Alarm;
  /** Set while a step that is due waits for the line. */
  #isStepWaiting = false;
  /** Set while text blinks on a module that cannot blink by itself. */
  #blink?: { readonly isDark: boolean; readonly endsAt: number };
  #wasReset = false;

  private constructor(private readonly page: Page) {
    this.places = new Places(page.display.model);
    this.#content = new ScriptContent(page.display.model);
    this.#alarm = new Alarm(page.display.clock, (dueAt) => this.#stepWhenReady(dueAt));
  }

  static of(page: Page): Canvas {
    return page.drawing instanceof Canvas ? page.drawing : page.drawing = new Canvas(page);
  }

  /** Only it is ever started afresh, or given bus cycles. */
  get #main(): MainPage {
    return this.page as MainPage;
  }

  /** The cells that show or will show outside a region, the log's among them. */
  cellsBeside(region?: Region): Cell[] {
    return this.#content.cellsBeside(region).concat(this.page.logCells);
  }

  /** Starts with a blank glass, and no fields or glyphs. */
  restart(): void {
    this.places = new Places(this.page.display.model);
    this.glyphs = new Map();
    // Initialising would make a log on other rows flash.
    this.#startContent(!this.#main.logRows);
    this.#show("moved");
  }

  draw(change: (content: ScriptContent) => void): void {
    if (this.#wasReset) this.#startContent(true);
    this.page.prepare();
    const before = this.page.compositor.blanksWhenIdle ? this.#content.signature : undefined;
    change(this.#content);
    this.#show(before !== undefined && before === this.#content.signature ? "rewritten" : "changed");
  }

  /** `at` is the script's own time. */
  send(cycles: readonly Cycle[], at: number): void {
    const { tickers } = this.#content;
    this.#steady();
    const before = tickers.isEmpty ? undefined : this.page.glass();
    this.#main.send(() => cycles, at);
    this.#blink = undefined;
    this.#wasReset ||= cycles.some(({ type }) => type === "reset");
    const after = before && this.page.glass();
    tickers.end(({ region }) => {
      const [was, is] = [before!, after!].map((glass) => cellsIn(glass, this.page.display.model, region));
      return this.#wasReset || was.some(({ shape }, index) => shape !== is[index].shape);
    });
    this.#schedule();
  }

  /** The page's glass, with any text that blinks in sight. */
  steadyGlass(): Glass {
    this.#steady();
    return this.page.glass();
  }

  hasUnmovedTicker(owner: object): boolean {
    return this.#content.tickers.hasUnmoved(owner);
  }

  /** Stops what a script has left moving. */
  release(owner: object): void {
    this.#steady();
    this.#content.tickers.end((ticker) => ticker.owner === owner);
    if (!this.page.display.model.hasBlinkFields) this.#content.stopBlinking();
    this.#blink = undefined;
    this.#schedule();
  }

  content(): Content {
    return this.#content.snapshot(Boolean(this.#blink?.isDark));
  }

  cells(): Cell[] {
    return this.#content.cellsBeside();
  }

  text(): string {
    return this.#content.text;
  }

  passLeftMs(): number {
    return this.#content.off ? 0 : this.#content.tickers.passLeftMs;
  }

  onVisibility(): void {
    this.#blink &&= this.#newBlink(false);
    this.#schedule();
  }

  adopt(glass: Glass): void {
    this.#content.adopt(glass);
  }

  withdraw(): void {
    this.#content.withdraw();
    this.#blink = undefined;
    this.#schedule();
  }

  #startContent(initialises: boolean): void {
    if (initialises) this.#main.initialise();
    this.page.prepare();
    this.#content = new ScriptContent(this.page.display.model);
    this.#content.clear();
    this.#wasReset = false;
  }

  #newBlink(isDark: boolean, now = this.page.display.clock.now()) {
    return { isDark, endsAt: now + phaseMs(this.page.display.model) };
  }

  #steady(): void {
    if (!this.#blink?.isDark) return;
    this.#blink = { ...this.#blink, isDark: false };
    this.#show("moved");
  }

  #show(how: Change): void {
    const blinks = !this.page.display.model.hasBlinkFields && this.#content.blinks;
    this.#blink = blinks ? this.#blink ?? this.#newBlink(false) : undefined;
    this.page.compositor.update(this.page, how);
    this.#schedule();
  }

  #schedule(): void {
    const { clock } = this.page.display;
    const { tickers, off } = this.#content;
    // Past the longest animation nobody can see a virtual step, and `sleep 1000h` should still take no time.
    const isUnseen = off || !this.page.isVisible || (clock.isVirtual && clock.now() > ANIMATION_MS);
    if (isUnseen || this.#isStepWaiting) this.#alarm.clear();
    else this.#alarm.setAt(Math.min(this.#blink?.endsAt ?? Infinity, tickers.nextDueAt));
  }

  /** Waiting for the line is what slows the steps down to its pace. A virtual clock has no line, and cannot wait. */
  async #stepWhenReady(dueAt: number): Promise<void> {
    const { display } = this.page;
    this.#isStepWaiting = true;
    if (!display.clock.isVirtual) await display.ready();
    this.#isStepWaiting = false;
    if (!this.page.isVisible || display.isClosed) return;
    const now = Math.max(dueAt, display.clock.now());
    if (this.#blink && this.#blink.endsAt <= now) this.#blink = this.#newBlink(!this.#blink.isDark, now);
    else if (this.#content.tickers.nextDueAt > now) return this.#schedule();
    this.page.prepare();
    this.#content.advanceTickers(now);
    this.#show("moved");
  }
}
