// The display's side of watching: each viewer is sent the newest glass when it is ready for one, and nothing is queued.
import { Alarm, type Clock, Throttle } from "../../clock.ts";
import type { Glass } from "../../models/glass.ts";
import { findModel } from "../../models/registry.ts";
import type { PortState } from "../../wires/serial_link.ts";
import type { ConsoleServer } from "./console_server.ts";
import type { SharedDisplay } from "./shared_display.ts";
import { darkGlass, encodeChanges } from "../glass_changes.ts";
import { type Channel, HEARTBEAT, HEARTBEAT_MS, type LineReader, WINDOW, writeLine } from "../protocol.ts";

const REDRAW_MS = 20;
const SUMMARY_MS = 100;

interface Subscriber {
  readonly channel: Channel;
  readonly heartbeat: Alarm;
  /** Set if it has asked for the console. */
  readonly consoleServer?: ConsoleServer;
  isSummaryDue: boolean;
  glass?: Glass;
  port?: PortState;
  unacknowledged: number;
  writing?: Promise<void>;
}

export class Broadcast {
  readonly #subscribers = new Set<Subscriber>();
  readonly #throttle: Throttle;
  /** A summary follows a change after a wait, so that the display draws its own panel first. */
  readonly #summaryAlarm: Alarm;
  /** The newest glass, and the changes that lead to it from each that a viewer has. Most viewers share one. */
  #newest?: { glass: Glass; changes: WeakMap<Glass, string> };

  constructor(readonly clock: Clock, public display: SharedDisplay) {
    this.#throttle = new Throttle(clock, REDRAW_MS, () => this.#subscribers.forEach((each) => this.#update(each)));
    this.#summaryAlarm = new Alarm(clock, () => {
      for (const subscriber of this.#subscribers) subscriber.isSummaryDue = true;
      this.#throttle.request();
    });
  }

  /** The glass or the port may have changed. */
  changed(): void {
    this.#newest = undefined;
    if (this.#subscribers.size > 0) this.#throttle.request();
    this.logChanged();
  }

  logChanged(): void {
    if (this.#summaryAlarm.isSet) return;
    if (this.#subscribers.values().some(({ consoleServer }) => consoleServer)) this.#summaryAlarm.set(SUMMARY_MS);
  }

  /** Serves one viewer until it leaves. Whatever it sends, but for a console's questions, is an acknowledgement. */
  async serve(
    { channel, reader }: { channel: Channel; reader: LineReader },
    consoleServer?: ConsoleServer,
  ): Promise<void> {
    const subscriber: Subscriber = {
      channel,
      consoleServer,
      isSummaryDue: true,
      unacknowledged: 0,
      heartbeat: new Alarm(this.clock, () => this.#send(subscriber, [HEARTBEAT])),
    };
    this.#subscribers.add(subscriber);
    try {
      this.#update(subscriber);
      for (let line; (line = await reader.line()) !== undefined;) {
        if (!consoleServer?.hear(line)) subscriber.unacknowledged = Math.max(0, subscriber.unacknowledged - 1);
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
    this.#summaryAlarm.clear();
    const subscribers = [...this.#subscribers];
    this.#subscribers.clear();
    await Promise.allSettled(subscribers.map(async (subscriber) => {
      subscriber.heartbeat.clear();
      await subscriber.writing;
      subscriber.isSummaryDue = true;
      const { consoleServer } = subscriber;
      const lines = [
        ...this.#linesFor(subscriber),
        ...consoleServer?.answers() ?? [],
        ...consoleServer?.lastLines() ?? [],
      ];
      if (isOver && !(consoleServer && this.display.runsCommand)) lines.push("end");
      if (lines.length > 0) await writeLine(subscriber.channel, lines.join("\n"));
    }));
  }

  #update(subscriber: Subscriber): void {
    if (subscriber.writing) return;
    const news = subscriber.unacknowledged < WINDOW ? this.#linesFor(subscriber) : [];
    this.#send(subscriber, [...news, ...subscriber.consoleServer?.answers() ?? []]);
  }

  #linesFor(subscriber: Subscriber): string[] {
    const { glass, changes } = this.#newest ??= { glass: this.display.layers.display.glass(), changes: new WeakMap() };
    const port = this.display.portState;
    const lines = this.#summaryFor(subscriber);
    if (port && port !== subscriber.port) lines.push(`port ${port}`);
    const from = subscriber.glass?.model === glass.model ? subscriber.glass : undefined;
    if (!from) lines.push(`model ${glass.model}`);
    const update = (from && changes.get(from)) ?? encodeChanges(from ?? darkGlass(findModel(glass.model)), glass);
    if (from) changes.set(from, update);
    if (update || !from) {
      lines.push(`f ${update}`);
      subscriber.unacknowledged++;
    }
    subscriber.glass = glass;
    subscriber.port = port;
    return lines;
  }

  #summaryFor(subscriber: Subscriber): string[] {
    const summary = subscriber.isSummaryDue ? subscriber.consoleServer?.news() : undefined;
    subscriber.isSummaryDue = false;
    if (summary === undefined) return [];
    subscriber.unacknowledged++;
    return [summary];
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
