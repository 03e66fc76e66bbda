// Puts requests to a display, and tells an old release from a display in trouble.
import { type Clock, orFailAfter, within } from "../../clock.ts";
import { printable, VfdError } from "../../errors.ts";
import type { Chunks } from "../../text/lines.ts";
import type { Layer, Names } from "../messages.ts";
import {
  damaged,
  FarError,
  HEARTBEAT,
  HEARTBEAT_MS,
  joinWord,
  LineReader,
  parseError,
  REVISIONS,
  SILENCE_MS,
  type Socket,
  splitWord,
  writeLine,
} from "../protocol.ts";
import { type AnswerOf, type ArgsOf, type Feature, type Request, REQUESTS, type RequestWord } from "../requests.ts";

/** Room for the longest names of the most fields and glyphs. */
const ANSWER_BYTES = 512 * 1024;

interface ClientOptions {
  readonly clock: Clock;
  connect(): Promise<Socket>;
  /** These hear the display's warnings, and the errors that it has gone on after. */
  warn(message: string): void;
  report(message: string, hint?: string): void;
}

function unlessRefused(error: unknown): undefined {
  if (!(error instanceof FarError)) throw error;
}

/** It remembers the display's revision, and so must not outlast a restart. */
export class DisplayClient {
  #revision?: number;

  constructor(private readonly name: string, private readonly options: ClientOptions) {}

  /** Makes a request, and leaves the rest to the caller. */
  async open<Word extends RequestWord>(word: Word, args: ArgsOf<Word>): Promise<Socket> {
    const request: Request = REQUESTS[word];
    const socket = await this.options.connect();
    // If this fails, the reason is waiting to be read.
    await writeLine(socket, joinWord(word, request.args.write(args))).catch(() => {});
    return socket;
  }

  /** For a request that is answered with one line. */
  async ask<Word extends RequestWord>(word: Word, args: ArgsOf<Word>, ms = SILENCE_MS): Promise<AnswerOf<Word>> {
    const { answer }: Request = REQUESTS[word];
    const opening = this.open(word, args);
    const read = async () => {
      const reader = await this.#greeted(await opening);
      const [first, rest] = splitWord(await reader.line(ANSWER_BYTES) ?? "");
      if (typeof answer === "object" && first === answer.word) return answer.read(rest) as AnswerOf<Word>;
      throw first === "error" ? parseError(rest) : this.gone();
    };
    try {
      return await this.#answered(ms, read());
    } finally {
      opening.then((socket) => socket.close(), () => {});
    }
  }

  /** Sends input, and resolves only when the display has taken all of it. */
  async send<Word extends RequestWord>(word: Word, args: ArgsOf<Word>, input: Chunks = []): Promise<void> {
    await this.checkFeatures(word, args);
    const socket = await this.open(word, args);
    try {
      const answering = this.#hearOut(await this.#greeted(socket));
      await Promise.race([answering, upload(socket, input).then(() => answering)]);
    } catch (error) {
      if (error instanceof FarError) await this.#require(REQUESTS[word].feature);
      throw error;
    } finally {
      socket.close();
    }
  }

  /** Throws if the display would ignore a part of this request. */
  async checkFeatures<Word extends RequestWord>(word: Word, args: ArgsOf<Word>): Promise<void> {
    const request: Request = REQUESTS[word];
    for (const feature of request.uses?.(args) ?? []) await this.#require(feature || undefined);
  }

  /** Those of a page's fields and glyphs. It asks ever older questions, which also shows the display's revision. */
  async names(layer: Layer): Promise<Names> {
    const names = await this.ask("names", layer).catch(unlessRefused);
    const fields = names?.fields ?? await this.ask("fields", undefined).catch(unlessRefused);
    // Every release answers this, so here a refusal is real trouble.
    if (!fields) await this.ask("describe", undefined);
    const olderRevision = fields ? REVISIONS.fields : REVISIONS.original;
    this.#revision = names ? names.revision ?? REVISIONS.pages : olderRevision;
    return { fields: fields ?? [], glyphs: names?.glyphs ?? [], revision: this.#revision };
  }

  async knows(revision: number): Promise<boolean> {
    if (this.#revision === undefined) await this.names({ page: undefined, alert: true });
    return this.#revision! >= revision;
  }

  /** The error to give if the display lacks a feature. */
  async lackOf({ since, option }: Feature): Promise<VfdError | undefined> {
    return await this.knows(since) ? undefined : this.tooOldFor(option);
  }

  tooOldFor(feature: string): VfdError {
    const problem = `the display "${this.name}" is held by a vfd that has no ${feature}`;
    return new VfdError(problem, "Upgrade that one, and start it again.");
  }

  gone(): VfdError {
    return new VfdError(`the display "${this.name}" has gone`);
  }

  async #require(feature: Feature | undefined): Promise<void> {
    const lack = feature && await this.lackOf(feature);
    if (lack) throw lack;
  }

  #answered<T>(ms: number, task: Promise<T>): Promise<T> {
    return orFailAfter(this.options.clock, ms, task, () => new VfdError(`the display "${this.name}" does not answer`));
  }

  async #greeted(socket: Socket): Promise<LineReader> {
    const reader = new LineReader(socket.input);
    if (await this.#answered(SILENCE_MS, reader.greeting())) return reader;
    throw new VfdError(`the display "${this.name}" does not answer`);
  }

  /** Reads up to `ok`. */
  async #hearOut(reader: LineReader): Promise<void> {
    const { clock, warn, report } = this.options;
    // The first releases send none while they take lines, so only a display that has sent one can go silent.
    let sendsHeartbeats = false;
    for (;;) {
      const reading = reader.line();
      // In two waits, since the first is over at once for a process that was stopped meanwhile.
      const isLate = sendsHeartbeats && !await within(clock, SILENCE_MS - HEARTBEAT_MS, reading);
      const line = await (isLate ? this.#answered(HEARTBEAT_MS, reading) : reading);
      if (line === undefined) throw new VfdError(`the display "${this.name}" went away before it had taken the input`);
      const [word, rest] = splitWord(line);
      if (word === "ok") return;
      if (word === "error") throw parseError(rest);
      if (word === HEARTBEAT) sendsHeartbeats = true;
      else if (word === "note") warn(printable(rest));
      else if (word === "skipped") {
        const { message, hint } = parseError(rest);
        report(message, hint);
      } else throw damaged("an unknown reply");
    }
  }
}

async function upload(socket: Socket, input: Chunks): Promise<void> {
  for await (const chunk of input) {
    // The display has hung up, and its last word says why.
    if (!await socket.write(chunk).then(() => true, () => false)) return;
  }
  await socket.closeWrite().catch(() => {});
}
