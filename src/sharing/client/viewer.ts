// The watching side: follows a far display's glass, and finds it again when the link is lost.
import { Alarm, type Clock } from "../../clock.ts";
import { VfdError } from "../../errors.ts";
import { CONSOLE_LINE_BYTES, PROTOCOL_LINE_BYTES } from "../../limits.ts";
import type { Glass } from "../../models/glass.ts";
import { lookUpModel } from "../../models/registry.ts";
import { PORT_STATES, type PortState } from "../../wires/serial_link.ts";
import { applyChanges, darkGlass } from "../glass_changes.ts";
import {
  type Channel,
  damaged,
  HEARTBEAT,
  LineReader,
  parseError,
  SILENCE_MS,
  splitWord,
  VersionError,
  type ViewRequest,
  wentSilent,
  writeLine,
} from "../protocol.ts";
import type { RemoteLog } from "./remote_log.ts";

export interface Link extends Channel {
  /** Left out for a display on this machine. */
  readonly host?: string;
  /** Why it ended, once it has. */
  failure(): Promise<VfdError>;
  /** Hears that vfd has answered, so that what went wrong before no longer counts. */
  greeted?(): void;
  /** How long it may take to greet, where that may include typing a password. */
  readonly patienceMs?: number;
}

/** The login failed, so trying again without a change is useless or worse. */
export class LoginError extends VfdError {}

export interface ViewerOptions {
  readonly clock: Clock;
  /** `lastError` is why the try before failed, and is left out on the first. */
  connect(request: ViewRequest, lastError?: VfdError): Promise<Link>;
  readonly console?: RemoteLog;
  /** Hears that the login is limited to the glass. It may throw, and so end the run. */
  onNoConsole?(): void;
  onChange(): void;
  /** Stop at the first glass, or when the display says that it is over. Otherwise only the signal stops it. */
  readonly until?: "first-glass" | "end";
  readonly signal: AbortSignal;
}

const BACK_OFF_MS = { first: 250, longest: 10_000 };

export class Viewer {
  /** The last glass, which stays when the link is lost. */
  glass?: Glass;
  port?: PortState;
  /** Set while the picture is stale. */
  trouble?: VfdError;
  /** Whether the present link has a console. Nothing until its first line tells. */
  hasConsole?: boolean;
  #base?: Glass;

  constructor(private readonly options: ViewerOptions) {}

  /** Throws if the first connection fails, or a later one in a way that cannot heal. */
  async run(): Promise<void> {
    const { clock, signal, onChange } = this.options;
    for (let waitMs = BACK_OFF_MS.first; !signal.aborted; waitMs = Math.min(2 * waitMs, BACK_OFF_MS.longest)) {
      try {
        return await this.#follow();
      } catch (error) {
        if (signal.aborted) return;
        const isRefusedAgain = error instanceof LoginError && this.trouble instanceof LoginError;
        if (!this.glass || !(error instanceof VfdError) || error instanceof VersionError || isRefusedAgain) throw error;
        if (!this.trouble) waitMs = BACK_OFF_MS.first;
        this.trouble = error;
      }
      onChange();
      await clock.until(clock.now() + waitMs, signal);
    }
  }

  async #follow(): Promise<void> {
    const { clock, signal, until, connect, console, onNoConsole } = this.options;
    const link = await connect(console ? "console" : "watch", this.trouble);
    const silence = Promise.withResolvers<never>();
    const alarm = new Alarm(clock, () => silence.reject(wentSilent()));
    const close = () => link.close();
    const say = (line: string) => void writeLine(link, line).catch(() => {});
    signal.addEventListener("abort", close);
    const read = async () => {
      let isGreeted = false;
      const reader = new LineReader(link.input, () => isGreeted && alarm.set(SILENCE_MS));
      isGreeted = await reader.greeting(link.host);
      if (!isGreeted) throw await link.failure();
      link.greeted?.();
      alarm.set(SILENCE_MS);
      for (;;) {
        const line = await reader.line(this.hasConsole ? CONSOLE_LINE_BYTES : PROTOCOL_LINE_BYTES);
        if (line === undefined) throw await link.failure();
        const [word, rest] = splitWord(line);
        if (word === "error") throw parseError(rest, link.host);
        if (this.hasConsole === undefined) {
          this.hasConsole = console !== undefined && word === "summary";
          if (this.hasConsole) console!.connected(say);
          else onNoConsole?.();
        }
        if (!this.hasConsole || !console!.take(word, rest)) this.#take(word, rest);
        if (word === "end" && !until) throw new VfdError("the display has ended");
        if (word === "end" || (word === "f" && until === "first-glass")) return;
        if (word === "f" || word === "summary") await writeLine(link, "ack").catch(() => {});
      }
    };
    this.#base = this.port = this.hasConsole = undefined;
    alarm.set(link.patienceMs ?? SILENCE_MS);
    const reading = read();
    try {
      await Promise.race([reading, silence.promise]);
    } finally {
      signal.removeEventListener("abort", close);
      link.close();
      alarm.clear();
      reading.catch(() => {});
    }
  }

  #take(word: string, rest: string): void {
    if (word === "model") {
      const model = lookUpModel(rest);
      if (!model) throw new VersionError("the far end shows a model that this vfd does not know", "Update this vfd.");
      this.#base = darkGlass(model);
    } else if (word === "f" && this.#base) {
      this.glass = this.#base = applyChanges(this.#base, rest);
      this.trouble = undefined;
      this.options.onChange();
    } else if (word === "port" && PORT_STATES.includes(rest as PortState)) {
      this.port = rest as PortState;
      this.options.onChange();
    } else if (word !== HEARTBEAT && word !== "end") throw damaged("an unknown line");
  }
}
