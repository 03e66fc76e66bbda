// Takes a run's lines and verdict to a shared display. Whatever becomes of the display, the run is not held up.
import { ByteQueue } from "../../byte_queue.ts";
import { within } from "../../clock.ts";
import { rethrowBug, type Say } from "../../errors.ts";
import type { Exit } from "../../host/child.ts";
import { removeResult, resultPath } from "../../host/files/job_results.ts";
import { realClock, sleep } from "../../host/real_clock.ts";
import { localClient } from "../../host/sockets/sockets.ts";
import { report } from "../../host/streams.ts";
import { CAUSE_MS, QUEUE_BYTES, SHUTDOWN_MS } from "../../limits.ts";
import type { Level } from "../../logs/records/levels.ts";
import { COMMAND_CHARACTERS } from "../../logs/store/runs.ts";
import type { DisplayClient } from "../../sharing/client/client.ts";
import type { RunDetails } from "../../sharing/messages.ts";
import { keepResult } from "./kept_results.ts";

const RETRY_MS = 1000;
/** At the end, all lines get the first of these times, the very last the second, and the verdict the rest. */
const LINES_MS = { all: 1200, last: 500 };
const LAST_LINES_BYTES = 64 * 1024;
/** What is kept of the deadline for keeping the result, and exiting. */
const EXIT_MS = 400;

export interface RunOptions {
  /** The display's. */
  readonly name: string;
  readonly command: string;
  readonly level?: Level;
  readonly encoding?: string;
  readonly job?: string;
  readonly overdue?: number;
}

export class RunUpload {
  readonly #id = crypto.randomUUID();
  readonly #startedAt = realClock.now();
  readonly #waiting = new ByteQueue();
  /** The last lines that have gone out, each block with its time. A display that is restarted may lack them. */
  readonly #sent = new ByteQueue<number>();
  #hasSkipped = false;
  #wake = () => {};
  readonly #ending = new AbortController();
  readonly #uploading: Promise<void>;

  constructor(private readonly options: RunOptions, private readonly warn: Say) {
    this.#uploading = this.#uploadLines();
  }

  /** Takes a copy of whole lines. Past the limit, the oldest are dropped. */
  push(lines: Uint8Array): void {
    this.#waiting.push(lines);
    this.#cutTo(QUEUE_BYTES);
    this.#wake();
  }

  async finish({ status, signal, ms, wasStopped }: Exit): Promise<void> {
    const { name, job } = this.options;
    const endsAt = realClock.now() + SHUTDOWN_MS - EXIT_MS;
    const endedAt = realClock.date();
    this.#ending.abort("ended");
    this.#wake();
    // The cause is most likely among the last.
    if (!await within(realClock, LINES_MS.all, this.#uploading)) this.#cutTo(LAST_LINES_BYTES);
    await within(realClock, LINES_MS.last, this.#uploading);
    const hasSkipped = this.#hasSkipped;
    const verdict = { ...this.#details, ms: Math.round(ms), status, signal, wasStopped, hasSkipped };
    const lines = () => [...this.#sent.blocks, ...this.#waiting.blocks];
    const deliver = async () => {
      let isDelivered = false;
      const request = { ...verdict, sentThrough: this.#sent.end + this.#waiting.length };
      const sending = this.#try((client) => client.send("verdict", request)).then((result) => isDelivered = result);
      if (!await within(realClock, endsAt - realClock.now(), sending)) {
        this.warn(`the display "${name}" does not answer`);
      }
      return isDelivered;
    };
    let isDelivered = await deliver();
    if (hasSkipped) this.warn(`the display "${name}" was too slow to take every line`);
    const path = job === undefined ? undefined : await resultPath(name, job);
    if (path === undefined) return;
    if (!isDelivered) {
      const { start: from, end: sentThrough } = this.#sent;
      await keepResult(path, { ...verdict, from, sentThrough, endedAt }, lines()).catch((error) =>
        report(`warning: ${error.message}`)
      );
      // A display that has started meanwhile has not seen the file.
      isDelivered = await within(realClock, endsAt - realClock.now(), this.#uploadLines()) && await deliver();
    }
    if (isDelivered) removeResult(path);
  }

  get #details(): RunDetails {
    const { command, level, job, overdue: overdueMs } = this.options;
    const ms = Math.round(realClock.now() - this.#startedAt);
    return { id: this.#id, command: command.slice(0, COMMAND_CHARACTERS), ms, level, job, overdueMs };
  }

  #cutTo(bytes: number): void {
    if (this.#waiting.cutTo(bytes)) this.#hasSkipped = true;
  }

  /** False if the display was not to be had. */
  async #try(task: (client: DisplayClient) => Promise<void>): Promise<boolean> {
    try {
      await task(localClient(this.options.name, { warn: this.warn }));
      return true;
    } catch (error) {
      rethrowBug(error);
      this.warn(error.message, error.hint);
      return false;
    }
  }

  async #uploadLines(): Promise<void> {
    const { signal } = this.#ending;
    const sent = this.#sent;
    for (;;) {
      const isLastTry = signal.aborted;
      const connection = new AbortController();
      // Older errors would pass for new ones, and could be no cause.
      while (realClock.now() - (sent.firstTag ?? Infinity) > CAUSE_MS) sent.take(Infinity, () => {});
      const request = { ...this.#details, from: sent.start, sentThrough: sent.end };
      const isDone = await this.#try((client) => client.send("run", request, this.#lines(connection.signal)));
      connection.abort("closed");
      if (isDone || isLastTry) return;
      await sleep(RETRY_MS, signal);
    }
  }

  /** It takes no more once its connection is lost. */
  async *#lines(connection: AbortSignal): AsyncGenerator<Uint8Array> {
    yield* this.#sent.blocks;
    while (!connection.aborted) {
      if (this.#waiting.length > 0) yield this.#waiting.take(Infinity, (lines) => this.#noteSent(lines));
      else if (this.#ending.signal.aborted) return;
      else await new Promise<void>((resolve) => this.#wake = resolve);
    }
  }

  /** Gives a copy. */
  #noteSent(lines: Uint8Array): Uint8Array {
    this.#sent.push(lines, realClock.now());
    this.#sent.cutTo(QUEUE_BYTES);
    return lines.slice();
  }
}
