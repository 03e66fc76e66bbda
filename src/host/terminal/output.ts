import { within } from "../../clock.ts";
import { closingOf } from "../../render/ansi.ts";
import type { Size } from "../../render/blocks/cell_grid.ts";
import { realClock } from "../real_clock.ts";
import { attempt } from "../system_errors.ts";
import { libc, setBlocking, writeDescriptor } from "../libc.ts";
import { isTemporary, STDERR, STDOUT, writeAll } from "../streams.ts";

const STANDARD_SIZE: Size = { columns: 80, rows: 24 };

/** How long a busy terminal gets to take the few bytes that close a screen. */
const CLOSING_MS = 1000;

const encoder = new TextEncoder();

/** The size of the terminal that any standard stream is on. */
export function streamSize(): Size | undefined {
  return attempt(Deno.consoleSize);
}

function sizeFromStty(): Size | undefined {
  const { stdout } = new Deno.Command("sh", { args: ["-c", "stty size < /dev/tty"], stderr: "null" }).outputSync();
  const [rows, columns] = new TextDecoder().decode(stdout).split(" ").map(Number);
  return { columns, rows };
}

/** The way to a terminal. It takes one write at a time, so a slow terminal costs screens and nothing else. */
export class TerminalOutput {
  /** Called when it can take more. `wasLost` says that the last write may have been torn. */
  onIdle?: (wasLost: boolean) => void;
  /** Called when it is gone. */
  onHangUp?: () => void;
  #writing?: Promise<void>;
  #direct?: number;
  #underWay?: { readonly bytes: Uint8Array; sent: number };

  private constructor(private readonly output: Deno.FsFile | typeof Deno.stdout) {}

  static on(stream: "stdout" | "stderr"): TerminalOutput | undefined {
    return Deno[stream].isTerminal() ? new TerminalOutput(Deno[stream]) : undefined;
  }

  /** Nothing if there is none. Where standard output is taken and goes to the terminal, there is no room for a panel. */
  static open(isStdoutTaken: boolean): TerminalOutput | undefined {
    if (!isStdoutTaken) return TerminalOutput.on("stdout");
    if (Deno.stdout.isTerminal()) return undefined;
    const output = attempt(() => Deno.openSync("/dev/tty", { write: true })) ?? Deno.stderr;
    return output.isTerminal() ? new TerminalOutput(output) : undefined;
  }

  /** The standard stream that it is, if it is not the controlling terminal opened by name. */
  get stream(): number | undefined {
    return this.output === Deno.stdout ? STDOUT : this.output === Deno.stderr ? STDERR : undefined;
  }

  /** From now on writes go through a descriptor that does not block. Unlike Deno's, those can be cut short. */
  writeThrough(descriptor: number): void {
    this.#direct = descriptor;
  }

  get isBusy(): boolean {
    return this.#writing !== undefined;
  }

  size(): Size {
    // Deno asks only the three standard streams, and all three can be redirected.
    const size = streamSize() ?? attempt(sizeFromStty);
    return size?.columns && size.rows ? size : STANDARD_SIZE;
  }

  /** Only when it is not busy. */
  write(text: string): void {
    if (text === "") return;
    const bytes = encoder.encode(text);
    const writing = this.#direct === undefined ? writeAll(this.output, bytes) : this.#writeDirect(this.#direct, bytes);
    this.#writing = writing.then(() => this.#finish(false), (error) => {
      setBlocking(STDOUT, true);
      if (isTemporary(error)) return this.#finish(true);
      this.#writing = undefined;
      this.onHangUp?.();
    });
  }

  async idle(): Promise<void> {
    while (this.#writing) await this.#writing;
  }

  /** Drops the rest of a write, where it can, closes what that had open, and gives the text a moment to go out. */
  async cutShort(text: string): Promise<void> {
    const underWay = this.#underWay;
    this.#underWay = undefined;
    const closing = underWay ? closingOf(new TextDecoder().decode(underWay.bytes.subarray(0, underWay.sent))) : "";
    const sending = this.idle().then(() => this.write(closing + text)).then(() => this.idle());
    await within(realClock, CLOSING_MS, sending);
  }

  async #writeDirect(descriptor: number, bytes: Uint8Array): Promise<void> {
    const write = this.#underWay = { bytes, sent: 0 };
    await writeDescriptor(libc()!, descriptor, bytes, (sent) => {
      write.sent = sent;
      return this.#underWay === write;
    });
    this.#underWay = undefined;
  }

  #finish(wasLost: boolean): void {
    this.#writing = undefined;
    this.onIdle?.(wasLost);
  }
}
