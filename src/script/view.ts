// A script's hold on the display: when its surface must be read back, initialised or drawn, and software blinking.
import type { Cycle } from "../bus.ts";
import { Alarm } from "../clock.ts";
import type { Display } from "../display.ts";
import { FILM_MS } from "../limits.ts";
import { phaseMs } from "../models/glass.ts";
import { Surface } from "./content.ts";

export class Stage {
  #surface: Surface;
  readonly #blinker: Alarm;
  #isInitialised = false;
  #hidesBlinking = false;

  constructor(private readonly display: Display) {
    this.#surface = new Surface(display.module);
    this.#blinker = new Alarm(display.clock, () => this.#blink());
  }

  /** Changes the surface and draws it. */
  draw(change: (surface: Surface) => void): void {
    const { display } = this;
    if (!this.#isInitialised) {
      this.#surface = new Surface(display.module);
      this.#isInitialised = true;
      display.initialise();
    } else if (display.author !== this.#surface) this.#surface.adopt(display.picture());
    change(this.#surface);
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
    if (this.display.author === this.#surface) this.#show();
  }

  close(): void {
    this.steady();
    this.#blinker.clear();
  }

  #show(): void {
    const { module, clock } = this.display;
    this.display.author = this.#surface;
    this.display.show(this.#surface.screen(this.#hidesBlinking));
    // Past the longest picture nobody can see a virtual blink, and `sleep 1000h` should still take no time.
    const isUnseen = clock.isVirtual && clock.now() > FILM_MS;
    if (module.hasBlinkFields || !this.#surface.blinks || isUnseen) this.#blinker.clear();
    else if (!this.#blinker.isSet) this.#blinker.set(phaseMs(module));
    if (!this.#surface.blinks) this.#hidesBlinking = false;
  }

  #blink(): void {
    if (this.display.author !== this.#surface) return;
    this.#hidesBlinking = !this.#hidesBlinking;
    this.#show();
  }
}
