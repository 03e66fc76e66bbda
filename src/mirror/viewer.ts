// The watching side: follows a far display's glass, and finds it again when the link is lost.
import { Alarm, type Clock } from "../clock.ts";
import { VfdError } from "../errors.ts";
import type { Glass } from "../models/glass.ts";
import { lookUpModel } from "../models/registry.ts";
import type { PortState } from "../wires/link.ts";
import { applyChanges, darkGlass } from "./frames.ts";
import {
  type Channel,
  damaged,
  HEARTBEAT,
  LineReader,
  parseError,
  SILENCE_MS,
  splitWord,
  VersionError,
  wentSilent,
  writeLine,
} from "./protocol.ts";

export interface Connection extends Channel {
  /** Why it ended, once it has. */
  failure(): Promise<VfdError>;
  /** How long it may take to greet, where that may include typing a password. */
  readonly patienceMs?: number;
}

/** The login failed, so trying again without a change is useless or worse. */
export class LoginError extends VfdError {}

export interface ViewerOptions {
  readonly clock: Clock;
  /** `lastError` is why the try before failed, and is left out on the first. */
  connect(lastError?: VfdError): Promise<Connection>;
  onChange(): void;
  /** Stop at the first glass, or when the display says that it is over. Otherwise only the signal stops it. */
  readonly until?: "first-glass" | "end";
  readonly signal: AbortSignal;
}

const BACK_OFF_MS = { first: 250, longest: 10_000 };
const PORT_STATES: readonly string[] = ["starting", "up", "down"];

export class Viewer {
  /** The last glass, which stays when the link is lost. */
  glass?: Glass;
  port?: PortState;
  /** Set while the picture is stale. */
  trouble?: VfdError;
  #base?: Glass;

  constructor(private readonly options: ViewerOptions) {}

  /** Throws if the first connection fails, or a later one in a way that cannot heal. */
  async run(): Promise<void> {
    const { clock, signal, connect, onChange } = this.options;
    for (let waitMs = BACK_OFF_MS.first; !signal.aborted; waitMs = Math.min(2 * waitMs, BACK_OFF_MS.longest)) {
      try {
        return await this.#follow(await connect(this.trouble));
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

  async #follow(link: Connection): Promise<void> {
    const { clock, signal, until } = this.options;
    const silence = Promise.withResolvers<never>();
    const alarm = new Alarm(clock, () => silence.reject(wentSilent()));
    const close = () => link.close();
    signal.addEventListener("abort", close);
    const read = async () => {
      const reader = new LineReader(link.input);
      if (!await reader.greeting()) throw await link.failure();
      for (;;) {
        alarm.set(SILENCE_MS);
        const line = await reader.line();
        if (line === undefined) throw await link.failure();
        const word = this.#take(line);
        if (word === "end" && !until) throw new VfdError("the display has ended");
        if (word === "end" || (word === "f" && until === "first-glass")) return;
        if (word === "f") await writeLine(link, "ack").catch(() => {});
      }
    };
    this.#base = this.port = undefined;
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

  /** Acts on a line, and returns its first word. */
  #take(line: string): string {
    const [word, rest] = splitWord(line);
    if (word === "error") throw parseError(rest);
    if (word === "model") {
      const model = lookUpModel(rest);
      if (!model) throw new VersionError("the far end shows a model that this vfd does not know", "Upgrade vfd here.");
      this.#base = darkGlass(model);
    } else if (word === "f" && this.#base) {
      this.glass = this.#base = applyChanges(this.#base, rest);
      this.trouble = undefined;
      this.options.onChange();
    } else if (word === "port" && PORT_STATES.includes(rest)) {
      this.port = rest as PortState;
      this.options.onChange();
    } else if (word !== HEARTBEAT && word !== "end") throw damaged("an unknown line");
    return word;
  }
}
