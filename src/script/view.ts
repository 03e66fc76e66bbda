// Keeps the scripts' content on a display: reads it back after others have drawn, and moves its tickers and blinking.
import type { Cycle } from "../bus.ts";
import { Alarm } from "../clock.ts";
import type { Display } from "../display.ts";
import { ANIMATION_MS } from "../limits.ts";
import type { Cell } from "../models/content.ts";
import { type Glass, phaseMs } from "../models/glass.ts";
import { ScriptContent } from "./content.ts";
import { cellsIn } from "./expect.ts";
import { Places, type Region } from "./places.ts";

const views = new WeakMap<Display, ScriptView>();

export class ScriptView {
  /** Those of the script that started last, which a script that keeps the glass takes over. */
  places: Places;
  #content: ScriptContent;
  readonly #alarm: Alarm;
  #needsInitialising = false;
  /** Set if bus cycles have changed the glass since the content was drawn. */
  #isBehind = false;
  #hidesBlinking = false;
  #blinkAt = Infinity;
  #alarmAt = Infinity;
  #isWaitingForLine = false;

  private constructor(private readonly display: Display) {
    this.places = new Places(display.model);
    this.#content = new ScriptContent(display.model);
    this.#alarm = new Alarm(display.clock, () => this.#whenReady());
  }

  /** All the scripts on a display share one, which is how each can leave the others' fields alone. */
  static of(display: Display): ScriptView {
    if (!views.has(display)) views.set(display, new ScriptView(display));
    return views.get(display)!;
  }

  /** The cells that show or will show outside a region. */
  cellsBeside(region?: Region): Cell[] {
    return this.display.author === this ? this.#content.cellsBeside(region) : [];
  }

  /** Initialises the module, and starts with a blank glass and no fields. */
  restart(): void {
    this.places = new Places(this.display.model);
    this.#needsInitialising = true;
    this.draw(() => {});
  }

  /** Changes the content and draws it. */
  draw(change: (content: ScriptContent) => void): void {
    const { display } = this;
    if (this.#needsInitialising) {
      this.#content = new ScriptContent(display.model);
      display.initialise();
    } else if (display.author !== this || this.#isBehind) {
      if (display.author !== this) this.#content.tickers.end();
      this.#content.adopt(display.unblankedGlass());
    }
    this.#needsInitialising = this.#isBehind = false;
    display.author = this;
    change(this.#content);
    this.#show();
  }

  send(cycles: readonly Cycle[]): void {
    const { display } = this;
    const { tickers } = this.#content;
    this.steady();
    if (display.author !== this) tickers.end();
    const before = tickers.isEmpty ? undefined : display.unblankedGlass();
    display.author = this;
    display.send(cycles);
    this.#isBehind = true;
    this.#blinkAt = Infinity;
    this.#needsInitialising ||= cycles.some(({ type }) => type === "reset");
    if (before) this.#endTickersThatChanged(before, display.unblankedGlass());
    this.#schedule();
  }

  /** Brings back text that is in the dark half of its blink. */
  steady(): void {
    if (!this.#hidesBlinking) return;
    this.#hidesBlinking = false;
    if (this.display.author === this) this.#show();
  }

  /** Stops what a script has left moving. */
  release(owner: object): void {
    this.steady();
    this.#content.tickers.end((ticker) => ticker.owner === owner);
    if (!this.display.model.hasBlinkFields) this.#content.stopBlinking();
    this.#blinkAt = Infinity;
    this.#schedule();
  }

  #endTickersThatChanged(before: Glass, after: Glass): void {
    const { model } = this.display;
    this.#content.tickers.end(({ region }) => {
      const [was, is] = [before, after].map((glass) => cellsIn(glass, model, region));
      return this.#needsInitialising || was.some(({ shape }, index) => shape !== is[index].shape);
    });
  }

  #show(): void {
    const { model, clock } = this.display;
    const content = this.#content;
    const blinks = !model.hasBlinkFields && content.blinks;
    if (!blinks) [this.#hidesBlinking, this.#blinkAt] = [false, Infinity];
    else if (this.#blinkAt === Infinity) this.#blinkAt = clock.now() + phaseMs(model);
    this.display.show(content.snapshot(this.#hidesBlinking));
    this.#schedule();
  }

  #schedule(): void {
    const { clock } = this.display;
    const { tickers, off } = this.#content;
    // Past the longest animation nobody can see a virtual step, and `sleep 1000h` should still take no time.
    const isUnseen = off || (clock.isVirtual && clock.now() > ANIMATION_MS);
    const dueAt = isUnseen ? Infinity : Math.min(this.#blinkAt, tickers.isEmpty ? Infinity : tickers.nextDueAt);
    if (dueAt === this.#alarmAt || this.#isWaitingForLine) return;
    this.#alarmAt = dueAt;
    if (dueAt === Infinity) this.#alarm.clear();
    else this.#alarm.set(dueAt - clock.now());
  }

  /** Waiting for the line is what slows the steps down to its pace. A virtual clock has no line, and cannot wait. */
  async #whenReady(): Promise<void> {
    const { display } = this;
    const dueAt = this.#alarmAt;
    this.#alarmAt = Infinity;
    if (!display.clock.isVirtual) {
      this.#isWaitingForLine = true;
      await display.ready();
      this.#isWaitingForLine = false;
    }
    if (display.author === this && !display.isClosed) this.#step(Math.max(dueAt, display.clock.now()));
  }

  #step(now: number): void {
    if (this.#blinkAt <= now) {
      this.#hidesBlinking = !this.#hidesBlinking;
      this.#blinkAt = now + phaseMs(this.display.model);
    } else if (this.#content.tickers.nextDueAt > now) return this.#schedule();
    this.draw((content) => content.advanceTickers(now));
  }
}
