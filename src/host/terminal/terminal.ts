// The terminal's one owner: it holds the modes, the signals and job control, and leaves the terminal as it found it.
import { Alarm } from "../../clock.ts";
import { cleanup } from "../cleanup.ts";
import { realClock } from "../real_clock.ts";
import { attempt } from "../system_errors.ts";
import { type Lifetime, SIGNALS } from "../lifetime.ts";
import { Inquiry, type PhotoSupport } from "./inquiry.ts";
import { Keyboard } from "./keyboard.ts";
import { isDumbTerminal } from "./look.ts";
import type { TerminalOutput } from "./output.ts";

const BACKGROUND_POLL_MS = 300;
const SIGNAL_KEYS: Record<string, number> = { "ctrl-c": SIGNALS.SIGINT, "ctrl-\\": SIGNALS.SIGQUIT };

/**
 * - `untouched`: nothing has been drawn, and the modes are as they were.
 * - `foreground`: it is drawn on, and its keys are read.
 * - `background`: it is drawn on by a job that was started with `&`, which gets the keys after `fg`.
 * - `leaving`: the last screen is on its way.
 * - `released`: it has been given back, and can be taken again.
 * - `suspended`: it is the shell's, from Ctrl-Z until `fg`, even if the work goes on after `bg`.
 */
type State = "untouched" | "foreground" | "background" | "leaving" | "released" | "suspended";

/** What draws on a terminal. */
export interface TerminalUser {
  wantsPhotos(): boolean;
  /** What stays on the screen. */
  lastScreen(): string;
  /** Undoes what the screens have set, and moves the cursor below them. Empty the second time. */
  leave(): string;
  key?(key: string): void;
  /** The terminal can take a screen. `isDamaged` says that what it shows can no longer be trusted. */
  wake?(isDamaged: boolean): void;
}

export class Terminal {
  readonly #keyboard = Keyboard.open();
  readonly #inquiry: Inquiry;
  /** Nothing tells a job of `fg`, so it has to ask. */
  readonly #foregroundPoll = new Alarm(realClock, () => this.#claim());
  #state: State = "untouched";
  #left?: Promise<void>;

  constructor(
    readonly output: TerminalOutput,
    private readonly user: TerminalUser,
    private readonly lifetime: Lifetime,
    /** With `keys` false, the keyboard and the modes are left alone. */
    private readonly options: { readonly keys?: boolean },
  ) {
    this.#inquiry = new Inquiry(output, this.#keyboard);
    output.onHangUp = () => lifetime.stop(128 + SIGNALS.SIGHUP);
    output.onIdle = (wasLost) => user.wake?.(wasLost);
    const onResize = () => {
      this.#inquiry.invalidate("resize");
      user.wake?.(true);
    };
    attempt(() => Deno.addSignalListener("SIGWINCH", onResize));
    attempt(() => Deno.addSignalListener("SIGTSTP", () => this.#suspend()));
    cleanup.defer(() => this.#restore(), { hasOwnDeadline: true });
    cleanup.defer(() => this.release());
  }

  get isTaken(): boolean {
    return this.#state === "foreground" || this.#state === "background";
  }

  get isReleased(): boolean {
    return this.#state === "released";
  }

  get isPrompting(): boolean {
    return !this.hasKeys && this.options.keys !== false && Boolean(this.#keyboard?.isPrompting);
  }

  get hasKeys(): boolean {
    return this.#keyboard?.isCapturing ?? false;
  }

  get photos(): PhotoSupport {
    return this.#inquiry.photos;
  }

  /** Asks it, if that has not been done. */
  async showsPhotos(): Promise<boolean> {
    this.#inquiry.findOut(() => {});
    await this.#inquiry.quiet();
    return this.photos.state === "shown" && !this.photos.whyOnlyStills;
  }

  movesCursorOnRewrap(): Promise<boolean> {
    return this.#inquiry.movesCursorOnRewrap();
  }

  take(): void {
    if ((this.#state === "untouched" || this.isReleased) && !this.lifetime.signal.aborted) this.#claim();
  }

  /** Whether a screen can be written now. If not, its user is woken when it can. */
  prepare(): boolean {
    if (!this.isTaken || this.output.isBusy) return false;
    if (this.user.wantsPhotos()) this.#inquiry.findOut(() => this.user.wake?.(false));
    return this.photos.state !== "asking";
  }

  async idle(): Promise<void> {
    await this.#inquiry.quiet();
    await this.output.idle();
  }

  write(text: string): void {
    // A picture must be closed if vfd has to leave in the middle of it.
    if (this.photos.state === "shown") this.output.writeThrough(this.#keyboard!.descriptor);
    this.output.write(text);
  }

  /** Draws the last screen, and gives the terminal back. */
  release(): Promise<void> | undefined {
    this.#foregroundPoll.clear();
    if (this.isTaken || this.#state === "untouched") this.#left = this.#leave();
    return this.#left;
  }

  async #leave(): Promise<void> {
    this.#state = "leaving";
    await this.#inquiry.quiet();
    if (this.user.wantsPhotos()) {
      if (!this.isPrompting) this.#captureKeys();
      this.#inquiry.findOut(() => {});
      if (this.photos.state === "asking") await this.photos.answered;
    }
    this.#keyboard?.release();
    for (const text of [() => this.user.lastScreen(), () => this.user.leave()]) {
      await this.output.idle();
      if (this.#state !== "leaving") return;
      this.write(text());
    }
    await this.output.idle();
    this.#state = "released";
  }

  /** For when leaving has failed or taken too long. */
  async #restore(): Promise<void> {
    this.#state = "released";
    await this.#inquiry.quiet();
    this.#keyboard?.release();
    await this.output.cutShort(this.user.leave());
  }

  #claim(): void {
    const before = this.#state;
    if (this.#keyboard?.isForeground === false) {
      if (before !== "suspended") this.#state = "background";
      this.#foregroundPoll.set(BACKGROUND_POLL_MS);
    } else {
      this.#state = "foreground";
      this.#captureKeys();
      this.#inquiry.invalidate("keys");
    }
    if (this.#state !== before) this.user.wake?.(true);
  }

  #captureKeys(): void {
    if (!isDumbTerminal() && this.options.keys !== false) this.#inquiry.captureKeys((key) => this.#press(key));
  }

  #press(key: string): void {
    if (Object.hasOwn(SIGNAL_KEYS, key)) {
      // The others are signalled last of all: one may be a parent, whose shell would then take the terminal back.
      this.lifetime.interrupt(SIGNAL_KEYS[key], () => this.#keyboard!.interrupt(SIGNAL_KEYS[key]));
    } else if (this.isTaken) {
      if (key === "ctrl-z") this.#suspend();
      else if (key === "ctrl-l") this.user.wake?.(true);
      else this.user.key?.(key);
    }
  }

  async #suspend(): Promise<void> {
    const wasTaken = this.isTaken;
    if (wasTaken) await this.release();
    this.#keyboard?.suspend();
    if (!wasTaken || this.lifetime.signal.aborted) return;
    this.#state = "suspended";
    this.#claim();
  }
}
