import { attempt } from "./errors.ts";
import { isIgnored, libc, STRUCT_BYTES } from "./libc.ts";

const ENDING_SIGNALS = { SIGHUP: 1, SIGINT: 2, SIGQUIT: 3, SIGTERM: 15 } as const;
/** Ctrl-C can arrive from the terminal, from a launcher and as the end of a pipe, all within this time. */
const IMPATIENCE_MS = 1000;
/** How long a process that has signalled itself waits to be ended by it. */
const DYING_MS = 1000;

/** What must be undone even if the run is cut off while it winds up. */
export const lastResorts = new Set<() => void>();

/** A shell stops a loop only if its command died of Ctrl-C, and takes an exit with 130 to mean that it was dealt with. */
function dieOfInterrupt(): void {
  const c = libc();
  if (!c) return;
  c.sigaction(ENDING_SIGNALS.SIGINT, new Uint8Array(STRUCT_BYTES), null);
  c.kill(Deno.pid, ENDING_SIGNALS.SIGINT);
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, DYING_MS);
}

/** Why a run ends before its work does: a key, a signal, or an error in the background. */
export class Lifetime {
  readonly #controller = new AbortController();
  readonly signal = this.#controller.signal;
  readonly ended = new Promise<void>((resolve) => this.signal.addEventListener("abort", () => resolve()));
  exitStatus = 0;
  error?: unknown;
  #isDraggingOn = false;

  /** Turns signals and crashes into an orderly end. A signal while that drags on ends the process at once. */
  constructor() {
    // True under nohup, which Deno undoes as soon as any signal has a listener.
    const isDetached = isIgnored(ENDING_SIGNALS.SIGHUP);
    for (const [name, number] of Object.entries(ENDING_SIGNALS)) {
      const handle = () => {
        if (name === "SIGHUP" && isDetached) return;
        if (this.#isDraggingOn) this.exit(128 + number);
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
    // In two steps, so that signals which came while the process was busy are all heard before the second.
    const later = (task: () => void) => Deno.unrefTimer(Number(setTimeout(task, IMPATIENCE_MS / 2)));
    later(() => later(() => this.#isDraggingOn = true));
    // With a reason given, no exception and stack trace are made for it.
    this.#controller.abort("ended");
  }

  fail(error: unknown): void {
    this.error ??= error;
    this.end();
  }

  exit(status: number): never {
    for (const undo of lastResorts) attempt(undo);
    if (status === 128 + ENDING_SIGNALS.SIGINT) dieOfInterrupt();
    Deno.exit(status);
  }
}
