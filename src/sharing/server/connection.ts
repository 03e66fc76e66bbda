// The display's end of one connection, which is what a request's row works with.
import { Alarm } from "../../clock.ts";
import { VfdError } from "../../errors.ts";
import { isOutOfReach } from "../../wires/serial_link.ts";
import { type Channel, HEARTBEAT, HEARTBEAT_MS, LineReader, writeLine } from "../protocol.ts";
import type { Broadcast } from "./broadcast.ts";
import type { SharedDisplay } from "./shared_display.ts";

export class Connection {
  readonly reader: LineReader;
  readonly display: SharedDisplay;
  /** Aborts when the client has left. */
  readonly left = new AbortController();
  heartbeatMs = HEARTBEAT_MS;

  constructor(readonly channel: Channel, readonly broadcast: Broadcast) {
    this.reader = new LineReader(channel.input);
    this.display = broadcast.display;
  }

  /** It throws if the bytes end because the sender has died, which may be in mid-line. */
  async *wholeInput(): AsyncGenerator<Uint8Array> {
    yield* this.reader.rest();
    await writeLine(this.channel, HEARTBEAT);
  }

  readonly tell = (line: string) => writeLine(this.channel, line).catch(() => this.left.abort());
  readonly warn = (message: string) => this.tell(`note ${message}`);

  /** Sends heartbeats while the work is done, and `ok` once its result is on the display. */
  async acknowledge(work: () => unknown): Promise<void> {
    const { layers, layers: { display } } = this.display;
    this.#refuseIfStopping();
    const beat = () => this.tell(HEARTBEAT).then(() => this.left.signal.aborted || heartbeat.set(this.heartbeatMs));
    const heartbeat: Alarm = new Alarm(display.clock, beat);
    beat();
    try {
      await work();
      await layers.drawn();
      await display.ready();
    } finally {
      this.left.abort();
      heartbeat.clear();
    }
    this.#refuseIfStopping();
    if (isOutOfReach(this.display.portState)) this.warn("the display's serial port is unplugged, or takes no bytes");
    await this.tell("ok");
  }

  #refuseIfStopping(): void {
    if (this.display.isStopping) throw new VfdError("the display went away before it had taken the input");
  }
}
