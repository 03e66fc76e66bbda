// The words of the sharing protocol. docs/protocol.md describes it.
import * as v from "../valibot.ts";
import { joinBytes } from "../bytes.ts";
import { printable, UsageError, VfdError } from "../errors.ts";
import { CHATTER_BYTES, PROTOCOL_LINE_BYTES } from "../limits.ts";
import { InvalidData, parseJson, type Schema } from "../schemas.ts";

/** Raise it whenever the two ends would otherwise misunderstand each other. */
const PROTOCOL_VERSION = 2;
export const GREETING = `vfd-mirror ${PROTOCOL_VERSION}`;
export const HEARTBEAT = ".";
export const HEARTBEAT_MS = 5000;
/** A link that misses three heartbeats counts as lost. */
export const SILENCE_MS = 3 * HEARTBEAT_MS;
/** Updates that may be unacknowledged. Past this a viewer is sent nothing until it catches up. */
export const WINDOW = 4;

const GREETING_PATTERN = /vfd-mirror (\d{1,9})$/;
const LF = 0x0a;

/** What a viewer asks for: the glass, or the glass and the log. */
export type ViewRequest = "watch" | "console";

/** A stream of bytes to and from the other end. */
export interface Channel {
  readonly input: AsyncIterable<Uint8Array>;
  write(bytes: Uint8Array): Promise<void>;
  close(): void;
}

export interface Socket extends Channel {
  /** Says that nothing more will be written. */
  closeWrite(): Promise<void>;
}

/** The far end cannot be understood, which trying again will not cure. */
export class VersionError extends VfdError {}

function versionError(version: number, host?: string): VersionError {
  const where = host === undefined ? "" : ` on ${host}`;
  return new VersionError(
    `the display${where} speaks version ${version} of the protocol, and this vfd version ${PROTOCOL_VERSION}`,
    version < PROTOCOL_VERSION
      ? `Update the vfd that holds the display${where}, and restart it.`
      : "Update this vfd, and run it again.",
  );
}

export function damaged(what: string): VfdError {
  return new VfdError(`the far end sent something that is not the mirror protocol (${what})`);
}

export function readJson<Value>(json: string, schema: Schema<Value>): Value {
  try {
    return parseJson(schema, json);
  } catch (error) {
    throw error instanceof InvalidData ? damaged(error.message) : error;
  }
}

export function wentSilent(): VfdError {
  return new VfdError("the link went silent");
}

const encoder = new TextEncoder();

export function writeLine(channel: Pick<Channel, "write">, line: string): Promise<void> {
  return channel.write(encoder.encode(`${line}\n`));
}

/** An error as one line, for the other end to show. */
export function formatError({ exitStatus, message, hint }: VfdError, word: "error" | "skipped" = "error"): string {
  return jsonLine(word, [exitStatus, message.slice(0, 1000), hint?.slice(0, 1000) ?? ""]);
}

export function parseError(json: string, host?: string): VfdError {
  const [status, message, hint] = readJson(json, v.tuple([v.number(), v.string(), v.string()]));
  return new (status === 2 ? UsageError : VfdError)(
    (host === undefined ? "" : `on ${host}: `) + printable(message),
    hint.split("\n", 4).map(printable).join("\n") || undefined,
  );
}

/** Reads bounded lines from a stream, and then, if asked, the rest of it as bytes. */
export class LineReader {
  readonly #chunks: AsyncIterator<Uint8Array>;
  readonly #decoder = new TextDecoder();
  #buffer: Uint8Array = new Uint8Array(0);

  /** `onBytes` hears that something has come, even if it is not a whole line yet. */
  constructor(input: AsyncIterable<Uint8Array>, private readonly onBytes?: () => void) {
    this.#chunks = input[Symbol.asyncIterator]();
  }

  /** The next line, or nothing at the end. A line that the end cuts short is dropped. */
  async line(limit = PROTOCOL_LINE_BYTES): Promise<string | undefined> {
    for (;;) {
      const end = this.#buffer.indexOf(LF);
      if ((end < 0 ? this.#buffer.length : end) > limit) throw damaged("a line that is too long");
      if (end >= 0) {
        const line = this.#decoder.decode(this.#buffer.subarray(0, end));
        this.#buffer = this.#buffer.subarray(end + 1);
        // A forced pty puts a carriage return before each line feed.
        return line.replace(/\r$/, "");
      }
      const { done, value } = await this.#chunks.next();
      if (done) return undefined;
      this.onBytes?.();
      this.#buffer = joinBytes(this.#buffer, value);
    }
  }

  /** Skips a login script's chatter up to the greeting. False if the stream ends first. */
  async greeting(host?: string): Promise<boolean> {
    for (let left = CHATTER_BYTES; left > 0;) {
      const line = await this.line(left);
      if (line === undefined) return false;
      const version = GREETING_PATTERN.exec(line)?.[1];
      left -= line.length + 1;
      if (version === undefined) continue;
      if (Number(version) === PROTOCOL_VERSION) return true;
      throw versionError(Number(version), host);
    }
    throw damaged("too much text before the greeting");
  }

  async *rest(): AsyncGenerator<Uint8Array> {
    yield this.#buffer;
    for (let next = await this.#chunks.next(); !next.done; next = await this.#chunks.next()) yield next.value;
  }
}

/** A line's first word, and the rest. */
export function splitWord(line: string): [string, string] {
  const space = line.indexOf(" ");
  return space < 0 ? [line, ""] : [line.slice(0, space), line.slice(space + 1)];
}

export function jsonLine(word: string, value: unknown): string {
  return `${word} ${JSON.stringify(value)}`;
}
