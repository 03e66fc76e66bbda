import { closingOf } from "../../render/ansi.ts";
import type { Size } from "../../render/blocks/frame.ts";
import { attempt } from "../errors.ts";
import { libc, setBlocking, untilWritable, writeNow } from "../libc.ts";
import { isTemporary, STDERR, STDOUT, writeAll, writeAllSync } from "../streams.ts";

const STANDARD_SIZE: Size = { columns: 80, rows: 24 };

/** How long a busy terminal gets to take the few bytes that close a frame. */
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

/** A terminal to draw on. It takes one write at a time, so a slow one costs frames and nothing else. */
export class Terminal {
  /** Called when it can take more. `wasLost` says that the last write may have been torn. */
  onIdle?: (wasLost: boolean) => void;
  /** Called when it is gone. */
  onHangUp?: () => void;
  #writing?: Promise<void>;
  #direct?: number;
  #underWay?: { readonly bytes: Uint8Array; sent: number };

  private constructor(private readonly output: Deno.FsFile | typeof Deno.stdout) {}

  static on(stream: "stdout" | "stderr"): Terminal | undefined {
    return Deno[stream].isTerminal() ? new Terminal(Deno[stream]) : undefined;
  }

  /** Nothing if there is none. Where standard output is taken and goes to the terminal, there is no room for a panel. */
  static open(isStdoutTaken: boolean): Terminal | undefined {
    if (!isStdoutTaken) return Terminal.on("stdout");
    if (Deno.stdout.isTerminal()) return undefined;
    const output = attempt(() => Deno.openSync("/dev/tty", { write: true })) ?? Deno.stderr;
    return output.isTerminal() ? new Terminal(output) : undefined;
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

  /** For when there is no time to wait. It drops the rest of a write, where it can, and closes what that had open. */
  writeLast(text: string): void {
    const [descriptor, underWay] = [this.#direct, this.#underWay];
    this.#underWay = undefined;
    if (descriptor === undefined) return void (this.isBusy || attempt(() => writeAllSync(this.output, text)));
    const closing = underWay ? closingOf(new TextDecoder().decode(underWay.bytes.subarray(0, underWay.sent))) : "";
    let rest = encoder.encode(closing + text);
    for (const giveUpAt = performance.now() + CLOSING_MS; rest.length > 0 && performance.now() < giveUpAt;) {
      rest = rest.subarray(attempt(() => writeNow(libc()!, descriptor, rest)) ?? rest.length);
    }
  }

  async #writeDirect(descriptor: number, bytes: Uint8Array<ArrayBuffer>): Promise<void> {
    const write = this.#underWay = { bytes, sent: 0 };
    while (this.#underWay === write && write.sent < bytes.length) {
      const length = writeNow(libc()!, descriptor, bytes.subarray(write.sent));
      write.sent += length;
      if (length === 0) await untilWritable(libc()!, descriptor);
    }
    if (this.#underWay === write) this.#underWay = undefined;
  }

  #finish(wasLost: boolean): void {
    this.#writing = undefined;
    this.onIdle?.(wasLost);
  }
}
