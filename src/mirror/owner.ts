// Answers the connections to a shared display: viewers, senders, and those who only ask what it is.
import { Alarm, type Clock } from "../clock.ts";
import type { Display } from "../display.ts";
import { VfdError } from "../errors.ts";
import type { Log } from "../logs/log.ts";
import { Runner } from "../script/runner.ts";
import { Skipped } from "../script/skipped.ts";
import { readStatements } from "../script/source.ts";
import { ScriptView } from "../script/view.ts";
import type { Wire } from "../wires/wire.ts";
import { Broadcast, type Broadcastable } from "./broadcast.ts";
import {
  type Channel,
  damaged,
  formatError,
  GREETING,
  HEARTBEAT,
  LineReader,
  SILENCE_MS,
  splitWord,
  writeLine,
} from "./protocol.ts";

export interface Shared extends Broadcastable {
  display(): Display;
  /** Where sent lines go. */
  log(): Log;
  wire(): Wire | undefined;
  /** Reads a file that a sent script names, relative to the sender's folder. */
  readFile(path: string, folder: string): Promise<Uint8Array>;
  /** Throws if the display's own run would overwrite such a file. */
  protect?(path: string, folder: string): void;
}

/** A sender that has sent all of its script can be seen to have left only by writing to it. */
const PROBE_MS = 250;

export class Owner {
  readonly broadcast: Broadcast;

  constructor(private readonly clock: Clock, private readonly shared: Shared) {
    this.broadcast = new Broadcast(clock, shared);
  }

  /** Never throws: a connection's trouble is its own. */
  async answer(channel: Channel): Promise<void> {
    const reader = new LineReader(channel.input);
    const cancelTimeout = this.clock.after(SILENCE_MS, () => channel.close());
    try {
      await writeLine(channel, GREETING);
      const request = await reader.line();
      cancelTimeout();
      if (request !== undefined) await this.#serve(splitWord(request), channel, reader);
    } catch (error) {
      if (error instanceof VfdError) await writeLine(channel, formatError(error)).catch(() => {});
    } finally {
      cancelTimeout();
      channel.close();
    }
  }

  async #serve([role, details]: [string, string], channel: Channel, reader: LineReader): Promise<void> {
    if (role === "watch") return this.broadcast.serve(channel, reader);
    const { shared } = this;
    if (role === "describe") {
      return writeLine(channel, `display ${shared.display().model.id} ${shared.wire()?.name ?? "-"}`);
    }
    if (role === "fields") {
      return writeLine(channel, ["fields", ...ScriptView.of(shared.display()).places.fieldNames].join(" "));
    }
    if (role === "lines") await this.#takeLines(reader);
    else if (role === "script") await this.#runScript(JSON.parse(details), channel, reader);
    else throw damaged("an unknown request");
    await shared.display().ready();
    if (shared.portState() === "down") await writeLine(channel, "note the display's serial port is unplugged");
    await writeLine(channel, "ok");
  }

  async #takeLines(reader: LineReader): Promise<void> {
    const log = this.shared.log();
    const feed = log.open({ name: "the input" });
    try {
      for await (const chunk of reader.rest()) {
        feed.push(chunk);
        await log.ready();
      }
    } finally {
      feed.end();
    }
    await log.shown();
  }

  async #runScript(request: Record<string, unknown>, channel: Channel, reader: LineReader): Promise<void> {
    const [name, folder] = [String(request.name), String(request.folder)];
    const left = new AbortController();
    const tell = (line: string) => writeLine(channel, line).catch(() => left.abort());
    const probe: Alarm = new Alarm(this.clock, () => {
      tell(HEARTBEAT).then(() => left.signal.aborted || probe.set(PROBE_MS));
    });
    const skipped = request.skips === true ? new Skipped((error) => tell(formatError(error, "skipped"))) : undefined;
    probe.set(PROBE_MS);
    try {
      await new Runner(this.shared.display(), {
        wire: this.shared.wire(),
        readFile: (path) => this.shared.readFile(path, folder),
        protect: (path) => this.shared.protect?.(path, folder),
        keeps: request.keeps === true,
        onError: skipped?.skip,
        notify: (message) => tell(`note ${message}`),
        signal: left.signal,
      }).run(readStatements(reader.rest(), { name }, skipped?.skip));
      if (skipped?.failure) throw skipped.failure;
    } finally {
      left.abort();
      probe.clear();
    }
  }
}
