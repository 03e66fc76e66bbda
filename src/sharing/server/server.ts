// Answers the connections to a shared display: viewers, senders, and those who only ask what it is.
import { Alarm, type Clock } from "../../clock.ts";
import { asVfdError, VfdError } from "../../errors.ts";
import { dimmingWarning } from "../../layers/dimmer.ts";
import type { Run } from "../../logs/store/line.ts";
import { asCount } from "../../untrusted.ts";
import { isOutOfReach } from "../../wires/link.ts";
import { Broadcast, type Broadcastable } from "./broadcast.ts";
import { ConsoleFeed } from "./console_feed.ts";
import { draw, type Drawable, type Sender } from "./drawing.ts";
import { inspect, type Inspected } from "./inspection.ts";
import { checkPageName } from "../names.ts";
import {
  type Channel,
  damaged,
  type DrawRequest,
  formatError,
  GREETING,
  HEARTBEAT,
  HEARTBEAT_MS,
  LineReader,
  readJson,
  REVISION,
  SILENCE_MS,
  splitWord,
  UNKNOWN_REQUEST,
  writeLine,
} from "../protocol.ts";
import {
  ERROR_LINE_BYTES,
  type RunRequest,
  runRequestFrom,
  SentRuns,
  type VerdictRequest,
  verdictRequestFrom,
} from "../run_requests.ts";

export interface SharedDisplay extends Broadcastable, Inspected, Drawable {
  /** Tells whoever runs the display. */
  report(message: string, hint?: string): void;
}

/** A sender that has sent all of its script can be seen to have left only by writing to it. */
const PROBE_MS = 250;

function parseRequest(json: string): DrawRequest {
  try {
    const { name, folder, keeps, skips, follows, page, alert, forMs } = JSON.parse(json);
    return {
      name: String(name),
      folder: String(folder),
      keeps: keeps === true,
      skips: skips === true,
      follows: follows === true,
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
  readonly #runs = new SentRuns();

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
      return writeLine(channel, ["fields", ...layers.main.content.definitions.fields.keys()].join(" "));
    }
    if (role === "names") {
      const { page, alert } = parseRequest(details);
      const found = alert ? undefined : page === undefined ? layers.main : layers.pages.find(page);
      const { fields, glyphs } = found?.content.definitions ?? {};
      const names = { fields: [...fields?.keys() ?? []], glyphs: [...glyphs?.keys() ?? []], revision: REVISION };
      return writeLine(channel, `names ${JSON.stringify(names)}`);
    }
    const work: Record<string, (sender: Sender) => Promise<void> | void> = {
      lines: () => this.#takeLines(reader),
      script: (sender) => draw(shared, role, parseRequest(details), sender),
      text: (sender) => draw(shared, role, parseRequest(details), sender),
      dim: (sender) => this.#dim(readJson(details, (percent) => asCount(percent, 100)), sender),
      run: () => this.#takeRun(readJson(details, runRequestFrom), reader),
      verdict: () => this.#takeVerdict(readJson(details, verdictRequestFrom), reader),
      dismiss: () => this.#dismiss(),
    };
    if (!Object.hasOwn(work, role)) throw damaged(UNKNOWN_REQUEST);
    const left = new AbortController();
    const tell = (line: string) => writeLine(channel, line).catch(() => left.abort());
    const beat = () =>
      tell(HEARTBEAT).then(() => left.signal.aborted || pulse.set(role === "script" ? PROBE_MS : HEARTBEAT_MS));
    const pulse: Alarm = new Alarm(this.clock, beat);
    beat();
    try {
      await work[role]({ input: wholeInput(channel, reader), tell, signal: left.signal });
      await layers.drawn();
      await layers.display.ready();
    } finally {
      left.abort();
      pulse.clear();
    }
    if (layers.display.isClosed) throw new VfdError("the display went away before it had taken the input");
    if (isOutOfReach(shared.portState())) await tell("note the display's serial port is unplugged, or takes no bytes");
    await tell("ok");
  }

  async #takeLines(reader: LineReader, run?: Run): Promise<void> {
    const log = this.shared.log();
    const feed = log.open({ name: "the input" }, { run });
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

  async #takeRun(request: RunRequest, reader: LineReader): Promise<void> {
    const { store } = this.shared.log();
    const run = this.#runs.find(request, this.clock.date());
    store.setRunning(run, true);
    try {
      await this.#takeLines(reader, run);
    } finally {
      store.setRunning(run, false);
    }
  }

  async #takeVerdict(request: VerdictRequest, reader: LineReader): Promise<void> {
    const log = this.shared.log();
    const firstError = await reader.line(ERROR_LINE_BYTES);
    if (request.hasSkipped) log.store.noteSkip();
    await log.endRun(this.#runs.find(request, this.clock.date()), request, firstError);
    this.#runs.forget(request.id);
    await log.view.draw();
  }

  #dim(percent: number, { tell }: Sender): void {
    const layers = this.shared.layers();
    const warning = dimmingWarning(layers.display.model, percent);
    if (warning) tell(`note ${warning}`);
    layers.setDim(percent);
  }

  async #dismiss(): Promise<void> {
    const view = this.shared.findLog()?.view;
    if (!this.shared.layers().dismissAlert() && view?.letErrorGo()) await view.draw();
  }
}
