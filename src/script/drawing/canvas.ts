// What the scripts of one page draw through. It has the timers for their tickers, blinking and clocks.
import type { Cycle } from "../../bus.ts";
import { Alarm, DateAlarm } from "../../clock.ts";
import type { MainPage } from "../../layers/main_page.ts";
import type { Animator, Change, Page } from "../../layers/page.ts";
import { type ClockFace, copyContent, type Region } from "../../layers/page_content.ts";
import type { Cell } from "../../models/content.ts";
import { type Glass, phaseMs } from "../../models/glass.ts";
import { drawClock, nextTick, timeOfDay } from "./clocks.ts";
import { ContentEditor } from "./editor.ts";
import { differIn } from "./expectations.ts";
import { endMotion, movesAt, passLeftMs } from "./tickers.ts";

export class Canvas implements Animator {
  readonly #editor: ContentEditor;
  readonly #alarm: Alarm;
  readonly #clockAlarm: DateAlarm;
  /** Set while a step that is due waits for the port. */
  #isStepWaiting = false;
  /** Set while text blinks on a module that cannot blink by itself. */
  #blink?: { readonly isDark: boolean; readonly endsAt: number };
  #wasReset = false;
  /** Resolves at the end of the frame that is being drawn. */
  #frameEnd?: Promise<void>;

  private constructor(private readonly page: Page) {
    this.#editor = new ContentEditor(page.display.model, page.content);
    this.#alarm = new Alarm(page.display.clock, (dueAt) => this.#stepWhenReady(dueAt));
    this.#clockAlarm = new DateAlarm(page.display.clock, () => this.#tick());
  }

  static of(page: Page): Canvas {
    return page.animator instanceof Canvas ? page.animator : page.animator = new Canvas(page);
  }

  get hidesBlinking(): boolean {
    return Boolean(this.#blink?.isDark);
  }

  get text(): string {
    return this.#editor.text;
  }

  /** Only it is ever started afresh, or given bus cycles. */
  get #main(): MainPage {
    return this.page as MainPage;
  }

  /** The cells that show or will show outside a region, the log's among them. */
  cellsBeside(region?: Region): Cell[] {
    return this.#editor.cellsBeside(region).concat(this.page.logCells);
  }

  /** Starts with a blank glass, and no fields or glyphs. */
  startAfresh(): void {
    // Initialising would make a log on other rows flash.
    this.#startContent(!this.#main.logRows);
    this.#show("rewritten");
  }

  draw(change: (editor: ContentEditor) => void): void {
    const before = this.#prepare();
    change(this.#editor);
    this.#showChange(before);
  }

  /** Shows what a task draws as one picture, and none of it unless the task gives true. One frame waits for another. */
  async drawFrame(task: () => Promise<boolean>): Promise<void> {
    while (this.#frameEnd) await this.#frameEnd;
    const { page } = this;
    let resolve!: () => void;
    // The library runs in Node 20, which lacks Promise.withResolvers.
    const promise = new Promise<void>((end) => resolve = end);
    const before = this.#prepare();
    const content = page.beforeFrame = copyContent(page.content);
    this.#editor.tickersBeforeFrame = content.tickers;
    this.#frameEnd = promise;
    let isWhole = false;
    try {
      isWhole = await task();
    } finally {
      if (!isWhole) Object.assign(page.content, content, { definitions: page.content.definitions });
      page.beforeFrame = undefined;
      this.#editor.tickersBeforeFrame = [];
      this.#frameEnd = undefined;
      resolve();
      this.#showChange(before);
    }
  }

  /** `at` is the script's own time. */
  send(cycles: readonly Cycle[], at: number): void {
    const { content, display } = this.page;
    this.#steady();
    const before = content.tickers.length + content.clocks.length > 0 ? this.page.glass() : undefined;
    this.#main.send(() => cycles, at);
    this.#blink = undefined;
    this.#wasReset ||= cycles.some(({ type }) => type === "reset");
    const after = before && this.page.glass();
    endMotion(content, ({ region }) => this.#wasReset || differIn(before!, after!, display.model, region));
    this.#schedule();
  }

  /** The page's glass, with any text that blinks in sight. */
  steadyGlass(): Glass {
    this.settle();
    return this.page.glass();
  }

  /** Brings blinking text into sight, and clocks up to date, for someone who is about to read the glass. */
  settle(): void {
    this.#steady();
    if (this.#staleClocks.length > 0) this.#tick();
  }

  /** For when its display is seen again, at another date. */
  resume(): void {
    if (this.#staleClocks.length > 0) this.#tick();
    else this.#schedule();
  }

  /** Stops what a script has left moving. */
  release(script: number): void {
    const { content, display, compositor } = this.page;
    const countMoving = () => content.tickers.length + content.clocks.length;
    this.settle();
    const countBefore = countMoving();
    endMotion(content, (moving) => moving.script === script);
    if (!display.model.hasBlinkFields) this.#editor.stopBlinking();
    if (countMoving() < countBefore || this.#blink) compositor.update(this.page, "rewritten");
    this.#blink = undefined;
    this.#schedule();
  }

  updateClocks(): void {
    const { model, clock } = this.page.display;
    for (const face of this.#staleClocks) drawClock(this.#editor, model, face, clock.date());
  }

  passLeftMs(): number {
    const { off, tickers } = this.page.content;
    return off ? 0 : Math.max(0, ...tickers.map(passLeftMs));
  }

  restart(): void {
    this.#editor.rewindTickers(this.page.display.clock.now());
    this.#blink = this.#blink && this.#needsBlink ? this.#newBlink(false) : undefined;
    this.#schedule();
  }

  get #staleClocks(): ClockFace[] {
    const { content, display } = this.page;
    return content.clocks.filter((face) => face.text !== timeOfDay(display.clock.date(), face));
  }

  #tick(): void {
    if (this.page.display.isClosed) return;
    this.page.prepare();
    this.#show("moved");
  }

  get #needsBlink(): boolean {
    return !this.page.display.model.hasBlinkFields && this.page.content.cells.some((cell) => cell.blinks);
  }

  /** Gets the content ready to be drawn on, and gives its signature if it matters whether that changes. */
  #prepare(): string | undefined {
    if (this.#wasReset) {
      const { definitions } = this.page.content;
      this.#startContent(true);
      this.page.content.definitions = definitions;
    }
    this.page.prepare();
    return this.page.compositor.blanksWhenIdle && !this.#frameEnd ? this.#editor.signature : undefined;
  }

  #showChange(signature: string | undefined): void {
    if (this.#frameEnd) return;
    this.#show(signature !== undefined && signature === this.#editor.signature ? "rewritten" : "changed");
  }

  #startContent(initialises: boolean): void {
    if (initialises) this.#main.initialise();
    this.page.prepare();
    this.page.reset();
    this.#editor.clear();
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
    this.updateClocks();
    this.#blink = this.#needsBlink ? this.#blink ?? this.#newBlink(false) : undefined;
    this.page.compositor.update(this.page, how);
    this.#schedule();
  }

  get #nextTickerAt(): number {
    return Math.min(...this.page.content.tickers.map(movesAt));
  }

  #schedule(): void {
    const { display: { clock, seenUntil }, content, isVisible } = this.page;
    const isUnseen = content.off || !isVisible || clock.now() > seenUntil;
    // One that has just been passed by is due at once.
    const tickDate = this.#staleClocks.length > 0 ? clock.date() : nextTick(content, clock.date());
    this.#clockAlarm.setAt(isUnseen ? Infinity : tickDate);
    if (isUnseen || this.#isStepWaiting) this.#alarm.clear();
    else this.#alarm.setAt(Math.min(this.#blink?.endsAt ?? Infinity, this.#nextTickerAt));
  }

  /** Waiting for the port is what slows the steps down to its pace. A virtual clock has no port, and cannot wait. */
  async #stepWhenReady(dueAt: number): Promise<void> {
    const { display } = this.page;
    this.#isStepWaiting = true;
    if (!display.clock.isVirtual) await display.ready();
    this.#isStepWaiting = false;
    if (!this.page.isVisible || display.isClosed) return;
    const now = Math.max(dueAt, display.clock.now());
    if (this.#blink && this.#blink.endsAt <= now) this.#blink = this.#newBlink(!this.#blink.isDark, now);
    else if (this.#nextTickerAt > now) return this.#schedule();
    this.page.prepare();
    this.#editor.advanceTickers(now);
    this.#show("moved");
  }
}
