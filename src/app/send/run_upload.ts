// Takes a run's lines and verdict to a shared display. Whatever becomes of the display, the run is not held up.
import { ByteQueue } from "../../byte_queue.ts";
import { within } from "../../clock.ts";
import { rethrowBug } from "../../errors.ts";
import { realClock, sleep } from "../../host/real_clock.ts";
import { localClient } from "../../host/sockets/sockets.ts";
import { QUEUE_BYTES, SHUTDOWN_MS } from "../../limits.ts";
import type { CauseReader } from "../../logs/cause_reader.ts";
import type { Level } from "../../logs/records/levels.ts";
import { COMMAND_CHARACTERS, hasFailed, type Outcome } from "../../logs/store/runs.ts";
import type { DisplayClient } from "../../sharing/client/client.ts";
import type { RunRequest } from "../../sharing/messages.ts";

const RETRY_MS = 1000;
/** At the end, the lines get this much of the time, and the verdict the rest. */
const LAST_LINES_MS = 1700;
/** What is kept of the deadline for exiting. */
const EXIT_MS = 200;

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
  /** Whole lines that have not gone out yet. */
  readonly #lines = new ByteQueue();
  #hasSkipped = false;
  #wake = () => {};
  readonly #ending = new AbortController();
  readonly #uploading: Promise<void>;

  constructor(private readonly options: RunOptions, private readonly warn: (text: string, hint?: string) => void) {
    this.#uploading = this.#uploadLines();
  }

  /** Takes a copy. Past the limit, the oldest lines are dropped. */
  push(lines: Uint8Array): void {
    this.#lines.push(lines);
    if (this.#lines.cutTo(QUEUE_BYTES)) this.#hasSkipped = true;
    this.#wake();
  }

  /** `cause` is waited for no longer than the lines are. */
  async finish(outcome: Outcome, cause: CauseReader): Promise<void> {
    const endsAt = realClock.now() + SHUTDOWN_MS - EXIT_MS;
    this.#ending.abort("ended");
    this.#wake();
    await within(
      realClock,
      LAST_LINES_MS,
      Promise.all([this.#uploading, hasFailed(outcome) && cause.drained()]),
    );
    if (this.#lines.cutTo(0)) this.#hasSkipped = true;
    const sending = this.#try((client) => this.#sendVerdict(client, outcome, cause.text));
    if (!await within(realClock, endsAt - realClock.now(), sending)) {
      this.warn(`the display "${this.options.name}" does not answer`);
    } else if (this.#hasSkipped) {
      this.warn(`the display "${this.options.name}" was too slow to take every line`);
    }
  }

  get #request(): RunRequest {
    const { command, level, job, overdue: overdueMs } = this.options;
    const ms = Math.round(realClock.now() - this.#startedAt);
    return { id: this.#id, command: command.slice(0, COMMAND_CHARACTERS), ms, level, job, overdueMs };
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
    for (;;) {
      const isLastTry = signal.aborted;
      const connection = new AbortController();
      const lines = this.#waitingLines(connection.signal);
      const isDone = await this.#try((client) => client.send("run", this.#request, lines));
      connection.abort("closed");
      if (isDone || isLastTry) return;
      await sleep(RETRY_MS, signal);
    }
  }

  /** It takes no more once its connection is lost. */
  async *#waitingLines(connection: AbortSignal): AsyncGenerator<Uint8Array> {
    while (!connection.aborted) {
      if (this.#lines.length > 0) yield this.#lines.take(Infinity, (lines) => lines.slice());
      else if (this.#ending.signal.aborted) return;
      else await new Promise<void>((resolve) => this.#wake = resolve);
    }
  }

  async #sendVerdict(client: DisplayClient, outcome: Outcome, cause?: string): Promise<void> {
    const { status, signal, ms, wasStopped } = outcome;
    const request = { ...this.#request, ms: Math.round(ms), status, signal, wasStopped, hasSkipped: this.#hasSkipped };
    await client.send("verdict", request, cause ? [new TextEncoder().encode(`${cause}\n`)] : []);
  }
}
