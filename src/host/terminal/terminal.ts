import type { Size } from "../../render/blocks/frame.ts";
import { attempt } from "../errors.ts";
import { setBlocking } from "../libc.ts";
import { isTemporary, STDOUT, writeAll, writeAllSync } from "../streams.ts";

const STANDARD_SIZE: Size = { columns: 80, rows: 24 };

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

/** A terminal to draw on. It takes one write at a time, so a slow one costs frames and nothing else. */
export class Terminal {
  /** Called when it can take more. `wasLost` says that the last write may have been torn. */
  onIdle?: (wasLost: boolean) => void;
  /** Called when it is gone. */
  onHangUp?: () => void;
  #writing?: Promise<void>;

  private constructor(private readonly output: Deno.FsFile | typeof Deno.stdout) {}

  /** Nothing if there is none. Where standard output is taken and goes to the terminal, there is no room for a panel. */
  static open(isStdoutTaken: boolean): Terminal | undefined {
    if (!isStdoutTaken) return Deno.stdout.isTerminal() ? new Terminal(Deno.stdout) : undefined;
    if (Deno.stdout.isTerminal()) return undefined;
    const output = attempt(() => Deno.openSync("/dev/tty", { write: true })) ?? Deno.stderr;
    return output.isTerminal() ? new Terminal(output) : undefined;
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
    this.#writing = writeAll(this.output, encoder.encode(text)).then(() => this.#finish(false), (error) => {
      setBlocking(STDOUT, true);
      if (isTemporary(error)) return this.#finish(true);
      this.#writing = undefined;
      this.onHangUp?.();
    });
  }

  async idle(): Promise<void> {
    while (this.#writing) await this.#writing;
  }

  /** For when there is no time to wait. */
  writeNow(text: string): void {
    if (!this.isBusy) attempt(() => writeAllSync(this.output, text));
  }

  #finish(wasLost: boolean): void {
    this.#writing = undefined;
    this.onIdle?.(wasLost);
  }
}
