// Where a glass is shown: live in the terminal, printed at the end, and saved as a picture.
import { Alarm, type Clock } from "../clock.ts";
import { UsageError } from "../errors.ts";
import { realClock } from "../host/clock.ts";
import { variable } from "../host/environment.ts";
import { checkSavable, saveFile } from "../host/files/files.ts";
import type { Lifetime } from "../host/lifetime.ts";
import { isTerminal, messageLines, printLines, report, writeStderr } from "../host/streams.ts";
import type { GlassSource, LiveScreen } from "../host/terminal/live_screen.ts";
import { chooseLook, type LookChoices } from "../host/terminal/look.ts";
import { withProgress } from "../host/terminal/progress.ts";
import { streamSize, Terminal } from "../host/terminal/terminal.ts";
import type { Glass } from "../models/glass.ts";
import type { Animation } from "../render/animation.ts";
import { INK } from "../render/blocks/inks.ts";
import type { Look } from "../render/blocks/panel.ts";
import { toJson, toPbm, toText } from "../render/print_forms.ts";

export const PRINT_FORMS = ["art", "text", "json", "pbm"] as const;

export interface OutputOptions extends LookChoices {
  readonly print?: typeof PRINT_FORMS[number];
  readonly save?: string;
  /** Standard output carries the input, so the panel goes to the terminal and `--print` to standard error. */
  readonly tee?: boolean;
}

const NOTE_MS = 5000;

function pictureKind(path: string): "png" | "gif" | "cast" {
  const kind = /\.(png|gif|cast)$/i.exec(path)?.[1].toLowerCase();
  if (kind) return kind as "png" | "gif" | "cast";
  throw new UsageError(`cannot tell what kind of picture ${path} is`, "End its name in .png, .gif or .cast.");
}

async function withChalk(look: Look): Promise<Look> {
  return look.color === "none"
    ? look
    : { ...look, codes: (await import("../host/terminal/chalk_codes.ts")).chalkCodes };
}

export class Outputs {
  live?: LiveScreen;
  readonly #terminal?: Terminal;
  #source?: GlassSource;
  #animation?: Animation;
  #note?: string;
  #isSaveCancelled = false;
  #hasGivenUpPhotos = false;
  readonly #noteExpiry = new Alarm(realClock, () => this.#setNote(undefined));

  constructor(private readonly options: OutputOptions, private readonly lifetime: Lifetime) {
    if (options.save !== undefined) {
      pictureKind(options.save);
      checkSavable(options.save);
    }
    this.#terminal = options.print ? undefined : Terminal.open(Boolean(options.tee));
  }

  get isLive(): boolean {
    return this.#terminal !== undefined;
  }

  get isAnimated(): boolean {
    return this.options.save !== undefined && pictureKind(this.options.save) !== "png";
  }

  /** Gets ready to show the glass. Nothing is drawn until the live screen is started. */
  async open(source: GlassSource, clock: Clock): Promise<void> {
    this.#source = source;
    if (this.isAnimated) {
      this.#animation = new (await import("../render/animation.ts")).Animation(clock, (reason) => this.warn(reason));
    }
    if (!this.#terminal) return;
    const { LiveScreen } = await import("../host/terminal/live_screen.ts");
    const status = () => [...source.status(), ...this.#note ? [{ text: this.#note, ink: INK.warning }] : []];
    this.live = new LiveScreen(
      this.#terminal,
      { look: await withChalk(chooseLook(this.options, true)), style: this.options.style },
      { glass: source.glass, status },
      this.lifetime,
    );
    this.live.onNoPhotos = (refusal) => this.#giveUpPhotos(refusal);
  }

  changed(): void {
    this.live?.update();
    this.#animation?.add(this.#source!.glass);
  }

  /** Something to keep: above the panel, or on standard error. */
  say(message: string, hint?: string): void {
    if (this.live && isTerminal("stderr")) this.live.printAbove(messageLines(message, hint));
    else report(message, hint);
  }

  warn(message: string): void {
    this.say(`warning: ${message}`);
  }

  /** Something that passes: on the status line for a moment, or on standard error. */
  note(message: string): void {
    if (!this.live) return report(message);
    this.#setNote(message);
    this.#noteExpiry.set(NOTE_MS);
  }

  cancelSave(reason: string): void {
    if (!this.#isSaveCancelled) this.warn(`${reason}, so nothing will be saved`);
    this.#isSaveCancelled = true;
  }

  /** Gives the terminal back. */
  async release(): Promise<void> {
    this.#note = undefined;
    await this.live?.stop();
    this.live = undefined;
  }

  /** Prints and saves the result. */
  async deliver(): Promise<void> {
    const { save, tee } = this.options;
    const { print = this.isLive || (tee && !isTerminal("stdout")) ? undefined : "art" } = this.options;
    const glass = this.#source!.glass();
    if (save !== undefined && !this.#isSaveCancelled) await this.#save(save, glass);
    if (!print) return;
    if (print === "art" && this.options.style === "photo") {
      const refusal = await this.#printPhoto(glass);
      if (!refusal) return;
      this.#giveUpPhotos(refusal);
    }
    const lines = await this.#format(print, glass);
    if (tee) writeStderr(`${lines.join("\n")}\n`);
    else await printLines(lines);
  }

  #giveUpPhotos(refusal: string): void {
    if (!this.#hasGivenUpPhotos) this.say(`drawing block art: ${refusal}`);
    this.#hasGivenUpPhotos = true;
  }

  /** Gives the reason if it cannot. */
  async #printPhoto(glass: Glass): Promise<string | undefined> {
    const terminal = Terminal.on(this.options.tee ? "stderr" : "stdout");
    if (!terminal) return "the output is not a terminal";
    const { printPhoto } = await import("../host/terminal/photos.ts");
    return printPhoto(terminal, glass, { look: chooseLook(this.options, true), lifetime: this.lifetime });
  }

  #setNote(note: string | undefined): void {
    this.#note = note;
    this.live?.update();
  }

  async #format(form: NonNullable<OutputOptions["print"]>, glass: Glass): Promise<string[]> {
    if (form === "text") return toText(glass);
    if (form === "json") return [toJson(glass, this.#source!.reads?.() ?? [])];
    if (form === "pbm") return toPbm(glass);
    const isOnTerminal = isTerminal(this.options.tee ? "stderr" : "stdout");
    const size = isOnTerminal ? streamSize() : undefined;
    // A style asked for by name keeps to the terminal's width, but may scroll.
    const rows = ["auto", "photo"].includes(this.options.style) && size?.rows ? size.rows - 2 : undefined;
    const columns = size?.columns || Number(variable("COLUMNS")) || undefined;
    const { artLines } = await import("../render/blocks/art.ts");
    return artLines(glass, await withChalk(chooseLook(this.options, isOnTerminal)), { columns, rows });
  }

  async #save(path: string, glass: Glass): Promise<void> {
    const { encodeCast, encodeGif, encodePng } = await import("../render/pictures.ts");
    const { style, theme, color } = this.options;
    if (style === "photo" && pictureKind(path) === "cast") this.#giveUpPhotos("a cast holds only text");
    // A picture is for another screen, so this terminal's limits do not apply to it.
    const look = await withChalk(
      chooseLook({ style, theme, color: color === "auto" ? "truecolor" : color }, true, () => undefined),
    );
    this.#animation?.add(() => glass);
    const timed = this.#animation?.timedGlasses() ?? [];
    const encode = {
      png: () => encodePng(glass, look),
      gif: () => encodeGif(timed, look),
      cast: () => encodeCast(timed, look),
    };
    const parts = await encode[pictureKind(path)]();
    await saveFile(
      path,
      withProgress(parts, { task: `saving ${path}`, total: timed.length }),
    );
  }
}
