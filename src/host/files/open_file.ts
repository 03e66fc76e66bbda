// One log file, read from near its end and on through truncation and rewriting.
import { VfdError } from "../../errors.ts";
import type { Backlog } from "../../logs/log.ts";
import { type TextSource, Transcoder } from "../../text/encoding.ts";
import type { Feed } from "../../text/feed.ts";
import { realClock, yieldToEventLoop } from "../clock.ts";
import { CHUNK_BYTES } from "../streams.ts";
import { deliver, type InputOptions, sourceFor } from "./input_options.ts";
import type { ListedFile } from "./listing.ts";
import { type Reach, recentOffset } from "./recent.ts";

const HEAD_BYTES = 4096;
/** How much before the reading position is compared, to notice that a file was rewritten. */
const ANCHOR_BYTES = 256;
/** So much is read in one go, so that a busy file does not keep the others waiting. */
const CHUNKS_A_SLICE = 16;
const BLANK_RECORD = "00".repeat(32);

/** Files are read one at a time, so they share the first. The second is for looks that are over at once. */
const chunkBuffer = new Uint8Array(CHUNK_BYTES);
const glanceBuffer = new Uint8Array(HEAD_BYTES);

export class OpenFile {
  readonly #file: Deno.FsFile;
  readonly #source: TextSource;
  readonly #feed: Feed;
  readonly #size: number;
  /** The first bytes of the file, and the last that were read. */
  #head: Uint8Array = new Uint8Array(0);
  #anchor: Uint8Array = new Uint8Array(0);
  /** Its last change before it was opened, for as long as what it held then is being read. */
  #writtenAt?: number;
  offset = 0;
  grewAt = realClock.now();
  label?: string;

  /** `listed` is kept up to date by its owner. */
  constructor(public listed: ListedFile, private readonly options: InputOptions) {
    this.#source = sourceFor(options, listed.path, true);
    this.#file = Deno.openSync(listed.path);
    this.#size = this.#file.statSync().size;
    this.#feed = options.log.open(this.#source, { label: () => this.label, writtenAt: () => this.#writtenAt });
  }

  get isDeleted(): boolean {
    return this.#file.statSync().nlink === 0;
  }

  /** Throws unless it is text. `isAmongOthers` also refuses the tables of mostly empty records that logins keep. */
  checkIsText(isAmongOthers: boolean): void {
    const source = this.#source;
    const head = this.#readAt(0, HEAD_BYTES).slice();
    if (head.length > 0) new Transcoder({ ...source, onWarning: undefined, onRefusal: undefined }).detect(head);
    const endsInZeros = () => this.#readAt(this.#size - 4, 4).every((byte) => byte === 0);
    if (isAmongOthers && head.toHex().includes(BLANK_RECORD) && endsInZeros()) {
      throw new VfdError(`cannot read ${source.name}: it is binary data, not text`);
    }
  }

  async skipToRecent(reach: Reach): Promise<void> {
    const head = this.#readAt(0, HEAD_BYTES).slice();
    const readAt = (offset: number, length: number) => this.#readAt(offset, length, chunkBuffer);
    this.offset = await recentOffset({ size: this.#size, head, readAt }, {
      ...this.options,
      ...reach,
      source: this.#source,
    });
    if (this.offset === 0) return;
    this.options.log.store.noteSkip();
    this.#feed.joinLate(head);
    this.#noteAnchors();
  }

  /** Goes on from where an earlier reading stopped. */
  resumeAt(offset: number): void {
    if (offset === 0 || offset > this.#size) return;
    this.offset = offset;
    this.#feed.resume(this.#readAt(0, HEAD_BYTES).slice());
    this.#noteAnchors();
  }

  /** What it held when it was opened, or all of it if it is not going to be followed. */
  backlog({ follows, isMerged }: { follows: boolean; isMerged: boolean }): Backlog {
    this.#writtenAt = Math.min(this.listed.changedAt, Date.now());
    const end = follows ? this.#size : Infinity;
    const readMore = async () => {
      const length = Math.min(end - this.offset, isMerged ? HEAD_BYTES : CHUNK_BYTES);
      const hasMore = !this.options.signal.aborted && await this.#readChunk(length) && this.offset < end;
      // Where a piece happens to end is no unfinished line.
      if (hasMore) this.#feed.hidePartial();
      else if (!follows) this.#feed.end();
      return hasMore;
    };
    return { feed: this.#feed, readMore };
  }

  /** Reads what is new, or one slice of it. */
  async drain(): Promise<{ wasRewritten: boolean; hasMore: boolean }> {
    let wasRewritten = false;
    for (let chunks = 0; chunks < CHUNKS_A_SLICE && !this.options.signal.aborted; chunks++) {
      if (!this.#isAsLeft()) {
        this.#feed.end();
        this.offset = 0;
        wasRewritten = true;
      }
      if (!await this.#readChunk(CHUNK_BYTES, "new")) return { wasRewritten, hasMore: false };
    }
    return { wasRewritten, hasMore: !this.options.signal.aborted };
  }

  /** It has lost its name, but its writer may not know yet. */
  retire(): void {
    this.grewAt = realClock.now();
    this.#feed.hidePartial();
  }

  close(): void {
    this.#feed.end();
    this.#file.close();
  }

  /** False at the end of the file. */
  async #readChunk(length: number, age: "old" | "new" = "old"): Promise<boolean> {
    const chunk = this.#readAt(this.offset, length, chunkBuffer);
    this.offset += chunk.length;
    this.#noteAnchors(chunk);
    if (chunk.length === 0) return false;
    if (age === "new") this.#writtenAt = undefined;
    this.grewAt = realClock.now();
    await deliver(this.options, this.#feed, chunk);
    await yieldToEventLoop();
    return true;
  }

  /** Truncation shows here too, even if the file has since grown past where it was. */
  #isAsLeft(): boolean {
    const holds = (offset: number, bytes: Uint8Array) => this.#readAt(offset, bytes.length).toHex() === bytes.toHex();
    return holds(0, this.#head) && holds(this.offset - this.#anchor.length, this.#anchor);
  }

  /** The anchor comes from the bytes that were delivered, since the file may have changed again by now. */
  #noteAnchors(chunk?: Uint8Array): void {
    const length = Math.min(this.offset, ANCHOR_BYTES);
    const last = chunk
      ? [...this.#anchor, ...chunk.subarray(-ANCHOR_BYTES)]
      : [...this.#readAt(this.offset - length, length)];
    this.#anchor = Uint8Array.from(last.slice(last.length - length));
    if (this.offset <= ANCHOR_BYTES) this.#head = this.#anchor;
    else if (chunk?.length === this.offset) this.#head = chunk.slice(0, ANCHOR_BYTES);
    else if (this.#head.length < ANCHOR_BYTES) this.#head = this.#readAt(0, ANCHOR_BYTES).slice();
  }

  #readAt(offset: number, length: number, buffer = glanceBuffer): Uint8Array {
    this.#file.seekSync(offset, Deno.SeekMode.Start);
    return buffer.subarray(0, length === 0 ? 0 : this.#file.readSync(buffer.subarray(0, length)) ?? 0);
  }
}
