// One log file, read as fast as its lines are parsed, from near its end and on through truncation and rewriting.
import { joinBytes } from "../../bytes.ts";
import { VfdError } from "../../errors.ts";
import { FILE_BEHIND_BYTES, FILE_TAIL_BYTES } from "../../limits.ts";
import type { Backlog } from "../../logs/log.ts";
import type { LogInput } from "../../logs/log_input.ts";
import { type TextSource, Transcoder } from "../../text/encoding.ts";
import { yieldToEventLoop } from "../real_clock.ts";
import { deliver, type InputOptions, sourceFor } from "./input_options.ts";
import { type ListedFile, listedFile } from "./listing.ts";
import { evenOffset, type ReadLimits, recentOffset } from "./recent.ts";

const LF = 0x0a;
const HEAD_BYTES = 4096;
const MARK_BYTES = 256;
/** So much is read in one go, so that a busy file does not keep the others waiting. */
const CHUNK_BYTES = 64 * 1024;
/** How many truncations are remembered, for the copies that were made before them. */
const KEPT_MARKS = 8;
const BLANK_RECORD = "00".repeat(32);

/** Files are read one at a time, so they share the first. The second is for looks that are over at once. */
const chunkBuffer = new Uint8Array(CHUNK_BYTES);
const peekBuffer = new Uint8Array(CHUNK_BYTES);

/** A place in a text, which is known again by the text's first bytes and by those before the place. */
interface Mark {
  readonly offset: number;
  readonly head: Uint8Array;
  readonly before: Uint8Array;
}

const START: Mark = { offset: 0, head: new Uint8Array(0), before: new Uint8Array(0) };

export class OpenFile {
  /** Its identity is that of what was opened, which rotation may have swapped since it was listed. Its owner renews it. */
  listed: ListedFile;
  grewAt: number;
  label?: string;
  readonly #file: Deno.FsFile;
  readonly #source: TextSource;
  readonly #input: LogInput;
  #mark = START;
  /** How far it had been read each time that it was truncated, the latest first. */
  #earlierMarks: Mark[] = [];
  /** Its last change before it was opened, for as long as what it held then is being read. */
  #writtenAt?: number;

  constructor({ path, isNamed }: Pick<ListedFile, "path" | "isNamed">, private readonly options: InputOptions) {
    this.#file = Deno.openSync(path);
    this.listed = listedFile(path, this.#file.statSync(), isNamed);
    this.grewAt = options.clock.now();
    this.#source = sourceFor(options, path, true);
    this.#input = options.log.open(this.#source, { label: () => this.label, writtenAt: () => this.#writtenAt });
  }

  get offset(): number {
    return this.#mark.offset;
  }

  get size(): number {
    return this.#file.statSync().size;
  }

  get isDeleted(): boolean {
    return this.#file.statSync().nlink === 0;
  }

  /** Throws unless it is text. `isAmongOthers` also refuses the tables of mostly empty records that logins keep. */
  checkIsText(isAmongOthers: boolean): void {
    const head = this.#head();
    if (head.length > 0) new Transcoder({ ...this.#source, onWarning: undefined, onRefusal: undefined }).start(head);
    const endsInZeros = () => this.#readAt(this.size - 4, 4).every((byte) => byte === 0);
    if (isAmongOthers && head.toHex().includes(BLANK_RECORD) && endsInZeros()) {
      throw new VfdError(`cannot read ${this.#source.name}: it is binary data, not text`);
    }
  }

  /** Whether another file has all that this one has, at its own start. */
  isCopyOf(original: OpenFile): boolean {
    return original.#has(this.#markAt(this.size));
  }

  /** If it is the copy of what another file held before a truncation: how much of that had been read. */
  offsetReadIn(original: OpenFile): number | undefined {
    const { size } = this;
    // The last lines before a truncation may have come too late for the copy.
    const isCopyUpTo = (mark: Mark) =>
      this.#has(size < mark.offset ? { ...START, head: mark.head.subarray(0, size) } : mark);
    const mark = original.#earlierMarks.find(isCopyUpTo);
    return mark && Math.min(size, mark.offset);
  }

  async skipToRecent(limits: ReadLimits): Promise<void> {
    const readAt = (offset: number, length: number) => this.#readAt(offset, length, chunkBuffer);
    const file = { ...this.listed, head: this.#head(), readAt };
    const offset = await recentOffset(file, { ...this.options, ...limits, source: this.#source });
    if (offset > 0) this.#skipTo(offset);
  }

  /** Goes on from where an earlier reading stopped, or from the start of the line that was unfinished there. */
  resumeAt(offset: number): void {
    if (offset === 0 || offset > this.size) return;
    const from = Math.max(0, offset - CHUNK_BYTES);
    const before = this.#readAt(from, offset - from);
    const lineEnd = before.lastIndexOf(LF) + 1;
    // In UTF-16 a zero may follow.
    const lineStart = from + lineEnd + Number(before[lineEnd] === 0 && (from + lineEnd) % 2 === 1);
    this.#mark = this.#markAt(lineEnd > 0 || from === 0 ? lineStart : offset);
    this.#input.resume(this.#head());
  }

  /** What it held when it was opened, or all of it if it is not going to be followed. */
  backlog({ isMerged }: { isMerged: boolean }): Backlog {
    const { follows, signal, tee } = this.options;
    this.#writtenAt = Math.min(this.listed.changedAt, Date.now());
    const end = follows ? this.listed.size : Infinity;
    const readMore = async () => {
      const length = Math.min(end - this.offset, isMerged ? HEAD_BYTES : CHUNK_BYTES);
      const hasMore = !signal.aborted && await this.#readChunk(length) && this.offset < end;
      // Where a piece happens to end is no unfinished line.
      if (hasMore) this.#input.hidePartial();
      else if (!follows) this.#input.end();
      // What is passed on must not wait for the parser.
      if (!tee) await this.#input.queue.drained();
      return hasMore;
    };
    return { input: this.#input, readMore };
  }

  /** Starts again from its beginning if it has been truncated, even if it has since grown past where it was. */
  noticeTruncation(): boolean {
    if (this.#has(this.#mark)) return false;
    this.#input.end();
    this.#earlierMarks = [this.#mark, ...this.#earlierMarks].slice(0, KEPT_MARKS);
    this.#mark = START;
    this.options.notify(`${this.listed.path} was truncated or rewritten`);
    return true;
  }

  /** Reads one chunk of what is new. False if there was nothing. */
  async readNew(): Promise<boolean> {
    const { log, tee, signal } = this.options;
    const { size } = this;
    if (size === this.offset || signal.aborted) return false;
    this.#writtenAt = undefined;
    if (size - this.offset > FILE_BEHIND_BYTES && log.maySkip && !tee) this.#skipTo(evenOffset(size - FILE_TAIL_BYTES));
    const hasRead = await this.#readChunk(CHUNK_BYTES);
    await this.#input.stored();
    return hasRead;
  }

  /** It has lost its name, but its writer may not know yet. */
  retire(): void {
    this.grewAt = this.options.clock.now();
    this.#input.hidePartial();
  }

  /** With `mayResume`, an unfinished line is left for then. */
  close({ mayResume = false } = {}): void {
    if (mayResume) this.#input.hidePartial();
    else this.#input.end();
    this.#file.close();
  }

  #skipTo(offset: number): void {
    this.options.log.store.noteSkip();
    this.#input.joinLate(this.#head());
    this.#mark = this.#markAt(offset);
  }

  /** False at the end of the file. */
  async #readChunk(length: number): Promise<boolean> {
    const { offset, head, before } = this.#mark;
    const chunk = this.#readAt(offset, length, chunkBuffer);
    if (chunk.length === 0) return false;
    // The mark comes from the bytes that are delivered, since the file may have changed again by now.
    this.#mark = {
      offset: offset + chunk.length,
      head: head.length < MARK_BYTES ? joinBytes(head, chunk.subarray(0, MARK_BYTES - head.length)) : head,
      before: joinBytes(before, chunk.subarray(-MARK_BYTES)).slice(-MARK_BYTES),
    };
    this.grewAt = this.options.clock.now();
    await deliver(this.options, this.#input, chunk);
    await yieldToEventLoop();
    return true;
  }

  #markAt(offset: number): Mark {
    const length = Math.min(offset, MARK_BYTES);
    return { offset, head: this.#readAt(0, length).slice(), before: this.#readAt(offset - length, length).slice() };
  }

  #has({ offset, head, before }: Mark): boolean {
    const hasAt = (at: number, bytes: Uint8Array) => this.#readAt(at, bytes.length).toHex() === bytes.toHex();
    return hasAt(0, head) && hasAt(offset - before.length, before);
  }

  #head(): Uint8Array {
    return this.#readAt(0, HEAD_BYTES).slice();
  }

  #readAt(offset: number, length: number, buffer = peekBuffer): Uint8Array {
    this.#file.seekSync(offset, Deno.SeekMode.Start);
    return buffer.subarray(0, length === 0 ? 0 : this.#file.readSync(buffer.subarray(0, length)) ?? 0);
  }
}
