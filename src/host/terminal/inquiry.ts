// Asks a terminal whether it shows pictures, and sees to it that no reply is left for the shell to read.
// deno-lint-ignore-file no-control-regex -- replies are control sequences
import type { Graphics, Pixels } from "../../render/picture.ts";
import { realClock, within } from "../clock.ts";
import { ioctl } from "../libc.ts";
import { SYSTEM } from "../system.ts";
import type { Keyboard } from "./keyboard.ts";
import { isDumbTerminal, multiplexer } from "./look.ts";
import type { Terminal } from "./terminal.ts";

const ASK = {
  version: "\x1b[>0q",
  cell: "\x1b[16t",
  // A terminal that does not know this may print it, so the line is erased after it.
  kitty: "\x1b_Gi=31,s=1,v=1,a=q,t=d,f=24;AAAA\x1b\\\r\x1b[K",
  // Every terminal answers this, and answers in order, so it ends each round of questions.
  attributes: "\x1b[c",
};

const PATIENCE_MS = 2000;
const SIXEL_ATTRIBUTE = "4";
const VT220_CLASS = 62;
const USUAL_CELL: Pixels = { width: 10, height: 20 };
const CELL_PIXELS = { least: 3, most: 200 };

/** Why there will be no pictures. */
export type Refusal = string;

function plausible(cell: Pixels): Pixels | undefined {
  return [cell.width, cell.height].every((side) => side >= CELL_PIXELS.least && side <= CELL_PIXELS.most)
    ? cell
    : undefined;
}

export class Inquiry {
  #version = "";
  #attributes: string[] = [];
  #hasKitty = false;
  #toldCell?: Pixels;
  /** Set if the system knows the cell's size as well as the terminal does. */
  #isSystemRight = false;
  #owed = 0;
  #giveUpAt = 0;
  #onAnswered?: () => void;

  constructor(private readonly terminal: Terminal, private readonly keyboard: Keyboard | undefined) {}

  /** Takes the keyboard, and keeps the replies out of its keys. One is awaited even after the wait was given up. */
  captureKeys(onKey: (key: string) => void): void {
    this.keyboard?.capture({ onKey, onReply: (reply) => this.#hear(reply), awaitsReply: () => this.#owed > 0 });
  }

  /** Why it must not even be asked. */
  get obstacle(): Refusal | undefined {
    const { keyboard, terminal: { stream } } = this;
    if (multiplexer()) return `${multiplexer()} does not pass pictures on`;
    if (isDumbTerminal()) return "TERM is dumb";
    if (!keyboard || (stream !== undefined && !keyboard.sharesTerminalWith(stream))) {
      return "this terminal cannot be asked";
    }
    return keyboard.isForeground ? undefined : "a job in the background cannot ask the terminal";
  }

  #hear(reply: string): void {
    const [, height, width] = /^\x1b\[6;(\d+);(\d+)t$/.exec(reply) ?? [];
    if (width) this.#toldCell = plausible({ width: Number(width), height: Number(height) });
    else if (reply.startsWith("\x1bP")) this.#version = reply.slice(4);
    else if (reply.startsWith("\x1b_")) this.#hasKitty = reply.includes(";OK");
    else if (reply.endsWith("c")) {
      this.#attributes = reply.slice(3, -1).split(";");
      this.#owed = Math.max(0, this.#owed - 1);
      if (this.#owed === 0) this.#onAnswered?.();
    }
  }

  /** Only after `captureKeys`. */
  async ask(): Promise<Graphics | Refusal> {
    if (!await this.#round(ASK.version + ASK.cell)) return "the terminal did not answer";
    // Variables do not travel over SSH, but this does.
    const [named] = /^(tmux|screen|zellij)/i.exec(this.#version) ?? [];
    if (named) return `${named.toLowerCase()} does not pass pictures on`;
    // screen, the Linux console and others that would print the question claim to be no more than a VT102.
    if (this.#version || Number(this.#attributes[0]) >= VT220_CLASS) await this.#round(ASK.kitty);
    if (!this.#hasKitty && !this.#attributes.includes(SIXEL_ATTRIBUTE, 1)) return "this terminal shows no pictures";
    this.#isSystemRight = !this.#toldCell || JSON.stringify(this.#toldCell) === JSON.stringify(this.#systemCell());
    return this.#graphics();
  }

  /** After a resize, which may have been a change of font. */
  async askAgain(): Promise<Graphics | Refusal> {
    if (!this.#isSystemRight) await this.#round(ASK.cell);
    return this.#graphics();
  }

  /** Blocks until the replies are in or overdue, for an exit that cannot wait for `ask`. */
  finishNow(): void {
    this.keyboard?.readWhile(() => this.#owed > 0 && realClock.now() < this.#giveUpAt);
  }

  #graphics(): Graphics | Refusal {
    const cell = this.#isSystemRight ? this.#systemCell() : this.#toldCell;
    if (this.#hasKitty) return { protocol: "kitty", cell: cell ?? USUAL_CELL, isCellGuessed: !cell };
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
    if (!await within(PATIENCE_MS, this.terminal.idle()) || this.terminal.isBusy || !this.keyboard!.isCapturing) {
      return false;
    }
    const answered = new Promise<void>((resolve) => this.#onAnswered = resolve);
    this.#owed++;
    this.#giveUpAt = realClock.now() + PATIENCE_MS;
    this.terminal.write(questions + ASK.attributes);
    return within(PATIENCE_MS, answered);
  }
}
