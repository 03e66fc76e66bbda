import { attempt } from "./errors.ts";

const ENDING_SIGNALS = { SIGHUP: 1, SIGINT: 2, SIGQUIT: 3, SIGTERM: 15 } as const;
/** Ctrl-C can arrive from the terminal, from a launcher and as the end of a pipe, all within this time. */
const IMPATIENCE_MS = 1000;

/** True under nohup, which Deno undoes as soon as any signal has a listener. */
function ignoresHangUp(): boolean {
  return /^SigIgn:.*[13579bdf]$/m.test(attempt(() => Deno.readTextFileSync("/proc/self/status")) ?? "");
}

/** Why a run ends before its work does: a key, a signal, or an error in the background. */
export class Lifetime {
  readonly #controller = new AbortController();
  readonly signal = this.#controller.signal;
  readonly ended = new Promise<void>((resolve) => this.signal.addEventListener("abort", () => resolve()));
  exitStatus = 0;
  error?: unknown;
  /** What must be undone even if the run is cut off while it winds up. */
  readonly lastResorts = new Set<() => void>();
  #endedAt = Infinity;

  /** Turns signals and crashes into an orderly end. A signal while that drags on ends the process at once. */
  constructor() {
    const isDetached = ignoresHangUp();
    for (const [name, number] of Object.entries(ENDING_SIGNALS)) {
      const handle = () => {
        if (name === "SIGHUP" && isDetached) return;
        if (performance.now() - this.#endedAt > IMPATIENCE_MS) this.exit(128 + number);
        this.end(128 + number);
      };
      attempt(() => Deno.addSignalListener(name as Deno.Signal, handle));
    }
    const crash = (event: Event, error: unknown) => {
      event.preventDefault();
      this.fail(error);
    };
    addEventListener("error", (event) => crash(event, event.error));
    addEventListener("unhandledrejection", (event) => crash(event, event.reason));
  }

  end(exitStatus = 0): void {
    if (this.signal.aborted) return;
    this.exitStatus = exitStatus;
    this.#endedAt = performance.now();
    // With a reason given, no exception and stack trace are made for it.
    this.#controller.abort("ended");
  }

  fail(error: unknown): void {
    this.error ??= error;
    this.end();
  }

  exit(status: number): never {
    for (const undo of this.lastResorts) attempt(undo);
    Deno.exit(status);
  }
}
