// Reading and writing the standard streams, files and sockets.
import { printable } from "../errors.ts";
import { OutputQueue } from "../output_queue.ts";
import { realClock, sleep, yieldToEventLoop } from "./real_clock.ts";
import { cannot, causeOf, ClosedPipe, codeOf, OutputError } from "./system_errors.ts";
import { enlargePipe, inputWaiter, setBlocking } from "./libc.ts";
import { keepHeapSmall } from "./memory.ts";

export const CHUNK_BYTES = 256 * 1024;

export const STDIN = 0;
export const STDOUT = 1;
export const STDERR = 2;
const PIPE_BYTES = 1024 * 1024;
/** A read this large means that more is on its way. */
const FLOOD_BYTES = 4096;
/** How long the event loop may be kept waiting for it. */
const FLOOD_WAIT_MS = 2;
const RETRY_MS = 10;

const encoder = new TextEncoder();

export function isTerminal(stream: "stdin" | "stdout" | "stderr"): boolean {
  return Deno[stream].isTerminal();
}

interface Reader {
  read(buffer: Uint8Array): Promise<number | null>;
}

/** Chunks up to the end, in one buffer: each is valid only until the next is asked for. */
export async function* readChunks(reader: Reader, bytes = CHUNK_BYTES): AsyncGenerator<Uint8Array> {
  const buffer = new Uint8Array(bytes);
  for (let length; (length = await reader.read(buffer)) !== null;) {
    keepHeapSmall();
    yield buffer.subarray(0, length);
  }
}

/** Standard input. In a flood it reads synchronously, which is twice as fast, but only what is known to be there. */
export function readStdin(): AsyncGenerator<Uint8Array> {
  const hasInput = inputWaiter(STDIN, FLOOD_WAIT_MS);
  let isFlooding = false;
  let hasEnlarged = false;
  async function read(buffer: Uint8Array): Promise<number | null> {
    try {
      if (isFlooding) await yieldToEventLoop();
      const isReady = isFlooding && hasInput();
      const length = isReady ? Deno.stdin.readSync(buffer) : await Deno.stdin.read(buffer);
      isFlooding = (length ?? 0) >= FLOOD_BYTES;
      if (isFlooding && !hasEnlarged) enlargePipe(STDIN, PIPE_BYTES);
      hasEnlarged ||= isFlooding;
      return length;
    } catch (error) {
      if (!isTemporary(error)) throw cannot("read standard input", error);
      await sleep(RETRY_MS);
      return 0;
    }
  }
  // Emptying the whole pipe at a time keeps the producer from waiting.
  return readChunks({ read }, PIPE_BYTES);
}

export function isTemporary(error: unknown): boolean {
  return error instanceof Deno.errors.WouldBlock || error instanceof Deno.errors.Interrupted;
}

export async function writeAll(
  writer: { write(bytes: Uint8Array): Promise<number> },
  bytes: Uint8Array,
): Promise<void> {
  for (let at = 0; at < bytes.length;) at += await writer.write(bytes.subarray(at));
}

export function writeAllSync(writer: { writeSync(bytes: Uint8Array): number }, bytes: Uint8Array): void {
  for (let at = 0; at < bytes.length;) at += writer.writeSync(bytes.subarray(at));
}

let hasWritten = false;

export async function writeStdout(content: string | Uint8Array): Promise<void> {
  const bytes = typeof content === "string" ? encoder.encode(content) : content;
  // Deno cannot tell how much of a write went out before `WouldBlock`, so such a write must not happen.
  if (!hasWritten) setBlocking(STDOUT, true);
  hasWritten = true;
  try {
    await writeAll(Deno.stdout, bytes);
  } catch (error) {
    throw codeOf(error) === "EPIPE"
      ? new ClosedPipe("standard output is closed")
      : new OutputError(`cannot write to standard output: ${causeOf(error)}`);
  }
}

export function printLines(lines: readonly string[]): Promise<void> {
  return writeStdout(lines.map((line) => `${line}\n`).join(""));
}

/** A write that blocked would keep signals from being heard. There is nowhere to report a failure of this one. */
const stderr = new OutputQueue({
  clock: realClock,
  write: (text) => writeAll(Deno.stderr, encoder.encode(text)).catch(() => {}),
});

/** For bytes that are someone else's, and must neither be dropped nor changed. */
export async function passToStderr(bytes: Uint8Array): Promise<void> {
  setBlocking(STDERR, true);
  await writeAll(Deno.stderr, bytes).catch((error) => {
    throw new ClosedPipe(`cannot write to standard error: ${causeOf(error)}`);
  });
}

export function writeStderr(text: string): void {
  stderr.push(text);
}

export function stderrDrained(): Promise<void> | undefined {
  return stderr.drained();
}

/** A message and its hint as the lines that the user sees. */
export function messageLines(message: string, hint?: string): string[] {
  return [`vfd: ${printable(message)}`, ...hint?.split("\n").map((line) => `     ${printable(line)}`) ?? []];
}

export function report(message: string, hint?: string): void {
  writeStderr(`${messageLines(message, hint).join("\n")}\n`);
}
