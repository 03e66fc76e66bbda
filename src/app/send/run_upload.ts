// Takes a run's lines and verdict to a shared display. Whatever becomes of the display, the run is not held up.
import { within } from "../../clock.ts";
import { rethrowBug } from "../../errors.ts";
import { realClock, sleep } from "../../host/clock.ts";
import { outdated, revisionOf, send } from "../../host/sockets/share_client.ts";
import { QUEUE_BYTES, SHUTDOWN_MS } from "../../limits.ts";
import type { FirstError } from "../../logs/first_error.ts";
import { nameOf, type Outcome, verdictText } from "../../logs/store/runs.ts";
import { COMMAND_CHARACTERS, type RunRequest, type VerdictRequest } from "../../sharing/run_requests.ts";

const RETRY_MS = 1000;
/** At the end, the lines get this much of the time, and the verdict the rest. */
const LAST_LINES_MS = 1700;
/** What is kept of the deadline for exiting. */
const EXIT_MS = 200;

const lineBytes = (text: string) => new TextEncoder().encode(`${text}\n`);

export class RunUpload {
  readonly #id = crypto.randomUUID();
  readonly #startedAt = realClock.now();
  /** Whole lines that have not gone out yet. */
  readonly #blocks: Uint8Array[] = [];
  #bytes = 0;
  #hasSkipped = false;
  #wake = () => {};
  readonly #ending = new AbortController();
  readonly #uploading: Promise<void>;

  constructor(
    private readonly name: string,
    private readonly command: string,
    private readonly warn: (text: string) => void,
  ) {
    this.#uploading = this.#uploadLines();
  }

  /** Takes a copy. Past the limit, the oldest lines are dropped. */
  push(lines: Uint8Array): void {
    this.#blocks.push(new Uint8Array(lines));
    this.#bytes += lines.length;
    while (this.#bytes > QUEUE_BYTES) {
      this.#shift();
      this.#hasSkipped = true;
    }
    this.#wake();
  }

  /** `firstError` is waited for no longer than the lines are. */
  async finish(outcome: Outcome, firstError: FirstError): Promise<void> {
    const endsAt = realClock.now() + SHUTDOWN_MS - EXIT_MS;
    this.#ending.abort("ended");
    this.#wake();
    const hasAllLines = await within(
      realClock,
      LAST_LINES_MS,
      Promise.all([this.#uploading, outcome.status !== 0 && firstError.drained()]),
    );
    this.#hasSkipped ||= this.#bytes > 0;
    this.#blocks.length = 0;
    const sending = this.#try(() => this.#sendVerdict(outcome, firstError.text));
    if (!await within(realClock, endsAt - realClock.now(), sending)) {
      this.warn(`the display "${this.name}" does not answer`);
    } else if (!hasAllLines && this.#hasSkipped) {
      this.warn(`the display "${this.name}" was too slow to take every line`);
    }
  }

  #request(): RunRequest {
    const ms = Math.round(realClock.now() - this.#startedAt);
    return { id: this.#id, command: this.command.slice(0, COMMAND_CHARACTERS), ms };
  }

  #shift(): Uint8Array | undefined {
    const block = this.#blocks.shift();
    this.#bytes -= block?.length ?? 0;
    return block;
  }

  /** False if the display was not to be had. */
  async #try(task: () => Promise<void>): Promise<boolean> {
    try {
      await task();
      return true;
    } catch (error) {
      rethrowBug(error);
      this.warn(error.message);
      return false;
    }
  }

  async #knowsRuns(): Promise<boolean> {
    if (await revisionOf(this.name) >= 2) return true;
    this.warn(`${outdated(this.name, "--exec").message}, so it gets plain lines`);
    return false;
  }

  async #uploadLines(): Promise<void> {
    const { signal } = this.#ending;
    for (;;) {
      const isLastTry = signal.aborted;
      const connection = new AbortController();
      const isDone = await this.#try(async () => {
        const header = await this.#knowsRuns() ? `run ${JSON.stringify(this.#request())}` : "lines";
        await send(this.name, header, this.#waitingLines(connection.signal), this.warn);
      });
      connection.abort("closed");
      if (isDone || isLastTry) return;
      await sleep(RETRY_MS, signal);
    }
  }

  /** It takes no more once its connection is lost. */
  async *#waitingLines(connection: AbortSignal): AsyncGenerator<Uint8Array> {
    while (!connection.aborted) {
      const block = this.#shift();
      if (block) yield block;
      else if (this.#ending.signal.aborted) return;
      else await new Promise<void>((resolve) => this.#wake = resolve);
    }
  }

  async #sendVerdict(outcome: Outcome, firstError?: string): Promise<void> {
    if (!await this.#knowsRuns()) {
      const text = verdictText(nameOf(this.command), outcome);
      return send(this.name, "lines", [lineBytes(outcome.status === 0 ? text : `ERROR ${text}`)], this.warn);
    }
    const request: VerdictRequest = {
      ...this.#request(),
      ...outcome,
      ms: Math.round(outcome.ms),
      hasSkipped: this.#hasSkipped,
    };
    await send(this.name, `verdict ${JSON.stringify(request)}`, firstError ? [lineBytes(firstError)] : [], this.warn);
  }
}
