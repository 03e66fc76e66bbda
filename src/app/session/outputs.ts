// Connects a glass to the ways of showing it that the options ask for, before it is known whose glass that is.
import { type Clock, VirtualClock } from "../../clock.ts";
import type { Display } from "../../display.ts";
import { cleanup } from "../../host/cleanup.ts";
import { realClock } from "../../host/real_clock.ts";
import type { Lifetime } from "../../host/lifetime.ts";
import { isTerminal } from "../../host/streams.ts";
import type { LiveScreen } from "../../host/terminal/live_screen.ts";
import { chooseLook, type LookChoices, withChalk } from "../../host/terminal/look.ts";
import { TerminalOutput } from "../../host/terminal/output.ts";
import type { Fit } from "../../render/blocks/fit.ts";
import type { GlassSource } from "../../ui/panel_view.ts";
import { Messages } from "./user_messages.ts";
import { type PrintForm, printGlass, printSetting } from "./printing.ts";
import type { Saver } from "./saving.ts";
import type { Share } from "./share.ts";

export interface OutputOptions extends LookChoices {
  readonly print?: PrintForm;
  readonly save?: readonly string[];
  readonly width?: number;
  /** False if the keyboard and the terminal's modes are another program's. */
  readonly keys?: boolean;
  /** Standard output carries the input, so the panel goes to the terminal and `--print` to standard error. */
  readonly tee?: boolean;
}

export class Outputs {
  readonly messages = new Messages(() => this.live?.terminal.isReleased ? undefined : this.live);
  /** Set once a glass is shown in a terminal. */
  live?: LiveScreen;
  saver?: Saver;
  /** These two are opened by the first session, and serve any that follow it. */
  share?: Share;
  explain?: (display: Display) => void;
  #newLiveScreen?: (source: GlassSource) => LiveScreen;
  #source?: GlassSource;
  #hasRefusedPhotos = false;

  private constructor(
    private readonly options: OutputOptions,
    readonly lifetime: Lifetime,
    private readonly terminal: TerminalOutput | undefined,
    readonly clock: Clock,
  ) {
    cleanup.defer(() => this.#deliver());
  }

  /** Without `needsRealTime`, the clock is virtual unless there is a terminal. */
  static async open(options: OutputOptions, lifetime: Lifetime, needsRealTime = true): Promise<Outputs> {
    const output = options.print ? undefined : TerminalOutput.open(Boolean(options.tee));
    const clock = output || needsRealTime ? realClock : new VirtualClock();
    const outputs = new Outputs(options, lifetime, output, clock);
    if ((options.save ?? options.width) !== undefined) {
      outputs.saver = new (await import("./saving.ts")).Saver(options, clock, outputs.messages.warn);
    }
    if (output) {
      const { LiveScreen } = await import("../../host/terminal/live_screen.ts");
      const look = await withChalk(chooseLook(options, true));
      const view = { look, style: options.style, keys: options.keys, onNoPhotos: outputs.#refusePhotos };
      outputs.#newLiveScreen = (source) => new LiveScreen(output, source, view, lifetime);
    }
    return outputs;
  }

  get isLive(): boolean {
    return this.terminal !== undefined;
  }

  /** Whether the glass is drawn, live or printed, as block art or a photograph. */
  get showsArt(): boolean {
    return this.isLive || this.#printForm === "art";
  }

  /** How a model would be drawn now, live or printed. Nothing if the glass is not shown as block art. */
  async fitOf(model: string): Promise<Fit | undefined> {
    const { options, terminal } = this;
    if (options.style === "photo") return undefined;
    if (terminal) {
      const { Screen } = await import("../../ui/screen.ts");
      return new Screen(chooseLook(options, true), () => {}).fitOf(model, terminal.size());
    }
    if (this.#printForm !== "art") return undefined;
    const { printedPanel } = await import("../../render/blocks/art.ts");
    const { look, room } = printSetting(options, this.#printStream);
    return printedPanel(model, look, room).fit;
  }

  /** From the first call on there is a glass to leave on the screen, print and save. The terminal is not taken yet. */
  show(source: GlassSource): void {
    this.#source = source;
    this.live ??= this.#newLiveScreen?.({
      glass: () => this.#source!.glass(),
      status: () => [...this.#source!.status(), ...this.messages.status()],
    });
  }

  changed(): void {
    this.live?.update();
    if (this.#source) this.saver?.animation?.add(this.#source.glass);
  }

  readonly #refusePhotos = (reason: string): void => {
    if (this.#hasRefusedPhotos) return;
    // Saying it can draw the panel, and so come back here.
    this.#hasRefusedPhotos = true;
    this.messages.say(`drawing block art: ${reason}`);
  };

  get #printForm(): PrintForm | undefined {
    const { print, tee } = this.options;
    return print ?? (this.isLive || (tee && !isTerminal("stdout")) ? undefined : "art");
  }

  get #printStream(): "stdout" | "stderr" {
    return this.options.tee ? "stderr" : "stdout";
  }

  async #deliver(): Promise<void> {
    const { options, lifetime, saver } = this;
    if (!this.#source || lifetime.state === "failed") return;
    if (options.style === "photo" && saver?.hasCast) this.#refusePhotos("a cast holds only text");
    await saver?.save(this.#source.glass(), options);
    const form = this.#printForm;
    const stream = this.#printStream;
    if (form) await printGlass(this.#source, { ...options, form, stream, lifetime, onNoPhotos: this.#refusePhotos });
  }
}
