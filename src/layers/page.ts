import type { Display } from "../display.ts";
import type { Cell, Content } from "../models/content.ts";
import type { Glass } from "../models/glass.ts";
import { planContent } from "../models/planner.ts";

/** `moved` is for scrolling, blinking and ages, and `rewritten` for a write that left all as it was. */
export type Change = "changed" | "rewritten" | "moved";

/** What scripts have drawn on a page. */
export interface Drawing {
  content(): Content;
  /** The cells that show or will show, which need their share of the glyph slots. */
  cells(): Cell[];
  /** How long its tickers need to finish their first pass. */
  passLeftMs(): number;
  /** The page has come into sight, or gone out of it. */
  onVisibility(): void;
  /** Takes over what bus cycles have left on the glass. */
  adopt(glass: Glass): void;
  /** Gives the glass to the log or to a client of the bus. */
  withdraw(): void;
}

/** What a page needs of the place that decides between pages. */
export interface Compositor {
  readonly display: Display;
  /** Nothing while the display is blanked. */
  readonly shown: Page | undefined;
  /** Whether it matters if a write has changed anything. */
  readonly blanksWhenIdle: boolean;
  /** That of the main page, which is also that of any page that sets none. */
  readonly brightness: number;
  update(page: Page, how: Change): void;
  /** Resolves when all that was updated has gone to the driver. Nothing if it has. */
  drawn(): Promise<void> | undefined;
  drawNow(): void;
  /** Gives a page its turn at once, and for at least this long. */
  bringForward(page: Page, ms: number): void;
}

/** One layer's content. It knows nothing of the others. */
export class Page {
  drawing?: Drawing;
  /** When it was last written to. Until then it takes no turn. */
  writtenAt?: number;
  /** How long a page outlives its last write, or how long an alert is shown. */
  forMs?: number;
  readonly display: Display;

  /** The title is for the status line. */
  constructor(readonly compositor: Compositor, readonly title?: string) {
    this.display = compositor.display;
  }

  get isVisible(): boolean {
    return this.compositor.shown === this;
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

  content(): Content {
    const content = this.drawing?.content() ?? { rows: [] };
    return content.brightness ? content : { ...content, brightness: this.compositor.brightness };
  }

  /** What it shows, or would if it were in sight. */
  glass(): Glass {
    this.compositor.drawNow();
    return this.isVisible ? this.display.glass() : this.moduleShowing().glass();
  }

  show(): void {
    this.display.show(this.content());
  }

  onVisibility(): void {
    this.drawing?.onVisibility();
  }

  /** A hidden module that shows this page. */
  protected moduleShowing(): Display["emulator"] {
    const module = this.display.emulator.copy();
    for (const cycle of planContent(module, this.content(), this.display.carries)) module.execute(cycle);
    return module;
  }
}
