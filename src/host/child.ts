// A command that vfd runs. It gets a session of its own, so that all that it starts can be signalled together, and so
// that a prompt for a password fails with its program's own message instead of waiting unseen.
import { constants } from "node:os";
import { within } from "../clock.ts";
import { SHUTDOWN_MS } from "../limits.ts";
import { realClock, sleep } from "./real_clock.ts";
import { cannot } from "./system_errors.ts";
import { sessions, signalSession } from "./job_control.ts";
import { type Lifetime, SIGNALS } from "./lifetime.ts";
import { keepHeapSmall } from "./memory.ts";
import { SYSTEM } from "./system.ts";

const SHELL = "/bin/sh";
const SIGKILL = 9;
/** The standard signals, which a shell reports as 128 plus their number. */
const LAST_SIGNAL = 31;
const POLL_MS = 25;
/** Once the command has ended, its pipes are read for this much waiting, or for more than a pipe can hold. */
const LATE = { waitMs: 200, stepMs: 5, bytes: 2 * 1024 * 1024, leastChunkBytes: 16 * 1024 };

interface ChildOptions {
  readonly stdin: "null" | "inherit";
  /** Sends its errors to its output, which keeps the two in order. */
  readonly mergesOutput: boolean;
  /** Leaves it vfd's own standard output, which then cannot be read. */
  readonly keepsOutput?: boolean;
  readonly variables?: Record<string, string>;
}

export interface Exit {
  /** As a shell reports it. */
  readonly status: number;
  readonly signal?: string;
  readonly ms: number;
  /** Set if vfd itself has ended it. */
  readonly wasStopped: boolean;
}

function signalName(number: number): string | undefined {
  return Object.entries(constants.signals).find(([, each]) => each === number && number <= LAST_SIGNAL)?.[0];
}

export class Child {
  /** Resolves when the command has ended. If vfd was told to end, that includes all of its session. */
  readonly ended: Promise<Exit>;
  readonly #process: Deno.ChildProcess;
  #state: "running" | "stopping" | "killed" | "ended" = "running";

  constructor(command: string, options: ChildOptions, private readonly lifetime: Lifetime) {
    const { stdin, mergesOutput, keepsOutput, variables } = options;
    const stdout = keepsOutput ? "inherit" : "piped";
    const args = mergesOutput ? ["-c", `exec ${SHELL} -c "$1" sh 2>&1`, "sh", command] : ["-c", command, "sh"];
    const stderr = mergesOutput ? "null" : "piped";
    // On a pipe, Python keeps its output back until it ends.
    const env = { PYTHONUNBUFFERED: Deno.env.get("PYTHONUNBUFFERED") ?? "1", ...variables };
    try {
      this.#process = new Deno.Command(SHELL, { args, env, stdin, stdout, stderr, detached: true }).spawn();
    } catch (error) {
      throw cannot(`run ${SHELL}`, error);
    }
    this.ended = this.#wait();
  }

  /** What it writes, each chunk valid until the next. A daemon that it leaves holding the pipe does not keep this from ending. */
  async *read(stream: "stdout" | "stderr"): AsyncGenerator<Uint8Array> {
    const reader = this.#process[stream].getReader();
    let wake = () => {};
    this.ended.then(() => wake());
    let { waitMs: leftMs, bytes: leftBytes } = LATE;
    try {
      while (leftBytes > 0) {
        const reading = reader.read();
        // A race with `ended` itself would keep every chunk in memory until then.
        await new Promise<unknown>((resolve, reject) => {
          wake = () => resolve(undefined);
          reading.then(resolve, reject);
          if (this.#hasEnded) wake();
        });
        // Waits are counted and not timed, so that a busy machine loses nothing that is in the pipe.
        while (this.#hasEnded && !await within(realClock, LATE.stepMs, reading)) {
          leftMs -= LATE.stepMs;
          if (leftMs <= 0) return;
        }
        const { done, value } = await reading;
        if (done) return;
        if (this.#hasEnded) leftBytes -= Math.max(value.length, LATE.leastChunkBytes);
        yield value;
        // This frees it at once, where a collection would come too late for a flood.
        value.buffer.transfer(0);
        keepHeapSmall();
      }
    } finally {
      reader.cancel().catch(() => {});
    }
  }

  get #hasEnded(): boolean {
    return this.#state === "ended";
  }

  async #wait(): Promise<Exit> {
    const { lifetime } = this;
    const { pid, status } = this.#process;
    const startedAt = realClock.now();
    const stop = () => this.#state === "running" && this.#stop(SIGNALS.SIGTERM);
    sessions.add(pid);
    lifetime.signal.addEventListener("abort", stop);
    lifetime.onInterrupt = (signal, isRepeated) => this.#stop(isRepeated ? SIGKILL : signal);
    if (lifetime.signal.aborted) stop();
    const { code } = await status;
    const ms = realClock.now() - startedAt;
    const wasStopped = this.#state !== "running";
    // What SIGKILL leaves is dead, though nobody may ever collect it.
    while (this.#state === "stopping" && signalSession(pid, 0)) await sleep(POLL_MS);
    this.#state = "ended";
    sessions.delete(pid);
    lifetime.signal.removeEventListener("abort", stop);
    return { status: code, signal: signalName(code - 128), ms, wasStopped };
  }

  #stop(signal: number): void {
    if (this.#state === "ended" || this.#state === "killed") return;
    if (this.#state === "running") realClock.after(SHUTDOWN_MS, () => this.#stop(SIGKILL));
    this.#state = signal === SIGKILL ? "killed" : "stopping";
    signalSession(this.#process.pid, signal);
    // One that is stopped acts on a signal only once it runs.
    signalSession(this.#process.pid, SYSTEM.SIGCONT);
  }
}
