// Bytes as people really save them, to text. Logs and scripts both come through here.
import { UsageError, VfdError } from "../errors.ts";

const LF = 0x0a;
const CR = 0x0d;
const PERCENT = 0x25;
const SAMPLE_BYTES = 4096;
/** Fewer bytes than this tell nothing of their encoding. */
const LEAST_SAMPLE = 4;
const NOTHING = new Uint8Array(0);

const utf8 = new TextDecoder("utf-8", { ignoreBOM: true });
const encoder = new TextEncoder();
let windows1252: TextDecoder | undefined;

/** Files that are known by their first bytes, in hex, and how to read them. */
const SIGNATURES: [string, string, string][] = [
  ["1f8b08", "gzip data", "Unpack it on the way in: zcat FILE | vfd"],
  ["fd377a58", "xz data", "Unpack it on the way in: xzcat FILE | vfd"],
  ["28b52ffd", "zstd data", "Unpack it on the way in: zstdcat FILE | vfd"],
  [
    [..."123456789"].map((level) => `425a683${level}314159`).join("|"),
    "bzip2 data",
    "Unpack it on the way in: bzcat FILE | vfd",
  ],
  ["504b0304", "a zip archive", "Unpack it on the way in: unzip -p FILE | vfd"],
  ["4c504b5348485248", "a systemd journal", "Read it with: journalctl --file FILE | vfd"],
  ["fffe0000|0000feff", "UTF-32 text", "Convert it on the way in: iconv -f UTF-32 -t UTF-8 FILE | vfd"],
  ["7f454c46|89504e47", "binary data", "For bytes meant for a module, use vfd raw."],
];

const MARKS: [string, string][] = [["efbbbf", "utf-8"], ["fffe", "utf-16le"], ["feff", "utf-16be"]];

function signatureOf(head: Uint8Array): [string, string, string] | undefined {
  const start = head.subarray(0, 8).toHex();
  return SIGNATURES.find(([signature]) => signature.split("|").some((bytes) => start.startsWith(bytes)));
}

export function checkEncoding(label: string): string {
  try {
    return new TextDecoder(label).encoding;
  } catch {
    throw new UsageError(`unknown encoding "${label}"`, "Try utf-8, utf-16le, latin1, koi8-r, shift_jis or gbk.");
  }
}

/** UTF-8, except that a run of bytes which is not valid as such is read as Windows-1252. */
export function decodeText(bytes: Uint8Array): string {
  const text = utf8.decode(bytes);
  if (!text.includes("\ufffd")) return text;
  windows1252 ??= new TextDecoder("windows-1252");
  // One character a byte, so offsets carry over.
  return windows1252.decode(bytes).replace(/[\x80-\uffff]+/g, (run, offset: number) => {
    const source = bytes.subarray(offset, offset + run.length);
    const asUtf8 = utf8.decode(source);
    return !asUtf8.includes("\ufffd") || encoder.encode(asUtf8).toHex() === source.toHex() ? asUtf8 : run;
  });
}

/** The lines of bytes that end in a line feed. */
export function linesOf(block: Uint8Array): string[] {
  return decodeText(block.subarray(0, -1)).split("\n");
}

/** UTF-16 without a mark gives itself away by the zero half of its Latin letters, digits and line ends. */
function guessUtf16(sample: Uint8Array): string | undefined {
  const orders = [{ name: "utf-16le", ascii: 0, lineEnds: 0 }, { name: "utf-16be", ascii: 0, lineEnds: 0 }];
  let units = 0;
  for (let at = 0; at + 1 < sample.length; at += 2) {
    if (sample[at] === 0 && sample[at + 1] === 0) continue;
    units++;
    if (sample[at] !== 0 && sample[at + 1] !== 0) continue;
    const order = orders[sample[at] === 0 ? 1 : 0];
    order.ascii++;
    if ((sample[at] | sample[at + 1]) === LF) order.lineEnds++;
  }
  const [best, other] = orders.sort((a, b) => b.ascii - a.ascii);
  if (best.ascii < 4 * other.ascii) return undefined;
  const isMostlyLatin = best.ascii >= 2 && best.ascii >= 0.6 * units;
  const isOtherScript = best.lineEnds > 0 &&
    (utf8.decode(sample).includes("\ufffd") || shareOfControls(sample) > BINARY_SHARE);
  return isMostlyLatin || isOtherScript && best.lineEnds >= sample.filter((byte) => byte === LF).length / 2
    ? best.name
    : undefined;
}

/** Random bytes have about a tenth. */
const BINARY_SHARE = 0.05;

function shareOfControls(sample: Uint8Array): number {
  let bytes = 0;
  let controls = 0;
  for (const byte of sample) {
    if (byte === 0) continue;
    bytes++;
    if (byte < 0x07 || (byte > 0x0f && byte < 0x20 && byte !== 0x1b)) controls++;
  }
  return controls / bytes;
}

export interface TextSource {
  /** For error messages. */
  readonly name: string;
  /** Overrides detection, though not a byte-order mark. */
  readonly encoding?: string;
  /** A file's first bytes are a fair sample of it, where a pipe's may be a single odd line. */
  readonly isFile?: boolean;
  /** Hears that the text is probably being misread. */
  readonly onWarning?: (message: string) => void;
  /** If given, it hears that the input is not text, which is then dropped. Otherwise that is thrown. */
  readonly onRefusal?: (error: VfdError) => void;
}

/** Turns a stream of any encoding into bytes for `decodeText`. Most pass through untouched. */
export class Transcoder {
  #pending: Uint8Array | undefined = NOTHING;
  #decoder?: TextDecoder;
  #endsLinesWithCr = false;
  #isRefused = false;

  constructor(private readonly source: TextSource) {}

  get hasPending(): boolean {
    return Boolean(this.#pending?.length);
  }

  /** Decides the encoding from the start of the input. Throws if that is not text. */
  detect(head: Uint8Array): void {
    const { name, encoding, isFile } = this.source;
    const start = head.subarray(0, 8).toHex();
    const sample = head.subarray(0, SAMPLE_BYTES);
    const [, kind, hint] = signatureOf(head) ?? [];
    if (kind) return this.#refuse(`it is ${kind}`, hint);
    const label = MARKS.find(([mark]) => start.startsWith(mark))?.[1] ?? encoding ?? guessUtf16(sample);
    if (
      !label && isFile && head.length >= LEAST_SAMPLE && shareOfControls(sample) > BINARY_SHARE && isNotAscii(sample)
    ) {
      return this.#refuse("it is binary data, not text", "If it is text, give its --encoding.");
    }
    if (!label && isOtherCodePage(sample)) {
      this.source.onWarning?.(`${name} does not look like UTF-8 or Windows-1252; name its encoding with --encoding`);
    }
    this.#pending = undefined;
    if (label && label !== "utf-8") this.#decoder = new TextDecoder(label);
    // A file with no line feed and no percentage has old Macintosh line ends, and is not one long progress bar.
    this.#endsLinesWithCr = Boolean(isFile) && sample.includes(CR) && !head.includes(LF) && !isProgress(sample);
  }

  /** The result is valid only until the next call. */
  push(bytes: Uint8Array): Uint8Array {
    if (!this.#pending) return this.#convert(bytes);
    const head = this.#pending.length === 0 ? bytes : new Uint8Array([...this.#pending, ...bytes]);
    if (head.length < LEAST_SAMPLE && !isAsciiLine(head) && !signatureOf(head)) {
      this.#pending = head.slice();
      return NOTHING;
    }
    this.detect(head);
    return this.#convert(head);
  }

  /** Gives up waiting for enough bytes to tell the encoding by. It never throws, so a timer may call it. */
  release(): Uint8Array {
    const pending = this.#pending;
    if (!pending?.length) return NOTHING;
    this.detect(pending);
    return this.#convert(pending);
  }

  #refuse(cause: string, hint?: string): void {
    const error = new VfdError(`cannot read ${this.source.name}: ${cause}`, hint);
    this.#pending = NOTHING;
    if (!this.source.onRefusal) throw error;
    this.#pending = undefined;
    this.#isRefused = true;
    this.source.onRefusal(error);
  }

  #convert(bytes: Uint8Array): Uint8Array {
    if (this.#isRefused) return NOTHING;
    const converted = this.#decoder ? encoder.encode(this.#decoder.decode(bytes, { stream: true })) : bytes;
    return this.#endsLinesWithCr ? converted.map((byte) => byte === CR ? LF : byte) : converted;
  }
}

/** Western text has its accented letters one or two at a time, where other code pages have whole words of them. */
function isOtherCodePage(sample: Uint8Array): boolean {
  const text = utf8.decode(sample.subarray(0, -3));
  return text.includes("\ufffd") && /\ufffd(?:[\x80-\uffff]*\ufffd){2}/.test(text) &&
    shareOfControls(sample) <= BINARY_SHARE;
}

function isAsciiLine(bytes: Uint8Array): boolean {
  return bytes.at(-1) === LF && bytes.every((byte) => byte > 0 && byte < 0x80);
}

function isNotAscii(sample: Uint8Array): boolean {
  return sample.includes(0) || utf8.decode(sample).includes("\ufffd");
}

/** Percentages in most of its pieces mark a progress bar. */
function isProgress(sample: Uint8Array): boolean {
  const count = (wanted: number) => sample.filter((byte) => byte === wanted).length;
  return 2 * count(PERCENT) >= count(CR);
}
