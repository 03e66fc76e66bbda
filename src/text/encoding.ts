// Bytes to text, in the encoding that a byte-order mark names, or else the one that is given, or else UTF-8.
// deno-lint-ignore-file no-import-prefix -- whoever imports the library by its path has no import map
// @ts-types="./byte_order_mark.d.ts"
import { getBOMEncoding } from "npm:@exodus/bytes@1.16.0/encoding-lite.js";
import { joinBytes } from "../bytes.ts";
import { UsageError, VfdError } from "../errors.ts";
import { HINT_BYTES, hintFor } from "../hints.ts";
import { BINARY_FILE, fileKindOf } from "./file_kinds.ts";

const LF = 0x0a;
const CR = 0x0d;
const PERCENT_SIGN = 0x25;
/** So many bytes tell a byte-order mark, or the kind of a file. */
const HEAD_BYTES = 4;
const NOTHING = new Uint8Array(0);
const REPLACEMENT = "\ufffd";

const utf8 = new TextDecoder("utf-8", { ignoreBOM: true });
const encoder = new TextEncoder();

export interface TextSource {
  /** For error messages. */
  readonly name: string;
  readonly encoding?: string;
  /** Given for a file, whose first bytes are a fair sample of it. A pipe's may be a single odd line. */
  readonly file?: { isBinary(head: Uint8Array): boolean };
  /** Hears of the first byte that is not valid. */
  readonly onWarning?: (message: string) => void;
  /** Hears that the input is plainly meant for something else. */
  readonly onHint?: (message: string, advice: string) => void;
  /** If given, it hears that the input is not text, which is then dropped. Otherwise that is thrown. */
  readonly onRefusal?: (error: VfdError) => void;
}

export function checkEncoding(label: string): string {
  try {
    return new TextDecoder(label).encoding;
  } catch {
    throw new UsageError(`unknown encoding "${label}"`, "Try utf-8, utf-16le, latin1, koi8-r, shift_jis or gbk.");
  }
}

const warnedSources = new WeakSet<TextSource>();

function warnOfInvalid(source: TextSource, encoding: string): void {
  if (warnedSources.has(source)) return;
  warnedSources.add(source);
  const invalid = `${source.name} has bytes that are not ${encoding.toUpperCase()}, which show as ?`;
  source.onWarning?.(`${invalid}; name its encoding with --encoding`);
}

/** UTF-8, with `?` for what is not valid. A `source` is warned of that. */
export function decodeText(bytes: Uint8Array, source?: TextSource): string {
  const text = utf8.decode(bytes);
  if (!text.includes(REPLACEMENT)) return text;
  // The replacement character may itself have been written.
  if (encoder.encode(text).every((byte, index) => byte === bytes[index])) return text;
  if (source) warnOfInvalid(source, utf8.encoding);
  return text.replaceAll(REPLACEMENT, "?");
}

/** The lines of bytes that end in a line feed. */
export function linesOf(block: Uint8Array, source?: TextSource): string[] {
  return decodeText(block.subarray(0, -1), source).split("\n");
}

/** Turns a stream of any encoding into bytes for `decodeText`. UTF-8 passes through untouched. */
export class Transcoder {
  #state: "starting" | "open" | "refused" = "starting";
  #pending: Uint8Array = NOTHING;
  #decoder?: TextDecoder;
  #endsLinesWithCr = false;
  /** The start of the input, for as long as that may yet call for a hint. */
  #unhinted?: Uint8Array;

  constructor(private readonly source: TextSource) {}

  get hasPending(): boolean {
    return this.#pending.length > 0;
  }

  /** Takes the encoding from the start of the input. Throws if that is not text. */
  start(head: Uint8Array, { isAtStart = false } = {}): void {
    const { name, encoding, file, onRefusal } = this.source;
    const label = getBOMEncoding(head) ?? encoding;
    const kind = fileKindOf(head) ?? (!label && file?.isBinary(head) ? BINARY_FILE : undefined);
    this.#pending = NOTHING;
    this.#state = kind ? "refused" : "open";
    // A file may be joined in its middle, where a line's first byte is no sign.
    this.#unhinted = isAtStart ? NOTHING : undefined;
    if (kind) {
      const error = new VfdError(`cannot read ${name}: it is ${kind.name}`, hintFor(head)?.advice ?? kind.hint);
      if (!onRefusal) throw error;
      return onRefusal(error);
    }
    if (label && label !== "utf-8") this.#decoder = new TextDecoder(label);
    // A file with no line feed and no percentage has old Macintosh line ends, and is not one long progress bar.
    this.#endsLinesWithCr = Boolean(file) && head.includes(CR) && !head.includes(LF) && !isProgress(head);
  }

  /** The result is valid only until the next call. */
  push(bytes: Uint8Array): Uint8Array {
    if (this.#state !== "starting") return this.#convert(bytes);
    const head = this.hasPending ? joinBytes(this.#pending, bytes) : bytes;
    if (head.length < HEAD_BYTES && !isAsciiLine(head) && !fileKindOf(head)) {
      this.#pending = head.slice();
      return NOTHING;
    }
    this.start(head, { isAtStart: true });
    return this.#convert(head);
  }

  /** Gives up waiting for more of the start. It never throws, so a timer may call it. */
  release(): Uint8Array {
    const pending = this.#pending;
    if (pending.length === 0) return NOTHING;
    this.start(pending, { isAtStart: true });
    return this.#convert(pending);
  }

  #convert(bytes: Uint8Array): Uint8Array {
    if (this.#state === "refused") return NOTHING;
    if (this.#unhinted && !this.source.encoding && !this.#decoder) this.#lookForHint(this.#unhinted, bytes);
    const converted = this.#decoder ? this.#toUtf8(bytes, this.#decoder) : bytes;
    return this.#endsLinesWithCr ? converted.map((byte) => byte === CR ? LF : byte) : converted;
  }

  #lookForHint(before: Uint8Array, bytes: Uint8Array): void {
    const { source, source: { name, onHint } } = this;
    const start = joinBytes(before, bytes.subarray(0, HINT_BYTES)).slice();
    const hint = onHint && hintFor(start);
    this.#unhinted = hint || start.length >= HINT_BYTES ? undefined : start;
    if (!hint || warnedSources.has(source)) return;
    // Its odd bytes are then no matter of an encoding.
    warnedSources.add(source);
    onHint(`${name} ${hint.message}`, hint.advice);
  }

  #toUtf8(bytes: Uint8Array, decoder: TextDecoder): Uint8Array {
    const text = decoder.decode(bytes, { stream: true });
    if (text.includes(REPLACEMENT)) warnOfInvalid(this.source, decoder.encoding);
    return encoder.encode(text.replaceAll(REPLACEMENT, "?"));
  }
}

function isAsciiLine(bytes: Uint8Array): boolean {
  return bytes.at(-1) === LF && bytes.every((byte) => byte > 0 && byte < 0x80);
}

/** Percentages in most of its pieces mark a progress bar. */
function isProgress(head: Uint8Array): boolean {
  const count = (wanted: number) => head.filter((byte) => byte === wanted).length;
  return 2 * count(PERCENT_SIGN) >= count(CR);
}
