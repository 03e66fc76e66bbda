// Puts requests to a display.
import { type Clock, orFailAfter, within } from "../../clock.ts";
import { printable, VfdError } from "../../errors.ts";
import type { Chunks } from "../../text/lines.ts";
import {
  damaged,
  HEARTBEAT,
  HEARTBEAT_MS,
  jsonLine,
  LineReader,
  parseError,
  readJson,
  SILENCE_MS,
  type Socket,
  splitWord,
  writeLine,
} from "../protocol.ts";
// Types alone, since the table brings in the server.
import type { AnswerOf, ArgsOf, RequestWord } from "../requests.ts";

/** Room for the longest names of the most fields and glyphs. */
const ANSWER_BYTES = 512 * 1024;

interface ClientOptions {
  readonly clock: Clock;
  connect(): Promise<Socket>;
  /** These hear the display's warnings, and the errors that it has gone on after. */
  warn(message: string): void;
  report(message: string, hint?: string): void;
}

export class DisplayClient {
  constructor(private readonly name: string, private readonly options: ClientOptions) {}

  /** Makes a request, and leaves the rest to the caller. */
  async open<Word extends RequestWord>(word: Word, args: ArgsOf<Word>): Promise<Socket> {
    const socket = await this.options.connect();
    // If this fails, the reason is waiting to be read.
    await writeLine(socket, jsonLine(word, args)).catch(() => {});
    return socket;
  }

  async describe(layer: ArgsOf<"describe">, ms = SILENCE_MS): Promise<AnswerOf<"describe">> {
    const opening = this.open("describe", layer);
    const read = async () => {
      const reader = await this.#greeted(await opening);
      const [first, rest] = splitWord(await reader.line(ANSWER_BYTES) ?? "");
      if (first === "describe") return readJson(rest, (await import("../messages.ts")).DESCRIPTION);
      throw first === "error" ? parseError(rest) : this.gone();
    };
    try {
      return await this.#answered(ms, read());
    } finally {
      opening.then((socket) => socket.close(), () => {});
    }
  }

  /** Sends input, and resolves only when the display has taken all of it. */
  async send<Word extends RequestWord>(word: Word, args: ArgsOf<Word>, input: Chunks = []): Promise<void> {
    const socket = await this.open(word, args);
    try {
      const answering = this.#readUntilOk(await this.#greeted(socket));
      await Promise.race([answering, upload(socket, input).then(() => answering)]);
    } finally {
      socket.close();
    }
  }

  gone(): VfdError {
    return new VfdError(`the display "${this.name}" has gone`);
  }

  #answered<T>(ms: number, task: Promise<T>): Promise<T> {
    return orFailAfter(this.options.clock, ms, task, () => new VfdError(`the display "${this.name}" does not answer`));
  }

  async #greeted(socket: Socket): Promise<LineReader> {
    const reader = new LineReader(socket.input);
    if (await this.#answered(SILENCE_MS, reader.greeting())) return reader;
    throw this.gone();
  }

  /** Reads up to `ok`. */
  async #readUntilOk(reader: LineReader): Promise<void> {
    const { clock, warn, report } = this.options;
    for (;;) {
      const reading = reader.line();
      // In two waits, since the first is over at once for a process that was stopped meanwhile.
      const isLate = !await within(clock, SILENCE_MS - HEARTBEAT_MS, reading);
      const line = await (isLate ? this.#answered(HEARTBEAT_MS, reading) : reading);
      if (line === undefined) throw new VfdError(`the display "${this.name}" went away before it had taken the input`);
      const [word, rest] = splitWord(line);
      if (word === "ok") return;
      if (word === "error") throw parseError(rest);
      if (word === "note") warn(printable(rest));
      else if (word === "skipped") {
        const { message, hint } = parseError(rest);
        report(message, hint);
      } else if (word !== HEARTBEAT) throw damaged("an unknown reply");
    }
  }
}

async function upload(socket: Socket, input: Chunks): Promise<void> {
  for await (const chunk of input) {
    // The display has hung up, and its last word says why.
    if (!await socket.write(chunk).then(() => true, () => false)) return;
  }
  await socket.closeWrite().catch(() => {});
}
