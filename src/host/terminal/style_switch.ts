// Which style the live screen is in: the one asked for, if the terminal can show it, and the next at a key.
import type { PhotoMaker } from "../../render/photo/photo_panel.ts";
import type { Graphics } from "../../render/picture.ts";
import { STYLE_CHOICES, type StyleChoice } from "../../render/styles.ts";
import type { Screen, Surroundings } from "../../ui/screen.ts";
import type { Inquiry, Refusal } from "./inquiry.ts";
import { makerFor } from "./photos.ts";

export class StyleSwitch {
  /** Set while the terminal is being asked, when nothing may be drawn. */
  asking?: Promise<void>;
  #photos?: PhotoMaker | Refusal;
  #hasAsked = false;
  #isResized = false;

  /** `onSettled` is called when the asking is over, with the reason if it was in vain. */
  constructor(
    public style: StyleChoice,
    private readonly screen: Screen,
    private readonly inquiry: Inquiry,
    private readonly onSettled: (refusal?: Refusal) => void,
  ) {}

  get drawsPhotos(): boolean {
    return this.style === "photo" && typeof this.#photos === "function";
  }

  get mustAsk(): boolean {
    return this.style === "photo" && !this.asking && (this.#photos === undefined || this.#isResized);
  }

  /** Asks the terminal if that is due. The keyboard must be captured, if it can be. */
  settle(): void {
    if (!this.mustAsk) return;
    const { inquiry } = this;
    this.#isResized = false;
    if (!this.#photos && inquiry.obstacle) return this.#take(inquiry.obstacle);
    this.#hasAsked = true;
    this.asking = this.#ask(this.#photos ? inquiry.askAgain() : inquiry.ask());
  }

  resized(): void {
    this.#isResized = typeof this.#photos === "function";
  }

  step(surroundings: Surroundings): void {
    if (this.asking) return;
    // A job that was in the background can ask now.
    if (!this.#hasAsked && !this.inquiry.obstacle) this.#photos = undefined;
    const shown = [
      "auto",
      ...typeof this.#photos === "string" ? [] : ["photo"],
      ...this.screen.otherStyles(surroundings),
    ];
    const later = STYLE_CHOICES.slice(STYLE_CHOICES.indexOf(this.style) + 1);
    this.style = later.find((style) => shown.includes(style)) ?? "auto";
    if (this.style !== "photo") this.screen.use(this.style);
    else if (this.#photos) this.#take(this.#photos);
  }

  async #ask(answer: Promise<Graphics | Refusal>): Promise<void> {
    const photos = await makerFor(answer);
    this.asking = undefined;
    this.#take(photos);
  }

  #take(photos: PhotoMaker | Refusal): void {
    const refusal = typeof photos === "string" ? photos : undefined;
    // A screen that never had photographs already has the style to fall back on, which may be `text`.
    if (typeof photos !== "string") this.screen.use(photos);
    else if (this.drawsPhotos) this.screen.use("auto");
    if (refusal) this.style = "auto";
    this.#photos = photos;
    this.onSettled(refusal);
  }
}
