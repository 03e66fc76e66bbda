// Keys from the controlling terminal, which is there even when standard input is a pipe, and job control.
import { parseKeys } from "../../ui/keys.ts";
import {
  cString,
  IS_LINUX,
  isReadable,
  type Libc,
  libc,
  O_CLOEXEC,
  O_NOCTTY,
  O_RDWR,
  readDescriptor,
  STRUCT_BYTES,
  TCSANOW,
} from "../libc.ts";

const SIGNALS = { "ctrl-c": 2, "ctrl-\\": 3 };
const SIGTSTP = IS_LINUX ? 20 : 18;
/** Where `struct termios` keeps the output and the local flags, in 32-bit words, and the one flag that is read. */
const TERMIOS = { outputFlags: IS_LINUX ? 1 : 2, localFlags: IS_LINUX ? 3 : 6, ECHO: 0x08 };

export class Keyboard {
  #original?: Uint32Array<ArrayBuffer>;
  #reading?: AbortController;

  private constructor(private readonly c: Libc, private readonly descriptor: number) {}

  static open(): Keyboard | undefined {
    const c = libc();
    if (!c) return undefined;
    const descriptor = c.open(cString("/dev/tty"), O_RDWR | O_NOCTTY | O_CLOEXEC);
    if (descriptor >= 0) return new Keyboard(c, descriptor);
    const standard = [Deno.stdin, Deno.stdout].findIndex((stream, number) => stream.isTerminal() && isReadable(number));
    return standard < 0 ? undefined : new Keyboard(c, standard);
  }

  /** A background job that touched the terminal's modes would be stopped. */
  get isForeground(): boolean {
    const group = this.c.tcgetpgrp(this.descriptor);
    return group <= 0 || group === this.c.getpgrp();
  }

  /** Echo is off while another program, such as sudo earlier in the pipeline, asks for a password. */
  get isPrompting(): boolean {
    return this.isForeground && !(this.#modes()[TERMIOS.localFlags] & TERMIOS.ECHO);
  }

  get isCapturing(): boolean {
    return this.#reading !== undefined;
  }

  async capture(onKey: (key: string) => void): Promise<void> {
    if (this.#reading || !this.isForeground) return;
    this.#original = this.#modes();
    const raw = this.#original.slice();
    this.c.cfmakeraw(raw);
    // Other programs in the pipeline still expect a line feed to return the carriage.
    raw[TERMIOS.outputFlags] = this.#original[TERMIOS.outputFlags];
    this.c.tcsetattr(this.descriptor, TCSANOW, raw);
    const { signal } = this.#reading = new AbortController();
    const decoder = new TextDecoder();
    for await (const bytes of readDescriptor(this.c, this.descriptor, signal)) {
      for (const key of parseKeys(decoder.decode(bytes, { stream: true }))) if (!signal.aborted) onKey(key);
    }
  }

  release(): void {
    if (this.#reading && this.isForeground) this.c.tcsetattr(this.descriptor, TCSANOW, this.#original!);
    this.#reading?.abort();
    this.#reading = undefined;
  }

  /** In raw mode the terminal sends no signals, so send what it would have: to the whole pipeline. */
  interrupt(key: keyof typeof SIGNALS): void {
    this.c.kill(this.#target, SIGNALS[key]);
  }

  /** Stops the pipeline, and returns when it is continued. */
  suspend(): void {
    const handler = new Uint8Array(STRUCT_BYTES);
    // The default action, unlike SIGSTOP, does nothing where no shell is there to continue the job.
    this.c.sigaction(SIGTSTP, new Uint8Array(STRUCT_BYTES), handler);
    this.c.kill(this.#target, SIGTSTP);
    this.c.sigaction(SIGTSTP, handler, null);
  }

  /** A terminal that does not control this process has no say over its group. */
  get #target(): number {
    return this.c.tcgetpgrp(this.descriptor) > 0 ? 0 : Deno.pid;
  }

  #modes(): Uint32Array<ArrayBuffer> {
    const modes = new Uint32Array(STRUCT_BYTES / 4);
    this.c.tcgetattr(this.descriptor, modes);
    return modes;
  }
}
