import type { Display } from "../display.ts";
import type { Cell, Content } from "../models/content.ts";
import type { EmulatorCore } from "../models/emulator_core.ts";
import type { Glass } from "../models/glass.ts";
import { planContent } from "../models/planner.ts";
import { forDriver, hasMarks, newContent, type PageContent } from "./page_content.ts";

/** `moved` is for scrolling, blinking and ages, and `rewritten` for a write that left all as it was. */
export type Change = "changed" | "rewritten" | "moved";

/** What moves a page's tickers and makes its text blink. */
export interface Animator {
  readonly hidesBlinking: boolean;
  /** How long its tickers need to finish their first pass. */
  passLeftMs(): number;
  /** The page has come into sight or gone out of it, or has lost its content. */
  restart(): void;
  /** Draws the present time on its clocks, which stand still while it is out of sight. */
  updateClocks(): void;
}

/** What a page needs of the place that decides between pages. */
export interface Compositor {
  readonly display: Display;
  /** Nothing while the display is blanked. */
  readonly shown: Page | undefined;
  /** The brightest that the dimmer allows, if that is less than the module can do. */
  readonly ceiling: number | undefined;
  /** Whether it matters if a write has changed anything. */
  readonly blanksWhenIdle: boolean;
  /** That of the main page, which is also that of any page that sets none. */
  readonly brightness: number;
  update(page: Page, how: Change): void;
  /** Resolves when all that was updated has gone to the driver. Nothing if it has. */
  drawn(): Promise<void> | undefined;
  drawNow(): void;
  /** Gives the log's page the glass for news, for at least this long. */
  bringLogForward(ms: number): void;
}

/** One layer. It knows nothing of the others. */
export class Page {
  readonly content: PageContent;
  /** While a frame is being drawn on it, what it had before. */
  beforeFrame?: PageContent;
  animator?: Animator;
  readonly display: Display;

  /** The title is for the status line. */
  constructor(readonly compositor: Compositor, readonly title?: string) {
    this.display = compositor.display;
    this.content = newContent(this.display.model);
  }

  get isVisible(): boolean {
    return this.compositor.shown === this;
  }

  /** Its content without any part of an unfinished frame. */
  get finishedContent(): PageContent {
    return this.beforeFrame ?? this.content;
  }

  get isBlank(): boolean {
    return this.content.tickers.length === 0 && !hasMarks(this.compose(false));
  }

  /** How long its scrolling text needs to finish its first pass. */
  get passLeftMs(): number {
    return this.animator?.passLeftMs() ?? 0;
  }

  /** The cells of this page that are not the scripts'. */
  get logCells(): readonly Cell[] {
    return [];
  }

  isLogRow(_row: number): boolean {
    return false;
  }

  /** Called before its content is changed. */
  prepare(): void {}

  /** Forgets all that was drawn and defined. */
  reset(): void {
    Object.assign(this.content, newContent(this.display.model));
    this.animator?.restart();
  }

  /** What it shows, or would if it were in sight and not dimmed. */
  glass(): Glass {
    this.compositor.drawNow();
    return this.isAsShown ? this.display.glass() : this.moduleShowing().glass();
  }

  /** Sends it to the driver. If it moves by itself, it says when it must be shown again. */
  show(): number | void {
    this.animator?.updateClocks();
    const content = this.compose();
    const { ceiling, brightness: inherited } = this.compositor;
    this.display.show({ ...content, brightness: Math.min(content.brightness ?? inherited, ceiling ?? Infinity) });
  }

  onVisibility(): void {
    this.animator?.restart();
  }

  /** Whether the module has just what this page asks for. */
  protected get isAsShown(): boolean {
    return this.isVisible && this.compositor.ceiling === undefined;
  }

  protected compose(hidesBlinking = this.animator?.hidesBlinking): Content {
    return forDriver(this.finishedContent, this.display.model, hidesBlinking);
  }

  /** A hidden module that shows this page. */
  protected moduleShowing(): EmulatorCore {
    const module = this.display.emulator.copy();
    const content = { ...this.compose(), brightness: this.content.brightness ?? this.compositor.brightness };
    for (const cycle of planContent(module, content, this.display.carries)) module.execute(cycle);
    return module;
  }
}
