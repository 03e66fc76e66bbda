// Keeps a picture up to date in a terminal.
import { Throttle } from "../../clock.ts";
import type { Size } from "../../render/blocks/cell_grid.ts";
import { InPlacePainter, type ScreenPainter, ScrollingPainter } from "../../render/screen_painters.ts";
import { type GlassSource, PanelView, type TerminalFacts, type ViewOptions } from "../../ui/panel_view.ts";
import { realClock } from "../real_clock.ts";
import type { Lifetime } from "../lifetime.ts";
import { keepHeapSmall } from "../memory.ts";
import { messageLines } from "../streams.ts";
import { IS_WINDOWS, notOnWindows } from "../system.ts";
import { isDumbTerminal } from "./look.ts";
import type { TerminalOutput } from "./output.ts";
import { Terminal, type TerminalUser } from "./terminal.ts";

/** After a photograph, the input gets this many times as long as that took. */
const PHOTO_REST = 3;
const LONGEST_REST_MS = 200;
/** Lines kept to print above the panel while that cannot be done. */
const WAITING_LINES = 10_000;

export class LiveScreen implements TerminalUser {
  readonly terminal: Terminal;
  readonly view: PanelView;
  /** What `q` does. */
  onQuit = (): unknown => this.lifetime.stop();
  readonly #painter: ScreenPainter = isDumbTerminal() ? new ScrollingPainter() : new InPlacePainter();
  readonly #throttle = new Throttle(realClock, this.#painter.redrawMs, () => this.#draw());
  #size: Size;
  #above = IS_WINDOWS ? messageLines(notOnWindows("keys other than Ctrl-C do not work")) : [];
  #isStale = false;
  #isTopLost = false;

  constructor(
    output: TerminalOutput,
    source: GlassSource,
    options: Omit<ViewOptions, "clock" | "redraw"> & { readonly keys?: boolean },
    private readonly lifetime: Lifetime,
  ) {
    this.terminal = new Terminal(output, this, lifetime, options);
    this.view = new PanelView(source, { ...options, clock: realClock, redraw: () => this.update() });
    this.#size = output.size();
  }

  update(): void {
    this.#isStale = true;
    if (this.terminal.isTaken) this.#throttle.request();
  }

  /** Prints lines above the panel, where they stay. */
  printAbove(lines: readonly string[]): void {
    this.#above = this.#above.concat(lines).slice(-WAITING_LINES);
    this.update();
  }

  /** Resolves when there is room for more such lines. */
  async drained(): Promise<void> {
    if (this.#above.length < WAITING_LINES / 10 || !this.terminal.isTaken || this.view.controls?.page) return;
    await this.terminal.idle();
    this.#draw();
  }

  wantsPhotos(): boolean {
    return this.view.style === "photo";
  }

  lastScreen(): string {
    return this.#paint("last") + this.#painter.finish();
  }

  leave(): string {
    return this.#painter.leave();
  }

  key(key: string): void {
    if (this.view.key(key, this.#facts)) this.update();
    else this.onQuit();
  }

  wake(isDamaged: boolean): void {
    if (isDamaged) {
      this.#size = this.terminal.output.size();
      const addedRows = this.#painter.rowsAddedAt(this.#size.columns);
      if (addedRows > 0) this.#findTop(addedRows);
      this.#painter.forget();
    }
    if (isDamaged || this.#isStale) this.update();
  }

  get #facts(): TerminalFacts {
    const { hasKeys, photos } = this.terminal;
    const reason = photos.state === "shown" ? photos.whyOnlyStills : "reason" in photos ? photos.reason : undefined;
    return { size: this.#size, hasKeys, photos: photos.state === "shown" && !reason ? photos : { reason } };
  }

  /** After the window has become narrower than the panel. */
  async #findTop(addedRows: number): Promise<void> {
    this.#isTopLost = true;
    if (await this.terminal.movesCursorOnRewrap() && this.terminal.isTaken) this.terminal.write(`\x1b[${addedRows}A`);
    this.#isTopLost = false;
    this.update();
  }

  #draw(): void {
    if (this.#isTopLost || !this.terminal.prepare()) return;
    this.#isStale = false;
    const began = realClock.now();
    const text = this.#paint("live");
    if (this.wantsPhotos()) this.#throttle.rest(Math.min(LONGEST_REST_MS, PHOTO_REST * (realClock.now() - began)));
    this.terminal.write(text);
    keepHeapSmall();
  }

  #paint(kind: "live" | "last"): string {
    const grid = this.view.compose(this.#facts, isDumbTerminal() ? "bare" : kind);
    return this.#painter.paint(grid, this.#above, kind === "live" && Boolean(this.view.controls?.page));
  }
}
