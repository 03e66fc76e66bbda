// Keys from the controlling terminal, which is there even when standard input is a pipe, and job control.
import { KeyParser, type Listener } from "../../ui/keys.ts";
import { realClock } from "../real_clock.ts";
import { suspend } from "../job_control.ts";
import { type Libc, libc, openDevice, readDescriptor, stringAt } from "../libc.ts";
import { ECHO, Modes } from "../modes.ts";

export class Keyboard {
  #original?: Modes;
  #reading?: AbortController;

  /** The descriptor does not block, and can be written to as well. */
  private constructor(private readonly c: Libc, readonly descriptor: number) {}

  static open(): Keyboard | undefined {
    const c = libc();
    if (!c) return undefined;
    // A standard stream is opened afresh, since others share it and expect it to block.
    for (const path of ["/dev/tty", Deno.stdin.isTerminal() && stringAt(c.ttyname(0))]) {
      const descriptor = path ? openDevice(c, path) : -1;
      if (descriptor >= 0) return new Keyboard(c, descriptor);
    }
  }

  /** A background job that touched the terminal's modes would be stopped. */
  get isForeground(): boolean {
    const group = this.c.tcgetpgrp(this.descriptor);
    return group <= 0 || group === this.c.getpgrp();
  }

  /** Whether a standard stream is on this terminal. Only the controlling one tells its foreground group. */
  sharesTerminalWith(stream: number): boolean {
    const { c, descriptor } = this;
    if (c.tcgetpgrp(descriptor) > 0) return c.tcgetpgrp(stream) > 0;
    return stringAt(c.ttyname(stream)) === stringAt(c.ttyname(descriptor));
  }

  /** Echo is off while another program, such as sudo earlier in the pipeline, asks for a password. */
  get isPrompting(): boolean {
    return this.isForeground && !this.#echoes;
  }

  get isCapturing(): boolean {
    return this.#reading !== undefined;
  }

  async capture(listener: Listener): Promise<void> {
    if (this.#reading || !this.isForeground) return;
    this.#original = this.#modes();
    // Other programs in the pipeline still expect a line feed to return the carriage.
    this.#modes().raw().with("output", this.#original.flags("output")).apply();
    const { signal } = this.#reading = new AbortController();
    const decoder = new TextDecoder();
    const parser = new KeyParser(realClock, { ...listener, onKey: (key) => signal.aborted || listener.onKey(key) });
    for await (const bytes of readDescriptor(this.c, this.descriptor, signal)) {
      parser.push(decoder.decode(bytes, { stream: true }));
    }
    parser.stop();
  }

  release(): void {
    // With echo on again, a program such as ffmpeg has put back older modes than those that vfd found.
    if (this.#reading && this.isForeground && !this.#echoes) this.#original!.apply();
    this.#reading?.abort();
    this.#reading = undefined;
  }

  /** In raw mode the terminal sends no signals, so send what it would have: to the whole pipeline. */
  interrupt(signal: number): void {
    this.c.kill(this.#target, signal);
  }

  /** Stops the pipeline, and returns when it is continued. */
  suspend(): void {
    suspend(this.#target);
  }

  /** A terminal that does not control this process has no say over its group. */
  get #target(): number {
    return this.c.tcgetpgrp(this.descriptor) > 0 ? 0 : Deno.pid;
  }

  get #echoes(): boolean {
    return Boolean(this.#modes().flags("local") & ECHO);
  }

  #modes(): Modes {
    return new Modes(this.c, this.descriptor);
  }
}
