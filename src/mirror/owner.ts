// Answers the connections to a shared display: viewers, senders, and those who only ask what it is.
import { Alarm, type Clock } from "../clock.ts";
import type { Display } from "../display.ts";
import { asVfdError, VfdError } from "../errors.ts";
import type { Log } from "../logs/log.ts";
import { Runner } from "../script/runner.ts";
import { Skipped } from "../script/skipped.ts";
import { readStatements } from "../script/source.ts";
import { ScriptView } from "../script/view.ts";
import { isOutOfReach } from "../wires/link.ts";
import type { Wire } from "../wires/wire.ts";
import { Broadcast, type Broadcastable } from "./broadcast.ts";
import {
  type Channel,
  damaged,
  formatError,
  GREETING,
  HEARTBEAT,
  HEARTBEAT_MS,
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
  /** Tells whoever runs the display. */
  report(message: string, hint?: string): void;
  /** Throws if the display's own run would overwrite such a file. */
  protect?(path: string, folder: string): void;
}

interface Sender {
  tell(line: string): void;
  /** Aborts when it has left. */
  readonly signal: AbortSignal;
}

/** A sender that has sent all of its script can be seen to have left only by writing to it. */
const PROBE_MS = 250;

function parseRequest(json: string): Record<string, unknown> {
  try {
    return { ...JSON.parse(json) };
  } catch {
    throw damaged("a bad request");
  }
}

/** The rest of a sender's bytes. It throws if they end because the sender has died, which may be in mid-line. */
async function* wholeInput(channel: Channel, reader: LineReader): AsyncGenerator<Uint8Array> {
  yield* reader.rest();
  await writeLine(channel, HEARTBEAT);
}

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
      const failure = asVfdError(error);
      if (failure !== error) this.shared.report(failure.message, failure.hint);
      await writeLine(channel, formatError(failure)).catch(() => {});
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
    if (role !== "lines" && role !== "script") throw damaged("an unknown request");
    const left = new AbortController();
    const tell = (line: string) => writeLine(channel, line).catch(() => left.abort());
    const beat = () =>
      tell(HEARTBEAT).then(() => left.signal.aborted || pulse.set(role === "script" ? PROBE_MS : HEARTBEAT_MS));
    const pulse: Alarm = new Alarm(this.clock, beat);
    beat();
    try {
      if (role === "lines") await this.#takeLines(reader);
      else await this.#runScript(parseRequest(details), wholeInput(channel, reader), { tell, signal: left.signal });
      await shared.display().ready();
    } finally {
      left.abort();
      pulse.clear();
    }
    if (shared.display().isClosed) throw new VfdError("the display went away before it had taken the input");
    if (isOutOfReach(shared.portState())) await tell("note the display's serial port is unplugged, or takes no bytes");
    await tell("ok");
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

  async #runScript(
    request: Record<string, unknown>,
    input: AsyncIterable<Uint8Array>,
    { tell, signal }: Sender,
  ): Promise<void> {
    const [name, folder] = [String(request.name), String(request.folder)];
    const skipped = request.skips === true ? new Skipped((error) => tell(formatError(error, "skipped"))) : undefined;
    await new Runner(this.shared.display(), {
      wire: this.shared.wire(),
      readFile: (path) => this.shared.readFile(path, folder),
      protect: (path) => this.shared.protect?.(path, folder),
      keeps: request.keeps === true,
      onError: skipped?.skip,
      notify: (message) => tell(`note ${message}`),
      signal,
    }).run(readStatements(input, { name }, skipped?.skip));
    if (skipped?.failure) throw skipped.failure;
  }
}
