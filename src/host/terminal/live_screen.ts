// Keeps a picture up to date in a terminal, and leaves the terminal as it found it.
import { Alarm, Throttle } from "../../clock.ts";
import { type Glass, isBlinking, type Phase, phaseMs } from "../../models/glass.ts";
import { findModel } from "../../models/registry.ts";
import { frameLines, Painter } from "../../render/ansi.ts";
import type { Size } from "../../render/blocks/frame.ts";
import { INK } from "../../render/blocks/inks.ts";
import type { Look } from "../../render/blocks/panel.ts";
import { type StyleChoice, TOO_SMALL } from "../../render/styles.ts";
import type { Controls } from "../../ui/controls.ts";
import { Screen } from "../../ui/screen.ts";
import type { StatusItem } from "../../ui/status_line.ts";
import { realClock, within } from "../clock.ts";
import { attempt } from "../errors.ts";
import { lastResorts, type Lifetime } from "../lifetime.ts";
import { keepHeapSmall } from "../memory.ts";
import { messageLines } from "../streams.ts";
import { IS_WINDOWS, notOnWindows } from "../system.ts";
import { Inquiry, type Refusal } from "./inquiry.ts";
import { Keyboard } from "./keyboard.ts";
import { isDumbTerminal } from "./look.ts";
import { StyleSwitch } from "./style_switch.ts";
import type { Terminal } from "./terminal.ts";

const CURSOR = { hide: "\x1b[?25l", show: "\x1b[?25h" };
const FULL_SCREEN = { enter: "\x1b[?1049h\x1b[H", leave: "\x1b[?1049l" };
const FRAME_MS = 16;
/** After a photograph, the input gets this many times as long as that took. */
const PHOTO_REST = 3;
const LONGEST_REST_MS = 200;
const STYLE_NAME_MS = 2000;
/** A dumb terminal gets each picture below the last. */
const DUMB_FRAME_MS = 1000;
/** After a signal, how long a terminal that takes no output may delay the end. */
const PATIENCE_MS = 3000;
const BACKGROUND_POLL_MS = 300;
/** Lines kept to print above the panel while that cannot be done. */
const WAITING_LINES = 10_000;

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

export class LiveScreen {
  controls?: Controls;
  /** What `q` does. */
  onQuit = (): unknown => this.lifetime.end();
  onNoPhotos?: (refusal: Refusal) => void;
  readonly #isDumb = isDumbTerminal();
  readonly #keyboard = Keyboard.open();
  readonly #screen: Screen;
  readonly #inquiry: Inquiry;
  readonly #styles: StyleSwitch;
  readonly #styleName = new Alarm(realClock, () => this.update());
  readonly #inline = new Painter();
  readonly #throttle: Throttle;
  readonly #blink = new Alarm(realClock, () => this.update());
  readonly #foregroundPoll = new Alarm(realClock, () => this.#continue());
  readonly #keysPoll = new Alarm(realClock, () => {
    this.#takeKeys();
    if (this.hasKeys) this.#redraw();
  });
  #fullScreen?: Painter;
  #size: Size;
  #above: string[] = [];
  #lastDumbPicture = "";
  #isActive = false;
  #isStale = false;
  #hidesCursor = false;
  #showsHelp = false;

  constructor(
    private readonly terminal: Terminal,
    { look, style }: { look: Look; style: StyleChoice },
    private readonly source: GlassSource,
    private readonly lifetime: Lifetime,
  ) {
    this.#screen = new Screen(look, () => this.update());
    this.#inquiry = new Inquiry(terminal, this.#keyboard);
    this.#styles = new StyleSwitch(style, this.#screen, this.#inquiry, (refusal) => {
      if (refusal) this.onNoPhotos?.(refusal);
      this.update();
    });
    this.#size = terminal.size();
    this.#throttle = new Throttle(realClock, this.#isDumb ? DUMB_FRAME_MS : FRAME_MS, () => this.#draw());
    terminal.onHangUp = () => lifetime.end(129);
    terminal.onIdle = (wasLost) => {
      if (wasLost) this.#redraw();
      else if (this.#isStale) this.update();
    };
    lastResorts.add(() => {
      this.#inquiry.finishNow();
      this.#keyboard?.release();
      terminal.writeLast(this.#farewell());
    });
    attempt(() => Deno.addSignalListener("SIGWINCH", () => (this.#styles.resized(), this.#redraw())));
    attempt(() => Deno.addSignalListener("SIGTSTP", () => this.#suspend()));
  }

  get isPrompting(): boolean {
    return this.#keyboard?.isPrompting ?? false;
  }

  get hasKeys(): boolean {
    return this.#keyboard?.isCapturing ?? false;
  }

  /** Takes the terminal and starts drawing. */
  start(): void {
    if (this.#isActive || this.lifetime.signal.aborted) return;
    this.#isActive = true;
    if (IS_WINDOWS) this.printAbove(messageLines(notOnWindows("keys other than Ctrl-C do not work")));
    this.#takeKeys();
    this.#redraw();
  }

  update(): void {
    this.#isStale = true;
    if (this.#isActive) this.#throttle.request();
  }

  /** Prints lines above the panel, where they stay. */
  printAbove(lines: readonly string[]): void {
    this.#above = this.#above.concat(lines).slice(-WAITING_LINES);
    this.update();
  }

  /** Resolves when the lines given so far are out. */
  async drained(): Promise<void> {
    if (this.#above.length < WAITING_LINES / 10 || !this.#isActive || this.#fullScreen) return;
    await this.#styles.asking;
    await this.terminal.idle();
    this.#draw();
  }

  /** Draws a last picture, and gives the terminal back with the cursor below it. */
  async stop(): Promise<void> {
    this.#isActive = false;
    this.#throttle.cancel();
    this.#blink.clear();
    this.#styleName.clear();
    if (this.#styles.mustAsk && !this.#foregroundPoll.isSet && (this.hasKeys || !this.isPrompting)) {
      this.#takeKeys();
      this.#styles.settle();
    }
    await this.#styles.asking;
    this.#keysPoll.clear();
    this.#keyboard?.release();
    if (this.#foregroundPoll.isSet) return;
    let isTooLate = false;
    const finish = async () => {
      await this.terminal.idle();
      if (isTooLate) return;
      this.terminal.write(this.#paint(true) + this.#inline.settle());
      await this.terminal.idle();
      if (isTooLate) return;
      this.terminal.write(this.#farewell());
      await this.terminal.idle();
    };
    if (this.lifetime.exitStatus === 0) return finish();
    isTooLate = !await within(PATIENCE_MS, finish());
    if (isTooLate) this.terminal.writeLast(this.#farewell());
  }

  #farewell(): string {
    const text = (this.#fullScreen ? this.#fullScreen.removePicture() + FULL_SCREEN.leave : "") + this.#inline.leave() +
      (this.#hidesCursor ? CURSOR.show : "");
    this.#fullScreen = undefined;
    this.#hidesCursor = false;
    return text;
  }

  #redraw(): void {
    this.#size = this.terminal.size();
    this.#inline.forget();
    this.#fullScreen?.forget();
    this.update();
  }

  #draw(): void {
    if (this.terminal.isBusy || !this.#isActive) return;
    this.#styles.settle();
    if (this.#styles.asking || this.terminal.isBusy) return;
    this.#isStale = false;
    const began = realClock.now();
    const text = this.#paint(false);
    if (this.#styles.drawsPhotos) {
      this.#throttle.rest(Math.min(LONGEST_REST_MS, PHOTO_REST * (realClock.now() - began)));
    }
    this.terminal.write(text);
    keepHeapSmall();
  }

  #paint(isLast: boolean): string {
    const glass = this.source.glass();
    const isLive = !isLast && !this.#isDumb;
    const controls = this.controls;
    const page = isLive ? controls?.page : undefined;
    const styleName = this.#styleName.isSet ? [{ text: this.#styles.style, ink: INK.accent }] : [];
    const frame = this.#screen.compose({
      glass,
      phase: isLive ? this.#phaseOf(glass) : 0,
      status: this.#isDumb ? [] : [...this.source.status(), ...controls?.status() ?? [], ...styleName],
      hints: isLive && this.hasKeys ? controls?.hints?.() ?? ["q quit", "? keys"] : [],
      help: isLive && this.#showsHelp ? [...HELP.first, ...controls?.help ?? [], ...HELP.last] : undefined,
      page,
    }, this.#size);
    if (frame.picture) this.terminal.writeThrough(this.#keyboard!.descriptor);
    else if (this.#styles.drawsPhotos && !this.#showsHelp) this.onNoPhotos?.(TOO_SMALL);
    if (this.#isDumb) {
      const picture = frameLines(frame).filter(Boolean).join("\n");
      const lines = [...this.#above.splice(0), ...picture === this.#lastDumbPicture ? [] : [picture]];
      this.#lastDumbPicture = picture;
      return lines.map((line) => `${line}\n`).join("");
    }
    let prefix = this.#hidesCursor ? "" : CURSOR.hide;
    this.#hidesCursor = true;
    if (Boolean(page) !== Boolean(this.#fullScreen)) {
      prefix += (this.#fullScreen ?? this.#inline).removePicture() + (page ? FULL_SCREEN.enter : FULL_SCREEN.leave);
      this.#fullScreen = page && new Painter();
      this.#inline.forget();
    }
    return prefix + (this.#fullScreen?.paint(frame) ?? this.#inline.paint(frame, this.#above.splice(0)));
  }

  #phaseOf(glass: Glass): Phase {
    this.#blink.clear();
    if (!isBlinking(glass)) return 0;
    const halfMs = phaseMs(findModel(glass.model), glass);
    const now = realClock.now();
    this.#blink.set(halfMs - now % halfMs);
    return Math.floor(now / halfMs) % 2 as Phase;
  }

  #press(key: string): void {
    if (key === "ctrl-c" || key === "ctrl-\\") return this.#interrupt(key);
    if (!this.#isActive) return;
    if (key === "ctrl-z") return void this.#suspend();
    if (key === "ctrl-l") return this.#redraw();
    const showedHelp = this.#showsHelp;
    this.#showsHelp = false;
    if (!(showedHelp && (key === "?" || key === "escape")) && !this.controls?.key?.(key)) {
      if (key === "q") return void this.onQuit();
      if (key === "s") this.#stepStyle();
      this.#showsHelp = key === "?";
    }
    this.update();
  }

  #stepStyle(): void {
    this.#styles.step({
      model: this.source.glass().model,
      size: this.#size,
      isAboveConsole: Boolean(this.#fullScreen),
    });
    this.#styleName.set(STYLE_NAME_MS);
  }

  /** The others are signalled last of all: one may be a parent, whose shell would then take the terminal back. */
  #interrupt(key: "ctrl-c" | "ctrl-\\"): void {
    lastResorts.add(() => this.#keyboard!.interrupt(key));
    this.lifetime.end(key === "ctrl-c" ? 130 : 131);
  }

  async #suspend(): Promise<void> {
    const wasActive = this.#isActive;
    if (wasActive) await this.stop();
    this.#keyboard?.suspend();
    if (wasActive) this.#continue();
  }

  /** A job that was started in the background draws all the same. Nothing tells it of `fg`, so it has to ask. */
  #takeKeys(): void {
    if (this.#isDumb || !this.#keyboard) return;
    if (!this.#keyboard.isForeground) return this.#keysPoll.set(BACKGROUND_POLL_MS);
    this.#inquiry.captureKeys((key) => this.#press(key));
  }

  /** After `bg` the work goes on, but the terminal is the shell's until `fg`. */
  #continue(): void {
    if (this.#keyboard?.isForeground === false) this.#foregroundPoll.set(BACKGROUND_POLL_MS);
    else this.start();
  }
}
