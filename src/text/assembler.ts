import { joinBytes } from "../bytes.ts";
import { RAW_LINE_BYTES } from "../limits.ts";

const LF = 0x0a;
const CR = 0x0d;
/** A carriage return this near the end may be followed by nothing worth showing. */
const RECENT_BYTES = 1024;

/** The length of `bytes` without a UTF-8 sequence that is cut off at its end. */
function wholeCharacters(bytes: Uint8Array): number {
  let start = bytes.length - 1;
  while (start > bytes.length - 4 && bytes[start] >> 6 === 0b10) start--;
  const needed = bytes[start] >= 0xc2 && bytes[start] <= 0xf4 ? Math.clz32(~bytes[start] << 24) : 0;
  return needed > bytes.length - start ? start : bytes.length;
}

/** Cuts a byte stream into blocks of whole lines, holding only the unfinished last line, and only so much of it. */
export class LineAssembler {
  readonly #capacity: number;
  /** It grows when it must, since a sender of one line should not cost the memory of the longest. */
  #pending = new Uint8Array(1024);
  #length = 0;
  /** The line is past its limit, so all but a carriage return is dropped. */
  #isCut = false;
  #skipsLine = false;

  /** Each block ends in a line feed, and is valid only during the call. */
  constructor(private readonly emit: (lines: Uint8Array) => void, private readonly lineBytes = RAW_LINE_BYTES / 4) {
    this.#capacity = 4 * lineBytes;
  }

  get length(): number {
    return this.#length;
  }

  /** The unfinished line so far. */
  get partial(): Uint8Array {
    const pending = this.#pending.subarray(0, this.#length);
    return pending.subarray(0, wholeCharacters(pending));
  }

  /** Whether the line that `skipToNextLine` drops is still going on. */
  get isSkipping(): boolean {
    return this.#skipsLine;
  }

  /** Drops what comes before the next line, for a stream that is joined in the middle. */
  skipToNextLine(): void {
    this.#skipsLine = true;
    this.#length = 0;
    this.#isCut = false;
  }

  push(bytes: Uint8Array): void {
    if (this.#skipsLine) {
      // NUL padding ends a line too: what follows it was written afresh.
      const end = bytes.findIndex((byte) => byte === LF || byte === 0);
      if (end < 0) return;
      this.#skipsLine = false;
      bytes = bytes.subarray(end + 1);
    }
    const first = bytes.indexOf(LF);
    if (first < 0) return this.#keep(bytes);
    let start = 0;
    if (this.#length > 0 || first > this.#capacity) {
      this.#keep(bytes.subarray(0, first));
      this.flush();
      start = first + 1;
    }
    const end = bytes.lastIndexOf(LF) + 1;
    if (end > start) this.emit(bytes.subarray(start, end));
    this.#keep(bytes.subarray(end));
  }

  /** Ends the unfinished line, if there is one. */
  flush(): void {
    const length = this.#length;
    this.#length = 0;
    this.#isCut = false;
    if (length === 0) return;
    this.#pending[length] = LF;
    this.emit(this.#pending.subarray(0, length + 1));
  }

  #keep(bytes: Uint8Array): void {
    let at = 0;
    while (at < bytes.length) {
      while (bytes[at] === 0 && this.#length === 0) at++;
      if (this.#isCut) at = bytes.indexOf(CR, at);
      if (at < 0) return;
      this.#isCut &&= at >= bytes.length;
      const part = bytes.subarray(at, at + this.#capacity - this.#length);
      if (this.#length + part.length >= this.#pending.length) {
        const length = Math.min(this.#capacity, 2 * (this.#length + part.length)) + 1;
        this.#pending = joinBytes(this.#pending, new Uint8Array(length - this.#pending.length));
      }
      this.#pending.set(part, this.#length);
      this.#length += part.length;
      at += part.length;
      if (this.#length === this.#capacity) this.#makeRoom();
    }
  }

  /** Drops padding, or else a progress bar's old states, or else the middle of the line. */
  #makeRoom(): void {
    const line = this.#pending.subarray(0, this.#capacity);
    const keepFrom = (from: number, to: number) => {
      line.copyWithin(to, from);
      this.#length = to + this.#capacity - from;
    };
    if (line.includes(0)) {
      const text = line.filter((byte) => byte !== 0);
      line.set(text);
      this.#length = text.length;
      if (text.length < this.#capacity / 2) return;
      line.fill(0x20, text.length);
    }
    const oldState = line.lastIndexOf(CR, this.#capacity - RECENT_BYTES);
    if (oldState >= 0) return keepFrom(oldState + 1, 0);
    const recent = line.indexOf(CR);
    this.#isCut = recent < 0;
    keepFrom(this.#isCut ? this.#capacity : recent, wholeCharacters(line.subarray(0, this.lineBytes + 3)));
  }
}
