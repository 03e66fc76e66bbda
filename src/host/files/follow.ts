// Reads a log file from near its end, and follows it through every kind of rotation.
import { VfdError } from "../../errors.ts";
import type { Log } from "../../logs/log.ts";
import type { TextSource } from "../../text/encoding.ts";
import type { Feed } from "../../text/feed.ts";
import { realClock, takeTurns } from "../clock.ts";
import { attempt, cannot, OutputError } from "../errors.ts";
import { CHUNK_BYTES, readChunks } from "../streams.ts";
import { isSameFile, readFileChunks, statOf } from "./files.ts";
import { recentOffset } from "./recent.ts";

export interface Destination {
  readonly log: Log;
  readonly source: TextSource;
  /** A new way into the log, for each file that has the name. */
  open(): Feed;
  /** Takes a chunk to its feed, and resolves when more is wanted. */
  deliver(feed: Feed, chunk: Uint8Array): Promise<void>;
  notify(message: string): void;
  readonly signal: AbortSignal;
}

/** At the first byte, or as far back as it takes to fill the panel, within a limit. */
export type Start = "beginning" | { readonly searchBytes: number };

/** A writer keeps a rotated file until it is told to reopen. Its old file is read until it has been quiet this long. */
const ROTATED_QUIET_MS = 60_000;
/** How many rotated files are read at once. */
const ROTATED_FILES = 4;
const HEAD_BYTES = 4096;
/** How much before the reading position is compared, to notice that a file was rewritten. */
const ANCHOR_BYTES = 256;

/** For looks at a file that are over before anything else can run. */
const glanceBuffer = new Uint8Array(CHUNK_BYTES);

class OpenFile {
  readonly #file: Deno.FsFile;
  readonly #feed: Feed;
  readonly #chunkBuffer = new Uint8Array(CHUNK_BYTES);
  readonly info: Deno.FileInfo;
  #offset = 0;
  /** The first bytes of the file, and the last that were read. */
  #head: Uint8Array = new Uint8Array(0);
  #anchor: Uint8Array = new Uint8Array(0);
  grewAt = realClock.now();

  constructor(path: string, private readonly destination: Destination) {
    this.#file = Deno.openSync(path);
    this.info = this.#file.statSync();
    this.#feed = destination.open();
  }

  async skipToRecent(searchBytes: number): Promise<void> {
    const head = this.#readAt(0, HEAD_BYTES).slice();
    const readAt = (offset: number, length: number) => this.#readAt(offset, length, this.#chunkBuffer);
    this.#offset = await recentOffset({ size: this.info.size, head, readAt }, { ...this.destination, searchBytes });
    if (this.#offset === 0) return;
    this.destination.log.store.noteSkip();
    this.#feed.joinLate(head);
    this.#noteAnchors();
  }

  /** Reads what is new. True if the file had to be started again. */
  async drain(): Promise<boolean> {
    let wasRewritten = false;
    while (!this.destination.signal.aborted) {
      if (!this.#isAsLeft()) {
        this.#feed.end();
        this.#offset = 0;
        wasRewritten = true;
      }
      const chunk = this.#readAt(this.#offset, CHUNK_BYTES, this.#chunkBuffer);
      this.#offset += chunk.length;
      this.#noteAnchors(chunk);
      if (chunk.length === 0) break;
      this.grewAt = realClock.now();
      await this.destination.deliver(this.#feed, chunk);
      await takeTurns();
    }
    return wasRewritten;
  }

  /** Its name has gone to another file, but its writer may not know yet. */
  retire(): void {
    this.grewAt = realClock.now();
    this.#feed.hidePartial();
  }

  close(): void {
    this.#feed.end();
    this.#file.close();
  }

  /** Truncation shows here too, even if the file has since grown past where it was. */
  #isAsLeft(): boolean {
    const holds = (offset: number, bytes: Uint8Array) => this.#readAt(offset, bytes.length).toHex() === bytes.toHex();
    return holds(0, this.#head) && holds(this.#offset - this.#anchor.length, this.#anchor);
  }

  /** The anchor comes from the bytes that were delivered, since the file may have changed again by now. */
  #noteAnchors(chunk?: Uint8Array): void {
    const length = Math.min(this.#offset, ANCHOR_BYTES);
    const last = chunk
      ? [...this.#anchor, ...chunk.subarray(-ANCHOR_BYTES)]
      : [...this.#readAt(this.#offset - length, length)];
    this.#anchor = Uint8Array.from(last.slice(last.length - length));
    if (this.#offset <= ANCHOR_BYTES) this.#head = this.#anchor;
    else if (chunk?.length === this.#offset) this.#head = chunk.slice(0, ANCHOR_BYTES);
    else if (this.#head.length < ANCHOR_BYTES) this.#head = this.#readAt(0, ANCHOR_BYTES).slice();
  }

  #readAt(offset: number, length: number, buffer = glanceBuffer): Uint8Array {
    this.#file.seekSync(offset, Deno.SeekMode.Start);
    return buffer.subarray(0, length === 0 ? 0 : this.#file.readSync(buffer.subarray(0, length)) ?? 0);
  }
}

/** A regular file under a name, over time. */
export class LogFile {
  #current: OpenFile;
  #rotated: OpenFile[] = [];
  #trouble?: string;

  constructor(private readonly path: string, private readonly destination: Destination) {
    this.#current = new OpenFile(path, destination);
  }

  /** Reads to the present end. */
  async catchUp(start: Start): Promise<void> {
    try {
      if (start !== "beginning") await this.#current.skipToRecent(start.searchBytes);
      await this.#current.drain();
    } catch (error) {
      throw cannot(`read ${this.path}`, error);
    }
  }

  /** Goes on until the signal aborts. Trouble is reported and waited out. */
  async follow(signal: AbortSignal): Promise<void> {
    const { notify } = this.destination;
    const watch = new (await import("./file_watch.ts")).FileWatch(this.path, signal);
    while (!signal.aborted) {
      await watch.changed(this.#rotated.length > 0 || this.#trouble !== undefined);
      let trouble: string | undefined;
      try {
        if (await this.#readNews()) watch.renew();
      } catch (error) {
        trouble = this.#troubleOf(error);
      }
      if (trouble && trouble !== this.#trouble) notify(`${trouble}; waiting`);
      if (this.#trouble && !trouble) watch.renew();
      this.#trouble = trouble;
    }
  }

  close(): void {
    for (const file of [...this.#rotated, this.#current]) file.close();
  }

  /** Only trouble with the file itself is waited out. */
  #troubleOf(error: unknown): string {
    if (error instanceof OutputError) throw error;
    return cannot(`read ${this.path}`, error).message;
  }

  /** True if the name has passed to another file. */
  async #readNews(): Promise<boolean> {
    for (const file of this.#rotated) await file.drain().catch((error) => this.#troubleOf(error));
    const isDone = (file: OpenFile, index: number) =>
      realClock.now() - file.grewAt > ROTATED_QUIET_MS || index < this.#rotated.length - ROTATED_FILES;
    const done = this.#rotated.filter(isDone);
    this.#rotated = this.#rotated.filter((file) => !done.includes(file));
    for (const file of done) attempt(() => file.close());

    const isReplaced = !isSameFile(statOf(this.path), this.#current.info);
    if (!isReplaced) {
      if (await this.#current.drain()) this.destination.notify(`${this.path} was truncated or rewritten`);
      return false;
    }
    await this.#current.drain().catch((error) => this.#troubleOf(error));
    const info = Deno.statSync(this.path);
    if (!info.isFile) throw new VfdError(`${this.path} is no longer a file`);
    // A file that is renamed back goes on from where it was.
    const next = this.#rotated.find((file) => isSameFile(file.info, info)) ?? new OpenFile(this.path, this.destination);
    this.#current.retire();
    this.#rotated = [...this.#rotated.filter((file) => file !== next), this.#current];
    this.#current = next;
    this.destination.notify(`${this.path} was replaced`);
    return true;
  }
}

/** Reads a pipe or a device. A named pipe that is followed outlives each writer. */
export async function readPipe(path: string, destination: Destination, follows: boolean): Promise<void> {
  const isNamed = follows && Boolean(statOf(path)?.isFifo) && !/^\/(dev|proc)\//.test(path);
  const feed = destination.open();
  try {
    if (statOf(path)?.isCharDevice) {
      for await (const chunk of readFileChunks(path)) await destination.deliver(feed, chunk);
      return feed.end();
    }
    do {
      // Being a writer too, where that is allowed, means never seeing the end and never missing a writer.
      using file = await Deno.open(path, { read: true, write: isNamed }).catch(() => Deno.open(path));
      for await (const chunk of readChunks(file)) await destination.deliver(feed, chunk);
      feed.end();
    } while (isNamed && !destination.signal.aborted);
  } catch (error) {
    throw cannot(`read ${path}`, error);
  }
}
