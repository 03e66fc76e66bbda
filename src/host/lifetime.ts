// How a run ends: by itself, or at a key, a signal or an error in the background.
import { cleanup } from "./cleanup.ts";
import { realClock } from "./real_clock.ts";
import { attempt } from "./system_errors.ts";
import { isIgnored, libc, STRUCT_BYTES } from "./libc.ts";

export const SIGNALS = { SIGHUP: 1, SIGINT: 2, SIGQUIT: 3, SIGTERM: 15 } as const;
/** Ctrl-C can arrive from the terminal, from a launcher and as the end of a pipe, all within this time. */
const REPEATED_SIGNAL_MS = 1000;
/** How long a process that has signalled itself waits to be ended by it. */
const DYING_MS = 1000;

/** A shell stops a loop only if its command died of Ctrl-C, and takes an exit with 130 to mean that it was dealt with. */
function dieOfInterrupt(): void {
  const c = libc();
  if (!c) return;
  c.sigaction(SIGNALS.SIGINT, new Uint8Array(STRUCT_BYTES), null);
  c.kill(Deno.pid, SIGNALS.SIGINT);
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, DYING_MS);
}

export class Lifetime {
  readonly #controller = new AbortController();
  readonly signal = this.#controller.signal;
  readonly ended = new Promise<void>((resolve) => this.signal.addEventListener("abort", () => resolve()));
  /** `complete` is for work that came to its own end, and `stopped` for work that was told to. */
  state: "running" | "complete" | "stopped" | "failed" = "running";
  exitStatus = 0;
  error?: unknown;
  /** That of the command that vfd has run, which wins over vfd's own. */
  commandStatus?: number;
  /** Hears of each signal before the run is ended for it. */
  onInterrupt?: (signal: number, isRepeated: boolean) => void;
  #onSignal: "end" | "hurry" = "end";
  #passOn?: () => void;

  /** Turns signals and crashes into an orderly end. */
  constructor() {
    // True under nohup, which Deno undoes as soon as any signal has a listener.
    const isDetached = isIgnored(SIGNALS.SIGHUP);
    for (const [name, number] of Object.entries(SIGNALS)) {
      const handle = () => name === "SIGHUP" && isDetached || this.interrupt(number);
      attempt(() => Deno.addSignalListener(name as Deno.Signal, handle));
    }
    const crash = (event: Event, error: unknown) => {
      event.preventDefault();
      this.fail(error);
    };
    addEventListener("error", (event) => crash(event, event.error));
    addEventListener("unhandledrejection", (event) => crash(event, event.reason));
  }

  /** Runs the program, and closes all that it opened. */
  async run(program: Promise<void>): Promise<void> {
    await cleanup.waitFor(program.catch((error) => this.fail(error)));
    this.#end("complete");
    await cleanup.close((error) => this.fail(error));
  }

  stop(exitStatus = 0): void {
    this.exitStatus ||= exitStatus;
    cleanup.startDeadline();
    this.#end("stopped");
  }

  /** A signal, or its key. One that comes while the end drags on cuts that short. `passOn` is called last of all. */
  interrupt(signal: number, passOn?: () => void): void {
    this.#passOn ??= passOn;
    this.onInterrupt?.(signal, this.#onSignal === "hurry");
    if (this.#onSignal === "hurry") cleanup.hurry();
    this.stop(128 + signal);
  }

  fail(error: unknown): void {
    if (this.state !== "failed") this.error = error;
    this.stop();
    this.state = "failed";
  }

  /** For a failure that leaves the rest of the run worth finishing. */
  failAtExit(error: unknown): void {
    this.error ??= error;
  }

  exit(status: number): never {
    this.#passOn?.();
    if (status === 128 + SIGNALS.SIGINT && status === this.exitStatus) dieOfInterrupt();
    Deno.exit(status);
  }

  #end(state: "complete" | "stopped"): void {
    if (this.state !== "running") return;
    this.state = state;
    // In two steps, so that signals which came while the process was busy are all heard before the second.
    const later = (task: () => void) => realClock.after(REPEATED_SIGNAL_MS / 2, task);
    later(() => later(() => this.#onSignal = "hurry"));
    // With a reason given, no exception and stack trace are made for it.
    this.#controller.abort("ended");
  }
}
