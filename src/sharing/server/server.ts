// Answers the connections to a shared display, by the table of requests.
import { asVfdError, type VfdError } from "../../errors.ts";
import {
  type Channel,
  damaged,
  formatError,
  GREETING,
  jsonLine,
  readJson,
  SILENCE_MS,
  splitWord,
  writeLine,
} from "../protocol.ts";
import { type Request, REQUESTS, type RequestWord } from "../requests.ts";
import type { Broadcast } from "./broadcast.ts";
import { Connection } from "./connection.ts";

/** Never throws: a connection's trouble is its own. `onBug` tells whoever runs the display. */
export async function answer(channel: Channel, broadcast: Broadcast, onBug: (bug: VfdError) => void): Promise<void> {
  const connection = new Connection(channel, broadcast);
  const cancelTimeout = broadcast.clock.after(SILENCE_MS, () => channel.close());
  try {
    await writeLine(channel, GREETING);
    const line = await connection.reader.line();
    cancelTimeout();
    if (line !== undefined) await serve(line, connection);
  } catch (error) {
    const failure = asVfdError(error);
    if (failure !== error) onBug(failure);
    await connection.tell(formatError(failure));
  } finally {
    cancelTimeout();
    channel.close();
  }
}

async function serve(line: string, connection: Connection): Promise<unknown> {
  const [word, rest] = splitWord(line);
  if (!Object.hasOwn(REQUESTS, word)) throw damaged("an unknown request");
  const { args, answer, run }: Request = REQUESTS[word as RequestWord];
  connection.display.log?.store.catchUpWithDate();
  const work = () => run(connection, readJson(rest, args));
  if (answer === "updates") return work();
  if (answer === "ok") return connection.acknowledge(work);
  return connection.tell(jsonLine(word, await work()));
}
