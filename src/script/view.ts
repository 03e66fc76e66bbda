// A script's hold on the display: when its content must be read back, initialised or drawn, and software blinking.
import type { Cycle } from "../bus.ts";
import { Alarm } from "../clock.ts";
import type { Display } from "../display.ts";
import { ANIMATION_MS } from "../limits.ts";
import { phaseMs } from "../models/glass.ts";
import { ScriptContent } from "./content.ts";

export class ScriptView {
  #content: ScriptContent;
  readonly #blinker: Alarm;
  #isInitialised = false;
  #hidesBlinking = false;

  constructor(private readonly display: Display) {
    this.#content = new ScriptContent(display.model);
    this.#blinker = new Alarm(display.clock, () => this.#blink());
  }

  /** Changes the content and draws it. */
  draw(change: (content: ScriptContent) => void): void {
    const { display } = this;
    if (!this.#isInitialised) {
      this.#content = new ScriptContent(display.model);
      this.#isInitialised = true;
      display.initialise();
    } else if (display.author !== this.#content) this.#content.adopt(display.unblankedGlass());
    change(this.#content);
    this.#show();
  }

  send(cycles: readonly Cycle[]): void {
    this.steady();
    this.display.author = this;
    this.display.send(cycles);
    if (cycles.some(({ type }) => type === "reset")) this.#isInitialised = false;
  }

  /** Brings back text that is in the dark half of its blink. */
  steady(): void {
    if (!this.#hidesBlinking) return;
    this.#hidesBlinking = false;
    if (this.display.author === this.#content) this.#show();
  }

  close(): void {
    this.steady();
    this.#blinker.clear();
  }

  #show(): void {
    const { model, clock } = this.display;
    this.display.author = this.#content;
    this.display.show(this.#content.snapshot(this.#hidesBlinking));
    // Past the longest animation nobody can see a virtual blink, and `sleep 1000h` should still take no time.
    const isUnseen = clock.isVirtual && clock.now() > ANIMATION_MS;
    if (model.hasBlinkFields || !this.#content.blinks || isUnseen) this.#blinker.clear();
    else if (!this.#blinker.isSet) this.#blinker.set(phaseMs(model));
    if (!this.#content.blinks) this.#hidesBlinking = false;
  }

  #blink(): void {
    if (this.display.author !== this.#content) return;
    this.#hidesBlinking = !this.#hidesBlinking;
    this.#show();
  }
}
