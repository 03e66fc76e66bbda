// What the live screen shows at each moment, and the keys that change it.
import { Alarm, type Clock } from "../clock.ts";
import { type Glass, isBlinking, type Phase, phaseMs } from "../models/glass.ts";
import { findModel } from "../models/registry.ts";
import type { CellGrid, Size } from "../render/blocks/cell_grid.ts";
import { INK } from "../render/blocks/inks.ts";
import type { Look } from "../render/blocks/panel.ts";
import type { PhotoMaker } from "../render/photo/photo_panel.ts";
import { STYLE_CHOICES, type StyleChoice, TOO_SMALL } from "../render/styles.ts";
import type { Controls } from "./controls.ts";
import { Screen } from "./screen.ts";
import type { StatusItem } from "./status_line.ts";

const STYLE_NAME_MS = 2000;

/** In a short terminal the list is cut at its end. */
const HELP = {
  first: [["q", "quit"], ["s", "the next style: a photograph, or other block art"]],
  last: [["Ctrl-L", "draw again"], ["?", "show or hide this list"]],
} as const;

/** Whatever has a glass to show: a display here, or one that is mirrored. */
export interface GlassSource {
  glass(): Glass;
  status(): StatusItem[];
  /** The bytes that reads returned, where there is a bus to read. */
  reads?(): readonly number[];
}

/** What the terminal offers at the moment. */
export interface TerminalFacts {
  readonly size: Size;
  readonly hasKeys: boolean;
  /** Neither is set until it has been asked. */
  readonly photos: { readonly maker?: PhotoMaker; readonly reason?: string };
}

export interface ViewOptions {
  readonly look: Look;
  readonly style: StyleChoice;
  readonly clock: Clock;
  redraw(): void;
  /** Hears why a photograph that was wanted is not drawn. */
  onNoPhotos(reason: string): void;
}

export class PanelView {
  controls?: Controls;
  style: StyleChoice;
  readonly #screen: Screen;
  readonly #blink: Alarm;
  readonly #styleNameEnd: Alarm;
  #wasStepped = false;
  #overlay?: "help" | "style name";

  constructor(private readonly source: GlassSource, private readonly options: ViewOptions) {
    const { look, style, clock, redraw } = options;
    this.style = style;
    this.#screen = new Screen(look, redraw);
    this.#blink = new Alarm(clock, redraw);
    this.#styleNameEnd = new Alarm(clock, () => {
      if (this.#overlay === "style name") this.#overlay = undefined;
      redraw();
    });
  }

  /** A `last` grid stays on the screen, so it has no keys and does not blink. A `bare` one has no status either. */
  compose(terminal: TerminalFacts, kind: "live" | "last" | "bare"): CellGrid {
    const { controls, options } = this;
    const { size, hasKeys, photos } = terminal;
    if (this.style === "photo" && photos.reason) {
      // A key that was pressed for another style must still give one.
      if (this.#wasStepped) this.#stepStyle(terminal);
      else this.style = "auto";
      options.onNoPhotos(photos.reason);
    }
    const glass = this.source.glass();
    const isLive = kind === "live";
    const overlay = isLive ? this.#overlay : undefined;
    const styleName = overlay === "style name" ? [{ text: this.style, ink: INK.accent }] : [];
    const maker = this.style === "photo" ? photos.maker : undefined;
    const grid = this.#screen.compose({
      glass,
      maker,
      phase: isLive ? this.#phaseOf(glass) : 0,
      status: kind === "bare" ? [] : [...this.source.status(), ...controls?.status() ?? [], ...styleName],
      hints: isLive && hasKeys ? controls?.hints?.() ?? ["q quit", "? keys", "s style"] : [],
      help: overlay === "help" ? [...HELP.first, ...controls?.help ?? [], ...HELP.last] : undefined,
      page: isLive ? controls?.page : undefined,
    }, size);
    if (maker && !grid.picture && overlay !== "help") options.onNoPhotos(TOO_SMALL);
    return grid;
  }

  /** False for the key that quits. */
  key(key: string, terminal: TerminalFacts): boolean {
    const closesHelp = this.#overlay === "help" && (key === "?" || key === "escape");
    this.#overlay = undefined;
    if (closesHelp || this.controls?.key?.(key)) return true;
    if (key === "s") this.#stepStyle(terminal);
    if (key === "?") this.#overlay = "help";
    return key !== "q";
  }

  #stepStyle({ size, photos }: TerminalFacts): void {
    const surroundings = { model: this.source.glass().model, size, isAboveConsole: Boolean(this.controls?.page) };
    const shown = [...photos.reason ? [] : ["photo"], ...this.#screen.otherStyles(surroundings)];
    const later = STYLE_CHOICES.slice(STYLE_CHOICES.indexOf(this.style) + 1);
    this.style = later.find((style) => shown.includes(style)) ?? "auto";
    this.#screen.style = this.style === "photo" ? "auto" : this.style;
    this.#wasStepped = true;
    this.#overlay = "style name";
    this.#styleNameEnd.set(STYLE_NAME_MS);
  }

  #phaseOf(glass: Glass): Phase {
    this.#blink.clear();
    if (!isBlinking(glass)) return 0;
    const halfMs = phaseMs(findModel(glass.model), glass);
    const now = this.options.clock.now();
    this.#blink.set(halfMs - now % halfMs);
    return Math.floor(now / halfMs) % 2 as Phase;
  }
}
