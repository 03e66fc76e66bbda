// Asks a terminal what it is and whether it shows pictures, and sees to it that no reply is left for the shell to read.
// deno-lint-ignore-file no-control-regex -- replies are control sequences
import { within } from "../../clock.ts";
import type { PhotoMaker } from "../../render/photo/photo_panel.ts";
import type { Graphics, Pixels } from "../../render/picture.ts";
import { realClock } from "../real_clock.ts";
import { variable } from "../environment.ts";
import { ioctl } from "../libc.ts";
import { SYSTEM } from "../system.ts";
import type { Keyboard } from "./keyboard.ts";
import { isDumbTerminal, multiplexer, since } from "./look.ts";
import type { TerminalOutput } from "./output.ts";

const ASK = {
  version: "\x1b[>0q",
  cell: "\x1b[16t",
  // A terminal that does not know this may print it, so the line is erased after it.
  kitty: "\x1b_Gi=31,s=1,v=1,a=q,t=d,f=24;AAAA\x1b\\\r\x1b[K",
  secondaryAttributes: "\x1b[>c",
  // Every terminal answers this, and answers in order, so it ends each round of questions.
  attributes: "\x1b[c",
};

const PATIENCE_MS = 2000;
const SIXEL_ATTRIBUTE = "4";
const VT220_CLASS = 62;
const USUAL_CELL: Pixels = { width: 10, height: 20 };
const CELL_PIXELS = { least: 3, most: 200 };

const ITERM_LEAK = "iTerm2 would keep every picture in memory; --print art gives a still photograph";
/** Before this, iTerm2 drops a picture that comes in chunks. */
const ITERM_WITH_CHUNKS = "3.6.3";
/** What xterm.js gives as its secondary attributes. */
const XTERM_JS = "\x1b[>0;276;0c";

/** Why there will be no pictures. */
type Refusal = string;

/** What is known of photographs in a terminal. `unasked` is for one that could not be asked, as it may be later. */
export type PhotoSupport =
  | { readonly state: "unknown" | "resized" }
  | { readonly state: "asking"; readonly answered: Promise<void> }
  | { readonly state: "shown"; readonly maker: PhotoMaker; readonly whyOnlyStills?: Refusal }
  | { readonly state: "unasked" | "refused"; readonly reason: Refusal };

function plausible(cell: Pixels): Pixels | undefined {
  return [cell.width, cell.height].every((side) => side >= CELL_PIXELS.least && side <= CELL_PIXELS.most)
    ? cell
    : undefined;
}

export class Inquiry {
  photos: PhotoSupport = { state: "unknown" };
  #version = "";
  #attributes: string[] = [];
  #hasKitty = false;
  #toldCell?: Pixels;
  /** Set if the system knows the cell's size as well as the terminal does. */
  #isSystemRight = false;
  #isXtermJs = false;
  #identifying?: Promise<unknown>;
  #owed = 0;
  #onAnswered?: () => void;

  constructor(private readonly output: TerminalOutput, private readonly keyboard: Keyboard | undefined) {}

  /** Takes the keyboard, and keeps the replies out of its keys. One is awaited even after the wait was given up. */
  captureKeys(onKey: (key: string) => void): void {
    this.keyboard?.capture({ onKey, onReply: (reply) => this.#hear(reply), awaitsReply: () => this.#owed > 0 });
  }

  /** Asks whatever is not known yet. The keys must be captured, if they can be. */
  findOut(onAnswer: () => void): void {
    const { state } = this.photos;
    if (state !== "unknown" && state !== "resized") return;
    const reason = state === "unknown" && this.#obstacle;
    if (reason) return void (this.photos = { state: "unasked", reason });
    // The camera is loaded while the terminal answers.
    const asking = [
      state === "unknown" ? this.#ask() : this.#askAgain(),
      import("../../render/photo/photo_panel.ts"),
    ] as const;
    const answered = Promise.all(asking).then(async ([graphics, { photoMaker }]) => {
      this.photos = typeof graphics === "string"
        ? { state: "refused", reason: graphics }
        : { state: "shown", maker: await photoMaker(graphics), whyOnlyStills: this.#iTermVersion && ITERM_LEAK };
      onAnswer();
    });
    this.photos = { state: "asking", answered };
  }

  /** For a change that may alter the answer: a resize, which can be a new font, or the keys coming to this job. */
  invalidate(after: "resize" | "keys"): void {
    if (after === "resize" && this.photos.state === "shown") this.photos = { state: "resized" };
    if (after === "keys" && this.photos.state === "unasked") this.photos = { state: "unknown" };
  }

  /** Whether rewrapping lines below the cursor moves the cursor down, as it does in xterm.js. It is asked only once. */
  async movesCursorOnRewrap(): Promise<boolean> {
    await this.quiet();
    if (!this.#obstacle) await (this.#identifying ??= this.#round(ASK.secondaryAttributes));
    return this.#isXtermJs;
  }

  /** Resolves when no reply is on its way, or it is overdue. */
  async quiet(): Promise<void> {
    if (this.#identifying) await this.#identifying;
    if (this.photos.state === "asking") await within(realClock, 2 * PATIENCE_MS, this.photos.answered);
  }

  get #iTermVersion(): string | undefined {
    return /^iTerm2 ([\d.]+)/.exec(this.#version)?.[1];
  }

  /** Why it must not even be asked. */
  get #obstacle(): Refusal | undefined {
    const { keyboard, output: { stream } } = this;
    if (multiplexer()) return `${multiplexer()} does not pass pictures on`;
    if (isDumbTerminal()) return "TERM is dumb";
    if (!keyboard || (stream !== undefined && !keyboard.sharesTerminalWith(stream))) {
      return "this terminal cannot be asked";
    }
    if (!keyboard.isForeground) return "a job in the background cannot ask the terminal";
    return keyboard.isCapturing ? undefined : "another program has the keyboard";
  }

  #hear(reply: string): void {
    const [, height, width] = /^\x1b\[6;(\d+);(\d+)t$/.exec(reply) ?? [];
    if (width) this.#toldCell = plausible({ width: Number(width), height: Number(height) });
    else if (reply.startsWith("\x1bP")) this.#version = reply.slice(4);
    else if (reply.startsWith("\x1b_")) this.#hasKitty = reply.includes(";OK");
    else if (reply.startsWith("\x1b[>")) this.#isXtermJs = reply === XTERM_JS;
    else if (reply.endsWith("c")) {
      this.#attributes = reply.slice(3, -1).split(";");
      this.#owed = Math.max(0, this.#owed - 1);
      if (this.#owed === 0) this.#onAnswered?.();
    }
  }

  async #ask(): Promise<Graphics | Refusal> {
    if (!await this.#round(ASK.version + ASK.cell)) return "the terminal did not answer";
    // Variables do not travel over SSH, but this does.
    const [named] = /^(tmux|screen|zellij)/i.exec(this.#version) ?? [];
    if (named) return `${named.toLowerCase()} does not pass pictures on`;
    // screen, the Linux console and others that would print the question claim to be no more than a VT102.
    if (this.#version || Number(this.#attributes[0]) >= VT220_CLASS) await this.#round(ASK.kitty);
    const hasSixel = this.#attributes.includes(SIXEL_ATTRIBUTE, 1);
    if (hasSixel && this.#iTermVersion && !since(ITERM_WITH_CHUNKS, this.#iTermVersion)) this.#hasKitty = false;
    if (!this.#hasKitty && !hasSixel) {
      const isVsCode = variable("TERM_PROGRAM") === "vscode";
      return isVsCode
        ? "VS Code shows pictures only with terminal.integrated.enableImages"
        : "this terminal shows no pictures";
    }
    this.#isSystemRight = !this.#toldCell || JSON.stringify(this.#toldCell) === JSON.stringify(this.#systemCell());
    return this.#graphics();
  }

  async #askAgain(): Promise<Graphics | Refusal> {
    if (!this.#isSystemRight) await this.#round(ASK.cell);
    return this.#graphics();
  }

  #graphics(): Graphics | Refusal {
    const cell = this.#isSystemRight ? this.#systemCell() : this.#toldCell;
    if (this.#hasKitty) {
      return {
        protocol: "kitty",
        cell: cell ?? USUAL_CELL,
        isCellGuessed: !cell,
        needsDeleting: /^ghostty/i.test(this.#version),
      };
    }
    const mayBeXterm = /^(xterm\(|$)/i.test(this.#version);
    return cell ? { protocol: "sixel", cell, mayBeXterm } : "the terminal does not tell the size of its cells";
  }

  #systemCell(): Pixels | undefined {
    const size = new Uint16Array(4);
    ioctl(this.keyboard!.descriptor, SYSTEM.TIOCGWINSZ, new Uint8Array(size.buffer));
    const [rows, columns, width, height] = size;
    // Windows' OpenSSH gives this size for every window.
    if (width === 640 && height === 480) return undefined;
    return plausible({ width: Math.floor(width / columns), height: Math.floor(height / rows) });
  }

  /** False if the terminal did not answer in time. */
  async #round(questions: string): Promise<boolean> {
    await within(realClock, PATIENCE_MS, this.output.idle());
    if (this.output.isBusy || !this.keyboard!.isCapturing) return false;
    const answered = new Promise<void>((resolve) => this.#onAnswered = resolve);
    this.#owed++;
    this.output.write(questions + ASK.attributes);
    return within(realClock, PATIENCE_MS, answered);
  }
}
