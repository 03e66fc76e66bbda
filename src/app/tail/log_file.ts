// One log file, read as fast as its lines are parsed.
import { VfdError } from "../../errors.ts";
import { GZIP_PEEK_BYTES, type OpenFile, READ_BYTES } from "../../host/files/open_file.ts";
import { yieldToEventLoop } from "../../host/real_clock.ts";
import { attempt } from "../../host/system_errors.ts";
import { FILE_BEHIND_BYTES, FILE_TAIL_BYTES, PIECE_BYTES } from "../../limits.ts";
import type { Backlog } from "../../logs/log.ts";
import type { LogInput } from "../../logs/log_input.ts";
import { type Dating, LogParser } from "../../logs/log_parser.ts";
import { type Line, lineOf } from "../../logs/store/line.ts";
import type { FilePlace } from "../../logs/store/saved_log.ts";
import { decodeText, type TextSource, Transcoder } from "../../text/encoding.ts";
import { Marker } from "./file_marks.ts";
import { deliver, type InputOptions, sourceFor } from "./input_options.ts";
import { findLastDate } from "./last_date.ts";
import { evenOffset, type ReadLimits, recentOffset, transcoderFor } from "./recent.ts";

const LF = 0x0a;
const HEAD_BYTES = 4096;
const BLANK_RECORD = "00".repeat(32);

export class LogFile {
  grewAt: number;
  label?: string;
  readonly #source: TextSource;
  readonly #input: LogInput;
  #marker = new Marker();
  /** Set for as long as what it held at the start is being read. */
  #dating?: Dating;

  constructor(readonly file: OpenFile, private readonly path: string, private readonly options: InputOptions) {
    this.grewAt = options.clock.now();
    this.#source = sourceFor(options, path, true);
    const mayReplay = options.log.savedFiles === undefined;
    this.#input = options.log.open(this.#source, {
      label: () => this.label,
      dating: () => this.#dating,
      isPlaced: true,
      mayReplay,
    });
  }

  /** How far it has been read. */
  get place(): FilePlace {
    const { offset, mark } = this.#marker;
    return { offset, mark, isMidLine: this.#input.unfinishedBytes > 0 };
  }

  /** Whether it still has the text that has been read. */
  get isIntact(): boolean {
    return this.file.isGzipped || Marker.at(this.file, this.#marker.offset).mark === this.#marker.mark;
  }

  /** Throws unless it is text. `isAmongOthers` also refuses the tables of mostly empty records that logins keep. */
  checkIsText(isAmongOthers: boolean): void {
    const head = this.#head();
    if (head.length > 0) new Transcoder({ ...this.#source, onWarning: undefined, onRefusal: undefined }).start(head);
    const endsInZeros = () => this.file.peek(this.file.size - 4, 4).every((byte) => byte === 0);
    if (isAmongOthers && head.toHex().includes(BLANK_RECORD) && endsInZeros()) {
      throw new VfdError(`cannot read ${this.path}: it is binary data, not text`);
    }
  }

  /** Goes on from where an earlier reading stopped, or from the start of the line that was unfinished there. */
  resumeAt({ offset, isMidLine }: FilePlace): void {
    if (offset === 0) return;
    const from = Math.max(0, offset - (this.file.isGzipped ? GZIP_PEEK_BYTES : READ_BYTES));
    const before = this.file.peek(from, isMidLine ? offset - from : 0);
    const lineEnd = before.lastIndexOf(LF) + 1;
    // In UTF-16 a zero may follow.
    const lineStart = from + lineEnd + Number(before[lineEnd] === 0 && (from + lineEnd) % 2 === 1);
    this.#marker = Marker.at(this.file, isMidLine && (lineEnd > 0 || from === 0) ? lineStart : offset);
    this.#input.resume(this.#head());
  }

  /** What it holds now, or all of it if it is not going to be followed. With `limits`, only its recent part. */
  async backlog({ isMerged, limits }: { isMerged: boolean; limits?: ReadLimits }): Promise<Backlog> {
    const { follows, signal, tee, log } = this.options;
    const changedAt = Math.min(this.file.stat().changedAt, Date.now());
    const { size, isGzipped, peek } = this.file;
    const readable = { size, isGzipped, peek, changedAt, head: this.#head(), source: this.#source };
    const { isUtc, undatedFrom } = findLastDate(readable);
    const start = limits ? await recentOffset({ ...readable, isUtc }, { ...limits, log, signal }) : 0;
    if (start > 0) this.#skipTo(start);
    else if (this.#marker.offset > 0) this.#skipIfFarBehind();
    const end = follows ? size : Infinity;
    const readMore = async () => {
      const { offset } = this.#marker;
      const isPastLastDate = offset >= undatedFrom;
      this.#dating = { changedAt, isUtc, isPastLastDate };
      const length = Math.min((isPastLastDate ? end : undatedFrom) - offset, isMerged ? HEAD_BYTES : READ_BYTES);
      const hasMore = !signal.aborted && await this.#readChunk(length) && this.#marker.offset < end;
      // Where a piece happens to end is no unfinished line.
      if (hasMore) this.#input.hidePartial();
      else if (!follows || isGzipped) this.#input.end();
      // What is passed on must not wait for the parser.
      if (!tee) await this.#input.queue.drained();
      return hasMore;
    };
    return { input: this.#input, readMore };
  }

  /** The lines of its last piece, which are not stored. */
  lastLines(): Line[] {
    const { size } = this.file;
    const { changedAt } = this.file.stat();
    const start = evenOffset(size - PIECE_BYTES + 1);
    const transcoder = transcoderFor({ head: this.#head(), source: this.#source });
    const texts = decodeText(transcoder.push(this.file.peek(start, size - start))).split("\n").slice(Number(start > 0));
    const origin = { label: this.label, time: changedAt, isOld: true };
    return new LogParser(this.options.log.filter).parse(texts, { changedAt })?.map((line) => lineOf(line, origin)) ??
      [];
  }

  /** Reads and stores one chunk of what is new. False if there was nothing. */
  async readNew(): Promise<boolean> {
    this.#dating = undefined;
    this.#skipIfFarBehind();
    const hasRead = await this.#readChunk(READ_BYTES);
    await this.#input.stored();
    return hasRead;
  }

  /** An unfinished line is stored, unless it is left for whoever goes on from its place. */
  close({ endsLine }: { endsLine: boolean }): void {
    if (endsLine) this.#input.end();
    else this.#input.hidePartial();
    attempt(() => this.file.close());
  }

  #skipIfFarBehind(): void {
    const { size } = this.file;
    const { log, tee } = this.options;
    if (size - this.#marker.offset > FILE_BEHIND_BYTES && log.maySkip && !tee) {
      this.#skipTo(evenOffset(size - FILE_TAIL_BYTES));
    }
  }

  #skipTo(offset: number): void {
    this.options.log.store.noteSkip();
    this.#input.joinLate(this.#head());
    this.#marker = Marker.at(this.file, offset);
  }

  /** False at the end of the file. */
  async #readChunk(length: number): Promise<boolean> {
    const reading = this.file.read(this.#marker.offset, length);
    // A plain file's bytes are in a buffer that others share, and so must not wait.
    const chunk = reading instanceof Promise ? await reading : reading;
    if (chunk.length === 0) return false;
    this.#marker.advance(chunk);
    this.grewAt = this.options.clock.now();
    await deliver(this.options, this.#input, chunk);
    await yieldToEventLoop();
    return true;
  }

  #head(): Uint8Array {
    return this.file.peek(0, HEAD_BYTES).slice();
  }
}
