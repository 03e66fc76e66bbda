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

interface Viewer {
  readonly channel: Channel;
  readonly heartbeat: Alarm;
  glass?: Glass;
  port?: PortState;
  unacknowledged: number;
  writing?: Promise<void>;
}

export class Broadcast {
  readonly #viewers = new Set<Viewer>();
  readonly #throttle: Throttle;
  /** The newest glass, and the changes that lead to it from each that a viewer has. Most viewers share one. */
  #newest?: { glass: Glass; changes: WeakMap<Glass, string> };

  constructor(private readonly clock: Clock, private readonly source: Broadcastable) {
    this.#throttle = new Throttle(clock, FRAME_MS, () => this.#viewers.forEach((viewer) => this.#update(viewer)));
  }

  changed(): void {
    this.#newest = undefined;
    if (this.#viewers.size > 0) this.#throttle.request();
  }

  /** Serves one viewer until it leaves. Whatever it sends counts only as acknowledgement. */
  async serve(channel: Channel, reader: LineReader): Promise<void> {
    const viewer: Viewer = {
      channel,
      unacknowledged: 0,
      heartbeat: new Alarm(this.clock, () => this.#send(viewer, [HEARTBEAT])),
    };
    this.#viewers.add(viewer);
    try {
      this.#update(viewer);
      while (await reader.line() !== undefined) {
        viewer.unacknowledged = Math.max(0, viewer.unacknowledged - 1);
        this.#update(viewer);
      }
    } finally {
      this.#viewers.delete(viewer);
      viewer.heartbeat.clear();
    }
  }

  /** Sends everyone the last glass, and `end` if the display is over for good. */
  async finish(isOver: boolean): Promise<void> {
    this.#throttle.cancel();
    const viewers = [...this.#viewers];
    this.#viewers.clear();
    await Promise.allSettled(viewers.map(async (viewer) => {
      viewer.heartbeat.clear();
      await viewer.writing;
      const lines = [...this.#linesFor(viewer), ...isOver ? ["end"] : []];
      if (lines.length > 0) await writeLine(viewer.channel, lines.join("\n"));
    }));
  }

  #update(viewer: Viewer): void {
    if (!viewer.writing && viewer.unacknowledged < WINDOW) this.#send(viewer, this.#linesFor(viewer));
  }

  #linesFor(viewer: Viewer): string[] {
    const { glass, changes } = this.#newest ??= { glass: this.source.glass(), changes: new WeakMap() };
    const state = this.source.portState();
    // The protocol has one word for both.
    const port = isOutOfReach(state) ? "down" : state;
    const lines = port && port !== viewer.port ? [`port ${port}`] : [];
    const from = viewer.glass?.model === glass.model ? viewer.glass : undefined;
    if (!from) lines.push(`model ${glass.model}`);
    const frame = (from && changes.get(from)) ?? encodeChanges(from ?? darkGlass(findModel(glass.model)), glass);
    if (from) changes.set(from, frame);
    if (frame || !from) {
      lines.push(`f ${frame}`);
      viewer.unacknowledged++;
    }
    viewer.glass = glass;
    viewer.port = port;
    return lines;
  }

  #send(viewer: Viewer, lines: string[]): void {
    if (lines.length === 0 || viewer.writing || !this.#viewers.has(viewer)) return;
    viewer.writing = writeLine(viewer.channel, lines.join("\n")).then(() => {
      viewer.writing = undefined;
      if (!this.#viewers.has(viewer)) return;
      viewer.heartbeat.set(HEARTBEAT_MS);
      // While changes keep coming, the throttle sets the pace.
      if (!this.#throttle.isWaiting) this.#update(viewer);
    }, () => viewer.channel.close());
  }
}
