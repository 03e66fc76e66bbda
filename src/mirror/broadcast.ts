// The owner's side of watching: each viewer is sent the newest glass when it is ready for one, and nothing is queued.
import { Alarm, type Clock, Throttle } from "../clock.ts";
import type { Glass } from "../models/glass.ts";
import { findModel } from "../models/registry.ts";
import { isOutOfReach, type PortState } from "../wires/link.ts";
import { darkGlass, encodeChanges } from "./frames.ts";
import { type Channel, HEARTBEAT, HEARTBEAT_MS, type LineReader, WINDOW, writeLine } from "./protocol.ts";

const FRAME_MS = 20;

/** What viewers are told of. */
export interface Broadcastable {
  glass(): Glass;
  portState(): PortState | undefined;
}

interface Subscriber {
  readonly channel: Channel;
  readonly heartbeat: Alarm;
  glass?: Glass;
  port?: PortState;
  unacknowledged: number;
  writing?: Promise<void>;
}

export class Broadcast {
  readonly #subscribers = new Set<Subscriber>();
  readonly #throttle: Throttle;
  /** The newest glass, and the changes that lead to it from each that a viewer has. Most viewers share one. */
  #newest?: { glass: Glass; changes: WeakMap<Glass, string> };

  constructor(private readonly clock: Clock, private readonly source: Broadcastable) {
    this.#throttle = new Throttle(
      clock,
      FRAME_MS,
      () => this.#subscribers.forEach((subscriber) => this.#update(subscriber)),
    );
  }

  changed(): void {
    this.#newest = undefined;
    if (this.#subscribers.size > 0) this.#throttle.request();
  }

  /** Serves one viewer until it leaves. Whatever it sends counts only as acknowledgement. */
  async serve(channel: Channel, reader: LineReader): Promise<void> {
    const subscriber: Subscriber = {
      channel,
      unacknowledged: 0,
      heartbeat: new Alarm(this.clock, () => this.#send(subscriber, [HEARTBEAT])),
    };
    this.#subscribers.add(subscriber);
    try {
      this.#update(subscriber);
      while (await reader.line() !== undefined) {
        subscriber.unacknowledged = Math.max(0, subscriber.unacknowledged - 1);
        this.#update(subscriber);
      }
    } finally {
      this.#subscribers.delete(subscriber);
      subscriber.heartbeat.clear();
    }
  }

  /** Sends everyone the last glass, and `end` if the display is over for good. */
  async finish(isOver: boolean): Promise<void> {
    this.#throttle.cancel();
    const subscribers = [...this.#subscribers];
    this.#subscribers.clear();
    await Promise.allSettled(subscribers.map(async (subscriber) => {
      subscriber.heartbeat.clear();
      await subscriber.writing;
      const lines = [...this.#linesFor(subscriber), ...isOver ? ["end"] : []];
      if (lines.length > 0) await writeLine(subscriber.channel, lines.join("\n"));
    }));
  }

  #update(subscriber: Subscriber): void {
    if (!subscriber.writing && subscriber.unacknowledged < WINDOW) this.#send(subscriber, this.#linesFor(subscriber));
  }

  #linesFor(subscriber: Subscriber): string[] {
    const { glass, changes } = this.#newest ??= { glass: this.source.glass(), changes: new WeakMap() };
    const state = this.source.portState();
    // The protocol has one word for both.
    const port = isOutOfReach(state) ? "down" : state;
    const lines = port && port !== subscriber.port ? [`port ${port}`] : [];
    const from = subscriber.glass?.model === glass.model ? subscriber.glass : undefined;
    if (!from) lines.push(`model ${glass.model}`);
    const frame = (from && changes.get(from)) ?? encodeChanges(from ?? darkGlass(findModel(glass.model)), glass);
    if (from) changes.set(from, frame);
    if (frame || !from) {
      lines.push(`f ${frame}`);
      subscriber.unacknowledged++;
    }
    subscriber.glass = glass;
    subscriber.port = port;
    return lines;
  }

  #send(subscriber: Subscriber, lines: string[]): void {
    if (lines.length === 0 || subscriber.writing || !this.#subscribers.has(subscriber)) return;
    subscriber.writing = writeLine(subscriber.channel, lines.join("\n")).then(() => {
      subscriber.writing = undefined;
      if (!this.#subscribers.has(subscriber)) return;
      subscriber.heartbeat.set(HEARTBEAT_MS);
      // While changes keep coming, the throttle sets the pace.
      if (!this.#throttle.isWaiting) this.#update(subscriber);
    }, () => subscriber.channel.close());
  }
}
