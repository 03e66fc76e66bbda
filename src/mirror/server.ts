// Answers the connections to a shared display: viewers, senders, and those who only ask what it is.
import { Alarm, type Clock } from "../clock.ts";
import { asVfdError, VfdError } from "../errors.ts";
import type { Page } from "../layers/page.ts";
import type { Log } from "../logs/log.ts";
import { Canvas } from "../script/drawing/canvas.ts";
import { Runner } from "../script/runner.ts";
import { Skipped } from "../script/skipped.ts";
import { readStatements } from "../script/source.ts";
import { showText } from "../script/text_page.ts";
import { isOutOfReach } from "../wires/link.ts";
import type { Wire } from "../wires/wire.ts";
import { Broadcast, type Broadcastable } from "./broadcast.ts";
import { ConsoleFeed } from "./console_feed.ts";
import { inspect, type Inspected } from "./inspection.ts";
import { checkPageName } from "./names.ts";
import {
  type Channel,
  damaged,
  type DrawRequest,
  formatError,
  GREETING,
  HEARTBEAT,
  HEARTBEAT_MS,
  LineReader,
  SILENCE_MS,
  splitWord,
  UNKNOWN_REQUEST,
  writeLine,
} from "./protocol.ts";

export interface SharedDisplay extends Broadcastable, Inspected {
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

function parseRequest(json: string): DrawRequest {
  try {
    const { name, folder, keeps, skips, page, alert, forMs } = JSON.parse(json);
    return {
      name: String(name),
      folder: String(folder),
      keeps: keeps === true,
      skips: skips === true,
      page: page === undefined ? undefined : checkPageName(String(page)),
      alert: alert === true,
      forMs: typeof forMs === "number" ? Math.max(0, forMs) : undefined,
    };
  } catch (error) {
    throw error instanceof VfdError ? error : damaged("a bad request");
  }
}

/** The rest of a sender's bytes. It throws if they end because the sender has died, which may be in mid-line. */
async function* wholeInput(channel: Channel, reader: LineReader): AsyncGenerator<Uint8Array> {
  yield* reader.rest();
  await writeLine(channel, HEARTBEAT);
}

export class DisplayServer {
  readonly broadcast: Broadcast;

  constructor(private readonly clock: Clock, private readonly shared: SharedDisplay) {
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
    if (role === "console") return this.broadcast.serve(channel, reader, new ConsoleFeed(inspect(shared)));
    const layers = shared.layers();
    if (role === "describe") {
      return writeLine(channel, `display ${layers.display.model.id} ${shared.wire()?.name ?? "-"}`);
    }
    if (role === "fields") {
      return writeLine(channel, ["fields", ...Canvas.of(layers.main).places.fieldNames].join(" "));
    }
    if (role === "names") {
      const { page, alert } = parseRequest(details);
      const found = alert ? undefined : page === undefined ? layers.main : layers.findPage(page);
      const { places, glyphs } = found ? Canvas.of(found) : {} as Partial<Canvas>;
      return writeLine(
        channel,
        `names ${JSON.stringify({ fields: places?.fieldNames ?? [], glyphs: [...glyphs?.keys() ?? []] })}`,
      );
    }
    if (!["lines", "script", "text"].includes(role)) throw damaged(UNKNOWN_REQUEST);
    const left = new AbortController();
    const tell = (line: string) => writeLine(channel, line).catch(() => left.abort());
    const beat = () =>
      tell(HEARTBEAT).then(() => left.signal.aborted || pulse.set(role === "script" ? PROBE_MS : HEARTBEAT_MS));
    const pulse: Alarm = new Alarm(this.clock, beat);
    beat();
    try {
      if (role === "lines") await this.#takeLines(reader);
      else await this.#draw(role, parseRequest(details), wholeInput(channel, reader), { tell, signal: left.signal });
      await layers.display.ready();
    } finally {
      left.abort();
      pulse.clear();
    }
    if (layers.display.isClosed) throw new VfdError("the display went away before it had taken the input");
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

  async #draw(role: string, request: DrawRequest, input: AsyncIterable<Uint8Array>, sender: Sender): Promise<void> {
    const layers = this.shared.layers();
    if (request.page !== undefined && request.forMs === 0) {
      const page = layers.findPage(request.page);
      if (page) layers.remove(page);
      return layers.drawn();
    }
    const page = request.alert
      ? layers.openAlert()
      : request.page === undefined
      ? layers.main
      : layers.openPage(request.page);
    if (page !== layers.main) page.forMs = request.forMs ?? page.forMs;
    let text: string | undefined;
    try {
      if (role === "text") text = await showText(page, input, (message) => sender.tell(`note ${message}`));
      else await this.#runScript(page, { ...request, keeps: request.keeps || page !== layers.main }, input, sender);
    } finally {
      if (request.alert && page.writtenAt !== undefined) {
        this.shared.log().store.addAlert(text ?? (Canvas.of(page).text() || "(no text)"));
      }
      // Fields and glyphs may be sent ahead of what is drawn with them.
      const { places, glyphs } = Canvas.of(page);
      const isEmpty = request.alert || places.fieldNames.length + glyphs.size === 0;
      if (page !== layers.main && page.writtenAt === undefined && isEmpty) layers.remove(page);
    }
  }

  async #runScript(
    page: Page,
    request: DrawRequest,
    input: AsyncIterable<Uint8Array>,
    { tell, signal }: Sender,
  ): Promise<void> {
    const { name = "", folder = "", keeps } = request;
    const skipped = request.skips ? new Skipped((error) => tell(formatError(error, "skipped"))) : undefined;
    const notify = (message: string) => tell(`note ${message}`);
    const runner = new Runner(page, {
      wire: this.shared.wire(),
      readFile: (path) => this.shared.readFile(path, folder),
      protect: (path) => this.shared.protect?.(path, folder),
      onError: skipped?.skip,
      keeps,
      notify,
      signal,
    });
    await runner.run(readStatements(input, { name, glyphs: runner.glyphs.keys(), onDoubt: notify }, skipped?.skip));
    if (skipped?.failure) throw skipped.failure;
  }
}
