// Keeps a real module in step with the display, at the pace of its port and through stalls and unplugging.
import type { Cycle } from "../bus.ts";
import { Alarm, type Clock, within } from "../clock.ts";
import type { Display, Sink } from "../display.ts";
import { rethrowBug } from "../errors.ts";
import { STALL_MS } from "../limits.ts";
import type { WireDecoder } from "./decoder.ts";
import { WireEncoder } from "./encoder.ts";
import { type LineSettings, type PortSettings, withLine } from "./port_settings.ts";

/** An open serial port, or a chip on an I2C bus. A call waits while it is stuck, and throws a `VfdError` if it is gone. */
export interface Port {
  /** Time for whatever is behind it to start. */
  readonly bootMs: number;
  write(bytes: Uint8Array): Promise<void>;
  /** Resolves if it is still there, once all that was written has gone out. */
  probe(): Promise<void>;
  /** Left out for a bus. */
  setLine?(line: LineSettings): void;
  close(): void;
}

export const PORT_STATES = ["starting", "up", "stalled", "down"] as const;
export type PortState = typeof PORT_STATES[number];

export function isOutOfReach(state: PortState | undefined): boolean {
  return state === "stalled" || state === "down";
}

/** A call to the port that has taken too long, and is still under way. */
class Stall {
  constructor(readonly call: Promise<void>) {}
}

export interface LinkOptions {
  readonly settings: PortSettings;
  open(): Promise<Port>;
  onState(state: PortState): void;
  readonly refreshMs?: number;
  /** Set if a client's own bytes will go through, so that nothing may be sent ahead of them. */
  readonly isTap?: boolean;
}

/** How far writing runs ahead of the port: enough to keep it busy, too little to be a backlog. */
const LEAD_MS = 15;
/** How often an idle port is checked, and a missing one looked for. */
const POLL_MS = 500;

export class SerialLink implements Sink {
  readonly isPort = true;
  state: PortState = "starting";
  readonly #clock: Clock;
  readonly #poll: Alarm;
  readonly #refresh: Alarm;
  #encoder: WireEncoder;
  #port?: Port;
  /** The start-up or the writing that is under way. */
  #busy?: Promise<void>;
  #portFreeAt = 0;
  #pausesUntil = 0;
  #tap?: WireDecoder;
  /** A client's byte that has yet to go out, while its decoder has it. */
  #tapped?: number[];
  #needsRestore = false;
  #isClosed = false;

  constructor(private readonly display: Display, private readonly options: LinkOptions) {
    this.#clock = display.clock;
    this.#encoder = new WireEncoder(display.model, options.settings);
    this.#poll = new Alarm(this.#clock, () => this.#check());
    this.#refresh = new Alarm(this.#clock, () => this.#repaint());
  }

  get settings(): PortSettings {
    return this.#encoder.settings;
  }

  /** In place of `connect`, for a port that is not there yet. */
  awaitPort(): void {
    this.#setState("down");
    this.#schedule();
  }

  /** Opens the port for the first time, when a failure is an error and not something to wait out. */
  async connect(): Promise<void> {
    this.#begin(await this.options.open(), { restores: !this.options.isTap });
  }

  cycle(cycle: Cycle): void {
    // What a port misses while it is away is in the state that it is restored to.
    if (this.state !== "up" || this.#needsRestore || (this.options.isTap && !this.#tap)) return;
    if (this.#tapped) {
      this.#encoder.pass(this.#tapped.splice(0));
      this.#encoder.allowFor(cycle);
    } else if (this.display.carries(cycle) && !this.#isOutOfStep) this.#encoder.encode(cycle);
    else this.#needsRestore = true;
  }

  flush(): void {
    if (this.#needsRestore) this.#restore();
    if (this.state === "up" && this.#encoder.bursts.length > 0) this.#busy ??= this.#work(() => this.#drain());
  }

  ready(): Promise<void> | undefined {
    return this.#busy?.then(() => this.ready());
  }

  /** From here on, every cycle goes out: those of this decoder as the bytes that made them. */
  startTap(decoder: WireDecoder): void {
    this.#tap = decoder;
    // Under the dimmer the client's bytes do not go out, so nothing else would set the module up.
    this.#needsRestore = this.state === "up" && Boolean(decoder.bus.isCovered?.());
    this.flush();
  }

  /** What was written before goes out at the old speed. */
  async setLine(line: LineSettings): Promise<void> {
    await this.ready();
    await this.#probe();
    this.#encoder.settings = withLine(this.settings, line);
    this.#port?.setLine?.(line);
  }

  /** Passes a client's bytes on unchanged while the tap's decoder mirrors them. */
  async forward(bytes: Uint8Array): Promise<void> {
    await this.ready();
    this.#tap!.bus.settle?.();
    for (let index = 0; index < bytes.length; index++) {
      this.#tapped = this.state === "up" && !this.#tap!.bus.isCovered?.() ? [bytes[index]] : undefined;
      this.#tap!.push(bytes.subarray(index, index + 1));
      this.#encoder.passPrefix(this.#tapped ?? []);
      this.#tapped = undefined;
      this.flush();
    }
  }

  /** Closes the port when the last byte has left it. */
  async close(): Promise<void> {
    this.#isClosed = true;
    this.#poll.clear();
    this.#refresh.clear();
    await this.ready();
    await this.#clock.until(this.#portFreeAt);
    await this.#probe();
    this.closeNow();
  }

  closeNow(): void {
    this.#port?.close();
    this.#port = undefined;
  }

  /** True while a tapped client has left the far end in the middle of something. */
  get #isOutOfStep(): boolean {
    return Boolean(this.#tap?.unfinished.length);
  }

  #begin(port: Port, { restores = true, bootMs = port.bootMs } = {}): void {
    this.#port = port;
    // The speed may have been changed while it was being opened.
    port.setLine?.(this.settings);
    this.#setState("starting");
    this.#busy = this.#work(async () => {
      await this.#clock.until(this.#clock.now() + bootMs);
      this.#setState("up");
      if (restores || this.#tap?.bus.isCovered?.()) this.#restore("start");
      this.#schedule();
      if (this.options.refreshMs && !this.#isClosed) this.#refresh.set(this.options.refreshMs);
      await this.#drain();
    });
  }

  async #work(task: () => Promise<void>): Promise<void> {
    // Lets the present run of cycles finish queueing.
    await Promise.resolve();
    try {
      await task();
    } catch (error) {
      this.#lose(error);
    } finally {
      this.#busy = undefined;
    }
    this.flush();
  }

  async #call(call: Promise<void> | undefined): Promise<void> {
    if (!await within(this.#clock, STALL_MS, call)) throw new Stall(call!);
  }

  #probe(): Promise<void> | undefined {
    if (this.state === "up") return this.#busy ??= this.#work(() => this.#call(this.#port?.probe()));
  }

  #restore(how: "start" | "restore" = "restore"): void {
    this.#needsRestore = false;
    this.#encoder[how](this.display.emulator);
    if (!this.#tap?.bus.isCovered?.()) this.#encoder.passPrefix(this.#tap?.unfinished ?? []);
  }

  async #drain(): Promise<void> {
    const { byteMs } = this.settings;
    const { bursts } = this.#encoder;
    const slice = Math.ceil(LEAD_MS / byteMs);
    for (let burst = bursts.shift(); burst; burst = bursts.shift()) {
      for (let start = 0; start < burst.bytes.length; start += slice) {
        const bytes = Uint8Array.from(burst.bytes.slice(start, start + slice));
        await this.#pauseUntil(this.#pausesUntil);
        await this.#call(this.#port?.write(bytes));
        this.#portFreeAt = Math.max(this.#portFreeAt, this.#clock.now()) + bytes.length * byteMs;
        await this.#clock.until(this.#portFreeAt - LEAD_MS);
      }
      if (burst.pauseMs === 0) continue;
      // The end of a pause is left to the next write, so that its bytes can be worked out meanwhile.
      this.#pausesUntil = this.#portFreeAt += burst.pauseMs;
      await this.#clock.until(this.#pausesUntil - LEAD_MS);
    }
  }

  /** Between the small blocks that fill a module's buffer, late timers would cost more than the higher speed gains. */
  #pauseUntil(time: number): Promise<void> {
    const clock = this.#clock;
    const isExact = this.display.model.serial.bufferBytes && time > clock.now();
    return isExact && clock.untilExactly ? clock.untilExactly(time) : clock.until(time);
  }

  async #repaint(): Promise<void> {
    await this.ready();
    if (this.state !== "up" || this.#isClosed) return;
    this.#restore();
    this.flush();
    await this.ready();
    if (!this.#isClosed) this.#refresh.set(this.options.refreshMs!);
  }

  async #check(): Promise<void> {
    if (this.#port) {
      this.#probe();
      return this.#schedule();
    }
    const port = await this.options.open().catch((error) => void rethrowBug(error));
    if (this.#isClosed) port?.close();
    else if (port) this.#begin(port);
    else this.#schedule();
  }

  /** A stalled port stays open, since only the end of its call shows that it takes bytes again. */
  #lose(cause: unknown): void {
    if (cause instanceof Stall) {
      cause.call.then(() => this.#isClosed || this.#begin(this.#port!, { bootMs: 0 }), (error) => this.#lose(error));
    } else {
      rethrowBug(cause);
      this.closeNow();
    }
    this.#encoder = new WireEncoder(this.display.model, this.settings);
    this.#needsRestore = false;
    this.#setState(cause instanceof Stall ? "stalled" : "down");
    this.#schedule();
  }

  #schedule(): void {
    if (!this.#isClosed) this.#poll.set(POLL_MS);
  }

  #setState(state: PortState): void {
    this.state = state;
    this.options.onState(state);
  }
}
