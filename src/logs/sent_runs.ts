// The commands of `vfd send --exec`. A sender repeats its last lines on each connection, and each is stored once.
import type { Clock } from "../clock.ts";
import { SHARE_CONNECTIONS } from "../limits.ts";
import type { TextSource } from "../text/encoding.ts";
import type { Chunks } from "../text/lines.ts";
import { type LogInput, type LogInputOptions, SKIP_WARNING } from "./log_input.ts";
import type { Dating } from "./log_parser.ts";
import type { Level } from "./records/levels.ts";
import type { Run } from "./store/line.ts";
import { newRun, type Outcome } from "./store/runs.ts";
import type { SavedPlaces } from "./store/saved_log.ts";
import type { LogStore, RunEnd } from "./store/store.ts";

/** What a run needs of its log. */
interface Log {
  readonly clock: Clock;
  readonly store: LogStore;
  open(source: TextSource, options: LogInputOptions): LogInput;
  storeVerdict(run: Run, end: Omit<RunEnd, "isWanted">): void;
}

export interface SentRunDetails extends Pick<Run, "id" | "command" | "job" | "overdueMs"> {
  /** How long ago it began. */
  readonly ms: number;
  readonly level?: Level;
}

/** In bytes of all that a sender has sent. */
export interface Stretch {
  /** Where these lines start, and where those end that it has sent before. */
  readonly from: number;
  readonly sentThrough: number;
  /** Given if the run ended before the display had started. */
  readonly endedAt?: number;
}

export class SentRun {
  /** Resolves when the latest connection has given all of its lines. */
  reading: Promise<unknown> = Promise.resolve();
  /** Tells the sender. */
  warn: (message: string) => void = () => {};
  state: "running" | "lost" | "ended" = "running";
  readonly #input: LogInput;
  #receivedBytes: number;
  /** Set while the lines are no news. */
  #dating?: Dating;

  /** `savedBytes` is how far a state file has it. */
  constructor(private readonly log: Log, readonly run: Run, level?: Level, private readonly savedBytes?: number) {
    this.#receivedBytes = savedBytes ?? 0;
    const onWarning = (message: string) => this.warn(message);
    const options = { run, level, dating: () => this.#dating, onSkip: () => this.warn(SKIP_WARNING) };
    this.#input = log.open({ name: "the output", onWarning }, options);
  }

  get storedBytes(): number {
    return this.#receivedBytes - this.#input.queue.length - this.#input.unfinishedBytes;
  }

  /** Resolves when the lines are in the store. */
  async read(chunks: Chunks, stretch: Stretch): Promise<void> {
    const reading = this.#read(chunks, stretch);
    this.reading = reading.catch(() => {});
    await reading;
    await this.#input.stored();
  }

  /** `sentThrough` is how much its sender has sent. The lines are waited for until `lastLines` resolves. */
  async end(
    outcome: Outcome,
    { sentThrough, endedAt }: Omit<Stretch, "from">,
    lastLines?: Promise<unknown>,
  ): Promise<void> {
    if (this.state === "ended") return;
    this.state = outcome.status === undefined ? "lost" : "ended";
    await lastLines;
    if (sentThrough > this.#receivedBytes) this.log.store.noteSkip();
    this.#input.end();
    await this.#input.stored();
    if (outcome.status === undefined && this.run.job === undefined) return this.log.store.leaveRun(this.run);
    this.log.storeVerdict(this.run, { outcome, mustFinish: this.run.job !== undefined, endedAt });
  }

  async #read(chunks: Chunks, { from, sentThrough, endedAt }: Stretch): Promise<void> {
    if (from > this.#receivedBytes) this.log.store.noteSkip();
    this.#receivedBytes = Math.max(this.#receivedBytes, from);
    // Another display has shown these, and left no state.
    const shownThrough = this.savedBytes === undefined ? sentThrough : 0;
    let end = from;
    for await (const chunk of chunks) {
      end += chunk.length;
      const fresh = chunk.subarray(Math.max(0, chunk.length - (end - this.#receivedBytes)));
      const shownBytes = Math.max(0, shownThrough - this.#receivedBytes);
      this.#push(fresh.subarray(0, shownBytes), endedAt ?? this.log.clock.date());
      this.#push(fresh.subarray(shownBytes), endedAt);
      await this.#input.ready();
    }
  }

  #push(bytes: Uint8Array, writtenAt: number | undefined): void {
    if (bytes.length === 0) return;
    this.#dating = writtenAt === undefined ? undefined : { changedAt: writtenAt };
    this.#receivedBytes += bytes.length;
    this.#input.push(bytes);
  }
}

export class SentRuns {
  /** The latest, by id. */
  readonly #byId = new Map<string, SentRun>();
  /** How far a state file has those that have not come again. */
  #savedBytes = new Map<string, number>();

  constructor(private readonly log: Log) {}

  /** A run may come over several connections. */
  find(details: SentRunDetails): SentRun {
    const { log } = this;
    const { id, command, level } = details;
    let sent = this.#byId.get(id);
    if (sent) return sent;
    sent = new SentRun(log, newRun(command, log.clock, details), level, this.#savedBytes.get(id));
    if (log.store.jobs.all.some(({ runId }) => runId === id)) sent.state = "ended";
    this.#savedBytes.delete(id);
    this.#byId.set(id, sent);
    const over = this.#byId.values().find(({ state }) => state !== "running");
    if (over && this.#byId.size > SHARE_CONNECTIONS) this.#byId.delete(over.run.id);
    return sent;
  }

  save(): SavedPlaces["runs"] {
    const unfinished = this.#byId.values().filter(({ state }) => state !== "ended");
    const places = [...this.#savedBytes, ...unfinished.map(({ run, storedBytes }) => [run.id, storedBytes] as const)];
    return places.slice(-SHARE_CONNECTIONS).map(([id, bytes]) => ({ id, bytes }));
  }

  restore(saved: SavedPlaces["runs"]): void {
    this.#savedBytes = new Map(saved.map(({ id, bytes }) => [id, bytes]));
  }
}
